"""Finding the waste table in a grid: its header, its periods and which way it runs."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from calculations import limits
from calculations.errors import InputError
from calculations.readers.grid.cells import Grid, GridCell
from calculations.readers.grid.folding import fold
from calculations.readers.grid.periods import parse_month, period_readings
from calculations.readers.grid.stated_layout import position_headed, positions_headed
from calculations.readers.waste import vocabulary
from calculations.readers.waste.mass_units import measure_in, without_unit
from calculations.readers.waste.spans import named_part, parse_label, year_ending
from calculations.schema.waste_file import WasteFile

Line = list[GridCell]
ROWS_SEARCHED = 200
_LONGEST_NAME = 200


@dataclass(frozen=True)
class WasteLayout:
    """The table, turned if need be so that each line is a period."""

    grid: Grid
    headings: Line
    """Blank where the table has no header."""
    lines: list[Line]
    period_index: int
    month_index: int | None
    """A column of months or quarters beside the years."""
    captions: list[Line]
    """Rows of the file around the table, such as its title."""
    turned: bool

    @cached_property
    def has_quarter_column(self) -> bool:
        heading = "" if self.month_index is None else self.headings[self.month_index].text
        return bool(vocabulary.QUARTER.search(fold(heading)))

    @cached_property
    def day_index(self) -> int | None:
        """A column of days beside those of years and months."""
        days = (n for n, heading in enumerate(self.headings) if vocabulary.DAY.fullmatch(fold(heading.text)))
        return None if self.month_index is None else next(days, None)

    @cached_property
    def has_tickets(self) -> bool:
        """Whether a line is one load. A column that counts a month's trucks does not make it so."""
        words = [fold(heading.text) for heading in self.headings]
        return any(vocabulary.TARE.search(text) or vocabulary.TICKET_NUMBER.fullmatch(text) for text in words)

    @property
    def names(self) -> list[str]:
        """By which the user can pick each column."""
        texts = [heading.text for heading in self.headings]
        return [
            text
            if text and texts.count(text) == 1 and len(text) <= _LONGEST_NAME
            else self.column_name(index)
            for index, text in enumerate(texts)
        ]

    def position_of(self, name: str, purpose: str) -> int:
        """By its heading, by that without its unit, or as "column 3"."""
        texts = [heading.text for heading in self.headings]
        numbered = [self.column_name(index) for index in range(len(texts))]
        for names in (texts, numbered, [without_unit(text) for text in texts]):
            if len(found := positions_headed(name, names)) == 1:
                return found[0]
        return position_headed(self.grid.place(self.headings[0]), name, texts, purpose)

    def column_name(self, index: int) -> str:
        cell = self.headings[index]
        return f"row {cell.row}" if self.turned else f"column {cell.column}"

    def line_name(self, line: Line) -> str:
        return f"column {line[0].column}" if self.turned else f"row {line[0].row}"


class _Start(NamedTuple):
    header_row: int
    period_index: int


def is_period(cell: GridCell) -> bool:
    return bool(
        cell.text and (period_readings(cell.text) or parse_label(cell.text) or year_ending(cell.text))
    )


def stands_alone(line: Line) -> bool:
    return sum(bool(cell.text) for cell in line) == 1


def has_tonnages(layout: WasteLayout) -> bool:
    index = layout.period_index
    return any(
        is_period(line[index]) and any(cell.is_number for cell in line[:index] + line[index + 1 :])
        for line in layout.lines
    )


def find_layout(grid: Grid, options: WasteFile) -> WasteLayout:
    layout = _stated_layout(grid, options.period_column) if options.period_column else _likely_layout(grid)
    if options.month_column:
        return replace(layout, month_index=layout.position_of(options.month_column, "the column of months"))
    return layout


def _stated_layout(grid: Grid, name: str) -> WasteLayout:
    top = range(min(len(grid.rows), ROWS_SEARCHED)) if grid.header_index is None else [grid.header_index]
    for index in top:
        row = grid.rows[index]
        if found := positions_headed(name, [cell.text for cell in row]):
            beside = row[found[0] + 1 :]
            if beside and all(map(is_period, beside[:2])):
                return _running_across(grid, index)
            return _running_down(grid, _Start(index, found[0]))
    layout = _likely_layout(grid)
    index = layout.position_of(name, "the column of years or dates")
    return replace(layout, period_index=index, month_index=_month_index(layout.headings, layout.lines, index))


