"""The investment analysis: its inputs, the cash flow by year, the returns and their sensitivity."""

from collections.abc import Sequence
from dataclasses import replace

from calculations.assessment.assumptions import assumptions
from calculations.assessment.cash_flow import CASES
from calculations.assessment.financing import PATH
from calculations.assessment.sensitivity import MATERIAL_SHARE, VARIATION
from calculations.engine import Calculation
from calculations.programmes.outline import Outline
from calculations.result import InvestmentResult, Returns
from calculations.schema.additionality import ANALYSES, Investment
from calculations.trace.figures import PLANT_LIFE, Figure, Trace
from calculations.trace.notation import format_number
from core.documents.figures import Numbers, grouped, sources_in_words, values_in_words, wide_tables
from core.documents.model import Block, Fact, FactTable, Header, Paragraph, Table

_ITEMS = (
    "electricity_revenue",
    "heat_revenue",
    "revenue",
    "running_costs",
    "capital_spent",
    "depreciation",
    "credit_revenue",
)
_TAXES = tuple(f"{figure}_{case}" for case in CASES for figure in ("profit", "loss_carried", "tax"))
_FLOWS = tuple(f"{figure}_{case}" for case in CASES for figure in ("cash_flow", "discounted"))
_DEBT = ("debt_drawn", "interest", "debt_repaid", "debt_owed")
_FINANCING_DEFAULTS = ("cost_of_equity", "debt_share")
_BENCHMARK_STEPS = {
    "nominal_cost_of_equity": "the cost of equity plus inflation",
    "wacc": "cost of equity × its share + interest rate × the debt's share × (1 − tax)",
}
_ENGINES = ("methane_generated_t", "methane_captured_t", "engine_methane_t", "electricity_generated_mwh")
_WHOLE_UNITS_FROM = 100_000


def investment_blocks(calculation: Calculation) -> list[Block]:
    stated, result = calculation.project.additionality.investment, calculation.result.investment
    if stated is None or result is None:
        return []
    analysis = _Analysis(calculation.outline, calculation.trace, stated, result)
    is_equity = result.irr_kind == "equity"
    return [
        analysis.summary(),
        analysis.inputs(),
        Paragraph(" ".join(assumptions(stated, result))),
        Paragraph(
            "Revenues rest on the planned energy and reductions; a part year has its share of "
            "each yearly amount. Tax is on revenue less running costs, depreciation and any loss carried "
            "forward. The cash flow is revenue less running costs, tax and capital, with the value of the assets "
            f"added in {result.years[-1]}. Present values are discounted to {result.years[0]}, and add up to the NPV."
            + (
                " Interest counts as a cost, debt drawn comes in, and debt repaid goes out."
                if is_equity
                else ""
            )
        ),
        *analysis.engines(),
        *analysis.by_year(_ITEMS, "Revenues and costs by year"),
        *(analysis.by_year(_DEBT, "Debt by year") if is_equity else []),
        *(analysis.by_year(_TAXES, "Profit and tax by year") if stated.tax_rate else []),
        *analysis.by_year(_FLOWS, "Cash flow by year"),
        *(analysis.sensitivity() if stated.analysis != "simple_cost" else []),
    ]


