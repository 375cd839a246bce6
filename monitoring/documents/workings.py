"""A period's equations and figures, shared out between its report's sections."""

from calculations.trace.figures import to_date_scope
from core.documents.calculation import PRECISION, worked_year
from core.documents.model import Block, Heading, Paragraph
from monitoring.documents.period import ReportedPeriod
from projects.documents.grid import grid_factor
from projects.documents.sites import site_of
from projects.documents.workings import CLAIMS, EquationNumbers, by_section

# A later period's baseline is its claim plus its project emissions, some of whose terms it only hands to the year.
_LATER_PROJECT_KEYS = (
    "project_tco2e",
    "counted_consumption_mwh",
    "physical_leakage",
    "storage_emissions",
    "uncredited_unburnt_t",
)


def workings(period: ReportedPeriod, numbers: EquationNumbers) -> dict[str, list[Block]]:
    """By the names of `CLAIMS`."""
    calculation, outline, claims = period.calculation, period.outline, list(CLAIMS)
    if to_date_scope(period.result.scope) in period.scopes:
        claims.insert(1, ("project", _LATER_PROJECT_KEYS))
    blocks = by_section(calculation, period.result, numbers, claims)
    guide = Paragraph(
        f"Every row of {outline.where('summary', 'vintages')} can be recomputed from {outline.workings}. Each "
        f"equation is worked for {worked_year(period.result)}, and the tables after them hold the figures of "
        f"every year. {PRECISION}"
    )
    activity = [*site_of(calculation).activity_data(calculation, period.result), *grid_factor(calculation)]
    blocks["baseline"][:0] = [guide, *activity, Heading("Equations and figures", 2)] if activity else [guide]
    return blocks
