"""A worksheet before it is written: rows of cells, whose formulas may name figures that stand elsewhere."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from calculations.trace.expressions import Node
from core.documents.model import Text
from core.documents.workbook.addresses import Address, Area
from core.documents.workbook.styles import NOTE, TEXT, Style

FIRST_ROW = 3
"""Above it stand the title, the note and the column heads."""
WHOLE_WIDTH = 0


class Cell(NamedTuple):
    value: Text | float | datetime
    style: Style = TEXT
    formula: str = ""
    """In the spreadsheet's own syntax. It never holds a user's text."""
    node: Node | Area | None = None
    """A formula over figures, or the area to add up."""
    holds: str = ""
    """The id of the figure that other formulas find here."""
    span: int = 1
    """Columns, or `WHOLE_WIDTH`."""
    link: str = ""
    """The sheet that a click opens."""


Row = Sequence[Cell | str | None]


class PageColumn(NamedTuple):
    head: Text | int
    width: float
    numeric: bool = False


@dataclass
class Page:
    name: str
    """Ours, never a user's."""
    title: str
    note: str
    columns: Sequence[PageColumn]
    rows: list[Row] = field(default_factory=list)
    streamed: Iterable[Row] = ()
    """Rows after those, too many to hold at once. They hold no figure."""
    frozen_columns: int = 1
    filtered_rows: int = 0
    portrait: bool = False

    @property
    def next_row(self) -> int:
        return FIRST_ROW + len(self.rows)

    def add_section(self, title: str, note: str = "") -> None:
        self.rows.append([Cell(title, Style("section"), span=WHOLE_WIDTH)])
        if note:
            self.rows.append([Cell(note, NOTE, span=WHOLE_WIDTH)])

    def held(self) -> Iterator[tuple[str, Address]]:
        for row, cells in enumerate(self.rows, FIRST_ROW):
            for column, cell in enumerate(cells):
                if isinstance(cell, Cell) and cell.holds:
                    yield cell.holds, Address(self.name, column, row)


def heads(columns: Iterable[PageColumn]) -> Row:
    return [Cell(column.head, Style("number_head" if column.numeric else "head")) for column in columns]
