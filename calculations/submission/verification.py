"""Whether a stored result still follows from its project file, and which correction explains it if not."""

import math
import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from calculations import ENGINE_VERSION
from calculations.account.corrections import (
    FORECAST,
    INVESTMENT,
    MONITORING,
    REFUSAL,
    Correction,
    corrections_since,
    facts_of,
    facts_of_refusal,
    named,
)
from calculations.engine import Calculation, calculate
from calculations.errors import InputError
from calculations.files import Files
from calculations.project_file import fingerprint
from calculations.schema.differences import Difference, differences, listed
from calculations.schema.project import ProjectFile

_RELATIVE_TOLERANCE = 1e-9
"""Processors differ in the last digits of a float. Whole tonnes must match exactly."""
_ENGINE_OF_KEPT_READINGS = "1.1.0"
"""The last whose reading of logs has been corrected."""
_COLUMN = "(baseline|project|leakage|reductions)"
_REPORTED = re.compile(
    rf"(?P<table>ex_ante|monitoring_periods\.\d+)\."
    rf"(start|end|years\.\d+\.year|(years\.\d+\.reported|total|annual_average)\.{_COLUMN})"
    r"|(?P<investment>investment)\.(is_additional|with(out)?_credits\.(npv|irr))"
    r"|(?P<uncertainty>uncertainty)\.total\.p\d+"
)
"""The figures that a document stands for. All others are intermediate."""


@dataclass
class Verification:
    passed: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    """All that does not hold."""
    corrected: list[str] = field(default_factory=list)
    """Those of the faults that a correction of the engine explains."""
    corrections: list[Correction] = field(default_factory=list)

    @property
    def unexplained(self) -> list[str]:
        return [fault for fault in self.faults if fault not in self.corrected]

    def add_difference(self, message: str, corrections: Sequence[Correction]) -> None:
        if corrections:
            message += f" This is explained by {named(corrections)}."
            self.corrected.append(message)
            self.corrections += [found for found in corrections if found not in self.corrections]
        else:
            message += " No correction explains this."
        self.faults.append(message)


def figures_of(calculation: Calculation) -> dict[str, float]:
    return {name: figure.value for name, figure in calculation.trace.figures.items()}


def recompute(
    snapshot: Any, files: Files, expected_fingerprint: str, result: Any, figures: Any
) -> Verification:
    """Whether a snapshot and its files still give the fingerprint and the result recorded for them.

    Under the engine that recorded them, every figure must hold. Under another, the reported ones must.
    """
    if not (isinstance(result, dict) and isinstance(figures, dict) and figures):
        return Verification(faults=["The recorded result or figures are missing."])
    try:
        project = ProjectFile.parse(snapshot)
        found = fingerprint(snapshot, {name: files.sha256(name) for name in project.file_names})
    except InputError as error:
        return Verification(faults=[f"It can no longer be computed: {error}"])
    outcome, engine = Verification(), str(result.get("engine_version", ENGINE_VERSION))
    # Readings that an earlier engine stored are not in the files, so its corrections apply to this result too.
    since = _ENGINE_OF_KEPT_READINGS if _rests_on_kept_readings(result) else engine
    if found != expected_fingerprint:
        outcome.faults.append(
            "The project file or a file that it names has been changed: "
            f"their fingerprint is no longer {expected_fingerprint}."
        )
    try:
        calculation = calculate(project, files)
    except InputError as error:
        outcome.add_difference(
            f"It can no longer be computed, so the {_stated_total(result):,} t CO2e stated are unconfirmed: {error}",
            corrections_since(since, facts_of_refusal(project, error.problems), REFUSAL),
        )
        return outcome
    changes = [change for change in differences(result, calculation.result.as_json()) if _is_a_fault(change)]
    if since == ENGINE_VERSION:
        changes += filter(_is_a_fault, differences(figures, figures_of(calculation)))
        outcome.faults += [f"{change['path']} does not hold: {_in_words(change)}." for change in changes]
        summary = f"All {len(figures):,} figures hold under engine {engine}."
    else:
        _explain(outcome, changes, calculation, engine, since)
        summary = f"The figures that engine {engine} reported hold under engine {ENGINE_VERSION}."
    if not outcome.faults:
        outcome.passed = [f"The fingerprint is {expected_fingerprint}.", *_holding(calculation), summary]
    return outcome


