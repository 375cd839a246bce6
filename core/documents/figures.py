"""The trace's figures as words, numbers and tables that fit the page."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import TypeVar

from calculations.result import COLUMNS
from calculations.trace.figures import GRID, Figure, Trace
from calculations.trace.notation import SIGNIFICANT_DIGITS, format_number
from core.documents.model import Header, Symbol, Table, Text
from core.documents.scopes import is_foreign

T = TypeVar("T")
K = TypeVar("K", bound=Hashable)

UNVERIFIED = "unverified"
MARK = "†"
"""Points to the appendix of unverified items."""
NO_VALUE = "–"
FEW_QUALIFIERS = 8
"""More waste types, devices or herds than this get a row each in a table of their own."""

PAGE_CHARACTERS = 108
_LONG_VALUE = 26
_MOST_DECIMALS = 12
_HEADER_LINES = 4
_WIDEST_COLUMN = 30
_LOSS_KEYS = ("lost_t", "total_lost_t", "total_lost_tco2e", "unrecorded_t", "deduction_tco2e")
_FORECAST_KEYS = ("forecast_days", "forecast_tco2e", "total_forecast")
_SUMMARY_KEYS = {f"{kind}_{column}" for kind in ("reported", "total", "average") for column in COLUMNS}


def grouped(items: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    groups: dict[K, list[T]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def is_loss(figure: Figure) -> bool:
    """Whether it stands behind “Where the credits went”. No claim rests on such a figure."""
    return figure.key in _LOSS_KEYS or figure.key.startswith("logged_lost_")


def figures_of(trace: Trace, scope: str) -> list[Figure]:
    """A scope's figures and all that they rest on.

    The rounded ones, a period's losses and its comparison with the forecast have tables of their own instead.
    """
    own = [
        figure
        for figure in trace.figures.values()
        if figure.scope == scope and figure.key not in _FORECAST_KEYS and not is_loss(figure)
    ]
    return [
        figure
        for figure in rests_on(trace, scope, own)
        if figure.key not in _SUMMARY_KEYS and figure.key != "crediting_years"
    ]


def rests_on(trace: Trace, scope: str, figures: Iterable[Figure]) -> list[Figure]:
    """Like `Trace.behind`, but it stops at the figures of other monitored days than `scope`'s, and at the grid's."""
    waiting = list(figures)
    found = {figure.id for figure in waiting}
    while waiting:
        for used in trace.inputs_of(waiting.pop()):
            if used.id not in found and used.scope != GRID and not is_foreign(used, scope):
                found.add(used.id)
                waiting.append(used)
    return [figure for figure in trace.figures.values() if figure.id in found]


def marked(text: str, figures: Iterable[Figure]) -> str:
    """The text, with a mark if any of the figures is unverified."""
    return text + MARK if any(figure.unverified for figure in figures) else text


def some_of(names: Iterable[str], separator: str = ", ") -> str:
    """The first few, and how many more there are."""
    distinct = list(dict.fromkeys(names))
    more = len(distinct) - FEW_QUALIFIERS
    return separator.join(distinct[:FEW_QUALIFIERS]) + (f"{separator}and {more} more" if more > 0 else "")


def year_spans(years: Iterable[int | None]) -> str:
    """Such as `2008, 2010 to 2012`."""
    ordered = sorted({year for year in years if year is not None})
    spans = [
        [year for _, year in run] for _, run in groupby(enumerate(ordered), lambda pair: pair[1] - pair[0])
    ]
    return ", ".join(f"{span[0]} to {span[-1]}" if len(span) > 1 else str(span[0]) for span in spans)


def fixed(value: float | None, decimals: int) -> str:
    return NO_VALUE if value is None else f"{round(value, decimals) + 0.0:,.{decimals}f}".replace("-", "−")


def most_decimals(values: Iterable[float]) -> int:
    """That leave the largest value no more significant digits than are printed."""
    exponent = int(f"{max(map(abs, values), default=0):e}".partition("e")[2])
    return min(_MOST_DECIMALS, max(0, SIGNIFICANT_DIGITS - 1 - exponent))


def aligned(values: Sequence[float | None]) -> list[str]:
    """A column's numbers with the same count of decimals, as many as they need and the largest may have."""
    known = [value for value in values if value is not None]
    most = most_decimals(known)
    decimals = next(
        n for n in range(most + 1) if all(round(value, n) == round(value, most) for value in known)
    )
    return [fixed(value, decimals) for value in values]


@dataclass(frozen=True)
class Numbers:
    """One column of a wide table."""

    title: Text
    unit: str
    values: Sequence[float | None]
    words: str = ""


