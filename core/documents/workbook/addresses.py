"""Where cells are, and how a formula names them."""

from collections.abc import Iterable
from typing import NamedTuple

from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell


class Address(NamedTuple):
    """Rows and columns count from 0."""

    sheet: str
    column: int
    row: int


class Area(NamedTuple):
    first: Address
    last: Address

    def seen_from(self, sheet: str) -> str:
        own = self.first.sheet == sheet
        corners = [
            xl_rowcol_to_cell(corner.row, corner.column, not own, not own) for corner in dict.fromkeys(self)
        ]
        return ("" if own else f"{quote_sheetname(self.first.sheet)}!") + ":".join(corners)


def down(first: Address, rows: int) -> Area:
    return Area(first, first._replace(row=first.row + rows - 1))


def areas(addresses: Iterable[Address]) -> list[Area]:
    """Neighbours in a column, or else in a row, joined. A cell that is named twice stays in twice."""
    joined: list[Area] = []
    for address in sorted(addresses):
        if joined and _continues(joined[-1], address):
            joined[-1] = Area(joined[-1].first, address)
        else:
            joined.append(Area(address, address))
    return joined


def _continues(area: Area, address: Address) -> bool:
    first, last = area
    below = first.column == last.column and address == last._replace(row=last.row + 1)
    beside = first.row == last.row and address == last._replace(column=last.column + 1)
    return below or beside
