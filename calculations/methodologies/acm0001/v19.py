"""ACM0001 v19: BE = BE_CH4 + BE_EC + BE_HG + BE_NG."""

from collections.abc import Sequence

from calculations.errors import MissingInputError
from calculations.metering.metered_year import MeteredYear
from calculations.metering.rules import MeteringRules
from calculations.metering.uncredited import uncredited_t
from calculations.methodologies.acm0001 import baseline_selection
from calculations.methodologies.acm0001.baseline_destruction import rests_on_gas_captured, v19_baseline_t
from calculations.methodologies.acm0001.gas_year import GasYear
from calculations.methodologies.acm0001.metered_gas import metered_gas
from calculations.methodologies.acm0001.planned_gas import planned_gas
from calculations.methodologies.declaration import Equations, Methodology
from calculations.parameters.version_data import data_beside
from calculations.tools import heat
from calculations.tools.electricity import two_way_emissions_tco2
from calculations.tools.flows import Flows
from calculations.tools.fuel import fuel_property, project_fuel_tco2
from calculations.tools.gwp import gwp
from calculations.tools.plausibility import check_energy
from calculations.trace.expressions import Expr, Operand, minimum, total
from calculations.trace.ledger import Sheet, required
from calculations.trace.reporting import record_columns, round_year

UNVERIFIED = "v19_heat_and_gas"
_BY_METHANE = "This version credits heat by the methane sent to boilers"


class Acm0001V19(Equations):
    def ex_ante(self, sheets: Sequence[Sheet]) -> None:
        for sheet in sheets:
            self._record(planned_gas(sheet, flare_loss_required=False))
            round_year(sheet)

    def ex_post(self, year: MeteredYear) -> None:
        gas = metered_gas(year, total_meter_caps=False)
        if rests_on_gas_captured(year.sheet) and (uncredited := uncredited_t(year)):
            gas.captured_t = year.sheet.derive(
                "methane_captured_t", gas.captured_t + uncredited, equation="metered_capture"
            )
        self._record(gas, year)

    def own_emissions(self, year: MeteredYear) -> tuple[Operand, Operand]:
        own = year.own
        consumed = self.own_consumption_tco2(year)
        pipeline_t = own.destroyed_by("pipeline_methane_t", "pipeline")
        return total([consumed, project_fuel_tco2(own.flows), _delivery_tco2e(own.sheet, pipeline_t)]), 0

    def electricity_tco2(self, flows: Flows, year: MeteredYear | None) -> tuple[Expr | None, Expr]:
        """BE_EC and PE_EC, of the plan or of the year to date."""
        deciding = _deciding_mwh(year) if year else None
        return two_way_emissions_tco2(flows.sheet, flows.generated_mwh(), flows.consumed_mwh(), deciding)

    def own_consumption_tco2(self, year: MeteredYear) -> Expr:
        own = year.own
        return two_way_emissions_tco2(own.sheet, None, own.flows.consumed_mwh(), _deciding_mwh(year))[1]

    def _record(self, gas: GasYear, year: MeteredYear | None = None) -> None:
        sheet = gas.sheet
        methane = ((1 - sheet.parameter("ox_top_layer")) * gas.destroyed_t - v19_baseline_t(gas)) * gwp(sheet)
        baseline = sheet.derive("baseline_methane_tco2e", methane)
        displaced, consumed = self.electricity_tco2(gas.flows, year)
        baseline += sheet.derive(
            "baseline_energy_tco2e", total([displaced, _heat_tco2(gas), _natural_gas_tco2(gas)])
        )
        delivery = _delivery_tco2e(sheet, gas.pipeline_t)
        record_columns(sheet, baseline, total([consumed, project_fuel_tco2(gas.flows), delivery]))
        check_energy(gas.flows, gas.for_energy_t)


