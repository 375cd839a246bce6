"""The one thing that a results page asks for next."""

from django.urls import reverse

from calculations.result import Finding
from projects.models import Run, Scenario
from projects.selectors.runs import NO_PERIOD, NO_READINGS, Standing
from projects.views.navigation import Link, field_url, finding_link

_TO_ASSESS = ("applicability_unanswered", "additionality_incomplete")
_ASSESSMENT = ("baseline_selection", "additionality")


def next_step(scenario: Scenario, kind: str, standing: Standing, findings: list[Finding]) -> Link | None:
    project_id = scenario.project_id
    logs = Link("Upload logs", reverse("logs", args=[project_id]))
    if problems := standing.missing or standing.failure:
        if problems[0] in (NO_PERIOD, NO_READINGS):
            return logs
        url = field_url(scenario, problems[0].path)
        return Link("Fill in what is missing", url) if url else None
    if standing.current is None:
        return None
    if hasattr(standing.current, "submission"):
        return logs
    if not scenario.is_main:
        return Link("Compare the scenarios", reverse("scenarios", args=[project_id]))
    for finding in findings if kind == Run.Kind.EX_ANTE else []:
        is_open = (
            finding.code in _TO_ASSESS and finding.path.startswith(_ASSESSMENT) and not finding.justification
        )
        if is_open and (link := finding_link(scenario, finding)):
            return Link("Show baseline and additionality", link.url.partition("#")[0])
    return Link("Review and submit", reverse("review", args=[project_id, scenario.pk]))
