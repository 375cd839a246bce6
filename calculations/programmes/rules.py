"""What a programme lets a project use, and when. Each fact keeps its source."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

KNOWN_ON = "December 2026"
"""The date of our knowledge."""


@dataclass(frozen=True, kw_only=True)
class Fact:
    source: str
    unverified: str = ""
    """An id in unverified.toml, where the source is someone's account of the official text."""

    @property
    def cited(self) -> str:
        mark = ", unverified" if self.unverified else ""
        return f"{self.source}{mark}; as known in {KNOWN_ON}"


@dataclass(frozen=True, kw_only=True)
class VersionDates(Fact):
    """A day that is absent is not known."""

    first_day: date | None = None
    last_request: date | None = None
    successor: str = ""
    superseded_on: date | None = None
    """A later version came out then, though the last day for requests is not known."""


@dataclass(frozen=True, kw_only=True)
class PeriodLengths(Fact):
    from_request: date = date.min
    renewable_years: int
    fixed_years: int | None = None
    """Of a period that is not renewed."""
    request_within_years: int | None = None
    """Of the first period's start."""

    def allows(self, years: float, number: int) -> bool:
        return years == self.renewable_years or (years == self.fixed_years and number == 1)

    @property
    def in_words(self) -> str:
        fixed = f", or {self.fixed_years} years once" if self.fixed_years else ""
        return f"{self.renewable_years} years, renewable twice{fixed}"


@dataclass(frozen=True, kw_only=True)
class Closure(Fact):
    """None of our versions earns credits for reductions from this year on."""

    from_year: int
    reason: str


@dataclass(frozen=True, kw_only=True)
class LabelRule(Fact):
    status: Literal["eligible", "not_eligible", "unknown"]
    reason: str
    most_mw: float | None = None
