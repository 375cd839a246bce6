"""Sorting the lines of a waste table into periods, totals and remarks."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from calculations import limits
from calculations.errors import InputError
from calculations.readers.grid.cells import GridCell
from calculations.readers.grid.folding import fold
from calculations.readers.grid.periods import TablePeriod, period_readings
from calculations.readers.waste import vocabulary
from calculations.readers.waste.dating import date_lines
from calculations.readers.waste.layout import Line, WasteLayout, is_period, stands_alone
from calculations.readers.waste.remarks import Remarks
from calculations.readers.waste.spans import Part, Span, parse_part
from calculations.schema.waste_file import WasteFile
from calculations.words import quoted


class PeriodLine(NamedTuple):
    span: Span
    cells: Line


class TotalLine(NamedTuple):
    cells: Line
    periods_above: int
    is_labelled: bool


@dataclass
class SortedLines:
    periods: list[PeriodLine] = field(default_factory=list)
    totals: list[TotalLine] = field(default_factory=list)
    texts: list[Line] = field(default_factory=list)
    days: list[TablePeriod] = field(default_factory=list)
    """The date of each of `periods`, where they are days or tickets."""


def sort_lines(
    layout: WasteLayout, options: WasteFile, names_type: Callable[[Line], bool], remarks: Remarks
) -> SortedLines:
    result = SortedLines()
    dated: list[tuple[GridCell, Line]] = []
    years_by_month = {line[layout.period_index].text for line in layout.lines if _month(layout, line)}
    labelled_totals = _dated_totals(layout, options)
    has_labels = any(_is_label(line[layout.period_index]) for line in layout.lines if not stands_alone(line))
    for line in layout.lines:
        cell = line[layout.period_index]
        # Under a table of plain years, a lone "FY2019" is a footer.
        if is_period(cell) and (has_labels or not (_is_label(cell) and stands_alone(line))):
            if cell in labelled_totals or (_month_says_total(layout, line) and cell.text in years_by_month):
                result.totals.append(TotalLine(line, len(dated), is_labelled=True))
            else:
                dated.append((cell, line))
            continue
        label = fold(" ".join(other.text for other in line if not other.is_number))
        has_figures = any(other.is_number for other in line if other is not cell)
        if not cell.text and dated and (_month(layout, line) or (has_figures and names_type(line))):
            dated.append((dated[-1][0], line))  # The year is written once, or in merged cells.
        elif has_figures and vocabulary.TOTAL.search(fold(cell.text) or label):
            result.totals.append(TotalLine(line, len(dated), is_labelled=True))
        elif _is_remark(cell, label, has_figures):
            _refuse_second_table(layout, line)
            result.texts.append(line)
        elif not cell.text and len(dated) > 1 and line is layout.lines[-1]:
            result.totals.append(TotalLine(line, len(dated), is_labelled=False))
        else:
            raise period_refusal(layout, cell)
    if not dated:
        raise layout.grid.refusal(layout.lines[0][layout.period_index], "no year with a tonnage was found.")
    dating = date_lines(layout, dated, options, remarks)
    result.periods = [PeriodLine(span, line) for span, (_, line) in zip(dating.spans, dated, strict=True)]
    result.days = dating.days
    return result


def _is_label(cell: GridCell) -> bool:
    return is_period(cell) and not period_readings(cell.text)


def _dated_totals(layout: WasteLayout, options: WasteFile) -> set[GridCell]:
    """Where rows add up, the period cells of those that another column calls a total."""
    if not (options.add_up or layout.has_tickets or options.period == "day"):
        return set()
    found = set()
    for column in zip(*layout.lines, strict=True):
        texts = {cell.text for cell in column}
        labels = {text for text in texts if not text[:1].isdigit() and vocabulary.labels_a_total(text)}
        if labels and labels != texts:
            lines = zip(layout.lines, column, strict=True)
            found |= {line[layout.period_index] for line, cell in lines if cell.text in labels}
    return found


def period_refusal(layout: WasteLayout, cell: GridCell) -> InputError:
    if not cell.text:
        return layout.grid.refusal(cell, "a tonnage has no year.")
    return layout.grid.refusal(
        cell,
        f"{quoted(cell.text)} is not a calendar year ({limits.FIRST_YEAR} to {limits.LAST_YEAR}) "
        "or a period such as 2001-03, 2001 Q1 or 2001/02. Correct it, or set period_column to another column.",
    )


def _month(layout: WasteLayout, line: Line) -> Part | None:
    if layout.month_index is None:
        return None
    return parse_part(line[layout.month_index].text, in_quarters=layout.has_quarter_column)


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
