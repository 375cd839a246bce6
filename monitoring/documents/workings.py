"""A period's equations and figures, shared out between the sections E.1 to E.4."""

from calculations.trace.figures import Figure, to_date_scope
from core.documents.calculation import PRECISION, equations, figure_tables, worked_year
from core.documents.figures import grouped, rests_on
from core.documents.model import Block, Heading, Paragraph
from monitoring.documents.period import ReportedPeriod
from projects.documents.grid import grid_factor
from projects.documents.sites import site_of

# A quantity goes to the first section here that rests on it. Under AMS-III.D each column rests on the others
# through the caps, so the terms before any cap are claimed first.
_CLAIMS: tuple[tuple[str, tuple[str, ...]], ...] = (
    ("baseline", ("methane_sent_t", "device_destroyed_t", "destroyed_tco2e", "herd_baseline")),
    ("project", ("power_emissions", "herd_side_project")),
    ("leakage", ("leakage_tco2e",)),
    ("baseline", ("baseline_tco2e",)),
    ("project", ("project_tco2e",)),
    ("type_i", ("type_i_tco2e",)),
    ("reductions", ("reductions_tco2e", "methane_credited_t")),
)
# A later period's baseline is its claim plus its project emissions, some of whose terms it only hands to the year.
_LATER_PROJECT_KEYS = (
    "project_tco2e",
    "counted_consumption_mwh",
    "physical_leakage",
    "storage_emissions",
    "uncredited_unburnt_t",
)


def workings(period: ReportedPeriod) -> dict[str, list[Block]]:
    """By the names of `_CLAIMS`."""
    calculation, year, site = period.calculation, worked_year(period.result), site_of(period.calculation)
    by_section, blocks = _by_section(period), {}
    for section, _ in _CLAIMS:
        figures = by_section.get(section, [])
        blocks[section] = [
            *equations(calculation.trace, figures, year),
            *figure_tables([figure for figure in figures if figure.key not in site.TABULATED], period.result),
        ]
    guide = Paragraph(
        f"Every row of E.4 can be recomputed from E.1 onward. Each equation is worked for {year}, and the tables "
        f"after them hold the figures of every year. {PRECISION}"
    )
    activity = [*site.activity_data(calculation, period.result), *grid_factor(calculation)]
    blocks["baseline"][:0] = [guide, *activity, Heading("Equations and figures", 2)] if activity else [guide]
    return blocks


def _by_section(period: ReportedPeriod) -> dict[str, list[Figure]]:
    sections: dict[str, str] = {}
    claims = list(_CLAIMS)
    if to_date_scope(period.result.scope) in period.scopes:
        claims.insert(1, ("project", _LATER_PROJECT_KEYS))
    for section, keys in claims:
        claimed = [figure for figure in period.figures if figure.key in keys]
        for figure in rests_on(period.calculation.trace, period.result.scope, claimed):
            sections.setdefault(figure.key, section)
    # What no column rests on describes the metered gas.
    return grouped(period.figures, lambda figure: sections.get(figure.key, "baseline"))
