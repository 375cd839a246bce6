"""The band of a site that has a year of its own meters."""

import calendar
from collections import Counter
from collections.abc import Sequence
from datetime import date
from itertools import dropwhile
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from calculations import parameters
from calculations.risk.outlook.real_sites import SiteFacts, log_spread
from calculations.trace.decay_sum import Array

if TYPE_CHECKING:
    from calculations.risk.collected import Collected

DAYS_NEEDED = 365


class MeteredYear(NamedTuple):
    days: int
    methane_t: float


class Rescaling(NamedTuple):
    first: date
    last: date
    share: float
    """Of the potential."""
    middle: float
    """Of those days, as a year with a fraction."""


def days_in(year: int) -> int:
    return 365 + calendar.isleap(year)


def metered_by_year(collected: Sequence["Collected"]) -> dict[int, MeteredYear]:
    years: dict[int, MeteredYear] = {}
    for stretch in collected:
        for year, days in Counter(day.year for day in stretch.days).items():
            before = years.get(year, MeteredYear(0, 0))
            years[year] = MeteredYear(before.days + days, before.methane_t + days * stretch.t_day)
    return years


def rescaling(site: SiteFacts, collected: Sequence["Collected"]) -> Rescaling | None:
    """From the latest year's worth of metered days. A shorter time would carry its season forward."""
    latest: list[Collected] = []
    days: list[date] = []
    # Months before the first gas tell nothing of what the system will collect.
    working = list(dropwhile(lambda stretch: not stretch.t_day, collected)) or collected
    for stretch in reversed(working):
        if len(days) < DAYS_NEEDED:
            latest.append(stretch)
            days += stretch.days
    if len(days) < DAYS_NEEDED:
        return None
    metered, years = metered_by_year(latest), range(min(days).year, max(days).year + 1)
    potential = dict(zip(years, site.potential_t(years), strict=True))
    expected = sum(potential[year] * part.days / days_in(year) for year, part in metered.items())
    if not expected:
        return None
    middle = np.mean([day.year + (day.timetuple().tm_yday - 0.5) / days_in(day.year) for day in days])
    share = sum(part.methane_t for part in metered.values()) / expected
    return Rescaling(min(days), max(days), float(share), float(middle))


def collected_after_meters_t(site: SiteFacts, rescaled: Rescaling, years: range) -> Array:
    """P10, P50 and P90 for each whole year.

    Only the next year's spread was measured. It grows as a random walk's does, up to that of an unmetered site.
    """
    next_year, widest = np.log(parameters.load("outlook")["next_year"]["ratios"]), log_spread(site)
    apart = np.maximum(np.abs(np.array(years) + 0.5 - rescaled.middle), 1)
    spread = np.outer(np.sqrt(apart), next_year - next_year[1])
    spread = np.clip(spread, widest[0] - widest[1], widest[2] - widest[1])
    return site.potential_t(years)[:, None] * rescaled.share * np.exp(next_year[1] + spread)
