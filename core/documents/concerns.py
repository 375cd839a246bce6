"""Which of a calculation's findings, rulings and evidence belong in which document."""

from calculations.engine import Calculation
from calculations.result import Finding
from calculations.schema.review import Evidence
from calculations.trace.figures import EX_ANTE, Figure, period_scope
from core.documents.figures import figures_of

_EQUIPMENT = ("devices", "instruments")
CALIBRATION_FAULTS = ("calibration_late", "out_of_tolerance")
_LATE_CALIBRATION = "late_calibration"
_DESIGN_CHANGED = "design_changed"
"""It bears on every document, whichever key was changed."""


def unverified_item(finding: Finding) -> str | None:
    if finding.code == "unverified" and finding.unverified is None:  # Engine 1.0 stored it in the id alone.
        return finding.id.rpartition(":")[2]
    return finding.unverified


def ruling_of(calculation: Calculation, figure: Figure) -> str:
    if calculation.result.engine_version.startswith("1.0."):  # It stored the ruling in the source alone.
        return figure.source.lower().partition("ruling: ")[2]
    return figure.ruling


def _section(path: str) -> str:
    return path.partition(".")[0]


def _scope_of_key(path: str) -> str:
    """The forecast or period that a key of the project file serves alone; empty if it serves all."""
    match path.split("."):
        case ["monitoring_periods", index, *_] if index.isdecimal():
            return period_scope(int(index))
        case ["plan" | "baseline_selection" | "additionality", *_]:
            return EX_ANTE
    return ""


def _scope_of(calculation: Calculation, finding: Finding) -> str:
    if finding.code == _DESIGN_CHANGED:
        return ""
    scope = finding.scope or _scope_of_key(finding.path)
    if not scope and calculation.result.engine_version.startswith("1.0."):
        return _scope_in_stored_id(finding)
    return scope


def _scope_in_stored_id(finding: Finding) -> str:
    """Engine 1.0 had no `scope`. It began the last part of a finding's id with it."""
    about = finding.id.removeprefix(f"{finding.code}:").removeprefix(f"{finding.path}:")
    table = about.partition(".")[0]
    if table == EX_ANTE or table.startswith("period_"):
        return table
    return EX_ANTE if finding.code == "small_scale_limit" else ""


def of_forecast(calculation: Calculation) -> list[Finding]:
    return [
        finding
        for finding in calculation.result.findings
        if _scope_of(calculation, finding) in ("", EX_ANTE)
        and _section(finding.path) not in _EQUIPMENT
        and unverified_item(finding) != _LATE_CALIBRATION
    ]


def of_period(calculation: Calculation, index: int) -> list[Finding]:
    """The period's own, and those about the project that bear on it."""
    scope, findings = period_scope(index), calculation.result.findings
    figures = calculation.trace.behind(figures_of(calculation.trace, scope))
    doubts = {figure.unverified for figure in figures}
    if any(late.code in CALIBRATION_FAULTS and _scope_of(calculation, late) == scope for late in findings):
        doubts.add(_LATE_CALIBRATION)
    uses_waste = any(figure.key == "decomposed_total" for figure in figures)

    def concerns(finding: Finding) -> bool:
        if own := _scope_of(calculation, finding):
            return own == scope
        if finding.code == "unverified":
            return unverified_item(finding) in doubts
        return uses_waste or finding.code == _DESIGN_CHANGED or _section(finding.path) != "landfill"

    return list(filter(concerns, findings))


def rulings_of_forecast(calculation: Calculation) -> list[str]:
    return _rulings(calculation, EX_ANTE)


def rulings_of_period(calculation: Calculation, index: int) -> list[str]:
    return _rulings(calculation, period_scope(index))


def _rulings(calculation: Calculation, scope: str) -> list[str]:
    """Engine 1.0 noted them for the whole calculation only, so each of its documents lists them all."""
    trace = calculation.trace
    if not trace.rulings_by_scope:
        return trace.rulings
    noted = {ruling for table in ("", scope) for ruling in trace.rulings_by_scope.get(table, [])}
    return [ruling for ruling in trace.rulings if ruling in noted]


def evidence_of_forecast(calculation: Calculation) -> list[Evidence]:
    monitored = (*_EQUIPMENT, "monitoring_periods")
    return [item for item in calculation.project.evidence if _section(item.parameter) not in monitored]


def evidence_of_period(calculation: Calculation, index: int) -> list[Evidence]:
    scopes = ("", period_scope(index))
    return [item for item in calculation.project.evidence if _scope_of_key(item.parameter) in scopes]
