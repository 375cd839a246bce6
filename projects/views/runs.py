"""Results: keeping them up to date, and reading a run figure by figure."""

from contextlib import suppress
from typing import Any
from uuid import UUID

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_GET

from calculations import ENGINE_VERSION, parameters
from calculations.errors import InputError
from calculations.trace import notation
from core.documents.concerns import ruling_of
from core.documents.scopes import for_printing
from core.models import Role
from projects.models import Run
from projects.selectors.projects import runs_of
from projects.selectors.review import findings_of
from projects.selectors.runs import figures_of, has_figures, notable, standing_of
from projects.services import runs
from projects.views.documents import document_states
from projects.views.figure_tables import figure_tables
from projects.views.navigation import field_url, finding_link, guided_path
from projects.views.next_step import next_step
from projects.views.pages import ProjectPage


def _figures_context(page: ProjectPage, run: Run | None) -> dict[str, Any]:
    if run and has_figures(run):
        with suppress(InputError):  # Its job is about to fail, and will say why.
            calculation = figures_of(run)
            return {
                "run": run,
                "calculation": calculation,
                "findings": [
                    (finding, finding_link(page.scenario, finding), None)
                    for finding in findings_of(calculation)
                ],
                "documents": document_states(run, calculation),
                "figure_url": reverse("figure", args=[run.project_id, run.pk]),
            }
    return {"run": run}


def run_context(page: ProjectPage, run: Run) -> dict[str, Any]:
    """For a page that shows one run, whatever has happened since."""
    is_earlier = run.result is not None and run.engine_version != ENGINE_VERSION
    return _figures_context(page, run) | {
        "job": run.job if run.job.is_open else None,
        "run_problems": page.locate(run.problems),
        "recomputation": runs.request_recomputation(page.actor, run) if is_earlier else None,
    }


def latest_context(page: ProjectPage, kind: str) -> dict[str, Any]:
    """For a page that shows the project as it stands. It starts the run that is due."""
    standing = runs.catch_up(page.actor, page.scenario, kind)
    context = _figures_context(page, standing.shown)
    findings = [finding for finding, *_ in context.get("findings", [])]
    if standing.job and (standing.awaited or standing.shown != standing.current):
        context["documents"] = []  # They would be those of the figures that are being replaced.
    return context | {
        "is_latest": True,
        "job": standing.job,
        "missing": page.locate(standing.missing),
        "run_problems": page.locate(standing.failure),
        "next_step": next_step(page.scenario, kind, standing, findings) if page.actor.can_edit else None,
    }


def _forecast_page(page: ProjectPage, context: dict[str, Any]) -> HttpResponse:
    if calculation := context.get("calculation"):
        context |= {
            "forecast": calculation.result.ex_ante,
            "tables": figure_tables(calculation, calculation.result.ex_ante),
        }
    return page.render("projects/results.html", **context)


@require_GET
def open_project(request: HttpRequest, project_id: UUID) -> HttpResponse:
    page = ProjectPage(request, project_id)
    if page.actor.membership.role == Role.VALIDATOR:
        return redirect("submissions", project_id)
    standing = standing_of(page.scenario, Run.Kind.EX_ANTE)
    if page.actor.can_edit and standing.missing and not standing.latest:
        return redirect(guided_path(page.scenario)[0].url)
    return redirect("results", project_id, page.scenario.pk)


def results(request: HttpRequest, project_id: UUID, scenario_id: UUID) -> HttpResponse:
    """The scenario as it stands. A POST tries a failed run again."""
    page = ProjectPage(request, project_id, scenario_id)
    if request.method == "POST":
        runs.start_run(page.actor, page.scenario)
        return redirect(request.path)
    return _forecast_page(page, latest_context(page, Run.Kind.EX_ANTE))


@require_GET
def run_list(request: HttpRequest, project_id: UUID) -> HttpResponse:
    page, shows_all = ProjectPage(request, project_id), "all" in request.GET
    every = runs_of(page.project).select_related("submission").defer("result")
    listed = Paginator(every if shows_all else notable(every), 30)
    return page.render(
        "projects/runs.html",
        listing=listed.get_page(request.GET.get("page")),
        left_out=every.count() - listed.count,
    )


def run_page(request: HttpRequest, project_id: UUID, run_id: UUID) -> tuple[ProjectPage, Run]:
    page = ProjectPage(request, project_id)
    run = get_object_or_404(runs_of(page.project), pk=run_id)
    page.scenario = run.scenario or page.scenario
    return page, run


@require_GET
def run_detail(request: HttpRequest, project_id: UUID, run_id: UUID) -> HttpResponse:
    page, run = run_page(request, project_id, run_id)
    return _forecast_page(page, run_context(page, run))


@require_GET
def figure(request: HttpRequest, project_id: UUID, run_id: UUID) -> HttpResponse:
    """One figure's equation, inputs and sources."""
    page, run = run_page(request, project_id, run_id)
    calculation = figures_of(run)
    shown = calculation.trace.figures.get(request.GET.get("id", ""))
    if shown is None:
        raise Http404
    trace = for_printing(calculation.trace, [shown])
    deposits = trace.deposits.get(shown.qualifier) if shown.key == "decomposed_carbon" else None
    return page.render(
        "projects/figure.html" if request.headers.get("HX-Request") else "projects/figure_page.html",
        figure=shown,
        equation=notation.mathml(trace, shown) if shown.formula is not None else "",
        substitution=notation.substitution(trace, shown, notation.FULL_DIGITS),
        inputs=trace.inputs_of(shown),
        deposits=deposits and trace.yearly_tonnes(deposits),
        doubt=parameters.load("unverified").get(shown.unverified),
        ruling=parameters.load("rulings").get(ruling_of(calculation, shown)),
        edit_url=field_url(page.scenario, shown.path),
        figure_url=request.path,
    )
