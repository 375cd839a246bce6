"""Two calculations side by side: which inputs differ, and the effect in tonnes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from calculations.engine import Calculation, calculate
from calculations.errors import InputError
from calculations.schema.differences import differences
from calculations.schema.project import Description, ProjectFile
from calculations.trace.evaluation import Evaluation
from calculations.trace.figures import figure_id

_MOST_EFFECTS = 100
_MOST_FIGURES = 200_000
"""How many are computed again for one comparison, so that a large project answers in time."""
_NOT_IN_REDUCTIONS = {
    *Description.model_fields,
    "confirmations",
    "baseline_selection",
    "additionality",
    "justifications",
    "uncertainty",
    "monitoring_plan",
    "evidence",
    "submitted_periods",
    "period_corrections",
} - {"time_zone"}


@dataclass
class InputChange:
    path: str
    before: Any
    after: Any
    effect: float | None
    """On the first calculation's reductions, in t CO₂e, if this alone changed. None where it cannot change alone."""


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


def _inputs(calculation: Calculation) -> dict[str, Any]:
    """The project file, without the copies that freezing keeps of earlier inputs."""
    copies: Any = {"submitted_forecast": {"design"}, "submitted_periods": {"__all__": {"inputs"}}}
    return calculation.project.model_dump(mode="json", exclude_defaults=True, exclude=copies)


def compare_runs(first: Calculation, second: Calculation) -> RunComparison:
    old, new = _inputs(first), _inputs(second)
    inputs = [InputChange(**change, effect=None) for change in differences(old, new)]
    weighed = [
        difference for difference in inputs if difference.path.partition(".")[0] not in _NOT_IN_REDUCTIONS
    ]
    # Logs take too long to read again; their trace serves for inputs that are plain numbers.
    affordable = 0 if first.project.monitoring_periods else _MOST_FIGURES // len(first.trace.figures)
    tried: set[tuple[str, ...]] = set()
    for n, change in enumerate(weighed[:_MOST_EFFECTS]):
        if n >= affordable:
            change.effect = _effect_by_trace(first, second, change.path)
        elif (keys := _smallest_step(old, new, change.path)) not in tried:
            tried.add(keys)
            if (document := _with_value_of(new, old, keys)) != old:
                change.effect = _effect_by_calculation(first, document)
    before, after = _by_year(first), _by_year(second)
    return RunComparison(
        inputs, [YearChange(year, before.get(year), after.get(year)) for year in sorted(before | after)]
    )


def _child(parent: Any, key: str) -> Any:
    if isinstance(parent, list):
        return parent[int(key)] if int(key) < len(parent) else None
    return parent.get(key) if isinstance(parent, dict) else None


def _smallest_step(old: Any, new: Any, path: str) -> tuple[str, ...]:
    """The keys to a changed value. A row, or an override with its source, comes and goes as a whole."""
    keys = path.split(".")
    for n, key in enumerate(keys):
        is_whole = isinstance(old or new, list) or keys[:n] == ["parameters"]
        old, new = _child(old, key), _child(new, key)
        if (old is None or new is None) and is_whole:
            return tuple(keys[: n + 1])
    return tuple(keys)


def _with_value_of(new: Any, old: Any, keys: Sequence[str]) -> Any:
    """`old`, with what `new` has at these keys."""
    if not keys or not isinstance(old or new, dict | list):
        return new
    key = keys[0]
    value = _with_value_of(_child(new, key), _child(old, key), keys[1:])
    if isinstance(old or new, list):
        rows = old or []
        return [*rows[: int(key)], *([] if value is None else [value]), *rows[int(key) + 1 :]]
    return {name: item for name, item in ((old or {}) | {key: value}).items() if item is not None}


def _effect_by_calculation(first: Calculation, document: dict[str, Any]) -> float | None:
    needed = {key: value for key, value in document.items() if key not in _NOT_IN_REDUCTIONS}
    try:
        again = calculate(ProjectFile.parse(needed | {"name": first.project.name}))
    except InputError:
        return None
    return sum(_by_year(again).values()) - sum(_by_year(first).values()) if again.result.tables else None


def _effect_by_trace(first: Calculation, second: Calculation, path: str) -> float | None:
    """Give the first trace the second's values for the figures that this key states, or replaces a default of."""
    changed = {}
    for figure in first.trace.figures.values():
        other = second.trace.figures.get(figure.id) or second.trace.find(
            figure.scope, None, figure.key, figure.qualifier
        )
        if (
            other
            and other.value != figure.value
            and any(path in (side.path, f"{side.path}.{figure.year}") for side in (figure, other))
        ):
            changed[figure.id] = other.value
    if not changed:
        return None
    again = Evaluation(first.trace, changed)
    totals = [figure_id(table.scope, None, "total_reductions") for table in first.result.tables]
    return float(sum(again[name] - first.trace.figures[name].value for name in totals))
