"""Filling gaps in flow or methane (the appendix of TOOL08 v3), on arrays of minutes."""

import numpy as np
from numpy.typing import NDArray

from calculations.readers.logs.readings import Mask, Values
from calculations.tools.sampling import lower_bound

HOUR = 60
LONGEST_GAP = 7 * 24 * HOUR
WIDEST_WINDOW = 72 * HOUR
_TOLERANCE = 0.2


def stretch_edges(mask: Mask) -> NDArray[np.int64]:
    """Two rows: the first index of each unbroken stretch of a mask, and the first after it."""
    return np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2).T


def stretches(mask: Mask) -> list[tuple[int, int]]:
    return [(start, end) for start, end in stretch_edges(mask).T.tolist()]


def substituted(
    values: Values,
    other: Values,
    burning: Mask,
    trusted: Mask,
    interval_minutes: int,
    *,
    weigh_by_other: bool,
) -> Values:
    """`values` with its gaps filled, where `other` is within 20% of its own mean and the device is shown burning.

    Only `trusted` minutes serve as the reference.
    """
    filled = values.copy()
    for start, end in stretches(np.isnan(values)):
        length = end - start
        # A gap at either edge may be longer than it looks, and has readings on one side only.
        if length > LONGEST_GAP or start == 0 or end == len(values):
            continue
        side = 4 * HOUR if length < 6 * HOUR else 24 * HOUR if length <= 24 * HOUR else WIDEST_WINDOW
        around = np.r_[max(start - side, 0) : start, end : min(end + side, len(values))]
        around = around[trusted[around] & ~np.isnan(values[around] + other[around])]
        readings = len(around) // interval_minutes
        if readings < 2 or not other[around].any():
            continue
        if length < 6 * HOUR:
            stand_in = float(np.average(values[around], weights=other[around] if weigh_by_other else None))
        else:
            stand_in = lower_bound(values[around], samples=readings)
        usual = other[around].mean()
        allowed = burning[start:end] & (np.abs(other[start:end] - usual) <= _TOLERANCE * usual)
        filled[start:end][allowed] = stand_in
    return filled
