"""The number cells of a log: their decimal mark, and those that are not plainly written."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterator
from functools import lru_cache

import numpy as np
import polars as pl

from calculations.errors import InputError
from calculations.readers.grid.folding import fold, tidy
from calculations.readers.grid.numbers import DecimalMark, is_missing, parse_number, readings
from calculations.readers.logs.blocks import Columns, distinct
from calculations.readers.logs.readings import Values
from calculations.readers.logs.remarks import Remarks
from calculations.readers.logs.units import OFF, ON
from calculations.readers.logs.vocabulary import names_other_unit, state_in, unit_in, without_units
from calculations.schema.logs import Column
from calculations.words import listed, quoted

_EITHER_MARK = r"^[+\-−]?[1-9]\d{0,2}[.,]\d{3}$"
_WITH_A_MARK = r"^[+\-−]?[\d\s'’]*[.,][\d.,]*\d(?:[eE][+-]?\d+)?$"
_NEGATIVE = re.compile(r"\(([\d.,]+)\)|([\d.,]+)-")
_UNIT_AFTER = r"\s*(?:[%°º℃℉]|[A-DF-Za-df-z]).*$"
_WITH_UNIT = re.compile(rf"([+\-−]?[.,]?\d[\d.,'’ ]*?)({_UNIT_AFTER})")
_CELLS_SAMPLED = 20
_WORDS_NAMED = 4
_ENGLISH_STATES = ("on", "true", "yes", "run", "running", "off", "false", "no", "stop", "stopped")


def decimal_evidence(columns: Columns, place: Callable[[int, int], str]) -> Iterator[tuple[str, str]]:
    """The place and text of a few cells of each column that prove a decimal mark, and of one that needs it."""
    for position, column in columns.items():
        texts = column.str.strip_chars().str.replace(_UNIT_AFTER, "")
        doubtful = texts.str.contains(_EITHER_MARK)
        proofs = (texts.str.contains(_WITH_A_MARK) & ~doubtful).arg_true().head(_CELLS_SAMPLED)
        for row in (*proofs, *doubtful.arg_true().head(1)):
            yield place(row, position), texts[row]


def split_unit(text: str) -> tuple[str, str]:
    """The number and the unit of "769.3 Nm³/h". Any other text comes back whole."""
    parts = _WITH_UNIT.fullmatch(text)
    return (parts[1], parts[2].strip()) if parts else (text, "")


class CellReader:
    """Reads one column's cells that are no plain number, and counts those that are missing."""

    def __init__(self, header: str, column: Column, remarks: Remarks) -> None:
        self._header, self._column, self._remarks = header, column, remarks
        self._states = {
            text.casefold(): state for state, texts in ((ON, column.on), (OFF, column.off)) for text in texts
        }
        self._missing: Counter[str] = Counter()

    def read(self, texts: pl.Series, decimal: DecimalMark, place: Callable[[int], str]) -> Values:
        values = _grouped_numbers(texts, decimal)
        rows = np.flatnonzero(~np.isfinite(values))
        once, indexes = distinct(texts.gather(rows))
        read = np.empty(len(once))
        for index, (text, count) in enumerate(zip(map(tidy, once), np.bincount(indexes), strict=True)):
            try:
                read[index] = self._value(text, decimal)
            except InputError as error:
                [(path, cause)] = error.problems
                row = int(rows[np.argmax(indexes == index)])
                raise InputError(f"{place(row)}: {quoted(text)} {cause}", path) from None
            if math.isnan(read[index]):
                kind = text if text in self._missing or len(self._missing) < 100 else "…"
                self._missing[kind] += int(count)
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
        unit = self._column.unit
        if unit is None and (state := self._state(text)) is not None:
            return state
        if negative := _NEGATIVE.fullmatch(text):
            text = f"-{negative[1] or negative[2]}"
        number, written = split_unit(text) if unit else (text, "")
        if written and not self._is_own_unit(written):
            return math.nan
        if (value := parse_number(number, decimal)) is None:
            if readings(number):
                raise InputError(f"is not a number with a decimal {decimal}.")
            return math.nan
        return (
            value / 100
            if written and unit == "fraction" and _unit_of(written, self._column.quantity) == "%"
            else value
        )

    def _state(self, text: str) -> float | None:
        if text.casefold() in self._states:
            return self._states[text.casefold()]
        if (state := state_in(text)) is None:
            if not (is_missing(text) or readings(text)):
                self._remarks.doubt(
                    f"{self._header}.state",
                    f"{quoted(self._header)} says {quoted(text)}, which counts as neither on nor off. "
                    "If it means one of them, add it to that column's texts for on or off.",
                )
            return None
        if text.lower() not in _ENGLISH_STATES:
            self._remarks.rulings.add("words in cells")
        return ON if state else OFF

    def _is_own_unit(self, written: str) -> bool:
        mapped, unit = self._column.unit, _unit_of(written, self._column.quantity)
        if unit == mapped or (unit, mapped) == ("%", "fraction"):
            if written != "%":
                self._remarks.rulings.add("words in cells")
            return True
        if unit or names_other_unit(written):
            raise InputError(
                f"is not in {mapped}, the unit that {quoted(self._header)} is mapped to. "
                "Map the unit that the cells have.",
                f"columns.{self._header}.unit",
            )
        self._remarks.doubt(
            f"{self._header}.cells",
            f"{quoted(self._header)} has numbers followed by {quoted(written)}, which count as missing.",
        )
        return False


@lru_cache(maxsize=256)
def _unit_of(written: str, quantity: str) -> str | None:
    """Only where the text is a unit and nothing more."""
    is_all = without_units(fold(written)).strip() in ("", "vol", "v v")
    return unit_in(written, quantity) if is_all else None


def _grouped_numbers(texts: pl.Series, decimal: DecimalMark) -> Values:
    """Padded numbers and those with thousands marks can fill whole columns, so they are read in bulk."""
    if texts.null_count() == len(texts):
        return np.full(len(texts), np.nan)
    point, thousands = (".", ",") if decimal == "point" else (",", ".")
    text = pl.first().str.strip_chars()
    fits = text.str.contains(
        rf"^-?(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{thousands}][0-9]{{3}})+)(?:[{point}][0-9]+)?$"
    )
    number = text.str.replace_many([thousands, point], ["", "."]).cast(pl.Float64, strict=False)
    return texts.to_frame().select(pl.when(fits).then(number)).to_series().to_numpy(writable=True)
