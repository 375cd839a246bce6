"""First-order decay of landfilled waste (TOOL04 v6.0.1)."""

from collections.abc import Iterable
from datetime import date

from calculations.errors import MissingInputError
from calculations.trace.decay_sum import Array, days_in_month, decomposed_by_step_t
from calculations.trace.expressions import Expr, number, sqrt


def decomposed_carbon_t(
    carbon_t: Array, k_per_year: Array | float, years: int, steps_per_year: int = 1
) -> Array:
    """Σ W·DOC·exp(−k·(y−x))·(1−exp(−k)), the sum in eq. 1 and 2, for each of `years` years from the first."""
    return decomposed_by_step_t(carbon_t, k_per_year, years, steps_per_year).sum(axis=1)


def days_by_month(spans: Iterable[tuple[date, date]]) -> list[int]:
    """How many days of January to December these stretches of one year hold."""
    days = [0] * 12
    for first, last in spans:
        for month in range(first.month, last.month + 1):
            begins = first.day if month == first.month else 1
            ends = last.day if month == last.month else days_in_month(first.year, month)
            days[month - 1] += ends - begins + 1
    return days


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
        raise MissingInputError(
            "Needed to tell wet from dry at 20 °C or less.", "landfill.weather.evapotranspiration_mm"
        )
    return "temperate_wet" if rainfall_mm > evapotranspiration_mm else "temperate_dry"
