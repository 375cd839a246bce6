"""The account across monitoring periods."""

from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from calculations.errors import InputError
from monitoring.services.account import account_of, record_corrections
from projects.models import Run
from projects.selectors.projects import runs_of
from projects.services.runs import start_run
from projects.views.pages import ProjectPage


def account(request: HttpRequest, project_id: UUID) -> HttpResponse:
    page, problems = ProjectPage(request, project_id), []
    if request.method == "POST":
        page.actor.require_editor()
        try:
            if "reason" in request.POST:
                record_corrections(page.actor, _posted_run(page), request.POST["reason"])
                messages.success(request, "The correction is recorded. The next period settles it.")
            start_run(page.actor, page.scenario, Run.Kind.EX_POST)
            return redirect(request.path)
        except InputError as error:
            problems = error.problems
    shown = account_of(page.project)
    latest = runs_of(page.project).filter(kind=Run.Kind.EX_POST).defer("result").first()
    return page.render(
        "monitoring/account.html",
        account=shown,
        latest=latest,
        run_problems=page.locate(latest.problems if latest else []),
        figure_url=reverse("figure", args=[project_id, shown.run.pk]) if shown.run else "",
        corrections=page.project.periodcorrections.all(),
        problems=problems,
    )


def _posted_run(page: ProjectPage) -> Run:
    try:
        return get_object_or_404(page.project.runs, pk=UUID(page.request.POST.get("run", "")))
    except ValueError:
        raise Http404 from None
