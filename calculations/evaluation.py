"""A trace evaluated again with some inputs changed, for one case or for many at once."""

import operator
from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any

import numpy as np

from calculations.expressions import HAIR_DIGITS, Node, figure_ids
from calculations.tools.decay import decomposed_carbon_t
from calculations.trace import Figure, Trace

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
        self._carbon: dict[str, tuple[int, Any] | None] = {}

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
            return self._decayed(figure.qualifier, *formula[1:])
        return self._value(formula) if formula is not None and self._has_moved(formula) else None

    def _value(self, node: Node) -> Any:
        if isinstance(node, list):
            return _OPERATORS[node[0]](*map(self._value, node[1:]))
        return self[node] if isinstance(node, str) else node

    def _decayed(self, waste_type: str, doc: Node, k: Node, year: int) -> Any:
        if waste_type not in self._carbon:
            self._carbon[waste_type] = self._carbon_by_year(waste_type, doc, k)
        if (known := self._carbon[waste_type]) is None:
            return None
        first_year, carbon = known
        return carbon[year - first_year] if year >= first_year else 0.0

    def _carbon_by_year(self, waste_type: str, doc: Node, k: Node) -> tuple[int, Any] | None:
        trace, deposits = self.trace, self.trace.deposits[waste_type]
        if not self._has_moved(["sum", doc, k, *deposits.formulas]):
            return None
        tonnes = [self._value(formula) for formula in deposits.formulas]
        first_year = min(deposits.steps) // trace.steps_per_year
        offset = first_year * trace.steps_per_year
        cases = np.broadcast_shapes(*map(np.shape, [*tonnes, self._value(doc), self._value(k)]))
        by_step = np.zeros((max(deposits.steps) - offset + 1, *cases))
        for step, amount in zip(deposits.steps, tonnes, strict=True):
            by_step[step - offset] += amount
        last_year = max(
            figure.year
            for figure in trace.figures.values()
            if figure.key == "decomposed_carbon" and figure.year
        )
        years = max(last_year - first_year + 1, 1)
        return first_year, decomposed_carbon_t(
            by_step * self._value(doc), self._value(k), years, trace.steps_per_year
        )
