"""NPV, IRR and the sensitivity analysis. Each varied case is the trace's cash flow again, with one item scaled."""

from collections.abc import Sequence
from dataclasses import replace

from calculations.assessment.assumptions import assumptions
from calculations.assessment.cash_flow import CASES
from calculations.assessment.sensitivity import VARIATION, scaling_inputs
from calculations.result import InvestmentResult, Returns, Sensitivity
from calculations.schema.additionality import RETURNS
from calculations.trace.evaluation import Evaluation
from calculations.trace.expressions import Node, figure_ids
from calculations.trace.figures import Figure, figure_id
from calculations.words import in_words
from core.documents.workbook.pages import WHOLE_WIDTH, Cell, Page, PageColumn, Row, heads
from core.documents.workbook.styles import PERCENT, TWO_DECIMALS, Style
from core.documents.workbook.workings import Workings

_SCOPE = "sensitivity"
_WITHOUT = CASES[0]
_NOTE = (
    "An IRR is a formula where the cash flow had exactly one when the workbook was written; otherwise words stand "
    "in its place. A changed cash flow may have several, of which IRR() finds one: go by the NPV."
)
_SENSITIVITY_NOTE = (
    "Without credits. NPV and IRR are formulas over the sheet “Sensitivity”. The grey cells are values: the share "
    "decided which items are listed, and the break-even change was found by search, which no formula can do. "
    "The NPV beside it checks it; after changing an input, find it again with Goal Seek."
)


def investment_pages(workings: Workings) -> list[Page]:
    analysis, stated = (
        workings.calculation.result.investment,
        workings.calculation.project.additionality.investment,
    )
    if analysis is None or stated is None:
        return []
    columns = [PageColumn("", 38), *[PageColumn("", 19, numeric=True)] * 7]
    page = Page("Returns", "Investment analysis: returns and sensitivity", _NOTE, columns)
    page.rows += returns_rows(workings, analysis)
    rate = workings.trace.figures[analysis.benchmark_id or "discount_rate"]
    page.rows.append([rate.label, "", workings.linked(rate.id, "formula", PERCENT)])
    if stated.analysis == "investment_comparison" and (rival := stated.alternative):
        page.rows.append(
            [f"{rival.name} ({rival.source})", Cell(rival.npv, Style("fixed", TWO_DECIMALS)), ""]
        )
    page.add_section(
        "Assumptions", "The lifetime sets the columns of the cash flow, so change it in the project."
    )
    page.rows += [
        [Cell(words, Style("fixed_text"), span=WHOLE_WIDTH)] for words in assumptions(stated, analysis)
    ]
    page.add_section("Conclusion when the workbook was written")
    page.rows.append([Cell(analysis.conclusion, Style("fixed_text"), span=WHOLE_WIDTH)])
    if not analysis.sensitivities:
        return [page]
    cases = _Cases(workings, analysis)
    page.add_section("Sensitivity", _SENSITIVITY_NOTE)
    changes = (workings.linked(varied.id, "formula", PERCENT) for varied in (cases.lower, cases.higher))
    page.rows += [["Change of an item: lower, higher", *changes], []]
    titles = ["Share of all costs or revenues", "NPV, item lower", "IRR, item lower", "NPV, item higher"]
    titles += ["IRR, item higher", "Break-even change", "NPV at that change"]
    page.rows.append(
        heads([PageColumn("Item", 0), *(PageColumn(title, 0, numeric=True) for title in titles)])
    )
    page.rows += [cases.row(item) for item in analysis.sensitivities]
    note = (
        "The rows of the cash flow that a varied item moves. All others are taken from the sheet “Cash flow”."
    )
    return [page, workings.page("Sensitivity", "Investment analysis: the varied cases", note, cases.sections)]


def returns_rows(workings: Workings, analysis: InvestmentResult) -> list[Row]:
    titles = [
        PageColumn("Case", 0),
        PageColumn(f"NPV, {analysis.currency}", 0, True),
        PageColumn(RETURNS.get(analysis.irr_kind or "", "IRR"), 0, True),
    ]
    rows = [heads(titles)]
    for case in CASES:
        cells = _returns(workings, analysis.years, analysis.scope, case, getattr(analysis, case))
        rows.append([in_words(case).capitalize(), *cells])
    return rows


