"""The start page: one form from nothing to a forecast."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from core.accounts.access import actor_of
from projects.forms.context import methodologies_for
from projects.forms.proposal import first_answers, standings
from projects.forms.start import StartForm
from projects.models import Project
from projects.services.design import create_project


def new_project(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    actor.require_editor()
    today = timezone.localdate()
    start = StartForm(request, today)
    if "_preview" in request.POST:
        return render(request, "projects/start/preview.html", {"start": start, "design": start.draft()})
    design = start.checked() if start.form.is_saving else start.draft()
    if start.form.is_saving and not (start.form.faulty or start.form.loose_errors):
        scenario = create_project(actor, design.document)
        return redirect("results", scenario.project_id, scenario.pk)
    sites = {
        site: {
            "proposed": first_answers(site, today)["methodology"],
            "versions": methodologies_for(site),
            "standings": standings(site, today),
        }
        for site in Project.Site.values
    }
    context = {"start": start, "form": start.form, "design": design, "sites": sites, "today": today}
    return render(request, "projects/new.html", context)
