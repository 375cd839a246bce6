"""The design document, in the outline of its programme."""

from collections.abc import Sequence
from functools import cache

from calculations.engine import Calculation
from calculations.errors import InputError
from calculations.methodologies.monitoring_plan import MonitoredParameter, monitored_parameters
from calculations.result import Forecast
from calculations.schema.project import ProjectFile
from calculations.trace.figures import EX_ANTE
from core.documents import concerns, results, unverified
from core.documents.calculation import PRECISION, equations, figure_tables, worked_year
from core.documents.evidence import evidence_list
from core.documents.figures import figures_of, grouped, has_many_qualifiers, some_of
from core.documents.model import Block, Document, Fact, FactTable, Header, Heading, Paragraph, Table, Text
from core.documents.parameters import inputs_of, parameter_table, purposes
from projects.documents.additionality import additionality, legal_test
from projects.documents.boundary import with_type
from projects.documents.choices import energy_choices
from projects.documents.diagram import diagram
from projects.documents.grid import grid_factor
from projects.documents.monitored import monitored_table, values_used
from projects.documents.narrative import Narrative, Writers
from projects.documents.selection import selection_warning
from projects.documents.sites import Site, site_of
from projects.documents.uncertainty import uncertainty_annex
from projects.documents.vintages import full_vintage_table, scale
from projects.documents.workings import EquationNumbers, by_section, versions

_VERDICTS = {True: "Met", False: "Not met", None: "Not yet shown"}


