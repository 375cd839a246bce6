"""Results: starting a run, reading it figure by figure, and its documents."""

from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.core.paginator import Paginator
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_GET, require_POST

from calculations import ENGINE_VERSION, parameters
from calculations.engine import Calculation
from calculations.trace import notation
from core.documents.concerns import ruling_of
from core.documents.scopes import for_printing
from core.models import Job
from core.storage import stored_files
from projects.documents.catalogue import documents_of
from projects.models import Run, RunFile
from projects.selectors.estimates import estimate
from projects.selectors.projects import calculation_of, design_document, runs_of
from projects.selectors.review import findings_of
from projects.services import runs
from projects.views.figure_tables import figure_tables
from projects.views.navigation import field_url, finding_link, guided_path
from projects.views.pages import Located, ProjectPage


@dataclass
class DocumentState:
    name: str
    title: str
    period_number: int | None
    made: RunFile | None
    job: Job | None


def _document_states(run: Run, calculation: Calculation) -> list[DocumentState]:
    made = {file.name: file for file in run.files.all()}
    jobs = Job.objects.filter(project_id=run.project_id, kind="document", payload__run=str(run.pk))
    latest = {job.payload["name"]: job for job in jobs.order_by("created_at")}
    return [
        DocumentState(name, kind.title, kind.period_number, made.get(name), latest.get(name))
        for name, kind in documents_of(calculation).items()
    ]


def run_context(page: ProjectPage, run: Run | None) -> dict[str, Any]:
    """What every page that shows a run needs."""
    if run is None or run.result is None:
        return {"run": run, "run_problems": page.locate(run.problems if run else [])}
    calculation = calculation_of(run)
    return {
        "run": run,
        "calculation": calculation,
        "findings": [(finding, finding_link(page.scenario, finding)) for finding in findings_of(calculation)],
        "documents": _document_states(run, calculation),
        "figure_url": reverse("figure", args=[run.project_id, run.pk]),
        "recomputation": runs.request_recomputation(page.actor, run)
        if run.engine_version != ENGINE_VERSION
        else None,
    }


def still_needed(page: ProjectPage, latest: Run | None) -> list[Located]:
    """What keeps the scenario from being calculated as it stands now."""
    if latest and not latest.out_of_date:
        return []
    return page.locate(estimate(design_document(page.scenario)).problems)


def _forecast_page(page: ProjectPage, run: Run | None, **more: Any) -> HttpResponse:
    context = run_context(page, run)
    if calculation := context.get("calculation"):
        context |= {
            "forecast": calculation.result.ex_ante,
            "tables": figure_tables(calculation, calculation.result.ex_ante),
        }
    return page.render("projects/results.html", **context, **more)


@require_GET
def open_project(request: HttpRequest, project_id: UUID) -> HttpResponse:
    page = ProjectPage(request, project_id)
    return redirect(guided_path(page.scenario)[-1 if page.scenario.runs.exists() else 0].url)


def results(request: HttpRequest, project_id: UUID, scenario_id: UUID) -> HttpResponse:
    """The scenario's latest run."""
    page = ProjectPage(request, project_id, scenario_id)
    if request.method == "POST":
        runs.start_run(page.actor, page.scenario)
        return redirect(request.path)
    run = runs_of(page.project).filter(scenario=page.scenario, kind=Run.Kind.EX_ANTE).first()
    return _forecast_page(page, run, is_latest=True, missing=still_needed(page, run))


@require_GET
def run_list(request: HttpRequest, project_id: UUID) -> HttpResponse:
    page = ProjectPage(request, project_id)
    listed = Paginator(runs_of(page.project).select_related("submission").defer("result"), 30)
    return page.render("projects/runs.html", listing=listed.get_page(request.GET.get("page")))


def run_page(request: HttpRequest, project_id: UUID, run_id: UUID) -> tuple[ProjectPage, Run]:
    page = ProjectPage(request, project_id)
    run = get_object_or_404(runs_of(page.project), pk=run_id)
    page.scenario = run.scenario or page.scenario
    return page, run


@require_GET
def run_detail(request: HttpRequest, project_id: UUID, run_id: UUID) -> HttpResponse:
    return _forecast_page(*run_page(request, project_id, run_id))


@require_GET
def figure(request: HttpRequest, project_id: UUID, run_id: UUID) -> HttpResponse:
    """One figure's equation, inputs and sources."""
    page, run = run_page(request, project_id, run_id)
    calculation = calculation_of(run)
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


@require_POST
def request_document(request: HttpRequest, project_id: UUID, run_id: UUID) -> HttpResponse:
    page, run = run_page(request, project_id, run_id)
    runs.request_document(page.actor, run, request.POST.get("name", ""))
    return page.render("projects/documents.html", **run_context(page, run))


@require_GET
def download(request: HttpRequest, project_id: UUID, run_id: UUID, name: str) -> FileResponse:
    _, run = run_page(request, project_id, run_id)
    return stored_files.download(get_object_or_404(run.files, name=name).file)
