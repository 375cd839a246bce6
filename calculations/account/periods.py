"""Ex post, from a project's periods to their results."""

import polars as pl

from calculations.account.issuance import settle
from calculations.metering.balance import deductions, methane_balance
from calculations.metering.claim import claim_period
from calculations.metering.hourly_table import hourly_table
from calculations.metering.year_to_date import MeteredPeriod, metered_periods
from calculations.methodologies.declaration import Methodology
from calculations.methodologies.submitted_design import submitted_for_days
from calculations.result import Delivery, Forecast, PeriodResult
from calculations.trace.expressions import Expr, total
from calculations.trace.ledger import Ledger, Sheet, required
from calculations.trace.reporting import farm_results, record_totals, recorded, year_result

LOW_DELIVERY = 0.75
"""Below this share of the forecast a reason is asked for, as it is for any excess. The threshold is ours."""


def monitor(
    ledger: Ledger, methodology: Methodology, forecast: Forecast | None
) -> tuple[list[PeriodResult], pl.DataFrame]:
    """The result of each monitoring period, and the hourly table of all."""
    results, hours, restated = {}, {}, {}
    for metered in metered_periods(ledger, methodology.metering):
        settled = claim_period(methodology.equations, metered.years, metered.before)
        results[metered.index] = _period_result(metered, forecast)
        hours[metered.index] = metered.listings.hours
        restated[results[metered.index].scope] = settled
    periods = [results[index] for index in sorted(results)]
    settle(ledger, periods, restated)
    return periods, hourly_table([rows for index in sorted(hours) for rows in hours[index]])


def _period_result(metered: MeteredPeriod, forecast: Forecast | None) -> PeriodResult:
    sheets = [year.own.sheet for year in metered.years]
    period = metered.years[0].period
    listings = metered.listings
    totals = record_totals(sheets)
    delivery = _delivery(metered, forecast)
    return PeriodResult(
        scope=sheets[0].scope,
        start=period.start,
        end=period.end,
        years=[year_result(sheet) for sheet in sheets],
        total=totals,
        farms=farm_results(sheets, totals),
        methane=methane_balance(metered.years),
        delivery=delivery,
        gaps=listings.gaps,
        stops=listings.stops,
        unlisted_gaps=listings.gap_count - len(listings.gaps),
        unlisted_stops=listings.stop_count - len(listings.stops),
        deductions=list(deductions(metered.years)),
    )


def _delivery(metered: MeteredPeriod, forecast: Forecast | None) -> Delivery | None:
    """Achieved against the forecast for the same days."""
    sheets, period = [year.own.sheet for year in metered.years], metered.years[0].period
    submitted = sheets[0].project.submitted_forecast
    if submitted and {year.year for year in submitted.years}.issuperset(period.years):
        basis = f"the PDD submitted on {submitted.submitted_on}"
        amounts = [
            required(submitted_for_days(sheet, "reductions"), "submitted_forecast") for sheet in sheets
        ]
    elif forecast:
        basis, amounts = "the current forecast", [_forecast_for_days(sheet, forecast) for sheet in sheets]
    else:
        return None
    expected = [sheet.derive("forecast_tco2e", amount) for sheet, amount in zip(sheets, amounts, strict=True)]
    whole = Sheet(sheets[0].ledger, sheets[0].scope)
    forecast_tco2e = whole.derive("total_forecast", total(expected)).value
    achieved = recorded(whole, "total_reductions").value
    ratio = achieved / forecast_tco2e if forecast_tco2e > 0 else None
    if not LOW_DELIVERY * forecast_tco2e <= achieved <= forecast_tco2e and not period.forecast_explanation:
        share = f" ({ratio:.0%})" if ratio is not None else ""
        message = (
            f"{achieved:,.0f} t CO₂e were achieved against a forecast of {forecast_tco2e:,.0f}{share}. "
            "Give the reason."
        )
        whole.flag(
            "forecast_deviation",
            message,
            f"{metered.years[0].path}.forecast_explanation",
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
