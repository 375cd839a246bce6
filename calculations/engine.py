"""The one entry to the calculations: a project file in, a result with its trace out."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from calculations import ENGINE_VERSION
from calculations.account.design_changes import check_design_unchanged
from calculations.account.frozen_periods import check_frozen_periods
from calculations.assessment.additionality import assess_additionality
from calculations.checks.missing_inputs import all_missing
from calculations.checks.programme_rules import labels
from calculations.checks.whole_project import check_project
from calculations.errors import MissingInputError
from calculations.files import Files, NoFiles
from calculations.methodologies.calculation import Calculation
from calculations.methodologies.farm_table import flag_herd_readings, with_farms_read
from calculations.methodologies.versions import METHODOLOGIES
from calculations.result import Result
from calculations.risk.monte_carlo import simulate
from calculations.risk.outlook.outlook import outlook_of
from calculations.schema.project import ProjectFile
from calculations.tools.electricity import grid_factor
from calculations.trace.figures import EX_ANTE, Trace
from calculations.trace.ledger import Ledger, Sheet
from calculations.trace.reporting import forecast

if TYPE_CHECKING:
    from polars import DataFrame

__all__ = ["Calculation", "calculate"]

_SEVERITIES = ("error", "warning", "info")


def calculate(project: ProjectFile, files: Files | None = None) -> Calculation:
    """Compute a project, or raise InputError. That lists every missing input."""
    files = files or NoFiles()
    project = with_farms_read(project, files)
    ledger = _ledger_for(project, files)
    flag_herd_readings(ledger)

    def compute_another(variant: ProjectFile) -> tuple[Result, Trace]:
        other = _ledger_for(variant, ledger.files)
        return _compute(other)[0], other.trace

    try:
        result, load_hours = _compute(ledger)
    except MissingInputError as first:
        raise MissingInputError.of(all_missing(project, first, compute_another)) from None
    check_design_unchanged(ledger, result, compute_another)
    check_frozen_periods(ledger, result.monitoring_periods)
    check_project(ledger)
    result.grid_factor = grid_factor(ledger)
    result.labels = labels(ledger)
    for answer in project.justifications:
        if (finding := ledger.findings.get(answer.finding)) and finding.severity == "warning":
            finding.justification = answer.text
    result.findings = sorted(
        ledger.findings.values(), key=lambda finding: _SEVERITIES.index(finding.severity)
    )
    calculation = Calculation(project, result, ledger.trace, load_hours, files=ledger.files)
    if project.uncertainty:
        result.outlook = outlook_of(calculation)
    return calculation


def _ledger_for(project: ProjectFile, files: Files) -> Ledger:
    return Ledger(project, METHODOLOGIES[project.methodology].parameters, files)


def _compute(ledger: Ledger) -> tuple[Result, Callable[[], "DataFrame"] | None]:
    project, methodology = ledger.project, METHODOLOGIES[ledger.project.methodology]
    result = Result(engine_version=ENGINE_VERSION)
    if project.plan is not None:
        period = project.crediting_period
        sheets = [Sheet.over(ledger, EX_ANTE, period.within(year)) for year in period.years]
        methodology.equations.ex_ante(sheets)
        result.ex_ante = forecast(sheets)
        if methodology.select_baseline:
            methodology.select_baseline(ledger)
        result.investment = assess_additionality(ledger)
        if project.uncertainty:
            result.uncertainty = simulate(ledger, project.uncertainty, result.ex_ante)
    elif project.uncertainty:
        raise MissingInputError("Needed to simulate the forecast, but not given.", "plan")
    load_hours = None
    if project.monitoring_periods:
        from calculations.account.periods import monitor  # Slow to import, and a forecast never needs it.

        result.monitoring_periods, hours = monitor(ledger, methodology, result.ex_ante)
        load_hours = hours.clone
    return result, load_hours
