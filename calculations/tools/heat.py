"""The emission factor of displaced heat."""

from calculations.errors import MissingInputError
from calculations.tools.fuel import fuel_property
from calculations.trace.expressions import Expr
from calculations.trace.ledger import Sheet


def baseline_fuel_t_per_tj(sheet: Sheet) -> Expr:
    heat = sheet.project.energy.displaced_heat
    if heat is None:
        message = "Needed for the heat claimed. State it, or derive it from the baseline fuel."
        raise MissingInputError(message, "parameters.heat_baseline_factor")
    path = "energy.displaced_heat.fuel"
    return fuel_property(sheet, "baseline_heat_fuel_factor", heat.fuel, "co2_t_per_tj", path, "lower")


def baseline_boiler_efficiency(sheet: Sheet) -> Expr:
    """The highest of those given (option A), or 100% (option B)."""
    heat = sheet.project.energy.displaced_heat
    if heat and heat.efficiencies:
        return sheet.given("boiler_efficiency", max(heat.efficiencies), "energy.displaced_heat.efficiencies")
    return sheet.default("boiler_efficiency")


def heat_factor_t_per_tj(sheet: Sheet) -> Expr:
    """CEF_ther,BL of ACM0001 v09 eq. 15. Its EF_fuel / NCV_fuel is the fuel's factor per unit of energy."""
    key = "heat_baseline_factor"
    return sheet.override(key) or sheet.derive_fixed(
        key, baseline_fuel_t_per_tj(sheet) / baseline_boiler_efficiency(sheet)
    )
