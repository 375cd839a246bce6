"""Runs of whole months, and the ways in which tables write quarters, fiscal years and spans of years."""

import re
from functools import lru_cache
from typing import NamedTuple

from calculations import limits
from calculations.readers.grid.folding import fold
from calculations.readers.grid.periods import TablePeriod, named_month, parse_month, period_readings

_QUARTER = r"q|qtr|quarter|t|trim|trimestre|quartal|tw|triwulan|ceyrek|quy|季 度"
_HALF = r"h|s|half|semester|semestre|halbjahr"
_ORDINAL = r"(?:st|nd|rd|th|er|e|eme|o|do|to|ro)?"
_NUMERALS = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "first": 1, "second": 2, "third": 3, "fourth": 4}
_NUMBER = rf"[1-4]|{'|'.join(_NUMERALS)}"
_PART = re.compile(
    rf"(?<![a-z])(?P<name>{_QUARTER}|{_HALF}) ?(?P<number>{_NUMBER})(?![a-z\d])"
    rf"|(?<![a-z\d])(?:第 )?(?P<ordinal>{_NUMBER}) ?{_ORDINAL} ?(?P<named>{_QUARTER}|{_HALF})(?![a-z])"
)
_YEAR_ENDING = re.compile(r"(?:(?:fiscal |financial )?year end(?:ing|ed)?|f?ye) (.+)", re.IGNORECASE)
_YEARS = re.compile(
    r"(?P<fiscal>(?:s?fy|fiscal(?: year)?|financial year) ?)?(?P<first>\d{4}|\d\d)(?: 年)?"
    r"(?: (?:(?P<word>to|a|ate|bis|through) )?(?P<last>\d{4}|\d\d))?"
)


class Span(NamedTuple):
    first: int
    """Months since the year 0."""
    months: int

    @classmethod
    def of(cls, year: int, month: int = 1, months: int = 12) -> "Span":
        return cls(year * 12 + month - 1, months)

    @property
    def end(self) -> int:
        return self.first + self.months

    @property
    def year(self) -> int:
        return self.first // 12

    @property
    def periods(self) -> list[TablePeriod]:
        """Its calendar years if it is made of whole ones, else its months."""
        if self.first % 12 == 0 and self.months % 12 == 0:
            return [TablePeriod(year) for year in range(self.year, self.end // 12)]
        return [TablePeriod(month // 12, month % 12 + 1) for month in range(self.first, self.end)]

    def __str__(self) -> str:
        first, *rest = self.periods
        return f"{first} to {rest[-1]}" if rest else str(first)


class Part(NamedTuple):
    """A month, a quarter or a half of a year."""

    number: int
    months: int
    is_calendar: bool
    """A month's name goes by the calendar; a quarter's number counts from the start of the year."""

    def of(self, year: Span) -> Span:
        offset = (self.number - 1 - year.first) % 12 if self.is_calendar else (self.number - 1) * self.months
        return Span(year.first + offset, self.months)


class Label(NamedTuple):
    """A period that is no plain year, month or date."""

    first_year: int
    last_year: int
    is_fiscal: bool
    part: Part | None


@lru_cache(maxsize=4096)
def named_part(text: str) -> Part | None:
    if month := named_month(text):
        return Part(month, 1, is_calendar=True)
    part, rest = _split_part(fold(text))
    return None if rest else part


def parse_part(text: str, *, in_quarters: bool) -> Part | None:
    """In a column of months or of quarters, where a number will do."""
    number = _NUMERALS.get(fold(text)) if in_quarters and not text[:1].isdigit() else parse_month(text)
    if in_quarters and number and number <= 4:
        return Part(number, 3, is_calendar=False)
    if number and not in_quarters:
        return Part(number, 1, is_calendar=True)
    return named_part(text)


@lru_cache(maxsize=4096)
def parse_label(text: str) -> Label | None:
    """ "2018 Q1", "FY2019", "2019/20" or "1995-1999"."""
    if len(text) > 50 or re.fullmatch(r"[-−#<>].*|[\d.,' ]+", text):
        return None
    part, rest = _split_part(fold(re.sub(r"\([^()\d]*\)$", "", text)))
    years = _YEARS.fullmatch(re.sub(r"^(?:de|of|nam) ", "", rest))
    if not years or not (part or years["fiscal"] or (years["last"] and len(years["first"]) == 4)):
        return None
    first = int(years["first"]) if len(years["first"]) == 4 else 1960 + (int(years["first"]) - 1960) % 100
    last = int(years["last"] or first)
    if last < 100:
        last = first + (last - first) % 100
        if last - first > (1 if "/" in text else 30):
            return None
    if not limits.FIRST_YEAR <= first <= last <= limits.LAST_YEAR:
        return None
    is_split = last == first + 1 and not years["word"] and ("/" in text or len(years["last"]) == 2)
    return Label(first, last, bool(years["fiscal"] or is_split or (part and last > first)), part)


def year_ending(text: str) -> str | None:
    """The date or year in "Year ending 30/06/2019"."""
    found = _YEAR_ENDING.fullmatch(text)
    return found[1] if found and period_readings(found[1]) else None


def _split_part(words: str) -> tuple[Part | None, str]:
    if found := _PART.search(words):
        written = found["number"] or found["ordinal"]
        number = _NUMERALS.get(written) or int(written)
        months = 3 if re.fullmatch(_QUARTER, found["name"] or found["named"]) else 6
        if number * months <= 12:
            rest = f"{words[: found.start()]} {words[found.end() :]}"
            return Part(number, months, is_calendar=False), " ".join(rest.split())
    if found := re.search(r"([a-z]{3,}) (?:to |a )?([a-z]{3,})", words):
        first, last = named_month(found[1]), named_month(found[2])
        if first and last and first < last:  # "Jan-Mar"
            return Part(first, last - first + 1, is_calendar=True), words.replace(found[0], "").strip()
    return None, words
