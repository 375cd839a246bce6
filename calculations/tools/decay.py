"""First-order decay of landfilled waste (TOOL04 v6.0.1)."""

import calendar
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calculations.errors import InputError
from calculations.expressions import Expr, number, sqrt

Array = NDArray[np.floating[Any]]


def decomposed_carbon_t(
    carbon_t: Array, k_per_year: Array | float, years: int, steps_per_year: int = 1
) -> Array:
    """Σ W·DOC·exp(−k·(y−x))·(1−exp(−k)), the sum in eq. 1 and 2, for each of `years` years from the first."""
    return decomposed_by_step_t(carbon_t, k_per_year, years, steps_per_year).sum(axis=1)


def decomposed_by_step_t(
    carbon_t: Array, k_per_year: Array | float, years: int, steps_per_year: int
) -> Array:
    """The carbon that decays, by year on the first axis and by step of that year on the second.

    `carbon_t` is W·DOC by step (year or month, from January) on its first axis. Further axes, such as waste
    types or random draws, broadcast against `k_per_year`. Waste emits in the step in which it is dumped.
    """
    kept = np.exp(-np.asarray(k_per_year) / steps_per_year)
    stock = np.zeros((years * steps_per_year, *np.broadcast_shapes(carbon_t.shape[1:], kept.shape)))
    dumped = min(len(carbon_t), len(stock))
    held: Any = 0.0
    for step in range(dumped):
        held = stock[step] = held * kept + carbon_t[step]
    ages = np.arange(1, len(stock) - dumped + 1).reshape(-1, *[1] * (stock.ndim - 1))
    stock[dumped:] = held * kept**ages
    stock *= 1 - kept
    return stock.reshape(years, steps_per_year, *stock.shape[1:])


def days_by_month(spans: Iterable[tuple[date, date]]) -> list[int]:
    """How many days of January to December these stretches of one year hold."""
    days = [0] * 12
    for first, last in spans:
        for month in range(first.month, last.month + 1):
            begins = first.day if month == first.month else 1
            ends = last.day if month == last.month else days_in_month(first.year, month)
            days[month - 1] += ends - begins + 1
    return days


def days_in_month(year: int, month: int) -> int:
    return calendar.monthrange(year, month)[1]


def carbon_of_year_t(by_step_t: Array, year: int, month_days: Sequence[int] = ()) -> Any:
    """One year's steps added up: all of them, or each month by the days of it that count."""
    if not month_days:
        return by_step_t.sum(axis=0)
    shares = [days / days_in_month(year, month) for month, days in enumerate(month_days, 1)]
    return np.tensordot(shares, by_step_t, axes=1)


def methane_generated_tco2e(
    phi: Expr,
    f: Expr,
    gwp: Expr | None,
    ox: Expr,
    methane_fraction: Expr,
    doc_f: Expr,
    mcf: Expr,
    carbon_t: Expr,
) -> Expr:
    """BE_CH4,SWDS,y of eq. 1 and 2, from the carbon that decays in the year. Without a GWP, in t CH₄."""
    corrected = phi * (1 - f) * gwp if gwp else phi * (1 - f)
    return corrected * (1 - ox) * (number(16) / 12) * methane_fraction * doc_f * mcf * carbon_t


def model_correction(a: Expr, b: Expr, c: Expr, d: Expr, e: Expr, g: Expr) -> Expr:
    """φ of eq. 3 and 4."""
    return 1 / (1 + sqrt(a**2 + b**2 + c**2 + d**2 + e**2 + g**2))


def climate_zone(temperature_c: float, rainfall_mm: float, evapotranspiration_mm: float | None) -> str:
    """The column of table 5. Exactly on a line is temperate, or dry."""
    if temperature_c > 20:
        return "tropical_wet" if rainfall_mm > 1000 else "tropical_dry"
    if evapotranspiration_mm is None:
        raise InputError(
            "Needed to tell wet from dry at 20 °C or less.", "landfill.weather.evapotranspiration_mm"
        )
    return "temperate_wet" if rainfall_mm > evapotranspiration_mm else "temperate_dry"
