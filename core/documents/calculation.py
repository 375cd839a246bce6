"""A scope's calculation, drawn from its trace so that a reader can redo any row."""

from collections.abc import Sequence
from dataclasses import replace

from calculations.result import Reductions
from calculations.trace.expressions import Node
from calculations.trace.figures import Figure, Trace
from calculations.trace.notation import format_number, mathml, substitution
from core.documents.figures import (
    grouped,
    has_many_qualifiers,
    is_item_a_year,
    marked,
    tables_by_qualifier,
    values_in_words,
    year_spans,
)
from core.documents.model import Block, Equation, Group, Header, Inline, Paragraph, Symbol, Table
from core.documents.scopes import for_printing, part_of
from core.documents.subjects import by_subject, yearly_tables

_LONGEST_SUBSTITUTION = 500
PRECISION = (
    "Figures are carried at full precision, which the workbook keeps. Here they are rounded to seven significant "
    "digits or a whole number; a comma marks thousands."
)


def worked_year(reductions: Reductions) -> int:
    """The first whole year, or else the longest."""
    return max(reductions.years, key=lambda year: min(year.days, 365)).year


def equations(trace: Trace, figures: Sequence[Figure], year: int) -> list[Block]:
    """Each distinct equation once, with its reference, its legend and an example worked for `year`."""
    derived = [figure for figure in figures if figure.formula is not None]
    return [_quantity(trace, same, year) for same in grouped(derived, lambda figure: figure.key).values()]


def _quantity(trace: Trace, figures: list[Figure], year: int) -> Group:
    """A quantity has several equations where years, fuels or devices are treated differently."""
    figures = sorted(figures, key=lambda figure: figure.year != year)
    trace = for_printing(trace, figures)
    notations = {figure.id: mathml(trace, figure) for figure in figures}
    known = set(notations.values())

    def form(figure: Figure) -> tuple[str, str]:
        # A part year is a worked example of the whole year's equation, where that is printed anyway.
        whole = mathml(trace, replace(figure, formula=_whole_year(trace, figure.formula)))
        return whole if whole in known else notations[figure.id], figure.source

    first, examples = figures[0], []
    blocks: list[Block] = [Paragraph(f"{first.label} [{first.unit}]", "lead")]
    for (notation, source), same in grouped(figures, form).items():
        reference = [marked(source, same), _applies_to(same, figures)]
        blocks.append(Equation(notation, ". ".join(filter(None, reference))))
        for example, *_ in grouped(same, lambda figure: notations[figure.id]).values():
            blocks += _working(trace, example)
            examples.append(example)
    return Group(blocks + _legend([used for example in examples for used in trace.inputs_of(example)]))


def _whole_year(trace: Trace, node: Node | None) -> Node | None:
    """A formula without the share of the year's days."""
    match node:
        case ["/", ["*", full_year, _], str(divisor)] if trace.figures[divisor].key == "days_in_year":
            return _whole_year(trace, full_year)
        case [operator, *operands]:
            return [operator, *(_whole_year(trace, operand) for operand in operands)]
    return node


def _applies_to(some: list[Figure], every: list[Figure]) -> str:
    names, years = dict.fromkeys(figure.qualifier for figure in some), {figure.year for figure in some}
    parts = []
    if names.keys() != {figure.qualifier for figure in every}:
        parts.append(
            f"{next(iter(names))} and {len(names) - 1} others"
            if has_many_qualifiers(some)
            else ", ".join(names)
        )
    if years != {figure.year for figure in every}:
        parts.append(year_spans(years))
    return f"For {'; '.join(parts)}" if any(parts) else ""


def _working(trace: Trace, figure: Figure) -> list[Block]:
    if not trace.inputs_of(figure):
        return []
    numbers = substitution(trace, figure)
    steps = f" = {numbers}" if 0 < len(numbers) <= _LONGEST_SUBSTITUTION else ""
    case = ", ".join(str(part) for part in (figure.year, figure.qualifier) if part)
    result = f"{steps} = {format_number(figure.value)}"
    return [Paragraph((f"{case}: " if case else "", Symbol.of(figure.symbol), result), "working")]


def _legend(used: list[Figure]) -> list[Block]:
    text: list[Inline] = []
    for same in grouped(used, lambda figure: figure.key).values():
        meaning = marked(f"\u00a0– {same[0].label} [{same[0].unit}]", same)
        text += ["; " if text else "where ", Symbol.of(same[0].symbol), meaning]
    return [Paragraph(tuple(text), "note")] if text else []


def figure_tables(figures: Sequence[Figure], reductions: Reductions) -> list[Block]:
    """Every input and intermediate figure: those that hold throughout, then those of each year."""
    years = [year.year for year in reductions.years]
    few: list[Figure] = []
    many: list[Figure] = []
    for same in grouped(figures, lambda figure: (figure.key, figure.scope)).values():
        is_itemised = has_many_qualifiers(same) or is_item_a_year(same) or ".totals." in same[0].path
        (many if is_itemised else few).extend(same)
    dated = grouped(
        (figure for figure in few if figure.year),
        lambda figure: figure.year in years and figure.scope in ("", reductions.scope),
    )
    outside = grouped(dated.get(False, []), lambda figure: part_of(figure.scope) == "first_year")
    blocks: list[Block] = [
        *_list_table([figure for figure in few if not figure.year], "Values used in every year"),
        *_list_table(outside.get(False, []), "Figures from outside this period"),
        *_list_table(
            outside.get(True, []), "The part of a year that lies in the plant's first twelve months"
        ),
        *yearly_tables(dated.get(True, [])),
    ]
    by_key = grouped(many, lambda figure: figure.key).values()
    for alike in grouped(by_key, lambda same: frozenset(figure.qualifier for figure in same)).values():
        for title, own in by_subject([figure for same in alike for figure in same]).items():
            blocks += tables_by_qualifier(own, f"{title}, item by item")
    return blocks


def _list_table(figures: list[Figure], caption: str) -> list[Table]:
    rows = [
        (
            Symbol.of(same[0].symbol),
            f"{same[0].label}, {year}" if year else same[0].label,
            values_in_words(same),
            same[0].unit,
        )
        for (_, year), same in grouped(figures, lambda figure: (figure.key, figure.year)).items()
    ]
    columns = [
        Header("Symbol", width=15),
        Header("Quantity", width=44),
        Header("Value", width=27),
        Header("Unit", width=14),
    ]
    return [Table(columns, rows, caption=caption)] if rows else []
