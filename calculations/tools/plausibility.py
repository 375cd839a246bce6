"""Checks that raise findings and change no figure."""

from calculations.tools.electricity import GJ_PER_MWH
from calculations.tools.flows import Flows


def check_energy(flows: Flows, for_energy_t: float) -> None:
    """More electricity or heat than the methane burnt for it can yield."""
    sheet, defaults = flows.sheet, flows.sheet.ledger.version.defaults
    mwh, heat_tj = (amount.value if amount else 0.0 for amount in (flows.generated_mwh(), flows.heat_tj()))
    gas_gj = for_energy_t / defaults["methane_density"].value * defaults["methane_ncv"].value / 1000
    best_efficiency = defaults["baseline_plant_efficiency"].value
    if flows.derived_generation_mwh is None and mwh * GJ_PER_MWH > gas_gj * best_efficiency:
        most = gas_gj * best_efficiency / GJ_PER_MWH
        message = (
            f"{mwh:,.0f} MWh are claimed in {sheet.year}, but the methane burnt for energy yields at most "
            f"{most:,.0f} MWh, even at {best_efficiency:.0%} efficiency. Later years may too."
        )
        sheet.ledger.flag("energy_exceeds_gas", message, f"{flows.path}.electricity_generated_mwh")
    elif mwh * GJ_PER_MWH + heat_tj * 1000 > gas_gj * (1 + 1e-9):
        message = (
            f"The electricity and heat claimed in {sheet.year} exceed the {gas_gj / 1000:,.1f} TJ "
            "in the methane burnt for energy. Later years may too."
        )
        sheet.ledger.flag("energy_exceeds_gas", message, f"{flows.path}.heat_generated_tj")
