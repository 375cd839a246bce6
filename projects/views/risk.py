"""The outlook, with the gas curve, the fit to the meters and the sensitivity to the parameters folded below."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from calculations.engine import Calculation
from calculations.errors import InputError
from calculations.risk.fit import fit_to_meters, fitted_assumptions
from calculations.risk.gas_curve import gas_curve
from calculations.schema.project import Assumptions, ProjectFile
from projects.documents import risk_charts
from projects.documents.catalogue import OUTLOOK_TITLE
from projects.documents.outlook import OutlookReport
from projects.models import Project, Run
from projects.selectors.outlook import OUTLOOK_PDF, Meters
from projects.selectors.projects import calculation_of, design_document, main_scenario, runs_of
from projects.services.design import add_scenario, edit_design, part_of
from projects.services.runs import catch_up, start_run
from projects.views.documents import DocumentState
from projects.views.pages import ProjectPage
from projects.views.runs import latest_context

_WIDE, _NARROW = 960, 340


def outlook(request: HttpRequest, project_id: UUID, scenario_id: UUID) -> HttpResponse:
    """A POST tries a failed run again, or turns the simulation on, with the default ranges if none are set."""
    page = ProjectPage(request, project_id, scenario_id)
    if request.method == "POST":
        if "retry" in request.POST:
            start_run(page.actor, page.scenario)
            return redirect(request.path)
        edit_design(page.actor, page.scenario, lambda document: {"uncertainty": {}} | document)
        return redirect(f"{request.path}?open=sensitivity#sensitivity")
    context = latest_context(page, Run.Kind.EX_ANTE)
    monitoring = catch_up(page.actor, main_scenario(page.project), Run.Kind.EX_POST)
    meters = Meters.of(monitoring)
    monitored = calculation_of(meters.run) if meters.run else None
    context |= {"meters": meters, "meters_job": monitoring.job, "opened": request.GET.get("open")}
    if calculation := context.get("calculation"):
        report = OutlookReport(calculation, monitored, meters.are_left_out)
        made = context["run"].files.filter(name=meters.pdf_name).first()
        is_settled = context["run"].is_current and not monitoring.job
        pdf = DocumentState(made.name if made else OUTLOOK_PDF, OUTLOOK_TITLE, None, made)
        context |= _sensitivity(calculation) | {
            "report": report,
            "charts": {"wide": report.chart(_WIDE, 320), "narrow": report.chart(_NARROW, 300)},
            "documents": [pdf] if is_settled else [],
        }
    if page.project.site == Project.Site.LANDFILL:
        context |= _gas_curve(page) | _fit(page, monitored)
    return page.render("projects/outlook/page.html", **context)


def _sensitivity(calculation: Calculation) -> dict[str, Any]:
    simulated, forecast = calculation.result.uncertainty, calculation.result.ex_ante
    if not (simulated and forecast):
        return {}
    return {
        "simulated": simulated,
        "forecast": forecast,
        "years": list(zip(forecast.years, simulated.years, strict=True)),
        "fan": risk_charts.fan_chart(simulated, forecast, width=_WIDE),
        "tornado": risk_charts.tornado_chart(simulated, forecast, width=_WIDE),
    }


def _gas_curve(page: ProjectPage) -> dict[str, Any]:
    try:
        gas = gas_curve(project := ProjectFile.parse(design_document(page.scenario)))
    except InputError as error:
        return {"curve_problems": page.locate(error.problems)}
    credited = [year for year in gas.years if year.year in project.crediting_period.years]
    peak = max(credited or gas.years, key=lambda year: year.captured_nm3_h)
    return {"curve": gas, "peak": peak, "credited": credited, "curve_charts": risk_charts.gas_charts(gas)}


def _fit(page: ProjectPage, monitored: Calculation | None) -> dict[str, Any]:
    if monitored is None:
        return {}
    try:
        fitted = fit_to_meters(monitored)
    except InputError as error:
        return {"fit_problems": page.locate(error.problems)}
    return {"fit": fitted, "fit_chart": risk_charts.fit_chart(fitted, width=_WIDE)}


def fit(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """A POST adds the fit as a scenario. Anything else, or nothing to fit, leads to its place on the outlook."""
    page = ProjectPage(request, project_id)
    on_outlook = redirect(f"{reverse('outlook', args=[project_id, page.scenario.pk])}?open=fit#fit")
    if request.method != "POST":
        return on_outlook
    page.actor.require_editor()
    run = runs_of(page.project).filter(kind=Run.Kind.EX_POST, result__isnull=False).first()
    if run is None:
        return on_outlook
    calculation = calculation_of(run)
    try:
        fitted = fit_to_meters(calculation)
    except InputError:
        return on_outlook
    # The fit holds for the run's own parameters, whatever the main scenario has become since.
    assumptions = fitted_assumptions(fitted, part_of(calculation.project.as_json(), Assumptions))
    add_scenario(page.actor, page.project, "Fitted to the meters", assumptions)
    messages.success(request, "The fitted forecast is a new scenario. The main one is unchanged.")
    return redirect("scenarios", project_id)
