"""Addresses of pages that have become part of another."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_GET

from projects.views.navigation import step_url
from projects.views.pages import ProjectPage


@require_GET
def selection(request: HttpRequest, project_id: UUID, scenario_id: UUID) -> HttpResponse:
    return redirect(step_url(ProjectPage(request, project_id, scenario_id).scenario, "additionality"))


@require_GET
def to_outlook(request: HttpRequest, project_id: UUID, scenario_id: UUID, part: str = "") -> HttpResponse:
    address = reverse("outlook", args=[project_id, ProjectPage(request, project_id, scenario_id).scenario.pk])
    return redirect(f"{address}?open={part}#{part}" if part else address)
