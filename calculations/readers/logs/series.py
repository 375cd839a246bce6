"""One channel's readings at one interval length, merged from any number of files."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from calculations.readers.logs.readings import Mask, Values

# The same reading in two units differs by float noise.
_SAME = 1e-9


class TimeSeries(NamedTuple):
    minutes: NDArray[np.int64]
    """Rising, each once."""
    values: Values
    conflicts: Mask
    """Where readings disagree; the value is NaN there."""


def merge(parts: Sequence[tuple[NDArray[np.int64], Values]]) -> TimeSeries:
    """Missing cells are left out, and the same reading twice counts once."""
    minutes, values = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))
    present = ~np.isnan(values)
    if not present.all():
        minutes, values = minutes[present], values[present]
    if (minutes[1:] > minutes[:-1]).all():
        return TimeSeries(minutes, values, np.zeros(len(minutes), bool))
    order = np.argsort(minutes, kind="stable")
    minutes, values = minutes[order], values[order]
    firsts = np.flatnonzero(np.diff(minutes, prepend=minutes[0] - 1))
    lowest = np.minimum.reduceat(values, firsts)
    conflicts = disagree(lowest, np.maximum.reduceat(values, firsts))
    lowest[conflicts] = np.nan
    return TimeSeries(minutes[firsts], lowest, conflicts)


@np.errstate(over="ignore", invalid="ignore")
def disagree(lowest: Values, highest: Values) -> Mask:
    return highest - lowest > _SAME * np.abs(lowest)


def by_minute(series: TimeSeries, interval: int, first: int, end: int) -> tuple[Values, Mask]:
    """Each reading stands for its interval, or until the next one starts."""
    rows = slice(*np.searchsorted(series.minutes, (first - interval + 1, end)))
    starts = series.minutes[rows]
    if interval == 1:
        values, conflicts = np.full(end - first, np.nan), np.zeros(end - first, bool)
        values[starts - first] = series.values[rows]
        conflicts[starts[series.conflicts[rows]] - first] = True
        return values, conflicts
    # Gaps and readings take turns, beginning and ending with a gap; any of them may be empty.
    edges = np.full(2 * len(starts) + 2, end)
    edges[0], edges[1:-1:2] = first, starts
    edges[2:-1:2] = np.minimum(starts + interval, edges[3::2])
    lengths = np.diff(edges.clip(first, end))
    values, conflicts = np.full(len(lengths), np.nan), np.zeros(len(lengths), bool)
    values[1::2], conflicts[1::2] = series.values[rows], series.conflicts[rows]
    return values.repeat(lengths), conflicts.repeat(lengths)
