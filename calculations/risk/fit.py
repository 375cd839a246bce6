"""Learning from the meters: the capture efficiency, and the decay rate where the data can tell the two apart."""

from datetime import date, timedelta
from typing import Any

import numpy as np
import polars as pl

from calculations.acm0001.curve import methane_by_year_t, steady
from calculations.engine import Calculation
from calculations.errors import InputError
from calculations.logs.readings import Values
from calculations.metering.hourly_table import totals_by
from calculations.result import Output
from calculations.schema.parameters import Override
from calculations.schema.project import ProjectFile
from calculations.tools.sampling import student_t

LEAST_COVERAGE = 0.5
LEAST_SPAN_YEARS = 2
WIDEST_RATE_INTERVAL = 0.25
"""The decay rate is fitted only if its 95% interval lies within this share of the estimate."""
_RATE_FACTORS = np.geomspace(0.25, 4, 25)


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


def _metered_rates(calculation: Calculation) -> dict[date, float]:
    """Methane collected, in t a day, at the middle of each month or entered total that every meter covers well."""
    project = calculation.project
    density = (
        next(figure.value for figure in calculation.trace.figures.values() if figure.key == "methane_density")
        if len(calculation.hours)
        else 0
    )
    rates: dict[date, dict[str, float]] = {}
    rows = calculation.hours
    middles = rows.group_by("device", pl.col("hour").dt.truncate("1mo").alias("start")).agg(
        middle=pl.col("hour").mean()
    )
    for row in totals_by(rows, "month").join(middles, on=["device", "start"]).iter_rows(named=True):
        if row["minutes"] >= LEAST_COVERAGE * 60 * row["hours"]:
            rates.setdefault(row["middle"].date(), {})[row["device"]] = (
                row["metered_nm3"] * density / row["minutes"] * 1440
            )
    for period, result in zip(project.monitoring_periods, calculation.result.monitoring_periods, strict=True):
        for entered in period.totals:
            label, days = (
                f"{entered.device}, {entered.start} to {entered.end}",
                entered.days_in(entered.start.year),
            )
            sent = calculation.trace.find(result.scope, entered.start.year, "entered_sent_t", label)
            tonnes = sent.value if sent else entered.methane_t or 0
            rates.setdefault(entered.start + timedelta((days - 1) // 2), {})[entered.device] = tonnes / days
    seen = {name for devices in rates.values() for name in devices}
    meters = {device.id for device in project.devices if device.kind == "total_meter"} & seen or seen
    return {
        day: sum(devices[name] for name in meters)
        for day, devices in sorted(rates.items())
        if meters <= devices.keys()
    }


def _generation_t_day(project: ProjectFile, rate_factor: float | None, days: list[date]) -> Values:
    """The model's yearly methane, joined smoothly from mid-year to mid-year."""
    if rate_factor is not None:
        scaled = project.parameters.model_copy(
            update={"decay_rate_factor": Override(value=rate_factor, source="Fit")}
        )
        project = project.model_copy(update={"parameters": scaled})
    years = range(days[0].year - 1, days[-1].year + 2)
    at = [day.year + (day.timetuple().tm_yday - 0.5) / 365.25 for day in days]
    return np.interp(at, [year + 0.5 for year in years], methane_by_year_t(steady(project), years)) / 365.25


def _least_squares(metered: Values, generated: Values) -> tuple[float, float]:
    """The capture efficiency that fits best, and the sum of squares that it leaves."""
    capture = float(metered @ generated / (generated @ generated))
    return capture, float(((metered - capture * generated) ** 2).sum())


def _fit_rate(project: ProjectFile, days: list[date], metered: Values) -> tuple[float, Values, Values] | None:
    """The best factor on k, with the factors and capture efficiencies of its 95% profile interval."""
    if len(days) < 4 or (days[-1] - days[0]).days < 365 * LEAST_SPAN_YEARS - 31:
        return None
    from scipy.interpolate import CubicSpline  # Slow to import, and needed only here.

    coarse = np.array([_generation_t_day(project, float(factor), days) for factor in _RATE_FACTORS])
    factors = np.geomspace(_RATE_FACTORS[0], _RATE_FACTORS[-1], 1201)
    curves = CubicSpline(np.log(_RATE_FACTORS), coarse)(np.log(factors))
    captures, squares = np.array([_least_squares(metered, curve) for curve in curves]).T
    # A faster and a slower decay can give the same decline, but seldom both with a possible capture efficiency.
    squares = np.where(captures <= 1, squares, np.inf)
    best, freedom = int(squares.argmin()), len(days) - 2
    plausible = squares <= squares[best] * (1 + student_t(0.95, freedom + 1) ** 2 / freedom)
    if (
        plausible[0]
        or plausible[-1]
        or np.abs(factors[plausible] / factors[best] - 1).max() > WIDEST_RATE_INTERVAL
    ):
        return None
    return float(factors[best]), factors[plausible], captures[plausible]


def fit_to_meters(calculation: Calculation) -> Fit:
    project = calculation.project
    rates = _metered_rates(calculation) if calculation.result.monitoring_periods else {}
    if not rates:
        raise InputError(
            "No month is at least half covered by every meter, so there is nothing to fit.",
            "monitoring_periods",
        )
    days, metered = list(rates), np.array(list(rates.values()))
    as_planned = _generation_t_day(project, None, days)
    if not as_planned.any():
        raise InputError("The waste history gives no methane in the monitored years.", "landfill.waste_t")
    rate = _fit_rate(project, days, metered)
    generated = _generation_t_day(project, rate[0], days) if rate else as_planned
    capture, squares = _least_squares(metered, generated)
    if rate:
        interval: tuple[float, float] | None = (float(rate[2].min()), float(rate[2].max()))
        explanation = (
            f"{len(days)} observations tell the decay rate from the capture efficiency, so both are fitted."
        )
    else:
        error = (
            student_t(0.95, len(days)) * np.sqrt(squares / (len(days) - 1) / (generated @ generated))
            if len(days) > 1
            else None
        )
        interval = None if error is None else (capture - float(error), capture + float(error))
        explanation = (
            f"{len(days)} observation(s) cannot tell the decay rate from the capture efficiency, "
            "so the rate stays."
        )
    if capture > 1:
        explanation += " More is metered than the model generates: check the waste history, φ and OX."
    plan = project.plan.capture_efficiency if project.plan else None
    planned = [plan.get(day.year) if isinstance(plan, dict) else plan for day in days]
    return Fit(
        capture_efficiency=capture,
        capture_interval=interval,
        decay_rate_factor=rate[0] if rate else None,
        decay_rate_interval=(float(rate[1].min()), float(rate[1].max())) if rate else None,
        explanation=explanation,
        observations=[
            Observation(
                middle=day,
                metered_t_day=metered[n],
                fitted_t_day=capture * generated[n],
                planned_t_day=share and share * as_planned[n],
            )
            for n, (day, share) in enumerate(zip(days, planned, strict=True))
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
