"""Which of a calculation's findings belong in which document."""

import re

from calculations.engine import Calculation
from calculations.result import Finding
from calculations.trace import EX_ANTE, period_scope
from core.documents.figures import figures_of

_EQUIPMENT = ("devices", "instruments")


def _scope_of(finding: Finding) -> str:
    """The forecast or period that a finding names in its key or its id; empty if it names none."""
    if found := re.match(r"monitoring_periods\.(\d+)", finding.path):
        return period_scope(int(found[1]))
    if found := re.match(rf"(period_\d+|{EX_ANTE})\b", _about(finding)):
        return found[1]
    is_planned = finding.path.partition(".")[0] == "plan" or finding.code == "small_scale_limit"
    return EX_ANTE if is_planned else ""


def _about(finding: Finding) -> str:
    return finding.id.removeprefix(f"{finding.code}:").removeprefix(f"{finding.path}:")


def of_forecast(calculation: Calculation) -> list[Finding]:
    return [
        finding
        for finding in calculation.result.findings
        if _scope_of(finding) in ("", EX_ANTE)
        and not finding.path.startswith(_EQUIPMENT)
        and _about(finding) != "late_calibration"
    ]


def of_period(calculation: Calculation, index: int) -> list[Finding]:
    """The period's own, and those about the project that bear on it."""
    scope, years = period_scope(index), calculation.project.monitoring_periods[index].years
    figures = figures_of(calculation.trace, scope)
    doubts = {figure.unverified for figure in figures}
    if any(one.code == "calibration_late" and _scope_of(one) == scope for one in calculation.result.findings):
        doubts.add("late_calibration")
    uses_waste = any(figure.key == "decomposed_total" for figure in figures)

    def concerns(finding: Finding) -> bool:
        if own := _scope_of(finding):
            return own == scope
        if finding.code == "unverified":
            return _about(finding) in doubts
        if year := re.match(r"(\d{4})\.", _about(finding)):
            return int(year[1]) in years
        return uses_waste or not finding.path.startswith("landfill")

    return list(filter(concerns, calculation.result.findings))
