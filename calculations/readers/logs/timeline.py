"""The readings of any number of logs on one grid of minutes."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from calculations.readers.logs.fast_readings import by_slot, combined, slot_seconds
from calculations.readers.logs.readings import Channel, Mask, Readings, Values
from calculations.readers.logs.rounding import lengths_in_seconds
from calculations.readers.logs.series import TimeSeries, by_minute, disagree, merge
from calculations.readers.logs.totalisers import bridged, fast_flows, flows
from calculations.schema.logs import CONSUMED

_SLOTS_AT_ONCE = 120_000


@dataclass(frozen=True)
class Window:
    values: Mapping[Channel, Values]
    """One value for each minute, NaN where it is missing. The arrays may be the logs' own: never write to them."""
    conflicts: dict[Channel, NDArray[np.bool_]]
    """The minutes in which readings disagree, for the channels that have any."""


class _Kind(NamedTuple):
    """Logs of one kind merge reading by reading."""

    channel: Channel
    interval_minutes: int
    interval_seconds: float | None


class _Log:
    """Finds a log's rows by time, in whatever order they came."""

    def __init__(self, readings: Readings) -> None:
        self.readings = readings
        starts = readings.starts
        self.is_rising = bool((starts[1:] > starts[:-1]).all())
        self._is_sorted = self.is_rising or bool((starts[1:] >= starts[:-1]).all())

    def between(self, channel: Channel, first: int, end: int) -> tuple[NDArray[np.int64], Values]:
        """The starts and values of the rows in these minutes. A fast logger's starts are in seconds."""
        starts = self.readings.starts if self._is_sorted else self._sorted_starts
        span = slice(*np.searchsorted(starts, (first, end)))
        rows, seconds = span if self._is_sorted else self._order[span], self.readings.seconds
        times = starts[span] if seconds is None else starts[span] * 60 + seconds[rows]
        return times, self.readings.channels[channel][rows]

    @cached_property
    def minutes(self) -> range:
        starts = self.readings.starts
        return range(starts.min(), starts.max() + self.readings.interval_minutes) if len(starts) else range(0)

    @cached_property
    def _order(self) -> NDArray[np.intp]:
        return np.argsort(self.readings.starts, kind="stable")

    @cached_property
    def _sorted_starts(self) -> NDArray[np.int64]:
        return self.readings.starts[self._order]


