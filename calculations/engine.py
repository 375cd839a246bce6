"""The one entry to the calculations: a project file in, a result with its trace out."""

from dataclasses import dataclass

from calculations import ENGINE_VERSION
from calculations.checks import check_project
from calculations.files import Files, NoFiles
from calculations.ledger import Ledger, Sheet
from calculations.methodologies import METHODOLOGIES, Methodology
from calculations.reporting import forecast
from calculations.result import Result
from calculations.schema.project import ProjectFile
from calculations.trace import EX_ANTE, Trace

_SEVERITIES = ("error", "warning", "info")


@dataclass(frozen=True)
class Calculation:
    project: ProjectFile
    result: Result
    trace: Trace

    @property
    def methodology(self) -> Methodology:
        return METHODOLOGIES[self.project.methodology]


def calculate(project: ProjectFile, files: Files | None = None) -> Calculation:
    """Compute a project, or raise InputError."""
    methodology = METHODOLOGIES[project.methodology]
    ledger = Ledger(project, methodology.parameters, files or NoFiles())
    result = Result(engine_version=ENGINE_VERSION)
    if project.plan is not None:
        period = project.crediting_period
        sheets = [Sheet(ledger, EX_ANTE, year, period.days_in(year)) for year in period.years]
        methodology.equations.ex_ante(sheets)
        result.ex_ante = forecast(sheets)
    check_project(ledger)
    result.findings = sorted(
        ledger.findings.values(), key=lambda finding: _SEVERITIES.index(finding.severity)
    )
    return Calculation(project, result, ledger.trace)
