"""The figures on the organisation's home page, read in a fixed number of queries."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import OuterRef, Subquery

from projects.models import Project, Run, Scenario


@dataclass
class PortfolioRow:
    project: Project
    scenario: Scenario
    forecast: Run | None


def portfolio_rows(projects: Iterable[Project]) -> list[PortfolioRow]:
    by_id = {project.pk: project for project in projects}
    finished = Run.objects.filter(scenario=OuterRef("pk"), kind=Run.Kind.EX_ANTE, result__isnull=False)
    mains = Scenario.objects.filter(project__in=by_id, is_main=True).annotate(
        run_id=Subquery(finished.values("pk")[:1])
    )
    by_project = {scenario.project_id: scenario for scenario in mains}
    runs = Run.objects.defer("snapshot").in_bulk([main.run_id for main in mains if main.run_id])
    return [
        PortfolioRow(project, by_project[pk], runs.get(by_project[pk].run_id))
        for pk, project in by_id.items()
    ]
