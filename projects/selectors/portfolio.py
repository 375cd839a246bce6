"""The organisation's projects as one portfolio, and what needs attention, in a fixed number of queries."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any
from uuid import UUID

from django.db.models import F, OuterRef, QuerySet, Subquery, TextChoices
from django.db.models.fields.json import KT
from django.urls import reverse
from django.utils import timezone

from projects.extensions import EXTENSIONS, Attention
from projects.models import Project, Run, Scenario, Submission
from projects.selectors.deadlines import Due, deadlines_of_design, deadlines_of_monitoring
from projects.selectors.frozen import Entry, periods_frozen_by

MOST_ATTENTION = 5


class Status(TextChoices):
    """In the order of a project's life."""

    DRAFT = "draft"
    FORECAST = "forecast", "Forecast made"
    SUBMITTED = "submitted", "Design submitted"
    MONITORING = "monitoring"
    REPORTED = "reported", "Fully reported"


@dataclass
class PortfolioFigures:
    """Tonnes of CO₂e. The ratio is against the forecast for the days monitored, not for the whole year."""

    forecast: int | None = None
    achieved: int | None = None
    expected: float | None = None

    @property
    def ratio(self) -> float | None:
        return (
            self.achieved / self.expected
            if self.achieved is not None and self.expected and self.expected > 0
            else None
        )


def _added(values: Iterable[Any]) -> Any:
    """None where nothing is known, which is not 0."""
    known = [value for value in values if value is not None]
    return sum(known) if known else None


@dataclass
class PortfolioRow:
    project_id: UUID
    name: str
    planned: dict[str, Any]
    monitored: dict[str, Any]
    """The summaries of two runs, by year."""
    methodology: str = ""
    start: date = date.min
    end: date = date.max
    is_submitted: bool = False
    frozen_periods: Sequence[Entry] = ()
    next_due: Due | None = None
    out_of_date: Sequence[str] = ()
    """Which of `forecast` and `achieved` come from a run that the project has changed since."""

    @property
    def years(self) -> dict[str, PortfolioFigures]:
        return {
            year: PortfolioFigures(
                self.planned.get(year, {}).get("reductions"),
                self.monitored.get(year, {}).get("reductions"),
                self.monitored.get(year, {}).get("expected"),
            )
            for year in sorted(self.planned | self.monitored)
        }

    @cached_property
    def total(self) -> PortfolioFigures:
        """Every project needs this, and only those on the page need `years`."""
        forecast = _added([year.get("reductions") for year in self.planned.values()])
        if not (years := self.monitored.values()):
            return PortfolioFigures(forecast)
        # Tonnes from days without a forecast would flatter the ratio.
        comparable = all(year.get("expected") is not None for year in years if year.get("reductions"))
        return PortfolioFigures(
            forecast,
            _added(year.get("reductions") for year in years),
            _added(year.get("expected") for year in years) if comparable else None,
        )

    @cached_property
    def issued(self) -> int | None:
        """What the frozen monitoring reports ask for. The registry's own record is not known here."""
        return _added(vintage["issuable"] for period in self.frozen_periods for vintage in period["vintages"])

    @property
    def status(self) -> Status:
        reported_days = sum(
            (date.fromisoformat(period["end"]) - date.fromisoformat(period["start"])).days + 1
            for period in self.frozen_periods
        )
        if reported_days > (self.end - self.start).days:
            return Status.REPORTED
        if reported_days or self.total.achieved is not None:
            return Status.MONITORING
        if self.is_submitted:
            return Status.SUBMITTED
        return Status.DRAFT if self.total.forecast is None else Status.FORECAST


@dataclass(frozen=True)
class Sum:
    tonnes: int | None
    projects: int
    """How many have a figure."""
    out_of_date: int

    @classmethod
    def of(cls, values: Sequence[int | None], out_of_date: int = 0) -> "Sum":
        return cls(_added(values), sum(value is not None for value in values), out_of_date)


@dataclass(frozen=True)
class Totals:
    forecast: Sum
    achieved: Sum
    issued: Sum
    ratio: float | None
    """Over the projects that have one."""


def totals_of(rows: Sequence[PortfolioRow]) -> Totals:
    compared = [row.total for row in rows if row.total.ratio is not None]
    stale = Counter(key for row in rows for key in row.out_of_date)
    return Totals(
        Sum.of([row.total.forecast for row in rows], stale["forecast"]),
        Sum.of([row.total.achieved for row in rows], stale["achieved"]),
        Sum.of([row.issued for row in rows]),
        PortfolioFigures(
            achieved=_added(total.achieved for total in compared),
            expected=_added(total.expected for total in compared),
        ).ratio,
    )


@dataclass(frozen=True)
class Column:
    title: str
    value: Callable[[PortfolioRow], Any]
    """To sort by."""
    is_number: bool = False


_STAGES = {status: n for n, status in enumerate(Status)}
COLUMNS = {
    "name": Column("Project", lambda row: row.name.casefold()),
    "status": Column("Status", lambda row: _STAGES[row.status]),
    "methodology": Column("Methodology", lambda row: row.methodology),
    "forecast": Column("Forecast", lambda row: row.total.forecast, is_number=True),
    "achieved": Column("Achieved", lambda row: row.total.achieved, is_number=True),
    "delivery": Column("Delivery", lambda row: row.total.ratio, is_number=True),
    "issued": Column("Issued", lambda row: row.issued, is_number=True),
    "due": Column("Next due", lambda row: row.next_due and row.next_due.day),
}