def _deciding_mwh(year: MeteredYear) -> tuple[Expr, Expr] | None:
    """The generation and consumption that pick TOOL05's defaults: as read or as counted, whichever claims less."""
    generated, consumed = year.flows.generated_mwh(), year.flows.consumed_mwh()
    if generated is None:
        return None
    as_read = (
        total(part.optional("electricity_generated_mwh") for part in year.flows.parts),
        total(part.optional("electricity_consumed_mwh") for part in year.flows.parts),
    )
    if (as_read[1].value > as_read[0].value) == (consumed.value > generated.value):
        return generated, consumed

    def net_tco2(deciding: tuple[Expr, Expr]) -> float:
        displaced, emitted = two_way_emissions_tco2(year.sheet.scratch(), generated, consumed, deciding)
        return (total([displaced]) - emitted).value

    year.sheet.rule("energy meters")
    return min((generated, consumed), as_read, key=net_tco2)


def _heat_tco2(gas: GasYear) -> Expr | None:
    """BE_HG, which goes by the methane sent to the heat equipment and not by the heat metered."""
    sheet, equipment = gas.sheet, gas.sheet.project.energy.heat_equipment
    if equipment is None or gas.boiler_t is None:
        if (tj := gas.flows.heat_tj()) and tj.value:
            message = f"{_BY_METHANE}. Give that, and this key."
            raise MissingInputError(message, "energy.heat_equipment")
        return None
    if gas.flows.stated.heat_generated_tj:
        message = f"{_BY_METHANE}, so the heat stated changes no figure."
        sheet.ledger.flag("input_unused", message, f"{gas.flows.path}.heat_generated_tj")
    efficiency = sheet.given(
        "heat_equipment_efficiency", equipment.efficiency, "energy.heat_equipment.efficiency"
    )
    ratio = minimum(1, efficiency / heat.baseline_boiler_efficiency(sheet))
    methane_t = gas.boiler_t * sheet.default("kiln_share") if equipment.intermittent_kiln else gas.boiler_t
    factor = sheet.override("heat_baseline_factor") or heat.baseline_fuel_t_per_tj(sheet)
    return sheet.derive(
        "displaced_heat", sheet.default("methane_energy") * ratio * methane_t * factor, unverified=UNVERIFIED
    )


def _natural_gas_tco2(gas: GasYear) -> Expr | None:
    """BE_NG."""
    sheet, supply = gas.sheet, gas.sheet.project.energy.gas_supply
    if gas.pipeline_t is None or supply is None or supply.displaced_fuel is None:
        return None
    path = "energy.gas_supply.displaced_fuel"
    factor = fuel_property(
        sheet, "displaced_gas_factor", supply.displaced_fuel, "co2_t_per_tj", path, "lower"
    )
    return sheet.derive(
        "displaced_gas", sheet.default("methane_energy") * gas.pipeline_t * factor, unverified=UNVERIFIED
    )


def _delivery_tco2e(sheet: Sheet, pipeline_t: Expr | None) -> Expr | None:
    """PE_SP for a dedicated pipeline, or PE_DT for trucks."""
    supply, path = sheet.project.energy.gas_supply, "energy.gas_supply"
    if pipeline_t and pipeline_t.value and supply is None:
        message = (
            "Gas supplied to others is taken to enter the natural gas network, with no emissions of delivery."
        )
        sheet.ledger.flag("source_absent", message, path)
    if pipeline_t is None or supply is None or supply.delivery == "network":
        return None
    if supply.delivery == "dedicated_pipeline":
        emissions = sheet.default("methane_energy") * sheet.default("pipeline_factor") * pipeline_t
        return sheet.derive("pipeline_emissions", emissions, unverified=UNVERIFIED)
    source = required(supply.source or None, f"{path}.source", "for the trucks' emissions")
    transport = sheet.given("transport_tco2", supply.transport_tco2, f"{path}.transport_tco2", source)
    delivered = sheet.given("delivered_share", supply.delivered_share, f"{path}.delivered_share", source)
    emissions = sheet.pro_rata(transport) + gwp(sheet) * pipeline_t * (1 - delivered)
    return sheet.derive("truck_emissions", emissions, unverified=UNVERIFIED)


VERSION = Methodology(
    parameters=data_beside(__file__),
    equations=Acm0001V19(),
    metering=MeteringRules(
        "by_minute",
        "lowest",
        whole_hours=True,
        allows_substitution=True,
        allows_sampling=False,
        gas_raises_deductions=True,
    ),
    conditions=baseline_selection.conditions,
    select_baseline=baseline_selection.check_selection,
    pdd_form="later",
)
