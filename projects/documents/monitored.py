"""The table of one monitored parameter, in a PDD (B.7.1) or a monitoring report (D.2)."""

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


def monitored_table(parameter: MonitoredParameter, own: Mapping[str, Text], *, later_form: bool) -> FactTable:
    """`own` holds the rows that differ between the documents."""
    # Form v03 has no row for the frequency, which its methodologies set all the same.
    frequency = f"\nFrequency: {parameter.frequency}" if parameter.frequency and not later_form else ""
    name = Symbol.of(parameter.symbol) if parameter.required else parameter.symbol
    mark = MARK if parameter.unverified else ""
    facts: dict[str, Text] = {
        "Data / parameter": (name, f" ({parameter.reference}){mark}" if parameter.reference else ""),
        "Unit": parameter.unit,
        "Description": parameter.description,
        "Source of data": parameter.source,
        **own,
        "Measurement method": (parameter.measurement + frequency).strip(),
        **({"Monitoring frequency": parameter.frequency} if later_form else {}),
        "QA/QC procedures": parameter.qa_qc,
        **({"Purpose of data": parameter.purpose} if later_form and parameter.purpose else {}),
        "Comment": parameter.comment,
    }
    return FactTable([Fact(label, value or NO_VALUE) for label, value in facts.items()])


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
