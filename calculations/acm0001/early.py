"""ACM0001 v06, v07 and v09, which share their equations: BE = (MD_project − MD_BL)·GWP + displaced energy."""

from collections.abc import Sequence
from dataclasses import dataclass

from calculations.acm0001.baseline_destruction import early_baseline_t
from calculations.acm0001.gas import GasYear
from calculations.acm0001.metered_gas import metered_gas
from calculations.acm0001.planned_gas import planned_gas
from calculations.expressions import Expr, maximum, total
from calculations.ledger import Sheet
from calculations.metering.metered_year import MeteredYear
from calculations.reporting import close_year
from calculations.tools import electricity
from calculations.tools.displaced_energy import displaced_energy_terms
from calculations.tools.flows import Flows
from calculations.tools.fuel import project_fuel_tco2
from calculations.tools.gwp import gwp
from calculations.tools.plausibility import check_energy


@dataclass(frozen=True)
class EarlyAcm0001:
    counts_grid_losses: bool
    credits_pipeline: bool

    def ex_ante(self, sheets: Sequence[Sheet]) -> None:
        self._close(
            [
                planned_gas(sheet, flare_loss_required=True, credits_pipeline=self.credits_pipeline)
                for sheet in sheets
            ]
        )

    def ex_post(self, years: Sequence[MeteredYear]) -> None:
        self._close([metered_gas(year, total_meter_caps=True) for year in years])

    def _close(self, years: Sequence[GasYear]) -> None:
        for gas in years:
            sheet = gas.sheet
            methane = (gas.destroyed_t - early_baseline_t(gas, years)) * gwp(sheet)
            baseline = sheet.derive("baseline_methane_tco2e", methane)
            baseline += sheet.derive("baseline_energy_tco2e", total(displaced_energy_terms(gas.flows)))
            fuel = project_fuel_tco2(gas.flows, sheet.project.baseline.fuels)
            close_year(sheet, baseline, total([self._project_electricity_tco2(gas.flows), fuel]))
            check_energy(gas.flows, gas.for_energy_t)

    def _project_electricity_tco2(self, flows: Flows) -> Expr:
        sheet, baseline = flows.sheet, flows.sheet.project.baseline
        mwh = flows.consumed_mwh()
        if baseline.electricity_consumed_mwh is not None:
            path = "baseline.electricity_consumed_mwh"
            before = sheet.given(
                "baseline_electricity_mwh", baseline.electricity_consumed_mwh, path, baseline.source
            )
            mwh = maximum(0, mwh - sheet.pro_rata(before))
        if self.counts_grid_losses:
            losses = electricity.consumption_losses(sheet)
        else:
            losses = None
            if sheet.project.parameters.grid_losses_project:
                message = f"{sheet.project.methodology} counts no grid losses."
                sheet.ledger.flag("input_unused", message, "parameters.grid_losses_project")
        emissions = electricity.emissions_tco2(mwh, electricity.consumption_factor_t_per_mwh(sheet), losses)
        return sheet.derive("project_electricity", emissions)
