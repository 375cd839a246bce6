"""From a log of changes of state to a state for every minute."""

from datetime import timedelta

import numpy as np

from calculations import limits
from calculations.errors import InputError
from calculations.readers.logs.clock import clock_time, minute_of
from calculations.readers.logs.readings import Mask, Values
from calculations.readers.logs.rounding import Seconds
from calculations.readers.logs.zones import Minutes, direction_of

_HOUR_SECONDS = 3600


def event_minutes(name: str, seconds: Seconds, columns: int, time_zone: str | None) -> Minutes:
    """From the first row's minute to the end of the last row's day."""
    first, last = int(seconds.min()) // 60, int(seconds.max()) // 60
    first_day, last_day = (clock_time(minute, time_zone).date() for minute in (first, last))
    if last - first > min(limits.LOG_ROWS, limits.LOG_READINGS // columns):
        raise InputError(
            f"{name}: the changes of state run from {first_day} to {last_day}, which is too long for one log. "
            "Correct a wrong date, or import it in parts."
        )
    return np.arange(first, max(minute_of(last_day + timedelta(1), time_zone), last + 1))


def states_by_minute(seconds: Seconds, states: Values, known: Mask, minutes: Minutes) -> Values:
    """Off for a minute with any time off, else missing for one with any time unknown, else on.

    The rows are in the file's order. Those not `known` lie in an hour that the clock repeats or skips.
    """
    direction = direction_of(seconds[known])
    if direction < 0:
        seconds, states, known = seconds[::-1], states[::-1], known[::-1]
    # Of rows with one stamp, the file's last holds on. In a file with no order, the one that claims least.
    ties = np.arange(len(seconds)) if direction else -np.nan_to_num(states, nan=0.5)
    order = np.lexsort((ties, seconds))
    seconds, states = _blank_while_unknown(seconds[order], states[order], known[order])
    by_minute = np.append(np.nan, states)[np.searchsorted(seconds, minutes * 60, "right")]
    in_span = seconds // 60 <= minutes[-1]
    seconds, states = seconds[in_span], states[in_span]
    rows = seconds // 60 - minutes[0]
    by_minute[rows[np.isnan(states)]] = np.nan
    by_minute[rows[states == 0]] = 0
    return by_minute


def _blank_while_unknown(seconds: Seconds, states: Values, known: Mask) -> tuple[Seconds, Values]:
    """A change that may have come an hour later holds only from then. To drop it would keep the old state."""
    later = seconds + _HOUR_SECONDS
    settles = np.flatnonzero(~known & (later < np.append(seconds[1:], later[-1] + 1)))
    return (
        np.insert(seconds, settles + 1, later[settles]),
        np.insert(np.where(known, states, np.nan), settles + 1, states[settles]),
    )
