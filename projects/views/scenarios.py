"""Scenarios side by side."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_GET, require_POST

from calculations.errors import InputError
from core.forms.accounts import NameForm
from projects.selectors.comparison import compare_scenarios
from projects.services import design
from projects.services.changes import changing
from projects.views.navigation import guided_path
from projects.views.pages import ProjectPage


@require_GET
def scenarios(request: HttpRequest, project_id: UUID) -> HttpResponse:
    page = ProjectPage(request, project_id)
    return page.render("projects/scenarios.html", comparison=compare_scenarios(page.project))


@require_POST
def change_scenario(request: HttpRequest, project_id: UUID, scenario_id: UUID) -> HttpResponse:
    page = ProjectPage(request, project_id, scenario_id)
    actor, scenario = page.actor, page.scenario
    actor.require_editor()
    match request.POST.get("action"):
        case "copy":
            copy = design.add_scenario(actor, page.project, f"Copy of {scenario.name}"[:200], scenario.data)
            messages.success(request, f"You are now editing “{copy.name}”.")
            return redirect(guided_path(copy)[-2].url)
        case "rename":
            form = NameForm(request.POST)
            if not form.is_valid():
                raise InputError("A scenario needs a name of up to 200 characters.")
            with changing(actor, page.project):
                scenario.refresh_from_db()
                design.save_scenario(actor, scenario, scenario.data, form.cleaned_data["name"])
        case "main":
            design.make_main(actor, scenario)
        case "delete":
            design.delete_scenario(actor, scenario)
    return redirect("scenarios", project_id)
