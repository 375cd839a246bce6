"""What every page of a project shares."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from calculations.errors import Problem
from calculations.schema.project import ProjectFile
from core.accounts.access import actor_of
from projects.models import Run
from projects.selectors import progress
from projects.selectors.estimates import estimate
from projects.selectors.projects import design_document, project_or_404
from projects.views.navigation import Link, field_url, side_bar, step_url


@dataclass(frozen=True)
class Located:
    """A problem or finding, with the address of the control that mends it."""

    item: Any
    url: str

    @property
    def title(self) -> str:
        return ProjectFile.title_of(self.item.path)


@dataclass(frozen=True)
class SideSection:
    title: str
    url: str
    progress: progress.Progress
    pages: list[Link]
    """Empty unless the user is on one of them."""


class ProjectPage:
    """Finds the project within what the user may see, and renders a page inside its frame."""

    def __init__(self, request: HttpRequest, project_id: UUID, scenario_id: UUID | None = None) -> None:
        self.request = request
        self.actor = actor_of(request)
        self.project = project_or_404(self.actor, project_id)
        chosen = {"pk": scenario_id} if scenario_id else {"is_main": True}
        self.scenario = get_object_or_404(self.project.scenarios, **chosen)

    @cached_property
    def side_bar(self) -> dict[str, list[Link]]:
        return side_bar(self.scenario)

    @cached_property
    def sections(self) -> list[SideSection]:
        """Each opens where its work goes on."""
        forecast = progress.latest_result(self.scenario, Run.Kind.EX_ANTE)
        monitored = progress.latest_result(self.scenario, Run.Kind.EX_POST)
        problems = [] if forecast and not forecast.out_of_date else self.design_problems()
        wanting = {located.url.partition("#")[0] for located in self.locate(problems)}
        pages = self.side_bar
        design = next((link for link in pages["Design"] if link.url in wanting), pages["Design"][0])
        logs, reductions, *_ = pages["Monitoring"]
        openings = {
            "Design": (design, progress.design_progress(problems)),
            "Forecast": (pages["Forecast"][0], progress.result_progress(forecast)),
            "Monitoring": (reductions if monitored else logs, progress.result_progress(monitored)),
            "Documents": (pages["Documents"][-1], progress.documents_progress(self.scenario)),
        }
        return [
            SideSection(title, link.url, state, pages[title] if title == self.current_section else [])
            for title, (link, state) in openings.items()
        ]

    def design_problems(self) -> list[Problem]:
        return estimate(design_document(self.scenario)).problems

    @cached_property
    def current_section(self) -> str:
        owners = {link.url: title for title, links in self.side_bar.items() for link in links}
        return owners.get(self.current_link, "")

    @cached_property
    def current_link(self) -> str:
        if self.request.path.startswith(reverse("farms", args=[self.project.pk])):
            return step_url(self.scenario, "farms")
        urls = [link.url for links in self.side_bar.values() for link in links]
        return max((url for url in urls if self.request.path.startswith(url)), key=len, default="")

    def locate(self, items: Any) -> list[Located]:
        return [Located(item, field_url(self.scenario, item.path)) for item in items]

    def render(self, template: str, **context: Any) -> HttpResponse:
        frame = {"page": self, "project": self.project, "scenario": self.scenario}
        return render(self.request, template, frame | context)
