"""The start page: one form from nothing to a forecast."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from calculations.schema.project import ProjectFile
from core.accounts.access import actor_of
from core.forms.schema_form import Panel, SchemaForm
from projects.forms.context import methodologies_for
from projects.forms.proposal import choices_on, proposal, standings
from projects.forms.steps import CREDITING
from projects.models import Scenario
from projects.services import design
from projects.views.navigation import guided_path


def new_project(request: HttpRequest) -> HttpResponse:
    actor = actor_of(request)
    actor.require_editor()
    today, site = timezone.localdate(), "farm" if request.GET.get("site") == "farm" else "landfill"
    proposed = proposal(site, today)
    form = SchemaForm(
        request, ProjectFile, [Panel("Project", ["name", "location"]), CREDITING], proposed, choices_on(today)
    )
    created: list[Scenario] = []
    if form.save(lambda edit: created.append(design.create_project(actor, edit(proposed)))):
        return redirect(guided_path(created[0])[0].url)
    known = {"standings": standings(site, today), "versions": methodologies_for(site)}
    return render(request, "projects/new.html", {"form": form, "site": site, "today": today} | known)
