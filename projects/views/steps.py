"""The pages of the guided path, and their live estimate."""

from functools import cached_property
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_GET, require_POST

from calculations.errors import InputError, Problem
from calculations.schema.project import ProjectFile
from core.forms.schema_form import MERGED, SchemaForm
from projects.forms.context import form_context
from projects.forms.steps import steps_of
from projects.selectors.estimates import Estimate, estimate, needed_among
from projects.selectors.projects import design_document
from projects.services.design import edit_design
from projects.views.navigation import Link, guided_path, step_url, submission_path
from projects.views.pages import ProjectPage


class StepPage(ProjectPage):
    def __init__(self, request: HttpRequest, project_id: UUID, scenario_id: UUID, name: str) -> None:
        super().__init__(request, project_id, scenario_id)
        if name not in steps_of(self.project.site):
            raise Http404
        self.step = steps_of(self.project.site)[name]
        self.document = design_document(self.scenario)
        self.parsed = ProjectFile.parse(self.document)
        # Some widgets calculate the project for its findings, and one draw raises the same as many.
        brief = self.parsed.uncertainty and self.parsed.uncertainty.model_copy(update={"draws": 1})
        context = form_context(self.parsed.model_copy(update={"uncertainty": brief}))
        self.form = SchemaForm(request, ProjectFile, self.step.panels, self.document, context)
        # The ranges have no entry in the side bar; they belong to the outlook's page.
        self.parent = reverse("outlook", args=[project_id, scenario_id]) if name == "ranges" else ""

    @cached_property
    def current_link(self) -> str:
        return self.parent or super().current_link

    @cached_property
    def stored_estimate(self) -> Estimate:
        return estimate(self.document)


def step(request: HttpRequest, project_id: UUID, scenario_id: UUID, name: str) -> HttpResponse:
    page = StepPage(request, project_id, scenario_id, name)
    path = guided_path(page.scenario) + submission_path(page.scenario)
    following = next((path[n + 1] for n, link in enumerate(path) if link.url == request.path), None)
    if page.parent:
        following = Link("Outlook", f"{page.parent}?open=sensitivity#sensitivity")
    if page.form.save(lambda edit: edit_design(page.actor, page.scenario, edit)):
        messages.success(request, f"{page.step.title} saved.{MERGED if page.form.was_merged else ''}")
        return redirect(following.url if following and "_continue" in request.POST else request.path)
    stored = page.stored_estimate
    page.form.context.missing = stored.missing
    if not page.step.for_submission:
        page.form.context.needed = needed_among(page.parsed, [widget.name for widget in page.form.top])
    context = {"estimate": stored, "problems": page.locate(stored.problems), "following": following}
    return page.render("projects/step.html", name=name, step=page.step, form=page.form, **context)


@require_POST
def live_estimate(request: HttpRequest, project_id: UUID, scenario_id: UUID, name: str) -> HttpResponse:
    """The estimate with what is typed now. Nothing is saved."""
    page = StepPage(request, project_id, scenario_id, name)
    page.actor.require_editor()
    try:
        edited = page.form.applied_to(page.document)
        ProjectFile.parse(edited)
    except InputError as error:
        typed = _half_typed(page, error.problems)
    else:
        typed = estimate(edited)
    return page.render(
        "projects/estimate.html", step=page.step, estimate=typed, problems=page.locate(typed.problems)
    )


def _half_typed(page: StepPage, faults: list[Problem]) -> Estimate:
    """What cannot be read yet, and with it what the saved design lacks and the form does not give."""
    stored, widgets = page.stored_estimate, page.form.widgets
    named = {fault.path for fault in faults}
    missing = [
        path
        for path in stored.missing
        if path not in named and not (path in widgets and widgets[path].is_answered)
    ]
    lacking = [problem for problem in stored.problems if problem.path in missing]
    return Estimate(problems=faults + lacking, missing=missing)


@require_GET
def farms(request: HttpRequest, project_id: UUID) -> HttpResponse:
    return redirect(step_url(ProjectPage(request, project_id).scenario, "farms"))
