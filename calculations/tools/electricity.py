"""Emission factors of electricity (TOOL05, TOOL07)."""

from calculations.result import GridFactorResult
from calculations.tools.fuel import fuel_property
from calculations.tools.grid.margins import study_grid
from calculations.tools.grid.units import GJ_PER_MWH
from calculations.trace.expressions import Expr, if_greater, maximum
from calculations.trace.ledger import Ledger, Sheet, required

Margins = tuple[Expr, Expr | None]
"""The operating margin, and the build margin unless the tool does without one."""


def grid_margins(sheet: Sheet, *, consumed: bool = False) -> Margins | None:
    """Stated, or from the grid's power units. None if neither is given."""
    if sheet.project.energy.grid:
        study = sheet.ledger.once(study_grid)
        side = study.consumed if consumed else study.supplied
        return side.operating.t_per_mwh, side.build.t_per_mwh if side.build else None
    margins = sheet.project.energy.grid_margins
    if margins is None:
        return None
    operating, build = (
        sheet.given(key, getattr(margins, key), f"energy.grid_margins.{key}", margins.source)
        for key in ("operating_margin", "build_margin")
    )
    return operating, build


def weighted_t_per_mwh(margins: Margins, weight: Expr) -> Expr:
    """TOOL07 v7 eq. 16, which is eq. 13 of v1.1."""
    operating, build = margins
    return operating * weight + build * (1 - weight) if build else operating * weight


def combined_margin_t_per_mwh(sheet: Sheet) -> Expr | None:
    margins = grid_margins(sheet)
    return _combined(sheet, margins) if margins else None


def _combined(sheet: Sheet, margins: Margins) -> Expr:
    name = "first_period_weight" if sheet.project.crediting_period.number == 1 else "later_period_weight"
    default = sheet.ledger.version.defaults[name if margins[1] else "whole_margin_weight"]
    weight = sheet.default("operating_margin_weight", default)
    return sheet.derive_fixed("combined_margin", weighted_t_per_mwh(margins, weight))


def grid_factor(ledger: Ledger) -> GridFactorResult | None:
    """The margins for power supplied, unless they go by year. Those that no figure uses stay out of the trace."""
    stated = ledger.project.energy.grid_margins
    if stated and dict in (type(stated.operating_margin), type(stated.build_margin)):
        return None
    sheet = Sheet(ledger)
    if (margins := grid_margins(sheet if sheet.find("operating_margin") else sheet.scratch())) is None:
        return None
    operating, build = margins
    return GridFactorResult(
        operating_margin=operating.value,
        build_margin=build.value if build else None,
        combined_margin=_combined(sheet.scratch(), margins).value,
    )


def captive_factor_t_per_mwh(fuel_t_per_tj: Expr, efficiency: Expr) -> Expr:
    """ACM0001 v09 eq. 14. Its EF_fuel / NCV_fuel is the fuel's factor per unit of energy."""
    return fuel_t_per_tj / (1000 * efficiency) * GJ_PER_MWH


def specific_displacement_factor(sheet: Sheet) -> Expr | None:
    """The factor of displaced electricity where it is stated or can be derived."""
    key = "electricity_baseline_factor"
    path = "energy.displaced_power"
    supply = sheet.project.energy.displaced_power
    if stated := sheet.override(key):
        return stated
    if supply.supply == "grid":
        return combined_margin_t_per_mwh(sheet)
    if supply.fuel is None:
        return None
    fuel = fuel_property(
        sheet, "baseline_power_fuel_factor", supply.fuel, "co2_t_per_tj", f"{path}.fuel", "lower"
    )
    if max(supply.efficiencies, default=0) > sheet.ledger.version.defaults["baseline_plant_efficiency"].value:
        efficiency = sheet.given(
            "baseline_plant_efficiency", max(supply.efficiencies), f"{path}.efficiencies"
        )
    else:
        efficiency = sheet.default("baseline_plant_efficiency")
    return sheet.derive_fixed(
        key, captive_factor_t_per_mwh(fuel, efficiency), equation="captive_baseline_factor"
    )


def specific_consumption_factor(sheet: Sheet) -> Expr | None:
    """The factor of consumed electricity where it is stated or can be derived."""
    key = "electricity_project_factor"
    path = "energy.consumed_power"
    supply = sheet.project.energy.consumed_power
    if stated := sheet.override(key):
        return stated
    if supply.supply == "grid":
        return combined_margin_t_per_mwh(sheet)
    if supply.fuel is None:
        return None
    fuel = fuel_property(
        sheet, "project_power_fuel_factor", supply.fuel, "co2_t_per_tj", f"{path}.fuel", "upper"
    )
    lowest = required(
        min(supply.efficiencies, default=None), f"{path}.efficiencies", "to derive the plant's factor"
    )
    if len(supply.efficiencies) > 1:
        sheet.rule("cautious efficiency")
    efficiency = sheet.given("project_plant_efficiency", lowest, f"{path}.efficiencies")
    return sheet.derive_fixed(
        key, captive_factor_t_per_mwh(fuel, efficiency), equation="captive_project_factor"
    )


