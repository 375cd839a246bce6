"""Uploading, showing and withdrawing logs."""

from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_GET, require_POST

from calculations.errors import InputError
from core.storage import stored_files
from monitoring.models import LogImport
from monitoring.selectors.logs import imports_of, reaches, waiting_imports
from monitoring.selectors.uploads import uploads_by_logger
from monitoring.services import examples, imports
from projects.views.pages import ProjectPage


def logs(request: HttpRequest, project_id: UUID) -> HttpResponse:
    page, problems = ProjectPage(request, project_id), None
    if request.method == "POST":
        page.actor.require_editor()
        try:
            return _receive(page)
        except InputError as error:
            problems = error.problems
    return page.render(
        "monitoring/logs.html",
        listing=Paginator(imports_of(page.project), 30).get_page(request.GET.get("page")),
        waiting=len(waiting_imports(page.project)),
        can_simulate=examples.can_simulate(page.scenario),
        problems=problems,
    )


def _receive(page: ProjectPage) -> HttpResponse:
    received = [
        imports.receive_uploads(page.actor, page.project, uploads)
        for uploads in uploads_by_logger(page.request.FILES.getlist("files"))
    ]
    for known in received:
        if known.state == LogImport.State.IMPORTED:
            messages.info(page.request, f"{known.original.name} is already imported, and counts once.")
    if any(log.is_waiting for log in received):
        return redirect("confirm-logs", page.project.pk)
    return redirect("log", page.project.pk, received[0].pk)


class _LogPage(ProjectPage):
    def __init__(self, request: HttpRequest, project_id: UUID, log_id: UUID) -> None:
        super().__init__(request, project_id)
        self.log = get_object_or_404(imports_of(self.project), pk=log_id)


@require_GET
def log(request: HttpRequest, project_id: UUID, log_id: UUID) -> HttpResponse:
    page = _LogPage(request, project_id, log_id)
    if page.log.is_waiting and page.actor.can_edit:
        return redirect("confirm-logs", project_id)
    zone = page.project.data.get("time_zone")
    is_used = any(reaches(page.log, period.start, period.end, zone) for period in page.project.periods.all())
    return page.render("monitoring/log.html", log=page.log, is_used=is_used)


@require_POST
def withdraw(request: HttpRequest, project_id: UUID, log_id: UUID) -> HttpResponse:
    page = _LogPage(request, project_id, log_id)
    imports.withdraw(page.actor, page.log)
    messages.success(request, f"{page.log.original.name} is withdrawn.")
    return redirect("logs", project_id)


@require_POST
def read_again(request: HttpRequest, project_id: UUID, log_id: UUID) -> HttpResponse:
    page = _LogPage(request, project_id, log_id)
    return redirect("log", project_id, imports.read_again(page.actor, page.log).pk)


@require_GET
def original(request: HttpRequest, project_id: UUID, log_id: UUID) -> FileResponse:
    return stored_files.download(_LogPage(request, project_id, log_id).log.original)


@require_POST
def simulate(request: HttpRequest, project_id: UUID) -> HttpResponse:
    page = ProjectPage(request, project_id)
    return redirect("log", project_id, examples.add_simulated_year(page.actor, page.scenario).pk)
