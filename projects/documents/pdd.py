"""The tables of a project design document, in the form that belongs to the methodology version."""

from collections.abc import Sequence
from typing import Protocol

from calculations.engine import Calculation
from calculations.errors import InputError
from calculations.monitoring_plan import MonitoredParameter, monitored_parameters
from calculations.notation import format_number
from calculations.result import COLUMNS, Forecast
from calculations.schema.project import PROGRAMMES
from calculations.trace import EX_ANTE
from core.documents import results
from core.documents.calculation import equations, figure_tables, worked_year
from core.documents.figures import grouped
from core.documents.model import Block, Document, Fact, FactTable, Heading, Paragraph
from core.documents.parameters import inputs_of, parameter_table, purposes
from projects.documents import landfill
from projects.documents.choices import energy_choices
from projects.documents.monitored import monitored_table

_COLUMN_ORDER = {"v03": ("project", "baseline", "leakage", "reductions"), "later": COLUMNS}


class Site(Protocol):
    """The parts of a PDD that differ between kinds of site. A module provides them."""

    def sources_and_gases(self, calculation: Calculation) -> list[Block]: ...

    def baseline(self, calculation: Calculation) -> list[Block]: ...

    def choices(self, calculation: Calculation) -> list[Fact]: ...

    def own_parameters(self, calculation: Calculation, purpose: str) -> list[Block]:
        """Tables of fixed parameters that no equation of the forecast names."""

    def activity_data(self, calculation: Calculation, forecast: Forecast) -> list[Block]: ...


_SITES: dict[str, Site] = {"landfill": landfill}


def build_pdd(calculation: Calculation, fingerprint: str) -> Document:
    forecast = calculation.result.ex_ante
    if forecast is None:
        raise InputError("A PDD needs the ex-ante assumptions, but none are given.", "plan")
    site, monitored = _SITES[calculation.methodology.site], monitored_parameters(calculation)
    return Document(
        title=calculation.project.name,
        subtitle="Project design document",
        facts=_first_page(calculation, forecast),
        fingerprint=fingerprint,
        notes=calculation.project.notes,
        blocks=[
            *_estimated_reductions(calculation, forecast),
            *_boundary(calculation, site),
            *_baseline_scenario(calculation, site),
            *_methodological_choices(calculation, site),
            *_fixed_parameters(calculation, site, monitored),
            *_ex_ante_calculation(calculation, site, forecast),
            *_summary(calculation, forecast),
            *_monitored_parameters(calculation, monitored),
            *_findings(calculation),
        ],
    )


def _is_later_form(calculation: Calculation) -> bool:
    return calculation.methodology.pdd_form == "later"


def _first_page(calculation: Calculation, forecast: Forecast) -> list[Fact]:
    project, period = calculation.project, calculation.project.crediting_period
    counts = grouped(calculation.result.findings, lambda finding: finding.severity)
    raised = [f"{len(same)} {name}{'s' * (len(same) > 1)}" for name, same in counts.items() if name != "info"]
    facts = [
        Fact("Location", project.location),
        Fact("Methodology", project.methodology),
        Fact("Programme", PROGRAMMES[project.programme]),
        Fact(f"Crediting period {period.number}", results.span_in_words(period)),
        Fact("Estimated reductions", f"{format_number(forecast.total.reductions)} {results.TONNES}"),
        Fact("Annual average", f"{format_number(forecast.annual_average.reductions)} {results.TONNES}"),
        Fact("Findings", f"{', '.join(raised)}; see the last section" if raised else "No error or warning"),
        Fact("Calculated with", f"Flarebook {calculation.result.engine_version}"),
    ]
    return [fact for fact in facts if fact.value]


def _estimated_reductions(calculation: Calculation, forecast: Forecast) -> list[Block]:
    if _is_later_form(calculation):
        return []
    return [
        Heading("Estimated emission reductions over the crediting period", number="A.4.4"),
        results.summary_table(forecast, calculation.project.crediting_period, ["reductions"], average=True),
    ]


def _boundary(calculation: Calculation, site: Site) -> list[Block]:
    return [
        Heading("Sources and gases in the project boundary", number="B.3"),
        *site.sources_and_gases(calculation),
        *results.absent_sources(calculation),
    ]


def _baseline_scenario(calculation: Calculation, site: Site) -> list[Block]:
    return [Heading("Baseline scenario", number="B.4"), *site.baseline(calculation)]


def _methodological_choices(calculation: Calculation, site: Site) -> list[Block]:
    methodology = Fact("Methodology", calculation.project.methodology)
    return [
        Heading("Methodological choices", number="B.6.1"),
        FactTable([methodology, *site.choices(calculation), *energy_choices(calculation)]),
        *results.rulings(calculation),
    ]


def _fixed_parameters(
    calculation: Calculation, site: Site, monitored: Sequence[MonitoredParameter]
) -> list[Block]:
    def purpose(uses: Sequence[str]) -> str:
        return f"Calculation of {' and '.join(uses)}" if uses and _is_later_form(calculation) else ""

    elsewhere = {figure.id for parameter in monitored for figure in parameter.ex_ante}
    fixed = [figure for figure in inputs_of(calculation.trace, EX_ANTE) if figure.id not in elsewhere]
    uses = purposes(calculation.trace, EX_ANTE)
    blocks: list[Block] = [
        Heading("Data and parameters fixed ex ante", number="B.6.2"),
        Paragraph(
            "The values assumed for parameters that will be monitored are in B.7.1, with their sources."
        ),
        *site.own_parameters(calculation, purpose(["baseline emissions"])),
    ]
    for key, figures in grouped(fixed, lambda figure: figure.key).items():
        blocks += parameter_table(calculation.project, figures, purpose(uses.get(key, [])))
    return blocks


def _ex_ante_calculation(calculation: Calculation, site: Site, forecast: Forecast) -> list[Block]:
    return [
        Heading("Ex-ante calculation of emission reductions", number="B.6.3"),
        Paragraph(
            "Every row of B.6.4 can be recomputed from this section. Figures are carried at full precision and "
            "printed with up to ten digits; a comma marks thousands. A part year is the full year's quantity times its "
            "share of the days, as the worked lines show."
        ),
        *site.activity_data(calculation, forecast),
        Heading(f"Equations, worked for {worked_year(forecast)}", 2),
        *equations(calculation.trace, forecast),
        Heading("Inputs and intermediate figures", 2),
        *figure_tables(calculation.trace, forecast),
    ]


def _summary(calculation: Calculation, forecast: Forecast) -> list[Block]:
    project, order = calculation.project, _COLUMN_ORDER[calculation.methodology.pdd_form]
    return [
        Heading("Summary of the ex-ante estimate", number="B.6.4"),
        results.summary_table(forecast, project.crediting_period, order, average=_is_later_form(calculation)),
        *results.layout_warning(project),
        results.reductions_chart(forecast),
    ]


def _monitored_parameters(calculation: Calculation, monitored: Sequence[MonitoredParameter]) -> list[Block]:
    later = _is_later_form(calculation)
    return [
        Heading("Data and parameters monitored", number="B.7.1"),
        *(monitored_table(calculation.project, parameter, later_form=later) for parameter in monitored),
    ]


def _findings(calculation: Calculation) -> list[Block]:
    return [
        Heading("Findings"),
        *results.findings(calculation.result.findings),
        *results.confirmations(calculation.project),
    ]
