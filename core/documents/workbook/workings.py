"""A sheet for each scope of the trace, with figures down and years across."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from calculations.engine import Calculation
from calculations.result import COLUMNS
from calculations.trace.figures import ACCOUNT, EX_ANTE, Figure, Trace
from calculations.words import in_words
from core.documents.figures import grouped, marked, year_spans
from core.documents.model import Inline, Symbol
from core.documents.results import span_in_words
from core.documents.scopes import for_printing, mark_of, part_of, period_number
from core.documents.workbook.addresses import Area
from core.documents.workbook.formulas import in_symbols
from core.documents.workbook.pages import Cell, Page, PageColumn, Row
from core.documents.workbook.styles import MUTED, WHOLE, Style, format_for

_REPORTED = {f"{kind}_{column}" for kind in ("reported", "total", "average") for column in COLUMNS}
_MOST_FORMS = 3
_NOTE = "Each number is a formula over the inputs and the rows above it. Its equation stands beside it."


@dataclass
class Workings:
    """The figures that the workbook shows."""

    calculation: Calculation
    trace: Trace
    """The calculation's own, and the figures that sheets add to it."""
    sums: dict[str, Area] = field(default_factory=dict)
    """Figures that add up cells which are not figures: the hours, or the decay matrix."""

    def add(self, figure: Figure) -> Figure:
        self.trace.figures[figure.id] = figure
        return figure

    def is_computed(self, figure: Figure) -> bool:
        return figure.formula is not None or figure.id in self.sums

    def unit(self, figure: Figure) -> str:
        investment = self.calculation.result.investment
        return figure.unit.replace("currency", investment.currency) if investment else figure.unit

    def linked(self, name: str, look: str, number_format: str) -> Cell:
        """A cell that repeats a figure from where it stands."""
        return Cell(self.trace.figures[name].value, Style(look, number_format), node=name)

    def scope_names(self, scope: str) -> tuple[str, str]:
        """A sheet's name and its title."""
        if number := period_number(scope):
            name, title = f"Period {number}", f"Monitoring period {number}"
            span = span_in_words(self.calculation.project.monitoring_periods[number - 1])
            if part := in_words(part_of(scope)):
                return f"{name} {part}", f"{title} {part}: {mark_of(scope).words}"
            return name, f"{title}: {span}"
        known = {
            "": ("Common", "Common to all sheets"),
            EX_ANTE: ("Ex ante", f"Ex ante: {span_in_words(self.calculation.project.crediting_period)}"),
            ACCOUNT: ("Account", "Account of all periods"),
            f"{EX_ANTE}-first_year": (
                "Ex ante first year",
                "Ex ante first year: the plant's first twelve months",
            ),
            "history": ("Before", "Before the project"),
            "investment": ("Cash flow", "Investment analysis: cash flow"),
        }
        words = in_words(scope).capitalize()
        return known.get(scope, (words, words))

    def scope_pages(self) -> list[Page]:
        computed = filter(self.is_computed, self.trace.figures.values())
        by_scope = grouped(computed, lambda figure: figure.scope)
        scopes = sorted(by_scope, key=lambda scope: scope not in ("", "history"))
        return [self.page(*self.scope_names(scope), _NOTE, {"": by_scope[scope]}) for scope in scopes]

    def page(self, name: str, title: str, note: str, sections: dict[str, list[Figure]]) -> Page:
        figures = [figure for section in sections.values() for figure in section]
        years = sorted({figure.year for figure in figures}, key=lambda year: year or 0)
        width = max(12, 2 + max(len(f"{figure.value:,.2f}") for figure in figures))
        columns = [
            PageColumn("Figure", 42),
            PageColumn("Symbol", 14),
            PageColumn("Unit", 13),
            PageColumn("Equation", 60),
        ]
        columns += [PageColumn(year or "All years", width, numeric=True) for year in years]
        page = Page(name, title, note, columns, frozen_columns=2)
        for heading, section in sections.items():
            if heading:
                page.add_section(heading)
            page.rows += [self._row(row, years) for row in self._in_rows(section)]
        return page

    def _in_rows(self, figures: Sequence[Figure]) -> list[list[Figure]]:
        """A quantity follows those it uses. Its rows stay together, so that their sum is one range."""
        by_key = grouped(figures, lambda figure: figure.key)
        own = {figure.id for figure in figures}
        rows: list[list[Figure]] = []

        def place(key: str) -> None:
            same = by_key.pop(key, [])
            for figure in same:
                for used in self.trace.inputs_of(figure):
                    if used.id in own:
                        place(used.key)
            same.sort(key=lambda figure: figure.year is not None)
            rows.extend(grouped(same, lambda figure: (figure.year is None, figure.qualifier)).values())

        for key in sorted(by_key, key=lambda key: not any(figure.id in self.sums for figure in by_key[key])):
            place(key)
        return rows

    def _row(self, figures: Sequence[Figure], years: Sequence[int | None]) -> Row:
        first = figures[0]
        is_result = first.key in _REPORTED or first.key.startswith("npv_")
        number_format = WHOLE if first.key in _REPORTED else format_for(figure.value for figure in figures)
        style = Style("result" if is_result else "formula", number_format)
        words = Style("result_text" if is_result else "text")
        cells = {
            figure.year: Cell(
                figure.value, style, node=self.sums.get(figure.id, figure.formula), holds=figure.id
            )
            for figure in figures
        }
        return [
            Cell(marked(first.title, figures), words),
            Cell(Symbol.of(first.symbol), words),
            Cell(self.unit(first), words),
            Cell(self._equation(figures), words if is_result else MUTED),
            *(cells.get(year, Cell("", style)) for year in years),
        ]

    def _equation(self, figures: Sequence[Figure]) -> tuple[Inline, ...]:
        """The reference, then the formula in symbols: in each of its forms, or the last if every year has its own."""
        text: list[Inline] = ["; ".join(dict.fromkeys(figure.source for figure in figures if figure.source))]
        forms = list(grouped(figures, self._symbols).items())
        for symbols, same in forms if len(forms) <= _MOST_FORMS else forms[-1:]:
            if symbols:
                years = f"In {year_spans(figure.year for figure in same)}: " if len(forms) > 1 else ""
                text += [f"\n{years}" if any(text) else years, *symbols]
        return tuple(text)

    def _symbols(self, figure: Figure) -> tuple[Inline, ...]:
        if not isinstance(figure.formula, str | list) or figure.id in self.sums or figure.key in _REPORTED:
            return ()
        return in_symbols(for_printing(self.trace, [figure]), figure.formula)
