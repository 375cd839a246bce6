"""The investment analysis of TOOL01 with its sensitivity, and the findings on additionality."""

import numpy as np

from calculations.assessment.cash_flow import CASES, PATH, SCOPE, CashFlow, CashItem
from calculations.assessment.returns import returns
from calculations.evaluation import Evaluation
from calculations.ledger import Ledger, required
from calculations.result import InvestmentResult, Returns, Sensitivity, Severity
from calculations.schema.additionality import Investment
from calculations.schema.base import AMS_V21

MATERIAL_SHARE = 0.2
VARIATION = 0.1
_BREAK_EVEN_RANGE = (-1.0, 100.0)


def assess_additionality(ledger: Ledger) -> InvestmentResult | None:
    stated = ledger.project.additionality
    if stated.required_by_law:
        ledger.flag(
            "not_additional", "The project is the only lawful alternative.", "additionality.required_by_law"
        )
    analysis = _analyse(ledger, stated.investment) if stated.investment else None
    if stated.no_regulation and ledger.project.methodology in AMS_V21:
        _check_energy_component(ledger, stated.no_regulation.energy_capacity_mw)
    else:
        _check_steps(ledger)
    return analysis


def _check_energy_component(ledger: Ledger, capacity_mw: float | None) -> None:
    claims_energy = any(figure.key == "type_i_tco2e" for figure in ledger.trace.figures.values())
    if claims_energy and (capacity_mw is None or capacity_mw >= 5):
        message = "Paragraph 16 covers the type I component only if its capacity is shown to be under 5 MW."
        ledger.flag("additionality_incomplete", message, "additionality.no_regulation.energy_capacity_mw")


def _check_steps(ledger: Ledger) -> None:
    stated = ledger.project.additionality
    steps = {
        "required_by_law": ("whether the law requires the project", stated.required_by_law is not None),
        "investment": ("an investment or barrier analysis", stated.investment or stated.barriers),
        "common_practice": ("common practice", stated.common_practice),
    }
    if missing := {key: words for key, (words, done) in steps.items() if not done}:
        message = f"Additionality is not yet shown. Still open: {'; '.join(missing.values())}."
        ledger.flag("additionality_incomplete", message, f"additionality.{next(iter(missing))}")
    for n, similar in enumerate(stated.common_practice.similar_activities if stated.common_practice else []):
        if not similar.distinction:
            path = f"additionality.common_practice.similar_activities.{n}.distinction"
            ledger.flag(
                "common_practice", f"{similar.name} is similar, and no essential distinction is given.", path
            )


def _analyse(ledger: Ledger, stated: Investment) -> InvestmentResult:
    cash = CashFlow(ledger, stated)
    without, with_credits = (
        returns(cash.npv[case].value, [flow.value for flow in cash.flows(case)]) for case in CASES
    )
    hurdle, rival = 0.0, f"the benchmark of {stated.discount_rate:.2%}"
    if stated.analysis == "investment_comparison":
        alternative = required(stated.alternative, f"{PATH}.alternative", "for an investment comparison")
        hurdle, rival = alternative.npv, alternative.name
    has_revenue = any(any(item.amounts) for item in cash.items.values() if not item.is_cost)
    if stated.analysis == "simple_cost" and has_revenue:
        ledger.flag(
            "simple_cost_with_revenue", "The project has revenue besides credits.", f"{PATH}.analysis"
        )
    is_additional = without.npv < hurdle
    if stated.analysis == "simple_cost":
        conclusion = (
            "Without credits the project has costs and no income."
            if not has_revenue
            else "A simple cost analysis does not apply."
        )
    else:
        conclusion = f"Without credits the project is {'less' if is_additional else 'no less'} attractive than {rival}."
    if not is_additional:
        # TOOL01 lets a barrier analysis stand in for a failed investment analysis.
        severity: Severity = "warning" if ledger.project.additionality.barriers else "error"
        ledger.flag("not_additional", conclusion, PATH, severity=severity)
    sensitivities = [
        _sensitivity(cash, name, item, hurdle)
        for name, item in cash.items.items()
        if _share(cash, item) > MATERIAL_SHARE
    ]
    for one in sensitivities:
        if is_additional and max(one.lower.npv, one.higher.npv) >= hurdle:
            ledger.flag(
                "additionality_sensitive",
                f"A change of 10% in “{one.item}” overturns the conclusion.",
                PATH,
                about=one.item,
            )
    return InvestmentResult(
        scope=SCOPE,
        currency=stated.currency,
        years=list(cash.years),
        without_credits=without,
        with_credits=with_credits,
        is_additional=is_additional and not (stated.analysis == "simple_cost" and has_revenue),
        conclusion=conclusion,
        sensitivities=sensitivities,
    )


def _share(cash: CashFlow, item: CashItem) -> float:
    """Of all costs or all revenues, undiscounted and without credits."""
    whole = sum(sum(other.amounts) for other in cash.items.values() if other.is_cost == item.is_cost)
    return sum(item.amounts) / whole if whole else 0


def _sensitivity(cash: CashFlow, name: str, item: CashItem, hurdle: float) -> Sensitivity:
    trace, npv = cash.ledger.trace, str(cash.npv["without_credits"].node)

    def changed_by(change: float | np.ndarray) -> Evaluation:
        return Evaluation(trace, {name: trace.figures[name].value * (1 + change) for name in item.inputs})

    def varied(change: float) -> Returns:
        figures = changed_by(change)
        return returns(
            float(figures[npv]), [float(figures[str(flow.node)]) for flow in cash.flows("without_credits")]
        )

    # The NPV is piecewise linear in the change, so a few ever finer grids find where it meets the hurdle.
    ends, break_even = _BREAK_EVEN_RANGE, None
    for _ in range(5):
        changes = np.linspace(*ends, 201)
        crossings = np.flatnonzero(np.diff(changed_by(changes)[npv] >= hurdle))
        if not len(crossings):
            break
        ends = changes[crossings[0]], changes[crossings[0] + 1]
        break_even = float(np.mean(ends))
    return Sensitivity(
        item=name,
        share=_share(cash, item),
        lower=varied(-VARIATION),
        higher=varied(VARIATION),
        break_even=break_even,
    )