def _returns(workings: Workings, years: Sequence[int], scope: str, case: str, returns: Returns) -> list[Cell]:
    npv = workings.linked(figure_id(scope, None, f"npv_{case}"), "formula", TWO_DECIMALS)
    if returns.irr is None:
        return [npv, Cell(returns.irr_text, Style("fixed"))]
    flows = [figure_id(scope, year, f"cash_flow_{case}") for year in years]
    # The search starts at the engine's rate: from the usual 10% it can miss one far below 0.
    return [npv, Cell(returns.irr, Style("formula", PERCENT), node=["irr", round(returns.irr, 6), *flows])]


class _Cases:
    def __init__(self, workings: Workings, analysis: InvestmentResult) -> None:
        self.workings, self.analysis = workings, analysis
        # Looked up before any case adds its varied copies to the trace.
        self.inputs = {
            varied.item: scaling_inputs(workings.trace, varied.item) for varied in analysis.sensitivities
        }
        npv = workings.trace.figures[figure_id(analysis.scope, None, f"npv_{_WITHOUT}")]
        self.behind_npv = workings.trace.behind([npv])
        self.sections: dict[str, list[Figure]] = {}
        self.lower = self._change("lower", -VARIATION, "Change of an item in its lower case")
        self.higher = self._change("higher", VARIATION, "Change of an item in its higher case")

    def row(self, item: Sensitivity) -> Row:
        cells = [Cell(item.item), Cell(item.share, Style("fixed", PERCENT))]
        for words, change, returns in (
            ("lower", self.lower, item.lower),
            ("higher", self.higher, item.higher),
        ):
            scope = self._vary(item.item, words, change)
            cells += _returns(self.workings, self.analysis.years, scope, _WITHOUT, returns)
        if item.break_even is None:
            return [*cells, Cell("none", Style("fixed")), ""]
        change = self._change(f"break_even:{item.item}", item.break_even, "Break-even change")
        npv = figure_id(self._vary(item.item, "at break-even", change), None, f"npv_{_WITHOUT}")
        return [
            *cells,
            Cell(change.value, Style("fixed", PERCENT), holds=change.id),
            self.workings.linked(npv, "formula", TWO_DECIMALS),
        ]

    def _change(self, key: str, value: float, label: str) -> Figure:
        name, source = figure_id(_SCOPE, None, key), "The range of the sensitivity analysis"
        return self.workings.add(Figure(name, key, "Δ", "fraction", label, value, _SCOPE, source=source))

    def _vary(self, item: str, words: str, change: Figure) -> str:
        """Record the case, and return its scope."""
        trace, inputs = self.workings.trace, self.inputs[item]
        scope = f"{_SCOPE}_{len(self.sections) + 1}"
        values = Evaluation(trace, {name: trace.figures[name].value * (1 + change.value) for name in inputs})
        moved = set(inputs)
        for figure in self.behind_npv:
            if figure.formula is not None and not moved.isdisjoint(figure_ids(figure.formula)):
                moved.add(figure.id)
        # A row that moves in any year is repeated whole, since IRR() takes one range.
        keys = {trace.figures[name].key for name in moved - inputs}
        repeated = [figure for figure in self.behind_npv if figure.id in inputs or figure.key in keys]
        names = {
            figure.id: figure_id(scope, figure.year, figure.key, figure.qualifier) for figure in repeated
        }
        section = self.sections[f"{item}, {words}"] = []
        for step in repeated:
            varied = replace(step, id=names[step.id], scope=scope, value=float(values[step.id]))
            if step.formula is None:
                varied.formula, varied.source = ["*", step.id, ["+", 1, change.id]], "The input, varied"
            else:
                varied.formula = _renamed(step.formula, names)
            section.append(self.workings.add(varied))
        return scope


def _renamed(node: Node, names: dict[str, str]) -> Node:
    if isinstance(node, list):
        return [node[0], *(_renamed(operand, names) for operand in node[1:])]
    return names.get(node, node) if isinstance(node, str) else node
