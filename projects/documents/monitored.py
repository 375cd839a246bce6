"""The table of one monitored parameter (B.7.1)."""

from calculations.monitoring_plan import MonitoredParameter
from calculations.schema.project import ProjectFile
from core.documents.figures import NO_VALUE, grouped, sources_in_words, values_in_words
from core.documents.model import Fact, FactTable, Inline, Symbol, Text
from core.documents.parameters import stated_justification


def monitored_table(project: ProjectFile, parameter: MonitoredParameter, *, later_form: bool) -> FactTable:
    # Form v03 has no row for the frequency, which its methodologies set all the same.
    frequency = f"\nFrequency: {parameter.frequency}" if parameter.frequency and not later_form else ""
    name = Symbol.of(parameter.symbol) if parameter.required else parameter.symbol
    facts: dict[str, Text] = {
        "Data / parameter": (name, f" ({parameter.reference})" if parameter.reference else ""),
        "Unit": parameter.unit,
        "Description": parameter.description,
        "Source of data": parameter.source,
        "Value used ex ante": _value(project, parameter),
        "Measurement method": (parameter.measurement + frequency).strip(),
        **({"Monitoring frequency": parameter.frequency} if later_form else {}),
        "QA/QC procedures": parameter.qa_qc,
        **({"Purpose of data": parameter.purpose} if later_form else {}),
        "Comment": parameter.comment,
    }
    return FactTable([Fact(label, value or NO_VALUE) for label, value in facts.items()])


def _value(project: ProjectFile, parameter: MonitoredParameter) -> Text:
    text: list[Inline] = []
    for figures in grouped(parameter.ex_ante, lambda figure: figure.key).values():
        first = figures[0]
        derived = first.formula is not None
        if derived and first.year:
            value = "Calculated for each year in B.6.3."
        else:
            origin = "Derived in B.6.3" if derived else f"Source: {sources_in_words(figures)}"
            value = f"{values_in_words(figures)}. {origin}\n{stated_justification(project, first)}".strip()
        is_itself = first.symbol == parameter.symbol
        text += ["\n", value] if is_itself else ["\n", Symbol.of(first.symbol), f" [{first.unit}]: {value}"]
    return tuple(text[1:]) or "Not used in the estimate."
