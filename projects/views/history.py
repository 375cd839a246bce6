"""Who changed what, and what two runs differ in."""

from uuid import UUID

from django.apps import apps
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_GET

from calculations.schema.base import Section
from calculations.schema.project import ProjectFile
from calculations.submission.run_comparison import compare_runs
from core.forms.wording import change_in_words, changes_in_words
from core.models import Change
from projects.selectors.projects import calculation_of, runs_of
from projects.views.pages import ProjectPage


@require_GET
def history(request: HttpRequest, project_id: UUID) -> HttpResponse:
    page = ProjectPage(request, project_id)
    changes = page.actor.visible(Change.objects.filter(project_id=project_id))
    listing = Paginator(changes, 40).get_page(request.GET.get("page"))
    schemas = {model._meta.label_lower: getattr(model, "schema", Section) for model in apps.get_models()}
    entries = [
        (change, changes_in_words(schemas.get(change.subject_model, Section), change.differences))
        for change in listing
    ]
    return page.render("projects/history.html", listing=listing, entries=entries)


@require_GET
def compare(request: HttpRequest, project_id: UUID) -> HttpResponse:
    page = ProjectPage(request, project_id)
    try:
        ids = [UUID(text) for text in request.GET.getlist("run")]
    except ValueError:
        ids = []
    if len(ids) != 2:
        messages.error(request, "Tick exactly two runs to compare.")
        return redirect("runs", project_id)
    first, second = sorted(
        (get_object_or_404(runs_of(page.project), pk=pk) for pk in ids), key=lambda run: run.created_at
    )
    comparison = compare_runs(calculation_of(first), calculation_of(second))
    largest_first = sorted(comparison.inputs, key=lambda change: -abs(change.effect or 0))
    inputs = [
        (change_in_words(ProjectFile, change.path, change.before, change.after), change.effect)
        for change in largest_first[:300]
    ]
    return page.render(
        "projects/compare.html", first=first, second=second, comparison=comparison, inputs=inputs
    )
