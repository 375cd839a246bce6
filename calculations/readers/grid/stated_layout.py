"""The header rows and the row filter that a user states, for any kind of table.

The functions on texts serve logs too, which are too long to be held as a grid.
"""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from calculations import limits
from calculations.errors import InputError
from calculations.readers.grid.cells import Grid, GridCell
from calculations.readers.grid.folding import any_of, fold
from calculations.schema.tables import TableOptions
from calculations.words import listed, quoted

_WHOLE_NUMBER = re.compile(r"(\d+)\.0")
_TOTAL = any_of("(?:sub ?)?total(?:s|es)?|sum")


def joined_headings(rows: Sequence[Sequence[str]]) -> list[str]:
    """One heading for each column. A merged cell holds for every column that has a heading beneath it."""
    width = max(map(len, rows), default=0)
    columns = [[row[position] if position < len(row) else "" for row in rows] for position in range(width)]
    for left, column in pairwise(columns):
        for level, text in enumerate(column[:-1]):
            if text or not (any(column[level + 1 :]) and any(left[level + 1 :])):
                break
            column[level] = left[level]
    return [" ".join(filter(None, column)) for column in columns]


def comparable(text: str) -> str:
    """A cell's text as a filter sees it. Case and spacing do not count; signs do, as F-1 is not F+1."""
    whole = _WHOLE_NUMBER.fullmatch(text.strip())
    return whole[1] if whole else " ".join(unicodedata.normalize("NFC", text).casefold().split())


def positions_headed(wanted: str, headings: Sequence[str]) -> list[int]:
    """The columns of this very heading, or else those that differ only in case, accents and punctuation."""
    for form in (str, comparable, fold):
        if (sought := form(wanted)) and (
            found := [n for n, text in enumerate(headings) if form(text) == sought]
        ):
            return found
    return []


def position_headed(place: str, wanted: str, headings: Sequence[str], purpose: str) -> int:
    """`place` is the file and row, and `purpose` what names the heading: "the row filter"."""
    found = positions_headed(wanted, headings)
    if len(found) == 1:
        return found[0]
    present = listed([quoted(text) for text in headings if text], 20)
    raise InputError(
        f"{place}: {purpose} names {quoted(wanted)}, but {'several columns are' if found else 'no column is'} "
        f"headed so. The headings are {present}."
    )


def no_row_matches(place: str, heading: str, wanted: str, found: Iterable[str]) -> InputError:
    present = listed([quoted(text) for text in dict.fromkeys(found) if text]) or "nothing"
    return InputError(
        f"{place}: no row has {quoted(wanted)} under {quoted(heading)}. Set the row filter to what the rows "
        f"have there: {present}."
    )


def filter_in_words(rows: Mapping[str, str]) -> str:
    return " and ".join(
        f"{quoted(heading)} is {quoted(text) if text else 'blank'}" for heading, text in rows.items()
    )


def as_stated(grid: Grid, options: TableOptions) -> Grid:
    if options.header_rows:
        grid = _with_header_rows(grid, options.header_rows)
    return _with_rows(grid, options.rows) if options.rows else grid


def with_second_header_row(grid: Grid, start: int) -> Grid:
    """Unless the header rows are stated, a row of units or names right under the headings is part of them."""
    if grid.header_row or len(grid.rows) <= start + 2:
        return grid
    header, under = grid.rows[start : start + 2]
    is_remark = any(":" in cell.text or len(cell.text.split()) > 4 for cell in under)
    if under[0].text or is_remark or any(cell.is_number for cell in under):
        return grid
    return _with_header_rows(grid, [header[0].row, under[0].row])


def _with_header_rows(grid: Grid, numbers: Sequence[int]) -> Grid:
    """The headings become one row, which has the number of the last."""
    by_number = {cells[0].row: cells for cells in grid.rows}
    for number in numbers:
        if number not in by_number:
            raise InputError(
                f"{grid.source}, row {number}: given as a header row, but it is empty. Set the header rows to "
                f"those that hold the headings; the table runs from row {min(by_number)} to {max(by_number)}."
            )
    last = numbers[-1]
    texts = joined_headings([[cell.text for cell in by_number[number]] for number in numbers])
    by_number[last] = [
        cell if text == cell.text else GridCell(last, cell.column, text)
        for cell, text in zip(by_number[last], texts, strict=True)
    ]
    rows = [cells for number, cells in by_number.items() if number not in numbers[:-1]]
    return replace(grid, rows=rows, header_row=last)


def _with_rows(grid: Grid, wanted: Mapping[str, str]) -> Grid:
    """Titles, units and remarks stay, for they may say what the figures are."""
    start = grid.header_index
    if start is None:
        start = _row_headed(grid, wanted)
    header, body = grid.rows[start], grid.rows[start + 1 :]
    place, headings = f"{grid.source}, row {header[0].row}", [cell.text for cell in header]
    figures = [cells for cells in body if any(cell.is_number for cell in cells)]
    kept, columns, doubts = figures, set(), []
    for heading, text in wanted.items():
        position = position_headed(place, heading, headings, "the row filter")
        matching = [cells for cells in kept if comparable(cells[position].text) == comparable(text)]
        if not matching:
            found = (cells[position].text for cells in kept)
            raise no_row_matches(grid.place(header[position]), heading, text, found)
        if text and (blank := _first_continuing(kept, matching, position)):
            doubts.append(
                f"{grid.place(blank)}: {quoted(heading)} is blank, so the row filter left the row out. "
                f"If it belongs to {quoted(text)}, write that in every such row."
            )
        kept = matching
        columns.add(position)
    numbers, with_figures = ({cells[0].row for cells in rows} for rows in (kept, figures))

    def stays(cells: list[GridCell]) -> bool:
        if cells[0].row in with_figures:
            return cells[0].row in numbers
        is_remark = sum(bool(cell.text) for cell in cells) == 1
        return is_remark or all(
            comparable(cells[n].text) in ("", comparable(kept[0][n].text)) for n in columns
        )

    note = f"Read the {len(kept):,} of {len(figures):,} rows where {filter_in_words(wanted)}."
    return replace(
        grid,
        rows=[*grid.rows[: start + 1], *filter(stays, body)],
        notes=[*grid.notes, note],
        doubts=[*grid.doubts, *doubts],
        filtered_columns=frozenset(header[position].column for position in columns),
    )


def _row_headed(grid: Grid, wanted: Mapping[str, str]) -> int:
    """The first row with most of the filter's headings; failing that, the fullest, for the refusal to list."""

    def fit(index: int) -> tuple[int, int]:
        texts = [cell.text for cell in grid.rows[index]]
        found = sum(bool(positions_headed(heading, texts)) for heading in wanted)
        return found, min(2, sum(map(bool, texts))) if found else sum(map(bool, texts))

    return max(range(min(len(grid.rows), limits.TITLE_ROWS)), key=fit)


def _first_continuing(
    rows: list[list[GridCell]], matching: list[list[GridCell]], position: int
) -> GridCell | None:
    """A blank cell under a matching one, as merged cells leave."""
    numbers = {cells[0].row for cells in matching}
    for above, cells in pairwise(rows):
        is_blank = above[0].row in numbers and not cells[position].text
        if is_blank and not any(_TOTAL.search(fold(cell.text)) for cell in cells):
            return cells[position]
    return None
