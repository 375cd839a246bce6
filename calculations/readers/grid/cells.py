"""A table as cells that remember where they stand in the user's file."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from calculations import limits
from calculations.errors import InputError
from calculations.readers.grid.numbers import DecimalMark, decide_decimal, is_missing, parse_number, readings
from calculations.words import quoted


class GridCell(NamedTuple):
    row: int
    column: int
    text: str
    """Trimmed. A workbook's date reads 2001-03-01, followed by the time unless that is midnight."""
    stored_number: float | None = None
    """Set where a workbook holds a true number, to which no decimal mark applies."""

    @property
    def is_number(self) -> bool:
        return self.stored_number is not None or bool(readings(self.text))

    @property
    def is_missing(self) -> bool:
        return is_missing(self.text)

    def number(self, decimal: DecimalMark) -> float | None:
        return parse_number(self.text, decimal) if self.stored_number is None else self.stored_number


@dataclass(frozen=True)
class Grid:
    """A rectangle of cells without the file's empty rows and columns."""

    source: str
    """The file's name, and the worksheet's if there is one."""
    rows: list[list[GridCell]]
    notes: list[str]
    blank: str = "blank"
    """What messages call a cell without a value."""
    doubts: list[str] = field(default_factory=list)
    """What may have been misread on the way to these cells."""
    sheets: tuple[str, ...] = ()
    """The workbook's visible worksheets."""
    header_row: int | None = None
    """The number of the row that holds the headings, where the user stated it."""
    filtered_columns: frozenset[int] = frozenset()
    """The numbers of the columns that the row filter names."""

    @classmethod
    def of(cls, source: str, filled_cells: Iterable[GridCell], notes: Iterable[str] = ()) -> "Grid":
        rows: dict[int, dict[int, GridCell]] = {}
        columns: set[int] = set()
        for cell in filled_cells:
            rows.setdefault(cell.row, {})[cell.column] = cell
            columns.add(cell.column)
            if (
                len(rows) > limits.TABLE_ROWS
                or cell.column > limits.COLUMNS
                or len(rows) * len(columns) > limits.TABLE_CELLS
            ):
                raise InputError(
                    f"{source}: too large. The limits are {limits.TABLE_ROWS:,} rows, "
                    f"{limits.COLUMNS} columns and {limits.TABLE_CELLS:,} cells."
                )
        order = sorted(columns)
        rectangle = [
            [cells.get(column) or GridCell(row, column, "") for column in order]
            for row, cells in rows.items()
        ]
        return cls(source, rectangle, list(notes))

    @property
    def header_index(self) -> int | None:
        """Where in `rows` the stated headings are."""
        return next((index for index, cells in enumerate(self.rows) if cells[0].row == self.header_row), None)

    def place(self, cell: GridCell) -> str:
        return f"{self.source}, row {cell.row}, column {cell.column}"

    def refusal(self, cell: GridCell, message: str) -> InputError:
        return InputError(f"{self.place(cell)}: {message}")

    def decimal_mark(self, cells: Iterable[GridCell], stated: DecimalMark | None) -> DecimalMark:
        return decide_decimal(
            ((self.place(cell), cell.text) for cell in cells if cell.stored_number is None), stated
        )

    def number(self, cell: GridCell, decimal: DecimalMark, what: str) -> float:
        """The cell's number. `what` names it in a refusal: "the tonnage for 2001"."""
        value = cell.number(decimal)
        if value is not None:
            return value
        if cell.is_missing:
            found = quoted(cell.text) if cell.text else self.blank
            raise self.refusal(cell, f"{what} is {found}. Enter a number, or 0 if there was none.")
        notation = f" with a decimal {decimal}" if cell.is_number else ""
        raise self.refusal(cell, f"{what} is {quoted(cell.text)}, which is not a number{notation}.")
