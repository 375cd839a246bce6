"""Emissions of electricity by Verra's VT0010 v1.1 and VT0011 v1.0, of which we have only others' accounts."""

from calculations.errors import MissingInputError
from calculations.tools import electricity
from calculations.trace.expressions import Expr
from calculations.trace.ledger import Sheet


def displaced_tco2(sheet: Sheet, generated_mwh: Expr | None) -> Expr | None:
    """Whether exported power earns grid losses is not known, so it does only where the user gives a source."""
    if generated_mwh is None:
        return None
    factor = electricity.specific_displacement_factor(sheet)
    if factor is None:
        return _nothing(sheet, generated_mwh, "displaced_electricity", "electricity_baseline_factor")
    emissions = electricity.emissions_tco2(generated_mwh, factor, sheet.override("grid_losses_baseline"))
    return sheet.derive("displaced_electricity", emissions, ruling="verra defaults")


def consumed_tco2(sheet: Sheet, consumed_mwh: Expr) -> Expr:
    factor = sheet.override("electricity_project_factor")
    if factor is None and sheet.project.energy.consumed_power.supply == "grid":
        factor = _consumption_margin_t_per_mwh(sheet)
    elif factor is None:
        factor = electricity.specific_consumption_factor(sheet)
    if factor is None:
        return _nothing(sheet, consumed_mwh, "project_electricity", "electricity_project_factor")
    default = sheet.ledger.version.defaults["default_consumption_losses"]
    losses = sheet.override("grid_losses_project") or sheet.default("grid_losses_project", default)
    return sheet.derive("project_electricity", electricity.emissions_tco2(consumed_mwh, factor, losses))


def _consumption_margin_t_per_mwh(sheet: Sheet) -> Expr | None:
    if (margins := electricity.grid_margins(sheet, consumed=True)) is None:
        return None
    weight = sheet.default("consumption_margin_weight")
    return sheet.derive_fixed("consumption_margin", electricity.weighted_t_per_mwh(margins, weight))


def _nothing(sheet: Sheet, mwh: Expr, key: str, factor_key: str) -> Expr:
    """No electricity needs no factor. Any other amount does, as VT0010's defaults are not known."""
    if mwh.value:
        message = (
            "Needed, as this version has no default that we know. State it, or derive it from the grid's margins, "
            "its power units, or a captive plant's fuel."
        )
        raise MissingInputError(message, f"parameters.{factor_key}")
    return sheet.derive(key, mwh * 0)
