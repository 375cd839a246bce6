"""Measuring a worksheet's XML before fastexcel sees it.

fastexcel lays a sheet out as a full rectangle. Two cells far apart make it ask for more memory than there is,
which ends the process with no exception to catch.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

_FILLED_CELL = re.compile(
    rb"""<(?:\w+:)?c(?=[\s>])(?:[^<>]*?\sr\s*=\s*["']([A-Za-z]{1,9})(\d{1,18})["'])?+[^<>]*+(?<!/)>"""
)
_ANY_CELL = re.compile(rb"<(?:\w+:)?c[\s/>]")
_ROW = re.compile(rb"<(?:\w+:)?row[\s>]")
_REFERENCE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]{0,9})(\d{1,18})""")
_SHARED_STRING_USE = re.compile(rb"""t=["']s["'][^<>=]*+(?:=[^<>=]*+){0,9}+><(?:\w+:)?v>(\d{1,9})<""")


class SheetSize(NamedTuple):
    rows: int
    columns: int
    shared_text_bytes: int


def measure_sheet(chunks: Iterable[bytes], shared_string_bytes: Sequence[int]) -> SheetSize:
    """How far the filled cells reach, and how much shared text they repeat."""
    rows = columns = text_bytes = rows_seen = 0
    for xml in _whole_rows(chunks):
        rows_seen += len(_ROW.findall(xml))
        references = _FILLED_CELL.findall(xml)
        if (b"", b"") in references:
            # Some writers leave references out, and such a cell follows the one before it.
            references = _REFERENCE.findall(xml)
            rows = max(rows, rows_seen)
            columns = max(columns, *(len(_ANY_CELL.findall(row)) for row in _ROW.split(xml)))
        if references:
            letters, numbers = map(set, zip(*references, strict=True))
            rows = max(rows, *map(int, numbers))
            columns = max(columns, *map(_column_number, letters))
        uses = map(int, _SHARED_STRING_USE.findall(xml))
        text_bytes += sum(shared_string_bytes[index] for index in uses if index < len(shared_string_bytes))
    return SheetSize(rows, columns, text_bytes)


def _whole_rows(chunks: Iterable[bytes]) -> Iterator[bytes]:
    pending: list[bytes] = []
    for chunk in chunks:
        head, row_end, tail = chunk.rpartition(b"row>")
        if row_end:
            yield b"".join([*pending, head, row_end])
            pending = []
        pending.append(tail)
    yield b"".join(pending)


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + letter - ord("A") + 1
    return number
