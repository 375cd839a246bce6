"""Learning from the meters."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from calculations.errors import InputError
from calculations.risk.fit import Fit, fit_to_meters, fitted_assumptions
from calculations.schema.project import Assumptions
from core.documents.charts import Chart, Series
from projects.models import Run
from projects.selectors.projects import calculation_of, runs_of
from projects.services.design import add_scenario, part_of
from projects.views.pages import ProjectPage


def _chart(fit: Fit) -> Chart:
    points = fit.observations
    series = [
        Series("Metered", [point.metered_t_day for point in points]),
        Series("Fitted", [point.fitted_t_day for point in points], "line"),
        Series("Planned", [point.planned_t_day for point in points], "line"),
    ]
    return Chart(
        "Methane collected", "t CH₄ a day", [f"{point.middle:%b %Y}" for point in points], series, width=960
    )


def fit(request: HttpRequest, project_id: UUID) -> HttpResponse:
    page = ProjectPage(request, project_id)
    if request.method == "POST":
        page.actor.require_editor()
    run = runs_of(page.project).filter(kind=Run.Kind.EX_POST, result__isnull=False).first()
    if run is None:
        return page.render("monitoring/fit.html")
    calculation = calculation_of(run)
    try:
        fitted = fit_to_meters(calculation)
    except InputError as error:
        return page.render("monitoring/fit.html", run=run, problems=page.locate(error.problems))
    if request.method == "POST":
        # The fit holds for the run's own parameters, whatever the main scenario has become since.
        assumptions = fitted_assumptions(fitted, part_of(calculation.project.as_json(), Assumptions))
        add_scenario(page.actor, page.project, "Fitted to the meters", assumptions)
        messages.success(request, "The fitted forecast is a new scenario. The main one is unchanged.")
        return redirect("scenarios", project_id)
    return page.render("monitoring/fit.html", run=run, fit=fitted, chart=_chart(fitted))
