"""Sorting the lines of a waste table into periods, totals and remarks."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from calculations import limits
from calculations.errors import InputError
from calculations.readers.grid.cells import GridCell
from calculations.readers.grid.folding import fold
from calculations.readers.grid.periods import TablePeriod, parse_month, period_readings, read_periods
from calculations.readers.waste import vocabulary
from calculations.readers.waste.layout import Line, WasteLayout, is_period
from calculations.words import quoted

# Twelve months and a total for every year that is allowed.
_MOST_LINES = 13 * (limits.LAST_YEAR - limits.FIRST_YEAR + 1)


class PeriodLine(NamedTuple):
    period: TablePeriod
    cells: Line


class TotalLine(NamedTuple):
    cells: Line
    periods_above: int
    is_labelled: bool


@dataclass
class SortedLines:
    periods: list[PeriodLine] = field(default_factory=list)
    totals: list[TotalLine] = field(default_factory=list)
    remarks: list[Line] = field(default_factory=list)


def sort_lines(layout: WasteLayout, date_order: str | None, notes: list[str]) -> SortedLines:
    if len(layout.lines) > _MOST_LINES:
        raise layout.grid.refusal(
            layout.lines[_MOST_LINES][layout.period_index], "too many rows. Add them up by month or by year."
        )
    result = SortedLines()
    dated: list[tuple[GridCell, Line]] = []
    years_by_month = {line[layout.period_index].text for line in layout.lines if _month(layout, line)}
    for line in layout.lines:
        cell = line[layout.period_index]
        label = fold(" ".join(other.text for other in line if not other.is_number))
        has_figures = any(other.is_number for other in line if other is not cell)
        if is_period(cell):
            if _month_says_total(layout, line) and (cell.text in years_by_month):
                result.totals.append(TotalLine(line, len(dated), is_labelled=True))
            else:
                dated.append((cell, line))
        elif not cell.text and dated and _month(layout, line):
            dated.append((dated[-1][0], line))  # The year is written once, or in merged cells.
        elif has_figures and vocabulary.TOTAL.search(fold(cell.text) or label):
            result.totals.append(TotalLine(line, len(dated), is_labelled=True))
        elif _is_remark(cell, label, has_figures):
            _refuse_second_table(layout, line)
            result.remarks.append(line)
        elif not cell.text and len(dated) > 1 and line is layout.lines[-1]:
            result.totals.append(TotalLine(line, len(dated), is_labelled=False))
        else:
            raise period_refusal(layout, cell)
    if not dated:
        raise layout.grid.refusal(layout.lines[0][layout.period_index], "no year with a tonnage was found.")
    cells = [cell for cell, _ in dated]
    periods = read_periods(layout.grid, cells, date_order, notes)
    _refuse_fiscal_years(layout, cells, periods)
    _refuse_quarters(layout, periods)
    periods = _dates_as_years(layout, periods, notes)
    result.periods = [
        PeriodLine(_with_month(layout, period, line), line)
        for period, (_, line) in zip(periods, dated, strict=True)
    ]
    return result


def period_refusal(layout: WasteLayout, cell: GridCell) -> InputError:
    if not cell.text:
        return layout.grid.refusal(cell, "a tonnage has no year.")
    return layout.grid.refusal(
        cell,
        f"{quoted(cell.text)} is not a calendar year ({limits.FIRST_YEAR} to {limits.LAST_YEAR}) "
        "or a month such as 2001-03.",
    )


def _month(layout: WasteLayout, line: Line) -> int | None:
    return None if layout.month_index is None else parse_month(line[layout.month_index].text)


def _month_says_total(layout: WasteLayout, line: Line) -> bool:
    return layout.month_index is not None and bool(
        vocabulary.TOTAL.search(fold(line[layout.month_index].text))
    )


def _is_remark(period_cell: GridCell, label: str, has_figures: bool) -> bool:
    if (
        vocabulary.COMMENT.match(label)
        or vocabulary.STATISTIC.match(label)
        or period_cell.text.startswith("#")
    ):
        return not period_cell.text[:1].isdigit()
    return not has_figures and not re.fullmatch(r"\d\S*", period_cell.text)


def _refuse_second_table(layout: WasteLayout, line: Line) -> None:
    # Other headings further down may mean other units or other columns.
    cell = line[layout.period_index]
    repeats_label = cell.text and fold(cell.text) == fold(layout.headings[layout.period_index].text)
    if repeats_label and not all(
        heading.text.startswith(cell.text) for cell, heading in zip(line, layout.headings, strict=True)
    ):
        raise layout.grid.refusal(cell, "a second table with other headings starts here. Keep one table.")


def _refuse_fiscal_years(layout: WasteLayout, cells: list[GridCell], periods: list[TablePeriod]) -> None:
    look_fiscal = all(
        re.fullmatch(r"\d{4}\D\d\d", cell.text) and period.month == (period.year + 1) % 100
        for cell, period in zip(cells, periods, strict=True)
    )
    if look_fiscal and (len(set(periods)) > 1 or _headed_year(layout)):
        raise layout.grid.refusal(
            cells[0], f"{quoted(cells[0].text)} looks like a fiscal year. Give the tonnes by calendar year."
        )


def _refuse_quarters(layout: WasteLayout, periods: list[TablePeriod]) -> None:
    heading = layout.headings[layout.period_index]
    if vocabulary.QUARTER.search(fold(heading.text)) and any(period.month for period in periods):
        raise layout.grid.refusal(
            heading, "quarters are not read. Give the tonnes by month or calendar year."
        )


def _headed_year(layout: WasteLayout) -> bool:
    words = fold(layout.headings[layout.period_index].text)
    return bool(vocabulary.YEAR.search(words) and not vocabulary.MONTH.search(words))


def _dates_as_years(layout: WasteLayout, periods: list[TablePeriod], notes: list[str]) -> list[TablePeriod]:
    """Spreadsheets often hold a year as its first or last day."""
    days = {(period.month, period.day) for period in periods}
    if days in ({(1, 1)}, {(12, 31)}) and (len(periods) > 1 or _headed_year(layout)):
        notes.append("There is one date a year, so each was read as the whole year.")
        return [TablePeriod(period.year) for period in periods]
    return [TablePeriod(period.year, period.month) for period in periods]


def _with_month(layout: WasteLayout, period: TablePeriod, line: Line) -> TablePeriod:
    if layout.month_index is None or not line[layout.month_index].text or _month_says_total(layout, line):
        return period
    cell = line[layout.month_index]
    dates = (date.month for date in period_readings(cell.text).values() if date.year == period.year)
    months = {month} if (month := parse_month(cell.text)) else set(dates) - {0}
    if len(months) != 1:
        raise layout.grid.refusal(cell, f"{quoted(cell.text)} is not a month of {period.year}.")
    return TablePeriod(period.year, months.pop())
