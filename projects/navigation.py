"""The side bar of a project, and the page that edits each key."""

from dataclasses import dataclass

from django.urls import reverse

from projects.models import Scenario
from projects.steps import FURTHER_STEPS, GUIDED_PATHS, steps_of


@dataclass(frozen=True)
class Link:
    title: str
    url: str


def step_url(scenario: Scenario, step: str) -> str:
    return reverse("step", args=[scenario.project_id, scenario.pk, step])


def guided_path(scenario: Scenario) -> list[Link]:
    links = [
        Link(step.title, step_url(scenario, name))
        for name, step in GUIDED_PATHS[scenario.project.site].items()
    ]
    return [*links, Link("Results", reverse("results", args=[scenario.project_id, scenario.pk]))]


def side_bar(scenario: Scenario) -> dict[str, list[Link]]:
    def project_links(**titles: str) -> list[Link]:
        return [
            Link(title, reverse(name.replace("_", "-"), args=[scenario.project_id]))
            for name, title in titles.items()
        ]

    return {
        "Forecast": guided_path(scenario),
        "Submission": [Link(step.title, step_url(scenario, name)) for name, step in FURTHER_STEPS.items()],
        "Project": project_links(scenarios="Scenarios", runs="Runs", manage="Export and access"),
    }


def field_url(scenario: Scenario, path: str) -> str:
    """The control that edits a key of the project file; empty if there is none."""
    for name, step in steps_of(scenario.project.site).items():
        if path and step.edits(path):
            return f"{step_url(scenario, name)}#{path}"
    return ""
