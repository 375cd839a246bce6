"""ACM0001 v06, v07 and v09, which share their equations: BE = (MD_project − MD_BL)·GWP + displaced energy."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from calculations.metering.claim import Restated
from calculations.metering.metered_year import MeteredYear
from calculations.methodologies.acm0001.baseline_destruction import (
    baseline_destroys_methane,
    by_first_year_factor_t,
    early_baseline_t,
    fixes_factor_in_first_year,
)
from calculations.methodologies.acm0001.gas_year import GasYear
from calculations.methodologies.acm0001.metered_gas import metered_gas
from calculations.methodologies.acm0001.planned_gas import planned_gas
from calculations.parameters.features import Feature
from calculations.tools import electricity
from calculations.tools.displaced_energy import displaced_energy_terms
from calculations.tools.flows import Flows
from calculations.tools.fuel import project_fuel_tco2
from calculations.tools.gwp import gwp
from calculations.tools.plausibility import check_energy
from calculations.trace.expressions import Expr, Operand, maximum, total
from calculations.trace.ledger import Sheet
from calculations.trace.reporting import record_columns, round_year


@dataclass(frozen=True)
class EarlyAcm0001:
    credits_pipeline: bool

    def ex_ante(self, sheets: Sequence[Sheet]) -> None:
        years = [
            planned_gas(sheet, flare_loss_required=True, credits_pipeline=self.credits_pipeline)
            for sheet in sheets
        ]
        for gas in years:
            self._record(gas, years)
            round_year(gas.sheet)

    def ex_post(self, year: MeteredYear) -> None:
        years = _gas_by_year(year.history) if fixes_factor_in_first_year(year.sheet) else []
        self._record(metered_gas(year, total_meter_caps=True), years)

    def own_emissions(self, year: MeteredYear) -> tuple[Operand, Operand]:
        return self._project_tco2(year.own.flows), 0

    def restated(self, before: Mapping[int, MeteredYear], year: MeteredYear) -> Restated:
        """More of the first twelve months give another AF, which holds for the earlier ones too."""
        if not fixes_factor_in_first_year(year.sheet):
            return {}
        then, now, restated = _gas_by_year(before), _gas_by_year(year.history), {}
        for gas in then:
            old, new = by_first_year_factor_t(gas, then), by_first_year_factor_t(gas, now)
            if math.isclose(old.value, new.value, rel_tol=1e-12):
                continue
            sheet = Sheet(gas.sheet.ledger, f"{year.own.sheet.scope}-first_year", gas.sheet.year)
            methane_t = sheet.derive("restated_baseline_t", new - old, ruling="first year")
            tco2e = sheet.derive("restated_tco2e", 0 - methane_t * gwp(gas.sheet))
            restated[sheet.calendar_year] = {
                "methane_baseline_t": methane_t,
                "baseline_methane_tco2e": tco2e,
                "reductions_tco2e": tco2e,
            }
        return restated

    def _record(self, gas: GasYear, years: Sequence[GasYear]) -> None:
        sheet = gas.sheet
        methane = (gas.destroyed_t - early_baseline_t(gas, years)) * gwp(sheet)
        baseline = sheet.derive("baseline_methane_tco2e", methane)
        baseline += sheet.derive("baseline_energy_tco2e", total(displaced_energy_terms(gas.flows)))
        record_columns(sheet, baseline, self._project_tco2(gas.flows))
        check_energy(gas.flows, gas.for_energy_t)

    def _project_tco2(self, flows: Flows) -> Expr:
        nets = _nets_baseline_energy(flows.sheet)
        fuel = project_fuel_tco2(flows, flows.sheet.project.baseline.fuels if nets else ())
        return total([self._project_electricity_tco2(flows, nets=nets), fuel])

    def _project_electricity_tco2(self, flows: Flows, *, nets: bool) -> Expr:
        sheet, baseline = flows.sheet, flows.sheet.project.baseline
        mwh = flows.consumed_mwh()
        if nets and baseline.electricity_consumed_mwh is not None:
            path = "baseline.electricity_consumed_mwh"
            before = sheet.given(
                "baseline_electricity_mwh", baseline.electricity_consumed_mwh, path, baseline.source
            )
            mwh = maximum(0, mwh - sheet.pro_rata(before))
        if sheet.ledger.version.has(Feature.GRID_LOSSES):
            losses = electricity.consumption_losses(sheet)
        else:
            losses = None
            if sheet.project.parameters.grid_losses_project:
                message = f"{sheet.project.methodology} counts no grid losses."
                sheet.ledger.flag("input_unused", message, "parameters.grid_losses_project")
        emissions = electricity.emissions_tco2(mwh, electricity.consumption_factor_t_per_mwh(sheet), losses)
        return sheet.derive("project_electricity", emissions)


def _gas_by_year(history: Mapping[int, MeteredYear]) -> list[GasYear]:
    return [metered_gas(history[year], total_meter_caps=True) for year in sorted(history)]


def _nets_baseline_energy(sheet: Sheet) -> bool:
    """A baseline that neither destroys nor vents captured gas ran no blower."""
    baseline = sheet.project.baseline
    if baseline.electricity_consumed_mwh is None and not baseline.fuels:
        return False
    if baseline.captured_and_vented or baseline_destroys_methane(sheet):
        return True
    if baseline.electricity_consumed_mwh or baseline.fuels:
        message = (
            "The baseline destroys no methane, so the electricity and fuel of its capture system are not deducted. "
            "If it captured and vented its gas, give the source."
        )
        sheet.ledger.flag(
            "baseline_contradiction", message, "baseline.captured_and_vented", severity="warning"
        )
    return False
