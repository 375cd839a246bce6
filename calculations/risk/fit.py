"""Learning from the meters: the capture efficiency, and the decay rate where the data can tell the two apart."""

import calendar
from datetime import date
from typing import Any, NamedTuple

import numpy as np

from calculations import limits
from calculations.errors import InputError
from calculations.methodologies.acm0001.curve import methane_curve, planned_capture
from calculations.methodologies.calculation import Calculation
from calculations.readers.logs.readings import Values
from calculations.result import Output
from calculations.risk.collected import Collected, collected_methane
from calculations.schema.parameters import Override
from calculations.schema.project import ProjectFile
from calculations.tools.sampling import student_t
from calculations.trace.evaluation import Evaluation

LEAST_OBSERVATIONS = 4
LEAST_SPAN_YEARS = 2
WIDEST_RATE_INTERVAL = 0.25
"""The decay rate is fitted only if its 95% interval lies within this share of the estimate."""
_RATE_FACTORS = np.geomspace(0.25, 4, 1201)


class Observation(Output):
    middle: date
    metered_t_day: float
    fitted_t_day: float
    planned_t_day: float | None = None


class Fit(Output):
    capture_efficiency: float
    capture_interval: tuple[float, float] | None = None
    decay_rate_factor: float | None = None
    """On every waste type's k. None where the data cannot tell it from the capture efficiency."""
    decay_rate_interval: tuple[float, float] | None = None
    explanation: str
    observations: list[Observation]


class _Rate(NamedTuple):
    factor: float
    interval: tuple[float, float]
    capture_interval: tuple[float, float]
    generated_t_day: Values


def _generation_t_day(
    project: ProjectFile, collected: list[Collected], factors: Values | None = None
) -> Values:
    """The model's methane over each observation's days; with `factors` on the decay rates, a row for each."""
    first, last = collected[0].days[0].year, collected[-1].days[0].year
    years = range(first - 1, min(last + 1, limits.LAST_YEAR) + 1)
    if factors is not None:
        scaled = project.parameters.model_copy(update={"decay_rate_factor": Override(value=1, source="Fit")})
        project = project.model_copy(update={"parameters": scaled})
    tonnes, trace = methane_curve(project, years)
    figures = Evaluation(trace, {} if factors is None else {"decay_rate_factor": factors})
    yearly = np.array(np.broadcast_arrays(*(figures[str(year.node)] for year in tonnes)), dtype=float)
    # A straight line within each year, so that its months add up to the forecast's figure.
    slopes = np.clip(np.gradient(yearly, axis=0), -2 * yearly, 2 * yearly)
    rates = []
    for collection in collected:
        year = collection.days[0].year
        length, n = 365 + calendar.isleap(year), years.index(year)
        elapsed = np.mean([day.toordinal() for day in collection.days]) + 0.5 - date(year, 1, 1).toordinal()
        rates.append((yearly[n] + slopes[n] * (elapsed / length - 0.5)) / length)
    return np.array(rates).T


def _captures(metered: Values, generated: Values) -> Any:
    """The capture efficiency of least squares, for each row of `generated`."""
    return generated @ metered / np.maximum((generated**2).sum(axis=-1), np.finfo(float).tiny)


def _margin(residuals: Values, fitted: int) -> float:
    """t² over the degrees of freedom. Months that stray together, as seasons do, count as fewer."""
    squares = residuals @ residuals
    together = max(float(residuals[1:] @ residuals[:-1] / squares), 0) if squares else 0
    freedom = max(round((len(residuals) - fitted) * (1 - together) / (1 + together)), 1)
    return student_t(0.95, freedom + 1) ** 2 / freedom


