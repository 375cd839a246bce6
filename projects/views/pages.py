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
from projects.selectors.estimates import Estimate, estimate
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
        pages, (reductions, problems) = self.side_bar, self._forecast()
        on_page = [
            (field_url(self.scenario, problem.path).partition("#")[0], problem) for problem in problems
        ]
        documents = {link.url for link in pages["Documents"]}
        of_documents = [problem for url, problem in on_page if url in documents]
        of_design = [problem for url, problem in on_page if url not in documents]
        design = next((link for link in pages["Design"] if link.url in dict(on_page)), pages["Design"][0])
        monitored = progress.latest_result(self.scenario, Run.Kind.EX_POST)
        upload, result, *_ = pages["Monitoring"]
        openings = {
            "Design": (design, progress.input_progress(of_design)),
            "Forecast": (pages["Forecast"][0], progress.forecast_progress(reductions)),
            "Monitoring": (result if monitored else upload, progress.monitoring_progress(monitored)),
            "Documents": (
                pages["Documents"][-1],
                progress.input_progress(of_documents)
                if of_documents
                else progress.documents_progress(self.scenario),
            ),
        }
        return [
            SideSection(title, link.url, state, pages[title] if title == self.current_section else [])
            for title, (link, state) in openings.items()
        ]

    def _forecast(self) -> tuple[int | None, list[Problem]]:
        """Its reductions, or what it lacks. It is computed only while no run is up to date."""
        run = progress.latest_result(self.scenario, Run.Kind.EX_ANTE)
        if run and not run.out_of_date:
            return run.reductions, []
        stored = self.stored_estimate
        return stored.forecast.total.reductions if stored.forecast else None, stored.problems

    @cached_property
    def stored_estimate(self) -> Estimate:
        return estimate(design_document(self.scenario))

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
