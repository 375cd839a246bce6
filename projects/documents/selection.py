"""How a landfill's baseline scenario was selected, by the four steps of ACM0001."""

from calculations.engine import Calculation
from calculations.methodologies.acm0001.baseline_selection import Outcome, outcomes
from calculations.parameters.features import Feature
from calculations.parameters.version_data import known_versions
from calculations.programmes.outline import Outline
from calculations.schema.project import ProjectFile
from calculations.schema.selection import VERDICTS, BaselineSelection
from calculations.trace.notation import format_number
from core.documents.figures import NO_VALUE
from core.documents.model import Block, Fact, FactTable, Header, Heading, Paragraph, Table
from core.documents.results import NOT_ANSWERED, unverified_warning

_FACTOR_UNITS = {"power": "t CO₂/MWh", "heat": "t CO₂/TJ"}
_FUELLED = {"p4", "h4"}


def selection_blocks(calculation: Calculation) -> list[Block]:
    project, selection = calculation.project, calculation.project.baseline_selection
    found = outcomes(project, calculation.trace)
    method = (
        "The project participants use the Combined tool to identify the baseline scenario and demonstrate "
        "additionality, with the same steps and alternatives."
        if selection.combined_tool
        else "The baseline scenario is selected by the four steps of ACM0001."
    )
    if calculation.methodology.parameters.has(Feature.CAPTURE_CONDITIONS) and not selection.combined_tool:
        method = f"The baseline scenario must be one that {project.methodology} allows in its conditions."
    if calculation.methodology.parameters.has(Feature.VERRA_ADDITIONALITY):
        method = (
            "VT0009 selects the baseline scenario, which must be one that the methodology's conditions allow."
        )
    return [
        Paragraph(
            f"{method} Of the alternatives that are kept, the one with the lowest emissions is the baseline."
        ),
        *selection_warning(project),
        Heading("Regulations and alternatives", 2),
        _regulations(selection, calculation.outline),
        *(_alternatives(selection, outcome) for outcome in found),
        Heading("Baseline fuel and scenario", 2),
        FactTable(
            [
                *(
                    Fact(f"Baseline for {outcome.component.title}", winner_in_words(outcome))
                    for outcome in found
                ),
                *_fuel(selection, found),
            ]
        ),
    ]


def selection_warning(project: ProjectFile) -> list[Block]:
    item = known_versions()[project.methodology].texts.get("baseline_selection_unverified")
    return unverified_warning(project, item) if item else []


def winner_in_words(outcome: Outcome) -> str:
    found = f"{_title(outcome.winner)}." if outcome.winner else f"Not yet decided. {outcome.open_point}"
    return f"{found} The methodology does not apply." if outcome.applies is False else found


def _title(alternative: str) -> str:
    return BaselineSelection.title_of(alternative)


def _regulations(selection: BaselineSelection, outline: Outline) -> Block:
    rows = [
        (
            regulation.title,
            regulation.requirement,
            "Yes" if regulation.requires_destruction else "No",
            outline.day(regulation.reviewed_on),
        )
        for regulation in selection.regulations
    ]
    widths = {
        "Regulation or contract": 28,
        "What it requires": 39,
        "Methane must be destroyed": 15,
        "Last reviewed": 18,
    }
    columns = [Header(title, width=width) for title, width in widths.items()]
    return (
        Table(columns, rows)
        if rows
        else Paragraph("No regulation on landfill gas is recorded yet.", "warning")
    )


def _alternatives(selection: BaselineSelection, outcome: Outcome) -> Table:
    component, rows = outcome.component, []
    for key in component.alternatives:
        alternative = getattr(selection, key)
        verdict = VERDICTS[alternative.verdict] if alternative.verdict else NOT_ANSWERED
        if (
            alternative.verdict == "kept"
            and (factor := getattr(alternative, "emission_factor", None)) is not None
        ):
            verdict += f", at {format_number(factor)} {_FACTOR_UNITS[component.title]}"
        verdict += ": the baseline" if key == outcome.winner else ""
        rows.append((_title(key), verdict, alternative.reason or NO_VALUE))
    columns = [Header("Alternative", width=33), Header("Verdict", width=28), Header("Reason", width=39)]
    return Table(columns, rows, caption=f"Alternatives for {component.title}")


def _fuel(selection: BaselineSelection, found: list[Outcome]) -> list[Fact]:
    winners = {outcome.winner for outcome in found if outcome.component.claimed_as}
    if not (selection.fuel or selection.fuel_justification or winners & {*_FUELLED, None}):
        return [Fact("Baseline fuel", "None is needed: the baseline has no fossil captive plant or boiler.")]
    return [
        Fact("Baseline fuel", selection.fuel or NOT_ANSWERED),
        Fact("Why this fuel", selection.fuel_justification or NOT_ANSWERED),
    ]
