"""The methane that a landfill generates."""

import calendar
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calculations import limits, parameters
from calculations.methodologies.acm0001.waste import has_whole_years, projected_years, record_deposits
from calculations.parameters import Default
from calculations.parameters.features import Feature
from calculations.schema.landfill import CLIMATES, SITE_TYPES, Landfill
from calculations.tools import decay
from calculations.tools.gwp import gwp
from calculations.trace import decay_sum
from calculations.trace.expressions import Expr, total
from calculations.trace.figures import period_scope, table_of
from calculations.trace.ledger import Ledger, Sheet, required


@dataclass
class _DecayingWaste:
    doc: Expr
    k: Expr
    first_year: int
    carbon_by_step_t: decay_sum.Array

    def carbon_t(self, year: int, month_days: Sequence[int]) -> Expr:
        value = 0.0
        if year >= self.first_year:
            steps = self.carbon_by_step_t[year - self.first_year]
            value = float(decay_sum.carbon_of_year_t(steps, year, month_days))
        return Expr(value, ["decay", self.doc.node, self.k.node, year, *month_days], dated=True)


def landfill_of(ledger: Ledger) -> Landfill:
    return required(ledger.project.landfill, "landfill", "to estimate the methane")


def climate_of(ledger: Ledger) -> str:
    landfill = landfill_of(ledger)
    weather = landfill.weather
    if weather is None:
        return required(landfill.climate, "landfill.climate", "for the decay rates")
    zone = decay.climate_zone(weather.temperature_c, weather.rainfall_mm, weather.evapotranspiration_mm)
    if landfill.climate not in (None, zone):
        message = f"The weather gives the zone “{CLIMATES[zone]}”, but another is stated and used."
        ledger.flag("climate_mismatch", message, "landfill.climate")
    return landfill.climate or zone


def _decay_parameters(ledger: Ledger, name: str) -> tuple[Expr, Expr] | None:
    """DOC and k of a waste type; None for inert waste."""
    sheet, table = Sheet(ledger), parameters.load("waste")
    for n, own in enumerate(landfill_of(ledger).waste_types):
        if own.name == name:
            path = f"landfill.waste_types.{n}"
            doc = sheet.given("doc", own.doc, f"{path}.doc", own.source, name)
            return doc, sheet.given("k", own.k, f"{path}.k", own.source, name)
    if name not in table["types"]:
        return None
    climate, defaults = climate_of(ledger), table["types"][name]
    k = Default(defaults["k"][climate], f"{table['k_source']} ({CLIMATES[climate].lower()})")
    return sheet.default("doc", Default(defaults["doc"], table["doc_source"]), name), sheet.default(
        "k", k, name
    )


def _decaying_waste(ledger: Ledger) -> dict[str, _DecayingWaste]:
    record_deposits(ledger, landfill_of(ledger))
    steps_per_year = ledger.trace.steps_per_year
    waste = {}
    for name, deposits in ledger.trace.deposits.items():
        if rates := _decay_parameters(ledger, name):
            doc, k = rates
            if factor := Sheet(ledger).override("decay_rate_factor"):
                k = Sheet(ledger).derive("scaled_k", k * factor, name)
            first_year = min(deposits.steps) // steps_per_year
            tonnes = np.bincount(np.array(deposits.steps) - first_year * steps_per_year, deposits.tonnes)
            years = limits.LAST_YEAR + 1 - first_year
            carbon = decay_sum.decomposed_by_step_t(tonnes * doc.value, k.value, years, steps_per_year)
            waste[name] = _DecayingWaste(doc, k, first_year, carbon)
    return waste


def _model_correction(sheet: Sheet, landfill: Landfill) -> Expr:
    factors = landfill.model_uncertainty
    if (
        factors is None
        or sheet.project.parameters.phi
        or not sheet.ledger.version.has(Feature.MODEL_UNCERTAINTY)
    ):
        return sheet.parameter("phi")
    path = "landfill.model_uncertainty"
    terms = [
        sheet.given(f"uncertainty_{n}", getattr(factors, n), f"{path}.{n}", factors.source) for n in "abcdeg"
    ]
    return sheet.derive_fixed("phi", decay.model_correction(*terms))


