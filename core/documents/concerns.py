"""Which of a calculation's findings, rulings and evidence belong in which document."""

import re

from calculations.engine import Calculation
from calculations.result import Finding
from calculations.schema.equipment import FLARES
from calculations.schema.review import Evidence
from calculations.trace import EX_ANTE, period_scope
from core.documents.figures import figures_of

_EQUIPMENT = ("devices", "instruments")
# A ruling that no equation's reference names, and the figures, findings or records that show it at work.
_RULING_SIGNS = {
    "surplus gas": {"engine_yield"},
    "even months": {"decomposed_total"},
    "cautious efficiency": {"project_plant_efficiency"},
    "whole degrees": {"system_mcf"},
    "one density": {"flare_emissions"},
    "reading by reading": {"logged_methane_nm3"},
    "forty minutes": {"logged_flare"},
    "v12 flare": {"logged_flare"},
    "impossible readings": {"implausible_reading"},
    "operating hours": {"counted_hours"},
    "spread totals": {"entered_hours", "included_share", "served_share", "calibration_factor"},
}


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


def rulings_of_forecast(calculation: Calculation) -> list[str]:
    return _rulings(calculation, EX_ANTE, set())


def rulings_of_period(calculation: Calculation, index: int) -> list[str]:
    project, scope = calculation.project, period_scope(index)
    period, signs = project.monitoring_periods[index], {one.code for one in of_period(calculation, index)}
    flares = {device.id for device in project.devices if device.kind in FLARES}
    for device in project.devices:
        if any(calculation.trace.find(scope, year, "logged_methane_nm3", device.id) for year in period.years):
            burners = {device.id, *device.serves}
            if burners & flares:
                signs.add("logged_flare")
            if any(record.device in burners for record in period.operating_hours):
                signs.add("counted_hours")
    return _rulings(calculation, scope, signs)


def _rulings(calculation: Calculation, scope: str, signs: set[str]) -> list[str]:
    """The trace lists the rulings of the whole calculation. Every result is rounded."""
    figures = figures_of(calculation.trace, scope)
    signs = signs | {figure.key for figure in figures}
    cited = {"rounding", *(one.source.rpartition("uling: ")[2] for one in figures if one.formula is not None)}
    return [
        ruling
        for ruling in calculation.trace.rulings
        if ruling in cited or signs & _RULING_SIGNS.get(ruling, set())
    ]


def evidence_of_forecast(calculation: Calculation) -> list[Evidence]:
    monitored = (*_EQUIPMENT, "monitoring_periods")
    return [one for one in calculation.project.evidence if not one.parameter.startswith(monitored)]


def evidence_of_period(calculation: Calculation, index: int) -> list[Evidence]:
    def concerns(parameter: str) -> bool:
        if found := re.match(r"monitoring_periods\.(\d+)", parameter):
            return int(found[1]) == index
        return not parameter.startswith(("baseline_selection", "additionality", "plan"))

    return [one for one in calculation.project.evidence if concerns(one.parameter)]
