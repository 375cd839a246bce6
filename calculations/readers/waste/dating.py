"""The months that each line of a waste table stands for."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from calculations import limits
from calculations.readers.grid.cells import GridCell
from calculations.readers.grid.folding import fold
from calculations.readers.grid.periods import TablePeriod, period_readings, read_periods
from calculations.readers.waste import vocabulary
from calculations.readers.waste.layout import Line, WasteLayout
from calculations.readers.waste.remarks import Remarks, some_of
from calculations.readers.waste.spans import Label, Span, parse_label, parse_part, year_ending
from calculations.schema.waste_file import MONTHS, PERIODS, WasteFile
from calculations.words import quoted

_YEAR_AND_NUMBER = re.compile(r"(\d{4})[^\d](\d\d?)|(\d)[^\d](\d{4})")


@dataclass(frozen=True)
class Dating:
    spans: list[Span]
    days: list[TablePeriod]
    """Each line's date, where the lines are days or tickets."""


def date_lines(
    layout: WasteLayout, dated: list[tuple[GridCell, Line]], options: WasteFile, remarks: Remarks
) -> Dating:
    """`dated` has each line with the cell that gives its year or date."""
    cells = [cell for cell, _ in dated]
    calendar = _Calendar(layout, cells, options, remarks)
    spans = [
        _with_part(layout, span, line, remarks)
        for span, (_, line) in zip(calendar.spans(), dated, strict=True)
    ]
    for cell, span in zip(cells, spans, strict=True):
        if span.year < limits.FIRST_YEAR or (span.end - 1) // 12 > limits.LAST_YEAR:
            raise layout.grid.refusal(
                cell, f"{quoted(cell.text)} reaches outside {limits.FIRST_YEAR} to {limits.LAST_YEAR}."
            )
    if (index := layout.day_index) is None:
        return Dating(spans, calendar.days)
    return Dating(
        spans, [_day(layout, span, line[index]) for span, (_, line) in zip(spans, dated, strict=True)]
    )


def _day(layout: WasteLayout, month: Span, cell: GridCell) -> TablePeriod:
    found = period_readings(f"{month}-{cell.text}").get("ymd")
    if not (found and found.day):
        raise layout.grid.refusal(cell, f"{quoted(cell.text)} is not a day of {month}.")
    return found


def _with_part(layout: WasteLayout, span: Span, line: Line, remarks: Remarks) -> Span:
    if layout.month_index is None:
        return span
    cell = line[layout.month_index]
    if not cell.text or vocabulary.TOTAL.search(fold(cell.text)):
        return span
    if span.months == 12:
        if part := parse_part(cell.text, in_quarters=layout.has_quarter_column):
            if cell.is_number and part.is_calendar and span.first % 12:
                remarks.doubt(
                    layout.headings[layout.month_index],
                    "beside fiscal years, month 1 was read as January. If it is the year's first, name the months.",
                )
            return part.of(span)
        dates = {
            Span.of(date.year, date.month, 1) for date in period_readings(cell.text).values() if date.month
        }
        if len(inside := {date for date in dates if span.first <= date.first < span.end}) == 1:
            return inside.pop()
    kind = "quarter" if layout.has_quarter_column else "month"
    raise layout.grid.refusal(cell, f"{quoted(cell.text)} is not a {kind} of {span}.")


