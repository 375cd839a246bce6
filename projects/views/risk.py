"""The forecast's uncertainty, and the gas curve."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_GET

from calculations.errors import InputError
from calculations.risk.gas_curve import gas_curve
from calculations.schema.project import ProjectFile
from projects.documents import risk_charts
from projects.models import Run
from projects.selectors.projects import design_document
from projects.services.design import edit_design
from projects.services.runs import start_run
from projects.views.pages import ProjectPage
from projects.views.runs import latest_context


def uncertainty(request: HttpRequest, project_id: UUID, scenario_id: UUID) -> HttpResponse:
    """From the scenario's latest run. Simulating turns the simulation on, with the default ranges if none are set."""
    page = ProjectPage(request, project_id, scenario_id)
    if request.method == "POST":
        edit_design(page.actor, page.scenario, lambda document: {"uncertainty": {}} | document)
        if "retry" in request.POST:
            start_run(page.actor, page.scenario)
        return redirect(request.path)
    context = latest_context(page, Run.Kind.EX_ANTE)
    if "calculation" in context and (simulated := context["calculation"].result.uncertainty):
        forecast = context["calculation"].result.ex_ante
        context |= {
            "simulated": simulated,
            "forecast": forecast,
            "years": list(zip(forecast.years, simulated.years, strict=True)),
            "fan": risk_charts.fan_chart(simulated, forecast, width=960),
            "tornado": risk_charts.tornado_chart(simulated, forecast, width=960),
        }
    return page.render("projects/uncertainty.html", **context)


@require_GET
def curve(request: HttpRequest, project_id: UUID, scenario_id: UUID) -> HttpResponse:
    page = ProjectPage(request, project_id, scenario_id)
    try:
        gas = gas_curve(project := ProjectFile.parse(design_document(page.scenario)))
    except InputError as error:
        return page.render("projects/gas_curve.html", problems=page.locate(error.problems))
    credited = [year for year in gas.years if year.year in project.crediting_period.years]
    peak = max(credited or gas.years, key=lambda year: year.captured_nm3_h)
    return page.render(
        "projects/gas_curve.html", curve=gas, peak=peak, credited=credited, charts=risk_charts.gas_charts(gas)
    )
