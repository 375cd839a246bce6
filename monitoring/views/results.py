"""Monitoring results, and the hours behind them."""

from typing import Any
from urllib.parse import urlencode
from uuid import UUID

import polars as pl
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_GET

from calculations.engine import Calculation
from calculations.metering.hourly_table import totals_by
from calculations.metering.reasons import LOSSES
from calculations.trace.figures import ACCOUNT, account_line, figure_id
from core.models import Job
from monitoring.models import LogImport
from monitoring.selectors import explorer
from monitoring.selectors.interruptions import interruptions
from monitoring.selectors.logs import ImportedFiles, imports_of, reaches
from monitoring.services import examples
from monitoring.views.coverage import coverage_calendars
from projects.models import Run
from projects.selectors.projects import calculation_of, files_of
from projects.services.runs import start_run
from projects.views.figure_tables import figure_tables
from projects.views.pages import ProjectPage
from projects.views.runs import latest_context, run_context, run_page

_MOST_INTERRUPTIONS = 50
_BY_THE_HOUR = (*LOSSES, "cap")
"""The losses that can be shown hour by hour."""


def _chosen_period(request: HttpRequest, calculation: Calculation) -> dict[str, Any]:
    """The period that the address names, else the last."""
    periods = {str(n + 1): period for n, period in enumerate(calculation.result.monitoring_periods)}
    number = request.GET.get("period", str(len(periods)))
    if number not in periods:
        raise Http404
    rows = calculation.hours.filter(pl.col("period") == int(number))
    return {"periods": periods, "number": number, "period": periods[number], "rows": rows}


def _loss_rows(run: Run, calculation: Calculation, chosen: dict[str, Any]) -> list[dict[str, Any]]:
    """Each step of the methane balance, with the ways to its figures and its hours. Engine 1.0 traced none."""
    period, lost_hours = chosen["period"], reverse("lost-hours", args=[run.project_id, run.pk])
    rows = []
    for loss in period.methane.losses:
        row = {"loss": loss}
        for name, key in (("methane_figure", "total_lost_t"), ("tco2e_figure", "total_lost_tco2e")):
            if figure := calculation.trace.find(period.scope, None, key, loss.step):
                row[name] = figure.id
        if round(loss.methane_t, 6) and loss.step in _BY_THE_HOUR and len(chosen["rows"]):
            row["hours_url"] = f"{lost_hours}?{urlencode({'period': chosen['number'], 'step': loss.step})}"
        if round(loss.methane_t, 6) or loss.step in _BY_THE_HOUR:
            rows.append(row)
    return rows


def _results_page(page: ProjectPage, context: dict[str, Any], **more: Any) -> HttpResponse:
    if (run := context["run"]) and (calculation := context.get("calculation")):
        context |= _chosen_period(page.request, calculation)
        period, number = context["period"], int(context["number"])
        explore = f"{reverse('explore', args=[run.project_id, run.pk])}?period={number}"
        context |= {
            "tables": figure_tables(calculation, period),
            "issuable_figure": figure_id(ACCOUNT, None, "issuable", account_line(period.start, period.end)),
            "losses": _loss_rows(run, calculation, context),
            "deductions": [
                (
                    deduction,
                    calculation.trace.find(period.scope, deduction.year, "deduction_tco2e", deduction.step),
                )
                for deduction in period.deductions
            ],
            "stops": interruptions(period.stops, period.unlisted_stops, _MOST_INTERRUPTIONS),
            "gaps": interruptions(period.gaps, period.unlisted_gaps, _MOST_INTERRUPTIONS),
            "waterfall": explorer.waterfall(period.methane, width=460),
            "calendars": coverage_calendars(context["rows"], explore),
            "documents": [
                document for document in context["documents"] if document.period_number in (None, number)
            ],
        }
    return page.render("monitoring/results.html", **context, **more)


