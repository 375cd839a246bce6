"""The forecast's sensitivity to its parameters, by evaluating its own trace with drawn inputs."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from calculations.result import Forecast, Influence, Percentiles, UncertaintyResult, YearPercentiles
from calculations.risk.ranges import Parameter, stated_amounts, uncertain_parameters
from calculations.schema.uncertainty import Uncertainty
from calculations.trace.evaluation import Evaluation
from calculations.trace.figures import Trace, figure_id
from calculations.trace.ledger import Ledger

_VALUES_AT_ONCE = 8_000_000
"""Figures × draws evaluated together, which bounds the memory."""


def triangular(quantile: Any, low: float, high: float) -> Any:
    """The inverse of the triangular distribution that peaks at 1."""
    width = high - low
    if width <= 0:
        return np.ones_like(quantile)
    rising = low + np.sqrt(quantile * width * (1 - low))
    falling = high - np.sqrt((1 - quantile) * width * (high - 1))
    return np.where(quantile * width < 1 - low, rising, falling)


def _evaluate(trace: Trace, varied: Sequence[Parameter], quantiles: Mapping[str, Any]) -> Evaluation:
    """One quantile for each parameter serves all its years, types and herds: fresh draws would cancel the spread."""
    changed: dict[str, Any] = {}
    for parameter in varied:
        factors = {
            bounds: triangular(quantiles[parameter.name], *bounds)
            for bounds in set(parameter.bounds.values())
        }
        changed |= {
            name: trace.figures[name].value * factors[bounds] for name, bounds in parameter.bounds.items()
        }
    return Evaluation(trace, changed)


def _values_per_draw(trace: Trace) -> int:
    """Every figure, each waste type's years, and the working arrays of one type's decay, from its first waste on."""
    steps = [step for deposits in trace.deposits.values() for step in deposits.steps]
    if not steps:
        return len(trace.figures)
    last_year = max(figure.year or 0 for figure in trace.figures.values())
    span = max((last_year + 1) * trace.steps_per_year, *steps) - min(steps) + 1
    return len(trace.figures) + 5 * span + len(trace.deposits) * span // trace.steps_per_year


def simulate(ledger: Ledger, stated: Uncertainty, forecast: Forecast) -> UncertaintyResult:
    trace, listed = ledger.trace, uncertain_parameters(ledger, stated.ranges)
    varied = [parameter for parameter in listed if parameter.bounds]
    total = figure_id(forecast.scope, None, "total_reductions")
    wanted = [
        *(figure_id(forecast.scope, year.year, "reported_reductions") for year in forecast.years),
        total,
    ]
    # Drawn for fixed parameters too, so that giving one a range leaves the others' draws as they were.
    draws = np.random.default_rng(stated.seed).random((len(listed), stated.draws))
    batch = max(_VALUES_AT_ONCE // _values_per_draw(trace), 50)
    outcomes = np.empty((len(wanted), stated.draws))
    for start in range(0, stated.draws, batch):
        quantiles = {parameter.name: draws[n, start : start + batch] for n, parameter in enumerate(listed)}
        figures = _evaluate(trace, varied, quantiles)
        for row, name in enumerate(wanted):
            outcomes[row, start : start + batch] = figures[name]
    *years, whole = (
        dict(zip(("p10", "p50", "p90"), row, strict=True))
        for row in np.percentile(outcomes, [10, 50, 90], axis=1).T.tolist()
    )

    influences = []
    for parameter in varied:
        ends = _evaluate(trace, [parameter], {parameter.name: np.array([0.1, 0.9])})[total]
        low, high = np.broadcast_to(ends, 2).tolist()
        lowest, highest = (
            pick(bounds[n] for bounds in parameter.bounds.values()) for n, pick in enumerate((min, max))
        )
        influences.append(
            Influence(
                parameter=parameter.name,
                label=parameter.label,
                minus=1 - lowest,
                plus=highest - 1,
                source=parameter.source,
                low=low,
                high=high,
            )
        )
    fixed = [parameter.label for parameter in listed if not parameter.bounds]
    fixed += [f"{parameter.label} of {part}" for parameter in varied for part in parameter.fixed_parts]
    fixed += stated_amounts(trace)
    return UncertaintyResult(
        draws=stated.draws,
        seed=stated.seed,
        total=Percentiles(**whole),
        years=[
            YearPercentiles(year=year.year, **row) for year, row in zip(forecast.years, years, strict=True)
        ],
        chance_of_forecast=float(np.mean(outcomes[-1] >= forecast.total.reductions)),
        influences=sorted(influences, key=lambda influence: -abs(influence.high - influence.low)),
        fixed=fixed,
        statements=statements(Percentiles(**whole), is_varied=bool(varied)),
    )


def statements(total: Percentiles, *, is_varied: bool) -> list[str]:
    """The draws take the model as right, so these speak of draws and never of a chance."""
    if not is_varied:
        return ["No parameter has a range, so there is nothing to vary."]
    return [
        f"A tenth of the draws give less than {total.p10:,.0f} t CO₂e",
        f"Half give less than {total.p50:,.0f} t CO₂e",
        f"A tenth give more than {total.p90:,.0f} t CO₂e",
    ]
