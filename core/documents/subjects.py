"""A calculation's yearly figures, in a table for each subject."""

from collections.abc import Sequence
from functools import cache

from calculations import parameters
from calculations.parameters.version_data import known_versions
from calculations.trace.expressions import figure_ids
from calculations.trace.figures import Figure
from core.documents.figures import Numbers, grouped, marked, wide_tables
from core.documents.model import Symbol, Table

_OTHER = "Other figures"
_MOST_SHARING = 2
"""A quantity of more waste types, fuels or devices than this has a table of its own."""


@cache
def _subjects() -> dict[str, str]:
    """By key, from today's terms, so that a stored trace is grouped like a new one."""
    terms = (entry for version in known_versions().values() for entry in version.terms.items())
    return {key: term.subject for key, term in terms if term.subject}


def by_subject(figures: Sequence[Figure]) -> dict[str, list[Figure]]:
    """By title. A figure whose term names no subject goes with one that uses it."""
    titles = parameters.load("subjects")
    subjects, keys = dict(_subjects()), {figure.id: figure.key for figure in figures}
    for figure in reversed(figures):
        if figure.formula is not None and figure.key in subjects:
            for used in keys.keys() & figure_ids(figure.formula):
                subjects.setdefault(keys[used], subjects[figure.key])
    found = grouped(figures, lambda figure: titles.get(subjects.get(figure.key, ""), _OTHER))
    return {title: found[title] for title in (*titles.values(), _OTHER) if title in found}


def yearly_tables(figures: Sequence[Figure]) -> list[Table]:
    tables = []
    for title, own in by_subject(figures).items():
        shared = []
        for quantity in grouped(own, lambda figure: figure.key).values():
            items = grouped(quantity, lambda figure: figure.qualifier)
            if len(items) > _MOST_SHARING:
                tables += _by_year(list(items.items()), quantity[0].label)
            else:
                shared += [(same[0].title, same) for same in items.values()]
        if shared:
            tables += _by_year(shared, title)
    return tables


def _by_year(quantities: list[tuple[str, list[Figure]]], caption: str) -> list[Table]:
    """A column for each quantity under its words, and a row for each year that has a figure."""
    years = sorted({figure.year or 0 for _, same in quantities for figure in same})
    columns = []
    for words, same in quantities:
        values = {figure.year: figure.value for figure in same}
        by_year = [values.get(year) for year in years]
        columns.append(Numbers(Symbol.of(same[0].symbol), same[0].unit, by_year, marked(words, same)))
    return wide_tables("Year", list(map(str, years)), columns, caption)