def _fit_rate(project: ProjectFile, collected: list[Collected], metered: Values) -> _Rate | None:
    """The best factor on k with its 95% profile interval, if that is narrow enough."""
    span_days = (collected[-1].days[-1] - collected[0].days[0]).days + 1
    if len(collected) < LEAST_OBSERVATIONS or span_days < 365 * LEAST_SPAN_YEARS:
        return None
    curves = _generation_t_day(project, collected, _RATE_FACTORS)
    captures = _captures(metered, curves)
    residuals = metered - captures[:, None] * curves
    squares = (residuals**2).sum(axis=1)
    # A faster and a slower decay can give the same decline, but seldom both with a possible capture efficiency.
    plausible = (captures <= 1) & (squares <= squares.min() * (1 + _margin(residuals[squares.argmin()], 2)))
    if not plausible.any() or plausible[0] or plausible[-1]:
        return None
    best, factors = np.where(plausible, squares, np.inf).argmin(), _RATE_FACTORS[plausible]
    if np.abs(factors / _RATE_FACTORS[best] - 1).max() > WIDEST_RATE_INTERVAL:
        return None
    return _Rate(
        _RATE_FACTORS[best],
        (factors.min(), factors.max()),
        (captures[plausible].min(), captures[plausible].max()),
        curves[best],
    )


def _capture_interval(capture: float, metered: Values, generated: Values) -> tuple[float, float] | None:
    if len(metered) < 2:
        return None
    residuals = metered - capture * generated
    error = float(np.sqrt(_margin(residuals, 1) * (residuals @ residuals) / (generated @ generated)))
    return max(capture - error, 0), capture + error


def _explanation(project: ProjectFile, count: int, capture: float, *, rate_is_fitted: bool) -> str:
    counted = f"{count} observations" if count > 1 else "One observation"
    sentences = [
        f"{counted} tell the decay rate from the capture efficiency, so both are fitted."
        if rate_is_fitted
        else f"{counted} cannot tell the decay rate from the capture efficiency, so the rate stays."
    ]
    if capture > 1:
        sentences.append(
            "More is metered than the model generates: check the waste history, φ and OX. A scenario stops at 100%."
        )
    if any(total.methane_t is not None for period in project.monitoring_periods for total in period.totals):
        sentences.append(
            "Totals given as methane destroyed leave out what was not burnt, so the fit is on the low side."
        )
    return " ".join(sentences)


def fit_to_meters(calculation: Calculation) -> Fit:
    project = calculation.project
    if calculation.methodology.site != "landfill":
        raise InputError("Only a landfill has a decay model to fit.", "methodology")
    collected = collected_methane(calculation) if calculation.result.monitoring_periods else []
    if not collected:
        raise InputError(
            "No month is at least half covered by every meter, so there is nothing to fit.",
            "monitoring_periods",
        )
    metered = np.array([collection.t_day for collection in collected])
    as_planned = _generation_t_day(project, collected)
    if not as_planned.any():
        raise InputError("The waste history gives no methane in the monitored years.", "landfill.waste_t")
    rate = _fit_rate(project, collected, metered)
    generated = rate.generated_t_day if rate else as_planned
    capture = float(_captures(metered, generated))
    shares = [planned_capture(project, collection.days[0].year) for collection in collected]
    return Fit(
        capture_efficiency=capture,
        capture_interval=rate.capture_interval if rate else _capture_interval(capture, metered, generated),
        decay_rate_factor=rate.factor if rate else None,
        decay_rate_interval=rate.interval if rate else None,
        explanation=_explanation(project, len(collected), capture, rate_is_fitted=rate is not None),
        observations=[
            Observation(
                middle=collection.days[(len(collection.days) - 1) // 2],
                metered_t_day=collection.t_day,
                fitted_t_day=capture * generated[n],
                planned_t_day=share and share * as_planned[n],
            )
            for n, (collection, share) in enumerate(zip(collected, shares, strict=True))
        ],
    )


def fitted_assumptions(fit: Fit, assumptions: dict[str, Any]) -> dict[str, Any]:
    """A scenario's data with the fitted values. The capture efficiency stops at 1."""
    source = (
        f"Fitted to the meters, {fit.observations[0].middle:%Y-%m} to {fit.observations[-1].middle:%Y-%m}"
    )
    plan = assumptions.get("plan", {})
    sources = "; ".join(filter(None, [f"Capture efficiency: {source.lower()}", plan.get("source")]))[:1000]
    fitted = assumptions | {
        "plan": plan | {"capture_efficiency": round(min(fit.capture_efficiency, 1), 4), "source": sources}
    }
    if fit.decay_rate_factor:
        factor = {"value": round(fit.decay_rate_factor, 3), "source": source}
        fitted["parameters"] = assumptions.get("parameters", {}) | {"decay_rate_factor": factor}
    return fitted
