"""How far the investment analysis depends on each large item (TOOL01 v5.2, annex, paragraphs 16 and 17)."""

from collections.abc import Callable

import numpy as np

from calculations.assessment.cash_flow import CAPITAL, REVENUE, RUNNING, CashFlow, CashItem
from calculations.assessment.returns import returns
from calculations.result import Sensitivity
from calculations.trace.evaluation import Evaluation
from calculations.trace.figures import Trace

MATERIAL_SHARE = 0.2
VARIATION = 0.1
_BREAK_EVEN_RANGE = (-1.0, 100.0)
_GRID_POINTS = 201
_PRECISION = 1e-10
_GROUPS = {CAPITAL: "All capital costs", RUNNING: "All running costs", REVENUE: "All revenues"}
# The inputs that scale an item: its kind, and its name where the figure's qualifier is not that.
_SCALED_BY = {
    "capital_cost": (CAPITAL, ""),
    "running_cost": (RUNNING, ""),
    "other_revenue": (REVENUE, ""),
    "electricity_tariff": (REVENUE, "electricity"),
    "heat_tariff": (REVENUE, "heat"),
}


def scaling_inputs(trace: Trace, item: str) -> set[str]:
    """The ids of the figures that scale one item, or a whole kind such as `All running costs`."""
    inputs = set()
    for figure in trace.figures.values():
        if figure.key in _SCALED_BY:
            kind, name = _SCALED_BY[figure.key]
            if item in (f"{kind}: {name or figure.qualifier}", _GROUPS[kind]):
                inputs.add(figure.id)
    return inputs


def sensitivities(cash: CashFlow, hurdle: float) -> list[Sensitivity]:
    """Each kind is varied as a whole too, or a cost split into small items would escape."""
    items = dict(cash.items)
    for kind, title in _GROUPS.items():
        if len(members := [item for item in cash.items.values() if item.kind == kind]) > 1:
            amounts = [amount for item in members for amount in item.amounts]
            items[title] = CashItem(kind, amounts)
    return [
        _sensitivity(cash, name, item, hurdle)
        for name, item in items.items()
        if round(_share(cash, item), 12) > MATERIAL_SHARE
    ]


def _share(cash: CashFlow, item: CashItem) -> float:
    """Of all costs or all revenues, undiscounted and without credits."""
    whole = sum(sum(other.amounts) for other in cash.items.values() if other.is_cost == item.is_cost)
    return sum(item.amounts) / whole if whole else 0


def _sensitivity(cash: CashFlow, name: str, item: CashItem, hurdle: float) -> Sensitivity:
    trace, npv = cash.ledger.trace, str(cash.npv["without_credits"].node)
    inputs = scaling_inputs(trace, name)

    def changed_by(changes: np.ndarray) -> Evaluation:
        return Evaluation(trace, {name: trace.figures[name].value * (1 + changes) for name in inputs})

    # Two variations and a first grid for the break-even are one evaluation, which is what takes the time.
    changes = np.array([-VARIATION, VARIATION, *np.linspace(*_BREAK_EVEN_RANGE, _GRID_POINTS)])
    figures = changed_by(changes)
    _, npvs, *flows = np.broadcast_arrays(
        changes, figures[npv], *(figures[str(flow.node)] for flow in cash.flows("without_credits"))
    )
    lower, higher = (returns(float(npvs[n]), [float(flow[n]) for flow in flows]) for n in (0, 1))
    break_even = _zero_of(lambda finer: changed_by(finer)[npv] - hurdle, changes[2:], npvs[2:] - hurdle)
    return Sensitivity(item=name, share=_share(cash, item), lower=lower, higher=higher, break_even=break_even)


def _zero_of(
    margin: Callable[[np.ndarray], np.ndarray], changes: np.ndarray, margins: np.ndarray
) -> float | None:
    """The first change at which the margin is zero. It is piecewise linear, so a straight line mostly finds that."""
    while len(crossings := np.flatnonzero(np.diff(margins >= 0))):
        (low, high), (at_low, at_high) = (values[crossings[0] :][:2] for values in (changes, margins))
        zero = low + (high - low) * at_low / (at_low - at_high)
        if high - low < 3 * _PRECISION:
            return float(zero)
        beside = np.clip([zero - _PRECISION, zero + _PRECISION], low, high)
        changes = np.union1d(np.linspace(low, high, _GRID_POINTS), beside)
        margins = margin(changes)
    return None
