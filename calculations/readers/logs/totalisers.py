"""From a totaliser's counts to flows."""

import numpy as np
from numpy.typing import NDArray

from calculations.readers.logs.readings import Mask, Values
from calculations.readers.logs.series import TimeSeries

# A rise next to a zero or a fall is believed up to this multiple of the nearest ordinary rises.
_MOST_TIMES_ORDINARY = 3
_LONGEST_BRIDGE_MINUTES = 366 * 24 * 60


def flows(counts: TimeSeries, interval: int) -> TimeSeries:
    """The flow per hour between counts one interval apart. `counts.minutes` are the instants of counting."""
    return _flows(counts, np.diff(counts.minutes) == interval, 60)


def fast_flows(counts: TimeSeries, interval: float, *, bridges: bool) -> tuple[TimeSeries, NDArray[np.int64]]:
    """The same of counts that are timed in seconds, and for how long each flow stands."""
    steps = np.diff(counts.minutes)
    follows = steps < 1.5 * interval
    if bridges:
        follows |= _runs_on(counts) & (steps <= _LONGEST_BRIDGE_MINUTES * 60)
    return _flows(counts, follows, 3600), steps[follows]


@np.errstate(over="ignore", invalid="ignore")
def _flows(counts: TimeSeries, follows: Mask, units_in_hour: int) -> TimeSeries:
    sound = np.flatnonzero(counts.values >= 0)
    rises = np.full(len(counts.minutes), np.nan)
    if len(sound) > 1:
        adjacent = (np.diff(sound) == 1) & follows[sound[:-1]]
        rises[sound[:-1]] = _believable_rises(counts.values[sound], adjacent)
    per_hour = rises[:-1] * units_in_hour / np.diff(counts.minutes)
    per_hour[np.isinf(per_hour)] = np.nan
    conflicts = counts.conflicts[:-1] | counts.conflicts[1:]
    return TimeSeries(counts.minutes[:-1][follows], per_hour[follows], conflicts[follows])


def _runs_on(counts: TimeSeries) -> Mask:
    return (counts.values[:-1] > 0) & (counts.values[1:] >= counts.values[:-1])


def bridged(counts: TimeSeries, interval: int) -> TimeSeries:
    """With the counts that a gap lacks, rising evenly: a counter runs on while its logger is down."""
    steps, rest = np.divmod(np.diff(counts.minutes), interval)
    runs_on = _runs_on(counts)
    gaps = np.flatnonzero((steps > 1) & (steps * interval <= _LONGEST_BRIDGE_MINUTES) & (rest == 0) & runs_on)
    if not len(gaps):
        return counts
    added = np.concatenate([counts.minutes[n] + interval * np.arange(1, steps[n]) for n in gaps])
    places = np.searchsorted(counts.minutes, added)
    return TimeSeries(
        np.insert(counts.minutes, places, added),
        np.insert(counts.values, places, np.interp(added, counts.minutes, counts.values)),
        np.insert(counts.conflicts, places, False),
    )


def _believable_rises(counts: Values, adjacent: Mask) -> Values:
    """The rise after each count but the last; NaN for a reset, a drop-out and its return, and a spike."""
    rises = np.diff(counts)
    falls = rises < 0
    # Steps in which the count stands still belong with the level they stand on.
    moves = np.flatnonzero(rises != 0)
    leaves_a_low, reaches_a_peak = counts[:-1] == 0, np.zeros(len(rises), bool)
    leaves_a_low[moves[1:]] |= falls[moves[:-1]]
    reaches_a_peak[moves[:-1]] = falls[moves[1:]]

    last_fall = _latest(falls)
    peak = np.where(last_fall >= 0, counts[last_fall], np.inf)
    # A counter that was reset needs many steps to pass its old count; one that dropped out is back in one.
    returns = (counts[:-1] < peak) & (counts[1:] >= peak) & (leaves_a_low | (rises > counts[:-1]))
    dropped_out = np.isin(last_fall, last_fall[returns]) & (counts[:-1] < peak)

    suspect = (leaves_a_low | reaches_a_peak) & (rises > 0)
    ordinary = adjacent & (rises > 0) & ~suspect & ~dropped_out
    if ordinary.any():
        believed = rises <= _MOST_TIMES_ORDINARY * _nearest(rises, ordinary)
    else:
        believed = (rises <= counts[:-1]) | (leaves_a_low & ~reaches_a_peak & (last_fall >= 0))
    return np.where(adjacent & ~falls & ~dropped_out & (believed | ~suspect), rises, np.nan)


def _latest(flags: Mask) -> NDArray[np.intp]:
    """The index of the last flag up to each position; -1 before the first."""
    return np.maximum.accumulate(np.where(flags, np.arange(len(flags)), -1))


def _nearest(rises: Values, ordinary: Mask) -> Values:
    """The larger of the ordinary rises before and after each position."""
    known = np.concatenate(([0], rises[ordinary], [0]))
    before = np.cumsum(ordinary)
    return np.maximum(known[before], known[before + 1])
