"""What the formats of workbook have in common."""

from abc import ABC, abstractmethod
from contextlib import AbstractContextManager
from typing import NamedTuple

import polars as pl

from calculations import limits
from calculations.errors import InputError
from calculations.readers.grid.damage import refusing
from calculations.words import listed, quoted

_CELL = pl.Schema({"row": pl.UInt32(), "column": pl.UInt16(), "text": pl.String(), "number": pl.Float64()})
_CELLS_AT_ONCE = 100_000


class SheetTooLargeError(InputError):
    """A worksheet past the caller's limits. The workbook's other sheets may still be read."""


class SheetValues(NamedTuple):
    """Every row from the sheet's first, so that row n is at index n - 1."""

    texts: pl.DataFrame
    """A date reads 2001-03-01, followed by the time unless that is midnight."""
    numbers: pl.DataFrame
    """Set where a cell holds a true number, to which no decimal mark applies."""
    column_numbers: list[int]


class SheetLimits(NamedTuple):
    place: str
    max_rows: int
    max_cells: int
    max_text_bytes: int

    def check(self, rows: int, columns: int, text_bytes: int) -> None:
        if rows > self.max_rows or columns > limits.COLUMNS or rows * columns > self.max_cells:
            raise SheetTooLargeError(
                f"{self.place}: reaches row {rows:,} and column {columns:,}. The limits are {self.max_rows:,} rows, "
                f"{limits.COLUMNS} columns and {self.max_cells:,} cells. Copy the table alone to a new workbook."
            )
        if text_bytes > self.max_text_bytes:
            raise SheetTooLargeError(
                f"{self.place}: holds too much text. Copy the table alone to a new workbook."
            )


class Workbook(ABC):
    def __init__(self, name: str, unpacked_bytes: int) -> None:
        self.name = name
        self.sheets: list[str] = []
        self.visible_sheets: list[str] = []
        self._unpacked_bytes = unpacked_bytes

    def find_sheet(self, wanted: str) -> str:
        for sheet in self.sheets:
            if sheet.strip().casefold() == wanted.strip().casefold():
                return sheet
        sheets = listed([quoted(sheet) for sheet in self.visible_sheets])
        raise InputError(f"{self.name}: no worksheet is named {quoted(wanted)}. It has {sheets}.")

    def load(self, sheet: str, *, max_rows: int, max_cells: int) -> SheetValues:
        place = f"{self.name}, sheet {quoted(sheet)}"
        with self._refusing_damage():
            return self._load(sheet, SheetLimits(place, max_rows, max_cells, self._unpacked_bytes))

    @abstractmethod
    def _load(self, sheet: str, most: SheetLimits) -> SheetValues: ...

    def _add_sheet(self, sheet: str, *, is_visible: bool) -> None:
        self.sheets.append(sheet)
        if is_visible:
            self.visible_sheets.append(sheet)

    def _refusing_damage(self) -> AbstractContextManager[None]:
        return refusing(f"{self.name}: the workbook is damaged. Open it and save it again.", Exception)


class SheetBuilder:
    """Gathers filled cells, and refuses the first one past the limits."""

    def __init__(self, most: SheetLimits) -> None:
        self._most = most
        self._rows = self._columns = self._text_bytes = 0
        self._cells: list[tuple[int, int, str, float | None]] = []
        self._frames: list[pl.DataFrame] = []

    def add(self, row: int, column: int, value: str | float) -> None:
        text, number = (value, None) if isinstance(value, str) else (f"{value:.15g}", value)
        self._rows, self._columns = max(self._rows, row), max(self._columns, column)
        self._text_bytes += len(text)
        self._most.check(self._rows, self._columns, self._text_bytes)
        self._cells.append(
            (row - 1, column, text, number if number is None or number - number == 0 else None)
        )
        if len(self._cells) == _CELLS_AT_ONCE:
            self._pack()

    def values(self) -> SheetValues:
        self._pack()
        columns = pl.concat(self._frames).sort("column", "row").partition_by("column") if self._rows else []

        def spread(kind: str) -> pl.DataFrame:
            blank = pl.Series(dtype=_CELL[kind]).extend_constant(None, self._rows)
            return pl.DataFrame(
                [blank.alias(str(n)).scatter(cells["row"], cells[kind]) for n, cells in enumerate(columns)]
            )

        return SheetValues(spread("text"), spread("number"), [cells["column"][0] for cells in columns])

    def _pack(self) -> None:
        self._frames.append(pl.DataFrame(self._cells, _CELL, orient="row"))
        self._cells = []
