"""The days by which a project has something to do."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple
from uuid import UUID

from django.db.models import Min, QuerySet

from calculations.programmes import PROGRAMMES
from calculations.programmes.rules import Fact
from calculations.schema.base import months_after
from projects.models import Project
from projects.selectors.frozen import Entry


class Due(NamedTuple):
    day: date
    what: str


def _by_rule(day: date, what: str, rule: Fact) -> Due:
    return Due(day, f"{what} (unverified)" if rule.unverified else what)


def deadlines_of_design(programme: str, methodology: str, start: date, *, is_first: bool) -> list[Due]:
    """The programme's last days for a request. With none made, the period's start decides the rule."""
    rules, found = PROGRAMMES[programme], []
    if (dates := rules.versions.get(methodology)) and dates.last_request:
        found.append(_by_rule(dates.last_request, "Last request under this version", dates))
    if is_first and (lengths := rules.lengths_on(start)) and lengths.request_within_years:
        day = months_after(start, 12 * lengths.request_within_years)
        found.append(_by_rule(day, "Request registration", lengths))
    return found


@dataclass
class MonitoringDays:
    calibration: date | None = None
    period_ends: list[date] = field(default_factory=list)

    def open_on(self, today: date, crediting_end: date, frozen: Sequence[Entry]) -> list[Due]:
        """A report can be made once its period has ended; no programme that we know sets a last day for it."""
        reported = {period["end"] for period in frozen}
        found = [Due(end, "Monitoring report") for end in self.period_ends if str(end) not in reported]
        if self.calibration and self.calibration < crediting_end and today <= crediting_end:
            found.append(Due(self.calibration, "Calibration"))
        return found


def deadlines_of_monitoring(projects: QuerySet[Project]) -> defaultdict[UUID, MonitoringDays]:
    found: defaultdict[UUID, MonitoringDays] = defaultdict(MonitoringDays)
    own = projects.order_by()
    calibrated = own.filter(instruments__calibration_due__isnull=False).values_list("pk")
    for project, day in calibrated.annotate(first=Min("instruments__calibration_due")):
        found[project].calibration = day
    for project, end in own.filter(periods__isnull=False).values_list("pk", "periods__end"):
        found[project].period_ends.append(end)
    return found
