"""The table of one monitored parameter, in a design document or a monitoring report."""

from collections.abc import Mapping

from calculations.methodologies.monitoring_plan import MonitoredParameter
from calculations.schema.project import ProjectFile
from core.documents.evidence import files_for
from core.documents.figures import (
    MARK,
    NO_VALUE,
    grouped,
    has_many_qualifiers,
    sources_in_words,
    values_in_words,
)
from core.documents.model import Fact, FactTable, Inline, Symbol, Text
from core.documents.parameters import source_list, stated_justification
from projects.documents.workings import EquationNumbers


def monitored_table(
    parameter: MonitoredParameter, own: Mapping[str, Text], numbers: EquationNumbers, *, stated_as: str = ""
) -> FactTable:
    """`own` holds the rows that differ between the documents. `stated_as` introduces the user's own words."""

    def planned(key: str) -> str:
        # Neither our proposal nor the user's plan is a record of what was done.
        words = getattr(parameter, key)
        return words and f"{stated_as if key in parameter.stated else 'The plan proposes: '}{words}"

    labels = numbers.outline.monitored_rows
    # A form may have no row for the frequency, which its methodologies set all the same.
    frequency = (
        f"\nFrequency: {parameter.frequency}" if parameter.frequency and "frequency" not in labels else ""
    )
    name = Symbol.of(parameter.symbol) if parameter.required else parameter.symbol
    rows: dict[str, Text] = {
        "name": (
            name,
            f" ({parameter.reference})" if parameter.reference else "",
            MARK if parameter.unverified else "",
        ),
        "unit": parameter.unit,
        "description": parameter.description,
        "equation": numbers.used_in(parameter.figures),
        "source": parameter.source,
        "method": (planned("measurement") + frequency).strip(),
        "frequency": planned("frequency"),
        "qa_qc": planned("qa_qc"),
        "purpose": parameter.purpose,
        "calculation": numbers.method(parameter.figures),
        "comment": parameter.comment,
        **own,
    }
    return FactTable([Fact(label, rows.get(key) or NO_VALUE) for key, label in labels.items()])


def values_used(project: ProjectFile, parameter: MonitoredParameter, section: str) -> tuple[Inline, ...]:
    """`section` is where the document works out its figures."""
    text: list[Inline] = []
    for figures in grouped(parameter.figures, lambda figure: figure.key).values():
        first = figures[0]
        derived = first.formula is not None
        if has_many_qualifiers(figures):
            value = f"See the tables in {section}. Source: {source_list(figures)}"
        elif derived and len({figure.year for figure in figures}) > 1:
            value = f"Calculated for each year in {section}."
        else:
            origin = f"Derived in {section}" if derived else f"Source: {sources_in_words(figures)}"
            value = f"{values_in_words(figures)}. {origin}\n{stated_justification(project, first)}".strip()
        if files := files_for(project, figures):
            value += f"\nEvidence: {files}"
        is_itself = first.symbol == parameter.symbol
        text += ["\n", value] if is_itself else ["\n", Symbol.of(first.symbol), f" [{first.unit}]: {value}"]
    return tuple(text[1:])