def _likely_layout(grid: Grid) -> WasteLayout:
    rows = grid.rows
    if len(rows[0]) < 2:
        raise grid.refusal(
            rows[0][0],
            "only one column was found. Give year and tonnes a column each, "
            "or for one total set opening_year and closing_year.",
        )
    stated = grid.header_index
    # Above a stated header nothing is a period.
    periods = [
        [index >= (stated or 0) and is_period(cell) for cell in row]
        for index, row in enumerate(rows[: (stated or 0) + ROWS_SEARCHED])
    ]
    if start := _labelled_start(rows, periods, stated):
        return _running_down(grid, start)
    down = [sum(column) for column in zip(*periods, strict=True)]
    if not any(down):
        _refuse_date_serials(grid)
        raise InputError(
            f"{grid.source}: no years were found. The table needs a column of years ({limits.FIRST_YEAR} to "
            f"{limits.LAST_YEAR}) or months (2001-03) and a column of tonnes. For one total, set opening_year and "
            "closing_year."
        )
    for index, row in enumerate(rows[: len(periods) - 1]):
        if stated in (None, index) and _heads_columns(row, periods[index], periods[index + 1 :]):
            return _running_across(grid, index)
    # Tonnages near 2,000 look like years too, so the leftmost likely column wins.
    period_index = next(index for index, count in enumerate(down) if 2 * count > max(down))
    if stated is not None:
        return _running_down(grid, _Start(stated, period_index))
    first = next(index for index, flags in enumerate(periods) if flags[period_index])
    while first and rows[first - 1][period_index].text[:1].isdigit() and _has_number(rows[first - 1]):
        first -= 1  # A mistyped year is to be refused, not passed over as a title.
    header = next(
        (place for place in reversed(range(first)) if _could_be_header(rows[place], period_index)), first
    )
    return _running_down(grid, _Start(header, period_index))


def _refuse_date_serials(grid: Grid) -> None:
    for heading, cell in zip(grid.rows[0], grid.rows[-1], strict=True):
        if vocabulary.heads_periods(heading.text) and re.fullmatch(r"[2-5]\d{4}([.,]\d+)?", cell.text):
            raise grid.refusal(cell, f"{cell.text} looks like a day number. Format the column as dates.")


def _has_number(line: Sequence[GridCell]) -> bool:
    return any(cell.is_number for cell in line)


def _could_be_header(row: Line, period_index: int) -> bool:
    return not _has_number(row) and any(cell.text for index, cell in enumerate(row) if index != period_index)


def _labelled_start(rows: list[Line], periods: list[list[bool]], stated: int | None) -> _Start | None:
    """The header that names a column of periods, taking the one nearest above them."""
    start = None
    for row_index, row in enumerate(rows[: len(periods)]):
        if start and periods[row_index][start.period_index]:
            break
        if stated not in (None, row_index) or _has_number(row) or any(periods[row_index]):
            continue
        below = periods[row_index + 1 : row_index + 6]
        labelled = [
            index
            for index, cell in enumerate(row)
            if vocabulary.heads_periods(cell.text)
            and _could_be_header(row, index)
            and any(flags[index] for flags in below)
        ]
        if labelled:
            start = _Start(row_index, _finest(rows[row_index + 1 : row_index + 6], labelled))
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
        is_data = any(cell.text for cell in row[max(first, 1) :]) or named_part(row[0].text)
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
    starts = (index for index, line in enumerate(lines) if is_period(line[period_index]) or _has_number(line))
    is_stated = not turned and lines[0][0].row == grid.header_row
    first = next((index for index in starts if index or not is_stated), None)
    if first is None:
        raise grid.refusal(lines[0][period_index], "no year with a tonnage was found.")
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
    if not all(_is_whole_year(line[period_index].text) for line in lines if not stands_alone(line)):
        return None
    dated = [line for line in lines if is_period(line[period_index])]
    years_repeat = len({line[period_index].text for line in dated}) < len(dated)
    for index, heading in enumerate(headings):
        texts = [line[index].text for line in dated if line[index].text]
        if (
            index == period_index
            or not texts
            or named_part(heading.text)
            or measure_in(heading.text).names_unit
        ):
            continue
        words = fold(heading.text)
        names_part = vocabulary.MONTH.search(words) or vocabulary.QUARTER.search(words)
        counts_months = "months" in words.split() and not years_repeat and len(dated) > 1
        is_labelled = names_part and not (vocabulary.WASTE.search(words) or counts_months)
        is_unlabelled = (
            not heading.text and years_repeat and len(headings) > 2 and all(map(parse_month, texts))
        )
        if is_labelled or is_unlabelled or all(map(named_part, texts)):
            return index
    return None


def _is_whole_year(text: str) -> bool:
    if label := parse_label(text):
        return label.part is None and (label.is_fiscal or not period_readings(text))
    return not any(period.month for period in period_readings(text).values())


def _finest(rows: list[Line], positions: list[int]) -> int:
    """The first column of periods; but beside the tickets' dates, a column of their year or month says less."""
    first = positions[0]
    if len({row[first].text for row in rows}) < len(rows):
        for position in positions:
            days = {row[position].text for row in rows}
            if len(days) > 1 and all(any(date.day for date in period_readings(day).values()) for day in days):
                return position
    return first
