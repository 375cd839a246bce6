"""Step 2 of TOOL01: whether the project is attractive without credits."""

from calculations import parameters
from calculations.assessment.cash_flow import CASES, SCOPE, CashFlow
from calculations.assessment.financing import PATH
from calculations.assessment.plant_life import SHORTEST_YEARS
from calculations.assessment.returns import returns
from calculations.assessment.sensitivity import sensitivities
from calculations.methodologies.design_findings import flag_design
from calculations.parameters.features import Feature
from calculations.result import InvestmentResult, Sensitivity
from calculations.schema.additionality import Investment
from calculations.schema.base import YearlyValue
from calculations.trace.ledger import Ledger, required

_IMMATERIAL = 0.005
"""Of the capital. A leap day alone leaves up to 0.3% of it on the books."""


def analyse_investment(ledger: Ledger, stated: Investment, *, stands_alone: bool) -> InvestmentResult:
    """If the analysis fails, that is an error where it `stands_alone` as the proof of additionality."""
    cash = CashFlow(ledger, stated)
    without, with_credits = (
        returns(cash.npv[case].value, [flow.value for flow in cash.flows(case)]) for case in CASES
    )
    varied: list[Sensitivity] = []
    if stated.analysis == "simple_cost":
        is_additional, conclusion = _simple_cost(cash)
    else:
        hurdle, rival = _hurdle(stated, cash.rate.value)
        is_additional = without.npv < hurdle
        conclusion = f"Without credits the project is {'less' if is_additional else 'no less'} attractive than {rival}."
        varied = sensitivities(cash, hurdle)
        for sensitivity in varied:
            if is_additional and max(sensitivity.lower.npv, sensitivity.higher.npv) >= hurdle:
                message = f"A change of 10% in “{sensitivity.item}” overturns the conclusion. Say how likely that is."
                flag_design(ledger, "additionality_sensitive", message, PATH, about=sensitivity.item)
        _check_horizon(cash)
        if is_additional and with_credits.npv < hurdle and ledger.version.has(Feature.VERRA_ADDITIONALITY):
            message = f"Even with credits the project is less attractive than {rival}."
            flag_design(ledger, "credits_not_decisive", message, f"{PATH}.credit_price")
    if stated.analysis == "simple_cost" and cash.summed("revenue"):
        flag_design(ledger, "simple_cost_with_revenue", conclusion, f"{PATH}.analysis")
    elif not is_additional:
        flag_design(ledger, "not_additional", conclusion, PATH, severity=None if stands_alone else "warning")
    _check_revenue(cash)
    is_financed = ledger.version.has(Feature.FINANCED_RETURNS)
    if is_financed:
        _check_dates_of_inputs(ledger, stated)
    return InvestmentResult(
        scope=SCOPE,
        currency=stated.currency,
        years=list(cash.years),
        operation_start=cash.life.start,
        operation_end=cash.life.end,
        irr_kind=stated.irr if is_financed else None,
        benchmark=cash.rate.value,
        benchmark_id=str(cash.rate.node),
        without_credits=without,
        with_credits=with_credits,
        is_additional=is_additional,
        conclusion=conclusion,
        sensitivities=varied,
    )


def _simple_cost(cash: CashFlow) -> tuple[bool, str]:
    if cash.summed("revenue"):
        return False, "The project has revenue besides credits, so a simple cost analysis does not apply."
    if cash.npv["without_credits"].value < 0:
        return True, "Without credits the project has costs and no income."
    return False, "The project costs no more than doing nothing."


def _hurdle(stated: Investment, rate: float) -> tuple[float, str]:
    """The NPV to beat, and whose it is. At the benchmark's rate that is 0, which serves where the IRR cannot."""
    if stated.analysis == "benchmark":
        return 0.0, f"the benchmark of {rate:.2%}"
    alternative = required(stated.alternative, f"{PATH}.alternative", "for an investment comparison")
    return alternative.npv, alternative.name


def _check_horizon(cash: CashFlow) -> None:
    path, residual = f"{PATH}.residual_value", cash.stated.residual_value
    years = cash.stated.lifetime_years
    if years and (years < SHORTEST_YEARS or cash.life.end < cash.period.end):
        early = ", before the crediting period does" if cash.life.end < cash.period.end else ""
        message = (
            f"The analysis ends on {cash.life.end}{early}, with year {years} of operation. "
            "Justify that, and count what the plant is worth by then in the value of the assets."
        )
        flag_design(cash.ledger, "assessment_period_short", message, f"{PATH}.lifetime_years")
    book_value = cash.summed("capital_spent") - cash.summed("depreciation")
    if cash.stated.depreciation_years and book_value - residual > _IMMATERIAL * cash.summed("capital_spent"):
        message = (
            f"The assets end at {residual:,.0f} {cash.stated.currency}, "
            f"below their book value of {book_value:,.0f}."
        )
        flag_design(cash.ledger, "residual_below_book_value", message, path)


def _check_dates_of_inputs(ledger: Ledger, stated: Investment) -> None:
    """They must be those of the day of the decision."""
    if stated.cost_of_equity and stated.cost_of_equity.country:
        message = (
            f"The cost of equity is from {parameters.load('cost_of_equity')['source']}. "
            "Look up the current value, and state it with its source."
        )
        flag_design(ledger, "cost_of_equity_dated", message, f"{PATH}.cost_of_equity.basis")
    for n, cost in enumerate(stated.capital_costs):
        if stated.decided_on and cost.year < stated.decided_on.year:
            message = f"“{cost.name}” was spent in {cost.year}, before the decision of {stated.decided_on}."
            flag_design(ledger, "sunk_cost", message, f"{PATH}.capital_costs.{n}.year")
    if ledger.version.has(Feature.VERRA_ADDITIONALITY) and not stated.decision_evidence:
        message = "Nothing shows that these are the figures on which the investment was decided."
        flag_design(ledger, "decision_unevidenced", message, f"{PATH}.decision_evidence")


def _check_revenue(cash: CashFlow) -> None:
    """Revenue that is left out makes a project look additional."""
    plan = required(cash.ledger.project.plan, "plan")
    if any(_shares(plan.pipeline_share)) and not cash.stated.other_revenues:
        message = "Gas goes to a pipeline, but no revenue from it is listed."
    elif (
        any(_shares(plan.boiler_share)) and cash.stated.heat_tariff is None and not cash.stated.other_revenues
    ):
        message = "Gas goes to boilers, but neither a heat tariff nor another revenue is given."
    elif any(share < 1 for share in _shares(plan.flared_share)) and not cash.summed("revenue"):
        message = "Not all the gas is flared, but the analysis has no revenue or saving from its use."
    else:
        return
    flag_design(cash.ledger, "revenue_unstated", message, f"{PATH}.other_revenues")


def _shares(stated: YearlyValue | None) -> list[float]:
    if stated is None:
        return []
    return list(stated.values()) if isinstance(stated, dict) else [stated]
