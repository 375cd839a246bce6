"""The outlook of a computed forecast."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from calculations import parameters
from calculations.methodologies.calculation import Calculation
from calculations.result import Forecast, Outlook, OutlookCredits, OutlookYear, Percentiles
from calculations.risk.outlook import own_meters, plant
from calculations.risk.outlook.real_sites import SiteFacts, collected_by_real_sites_t
from calculations.trace.figures import EX_ANTE
from calculations.trace.ledger import Ledger, required

if TYPE_CHECKING:
    from calculations.risk.collected import Collected


def outlook_of(calculation: Calculation, monitored: Calculation | None = None) -> Outlook:
    """`monitored` has the site's monitoring periods, where they were calculated apart from the forecast."""
    forecast = required(calculation.result.ex_ante, "plan", "for an outlook")
    outlook = Outlook(
        years=[OutlookYear(year=year.year, days=year.days) for year in forecast.years],
        credits=_credits(calculation, forecast),
        basis="none",
        explanation="We know no metered sample of digesters, so the gas has no range.",
    )
    if calculation.methodology.site == "landfill":
        ledger = Ledger(
            calculation.project, calculation.methodology.parameters, calculation.files, calculation.trace
        )
        collected = _collected(monitored or calculation)
        _add_forecast_and_meters(outlook, calculation, collected)
        if site := SiteFacts.of(ledger):
            _add_gas(outlook, calculation, site, collected)
        else:
            outlook.explanation = "The site has no climate zone, so the gas has no range."
    return outlook


def _collected(monitored: Calculation) -> list["Collected"]:
    if not monitored.result.monitoring_periods:
        return []
    from calculations.risk.collected import (
        collected_methane,
    )  # Slow to import, and a forecast never needs it.

    return collected_methane(monitored)


def _add_forecast_and_meters(
    outlook: Outlook, calculation: Calculation, collected: Sequence["Collected"]
) -> None:
    metered = own_meters.metered_by_year(collected)
    for row in outlook.years:
        if planned := calculation.trace.find(EX_ANTE, row.year, "methane_captured_t"):
            row.forecast_methane_t = planned.value
        if row.year in metered:
            row.metered_days, row.metered_methane_t = metered[row.year]


def _add_gas(
    outlook: Outlook, calculation: Calculation, site: SiteFacts, collected: Sequence["Collected"]
) -> None:
    investment = calculation.result.investment
    needed = [*calculation.project.crediting_period.years, *(investment.years if investment else [])]
    years = range(min(needed), max(needed) + 1)
    rescaled = own_meters.rescaling(site, collected)
    if rescaled and not rescaled.share:
        outlook.explanation = (
            f"The meters show no gas from {rescaled.first} to {rescaled.last}. "
            "The sample is of working systems, so the gas has no range."
        )
        return
    if rescaled:
        bands = own_meters.collected_after_meters_t(site, rescaled, years)
        outlook.basis = "own_meters"
        outlook.explanation = (
            f"The decay model, rescaled to the site's meters from {rescaled.first} to {rescaled.last}."
        )
    else:
        bands, fit = collected_by_real_sites_t(site, years), parameters.load("outlook_fit")
        outlook.basis = "real_sites"
        outlook.explanation = (
            f"From how {fit['sites']} metered US landfills compared with the same decay model. "
            "A year of the site's own meters narrows it."
        )
    whole_years_t = dict(zip(years, bands, strict=True))
    tonnes, sizes = [], []
    for row in outlook.years:
        tonnes.append(whole_years_t[row.year] * row.days / own_meters.days_in(row.year))
        sizes.append(plant.engine_mw(calculation, row.year, whole_years_t[row.year]))
        row.methane_collected_t, row.engine_mw = Percentiles.of(tonnes[-1]), Percentiles.of(sizes[-1])
    outlook.methane_collected_t = Percentiles.of(np.sum(tonnes, axis=0))
    outlook.engine_mw = Percentiles.of(np.min(sizes, axis=0))
    outlook.npv = plant.net_present_values(calculation, whole_years_t)


def _credits(calculation: Calculation, forecast: Forecast) -> OutlookCredits:
    record = parameters.load("outlook")["issuance"]
    sample, investment = record[calculation.methodology.site], calculation.result.investment
    ratios = np.array(sample["ratios"])
    credits = OutlookCredits(
        forecast_tco2e=forecast.total.reductions,
        ratio=Percentiles.of(ratios),
        tco2e=Percentiles.of(ratios * max(forecast.total.reductions, 0)),
        projects=sample["projects"],
        issued_nothing=sample["issued_nothing"],
        median_with_part_years=sample["median_with_part_years"],
        source=record["source"],
    )
    if investment:
        figures = calculation.trace.figures.values()
        credits.currency = investment.currency
        credits.forecast_revenue = sum(figure.value for figure in figures if figure.key == "credit_revenue")
        credits.revenue = Percentiles.of(ratios * credits.forecast_revenue)
    return credits