def wide_tables(stub: str, labels: Sequence[str], columns: Sequence[Numbers], caption: str) -> list[Table]:
    """A row for each label, split by columns into as few tables as fit the page."""
    first = Header(stub, width=min(36, max(map(len, [stub, *labels]))) + 3)
    printed = []
    for column in columns:
        cells = aligned(column.values)
        words = min(_WIDEST_COLUMN, max([len(column.words) / _HEADER_LINES, *map(len, column.words.split())]))
        width = max(9, words, *map(len, cells)) + 3
        printed.append((Header(column.title, column.unit, True, width, column.words), cells))
    parts = _packed(printed, PAGE_CHARACTERS - first.width)
    return [
        Table(
            [first, *_stretched([column for column, _ in part], PAGE_CHARACTERS - first.width)],
            list(zip(labels, *(cells for _, cells in part), strict=True)),
            caption=f"{caption}, continued" if n else caption,
        )
        for n, part in enumerate(parts)
    ]


def _packed(columns: list[tuple[Header, list[str]]], room: float) -> list[list[tuple[Header, list[str]]]]:
    """The fewest parts of nearly equal length that each fit the room."""
    for count in range(1, len(columns) + 1):
        ends = [-(-len(columns) * n // count) for n in range(count + 1)]
        parts = [columns[ends[n] : ends[n + 1]] for n in range(count)]
        if all(sum(column.width for column, _ in part) <= room for part in parts):
            return parts
    return [[column] for column in columns]


def _stretched(columns: list[Header], room: float) -> list[Header]:
    spare = (room - sum(column.width for column in columns)) / len(columns)
    return [replace(column, width=column.width + spare) for column in columns]


def tables_by_qualifier(figures: Sequence[Figure], caption: str) -> list[Table]:
    names = list(dict.fromkeys(figure.qualifier for figure in figures))
    return wide_tables("For", names, columns_by_qualifier(figures, names), caption)


def columns_by_qualifier(figures: Sequence[Figure], names: Sequence[str]) -> list[Numbers]:
    """A value for each name. Years in which a quantity is the same for all of them share a column."""
    columns = []
    for group in grouped(figures, lambda figure: figure.key).values():
        years: dict[tuple[float | None, ...], list[int | None]] = {}
        by_year = {None: group} if is_item_a_year(group) else grouped(group, lambda figure: figure.year)
        for year, of_year in by_year.items():
            values = {figure.qualifier: figure.value for figure in of_year}
            years.setdefault(tuple(values.get(name) for name in names), []).append(year)
        for column, shared in years.items():
            title = (Symbol.of(group[0].symbol), f" {year_spans(shared)}".rstrip())
            columns.append(Numbers(title, group[0].unit, column, marked(group[0].label, group)))
    return columns


def is_item_a_year(figures: Sequence[Figure]) -> bool:
    """Whether the figures span years but no qualifier does, as with totals that are named by their dates."""
    qualifiers = {figure.qualifier for figure in figures}
    return len(qualifiers) == len(figures) and len({figure.year for figure in figures}) > 1


def has_many_qualifiers(figures: Iterable[Figure]) -> bool:
    return len({figure.qualifier for figure in figures}) > FEW_QUALIFIERS


def values_in_words(figures: Sequence[Figure]) -> str:
    """One quantity's values, such as `food: 0.15; paper: 0.4` or `2008 to 2012: 21; 2013: 25`."""
    parts = []
    for qualifier, own in grouped(figures, lambda figure: figure.qualifier).items():
        by_value = grouped(sorted(own, key=lambda figure: figure.year or 0), lambda figure: figure.value)
        for value, same in by_value.items():
            years = year_spans(figure.year for figure in same) if len(by_value) > 1 else ""
            label = ", ".join(filter(None, (qualifier, years)))
            # A scope's own figures are amounts, which could be misread as the sum of their years.
            each = " in each year" if len(same) > 1 and same[0].scope else ""
            parts.append(marked((f"{label}: " if label else "") + format_number(value) + each, same))
    return (";\n" if any(len(part) > _LONG_VALUE for part in parts) else "; ").join(parts)


def sources_in_words(figures: Sequence[Figure]) -> str:
    """One quantity's sources, each with what it covers where there are several."""
    by_source = grouped(figures, lambda figure: figure.source)
    if len(by_source) == 1:
        return figures[0].source
    lines = []
    for source, same in by_source.items():
        covers = [
            *dict.fromkeys(figure.qualifier for figure in same),
            year_spans(figure.year for figure in same),
        ]
        lines.append(f"{', '.join(filter(None, covers))}: {source}")
    return "\n".join(lines)
