"""Finding the waste table in a grid: its header, its periods and which way it runs."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from calculations import limits
from calculations.errors import InputError
from calculations.readers.grid.cells import Grid, GridCell
from calculations.readers.grid.folding import fold
from calculations.readers.grid.periods import named_month, parse_month, period_readings
from calculations.readers.waste import vocabulary
from calculations.readers.waste.mass_units import unit_in_heading

Line = list[GridCell]
_ROWS_SEARCHED = 200


@dataclass(frozen=True)
class WasteLayout:
    """The table, turned if need be so that each line is a period."""

    grid: Grid
    headings: Line
    """Blank where the table has no header."""
    lines: list[Line]
    period_index: int
    month_index: int | None
    captions: list[Line]
    """Rows of the file around the table, such as its title."""
    turned: bool

    def column_name(self, index: int) -> str:
        cell = self.headings[index]
        return f"row {cell.row}" if self.turned else f"column {cell.column}"

    def line_name(self, line: Line) -> str:
        return f"column {line[0].column}" if self.turned else f"row {line[0].row}"


class _Start(NamedTuple):
    header_row: int
    period_index: int


def is_period(cell: GridCell) -> bool:
    return bool(period_readings(cell.text))


def could_be_waste_table(grid: Grid) -> bool:
    try:
        layout = find_layout(grid)
    except InputError:
        return False
    index = layout.period_index
    return any(
        is_period(line[index]) and any(cell.is_number for cell in line[:index] + line[index + 1 :])
        for line in layout.lines
    )


def find_layout(grid: Grid) -> WasteLayout:
    rows = grid.rows
    if len(rows[0]) < 2:
        raise grid.refusal(
            rows[0][0],
            "only one column was found. Give year and tonnes a column each; "
            "in a text file, separate them with a tab, semicolon or comma.",
        )
    periods = [[is_period(cell) for cell in row] for row in rows[:_ROWS_SEARCHED]]
    if start := _labelled_start(rows, periods):
        return _running_down(grid, start)
    down = [sum(column) for column in zip(*periods, strict=True)]
    if not any(down):
        _refuse_date_serials(grid)
        raise InputError(
            f"{grid.source}: no years were found. The table needs a column of years ({limits.FIRST_YEAR} to "
            f"{limits.LAST_YEAR}) or months (2001-03) and a column of tonnes."
        )
    for index, row in enumerate(rows[: len(periods) - 1]):
        if _heads_columns(row, periods[index], periods[index + 1 :]):
            return _running_across(grid, index)
    # Tonnages near 2,000 look like years too, so the leftmost likely column wins.
    period_index = next(index for index, count in enumerate(down) if 2 * count > max(down))
    first = next(index for index, flags in enumerate(periods) if flags[period_index])
    while first and rows[first - 1][period_index].text[:1].isdigit() and _has_number(rows[first - 1]):
        first -= 1  # A mistyped year is to be refused, not passed over as a title.
    header = next(
        (place for place in reversed(range(first)) if _could_be_header(rows[place], period_index)), first
    )
    return _running_down(grid, _Start(header, period_index))


def _refuse_date_serials(grid: Grid) -> None:
    for heading, cell in zip(grid.rows[0], grid.rows[-1], strict=True):
        if vocabulary.names_a_period(heading.text) and re.fullmatch(r"[2-5]\d{4}([.,]\d+)?", cell.text):
            raise grid.refusal(cell, f"{cell.text} looks like a day number. Format the column as dates.")


def _has_number(line: Sequence[GridCell]) -> bool:
    return any(cell.is_number for cell in line)


def _could_be_header(row: Line, period_index: int) -> bool:
    return not _has_number(row) and any(cell.text for index, cell in enumerate(row) if index != period_index)


def _labelled_start(rows: list[Line], periods: list[list[bool]]) -> _Start | None:
    """The header that names a column of periods, taking the one nearest above them."""
    start = None
    for row_index, row in enumerate(rows[: len(periods)]):
        if start and periods[row_index][start.period_index]:
            break
        if _has_number(row) or any(periods[row_index]):
            continue
        below = periods[row_index + 1 : row_index + 6]
        labelled = [
            index
            for index, cell in enumerate(row)
            if vocabulary.names_a_period(cell.text)
            and _could_be_header(row, index)
            and any(flags[index] for flags in below)
            and not unit_in_heading(cell.text.replace("日期", ""))
        ]
        if labelled:
            start = _Start(row_index, labelled[0])
    return start


def _heads_columns(row: Line, flags: list[bool], flags_below: list[list[bool]]) -> bool:
    if sum(flags) < 2:
        return False
    first = flags.index(True)
    down = 1 + sum(below[first] for below in flags_below)
    is_labelled = any(cell.text and not cell.is_number for cell in row[:first])
    mostly_periods = 2 * sum(flags) > sum(bool(cell.text) for cell in row[first:])
    return mostly_periods and sum(flags) + is_labelled > down


def _running_down(grid: Grid, start: _Start) -> WasteLayout:
    return _layout(
        grid, grid.rows[start.header_row :], start.period_index, grid.rows[: start.header_row], False
    )


def _running_across(grid: Grid, period_row: int) -> WasteLayout:
    years = grid.rows[period_row]
    first = next(index for index, cell in enumerate(years) if is_period(cell))
    table, captions = [years], grid.rows[:period_row]
    for row in grid.rows[period_row + 1 :]:
        is_data = any(cell.text for cell in row[max(first, 1) :]) or named_month(row[0].text)
        (table if is_data else captions).append(row)
    if len(table) > limits.COLUMNS:
        raise grid.refusal(years[first], f"years run across more than {limits.COLUMNS} rows of figures.")
    lines = [list(line) for line in zip(*table, strict=True)]
    if _has_number(lines[0]) and not _has_number(lines[-1]) and not is_period(lines[-1][0]):
        lines.insert(0, lines.pop())  # The labels stand to the right.
    return _layout(grid, lines, 0, captions, True)


def _layout(
    grid: Grid, lines: list[Line], period_index: int, captions: list[Line], turned: bool
) -> WasteLayout:
    first = next(
        index for index, line in enumerate(lines) if is_period(line[period_index]) or _has_number(line)
    )
    # A header may take several lines, as with units under the names.
    headings = [
        cell._replace(
            text=" ".join(filter(None, (line[index].text for line in lines[:first]))), stored_number=None
        )
        for index, cell in enumerate(lines[0])
    ]
    body = lines[first:]
    return WasteLayout(
        grid, headings, body, period_index, _month_index(headings, body, period_index), captions, turned
    )


def _month_index(headings: Line, lines: list[Line], period_index: int) -> int | None:
    dated = [line for line in lines if is_period(line[period_index])]
    if any(period.month for line in dated for period in period_readings(line[period_index].text).values()):
        return None
    years_repeat = len({line[period_index].text for line in dated}) < len(dated)
    for index, heading in enumerate(headings):
        texts = [line[index].text for line in dated if line[index].text]
        if index == period_index or not texts or named_month(heading.text) or unit_in_heading(heading.text):
            continue
        words = fold(heading.text)
        is_labelled = vocabulary.MONTH.search(words) and not vocabulary.WASTE.search(words)
        is_unlabelled = (
            not heading.text and years_repeat and len(headings) > 2 and all(map(parse_month, texts))
        )
        if is_labelled or is_unlabelled or all(map(named_month, texts)):
            return index
    return None