def build_pdd(calculation: Calculation, fingerprint: str) -> Document:
    forecast = calculation.result.ex_ante
    if forecast is None:
        raise InputError("A PDD needs the ex-ante assumptions, but none are given.", "plan")
    site, monitored = site_of(calculation), monitored_parameters(calculation)
    project, outline = calculation.project, calculation.outline
    period, numbers = project.crediting_period, EquationNumbers(outline)
    narrative = Narrative(outline, project)
    worked = cache(lambda: by_section(calculation, forecast, numbers))
    writers: Writers = {
        "estimate": lambda: _estimated_reductions(calculation, forecast),
        "scale": lambda: scale(outline, forecast, period),
        "versions": lambda: versions(calculation, EX_ANTE),
        "applicability": lambda: _applicability(calculation),
        "diagram": lambda: diagram(calculation, period),
        "boundary": lambda: _boundary(calculation, site),
        "typed_boundary": lambda: [with_type(block) for block in _boundary(calculation, site)],
        "baseline": lambda: site.baseline(calculation),
        "regulatory_surplus": lambda: (
            legal_test(calculation) or [Paragraph(f"{results.NOT_ANSWERED}.", "warning")]
        ),
        "additionality": lambda: additionality(calculation),
        "choices": lambda: _methodological_choices(calculation, site),
        "calculation": lambda: _ex_ante_calculation(calculation, site, forecast),
        "baseline_emissions": lambda: [
            _guide(calculation, forecast),
            *site.activity_data(calculation, forecast),
            *grid_factor(calculation),
            Heading(f"Equations, worked for {worked_year(forecast)}", 2),
            *worked()["baseline"],
        ],
        "project_emissions": lambda: worked()["project"],
        "leakage": lambda: worked()["leakage"],
        "reductions": lambda: [*worked()["reductions"], *worked()["type_i"]],
        "summary": lambda: _summary(calculation, site, forecast),
        "vintages": lambda: [
            full_vintage_table(outline, forecast, period),
            results.reductions_chart(forecast),
            *site.breakdown(calculation, forecast),
        ],
        "parameters_pointer": lambda: [
            Paragraph(
                f"The fixed parameters are in {outline.where('fixed_parameters')}, "
                f"and the monitored ones in {outline.where('monitored_parameters')}."
            )
        ],
        "fixed_parameters": lambda: _fixed_parameters(calculation, site, monitored, numbers),
        "monitored_parameters": lambda: _monitored_parameters(calculation, monitored, numbers),
    }
    sections = narrative.sections(writers)
    return Document(
        title=calculation.project.name,
        subtitle=outline.title,
        facts=_first_page(calculation, forecast, narrative),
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


def _first_page(calculation: Calculation, forecast: Forecast, narrative: Narrative) -> list[Fact]:
    own = [
        *narrative.cover(),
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


def _boundary(calculation: Calculation, site: Site) -> list[Block]:
    return [*site.sources_and_gases(calculation), *results.absent_sources(calculation)]


def _methodological_choices(calculation: Calculation, site: Site) -> list[Block]:
    methodology = Fact("Methodology", calculation.project.methodology)
    return [
        FactTable([methodology, *site.choices(calculation), *energy_choices(calculation)]),
        *results.rulings(concerns.rulings_of_forecast(calculation)),
    ]


def _fixed_parameters(
    calculation: Calculation, site: Site, monitored: Sequence[MonitoredParameter], numbers: EquationNumbers
) -> list[Block]:
    def purpose(uses: Sequence[str]) -> str:
        return f"Calculation of {' and '.join(uses)}" if uses and calculation.outline.states_purposes else ""

    elsewhere = {figure.id for parameter in monitored for figure in parameter.figures}
    fixed = [figure for figure in inputs_of(calculation.trace, EX_ANTE) if figure.id not in elsewhere]
    uses = purposes(calculation.trace, EX_ANTE)
    blocks: list[Block] = [
        Paragraph(
            "The values assumed for parameters that will be monitored are in "
            f"{calculation.outline.where('monitored_parameters')}, with their sources."
        ),
        *site.own_parameters(calculation, purpose(["baseline emissions"])),
    ]
    for key, figures in grouped(fixed, lambda figure: figure.key).items():
        is_tabulated = key in site.TABULATED and has_many_qualifiers(figures)
        value = f"See the tables in {calculation.outline.workings}." if is_tabulated else ""
        table = parameter_table(calculation.project, figures, purpose(uses.get(key, [])), value)
        blocks += numbers.added_to(table, figures)
    return blocks


def _guide(calculation: Calculation, forecast: Forecast) -> Paragraph:
    outline = calculation.outline
    summary = outline.where("summary", "vintages")
    farms = f" and the table of farms in {summary}" if forecast.farms else ""
    return Paragraph(
        f"Every row of {summary} can be recomputed from {outline.workings}{farms}. {PRECISION} A part year is "
        "the full year's quantity times its share of the days, as the worked lines show."
    )


def _ex_ante_calculation(calculation: Calculation, site: Site, forecast: Forecast) -> list[Block]:
    figures, year = figures_of(calculation.trace, EX_ANTE), worked_year(forecast)
    return [
        _guide(calculation, forecast),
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
        *results.unverified_warning(project, calculation.outline.unverified),
        results.reductions_chart(forecast),
        *site.breakdown(calculation, forecast),
    ]


def _monitored_parameters(
    calculation: Calculation, monitored: Sequence[MonitoredParameter], numbers: EquationNumbers
) -> list[Block]:
    project, blocks = calculation.project, list[Block]()
    for parameter in monitored:
        own: dict[str, Text] = {
            "value": values_used(project, parameter, calculation.outline.workings)
            or "Not used in the estimate.",
            "equipment": _instruments(project, parameter),
        }
        blocks.append(monitored_table(parameter, own, numbers))
    return blocks


def _instruments(project: ProjectFile, parameter: MonitoredParameter) -> str:
    if parameter.quantity in ("", "running"):
        return ""
    devices = [
        device.id for device in project.devices if not parameter.kinds or device.kind in parameter.kinds
    ]
    names = [
        f"{instrument.id} {instrument.model}".strip()
        for instrument in project.instruments
        if instrument.quantity == parameter.quantity and instrument.device in (None, *devices)
    ]
    return some_of(names) if names else "No instrument is on record."


def _findings(calculation: Calculation) -> list[Block]:
    return [
        Heading("Findings", 0),
        *results.findings(concerns.of_forecast(calculation)),
    ]
