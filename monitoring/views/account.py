"""The account across monitoring periods."""

from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from calculations.errors import InputError
from monitoring.services.account import account_of, record_corrections
from projects.models import Run
from projects.services.runs import catch_up
from projects.views.pages import ProjectPage


def account(request: HttpRequest, project_id: UUID) -> HttpResponse:
    page, problems = ProjectPage(request, project_id), []
    if request.method == "POST":
        page.actor.require_editor()
        try:
            record_corrections(page.actor, _posted_run(page), request.POST.get("reason", ""))
            messages.success(request, "The correction is recorded. The next period settles it.")
            return redirect(request.path)
        except InputError as error:
            problems = error.problems
    standing = catch_up(page.actor, page.scenario, Run.Kind.EX_POST)
    shown = account_of(page.project)
    return page.render(
        "monitoring/account.html",
        account=shown,
        job=standing.job,
        run_problems=page.locate(standing.failure or (standing.missing if shown.run else [])),
        figure_url=reverse("figure", args=[project_id, shown.run.pk]) if shown.run else "",
        corrections=page.project.periodcorrections.all(),
        problems=problems,
    )


def _posted_run(page: ProjectPage) -> Run:
    try:
        return get_object_or_404(page.project.runs, pk=UUID(page.request.POST.get("run", "")))
    except ValueError:
        raise Http404 from None