def in_order(rows: Sequence[PortfolioRow], order: str) -> list[PortfolioRow]:
    """By a column's key, descending after a minus. Rows with no value come last either way."""
    value = COLUMNS[order.removeprefix("-")].value
    known = [row for row in rows if value(row) is not None]
    return sorted(known, key=value, reverse=order.startswith("-")) + [
        row for row in rows if value(row) is None
    ]


def _latest(kind: str, column: str) -> Subquery:
    """For a main scenario: a column of its latest finished run of this kind."""
    runs = Run.objects.filter(project=OuterRef("project"), kind=kind, summary__isnull=False)
    return Subquery(
        (runs.filter(scenario=OuterRef("pk")) if kind == Run.Kind.EX_ANTE else runs).values(column)[:1]
    )


def _frozen_before_the_account(projects: QuerySet[Project]) -> dict[UUID, list[Entry]]:
    """Engine 1.0 left the frozen periods in their runs."""
    by_project = defaultdict(list)
    for submission in Submission.objects.filter(
        project__in=projects, project__submitted_periods__isnull=True, run__kind=Run.Kind.EX_POST
    ).select_related("run"):
        by_project[submission.project_id].append(submission)
    return {project: periods_frozen_by(submissions) for project, submissions in by_project.items()}


def portfolio_rows(projects: QuerySet[Project]) -> list[PortfolioRow]:
    """By name. Only the keys that it needs are loaded, since totals and sorting take every project."""
    mains = (
        Scenario.objects.filter(project__in=projects, is_main=True)
        .order_by("project__name", "project__created_at")
        .values(
            "project_id",
            title=F("project__name"),
            methodology=KT("data__methodology"),
            programme=KT("data__programme"),
            requested=KT("data__request_date"),
            period=F("data__crediting_period"),
            submitted=F("project__submitted_forecast__years"),
            frozen=F("project__submitted_periods"),
            planned=_latest(Run.Kind.EX_ANTE, "summary"),
            monitored=_latest(Run.Kind.EX_POST, "summary"),
            plan_is_stale=_latest(Run.Kind.EX_ANTE, "out_of_date"),
            monitoring_is_stale=_latest(Run.Kind.EX_POST, "out_of_date"),
        )
    )
    today, earlier = timezone.localdate(), _frozen_before_the_account(projects)
    monitoring, rows = deadlines_of_monitoring(projects), []
    for main in mains:
        submitted = {str(year["year"]): year for year in main["submitted"] or []}
        frozen = main["frozen"] or earlier.get(main["project_id"], [])
        # With its last period gone, no new run will ever replace the old one.
        monitored = main["monitored"] if frozen or monitoring[main["project_id"]].period_ends else None
        stale = {
            "forecast": main["plan_is_stale"] and not submitted,
            "achieved": main["monitoring_is_stale"] and monitored,
        }
        row = PortfolioRow(
            main["project_id"],
            main["title"],
            submitted or main["planned"] or {},
            monitored or {},
            main["methodology"],
            date.fromisoformat(main["period"]["start"]),
            date.fromisoformat(main["period"]["end"]),
            bool(submitted),
            frozen,
            out_of_date=[key for key, is_stale in stale.items() if is_stale],
        )
        due = monitoring[row.project_id].open_on(today, row.end, row.frozen_periods)
        if row.end >= today:
            due.append(Due(row.end, "Crediting period ends"))
            if not main["requested"] and row.status in (Status.DRAFT, Status.FORECAST):
                is_first = main["period"].get("number", 1) == 1
                design = deadlines_of_design(main["programme"], row.methodology, row.start, is_first=is_first)
                due += [deadline for deadline in design if deadline.day >= today]
        row.next_due = min(due, default=None)
        rows.append(row)
    return rows


def _out_of_date(projects: QuerySet[Project], kind: str, most: int) -> list[Attention]:
    if kind == Run.Kind.EX_POST:
        projects = projects.filter(periods__isnull=False)
    mains = (
        Scenario.objects.filter(project__in=projects, is_main=True)
        .alias(stale=_latest(kind, "out_of_date"))
        .filter(stale=True)
        .order_by("project__name")
        .values_list("project__name", "project", "pk")
    )
    return [
        Attention(name, "The forecast's run is out of date.", reverse("results", args=[project, main]))
        if kind == Run.Kind.EX_ANTE
        else Attention(name, "The monitoring run is out of date.", reverse("monitoring", args=[project]))
        for name, project, main in mains[:most]
    ]


def needs_attention(projects: QuerySet[Project]) -> tuple[list[Attention], bool]:
    """Over all of these projects, the first few of each kind, and whether there are more."""
    kinds = [extension.attention(projects, MOST_ATTENTION + 1) for extension in EXTENSIONS]
    kinds += [_out_of_date(projects, kind, MOST_ATTENTION + 1) for kind in Run.Kind]
    shown = [item for items in kinds for item in items[:MOST_ATTENTION]]
    return shown, len(shown) < sum(map(len, kinds))
