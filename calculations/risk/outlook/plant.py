"""What the gas of the outlook means for the plant: the engine that it fills, and the net present value."""

from collections.abc import Mapping

import numpy as np

from calculations.methodologies.acm0001.curve import nearest, parameter_in
from calculations.methodologies.calculation import Calculation
from calculations.result import OutlookNpv, Percentiles
from calculations.risk.outlook.own_meters import days_in
from calculations.schema.base import Span
from calculations.trace.decay_sum import Array
from calculations.trace.evaluation import Evaluation
from calculations.trace.figures import EX_ANTE, PLANT_LIFE, figure_id

_STATED_OUTPUT = ("plan.electricity_generated_mwh", "plan.heat_generated_tj")


def engine_efficiency(calculation: Calculation) -> tuple[float, str]:
    """With its source."""
    plan, usual = (
        calculation.project.plan,
        calculation.methodology.parameters.defaults["usual_engine_efficiency"],
    )
    return (plan.engines.efficiency, "the plan") if plan and plan.engines else (usual.value, usual.source)


def engine_mw(calculation: Calculation, year: int, methane_t: Array) -> Array:
    """The engine that a whole year's methane keeps at full load."""
    methane_nm3_s = (
        methane_t / parameter_in(calculation.project, "methane_density", year) / (days_in(year) * 86_400)
    )
    heating_value_mj = calculation.methodology.parameters.defaults["methane_ncv"].value
    return methane_nm3_s * heating_value_mj * engine_efficiency(calculation)[0]


def _within_the_engines(calculation: Calculation, captured_t: Mapping[str, Array]) -> dict[str, Array]:
    """A plan without a flare destroys no more gas than its engines take. Its own sums never meet that limit."""
    plan, trace, limited = calculation.project.plan, calculation.trace, {}
    if not (plan and plan.engines) or plan.flare_efficiency is not None:
        return {}
    for year in calculation.project.crediting_period.years:
        captured, burnt = (
            trace.find(EX_ANTE, year, key) for key in ("methane_captured_t", "engine_methane_t")
        )
        if captured and burnt and burnt.value and not nearest(plan.flared_share or 0, year):
            most_t = Evaluation(trace, {captured.id: np.array([np.inf])})[burnt.id]
            limited[captured.id] = np.minimum(captured_t[captured.id], captured.value * most_t / burnt.value)
    return limited


def net_present_values(calculation: Calculation, whole_years_t: Mapping[int, Array]) -> OutlookNpv | None:
    """The investment analysis again, for the plant and costs as planned, on the outlook's gas.

    Engines follow the gas by themselves. Energy that the plan states as an amount falls with the gas, and never rises.
    """
    investment, trace = calculation.result.investment, calculation.trace
    if not (investment and investment.operation_start and investment.operation_end):
        return None
    life = Span.model_construct(start=investment.operation_start, end=investment.operation_end)
    changed: dict[str, Array] = {}
    planned: dict[int | None, float] = {}
    expected: dict[int | None, Array] = {}
    for figure in trace.figures.values():
        if figure.key == "methane_captured_t" and figure.year and figure.scope in (EX_ANTE, PLANT_LIFE):
            span = calculation.project.crediting_period if figure.scope == EX_ANTE else life
            changed[figure.id] = whole_years_t[figure.year] * span.days_in(figure.year) / days_in(figure.year)
            for year in (figure.year, None):
                planned[year] = planned.get(year, 0) + figure.value
                expected[year] = expected.get(year, 0) + changed[figure.id]
    for figure in trace.figures.values():
        if figure.path.startswith(_STATED_OUTPUT):
            year = figure.year if figure.year in planned else None
            changed[figure.id] = figure.value * np.minimum(expected[year] / (planned[year] or np.inf), 1)
    figures = Evaluation(trace, changed | _within_the_engines(calculation, changed))
    without, with_credits = (
        Percentiles.of(np.broadcast_to(figures[figure_id(investment.scope, None, f"npv_{case}")], 3))
        for case in ("without_credits", "with_credits")
    )
    return OutlookNpv(currency=investment.currency, without_credits=without, with_credits=with_credits)
