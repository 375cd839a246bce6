"""Headings that are split over several rows, as recorders and merged cells leave them."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from calculations import limits
from calculations.errors import InputError
from calculations.readers.grid.numbers import readings
from calculations.readers.grid.stated_layout import joined_headings
from calculations.readers.logs.blocks import Block
from calculations.readers.logs.stamp_texts import day_readings, split_stamp


class HeaderBand(NamedTuple):
    rows: dict[int, list[str]]
    """The cells of each header row, by its position in the block."""

    @property
    def cells(self) -> list[str]:
        """Each column's whole heading."""
        return joined_headings(list(self.rows.values()))

    @property
    def parts(self) -> list[list[str]]:
        """The headings by each shorter run of the rows. A mapping may name a column by any of them."""
        rows = list(self.rows.values())
        runs = combinations(range(len(rows) + 1), 2)
        return [joined_headings(rows[top:end]) for top, end in runs if end - top < len(rows)]


def stated_band(source: str, block: Block, numbers: Sequence[int]) -> HeaderBand:
    rows = {}
    for number in numbers:
        row = number - block.first_row
        rows[row] = _cells(block, row) if 0 <= row < block.height else []
        fault = "is empty" if not any(rows[row]) else "holds readings" if _has_stamp(rows[row]) else ""
        if fault:
            raise InputError(
                f"{source}, row {number}: given as a header row, but it {fault}. "
                "Set the header rows to those that hold the headings."
            )
    return HeaderBand(rows)


def band_around(block: Block, row: int) -> HeaderBand:
    """With the rows next to it that are neither titles nor readings."""
    rows = {row: _cells(block, row)}
    for others in (range(row + 1, block.height), range(row - 1, -1, -1)):
        for other in others:
            cells = _cells(block, other)
            figures = sum(bool(readings(cell)) for cell in cells)
            is_heading = any(cells[1:]) and not _has_stamp(cells) and 2 * figures < sum(map(bool, cells))
            if len(rows) == limits.HEADER_ROWS or not is_heading:
                break
            rows[other] = cells
    return HeaderBand(dict(sorted(rows.items())))


def _cells(block: Block, row: int) -> list[str]:
    return block.cells(row)[: limits.COLUMNS + 1]


def _has_stamp(cells: Sequence[str]) -> bool:
    return any(day_readings(split_stamp(cell)[0]) for cell in cells if not readings(cell))
