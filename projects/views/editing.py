"""Pages that add, edit and delete one kind of record: a farm, a device, a period."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern, path, reverse

from calculations.errors import InputError, Problem
from calculations.schema.project import ProjectFile
from core.forms.schema_form import MERGED, Document, FormContext, Panel, SchemaForm
from core.forms.widgets import OpenPickWidget, PickWidget, key_in_words
from core.forms.wording import IPCC_LISTS
from projects.forms.context import form_context
from projects.models import ProjectRecord
from projects.selectors.projects import snapshot_of
from projects.services.changes import changing, delete_record
from projects.services.renaming import save_with_references
from projects.views.pages import ProjectPage


@dataclass(frozen=True)
class RecordKind:
    model: type[ProjectRecord]
    key: str
    """The list of the project file that holds these records."""
    name: str
    list_page: str
    panels: Sequence[Panel]
    first_panels: Sequence[Panel] = ()
    """Asked alone for a new record, where the rest of the form depends on the answers."""
    above: str = ""
    """A template to show above the form of a saved record."""
    name_key: str = "id"
    """The key by which other records refer to this one."""
    adapt: Callable[[FormContext, ProjectFile, ProjectRecord, HttpRequest], FormContext] | None = None

    def urls(self) -> list[URLPattern]:
        return [
            path("new/", self.edit, name=f"new-{self.name}"),
            path("<uuid:record_id>/", self.edit, name=self.name),
            path("number/<int:index>/", self.open_nth, name=f"nth-{self.name}"),
        ]

    def open_nth(self, request: HttpRequest, project_id: UUID, index: int) -> HttpResponse:
        """A finding names a record by its place in the project file."""
        project = ProjectPage(request, project_id).project
        ids = list(self.model._default_manager.filter(project=project).values_list("pk", flat=True))
        return (
            redirect(self.name, project_id, ids[index])
            if index < len(ids)
            else redirect(self.list_page, project_id)
        )

    def edit(self, request: HttpRequest, project_id: UUID, record_id: UUID | None = None) -> HttpResponse:
        page = ProjectPage(request, project_id)
        if record_id is None or request.method == "POST":
            page.actor.require_editor()
        record = (
            get_object_or_404(self.model, project=page.project, pk=record_id)
            if record_id
            else self.model(project=page.project)
        )
        back = reverse(self.list_page, args=[project_id])
        if record_id and "_delete" in request.POST:
            self._delete(page, record)
            return redirect(back)
        is_first_step = record_id is None and bool(self.first_panels)
        form = self.form(page, record, is_first_step=is_first_step)
        if form.save(lambda edit: self._save(page, record, edit, is_new=record_id is None)):
            messages.success(request, f"{record} is saved.{MERGED if form.was_merged else ''}")
            return redirect(reverse(self.name, args=[project_id, record.pk]) if is_first_step else back)
        title = str(get_object_or_404(self.model, pk=record_id)) if record_id else f"New {self.name}"
        return page.render(
            "projects/record.html",
            form=form,
            title=title,
            back=back,
            exists=bool(record_id),
            record=record,
            above=self.above,
        )

    def form(self, page: ProjectPage, record: ProjectRecord, *, is_first_step: bool = False) -> SchemaForm:
        panels = self.first_panels if is_first_step else self.panels
        return SchemaForm(page.request, record.schema, panels, record.data, self._context(page, record))

    def _save(
        self, page: ProjectPage, record: ProjectRecord, edit: Callable[[Document], Document], *, is_new: bool
    ) -> None:
        try:
            with changing(page.actor, page.project):
                if not is_new:
                    record.refresh_from_db()
                save_with_references(page.actor, record, edit(record.data))
        except InputError as error:
            raise InputError.of([self._within_record(problem) for problem in error.problems]) from None

    def _within_record(self, problem: Problem) -> Problem:
        """A check of the whole project names `devices.2.serves`; the form knows that key as `serves`."""
        first, *rest = problem.path.split(".", 2)
        if not first or first in self.model.schema.model_fields:
            return problem
        if first == self.key and not rest:
            return Problem(self.name_key, problem.message)
        if first == self.key:
            return Problem(rest[1] if len(rest) > 1 else "", problem.message)
        return Problem("", f"Something that this removes is still in use. {_user_of(problem)}")

    def _delete(self, page: ProjectPage, record: ProjectRecord) -> None:
        try:
            delete_record(page.actor, record)
        except InputError as error:
            messages.error(
                page.request, f"{record} is still in use, so it is not deleted. {_user_of(error.problems[0])}"
            )
        else:
            messages.success(page.request, f"{record} is deleted.")

    def _context(self, page: ProjectPage, record: ProjectRecord) -> FormContext:
        project = ProjectFile.parse(snapshot_of(page.scenario, monitored=True).document)
        context = form_context(project)
        names = {kind: {key: key_in_words(key) for key in context.suggestions[kind]} for kind in IPCC_LISTS}
        context.suggestions = {**context.suggestions, **names}
        context.pickers = {
            "devices": PickWidget,
            "farms": PickWidget,
            **dict.fromkeys(IPCC_LISTS, OpenPickWidget),
        }
        return self.adapt(context, project, record, page.request) if self.adapt else context


def _user_of(problem: Problem) -> str:
    """Says which other record stands in the way."""
    keys = problem.path.split(".")
    if keys[0] not in ProjectFile.model_fields:
        return problem.message
    return f"See {ProjectFile.title_of('.'.join(keys[:4]))}."