def _oxidation(sheet: Sheet, landfill: Landfill) -> Expr:
    defaults = sheet.ledger.version.defaults
    if "ox" in defaults or sheet.project.parameters.ox:
        return sheet.parameter("ox")
    managed = required(landfill.site_type, "landfill.site_type", "for OX") in (
        "anaerobic_managed",
        "semi_aerobic_managed",
    )
    covered = managed and required(landfill.oxidising_cover, "landfill.oxidising_cover", "for OX")
    return sheet.default("ox", defaults["ox_covered" if covered else "ox_uncovered"])


def _methane_correction(sheet: Sheet, landfill: Landfill) -> Expr:
    if stated := sheet.override("mcf"):
        return stated
    site, table = required(landfill.site_type, "landfill.site_type", "for MCF"), parameters.load("waste")
    return sheet.default(
        "mcf", Default(table["mcf"][site], f"{table['mcf_source']} ({SITE_TYPES[site].lower()})")
    )


def methane_generated_tco2e(sheet: Sheet) -> Expr:
    """BE_CH4,SWDS,y for the sheet's days."""
    if known := sheet.find("methane_generated_tco2e"):
        return known
    generated = _generated(sheet, gwp(sheet))
    if not generated.value:
        message = f"The waste history generates no methane in {sheet.year}. It may not in later years either."
        sheet.ledger.flag("no_methane", message, "landfill.waste_t")
    _check_waste_is_monitored(sheet)
    equation = "methane_generated_monthly" if landfill_of(sheet.ledger).decay_model == "monthly" else ""
    return sheet.derive("methane_generated_tco2e", generated, equation=equation)


def uncredited_methane_t(sheet: Sheet) -> Expr:
    """MG of days that may earn no credits, and so need no GWP."""
    return sheet.derive("methane_generated_t", _generated(sheet, None), equation="uncredited_methane")


def _generated(sheet: Sheet, warming_potential: Expr | None) -> Expr:
    landfill, year = landfill_of(sheet.ledger), sheet.calendar_year
    monthly = landfill.decay_model == "monthly"
    # The yearly model has no months to add up, so its part year goes by days.
    by_own_months = monthly and bool(sheet.spans) and sheet.days < 365 + calendar.isleap(year)
    month_days = decay.days_by_month(sheet.spans) if by_own_months else []
    equation = "decomposed_carbon_monthly" if monthly else ""
    ruling = "own months" if by_own_months else ""
    carbon = [
        sheet.derive(
            "decomposed_carbon", waste.carbon_t(year, month_days), name, equation=equation, ruling=ruling
        )
        for name, waste in sheet.ledger.once(_decaying_waste).items()
    ]
    if monthly and sheet.ledger.once(has_whole_years):
        sheet.rule("even months")
    generated = decay.methane_generated_tco2e(
        _model_correction(sheet, landfill),
        sheet.default("captured_in_baseline"),
        warming_potential,
        _oxidation(sheet, landfill),
        sheet.parameter("methane_fraction"),
        sheet.parameter("doc_f"),
        _methane_correction(sheet, landfill),
        sheet.derive("decomposed_total", total(carbon)),
    )
    return generated if by_own_months else sheet.pro_rata(generated)


def _check_waste_is_monitored(sheet: Sheet) -> None:
    table = table_of(sheet.scope)
    if table not in map(period_scope, range(len(sheet.project.monitoring_periods))):
        return
    projected = projected_years(sheet.ledger.trace)
    if projected and projected[0] <= sheet.calendar_year:
        message = (
            f"The methane generated in {sheet.year} rests on waste that is projected from {projected[0]} on. "
            "Add the tonnes really dumped to the waste history."
        )
        sheet.flag("waste_not_monitored", message, "landfill.waste_t", about=table)


def methane_generated_t(sheet: Sheet) -> Expr:
    """MG: the same in tonnes of methane."""
    return sheet.derive("methane_generated_t", methane_generated_tco2e(sheet) / gwp(sheet))
