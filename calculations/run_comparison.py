"""Two calculations side by side: which inputs differ, and the effect in tonnes."""

from dataclasses import dataclass
from typing import Any

from calculations.differences import differences
from calculations.engine import Calculation
from calculations.evaluation import Evaluation
from calculations.trace import figure_id

_MOST_EFFECTS = 100


@dataclass
class InputChange:
    path: str
    before: Any
    after: Any
    effect: float | None
    """On the first calculation's reductions, in t CO₂e, if this alone changed. None where it is no plain number."""


@dataclass
class YearChange:
    year: int
    before: int | None
    after: int | None

    @property
    def change(self) -> int:
        return (self.after or 0) - (self.before or 0)


@dataclass
class RunComparison:
    inputs: list[InputChange]
    years: list[YearChange]

    @property
    def change(self) -> int:
        return sum(year.change for year in self.years)


def _by_year(calculation: Calculation) -> dict[int, int]:
    reductions: dict[int, int] = {}
    for table in calculation.result.tables:
        for year in table.years:
            reductions[year.year] = reductions.get(year.year, 0) + year.reported.reductions
    return reductions


def compare_runs(first: Calculation, second: Calculation) -> RunComparison:
    changes = list(differences(first.project.as_json(), second.project.as_json()))
    inputs = [
        InputChange(**change, effect=_effect(first, second, change["path"]) if n < _MOST_EFFECTS else None)
        for n, change in enumerate(changes)
    ]
    before, after = _by_year(first), _by_year(second)
    return RunComparison(
        inputs, [YearChange(year, before.get(year), after.get(year)) for year in sorted(before | after)]
    )


def _effect(first: Calculation, second: Calculation, path: str) -> float | None:
    """Give the first trace the second's values for the figures that this key states, or replaces a default of."""
    changed = {}
    for figure in first.trace.figures.values():
        other = second.trace.figures.get(figure.id) or second.trace.find(
            figure.scope, None, figure.key, figure.qualifier
        )
        if (
            other
            and other.value != figure.value
            and any(path in (one.path, f"{one.path}.{figure.year}") for one in (figure, other))
        ):
            changed[figure.id] = other.value
    if not changed:
        return None
    again = Evaluation(first.trace, changed)
    totals = [figure_id(table.scope, None, "total_reductions") for table in first.result.tables]
    return float(sum(again[name] - first.trace.figures[name].value for name in totals))
