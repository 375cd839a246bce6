"""How far each section of a project has come. Every page shows it, so it reads stored runs where it can."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from django.template.defaultfilters import pluralize

from calculations.errors import Problem
from calculations.schema.project import ProjectFile
from projects.documents.narrative import unanswered
from projects.models import Run, Scenario


class Progress(NamedTuple):
    state: Literal["waiting", "begun", "done"]
    words: str


def latest_result(scenario: Scenario, kind: str) -> Run | None:
    """With its totals alone. Monitoring is the project's, whichever scenario is open."""
    runs = Run.objects.filter(project_id=scenario.project_id, kind=kind, summary__isnull=False)
    if kind == Run.Kind.EX_ANTE:
        runs = runs.filter(scenario=scenario)
    return runs.only("summary", "out_of_date").first()


def input_progress(problems: Sequence[Problem]) -> Progress:
    if problems:
        return Progress("begun", f"{len(problems)} input{pluralize(len(problems))} needed")
    return Progress("done", "Complete")


def forecast_progress(reductions: int | None) -> Progress:
    return Progress("waiting", "Waits for its inputs") if reductions is None else _tonnes(reductions)


def monitoring_progress(run: Run | None) -> Progress:
    if run is None or run.reductions is None:
        return Progress("waiting", "No result yet")
    return Progress("begun", "Changed since its result") if run.out_of_date else _tonnes(run.reductions)


def _tonnes(reductions: int) -> Progress:
    return Progress("done", f"{reductions:,} t CO₂e".replace("-", "−"))


def documents_progress(scenario: Scenario) -> Progress:
    if scenario.is_main and scenario.project.submitted_forecast:
        return Progress("done", "PDD frozen")
    # The site changes no section's text, and a programme's farms are slow to read.
    gaps = len(unanswered(ProjectFile.parse({"format": 1, **scenario.project.data, **scenario.data})))
    return Progress("begun", f"{gaps} text{pluralize(gaps)} to write" if gaps else "Written, not frozen")
