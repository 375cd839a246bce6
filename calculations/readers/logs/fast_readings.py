"""Readings that are seconds apart, in equal slots of a minute, and what they make of that minute."""

import math

import numpy as np

from calculations.readers.logs.readings import Mask, Readings, Values
from calculations.readers.logs.rounding import Seconds
from calculations.readers.logs.series import TimeSeries
from calculations.schema.logs import STATES


def slot_seconds(readings: Readings) -> int:
    """The longest part of a minute in which no reading starts or ends."""
    if readings.seconds is None or not readings.interval_seconds:
        return 60
    used = np.flatnonzero(np.bincount(readings.seconds)).tolist()
    return math.gcd(60, int(readings.interval_seconds), *used)


def by_slot(series: TimeSeries, lengths: Seconds, first: int, end: int, slot: int) -> tuple[Values, Mask]:
    """A row for each minute and a column for each `slot` seconds. The series is timed in seconds."""
    slots = np.arange(first * 60, end * 60, slot).reshape(end - first, -1)
    if not len(lengths):
        return np.full(slots.shape, np.nan), np.zeros(slots.shape, bool)
    rows = np.searchsorted(series.minutes, slots, "right") - 1
    stands = (rows >= 0) & (slots < series.minutes[rows] + lengths[rows])
    return np.where(stands, series.values[rows], np.nan), stands & series.conflicts[rows]


def combined(slots: Values, quantity: str) -> Values:
    """A minute that lacks a reading is missing, except that one reading shows a device off."""
    if quantity in STATES:
        return np.where((slots == 0).any(axis=1), 0, slots.min(axis=1))
    return mean_by_minute(slots)


@np.errstate(over="ignore", invalid="ignore")
def mean_by_minute(slots: Values) -> Values:
    """Held between its readings, as float noise would carry a steady one across a limit."""
    return slots.mean(axis=1).clip(slots.min(axis=1), slots.max(axis=1))
