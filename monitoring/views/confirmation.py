"""The page after an upload."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from calculations.errors import AmbiguousInputError, InputError
from calculations.schema.logs import LogMapping
from calculations.schema.project import ProjectFile, zone_names
from core.forms.wording import problem_in_words
from monitoring.forms.confirmation.files import FileCard
from monitoring.forms.confirmation.form import ConfirmationForm
from monitoring.models import LogImport
from monitoring.selectors.logs import imports_of, waiting_imports
from monitoring.services import imports
from projects.selectors.projects import design_document
from projects.views.pages import ProjectPage

_MOST_FILES = 20
"""On one page. The others follow on the next."""
_OTHER_BUTTONS = {"_another", "_withdraw", "_reread"}


def confirm(request: HttpRequest, project_id: UUID) -> HttpResponse:
    page = ProjectPage(request, project_id)
    page.actor.require_editor()
    typed = request.POST.dict()
    logs = _shown(page, typed.get("_logs", "")) if typed else waiting_imports(page.project)[:_MOST_FILES]
    for log in logs:
        if str(log.pk) == typed.get("_withdraw") and log.is_waiting:
            imports.withdraw(page.actor, log)
            messages.success(request, f"{log.original.name} is withdrawn.")
    if not any(log.is_waiting for log in logs):
        return redirect("logs", project_id)
    form = ConfirmationForm(page.project, ProjectFile.parse(design_document(page.scenario)), logs, typed)
    if request.method == "POST" and not _OTHER_BUTTONS & typed.keys() and form.save(page.actor):
        if waiting_imports(page.project):
            return redirect(request.path)
        return redirect("monitoring" if page.project.periods.exists() else "logs", project_id)
    return page.render("monitoring/confirmation.html", form=form)


def _shown(page: ProjectPage, ids: str) -> list[LogImport]:
    """The uploads that the form was drawn for, whatever has been uploaded since."""
    try:
        keys = [UUID(key) for key in dict.fromkeys(ids.split()[:_MOST_FILES])]
    except ValueError:
        return []
    found = imports_of(page.project).in_bulk(keys)
    return [found[key] for key in keys] if len(found) == len(keys) else []


@require_POST
def preview_log(request: HttpRequest, project_id: UUID, log_id: UUID) -> HttpResponse:
    page = ProjectPage(request, project_id)
    page.actor.require_editor()
    log, typed = get_object_or_404(imports_of(page.project), pk=log_id), request.POST.dict()
    card = FileCard(request.GET.get("card", ""), log, typed, [], {})
    zone = page.project.data.get("time_zone") or typed.get("site.time_zone")
    try:
        if card.doubt or card.refusal:
            raise card.doubt or InputError.of(list(card.refusal))
        shown = card.preview(zone if zone in zone_names() else None)
    except AmbiguousInputError as question:
        shown = {"needs": [question.question]}
    except InputError as error:
        shown = {"needs": [problem_in_words(problem, LogMapping) for problem in error.problems]}
    doubts = card.proposal.doubts if card.proposal else []
    return page.render("monitoring/preview.html", **{"doubts": doubts, "card": card} | shown)
