"""The side bar of a project, and the page that edits each key."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.urls import reverse

from calculations.result import Finding
from core.documents.concerns import unverified_item
from projects.forms.step import Step
from projects.forms.steps import GUIDED_PATHS, SUBMISSION_STEPS, steps_of
from projects.models import Run, Scenario
from projects.selectors.review import HoursLost

# For each list of the project file whose entries are records: the page of the list, and of one entry.
_RECORD_PAGES = {
    "farms": ("farms", "farm"),
    "devices": ("equipment", "device"),
    "instruments": ("equipment", "instrument"),
    "monitoring_periods": ("periods", "period"),
}


@dataclass(frozen=True)
class Link:
    title: str
    url: str


def step_url(scenario: Scenario, step: str) -> str:
    return reverse("step", args=[scenario.project_id, scenario.pk, step])


def _step_links(scenario: Scenario, steps: Mapping[str, Step]) -> list[Link]:
    return [Link(step.title, step_url(scenario, name)) for name, step in steps.items()]


def guided_path(scenario: Scenario) -> list[Link]:
    """The design's pages, and then its result."""
    links = _step_links(scenario, GUIDED_PATHS[scenario.project.site])
    return [*links, Link("Results", reverse("results", args=[scenario.project_id, scenario.pk]))]


def submission_path(scenario: Scenario) -> list[Link]:
    return [
        *_step_links(scenario, SUBMISSION_STEPS[scenario.project.site]),
        Link("Evidence", reverse("evidence", args=[scenario.project_id])),
        Link("Review and submit", reverse("review", args=[scenario.project_id, scenario.pk])),
    ]


def side_bar(scenario: Scenario) -> dict[str, list[Link]]:
    """The pages of each section."""

    def project_links(**titles: str) -> list[Link]:
        return [Link(title, reverse(name, args=[scenario.project_id])) for name, title in titles.items()]

    def scenario_link(name: str, title: str) -> Link:
        return Link(title, reverse(name, args=[scenario.project_id, scenario.pk]))

    *design, results = guided_path(scenario)
    return {
        "Design": design,
        "Forecast": [results, scenario_link("outlook", "Outlook")],
        "Monitoring": project_links(
            logs="Logs",
            monitoring="Reductions",
            equipment="Equipment",
            periods="Periods",
            issuance="Credit account",
        ),
        "Documents": submission_path(scenario),
        "More": project_links(
            scenarios="Scenarios", runs="Runs", history="History", renew="Renew", manage="Export and access"
        ),
    }


def finding_link(scenario: Scenario, finding: Finding, run: Run | None = None) -> Link | None:
    """Where a finding is mended, or looked into."""
    project_id = scenario.project_id
    if finding.code == "design_changed":
        return Link("See what changed", reverse("history", args=[project_id]))
    if finding.code in ("frozen_period_changed", "period_gap"):
        return Link("Go to the account", reverse("issuance", args=[project_id]))
    if isinstance(finding, HoursLost) and run:
        hours = reverse("lost-hours", args=[project_id, run.pk])
        return Link("See the hours", f"{hours}?period={finding.period_number}&step={finding.step}")
    item = unverified_item(finding)
    path = f"{finding.path}.{item}" if item else finding.path
    if not (url := field_url(scenario, path)):
        return None
    return Link("Go to the field" if "#" in url else f"Go to the {url.split('/')[-2]}", url)


def field_url(scenario: Scenario, path: str) -> str:
    """The control that edits a key of the project file; empty if there is none."""
    key, index, inner = [*path.split(".", 2), "", ""][:3]
    if key in _RECORD_PAGES:
        listing, record = _RECORD_PAGES[key]
        if inner.startswith("logs"):
            return reverse("logs", args=[scenario.project_id])
        if index.isdecimal():
            return f"{reverse(f'nth-{record}', args=[scenario.project_id, index])}#{inner}"
        return reverse(listing, args=[scenario.project_id])
    for name, step in steps_of(scenario.project.site).items():
        if path and step.edits(path):
            return f"{step_url(scenario, name)}#{path}"
    return ""
