"""The global warming potential of methane."""

from calculations.parameters import Default
from calculations.programmes import PROGRAMMES
from calculations.trace.expressions import Expr
from calculations.trace.ledger import Sheet


def scheduled_gwp(programme: str, year: int) -> Default:
    return PROGRAMMES[programme].gwp(year)


def gwp(sheet: Sheet) -> Expr:
    """t CO₂e per t CH₄ in the sheet's year."""
    scheduled = scheduled_gwp(sheet.project.programme, sheet.calendar_year)
    stated = sheet.override("gwp")
    if stated is None:
        return sheet.default("gwp", scheduled, dated=True)
    if stated.value != scheduled.value:
        message = f"The GWP is set to {stated.value:g} from {sheet.year}, where the schedule has {scheduled.value:g}."
        sheet.ledger.flag(
            "gwp_override", message, "parameters.gwp", about=f"{stated.value:g}/{scheduled.value:g}"
        )
    return stated
