"""From a logger's clock to the unbroken count of minutes."""

from bisect import bisect_left
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from itertools import pairwise, product
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from calculations.readers.logs.clock import clock_time

Minutes = NDArray[np.int64]
_DAY = 1440
_MINUTE = timedelta(minutes=1)
# The share of rows that must follow one direction before the file's order counts as evidence.
_ORDERED = 0.75


def utc_minutes(
    local: Minutes, time_zone: str, clock: str | None, notes: list[str], exact: Minutes | None = None
) -> tuple[Minutes, NDArray[np.bool_]]:
    """The minutes in UTC, and which of them are known. `local` is in the file's order.

    `exact` are the same times in seconds, where several rows share a minute.
    """
    exact = local if exact is None else exact
    zone = ZoneInfo(time_zone)
    offset = _standard_offset if clock == "standard" else _site_offset
    changes, offsets = _clock_changes(local, lambda minute: offset(minute, zone))
    before, after = changes + offsets[:-1], changes + offsets[1:]
    minutes = local - offsets[np.searchsorted(np.maximum(before, after), local, "right")]
    delay = local - offsets[np.searchsorted(np.minimum(before, after), local, "right")]
    delay -= minutes
    known = delay == 0
    repeated = np.flatnonzero(delay > 0)
    if len(repeated) and (direction := direction_of(exact)):
        for rows in np.split(repeated, np.flatnonzero(np.diff(repeated) > 1) + 1):
            rows = rows[::direction]
            turns = np.flatnonzero(np.diff(exact[rows]) <= 0)
            if len(turns) == 1:
                second_pass = rows[turns[0] + 1 :]
                minutes[second_pass] += delay[second_pass]
                known[rows] = True
    for dropped, why in (
        (delay < 0, "that daylight saving skips. Check whether the logger keeps standard time"),
        (
            ~known & (delay > 0),
            "that daylight saving repeats: the file's order does not show which pass is meant",
        ),
    ):
        if dropped.any():
            first = clock_time(local[dropped].min(), None)
            notes.append(
                f"Left out {dropped.sum():,} of the rows, from {first:%Y-%m-%d %H:%M}, in an hour {why}."
            )
    return minutes, known


@lru_cache(maxsize=16)
def abbreviations(time_zone: str) -> dict[str, int | None]:
    """Each name that the zone has had since 2000, and its minutes from UTC. None where those have changed."""
    zone, names = ZoneInfo(time_zone), dict[str, int | None]()
    for year, month in product(range(2000, 2038), range(1, 13)):
        moment = datetime(year, month, 15, tzinfo=zone)
        name, offset = moment.tzname() or "", (moment.utcoffset() or timedelta()) // _MINUTE
        names[name] = offset if names.get(name, offset) == offset else None
    return names


def direction_of(local: Minutes) -> int:
    """1 if the oldest row comes first, -1 if the newest, and 0 if the rows are in no order."""
    rising, falling = np.count_nonzero(local[1:] > local[:-1]), np.count_nonzero(local[1:] < local[:-1])
    if not rising + falling or max(rising, falling) < _ORDERED * (rising + falling):
        return 0
    return 1 if rising > falling else -1


def _clock_changes(local: Minutes, offset: Callable[[int], int]) -> tuple[Minutes, Minutes]:
    """When the offset changes on the days around these minutes, and the offsets before and after each change."""
    days = local // _DAY
    days = np.unique(days[np.flatnonzero(np.diff(days, prepend=days[0] - 1))])
    samples = (np.unique(days[:, None] + np.arange(-1, 3)) * _DAY).tolist()
    changes, offsets = [], [offset(samples[0])]
    for start, end in pairwise(samples):
        if (new := offset(end)) != offsets[-1]:
            changes.append(start + bisect_left(range(start, end), True, key=lambda m: offset(m) == new))
            offsets.append(new)
    return np.array(changes, np.int64), np.array(offsets, np.int64)


def _moment(minute: int, zone: ZoneInfo) -> datetime:
    return clock_time(minute, None).replace(tzinfo=UTC).astimezone(zone)


def _site_offset(minute: int, zone: ZoneInfo) -> int:
    return (_moment(minute, zone).utcoffset() or timedelta()) // _MINUTE


def _standard_offset(minute: int, zone: ZoneInfo) -> int:
    moment = _moment(minute, zone)
    saving = (moment.dst() or timedelta()) // _MINUTE
    # The zone database gives Ireland a standard summer and a negative saving in winter.
    winter_saving = (moment.replace(month=1, day=15).dst() or timedelta()) // _MINUTE
    if winter_saving < 0:
        saving -= winter_saving
    return _site_offset(minute, zone) - saving
