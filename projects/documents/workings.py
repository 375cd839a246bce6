"""A scope's equations and figures, shared out between a document's sections and numbered as they appear."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from calculations import parameters
from calculations.engine import Calculation
from calculations.programmes.outline import Outline
from calculations.result import Reductions
from calculations.trace.figures import EX_ANTE, Figure, Trace
from core.documents.calculation import equations, figure_tables, worked_year
from core.documents.figures import NO_VALUE, figures_of, grouped, rests_on
from core.documents.model import Block, Equation, Fact, FactTable, Group, Header, Paragraph, Table
from projects.documents.sites import site_of

Claims = Sequence[tuple[str, tuple[str, ...]]]

# A quantity goes to the first section here that rests on it. Under AMS-III.D each column rests on the others
# through the caps, so the terms before any cap are claimed first.
CLAIMS: Claims = (
    ("baseline", ("methane_sent_t", "device_destroyed_t", "destroyed_tco2e", "herd_baseline")),
    ("project", ("power_emissions", "herd_side_project")),
    ("leakage", ("leakage_tco2e",)),
    ("baseline", ("baseline_tco2e",)),
    ("project", ("project_tco2e",)),
    ("type_i", ("type_i_tco2e",)),
    ("reductions", ("reductions_tco2e", "methane_credited_t")),
)
_PRINTED_ORDER = ("baseline", "project", "leakage", "reductions", "type_i")


@dataclass
class EquationNumbers:
    """They stay empty where the form numbers no equation."""

    outline: Outline
    count: int = 0
    giving: dict[str, list[int]] = field(default_factory=dict)
    using: dict[str, list[int]] = field(default_factory=dict)
    """Both by a figure's key."""

    def equations(self, trace: Trace, figures: Sequence[Figure], year: int) -> list[Block]:
        if not self.outline.numbers_equations:
            return equations(trace, figures, year)
        blocks: list[Block] = []
        derived = (figure for figure in figures if figure.formula is not None)
        for key, same in grouped(derived, lambda figure: figure.key).items():
            first = self.count + 1
            blocks += map(self._numbered, equations(trace, same, year))
            numbers = range(first, self.count + 1)
            self.giving.setdefault(key, []).extend(numbers)
            for used in {used.key for figure in same for used in trace.inputs_of(figure)}:
                self.using.setdefault(used, []).extend(numbers)
        return blocks

    def _numbered(self, block: Block) -> Block:
        if isinstance(block, Group):
            return replace(block, blocks=[self._numbered(inner) for inner in block.blocks])
        if isinstance(block, Equation):
            self.count += 1
            return replace(block, reference=f"Equation {self.count}. {block.reference}".strip())
        return block

    def used_in(self, figures: Iterable[Figure]) -> str:
        return _listed(self.using, figures) or NO_VALUE

    def method(self, figures: Iterable[Figure]) -> str:
        numbers = _listed(self.giving, figures)
        return f"Equation {numbers}" if numbers else NO_VALUE

    def added_to(self, blocks: list[Block], figures: Sequence[Figure]) -> list[Block]:
        """A fixed parameter's table, with the row of its equations after its description."""
        table, *rest = blocks
        if not self.outline.numbers_equations or not isinstance(table, FactTable):
            return blocks
        row = Fact("Equation number", self.used_in(figures))
        return [FactTable([*table.facts[:3], row, *table.facts[3:]]), *rest]


def _listed(numbers: dict[str, list[int]], figures: Iterable[Figure]) -> str:
    return ", ".join(
        map(str, sorted({number for figure in figures for number in numbers.get(figure.key, [])}))
    )


def by_section(
    calculation: Calculation, reductions: Reductions, numbers: EquationNumbers, claims: Claims = CLAIMS
) -> dict[str, list[Block]]:
    """By the names of the claims."""
    trace, tabulated = calculation.trace, site_of(calculation).TABULATED
    figures = figures_of(trace, reductions.scope)
    sections: dict[str, str] = {}
    for section, keys in claims:
        for figure in rests_on(trace, reductions.scope, [figure for figure in figures if figure.key in keys]):
            sections.setdefault(figure.key, section)
    # What no column rests on describes the gas.
    shares = grouped(figures, lambda figure: sections.get(figure.key, "baseline"))
    blocks = {}
    for section in _PRINTED_ORDER:
        own = shares.get(section, [])
        blocks[section] = [
            *numbers.equations(trace, own, worked_year(reductions)),
            *figure_tables([figure for figure in own if figure.key not in tabulated], reductions),
        ]
    return blocks


def versions(calculation: Calculation, scope: str) -> list[Block]:
    """The methodology, and each text that the scope's equations and defaults cite."""
    ours = [
        figure.source
        for figure in calculation.trace.behind(figures_of(calculation.trace, scope))
        if figure.formula is not None or figure.is_default
    ]
    argued = calculation.project.additionality
    if scope == EX_ANTE and (argued.investment or argued.barriers):
        ours.append(calculation.methodology.parameters.texts["additionality_tool"])
    citations = "\n".join(dict.fromkeys([calculation.project.methodology, *ours]))
    rows = []
    for kind, subjects in parameters.load("cited_texts").items():
        for name, subject in subjects.items():
            if cited := re.findall(rf"^{re.escape(name)}\b(?: v(\d+(?:\.\d+)?))?", citations, re.MULTILINE):
                rows.append((kind, name, next(filter(None, cited), "not known"), subject))
    columns = [Header("Type"), Header("ID"), Header("Version", width=0.7), Header("Subject", width=3)]
    note = "These are the texts that the calculation cites. Each equation names its own."
    return [Table(columns, rows), Paragraph(note, "note")]
