"""First-order decay of landfilled waste (TOOL04 v6.0.1)."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from calculations.errors import InputError
from calculations.expressions import Expr, number, sqrt

Array = NDArray[np.floating[Any]]


def decomposed_carbon_t(
    carbon_t: Array, k_per_year: Array | float, years: int, steps_per_year: int = 1
) -> Array:
    """Σ W·DOC·exp(−k·(y−x))·(1−exp(−k)), the sum in eq. 1 and 2, for each of `years` years from the first.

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
    return stock.reshape(years, steps_per_year, *stock.shape[1:]).sum(axis=1) * (1 - kept)


def methane_generated_tco2e(
    phi: Expr, f: Expr, gwp: Expr, ox: Expr, methane_fraction: Expr, doc_f: Expr, mcf: Expr, carbon_t: Expr
) -> Expr:
    """BE_CH4,SWDS,y of eq. 1 and 2, from the carbon that decays in the year."""
    return phi * (1 - f) * gwp * (1 - ox) * (number(16) / 12) * methane_fraction * doc_f * mcf * carbon_t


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
