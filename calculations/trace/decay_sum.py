"""The trace's `decay` operator: the sum over deposits in TOOL04 v6.0.1 eq. 1 and 2."""

import calendar
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]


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


def days_in_month(year: int, month: int) -> int:
    return calendar.monthrange(year, month)[1]


def carbon_of_year_t(by_step_t: Array, year: int, month_days: Sequence[int] = ()) -> Any:
    """One year's steps added up: all of them, or each month by the days of it that count."""
    if not month_days:
        return by_step_t.sum(axis=0)
    shares = [days / days_in_month(year, month) for month, days in enumerate(month_days, 1)]
    return np.tensordot(shares, by_step_t, axes=1)