def _rests_on_kept_readings(result: dict[str, Any]) -> bool:
    findings = result.get("findings")
    return isinstance(findings, list) and any(
        isinstance(finding, dict) and finding.get("code") == "readings_kept" for finding in findings
    )


def _titles(calculation: Calculation) -> dict[str, str]:
    """Of each table of reductions, by its key in the result."""
    periods = calculation.result.monitoring_periods
    titles = {
        f"monitoring_periods.{n}": f"{period.start} to {period.end}" for n, period in enumerate(periods)
    }
    return ({"ex_ante": "Ex ante"} if calculation.result.ex_ante else {}) | titles


def _holding(calculation: Calculation) -> list[str]:
    result, lines = calculation.result, []
    tables = [*([result.ex_ante] if result.ex_ante else []), *result.monitoring_periods]
    for title, table in zip(_titles(calculation).values(), tables, strict=True):
        lines += [f"{title}, {row.year}: {row.reported.reductions:,} t CO2e holds." for row in table.years]
        lines.append(f"{title}, total: {table.total.reductions:,} t CO2e holds.")
    return lines


def _explain(
    outcome: Verification, changes: Sequence[Difference], calculation: Calculation, engine: str, since: str
) -> None:
    """One message for each part of the result in which a reported figure differs."""
    parts: dict[str, list[Difference]] = {}
    for change in changes:
        if reported := _REPORTED.fullmatch(change["path"]):
            part = reported["table"] or reported["investment"] or reported["uncertainty"]
            parts.setdefault(part, []).append(change)
    titles, result = _titles(calculation), calculation.result
    for part, differing in parts.items():
        period, affected = None, [FORECAST, INVESTMENT] if part == "investment" else [FORECAST]
        if part.startswith("monitoring_periods"):
            # A period that the project file does not have is nobody's correction.
            period, affected = (int(part.partition(".")[2]), [MONITORING]) if part in titles else (None, [])
        facts = facts_of(calculation.project, result.findings, calculation.trace, period)
        outcome.add_difference(
            f"{titles.get(part, part.capitalize())}: {_difference_in_words(part, differing, engine)}.",
            corrections_since(since, facts, *affected),
        )


def _difference_in_words(part: str, changes: Sequence[Difference], engine: str) -> str:
    for change in changes:
        before, after = change["before"], change["after"]
        if change["path"] == f"{part}.total.reductions" and isinstance(before, int) and after is not None:
            return (
                f"engine {engine} reported {before:,} t CO2e, and engine {ENGINE_VERSION} gives {after:,} "
                f"({after - before:+,} t)"
            )
    return listed([f"{change['path'].removeprefix(f'{part}.')} {_in_words(change)}" for change in changes])


def _in_words(change: Difference) -> str:
    stated, found = ("nothing" if value is None else value for value in (change["before"], change["after"]))
    return f"stated {stated}, computed {found}"


def _stated_total(result: dict[str, Any]) -> int:
    """Of the monitoring periods if there are any, else of the forecast."""
    table = r"monitoring_periods\.\d+" if result.get("monitoring_periods") else "ex_ante"
    return sum(
        leaf["after"]
        for leaf in differences(None, result)
        if re.fullmatch(rf"{table}\.total\.reductions", leaf["path"]) and isinstance(leaf["after"], int)
    )


def _is_a_fault(change: Difference) -> bool:
    """Wording may change, and so may the set of intermediate figures. A number on both sides must agree."""
    path, before, after = change["path"], change["before"], change["after"]
    if path.startswith("findings"):
        return False
    if isinstance(before, int | float) and isinstance(after, int | float):
        return not _agree(before, after)
    if before is None or after is None:
        return bool(_REPORTED.fullmatch(path))
    return (
        isinstance(before, int | float) or isinstance(after, int | float) or path.endswith((".start", ".end"))
    )


def _agree(before: float, after: float) -> bool:
    if isinstance(before, int) and (isinstance(after, int) or abs(before) > sys.float_info.max):
        return before == after
    return math.isclose(before, after, rel_tol=_RELATIVE_TOLERANCE, abs_tol=_RELATIVE_TOLERANCE)
