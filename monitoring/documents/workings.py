"""A period's equations and figures, shared out between the sections E.1 to E.4."""

from calculations.trace import Figure
from core.documents.calculation import equations, figure_tables, worked_year
from core.documents.figures import grouped
from core.documents.model import Block, Heading, Paragraph
from monitoring.documents.period import ReportedPeriod
from projects.documents.sites import site_of

# A quantity goes to the first section here that rests on it. Under AMS-III.D each column rests on the others
# through the caps, so the terms before any cap are claimed first.
_CLAIMS = (
    ("baseline", ("methane_sent_t", "destroyed_tco2e", "herd_baseline")),
    ("project", ("power_emissions", "herd_side_project")),
    ("leakage", ("leakage_tco2e",)),
    ("baseline", ("baseline_tco2e",)),
    ("project", ("project_tco2e",)),
    ("type_i", ("type_i_tco2e",)),
    ("reductions", ("reductions_tco2e", "methane_credited_t")),
)


def workings(period: ReportedPeriod) -> dict[str, list[Block]]:
    """By the names of `_CLAIMS`."""
    calculation, year, site = period.calculation, worked_year(period.result), site_of(period.calculation)
    by_section, blocks = _by_section(period), {}
    for section, _ in _CLAIMS:
        figures = by_section.get(section, [])
        blocks[section] = [
            *equations(calculation.trace, figures, year),
            *figure_tables([one for one in figures if one.key not in site.TABULATED], period.result),
        ]
    guide = Paragraph(
        f"Every row of E.4 can be recomputed from E.1 to E.4. Each equation is worked for {year}, and the tables "
        "after them hold the figures of every year. Figures are carried at full precision and printed with up to "
        "ten digits; a comma marks thousands."
    )
    activity = site.activity_data(calculation, period.result)
    blocks["baseline"][:0] = [guide, *activity, Heading("Equations and figures", 2)] if activity else [guide]
    return blocks


def _by_section(period: ReportedPeriod) -> dict[str, list[Figure]]:
    sections: dict[str, str] = {}
    for section, keys in _CLAIMS:
        for figure in period.calculation.trace.behind(one for one in period.figures if one.key in keys):
            sections.setdefault(figure.key, section)
    # What no column rests on describes the metered gas.
    return grouped(period.figures, lambda figure: sections.get(figure.key, "baseline"))
