"""The global warming potential of methane."""

from functools import cache

from calculations import parameters
from calculations.expressions import Expr
from calculations.ledger import Sheet
from calculations.parameters import Default


@cache
def scheduled_gwp(programme: str, year: int) -> Default:
    rows = parameters.load("gwp")["schedule"]
    row = [
        row for row in rows if row["from_year"] <= year and programme in row.get("programmes", [programme])
    ][-1]
    return Default(row["value"], row["source"], row.get("unverified", ""))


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