class _Calendar:
    """Reads a column of periods as a whole, since "2001/02" is a month or a fiscal year by its neighbours."""

    def __init__(
        self, layout: WasteLayout, cells: list[GridCell], options: WasteFile, remarks: Remarks
    ) -> None:
        self.layout, self.cells, self.options, self.remarks = layout, cells, options, remarks
        self.heading = layout.headings[layout.period_index]
        self.words = fold(self.heading.text)
        self.days: list[TablePeriod] = []
        self.months = months = vocabulary.months_in(self.heading.text)
        self.names_both_ends = len(months) == 2 and months[1] % 12 + 1 == months[0]  # "Year (April to March)"
        is_shifted = vocabulary.FISCAL.search(self.words) or (self.names_both_ends and months[0] > 1)
        self.is_fiscal = bool(is_shifted) and options.period != "year"
        self.headed_year = (self.is_fiscal or bool(vocabulary.YEAR.search(self.words))) and not (
            vocabulary.MONTH.search(self.words) or vocabulary.QUARTER.search(self.words)
        )
        self.kind = options.period or self._kind_in_heading()
        if worded := [cell for cell in cells if year_ending(cell.text)]:
            if len(worded) < len(cells):
                raise layout.grid.refusal(
                    worded[0], f"{quoted(worded[0].text)} stands among periods of another kind."
                )
            self.cells = [cell._replace(text=year_ending(cell.text) or "") for cell in cells]
            self.kind = "year_ending"

    def spans(self) -> list[Span]:
        labels = self._labels()
        plain = [cell for cell in self.cells if cell.text not in labels]
        spans = dict(zip(plain, self._of_dates(plain), strict=True)) if plain else {}
        self._settle_two_years(labels, has_plain_years=bool(plain))
        return [spans.get(cell) or self._of_label(cell, labels[cell.text]) for cell in self.cells]

    def _kind_in_heading(self) -> str | None:
        if vocabulary.QUARTER.search(self.words):
            return "quarter"
        is_year = self.headed_year or "12 months" in self.words or "ye" in self.words.split()
        # The "to" of "April to March" does not say which end names the year.
        words = " ".join(
            word for word in self.words.split() if word not in ("from", "to") or not self.names_both_ends
        )
        if is_year and vocabulary.ENDING.search(words):
            return "year_ending"
        return "year_starting" if is_year and vocabulary.STARTING.search(words) else None

    def _labels(self) -> dict[str, Label]:
        texts = dict.fromkeys(cell.text for cell in self.cells)
        labels = {text: parse_label(text) for text in texts if not period_readings(text)}
        # Up to 2011/12, a fiscal year is written like a month.
        short = {text: parse_label(text) for text in texts if _YEAR_AND_NUMBER.fullmatch(text.rstrip("*† "))}
        all_fiscal = all(label and label.is_fiscal for label in short.values())
        is_likely = len(short) > 1 or self.headed_year or self.options.fiscal_year_start
        if all_fiscal and is_likely and self.kind not in ("month", "quarter"):
            labels |= short
        elif any(label and label.last_year > label.first_year + 1 for label in labels.values()):
            labels |= {text: label for text, label in short.items() if label}  # "2000-04" below "1995-1999"
        return {text: label for text, label in labels.items() if label}

    def _settle_two_years(self, labels: dict[str, Label], *, has_plain_years: bool) -> None:
        """ "2019-2020" is one fiscal year, unless it stands among calendar years or longer spans."""
        lengths = {text: label.last_year - label.first_year for text, label in labels.items()}
        among_years = has_plain_years or any(length > 1 for length in lengths.values())
        if self.options.period == "year" or (among_years and not self.is_fiscal):
            return
        for text, label in labels.items():
            if lengths[text] == 1 and " to " not in text:
                labels[text] = label._replace(is_fiscal=True)

    def _of_label(self, cell: GridCell, label: Label) -> Span:
        years = label.last_year - label.first_year
        if years == 1 and label.is_fiscal:
            span = Span.of(label.first_year, self._fiscal_start(cell))
        elif years:
            span = Span.of(label.first_year, 1, 12 * (years + 1))
        else:
            span = self._of_year(cell, label.first_year, is_fiscal=label.is_fiscal)
        return label.part.of(span) if label.part else span

    def _of_year(self, cell: GridCell, year: int, *, is_fiscal: bool = False) -> Span:
        is_shifted = self.kind in ("year_starting", "year_ending") or self.options.fiscal_year_start
        if self.options.period == "year" or not (is_fiscal or self.is_fiscal or is_shifted):
            return Span.of(year)
        if not (is_fiscal or self.is_fiscal or self.options.period or self._known_start()):
            message = f"{quoted(self.heading.text)} names no month, so the years were read as calendar years."
            self.remarks.doubt(self.heading, message, "fiscal_year_start", MONTHS)
            return Span.of(year)
        start = self._fiscal_start(cell)
        if start == 1 or self.kind == "year_starting":
            return Span.of(year, start)
        if self.kind == "year_ending":
            return Span.of(year - 1, start)
        raise self.remarks.question(
            cell,
            f"{self._named(cell)} may be the fiscal year that starts in {year} or the one that ends in it.",
            "period",
            some_of(PERIODS, "year_starting", "year_ending", "year"),
        )

    def _known_start(self) -> int | None:
        if self.options.fiscal_year_start:
            return self.options.fiscal_year_start
        months = self.months
        if self.names_both_ends:
            return months[0]
        if len(months) == 1 and self.kind in ("year_starting", "year_ending"):
            return months[0] % 12 + 1 if self.kind == "year_ending" else months[0]
        return None

    def _fiscal_start(self, cell: GridCell) -> int:
        if start := self._known_start():
            return start
        raise self.remarks.question(
            cell,
            f"{self._named(cell)} looks like a fiscal year, and the file does not say in which month it starts.",
            "fiscal_year_start",
            MONTHS,
        )

    def _named(self, cell: GridCell) -> str:
        return quoted(cell.text) + (f" under {quoted(self.heading.text)}" if self.heading.text else "")

    def _of_dates(self, cells: list[GridCell]) -> list[Span]:
        is_daily = self.kind == "day" or self.layout.has_tickets
        dates = read_periods(
            self.layout.grid, cells, self.options.date_order, self.remarks.notes, one_a_month=not is_daily
        )
        kind = self.kind or self._kind_of(cells, dates)
        if kind == "day":
            self.days = dates
            longer = next((cell for cell, date in zip(cells, dates, strict=True) if not date.day), None)
            if longer and any(date.day for date in dates):
                message = (
                    f'{quoted(longer.text)} stands among days. If it is their total, write "Total" there.'
                )
                raise self.layout.grid.refusal(longer, message)
        return [self._of_date(cell, date, kind) for cell, date in zip(cells, dates, strict=True)]

    def _kind_of(self, cells: list[GridCell], dates: list[TablePeriod]) -> str:
        distinct = sorted(set(dates))
        if all(date.day for date in distinct):
            in_month = Counter(date[:2] for date in distinct)
            if self.layout.has_tickets or max(in_month.values()) > 1:
                return "day"
            days = {date[1:] for date in distinct}
            # Spreadsheets often hold a year as its first or last day.
            if (
                days in ({(1, 1)}, {(12, 31)})
                and (len(distinct) > 1 or self.headed_year)
                and not (self.is_fiscal and days == {(1, 1)})
            ):
                self.remarks.note("There is one date a year, so each was read as the whole year.")
                return "year"
        if all(date.month for date in distinct):
            self._question_months(cells, distinct)
        return "month"

    def _question_months(self, cells: list[GridCell], dates: list[TablePeriod]) -> None:
        if vocabulary.MONTH.search(self.words):
            return
        cell = cells[0]
        if max(date.month for date in dates) <= 4 and all(map(_may_be_quarter, cells)):
            message, choices = (
                f"{self._named(cell)} may be a month or a quarter.",
                some_of(PERIODS, "month", "quarter"),
            )
            if vocabulary.PERIOD.search(self.words) or dates[0].year != dates[-1].year:
                raise self.remarks.question(cell, message, "period", choices)
            self.remarks.doubt(cell, f"{message} It was read as a month.", "period", choices)
        if len(dates) == 1 and (label := parse_label(cell.text)) and label.is_fiscal:
            message = f"{self._named(cell)} was read as a month, but may be a fiscal year."
            self.remarks.doubt(cell, message, "fiscal_year_start", MONTHS)
        steps = {12 * (later.year - date.year) + later.month - date.month for date, later in pairwise(dates)}
        if steps == {12}:
            choices = some_of(PERIODS, "year_ending", "year_starting", "year", "month")
            if self.headed_year:
                raise self.remarks.question(
                    cell, f"{self._named(cell)} may begin or end its year.", "period", choices
                )
            self.remarks.doubt(
                cell, "the dates are a year apart, yet each was read as one month.", "period", choices
            )
        elif steps == {3} and len(dates) > 2:
            message = "the dates are three months apart, yet each was read as one month."
            self.remarks.doubt(cell, message, "period", some_of(PERIODS, "quarter", "month"))

    def _of_date(self, cell: GridCell, date: TablePeriod, kind: str) -> Span:
        if not date.month:
            return self._of_year(cell, date.year)
        month = Span.of(date.year, date.month, 1)
        match kind:
            case "year":
                return Span.of(date.year)
            case "year_starting":
                return Span(month.first, 12)
            case "year_ending":
                # A year that ends on 5 April is all but that from April to March.
                return Span(month.end - 12 - (0 < date.day < 15), 12)
            case "quarter":
                return self._of_quarter(cell, date)
        return month

    @cached_property
    def _numbers_quarters(self) -> bool:
        """Whether "2019/2" is the second quarter, and not the one that holds February."""
        return all(_YEAR_AND_NUMBER.fullmatch(cell.text) for cell in self.cells) and all(
            date.month <= 4 for cell in self.cells for date in period_readings(cell.text).values()
        )

    def _of_quarter(self, cell: GridCell, date: TablePeriod) -> Span:
        if self._numbers_quarters:
            return Span(self._of_year(cell, date.year).first + 3 * (date.month - 1), 3)
        month = Span.of(date.year, date.month, 1)
        if vocabulary.ENDING.search(self.words) or date.day >= 28:
            return Span(month.end - 3, 3)
        return Span(month.first if vocabulary.STARTING.search(self.words) else month.first // 3 * 3, 3)


def _may_be_quarter(cell: GridCell) -> bool:
    return bool(re.fullmatch(r"\d{4}\D\d|\d\D\d{4}", cell.text))
