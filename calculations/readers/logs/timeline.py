"""The readings of any number of logs on one grid of minutes."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from calculations.readers.logs.readings import Channel, Mask, Readings, Values
from calculations.readers.logs.series import TimeSeries, by_minute, disagree, merge
from calculations.readers.logs.totalisers import bridged, flows
from calculations.schema.logs import CONSUMED


@dataclass(frozen=True)
class Window:
    values: Mapping[Channel, Values]
    """One value for each minute, NaN where it is missing. The arrays may be the logs' own: never write to them."""
    conflicts: dict[Channel, NDArray[np.bool_]]
    """The minutes in which readings disagree, for the channels that have any."""


class _Log:
    """Finds a log's rows by time, in whatever order they came."""

    def __init__(self, readings: Readings) -> None:
        self.readings = readings
        starts = readings.starts
        self.is_rising = bool((starts[1:] > starts[:-1]).all())

    def between(self, channel: Channel, first: int, end: int) -> tuple[NDArray[np.int64], Values]:
        starts = self.readings.starts if self.is_rising else self._sorted_starts
        span = slice(*np.searchsorted(starts, (first, end)))
        return starts[span], self.readings.channels[channel][span if self.is_rising else self._order[span]]

    @cached_property
    def _order(self) -> NDArray[np.intp]:
        return np.argsort(self.readings.starts, kind="stable")

    @cached_property
    def _sorted_starts(self) -> NDArray[np.int64]:
        return self.readings.starts[self._order]


class Timeline:
    """Neither the order of the rows nor their split into logs changes a value."""

    def __init__(self, logs: Sequence[Readings]) -> None:
        self._sources: dict[Channel, dict[tuple[Channel, int], list[_Log]]] = {}
        for log in map(_Log, logs):
            for channel in log.readings.channels:
                kinds = self._sources.setdefault(channel._replace(totaliser=False), {})
                kinds.setdefault((channel, log.readings.interval_minutes), []).append(log)
        self.channels: list[Channel] = sorted(self._sources)
        self._counted_flows: dict[tuple[Channel, int], TimeSeries] = {}

    def interval_minutes(self, channel: Channel) -> int:
        """The longest interval at which the channel was logged."""
        return max(interval for _, interval in self._sources[channel])

    def covered(self, channels: Sequence[Channel], first_minute: int, end_minute: int) -> Mask:
        """The minutes from the first row to the last of any log with one of these channels, blank or not."""
        covered = np.zeros(end_minute - first_minute, dtype=bool)
        for channel in channels:
            for (_, interval), logs in self._sources[channel].items():
                for starts in (log.readings.starts for log in logs if len(log.readings.starts)):
                    ends = (starts.min() - first_minute, starts.max() + interval - first_minute)
                    covered[max(ends[0], 0) : max(ends[1], 0)] = True
        return covered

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
        for (logged, interval), logs in self._sources[channel].items():
            if logged.totaliser:
                yield by_minute(self._counted_flow(logged, interval, logs), interval, first, end)
                continue
            parts = [log.between(logged, first - interval + 1, end) for log in logs]
            if len(logs) == 1 and logs[0].is_rising and interval == 1:
                yield _as_logged(*parts[0], first, end), np.zeros(end - first, bool)
            else:
                yield by_minute(merge(parts), interval, first, end)

    def _counted_flow(self, channel: Channel, interval: int, logs: list[_Log]) -> TimeSeries:
        if (channel, interval) not in self._counted_flows:
            counts = [
                (log.readings.starts + interval * log.readings.stamped_at_end, log.readings.channels[channel])
                for log in logs
            ]
            merged = bridged(merge(counts), interval) if channel.quantity == CONSUMED else merge(counts)
            self._counted_flows[channel, interval] = flows(merged, interval)
        return self._counted_flows[channel, interval]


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
