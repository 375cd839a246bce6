"""Ex post, from a project's periods to their results."""

import math

import polars as pl

from calculations.account import settle
from calculations.expressions import Expr, total
from calculations.ledger import Ledger, Sheet, required
from calculations.metering.hourly_table import hourly_table
from calculations.metering.period import MeteredPeriod, meter_period
from calculations.metering.reasons import LOSSES
from calculations.methodologies import Methodology
from calculations.reporting import farm_results, record_totals, recorded, year_result
from calculations.result import Delivery, Forecast, Loss, MethaneBalance, PeriodResult
from calculations.submitted import submitted_for_days
from calculations.tools.gwp import gwp

LOW_DELIVERY = 0.75
"""Below this share of the forecast a reason is asked for, as it is for any excess. The threshold is ours."""


def monitor(
    ledger: Ledger, methodology: Methodology, forecast: Forecast | None
) -> tuple[list[PeriodResult], pl.DataFrame]:
    """The result of each monitoring period, and the hourly table of all."""
    periods = [
        meter_period(ledger, index, methodology.metering)
        for index in range(len(ledger.project.monitoring_periods))
    ]
    methodology.equations.ex_post([year for period in periods for year in period.years])
    results = []
    for metered in periods:
        sheets = [year.sheet for year in metered.years]
        totals = record_totals(sheets)
        delivery = _delivery(metered, forecast)
        results.append(
            PeriodResult(
                scope=sheets[0].scope,
                start=metered.period.start,
                end=metered.period.end,
                years=[year_result(sheet) for sheet in sheets],
                total=totals,
                farms=farm_results(sheets, totals),
                methane=_balance(metered),
                delivery=delivery,
                gaps=metered.gaps,
            )
        )
    settle(ledger, results, {})
    return results, hourly_table([rows for period in periods for rows in period.hours])


def _balance(metered: MeteredPeriod) -> MethaneBalance:
    """Where the credits went."""
    lost: dict[str, list[tuple[float, float]]] = {loss: [] for loss in [*LOSSES, "cap"]}
    credited = []
    for year in metered.years:
        sheet, per_t = year.sheet, gwp(year.sheet).value
        destroyed = recorded(sheet, "methane_destroyed_t")
        credited.append((sheet.find("methane_credited_t") or destroyed).value)
        for loss in LOSSES:
            lost[loss].append((math.fsum(one.lost_t[loss] for one in year.devices), per_t))
        lost["cap"].append(((sheet.find("devices_destroyed_t") or destroyed).value - credited[-1], per_t))
    losses = [
        Loss(
            step=loss,
            label=LOSSES.get(loss, "The cap"),
            methane_t=math.fsum(tonnes for tonnes, _ in years),
            tco2e=math.fsum(tonnes * per_t for tonnes, per_t in years),
        )
        for loss, years in lost.items()
    ]
    collected = math.fsum([*credited, *(loss.methane_t for loss in losses)])
    return MethaneBalance(collected_t=collected, losses=losses, credited_t=math.fsum(credited))


def _delivery(metered: MeteredPeriod, forecast: Forecast | None) -> Delivery | None:
    """Achieved against the forecast for the same days."""
    sheets = [year.sheet for year in metered.years]
    submitted = sheets[0].project.submitted_forecast
    if submitted and {year.year for year in submitted.years}.issuperset(metered.period.years):
        basis = f"the PDD submitted on {submitted.submitted_on}"
        amounts = [
            required(submitted_for_days(sheet, "reductions"), "submitted_forecast") for sheet in sheets
        ]
    elif forecast:
        basis, amounts = "the current forecast", [_forecast_for_days(sheet, forecast) for sheet in sheets]
    else:
        return None
    expected = [sheet.derive("forecast_tco2e", amount) for sheet, amount in zip(sheets, amounts, strict=True)]
    whole = Sheet(metered.years[0].sheet.ledger, metered.years[0].sheet.scope)
    forecast_tco2e = whole.derive("total_forecast", total(expected)).value
    achieved = recorded(whole, "total_reductions").value
    ratio = achieved / forecast_tco2e if forecast_tco2e > 0 else None
    if (
        not LOW_DELIVERY * forecast_tco2e <= achieved <= forecast_tco2e
        and not metered.period.forecast_explanation
    ):
        share = f" ({ratio:.0%})" if ratio is not None else ""
        message = (
            f"{achieved:,.0f} t CO₂e were achieved against a forecast of {forecast_tco2e:,.0f}{share}. "
            "Give the reason."
        )
        whole.ledger.flag(
            "forecast_deviation",
            message,
            f"{metered.path}.forecast_explanation",
            tonnes=abs(achieved - forecast_tco2e),
        )
    return Delivery(forecast_tco2e=forecast_tco2e, ratio=ratio, basis=basis)


def _forecast_for_days(sheet: Sheet, forecast: Forecast) -> Expr:
    printed = recorded(Sheet(sheet.ledger, forecast.scope, sheet.year), "reported_reductions")
    days = next(year.days for year in forecast.years if year.year == sheet.year)
    return (
        printed
        * sheet.counted_days()
        / sheet.measured("forecast_days", days, "The days of this year in the forecast")
    )
