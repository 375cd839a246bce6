"""Where the days of new files belong among a project's periods."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from calculations.parameters.countries import countries
from calculations.readers.grid.folding import fold
from calculations.schema.base import Span
from monitoring.models import Period
from monitoring.selectors.logs import counted_imports, reaches
from projects.models import Project
from projects.selectors.frozen import submitted_periods

Days = tuple[date, date]
_DAY = timedelta(1)


@dataclass
class Placement:
    days: Days | None
    """The longest stretch that no period has yet."""
    left_over: list[Days]
    """Any other such stretches."""
    reached: list[tuple[Days, bool]]
    """The periods that the files reach into, and whether each is frozen."""
    leaves_crediting_period: bool
    open_period: Period | None
    """The one that ends the day before `days`, unless it is frozen."""


def place(project: Project, crediting: Span, logged: Sequence[Days]) -> Placement:
    periods = {(period.start, period.end): period for period in project.periods.all()}
    frozen = {
        (date.fromisoformat(period["start"]), date.fromisoformat(period["end"]))
        for period in submitted_periods(project)
    }
    taken = sorted({*periods, *frozen})
    stretches = []
    for free in _between(taken, crediting):
        if inside := [shared for days in logged if (shared := _shared(days, free))]:
            stretches.append((min(first for first, _ in inside), max(last for _, last in inside)))
    days = max(stretches, key=lambda days: days[1] - days[0], default=None)
    before = [held for held in periods if days and held[1] + _DAY == days[0]]
    is_open = before and not any(_shared(before[0], held) for held in frozen)
    return Placement(
        days,
        [stretch for stretch in stretches if stretch != days],
        [(held, held in frozen) for held in taken if any(_shared(held, days) for days in logged)],
        any(first < crediting.start or last > crediting.end for first, last in logged),
        periods[before[0]] if is_open else None,
    )


def _between(taken: Sequence[Days], crediting: Span) -> list[Days]:
    free, first = [], crediting.start
    for start, end in taken:
        free.append((first, min(start - _DAY, crediting.end)))
        first = max(first, end + _DAY)
    return [*free, (first, crediting.end)]


def _shared(one: Days, other: Days) -> Days | None:
    first, last = max(one[0], other[0]), min(one[1], other[1])
    return (first, last) if first <= last else None


def logged_quantities(project: Project, days: Days) -> set[str]:
    """What the imported logs hold for these days."""
    zone = project.data.get("time_zone")
    logs = [log for log in counted_imports(project) if reaches(log, *days, zone)]
    return {column["quantity"] for log in logs for _, column in log.columns}


def only_zone_of(country: str) -> str | None:
    """By the IANA time zone database; None for a country that has several."""
    return next(
        (known.time_zone for known in countries().values() if fold(known.name) == fold(country)), None
    )
