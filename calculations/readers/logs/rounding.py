"""Stamps come a little early or late. These put them on whole minutes, or on a fast logger's own beat."""

import math

import numpy as np
from numpy.typing import NDArray

from calculations.readers.logs.readings import Mask

Seconds = NDArray[np.int64]
# A stamp nearer than this to a whole minute belongs to it, whatever its neighbours do.
_SURE_SECONDS = 8
_JITTER_SECONDS = 15


def astride_half_minute(seconds: Seconds) -> Mask:
    """The stamps in runs that jitter round the half minute, of which the nearest minutes would collide.

    A clock that only drifts past the half minute has to skip or repeat a minute somewhere, and is left to.
    """
    order = np.argsort(seconds, kind="stable")
    past = seconds[order] % 60
    unsure = (past >= _SURE_SECONDS) & (past <= 60 - _SURE_SECONDS)
    in_one_run = unsure[1:] & unsure[:-1]
    crosses = np.append(False, in_one_run & ((past[1:] < 30) != (past[:-1] < 30)))
    firsts = np.flatnonzero(np.append(True, ~in_one_run))
    crossings = np.add.reduceat(crosses, firsts, dtype=np.int64)
    spread = np.maximum.reduceat(past, firsts) - np.minimum.reduceat(past, firsts)
    jitters = (crossings > 1) | ((crossings == 1) & (spread <= _JITTER_SECONDS))
    astride = np.empty(len(seconds), bool)
    astride[order] = jitters.repeat(np.diff(firsts, append=len(seconds)))
    return astride


def on_the_beat(seconds: Seconds, interval: float, *, at_end: bool) -> Seconds | None:
    """Each stamp moved to its own beat, so that no reading lies across two minutes. None if there is no beat."""
    if interval % 1:
        return None
    beat = int(interval)
    turns = np.bincount(seconds % beat, minlength=beat) @ np.exp(2j * np.pi * np.arange(beat) / beat)
    phase = round(float(np.angle(turns)) / (2 * np.pi) * beat) % beat
    late = (seconds - phase + beat // 2) % beat - beat // 2
    if np.abs(late).max() > beat / 3:
        return None
    moved = seconds - late
    if late.any() and len(np.unique(moved)) < len(np.unique(seconds)):
        return None
    step = math.gcd(beat, 60)
    return moved + (-phase % step if at_end else -(phase % step))


def stretch_of_amounts(seconds: Seconds, interval: float) -> NDArray[np.float64]:
    """For how many intervals each reading stands. An amount is spread over them, so that it counts once."""
    times, rows = np.unique(seconds, return_inverse=True)
    return (lengths_in_seconds(times, interval) / interval)[rows]


def lengths_in_seconds(times: Seconds, interval: float) -> Seconds:
    """A reading stands until the next, unless so much later that a row is missing; then for its interval."""
    steps = np.diff(times, append=times[-1:] + int(interval))
    return np.where(steps < 1.5 * interval, steps, int(interval))
