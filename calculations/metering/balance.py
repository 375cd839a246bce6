"""Where the credits went. Pages, reports and the workbook print these figures and no others."""

import math
from collections.abc import Iterator, Sequence

from calculations.metering.metered_year import MeteredYear
from calculations.metering.reasons import LOSSES
from calculations.result import Deduction, Loss, MethaneBalance
from calculations.tools.gwp import gwp
from calculations.trace.evaluation import Evaluation
from calculations.trace.expressions import Expr, total
from calculations.trace.ledger import Sheet
from calculations.trace.reporting import recorded

_STEPS = LOSSES | {"revised": "Earlier periods of the year, revised", "cap": "The cap"}
_FLOAT_NOISE = 1e-9


def methane_balance(years: Sequence[MeteredYear]) -> MethaneBalance:
    whole = Sheet(years[0].sheet.ledger, years[0].own.sheet.scope)
    lost: dict[str, list[tuple[Expr, Expr]]] = {step: [] for step in _STEPS}
    for year in years:
        for step, methane_t in _lost_t(year):
            lost[step].append((year.own.sheet.derive("lost_t", methane_t, step), gwp(year.own.sheet)))
    losses = []
    for step, by_year in lost.items():
        if by_year:
            tonnes = whole.derive("total_lost_t", total(methane_t for methane_t, _ in by_year), step)
            tco2e = whole.derive(
                "total_lost_tco2e", total(methane_t * per_t for methane_t, per_t in by_year), step
            )
            losses.append(Loss(step=step, label=_STEPS[step], methane_t=tonnes.value, tco2e=tco2e.value))
        elif step != "revised":
            losses.append(Loss(step=step, label=_STEPS[step], methane_t=0, tco2e=0))
    credited = [_credited_t(year.own.sheet).value for year in years]
    collected = math.fsum([*credited, *(loss.methane_t for loss in losses)])
    return MethaneBalance(collected_t=collected, losses=losses, credited_t=math.fsum(credited))


def _credited_t(sheet: Sheet) -> Expr:
    return sheet.find("methane_credited_t") or recorded(sheet, "methane_destroyed_t")


def _lost_t(year: MeteredYear) -> Iterator[tuple[str, Expr]]:
    sheet = year.own.sheet
    for step in LOSSES:
        if terms := [gas.lost_t[step] for gas in year.own.devices if step in gas.lost_t]:
            yield step, total(terms)
    if year.previous:
        before, own, now = (
            total(gas.destroyed_t for gas in span.devices) for span in (year.previous, year.own, year)
        )
        if abs((revised := before + own - now).value) > _FLOAT_NOISE * now.value:
            yield "revised", revised
    destroyed = sheet.find("devices_destroyed_t") or recorded(sheet, "methane_destroyed_t")
    if abs((capped := destroyed - _credited_t(sheet)).value) > _FLOAT_NOISE * abs(destroyed.value):
        yield "cap", capped


def deductions(years: Sequence[MeteredYear]) -> Iterator[Deduction]:
    """Each with what the period would claim more without it."""
    for year in years:
        trace, claim = year.sheet.ledger.trace, recorded(year.own.sheet, "reductions_tco2e")
        for step, amount, lever in year.deducted:
            if abs(amount.value) <= _FLOAT_NOISE * abs(lever.value):
                continue
            figure = trace.figures[str(amount.node)]
            without = Evaluation(trace, {str(lever.node): lever.value - amount.value})[str(claim.node)]
            source = "The claim without this deduction, less the claim"
            tco2e = year.own.sheet.measured(
                "deduction_tco2e", round(float(without) - claim.value, 9) + 0.0, source, step
            )
            yield Deduction(
                step=step,
                label=figure.label,
                year=year.sheet.calendar_year,
                figure=figure.id,
                amount=amount.value,
                unit=figure.unit,
                tco2e=tco2e.value,
            )