def displacement_default(sheet: Sheet, key: str) -> Expr:
    energy = sheet.project.energy
    name = "hydro_displacement_factor" if energy.mostly_hydro else "default_displacement_factor"
    if energy.displaced_power.supply == "captive":
        name = "captive_displacement_factor"
    return sheet.default(key, sheet.ledger.version.defaults[name])


def displacement_factor_t_per_mwh(sheet: Sheet) -> Expr:
    return specific_displacement_factor(sheet) or displacement_default(sheet, "electricity_baseline_factor")


def _stated_selling_factor(sheet: Sheet) -> Expr | None:
    """Of the grid that the project both sells to and buys from."""
    energy = sheet.project.energy
    if energy.displaced_power.supply == energy.consumed_power.supply == "grid":
        return sheet.override("electricity_baseline_factor")
    return None


def consumption_factor_t_per_mwh(sheet: Sheet) -> Expr:
    if specific := specific_consumption_factor(sheet):
        return specific
    key, default = "electricity_project_factor", sheet.ledger.version.defaults["default_consumption_factor"]
    if (selling := _stated_selling_factor(sheet.scratch())) and selling.value > default.value:
        return _at_least_selling_factor(sheet, sheet.default("default_consumption_factor"))
    return sheet.default(key, default)


def _at_least_selling_factor(sheet: Sheet, default: Expr) -> Expr:
    key, selling = "electricity_project_factor", _stated_selling_factor(sheet)
    if selling is None:
        return sheet.derive(key, default, equation="shared_default")
    return sheet.derive(key, maximum(default, selling), equation="one_grid", ruling="one grid")


def consumption_losses(sheet: Sheet) -> Expr:
    captive = sheet.project.energy.consumed_power.supply == "captive"
    default = sheet.ledger.version.defaults["captive_losses" if captive else "default_consumption_losses"]
    return sheet.override("grid_losses_project") or sheet.default("grid_losses_project", default)


def emissions_tco2(mwh: Expr, factor_t_per_mwh: Expr, losses: Expr | None) -> Expr:
    """TOOL05 eq. 1 and 2."""
    return mwh * factor_t_per_mwh * (1 + losses) if losses else mwh * factor_t_per_mwh


def _separate_emissions_tco2(
    sheet: Sheet, generated_mwh: Expr | None, consumed_mwh: Expr
) -> tuple[Expr | None, Expr]:
    displaced = None
    if generated_mwh is not None:
        captive = sheet.project.energy.displaced_power.supply == "captive"
        default = sheet.ledger.version.defaults[
            "captive_losses" if captive else "default_displacement_losses"
        ]
        losses = sheet.override("grid_losses_baseline") or sheet.default("grid_losses_baseline", default)
        emissions = emissions_tco2(generated_mwh, displacement_factor_t_per_mwh(sheet), losses)
        displaced = sheet.derive("displaced_electricity", emissions)
    consumed = emissions_tco2(consumed_mwh, consumption_factor_t_per_mwh(sheet), consumption_losses(sheet))
    return displaced, sheet.derive("project_electricity", consumed)


def two_way_emissions_tco2(
    sheet: Sheet, generated_mwh: Expr | None, consumed_mwh: Expr, deciding: tuple[Expr, Expr] | None = None
) -> tuple[Expr | None, Expr]:
    """BE_EC and PE_EC where both go through TOOL05.

    On one supply, the larger quantity picks the defaults of both (v3 paragraphs 20 and 28). The grid and a captive
    plant are separate scenarios of the tool, and each keeps its own defaults.
    `deciding` is the generation and consumption to compare in place of these, such as those of the year to date.
    """
    energy = sheet.project.energy
    if deciding is None and generated_mwh:
        deciding = generated_mwh, consumed_mwh
    if deciding is None or energy.displaced_power.supply != energy.consumed_power.supply:
        return _separate_emissions_tco2(sheet, generated_mwh, consumed_mwh)
    generation, consumption = deciding

    def factor() -> Expr:
        low = displacement_default(sheet, "default_displacement_factor")
        return if_greater(consumption, generation, sheet.default("default_consumption_factor"), low)

    def losses(key: str) -> Expr:
        if stated := sheet.override(key):
            return stated
        if energy.consumed_power.supply == "captive":
            return sheet.default(key, sheet.ledger.version.defaults["captive_losses"])
        high, low = sheet.default("default_consumption_losses"), sheet.default("default_displacement_losses")
        return sheet.derive(key, if_greater(consumption, generation, high, low), equation="shared_default")

    displaced = None
    if generated_mwh:
        selling = specific_displacement_factor(sheet) or sheet.derive(
            "electricity_baseline_factor", factor(), equation="shared_default"
        )
        emissions = emissions_tco2(generated_mwh, selling, losses("grid_losses_baseline"))
        displaced = sheet.derive("displaced_electricity", emissions)
    buying = specific_consumption_factor(sheet) or _at_least_selling_factor(sheet, factor())
    consumed = emissions_tco2(consumed_mwh, buying, losses("grid_losses_project"))
    return displaced, sheet.derive("project_electricity", consumed)
