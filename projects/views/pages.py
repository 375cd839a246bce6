"""What every page of a project shares."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from calculations.schema.project import ProjectFile
from core.accounts.access import actor_of
from projects.selectors.projects import project_or_404
from projects.views.navigation import field_url, side_bar, step_url


@dataclass(frozen=True)
class Located:
    """A problem or finding, with the address of the control that mends it."""

    item: Any
    url: str

    @property
    def title(self) -> str:
        return ProjectFile.title_of(self.item.path)


class ProjectPage:
    """Finds the project within what the user may see, and renders a page inside its frame."""

    def __init__(self, request: HttpRequest, project_id: UUID, scenario_id: UUID | None = None) -> None:
        self.request = request
        self.actor = actor_of(request)
        self.project = project_or_404(self.actor, project_id)
        chosen = {"pk": scenario_id} if scenario_id else {"is_main": True}
        self.scenario = get_object_or_404(self.project.scenarios, **chosen)

    @cached_property
    def side_bar(self) -> dict[str, Any]:
        return side_bar(self.scenario)

    @property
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
