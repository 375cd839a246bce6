"""The global warming potential of methane."""

from calculations.parameters import Default
from calculations.programmes import PROGRAMMES
from calculations.result import Finding
from calculations.trace.expressions import Expr
from calculations.trace.ledger import Ledger, Sheet, finding_id

_CODE, _PATH = "gwp_override", "parameters.gwp"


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
        sheet.ledger.flag(_CODE, message, _PATH, about=_both(stated.value, scheduled.value))
    return stated


def override_finding(ledger: Ledger, stated: float, scheduled: float) -> Finding | None:
    """One finding serves all years with the same two values."""
    return ledger.findings.get(finding_id(_CODE, _PATH, _both(stated, scheduled)))


def _both(stated: float, scheduled: float) -> str:
    return f"{stated:g}/{scheduled:g}"
