"""What a renewal would make, and the making of it."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone

from calculations.errors import InputError
from calculations.schema.project import ProjectFile
from projects.forms.renewal import RenewalForm
from projects.selectors.projects import main_scenario
from projects.services import renewal
from projects.views.navigation import guided_path
from projects.views.pages import ProjectPage


def renew(request: HttpRequest, project_id: UUID) -> HttpResponse:
    page = ProjectPage(request, project_id)
    if request.method == "POST":
        page.actor.require_editor()
    current = renewal.current_period(page.project)
    if obstacle := renewal.obstacle_to_renewal(current):
        return page.render("projects/renew.html", obstacle=obstacle)
    proposed = {"request_date": max(timezone.localdate(), current.crediting_period.end).isoformat()}
    form, planned = RenewalForm(request.POST if request.method == "POST" else proposed), None
    if form.is_valid():
        day = form.cleaned_data["request_date"]
        try:
            planned = renewal.plan_renewal(current, day)
        except InputError as error:
            form.add_error("request_date", [problem.message for problem in error.problems])
        # Only what the user has seen is made.
        if planned and "_renew" in request.POST and request.POST.get("_shown") == day.isoformat():
            renewed, _ = renewal.renew(page.actor, page.project, day)
            parts = (ProjectFile.title_of(task.path.partition(".")[0]) for task in planned.to_state)
            tasks = ", ".join(dict.fromkeys(parts))
            messages.success(request, f"“{renewed.name}” is made. State anew or check: {tasks}.")
            return redirect(guided_path(main_scenario(renewed))[0].url)
    return page.render("projects/renew.html", form=form, current=current, renewal=planned)
