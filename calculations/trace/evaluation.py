"""A trace evaluated again with some inputs changed, for one case or for many at once."""

import operator
from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any

import numpy as np

from calculations.trace.decay_sum import carbon_of_year_t, decomposed_by_step_t
from calculations.trace.expressions import HAIR_DIGITS, Node, figure_ids
from calculations.trace.figures import Figure, Trace

_OPERATORS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": np.divide,
    "^": np.power,
    "sum": lambda *terms: reduce(operator.add, terms),
    "min": lambda *terms: reduce(np.minimum, terms),
    "max": lambda *terms: reduce(np.maximum, terms),
    "exp": np.exp,
    "sqrt": np.sqrt,
    "floor": lambda value: np.floor(np.round(value, HAIR_DIGITS)),
    "ceil": lambda value: np.ceil(np.round(value, HAIR_DIGITS)),
    "if_greater": lambda left, right, then, otherwise: np.where(left > right, then, otherwise),
}


class Evaluation:
    """Figures by id, given new values for some. A new value may be an array, one entry for each case.

    Only what is asked for and rests on a changed figure is computed.
    """

    def __init__(self, trace: Trace, changed: Mapping[str, Any]) -> None:
        self.trace = trace
        self._values: dict[str, Any] = dict(changed)
        self._moved = set(changed)
        self._carbon: dict[str, dict[str, Any]] = {}

    def __getitem__(self, name: str) -> Any:
        if name not in self._values:
            figure = self.trace.figures[name]
            value = self._recompute(figure)
            if value is not None:
                self._moved.add(name)
            self._values[name] = figure.value if value is None else value
        return self._values[name]

    def _has_moved(self, node: Node) -> bool:
        names = list(figure_ids(node))
        for name in names:
            self[name]
        return not self._moved.isdisjoint(names)

    def _recompute(self, figure: Figure) -> Any:
        formula = figure.formula
        if isinstance(formula, list) and formula[0] == "decay":
            if figure.qualifier not in self._carbon:
                self._carbon[figure.qualifier] = self._decayed(figure.qualifier, formula[1], formula[2])
            return self._carbon[figure.qualifier].get(figure.id)
        return self._value(formula) if formula is not None and self._has_moved(formula) else None

    def _value(self, node: Node) -> Any:
        if isinstance(node, list):
            return _OPERATORS[node[0]](*map(self._value, node[1:]))
        return self[node] if isinstance(node, str) else node

    def _decayed(self, waste_type: str, doc: Node, k: Node) -> dict[str, Any]:
        """Every decay sum of one waste type by its figure's id, or none if nothing in them has moved."""
        trace, deposits = self.trace, self.trace.deposits[waste_type]
        if not self._has_moved(["sum", doc, k, *deposits.formulas]):
            return {}
        tonnes = [self._value(formula) for formula in deposits.formulas]
        first_year = min(deposits.steps) // trace.steps_per_year
        offset = first_year * trace.steps_per_year
        cases = np.broadcast_shapes(*map(np.shape, [*tonnes, self._value(doc), self._value(k)]))
        by_step = np.zeros((max(deposits.steps) - offset + 1, *cases))
        for step, amount in zip(deposits.steps, tonnes, strict=True):
            by_step[step - offset] += amount
        sums = {
            figure.id: figure.formula[3:]
            for figure in trace.figures.values()
            if figure.qualifier == waste_type
            and isinstance(figure.formula, list)
            and figure.formula[0] == "decay"
        }
        years = max(max(year for year, *_ in sums.values()) - first_year + 1, 1)
        carbon = decomposed_by_step_t(by_step * self._value(doc), self._value(k), years, trace.steps_per_year)
        return {
            name: carbon_of_year_t(carbon[year - first_year], year, month_days) if year >= first_year else 0.0
            for name, (year, *month_days) in sums.items()
        }
