"""Uploading, mapping and withdrawing logs."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_GET, require_POST

from calculations.errors import AmbiguousInputError, InputError
from calculations.readers.logs.proposal import Proposal
from calculations.schema.logs import LogMapping
from calculations.schema.tables import TableOptions
from core.forms.schema_form import SchemaForm
from core.forms.wording import problem_in_words
from core.storage import stored_files
from monitoring.forms.mapping import mapping_form, preview, questions, unanswered
from monitoring.models import LogImport
from monitoring.selectors.logs import imports_of, reaches
from monitoring.selectors.proposals import proposal_for, uploads_by_logger
from monitoring.services import examples, imports
from projects.views.pages import ProjectPage


def logs(request: HttpRequest, project_id: UUID) -> HttpResponse:
    page = ProjectPage(request, project_id)
    if request.method == "POST":
        page.actor.require_editor()
        received = [
            imports.receive_uploads(page.actor, page.project, uploads)
            for uploads in uploads_by_logger(request.FILES.getlist("files"))
        ]
        if len(received) > 1:
            messages.info(
                request, f"These files seem to be of {len(received)} loggers. Each gets its own mapping."
            )
        for known in received:
            if known.state == LogImport.State.IMPORTED:
                messages.info(request, f"{known.original.name} is already imported, and counts once.")
        first = next((log for log in received if log.state == LogImport.State.PENDING), received[0])
        return redirect("log", project_id, first.pk)
    listing = Paginator(imports_of(page.project), 30).get_page(request.GET.get("page"))
    return page.render(
        "monitoring/logs.html", listing=listing, can_simulate=examples.can_simulate(page.scenario)
    )


class _LogPage(ProjectPage):
    def __init__(self, request: HttpRequest, project_id: UUID, log_id: UUID) -> None:
        super().__init__(request, project_id)
        self.log = get_object_or_404(imports_of(self.project), pk=log_id)
        self.answers = {key: request.GET[key] for key in TableOptions.model_fields if request.GET.get(key)}

    def mapping(self) -> tuple[Proposal, dict[str, Any], SchemaForm]:
        """After a failed import, the form starts from what was typed then."""
        earlier = {
            key: value for key, value in (self.log.mapping or {}).items() if key in ("sheet", "encoding")
        }
        proposal = proposal_for(self.log, TableOptions.parse(earlier | self.answers))
        start = (self.log.mapping or unanswered(proposal)) | self.answers
        devices = [device.data["id"] for device in self.project.devices.all()]
        return proposal, start, mapping_form(self.request, proposal, start, devices)


def log(request: HttpRequest, project_id: UUID, log_id: UUID) -> HttpResponse:
    page = _LogPage(request, project_id, log_id)
    if request.method == "POST":
        page.actor.require_editor()
    if page.log.state != LogImport.State.PENDING or (page.log.job and page.log.job.is_open):
        zone = page.project.data.get("time_zone")
        is_used = any(
            reaches(page.log, period.start, period.end, zone) for period in page.project.periods.all()
        )
        waiting = imports_of(page.project).filter(state=LogImport.State.PENDING, job=None).last()
        return page.render("monitoring/log.html", log=page.log, is_used=is_used, waiting=waiting)
    try:
        proposal, start, form = page.mapping()
    except AmbiguousInputError as question:
        return page.render("monitoring/log.html", log=page.log, question=question, answers=page.answers)
    except InputError as error:
        return page.render("monitoring/log.html", log=page.log, problems=error.problems)
    if form.save(lambda edit: imports.start_import(page.actor, page.log, LogMapping.parse(edit(start)))):
        return redirect(request.path)
    return page.render(
        "monitoring/mapping.html",
        log=page.log,
        proposal=proposal,
        answers=page.answers,
        form=form,
        questions=questions(proposal, form),
    )


@require_POST
def preview_log(request: HttpRequest, project_id: UUID, log_id: UUID) -> HttpResponse:
    page = _LogPage(request, project_id, log_id)
    page.actor.require_editor()
    try:
        proposal, start, form = page.mapping()
        shown = preview(
            proposal, LogMapping.parse(form.applied_to(start)), page.project.data.get("time_zone")
        )
    except AmbiguousInputError as question:
        return page.render("monitoring/preview.html", needs=[question.question])
    except InputError as error:
        needs = [problem_in_words(problem, LogMapping) for problem in error.problems]
        return page.render("monitoring/preview.html", needs=needs)
    return page.render("monitoring/preview.html", **shown)


@require_POST
def withdraw(request: HttpRequest, project_id: UUID, log_id: UUID) -> HttpResponse:
    page = _LogPage(request, project_id, log_id)
    imports.withdraw(page.actor, page.log)
    messages.success(request, f"{page.log.original.name} is withdrawn.")
    return redirect("logs", project_id)


@require_GET
def original(request: HttpRequest, project_id: UUID, log_id: UUID) -> FileResponse:
    return stored_files.download(_LogPage(request, project_id, log_id).log.original)


@require_POST
def simulate(request: HttpRequest, project_id: UUID) -> HttpResponse:
    page = ProjectPage(request, project_id)
    return redirect("log", project_id, examples.add_simulated_year(page.actor, page.scenario).pk)
