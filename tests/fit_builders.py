"""The test landfill with simulated meters, from a decay model that shares no code with the engine."""

import calendar
import math

import numpy as np

from tests.builders import PROJECT_1910_WASTE_T, landfill_project
from tests.log_builders import EARLY_DENSITY, FLARE

# Share × DOC, and k.
_TYPES = [
    (0.55 * 0.15, 0.4),
    (0.1 * 0.4, 0.07),
    (0.04 * 0.24, 0.07),
    (0.03 * 0.43, 0.035),
    (0.08 * 0.2, 0.17),
]


def generated_t(start: float, end: float, rate_factor: float = 1) -> float:
    """Between two moments after closure, in years. Decay is continuous, so whole years give TOOL04 eq. 1."""
    carbon = sum(
        tonnes
        * share
        * (math.exp(-k * rate_factor * (start - int(year))) - math.exp(-k * rate_factor * (end - int(year))))
        for year, tonnes in PROJECT_1910_WASTE_T.items()
        for share, k in _TYPES
    )
    return 0.9 * 0.9 * 16 / 12 * 0.5 * 0.5 * carbon


def total(start: str, end: str, methane_t: float, device: str = "flare") -> dict:
    gas = {"gas_nm3": methane_t / EARLY_DENSITY / 0.5, "methane_fraction": 0.5}
    return (
        {"device": device, "start": start, "end": end}
        | gas
        | ({"efficiency": 0.9} if device == "flare" else {})
    )


def monthly_totals(
    years: int, capture: float, rate_factor: float = 1, noise: float = 0, seed: int = 1, swing=0.0
):
    """From 2008. `noise` is each month's relative deviation, and `swing` that of a slow wave."""
    random, totals = np.random.default_rng(seed), []
    for year in range(2008, 2008 + years):
        moment = float(year)
        for month in range(1, 13):
            days = calendar.monthrange(year, month)[1]
            start, moment = moment, moment + days / (365 + calendar.isleap(year))
            error = random.normal(0, noise) + swing * math.sin(math.pi * (start - 2008))
            tonnes = capture * generated_t(start, moment, rate_factor) * (1 + error)
            totals.append(total(f"{year}-{month:02}-01", f"{year}-{month:02}-{days}", tonnes))
    return totals


def metered_landfill(totals: list[dict], **changes) -> dict:
    start, end = min(total["start"] for total in totals), max(total["end"] for total in totals)
    consumed = {str(year): 0 for year in range(int(start[:4]), int(end[:4]) + 1)}
    period = {"start": start, "end": end, "electricity_consumed_mwh": consumed, "totals": totals}
    return landfill_project(**{"devices": [FLARE], "monitoring_periods": [period]} | changes)
