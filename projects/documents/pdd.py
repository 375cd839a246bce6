"""The tables of a project design document, in the form that belongs to the methodology version."""

from collections.abc import Callable, Sequence

from calculations.engine import Calculation
from calculations.errors import InputError
from calculations.methodologies.monitoring_plan import MonitoredParameter, monitored_parameters
from calculations.result import Forecast
from calculations.trace.figures import EX_ANTE
from core.documents import concerns, results, unverified
from core.documents.calculation import PRECISION, equations, figure_tables, worked_year
from core.documents.evidence import evidence_list
from core.documents.figures import figures_of, grouped, has_many_qualifiers
from core.documents.model import Block, Document, Fact, FactTable, Header, Heading, Paragraph, Table
from core.documents.parameters import inputs_of, parameter_table, purposes
from projects.documents.additionality import additionality
from projects.documents.choices import energy_choices
from projects.documents.grid import grid_factor
from projects.documents.monitored import monitored_table, values_used
from projects.documents.selection import selection_warning
from projects.documents.sites import Site, site_of
from projects.documents.uncertainty import uncertainty_annex

_VERDICTS = {True: "Met", False: "Not met", None: "Not yet shown"}


def build_pdd(calculation: Calculation, fingerprint: str) -> Document:
    forecast = calculation.result.ex_ante
    if forecast is None:
        raise InputError("A PDD needs the ex-ante assumptions, but none are given.", "plan")
    site, monitored = site_of(calculation), monitored_parameters(calculation)
    writers: dict[str, Callable[[], list[Block]]] = {
        "estimate": lambda: _estimated_reductions(calculation, forecast),
        "applicability": lambda: _applicability(calculation),
        "boundary": lambda: [*site.sources_and_gases(calculation), *results.absent_sources(calculation)],
        "baseline": lambda: site.baseline(calculation),
        "additionality": lambda: additionality(calculation),
        "choices": lambda: _methodological_choices(calculation, site),
        "fixed_parameters": lambda: _fixed_parameters(calculation, site, monitored),
        "calculation": lambda: _ex_ante_calculation(calculation, site, forecast),
        "summary": lambda: _summary(calculation, site, forecast),
        "monitored_parameters": lambda: _monitored_parameters(calculation, monitored),
    }
    sections: list[Block] = []
    for key, (number, title) in calculation.outline.sections.items():
        sections += [Heading(title, number=number), *writers[key]()]
    return Document(
        title=calculation.project.name,
        subtitle="Project design document",
        facts=_first_page(calculation, forecast),
        fingerprint=fingerprint,
        notes=calculation.project.notes,
        blocks=[
            *sections,
            *_findings(calculation),
            *evidence_list(concerns.evidence_of_forecast(calculation)),
            *uncertainty_annex(calculation, forecast),
            *unverified.appendix(calculation, concerns.of_forecast(calculation)),
        ],
    )


def _first_page(calculation: Calculation, forecast: Forecast) -> list[Fact]:
    own = [
        Fact("Estimated reductions", results.in_tonnes(forecast.total.reductions)),
        Fact("Annual average", results.in_tonnes(forecast.annual_average.reductions)),
    ]
    return results.first_page(calculation, own, concerns.of_forecast(calculation))


def _estimated_reductions(calculation: Calculation, forecast: Forecast) -> list[Block]:
    return [
        results.summary_table(forecast, calculation.project.crediting_period, ["reductions"], average=True),
    ]


def _applicability(calculation: Calculation) -> list[Block]:
    rows = [
        (condition.text, condition.reference, f"{_VERDICTS[condition.holds]}. {condition.remark}".strip())
        for condition in calculation.methodology.conditions(calculation.project, calculation.trace)
    ]
    columns = [Header("Condition", width=5), Header("Reference", width=3.2), Header("Status", width=2.6)]
    return [
        Table(columns, rows),
        *selection_warning(calculation.project),
    ]


def _methodological_choices(calculation: Calculation, site: Site) -> list[Block]:
    methodology = Fact("Methodology", calculation.project.methodology)
    return [
        FactTable([methodology, *site.choices(calculation), *energy_choices(calculation)]),
        *results.rulings(concerns.rulings_of_forecast(calculation)),
    ]


def _fixed_parameters(
    calculation: Calculation, site: Site, monitored: Sequence[MonitoredParameter]
) -> list[Block]:
    def purpose(uses: Sequence[str]) -> str:
        return f"Calculation of {' and '.join(uses)}" if uses and calculation.outline.states_purposes else ""

    elsewhere = {figure.id for parameter in monitored for figure in parameter.figures}
    fixed = [figure for figure in inputs_of(calculation.trace, EX_ANTE) if figure.id not in elsewhere]
    uses = purposes(calculation.trace, EX_ANTE)
    blocks: list[Block] = [
        Paragraph(
            "The values assumed for parameters that will be monitored are in B.7.1, with their sources."
        ),
        *site.own_parameters(calculation, purpose(["baseline emissions"])),
    ]
    for key, figures in grouped(fixed, lambda figure: figure.key).items():
        value = "See the tables in B.6.3." if key in site.TABULATED and has_many_qualifiers(figures) else ""
        blocks += parameter_table(calculation.project, figures, purpose(uses.get(key, [])), value)
    return blocks


def _ex_ante_calculation(calculation: Calculation, site: Site, forecast: Forecast) -> list[Block]:
    figures, year = figures_of(calculation.trace, EX_ANTE), worked_year(forecast)
    return [
        Paragraph(
            "Every row of B.6.4 can be recomputed from this section"
            + (" and the table of farms in B.6.4" if forecast.farms else "")
            + f". {PRECISION} A part year is the full year's quantity times its "
            "share of the days, as the worked lines show."
        ),
        *site.activity_data(calculation, forecast),
        *grid_factor(calculation),
        Heading(f"Equations, worked for {year}", 2),
        *equations(calculation.trace, figures, year),
        Heading("Inputs and intermediate figures", 2),
        *figure_tables([figure for figure in figures if figure.key not in site.TABULATED], forecast),
    ]


def _summary(calculation: Calculation, site: Site, forecast: Forecast) -> list[Block]:
    project, order = calculation.project, calculation.outline.columns
    return [
        results.summary_table(
            forecast, project.crediting_period, order, average=calculation.outline.states_purposes
        ),
        *results.unverified_warning(project, "form_layout"),
        results.reductions_chart(forecast),
        *site.breakdown(calculation, forecast),
    ]


def _monitored_parameters(calculation: Calculation, monitored: Sequence[MonitoredParameter]) -> list[Block]:
    blocks: list[Block] = []
    for parameter in monitored:
        value = values_used(calculation.project, parameter, "B.6.3") or "Not used in the estimate."
        own = {"Value used ex ante": value}
        blocks.append(monitored_table(parameter, own, later_form=calculation.outline.states_purposes))
    return blocks


def _findings(calculation: Calculation) -> list[Block]:
    return [
        Heading("Findings"),
        *results.findings(concerns.of_forecast(calculation)),
    ]