class Timeline:
    """Neither the order of the rows nor their split into logs changes a value."""

    def __init__(self, logs: Sequence[Readings]) -> None:
        self._sources: dict[Channel, dict[_Kind, list[_Log]]] = {}
        for log in map(_Log, logs):
            for channel in log.readings.channels:
                kinds = self._sources.setdefault(channel._replace(totaliser=False), {})
                kind = _Kind(channel, log.readings.interval_minutes, log.readings.interval_seconds)
                kinds.setdefault(kind, []).append(log)
        self.channels: list[Channel] = sorted(self._sources)
        self._counted_flows: dict[tuple[Channel, int], TimeSeries] = {}
        self._fast_flows: dict[_Kind, tuple[TimeSeries, NDArray[np.int64]]] = {}
        self._slot_seconds = math.gcd(60, *map(slot_seconds, logs))

    def interval_minutes(self, channel: Channel) -> int:
        """The longest interval at which the channel was logged."""
        return max(kind.interval_minutes for kind in self._sources[channel])

    def is_counted(self, channel: Channel) -> bool:
        return any(kind.channel.totaliser for kind in self._sources[channel])

    def covered(self, channels: Sequence[Channel], first_minute: int, end_minute: int) -> Mask:
        """The minutes from the first row to the last of any log with one of these channels, blank or not."""
        covered = np.zeros(end_minute - first_minute, dtype=bool)
        for channel in channels:
            for log in chain.from_iterable(self._sources[channel].values()):
                covered[
                    max(log.minutes.start - first_minute, 0) : max(log.minutes.stop - first_minute, 0)
                ] = True
        return covered

    def fast_spans(self, channels: Sequence[Channel], first_minute: int, end_minute: int) -> Iterator[range]:
        """The minutes in which a fast logger has any of these channels, in pieces that take little memory."""
        logged = [
            log.minutes
            for channel in channels
            for kind, logs in self._sources[channel].items()
            for log in (logs if kind.interval_seconds else ())
        ]
        length = _SLOTS_AT_ONCE * self._slot_seconds // 60
        for first in range(first_minute, end_minute, length) if logged else ():
            end = min(first + length, end_minute)
            # A counter may run on between two logs.
            if min(span.start for span in logged) - 60 < end and first <= max(span.stop for span in logged):
                yield range(first, end)

    def slots(self, channel: Channel, minutes: range) -> tuple[Values, Mask]:
        """What fast loggers read: a row for each minute, and a column for each equal slot of it."""
        layers = (
            by_slot(*self._fast_series(kind, logs, minutes), minutes.start, minutes.stop, self._slot_seconds)
            for kind, logs in self._sources[channel].items()
            if kind.interval_seconds
        )
        shape = len(minutes), 60 // self._slot_seconds
        return _overlay(iter(list(layers) or [(np.full(shape, np.nan), np.zeros(shape, bool))]))

    def _fast_series(
        self, kind: _Kind, logs: list[_Log], minutes: range
    ) -> tuple[TimeSeries, NDArray[np.int64]]:
        """Timed in seconds, with the seconds for which each reading stands."""
        channel, interval = kind.channel, kind.interval_seconds or 0
        if not channel.totaliser:
            reach = 2 * kind.interval_minutes
            series = merge(
                [log.between(channel, minutes.start - reach, minutes.stop + reach) for log in logs]
            )
            return series, lengths_in_seconds(series.minutes, interval)
        if kind not in self._fast_flows:
            counts = []
            for log in logs:
                starts, values = log.between(channel, log.minutes.start, log.minutes.stop)
                counts.append((starts + int(interval) * log.readings.stamped_at_end, values))
            self._fast_flows[kind] = fast_flows(merge(counts), interval, bridges=channel.quantity == CONSUMED)
        return self._fast_flows[kind]

    def window(self, first_minute: int, end_minute: int) -> Window:
        """From the first minute up to, but without, the end."""
        values, conflicts = {}, {}
        for channel in self.channels:
            values[channel], in_conflict = _overlay(self._layers(channel, first_minute, end_minute))
            if in_conflict.any():
                conflicts[channel] = in_conflict
        return Window(values, conflicts)

    def _layers(self, channel: Channel, first: int, end: int) -> Iterator[tuple[Values, Mask]]:
        """The minutes according to each interval length, and to rates and totalisers apart."""
        if any(kind.interval_seconds for kind in self._sources[channel]):
            yield self._combined(channel, first, end)
        for (logged, interval, is_fast), logs in self._sources[channel].items():
            if is_fast:
                continue
            if logged.totaliser:
                yield by_minute(self._counted_flow(logged, interval, logs), interval, first, end)
                continue
            parts = [log.between(logged, first - interval + 1, _end_of(log, logs, end)) for log in logs]
            if len(logs) == 1 and logs[0].is_rising and interval == 1:
                yield _as_logged(*parts[0], first, end), np.zeros(end - first, bool)
            else:
                yield by_minute(merge(parts), interval, first, end)

    def _combined(self, channel: Channel, first: int, end: int) -> tuple[Values, Mask]:
        values, conflicts = np.full(end - first, np.nan), np.zeros(end - first, bool)
        for minutes in self.fast_spans([channel], first, end):
            slots, in_conflict = self.slots(channel, minutes)
            span = slice(minutes.start - first, minutes.stop - first)
            values[span], conflicts[span] = combined(slots, channel.quantity), in_conflict.any(axis=1)
        return values, conflicts

    def _counted_flow(self, channel: Channel, interval: int, logs: list[_Log]) -> TimeSeries:
        if (channel, interval) not in self._counted_flows:
            counts = [
                (log.readings.starts + interval * log.readings.stamped_at_end, log.readings.channels[channel])
                for log in logs
            ]
            merged = bridged(merge(counts), interval) if channel.quantity == CONSUMED else merge(counts)
            self._counted_flows[channel, interval] = flows(merged, interval)
        return self._counted_flows[channel, interval]


def _end_of(log: _Log, logs: list[_Log], end: int) -> int:
    """The last state of a log of changes gives way to the rows of one that goes on later."""
    if (last := log.readings.last_change) is None:
        return end
    later = [other.minutes.start for other in logs if (other.readings.last_change or last) > last]
    return min([end, *(max(last, start) for start in later)])


def _as_logged(minutes: NDArray[np.int64], values: Values, first: int, end: int) -> Values:
    """One orderly log of minutes has nothing to merge, and without gaps nothing to copy."""
    if len(minutes) == end - first:
        return values
    placed = np.full(end - first, np.nan)
    placed[minutes - first] = values
    return placed


def _overlay(layers: Iterator[tuple[Values, Mask]]) -> tuple[Values, Mask]:
    lowest, conflicts = next(layers)
    highest = lowest
    for values, in_conflict in layers:
        lowest = np.fmin(lowest, values)
        highest = np.fmax(highest, values)
        conflicts = conflicts | in_conflict
    if highest is not lowest:
        conflicts |= disagree(lowest, highest)
        lowest[conflicts] = np.nan
    return lowest, conflicts
