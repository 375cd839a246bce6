"""The herds behind a baseline: a row for each, however many farms there are."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from calculations.result import Reductions
from calculations.trace.expressions import figure_ids
from calculations.trace.figures import Figure, Trace
from calculations.trace.notation import format_number
from core.documents.figures import (
    MARK,
    NO_VALUE,
    PAGE_CHARACTERS,
    K,
    aligned,
    grouped,
    marked,
    tables_by_qualifier,
)
from core.documents.model import Block, Header, Heading, Inline, Paragraph, Symbol, Table

_INPUTS = (
    "head",
    "animals_produced",
    "days_alive",
    "manure_t",
    "specific_vs",
    "vs_kg_day",
    "weight_kg",
    "default_weight_kg",
    "gross_energy_mj",
    "digestibility",
    "urinary_energy",
    "ash",
    "energy_density",
    "b0",
)
_SYSTEM_KEYS = ("system_share", "system_mcf", "vs_reduction")
_RESULT = "herd_methane_m3"
HERD_KEYS = frozenset({*_INPUTS, *_SYSTEM_KEYS, "vs_kg_year", "herd_mcf", "herd_potential_m3", _RESULT})

Mix = tuple[tuple[str, str, str, str, str], ...]
"""For each system or stage: its name, share, solids removed before it, MCF, and the MCF's source."""


@dataclass
class _Herd:
    label: str
    figures: dict[str, list[Figure]]
    """By key: all that its methane rests on, defaults included."""
    trace: Trace

    def steady(self, key: str) -> Figure | None:
        """The figure, unless it changes by year."""
        same = self.figures.get(key, [])
        return same[0] if len({figure.value for figure in same}) == 1 else None

    @cached_property
    def inputs(self) -> dict[str, list[Figure]]:
        return {key: same for key in _INPUTS if (same := self.figures.get(key)) and same[0].formula is None}

    @cached_property
    def source(self) -> str:
        used = [same[0] for key, same in self.figures.items() if key in (*self.inputs, "system_share")]
        return "; ".join(dict.fromkeys(figure.source for figure in used))

    @cached_property
    def mix(self) -> Mix:
        """Each term of the herd's conversion factor starts with its MCF and ends with its own share or stage."""
        factor = self.figures["herd_mcf"][0].formula
        assert factor is not None
        terms = factor[1:] if isinstance(factor, list) and factor[0] == "sum" else [factor]
        rows = []
        for term in terms:
            mcf, *_, own = (self.trace.figures[name] for name in figure_ids(term))
            name, value = own.qualifier.removeprefix(f"{self.label}, "), format_number(own.value)
            share, removed = (value, NO_VALUE) if own.key == "system_share" else (NO_VALUE, value)
            source = mcf.source if mcf.is_default else "The herd's source"
            rows.append((name, share, removed, marked(format_number(mcf.value), [mcf]), source))
        return tuple(rows)


def herd_blocks(trace: Trace, reductions: Reductions) -> list[Block]:
    herds = _herds(trace, reductions.scope)
    if not herds:
        return []
    mixes = _numbered([herd.mix for herd in herds])
    sources = _numbered([herd.source for herd in herds])
    blocks: list[Block] = [Heading("Herds and their manure", 2), _legend(herds)]
    for alike in grouped(herds, lambda herd: tuple(herd.inputs)).values():
        blocks.append(_herd_table(alike, mixes, sources))
    for key in _INPUTS:
        if changing := [
            figure for herd in herds if not herd.steady(key) for figure in herd.inputs.get(key, [])
        ]:
            blocks += tables_by_qualifier(changing, f"{changing[0].label}, by year")
    source_rows = [(str(number), source) for source, number in sources.items()]
    source_columns = [Header("Source"), Header("Where the herd's figures come from", width=11)]
    return [*blocks, _mix_table(mixes), Table(source_columns, source_rows, caption="Sources")]


def _numbered(items: Sequence[K]) -> dict[K, int]:
    return {item: number for number, item in enumerate(dict.fromkeys(items), 1)}


def _herds(trace: Trace, scope: str) -> list[_Herd]:
    results = [figure for figure in trace.figures.values() if (figure.scope, figure.key) == (scope, _RESULT)]
    herds = []
    for label, own in grouped(results, lambda figure: figure.qualifier).items():
        used = {figure.id: figure for result in own for figure in _walk(trace, result)}
        herds.append(_Herd(label, grouped(used.values(), lambda figure: figure.key), trace))
    return herds


def _walk(trace: Trace, figure: Figure) -> Iterator[Figure]:
    # `Trace.behind` reads the whole trace, which is too slow to do for each of hundreds of herds.
    yield figure
    for used in trace.inputs_of(figure):
        yield from _walk(trace, used)


def _herd_table(herds: list[_Herd], mixes: dict[Mix, int], sources: dict[str, int]) -> Table:
    """For herds that are described by the same quantities."""
    columns, cells = [], []
    for key in (*herds[0].inputs, _RESULT):
        figures, named = [herd.steady(key) for herd in herds], herds[0].figures[key][0]
        if key == _RESULT and not all(figures):
            continue
        numbers = aligned([figure.value if figure else None for figure in figures])
        texts = [
            (f"{MARK}{number}" if figure.unverified else number) if figure else "by year"
            for figure, number in zip(figures, numbers, strict=True)
        ]
        width = max(6.5, len(named.unit), *map(len, texts)) + 2.5
        columns.append(Header(Symbol.of(named.symbol), named.unit, numeric=True, width=width))
        cells.append(texts)
    columns += [Header("Mix", numeric=True, width=6), Header("Source", numeric=True, width=8.5)]
    cells += [[str(mixes[herd.mix]) for herd in herds], [str(sources[herd.source]) for herd in herds]]
    first = Header("Farm and herd", width=max(18, PAGE_CHARACTERS - sum(column.width for column in columns)))
    return Table([first, *columns], list(zip((herd.label for herd in herds), *cells, strict=True)))


def _legend(herds: list[_Herd]) -> Paragraph:
    used = [same[0] for herd in herds for same in (*herd.inputs.values(), herd.figures[_RESULT])]
    text: list[Inline] = []
    for first, *_ in grouped(used, lambda figure: figure.key).values():
        text += [Symbol.of(first.symbol), f"\u00a0– {first.label}; "]
    text.append("Mix and Source – numbers in the tables below.")
    if any(figure.unverified for figure in used):
        text.append(f"\n{MARK} An IPCC default, unverified: see the appendix.")
    return Paragraph(tuple(text), "note")


def _mix_table(mixes: dict[Mix, int]) -> Table:
    columns = [
        Header("Mix", width=6),
        Header("System or stage", width=34),
        Header(Symbol.of("MS_Bl,j"), "share", numeric=True, width=9),
        Header("RVS", "removed", numeric=True, width=10),
        Header(Symbol.of("MCF_j"), "fraction", numeric=True, width=9),
        Header("Source of the MCF", width=36),
    ]
    rows = [("" if n else str(number), *row) for mix, number in mixes.items() for n, row in enumerate(mix)]
    return Table(columns, rows, caption="Where the manure would have gone")