def results(request: HttpRequest, project_id: UUID) -> HttpResponse:
    """Monitoring as it stands. A POST tries a failed run again."""
    page = ProjectPage(request, project_id)
    if request.method == "POST":
        start_run(page.actor, page.scenario, Run.Kind.EX_POST)
        return redirect(request.path)
    return _results_page(
        page,
        latest_context(page, Run.Kind.EX_POST),
        waiting_logs=page.project.log_imports.filter(state=LogImport.State.PENDING)
        .exclude(job__state__in=Job.OPEN)
        .count(),
        can_simulate=examples.can_simulate(page.scenario),
    )


@require_GET
def run_detail(request: HttpRequest, project_id: UUID, run_id: UUID) -> HttpResponse:
    page, run = run_page(request, project_id, run_id)
    return _results_page(page, run_context(page, run))


@require_GET
def explore(request: HttpRequest, project_id: UUID, run_id: UUID) -> HttpResponse:
    """One device's totals, one level finer than `at`; for a day or an hour, its readings too."""
    page, run = run_page(request, project_id, run_id)
    calculation = calculation_of(run)
    context = _chosen_period(request, calculation)
    devices = context["rows"]["device"].unique(maintain_order=True).to_list()
    device = request.GET.get("device", next(iter(devices), ""))
    if device not in devices:
        raise Http404
    period = context["period"]
    zoom = explorer.Zoom.parse(
        request.GET.get("at", str(period.start.year) if len(period.years) == 1 else "")
    )
    totals = zoom.totals(context["rows"].filter(pl.col("device") == device))
    address = f"?{urlencode({'period': context['number'], 'device': device})}&"
    if zoom.level != "hour":
        context["chart"] = explorer.totals_chart(totals, lambda at: address + urlencode({"at": at}))
    if zoom.level in ("day", "hour") and len(totals):
        project, day = calculation.project, zoom.start.date()
        near = {
            log.file_name for log in imports_of(page.project) if reaches(log, day, day, project.time_zone)
        }
        logs = [
            log for log in project.monitoring_periods[int(context["number"]) - 1].logs if log.file in near
        ]
        served = {
            name
            for equipment in project.devices
            if equipment.id == device
            for name in (equipment.id, *equipment.serves)
        }
        files = ImportedFiles(page.project, files_of(run).by_name, devices=served)
        context["readings"] = explorer.minute_charts(logs, files, served, zoom, project.time_zone)
    shown = {
        "devices": devices,
        "device": device,
        "zoom": zoom,
        "totals": totals.to_dicts(),
        "address": address,
    }
    return page.render("monitoring/explore.html", run=run, **context, **shown)


@require_GET
def lost_hours(request: HttpRequest, project_id: UUID, run_id: UUID) -> HttpResponse:
    """The hours behind one step of “Where the credits went”, the costliest first."""
    page, run = run_page(request, project_id, run_id)
    calculation = calculation_of(run)
    context = _chosen_period(request, calculation)
    step = request.GET.get("step", "")
    loss = next((loss for loss in context["period"].methane.losses if loss.step == step), None)
    if loss is None or step not in _BY_THE_HOUR:
        raise Http404
    meters = [device.id for device in calculation.project.devices if device.kind == "total_meter"]
    rows, is_meter = context["rows"], pl.col("device").is_in(meters)
    if step in LOSSES:
        rows = rows.filter(~is_meter).with_columns(lost_nm3=pl.col(f"lost_{step}_nm3"))
    else:
        rows = explorer.excess_over_meters(rows, is_meter)
    hours = totals_by(
        rows.filter(pl.col("lost_nm3") > 1e-9).sort("lost_nm3", descending=True, maintain_order=True), "hour"
    )
    listing = Paginator(range(len(hours)), 100).get_page(request.GET.get("page"))
    shown = hours[max(listing.start_index() - 1, 0) : listing.end_index()].to_dicts()
    return page.render(
        "monitoring/lost_hours.html", run=run, loss=loss, listing=listing, hours=shown, **context
    )
