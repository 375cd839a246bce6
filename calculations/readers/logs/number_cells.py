"""The number cells of a log: their decimal mark, and those that are not plainly written."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterator

import numpy as np
import polars as pl

from calculations.errors import InputError
from calculations.readers.grid.folding import tidy
from calculations.readers.grid.numbers import DecimalMark, parse_number, readings
from calculations.readers.logs.blocks import Columns, distinct
from calculations.readers.logs.readings import Values
from calculations.readers.logs.vocabulary import SWITCH_STATES
from calculations.schema.logs import Column
from calculations.words import listed, quoted

_EITHER_MARK = r"^[+\-−]?[1-9]\d{0,2}[.,]\d{3}$"
_WITH_A_MARK = r"^[+\-−]?[\d\s'’]*[.,][\d.,]*\d(?:[eE][+-]?\d+)?$"
_NEGATIVE = re.compile(r"\(([\d.,]+)\)|([\d.,]+)-")
_CELLS_SAMPLED = 20
_WORDS_NAMED = 4


def decimal_evidence(columns: Columns, place: Callable[[int, int], str]) -> Iterator[tuple[str, str]]:
    """The place and text of a few cells of each column that prove a decimal mark, and of one that needs it."""
    for position, column in columns.items():
        texts = column.str.strip_chars().str.strip_chars_end("% ")
        doubtful = texts.str.contains(_EITHER_MARK)
        proofs = (texts.str.contains(_WITH_A_MARK) & ~doubtful).arg_true().head(_CELLS_SAMPLED)
        for row in (*proofs, *doubtful.arg_true().head(1)):
            yield place(row, position), texts[row]


class CellReader:
    """Reads one column's cells that are no plain number, and counts those that are missing."""

    def __init__(self, header: str, column: Column) -> None:
        self._header = header
        self._unit = column.unit
        self._missing: Counter[str] = Counter()

    def read(self, texts: pl.Series, decimal: DecimalMark, place: Callable[[int], str]) -> Values:
        values = _grouped_numbers(texts, decimal)
        rows = np.flatnonzero(~np.isfinite(values))
        once, indexes = distinct(texts.gather(rows))
        read = np.empty(len(once))
        for index, (text, count) in enumerate(zip(map(tidy, once), np.bincount(indexes), strict=True)):
            read[index] = value = self._value(text, decimal)
            if math.isnan(value):
                if readings(text):
                    row = int(rows[np.argmax(indexes == index)])
                    raise InputError(
                        f"{place(row)}: {quoted(text)} is not a number with a decimal {decimal}."
                    )
                self._missing[text if text in self._missing or len(self._missing) < 100 else "…"] += int(
                    count
                )
        values[rows] = read[indexes]
        return values

    def notes(self, rows: int) -> list[str]:
        if not self._missing:
            return []
        kinds = [
            f"{quoted(text) if text else 'blank'} × {count:,}" for text, count in self._missing.most_common()
        ]
        total = self._missing.total()
        return [
            f"{quoted(self._header)} is missing in {total:,} of {rows:,} rows: {listed(kinds, _WORDS_NAMED)}."
        ]

    def _value(self, text: str, decimal: DecimalMark) -> float:
        if self._unit is None and text.lower() in SWITCH_STATES:
            return SWITCH_STATES[text.lower()]
        if negative := _NEGATIVE.fullmatch(text):
            text = f"-{negative[1] or negative[2]}"
        is_percent = self._unit in ("%", "fraction") and text.endswith("%")
        value = parse_number(text[:-1] if is_percent else text, decimal)
        if value is None:
            return math.nan
        return value / 100 if is_percent and self._unit == "fraction" else value


def _grouped_numbers(texts: pl.Series, decimal: DecimalMark) -> Values:
    """Padded numbers and those with thousands marks can fill whole columns, so they are read in bulk."""
    point, thousands = (".", ",") if decimal == "point" else (",", ".")
    text = pl.first().str.strip_chars()
    fits = text.str.contains(
        rf"^-?(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{thousands}][0-9]{{3}})+)(?:[{point}][0-9]+)?$"
    )
    number = text.str.replace_many([thousands, point], ["", "."]).cast(pl.Float64, strict=False)
    return texts.to_frame().select(pl.when(fits).then(number)).to_series().to_numpy(writable=True)