class _Analysis:
    def __init__(self, outline: Outline, trace: Trace, stated: Investment, result: InvestmentResult) -> None:
        self.outline = outline
        self.trace, self.stated, self.result = trace, stated, result
        largest = max(abs(figure.value) for key in _ITEMS for figure in self._yearly(key))
        self.decimals = 0 if largest >= _WHOLE_UNITS_FROM else 2

    def _yearly(self, key: str) -> list[Figure]:
        return [
            figure for year in self.result.years if (figure := self.trace.find(self.result.scope, year, key))
        ]

    def _amount(self, value: float) -> str:
        return f"{round(value, self.decimals) + 0.0:,.{self.decimals}f}".replace("-", "−")

    def _returns(self, returns: Returns) -> str:
        name = f"{self.result.irr_kind or ''} IRR".strip()
        return f"NPV {self._amount(returns.npv)} {self.result.currency}; {name} {_irr(returns)}"

    def summary(self) -> FactTable:
        stated, result = self.stated, self.result
        facts = [
            Fact("Method", ANALYSES[stated.analysis]),
            Fact("Without credits", self._returns(result.without_credits)),
            Fact("With credits", self._returns(result.with_credits)),
        ]
        for key, words in _BENCHMARK_STEPS.items():
            if step := self.trace.find(result.scope, None, key):
                facts.append(Fact(step.label, f"{format_number(100 * step.value)}%: {words} ({step.source})"))
        if stated.analysis == "benchmark":
            rate = self.trace.figures[result.benchmark_id or "discount_rate"]
            facts.append(Fact("Benchmark", f"{rate.value:.2%} after tax"))
        elif stated.analysis == "investment_comparison" and (rival := stated.alternative):
            npv = f"NPV {self._amount(rival.npv)} {result.currency}"
            facts.append(Fact("Compared with", f"{rival.name}: {npv}. Source: {rival.source}"))
        if result.irr_kind and stated.decided_on:
            facts.append(Fact("Investment decided on", self.outline.day(stated.decided_on)))
        if stated.decision_evidence:
            facts.append(Fact("Figures seen by management and lenders", stated.decision_evidence))
        return FactTable([*facts, Fact("Conclusion", result.conclusion)])

    def inputs(self) -> Table:
        given = (
            figure
            for figure in self.trace.figures.values()
            if figure.path.startswith(PATH) or figure.key in _FINANCING_DEFAULTS
        )
        spent_in = {cost.name: f", in {cost.year}" for cost in self.stated.capital_costs}
        rows = [
            (
                same[0].title + (spent_in[name] if key == "capital_cost" else ""),
                values_in_words([replace(figure, qualifier="") for figure in same]),
                same[0].unit.replace("currency", self.result.currency),
                sources_in_words(same),
            )
            for (key, name), same in grouped(given, lambda figure: (figure.key, figure.qualifier)).items()
        ]
        widths = {"Input": 36, "Value": 20, "Unit": 14, "Source": 30}
        columns = [Header(title, width=width) for title, width in widths.items()]
        return Table(columns, rows, caption="Inputs of the investment analysis")

    def engines(self) -> list[Table]:
        """The years whose electricity the forecast does not show, or shows for other days."""
        by_key = grouped(
            (figure for figure in self.trace.figures.values() if figure.scope == PLANT_LIFE),
            lambda figure: figure.key,
        )
        rows = [by_key[key] for key in _ENGINES if key in by_key]
        if not rows:
            return []
        columns = [
            Numbers(figures[0].label, figures[0].unit, [round(figure.value, 2) for figure in figures])
            for figures in rows
        ]
        years = [str(figure.year) for figure in rows[0]]
        return wide_tables(
            "Year", years, columns, "Gas and electricity where the plant's days are not the forecast's"
        )

    def by_year(self, keys: Sequence[str], caption: str) -> list[Table]:
        columns, years = [], self.result.years
        for figures in filter(None, map(self._yearly, keys)):
            values = {figure.year: round(figure.value, self.decimals) for figure in figures}
            columns.append(
                Numbers(figures[0].label, self.result.currency, [values.get(year) for year in years])
            )
        return wide_tables("Year", [str(year) for year in years], columns, caption)

    def sensitivity(self) -> list[Block]:
        if not self.result.sensitivities:
            return [
                Paragraph(
                    f"No item is above {MATERIAL_SHARE:.0%} of the costs or the revenues, so none is varied."
                )
            ]
        rows = [
            (
                sensitivity.item,
                f"{sensitivity.share:.1%}",
                *(
                    cell
                    for varied in (sensitivity.lower, sensitivity.higher)
                    for cell in (self._amount(varied.npv), _irr(varied))
                ),
                "none"
                if sensitivity.break_even is None
                else f"{sensitivity.break_even:+.1%}".replace("-", "−"),
            )
            for sensitivity in self.result.sensitivities
        ]
        columns = [Header("Item", width=2.2), Header("Share", numeric=True, width=0.7)]
        for sign in "−+":
            columns += [
                Header(f"NPV at {sign}{VARIATION:.0%}", self.result.currency, numeric=True, width=1.3),
                Header(f"IRR at {sign}{VARIATION:.0%}", numeric=True),
            ]
        note = (
            f"Each item above {MATERIAL_SHARE:.0%} of all costs or all revenues is varied alone, "
            "and so is each kind of item as a whole. The break-even "
            "change is the one at which the project meets the benchmark or the alternative."
        )
        return [
            Table(
                [*columns, Header("Break-even change", numeric=True, width=1.1)],
                rows,
                caption="Sensitivity, without credits",
            ),
            Paragraph(note, "note"),
        ]


def _irr(returns: Returns) -> str:
    return returns.irr_text.replace("-", "−")
