"""Finding the delimiter of CSV-like text, and splitting it into records."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress

from calculations.errors import InputError
from calculations.readers.grid.spaced import is_spaced

SPACES = " "
# In order of preference: a comma may well be a decimal mark.
_DELIMITERS = "\t;|,"
_SAMPLE_CHARACTERS = 64 * 1024
_DECLARATION = re.compile(r'"?sep=([^\r\n"])"?[,;\t ]*(?=[\r\n]|$)', re.IGNORECASE)
# No tab: with one inside, a comma would pass for the delimiter of a tab-separated file with decimal commas.
_NUMBER_OR_DATE = re.compile(r"""(?!.*\t)[-+−="'\u200b-\u200f]*\d[\d\s.,'’/:eE+-]*["\u200b-\u200f]*""")


def detect_delimiter(text: str) -> str:
    """The delimiter that a `sep=` line names, else the one that leaves most numbers and dates whole.

    `SPACES` stands for runs of spaces, which `SpacedText` splits.
    """
    if declared := _DECLARATION.match(text):
        return declared[1]
    sample = text[:_SAMPLE_CHARACTERS]
    likeliest = max(_DELIMITERS, key=lambda delimiter: _fit(sample, delimiter))
    return SPACES if is_spaced(lines_of(sample), likeliest) else likeliest


def lines_of(text: str) -> list[str]:
    """With no `sep=` line, but a blank one in its place."""
    return re.split(r"\r\n?|\n", _DECLARATION.sub("", text, count=1) if _DECLARATION.match(text) else text)


def split_records(
    name: str, text: str, delimiter: str, first_row: int = 1
) -> Iterator[tuple[int, list[str]]]:
    """Each record with its row number, counted as a spreadsheet does. A `sep=` line is left out."""
    row = first_row - 1
    try:
        for row, fields in enumerate(_reader(text, delimiter), start=first_row):
            if row > 1 or not _DECLARATION.match(text):
                _refuse_swallowed_rows(name, row, fields, delimiter)
                yield row, fields
    except csv.Error:
        raise InputError(
            f"{name}, row {row + 1}: a cell is too long. Is a quotation mark left open?"
        ) from None


def _reader(text: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)


def _fit(sample: str, delimiter: str) -> tuple[int, int]:
    value_characters = split_rows = 0
    with suppress(csv.Error):
        for fields in _reader(sample, delimiter):
            if len(fields) > 1:
                split_rows += 1
                value_characters += sum(
                    len(field.strip()) for field in fields if _NUMBER_OR_DATE.fullmatch(field.strip())
                )
    return value_characters, split_rows


def _refuse_swallowed_rows(name: str, row: int, fields: list[str], delimiter: str) -> None:
    # A stray quotation mark in a comment would otherwise hide the rows after it without a word.
    for column, field in enumerate(fields, start=1):
        for line in field.splitlines()[1:]:
            if sum(bool(_NUMBER_OR_DATE.fullmatch(part.strip())) for part in line.split(delimiter)) > 1:
                raise InputError(f"{name}, row {row}, column {column}: a quotation mark is left open.")
