"""A table for each parameter that a calculation takes as given."""

from collections.abc import Sequence

from calculations.schema.project import ProjectFile
from calculations.trace.figures import Figure, Trace
from core.documents.evidence import files_for
from core.documents.figures import (
    MARK,
    NO_VALUE,
    figures_of,
    grouped,
    has_many_qualifiers,
    some_of,
    sources_in_words,
    tables_by_qualifier,
    values_in_words,
)
from core.documents.model import Block, Fact, FactTable, Symbol

_CALENDAR_KEYS = ("days", "days_in_year")
_PURPOSES = {
    "baseline_tco2e": "baseline emissions",
    "project_tco2e": "project emissions",
    "leakage_tco2e": "leakage",
}


def inputs_of(trace: Trace, scope: str) -> list[Figure]:
    return [
        figure
        for figure in figures_of(trace, scope)
        if figure.formula is None and figure.key not in _CALENDAR_KEYS
    ]


def purposes(trace: Trace, scope: str) -> dict[str, list[str]]:
    """By a figure's key, the columns of the result that rest on it."""
    found: dict[str, list[str]] = {}
    for key, purpose in _PURPOSES.items():
        results = [figure for figure in trace.figures.values() if (figure.scope, figure.key) == (scope, key)]
        for used in {figure.key for figure in trace.behind(results)}:
            found.setdefault(used, []).append(purpose)
    return found


def stated_justification(project: ProjectFile, figure: Figure) -> str:
    """The user's reason for replacing a default."""
    override = getattr(project.parameters, figure.key, None)
    return override.justification if override and not figure.is_default else ""


def parameter_table(
    project: ProjectFile, figures: Sequence[Figure], purpose: str = "", value: str = ""
) -> list[Block]:
    """The table of one key's figures. `value` stands in for values that are printed elsewhere."""
    first = figures[0]
    listed = has_many_qualifiers(figures) and not value
    facts = [
        Fact("Data / parameter", Symbol.of(first.symbol)),
        Fact("Unit", first.unit),
        Fact("Description", first.label),
        Fact("Source of data", source_list(figures) if value else sources_in_words(figures)),
        Fact("Value applied", "See the table below." if listed else value or values_in_words(figures)),
        Fact("Justification", stated_justification(project, first) or _origin(figures)),
        *([Fact("Evidence", files)] if (files := files_for(project, figures)) else []),
        *([Fact("Purpose of data", purpose)] if purpose else []),
        Fact("Comment", _comment(figures)),
    ]
    return [FactTable(facts), *(tables_by_qualifier(figures, first.label) if listed else [])]


def source_list(figures: Sequence[Figure]) -> str:
    """For values that are printed elsewhere."""
    return some_of((figure.source for figure in figures), "\n")


def _origin(figures: Sequence[Figure]) -> str:
    origins = {
        True: "Default value of the source named.",
        False: "Specific to this project, from the source named.",
    }
    kinds = list(grouped(figures, lambda figure: figure.is_default))
    if len(kinds) > 1:
        return "Default values, except where the project's own source is named."
    return origins[kinds[0]]


def _comment(figures: Sequence[Figure]) -> str:
    if any(figure.unverified for figure in figures):
        return f"{MARK} Unverified: see the appendix."
    return NO_VALUE
