"""The engine's own corrections, and which of them can explain a figure that an earlier engine stored."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fnmatch import filter as matching
from functools import cache
from typing import Any

from calculations import parameters
from calculations.errors import Problem
from calculations.result import Finding
from calculations.schema.differences import differences
from calculations.schema.project import ProjectFile
from calculations.trace.figures import EX_ANTE, Trace, period_scope

FORECAST, MONITORING, INVESTMENT, REFUSAL = "forecast", "monitoring", "investment", "refusal"


@dataclass(frozen=True)
class Correction:
    """An entry of parameters/corrections.toml, which explains the fields."""

    name: str
    engine: str
    title: str
    change: str
    affects: list[str]
    when: list[list[str]]


@cache
def all_corrections() -> list[Correction]:
    return [Correction(name, **entry) for name, entry in parameters.load("corrections").items()]


def is_earlier(version: str, than: str) -> bool:
    """False for what is no version at all."""
    if not re.fullmatch(r"[0-9]{1,9}(\.[0-9]{1,9})*", version):
        return False
    return [int(part) for part in version.split(".")] < [int(part) for part in than.split(".")]


def facts_of(
    project: ProjectFile,
    findings: Iterable[Finding],
    trace: Trace,
    period: int | None = None,
) -> list[str]:
    """What a correction's `when` is matched against: for the forecast, or for the period with this index.

    A period rests on those that share a year with it, so the others are left out.
    """
    periods = project.monitoring_periods
    years = set() if period is None else set(periods[period].years)
    near = [index for index, other in enumerate(periods) if years.intersection(other.years)]
    document = {key: value for key, value in project.as_json().items() if not key.startswith("submitted_")}
    document["monitoring_periods"] = [periods[index].as_json() for index in near]
    tables = {EX_ANTE, *map(period_scope, range(len(periods)))}
    others = tables - ({EX_ANTE} if period is None else set(map(period_scope, near)))
    rulings = trace.rulings_by_scope
    return [
        *_values(document),
        *(
            f"earlier_exclusion={exclusion.end}"
            for other in periods
            for exclusion in other.exclusions
            if period is not None and other.end < periods[period].start <= exclusion.end.date()
        ),
        *(f"finding={finding.code}" for finding in findings),
        *(f"ruling={ruling}" for scope in rulings if scope not in others for ruling in rulings[scope]),
    ]


def facts_of_refusal(project: ProjectFile, problems: Iterable[Problem]) -> list[str]:
    return [*_values(project.as_json()), *(f"refused={problem.path}" for problem in problems)]


def _values(document: dict[str, Any]) -> list[str]:
    return [f"{leaf['path']}={leaf['after']}" for leaf in differences(None, document)]


def corrections_since(engine_version: str, facts: Sequence[str], *affected: str) -> list[Correction]:
    """Those made after that engine which can change one of the `affected` results of this project."""
    return [
        correction
        for correction in all_corrections()
        if is_earlier(engine_version, correction.engine)
        and not set(affected).isdisjoint(correction.affects)
        and all(any(matching(facts, pattern) for pattern in patterns) for patterns in correction.when)
    ]


def named(corrections: Sequence[Correction]) -> str:
    """Such as: the correction “Losses are carried forward”."""
    return "the correction " + " or ".join(f"“{correction.title}”" for correction in corrections)
