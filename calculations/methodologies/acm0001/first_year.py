"""The project's destruction efficiency in its first year, which fixes AF under option 1 (v09 eq. 4)."""

from collections.abc import Sequence
from datetime import date, timedelta

from calculations.errors import InputError
from calculations.methodologies.acm0001.gas_year import GasYear
from calculations.methodologies.acm0001.generation import methane_generated_t
from calculations.methodologies.operation_start import operation_start
from calculations.schema.base import months_after
from calculations.trace.expressions import Expr, total
from calculations.trace.figures import EX_ANTE, table_of
from calculations.trace.ledger import Sheet

_KEY = "first_year_efficiency"


def first_year_efficiency(years: Sequence[GasYear]) -> tuple[Sheet, Expr | None]:
    """Over the plant's first twelve months, or those of them that `years` hold so far.

    Returns the sheet that it is recorded on. It is None while those months have destroyed nothing yet.
    """
    ledger, first_day = years[0].sheet.ledger, years[0].sheet.spans[0][0]
    baseline, start = ledger.project.baseline, operation_start(ledger)
    end = months_after(start, 12) - timedelta(1)
    last_day = min(years[-1].sheet.spans[-1][1], end)
    days_here = sum(
        (last - max(first, start)).days + 1
        for gas in years
        for first, last in _days_up_to(gas.sheet, end)
        if last >= start
    )
    if first_day > start or days_here <= (last_day - start).days:
        if baseline.first_year_efficiency is not None:
            shared = Sheet(ledger)
            return shared, shared.given(
                _KEY, baseline.first_year_efficiency, f"baseline.{_KEY}", baseline.source
            )
        message = f"The plant's first twelve months begin on {start}, and are not all in this project. "
        if first_day > end:
            end = date(first_day.year, 12, 31)
        message += f"AF is fixed on the days here from {first_day} to {end}. "
        message += "Give the first year's efficiency if it is known."
        # Every later period rests on that AF, so ex post the finding belongs to them all.
        scope = EX_ANTE if years[0].sheet.scope == EX_ANTE else ""
        ledger.flag("first_year_not_monitored", message, "baseline.option", about=scope, scope=scope)
    within = [(gas, _days_up_to(gas.sheet, end)) for gas in years if gas.sheet.spans[0][0] <= end]
    fixed = Sheet(ledger, table_of(within[-1][0].sheet.scope))
    destroyed, generated = [], []
    for gas, spans in within:
        sheet = gas.sheet
        if spans != sheet.spans:
            sheet = Sheet.over(ledger, f"{fixed.scope}-first_year", *spans)
        destroyed.append(gas.destroyed_t if sheet is gas.sheet else gas.destroyed_within(sheet))
        generated.append(methane_generated_t(sheet))
    if total(destroyed).value and total(generated).value:
        return fixed, fixed.derive(_KEY, total(destroyed) / total(generated), ruling="first year")
    if years[-1].sheet.spans[-1][1] < end:
        return fixed, None
    message = f"No methane is generated and destroyed from {first_day} to {end}, so AF cannot be fixed there."
    raise InputError(f"{message} Use yearly.", "baseline.option")


def _days_up_to(sheet: Sheet, end: date) -> tuple[tuple[date, date], ...]:
    return tuple((first, min(last, end)) for first, last in sheet.spans if first <= end)
