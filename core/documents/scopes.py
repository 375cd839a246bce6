"""Telling apart like figures of different periods: a later period's claim is ER to date less ER before."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from calculations.trace.figures import Figure, Trace, table_of

_PERIOD = "period_"


class Mark(NamedTuple):
    subscript: str
    words: str


_PARTS = {
    "": Mark("P{}", "period {}"),
    "to_date": Mark("≤P{}", "the year up to the end of period {}"),
    "first_year": Mark("first,P{}", "the first twelve months, as of period {}"),
}


def period_number(scope: str) -> int | None:
    """From 1. None for a scope that serves no monitoring period."""
    return int(table_of(scope).removeprefix(_PERIOD)) if scope.startswith(_PERIOD) else None


def part_of(scope: str) -> str:
    """`to_date` or `first_year`; empty for a period's own scope."""
    return scope.partition("-")[2]


def mark_of(scope: str) -> Mark:
    return Mark(*(text.format(period_number(scope)) for text in _PARTS[part_of(scope)]))


def is_foreign(figure: Figure, scope: str) -> bool:
    """Whether it covers other monitored days than `scope` does."""
    return figure.scope != scope and figure.scope.startswith(_PERIOD)


def with_mark(figure: Figure) -> Figure:
    subscript, words = mark_of(figure.scope)
    symbol = f"{figure.symbol}{',' if '_' in figure.symbol else '_'}{subscript}"
    # Its own key keeps a sum over periods from being printed as Σ of its first term.
    return replace(
        figure, key=f"{figure.key}@{figure.scope}", symbol=symbol, label=f"{figure.label}: {words}"
    )


def _marked_inputs(trace: Trace, figure: Figure) -> dict[str, Figure]:
    """By id. Each from other days than the figure's own says which."""
    return {
        used.id: with_mark(used) if is_foreign(used, figure.scope) else used
        for used in trace.inputs_of(figure)
    }


def for_printing(trace: Trace, figures: Iterable[Figure]) -> Trace:
    """The part of the trace that these figures' equations need, with their inputs marked."""
    inputs = {name: used for figure in figures for name, used in _marked_inputs(trace, figure).items()}
    return replace(trace, figures=inputs)
