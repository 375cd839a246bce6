"""The organisation's home page: forecast, achieved and what needs attention, in a fixed number of queries."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery
from django.urls import reverse

from projects.extensions import EXTENSIONS, Attention
from projects.models import Project, Run, Scenario

MOST_ATTENTION = 5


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


@dataclass
class PortfolioRow:
    project: Project
    scenario: Scenario
    years: dict[str, PortfolioFigures] = field(default_factory=dict)

    @property
    def total(self) -> PortfolioFigures:
        def added(values: Iterable[Any]) -> Any:
            known = [value for value in values if value is not None]
            return sum(known) if known else None

        years = self.years.values()
        # Tonnes from days without a forecast would flatter the ratio.
        comparable = all(year.expected is not None for year in years if year.achieved)
        return PortfolioFigures(
            added(year.forecast for year in years),
            added(year.achieved for year in years),
            added(year.expected for year in years) if comparable else None,
        )


def _latest(kind: str, column: str) -> Subquery:
    """For a main scenario: a column of its latest finished run of this kind."""
    runs = Run.objects.filter(project=OuterRef("project"), kind=kind, summary__isnull=False)
    return Subquery(
        (runs.filter(scenario=OuterRef("pk")) if kind == Run.Kind.EX_ANTE else runs).values(column)[:1]
    )


def portfolio_rows(projects: Iterable[Project]) -> list[PortfolioRow]:
    by_id = {project.pk: project for project in projects}
    mains = Scenario.objects.filter(project__in=by_id, is_main=True).annotate(
        planned=_latest(Run.Kind.EX_ANTE, "summary"), monitored=_latest(Run.Kind.EX_POST, "summary")
    )
    rows = {}
    for main in mains:
        row = rows[main.project_id] = PortfolioRow(by_id[main.project_id], main)
        submitted = {
            str(year["year"]): year for year in (row.project.submitted_forecast or {}).get("years", [])
        }
        planned, monitored = submitted or main.planned or {}, main.monitored or {}
        for year in sorted(planned | monitored):
            achieved = monitored.get(year, {})
            row.years[year] = PortfolioFigures(
                planned.get(year, {}).get("reductions"), achieved.get("reductions"), achieved.get("expected")
            )
    return [rows[pk] for pk in by_id]


def _out_of_date(projects: QuerySet[Project], kind: str, most: int) -> list[Attention]:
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
