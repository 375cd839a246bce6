"""Which device each column of a period's logs speaks for. A cubic metre counts once, on its own device's evidence."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from calculations.readers.grid.folding import fold
from calculations.readers.grid.stated_layout import comparable
from calculations.readers.logs.readings import Channel, Readings, Values
from calculations.readers.logs.timeline import Timeline
from calculations.readers.logs.units import channel_of
from calculations.schema.equipment import FLARES, Device
from calculations.schema.logs import GENERATED, Log
from calculations.trace.ledger import Ledger

EVIDENCE = {
    "flame": FLARES,
    "flare_temperature": FLARES,
    "exhaust_oxygen": ("enclosed_flare",),
    "exhaust_methane": ("enclosed_flare",),
    "running": ("engine", "boiler"),
}
"""The quantities that show one device at work, and the kinds of device that each can be about."""
_OF_ONE_DEVICE = (*EVIDENCE, GENERATED)
"""One such column under two devices is neither's."""


class Twins(NamedTuple):
    """One flow column that is mapped to two devices."""

    devices: tuple[str, str]
    file: str
    heading: str
    first_minute: int
    end_minute: int


@dataclass
class PeriodLogs:
    timeline: Timeline
    twins: list[Twins]


class _Mapped(NamedTuple):
    log: Log
    readings: Readings
    heading: str
    channel: Channel

    @property
    def cells(self) -> tuple[str | None, ...]:
        """Where in its file the column is."""
        log = self.log
        return log.sheet, comparable(self.heading) if log.tag else self.heading, log.value and fold(log.value)

    @property
    def values(self) -> Values:
        return self.readings.channels[self.channel]


def attribute(ledger: Ledger, logs: Sequence[Log], readings: Sequence[Readings]) -> PeriodLogs:
    devices = {device.id: device for device in ledger.project.devices}
    own = {(channel.device, channel.quantity) for read in readings for channel in read.channels}
    # Readings may be shared with another period, so each gets its own table of channels.
    readings = [replace(read, channels=_named(read, devices, own)) for read in readings]
    repeats = list(_repeated_columns(ledger, logs, readings))
    twins = [
        _twins(first, second)
        for first, second in repeats
        if first.channel.quantity == "flow"
        and "total_meter" not in (devices[first.channel.device].kind, devices[second.channel.device].kind)
    ]
    counted_once = {frozenset(pair.devices) for pair in twins}
    for pair in repeats:
        names = frozenset(column.channel.device for column in pair)
        if (quantity := pair[0].channel.quantity) == GENERATED or (
            quantity in EVIDENCE and names not in counted_once
        ):
            for column in pair:
                if (values := column.readings.channels.pop(column.channel, None)) is not None:
                    column.readings.channels.setdefault(column.channel._replace(device=""), values)
    return PeriodLogs(Timeline(readings), twins)


def _named(read: Readings, devices: dict[str, Device], own: set[tuple[str, str]]) -> dict[Channel, Values]:
    """Evidence with no device goes to the one device that can be meant. Otherwise it keeps none, and serves none."""
    metered = [devices[channel.device] for channel in read.channels if channel.quantity == "flow"]
    in_log = {name for device in metered for name in (device.id, *device.serves)}
    channels = {}
    for channel, values in read.channels.items():
        meant: list[str] = []
        if not channel.device and channel.quantity in EVIDENCE:
            possible = [name for name, device in devices.items() if device.kind in EVIDENCE[channel.quantity]]
            meant = [name for name in possible if name in in_log] or possible
        if len(meant) == 1 and (meant[0], channel.quantity) not in own:
            channels[channel._replace(device=meant[0])] = values
        else:
            channels[channel] = values
    return channels


def _repeated_columns(
    ledger: Ledger, logs: Sequence[Log], readings: Sequence[Readings]
) -> Iterator[tuple[_Mapped, _Mapped]]:
    """The same column of the same file under two devices."""
    alike: dict[tuple[str, str], list[_Mapped]] = {}
    for log, read in zip(logs, readings, strict=True):
        for heading, column in log.columns.items():
            if column.quantity != "flow" and column.quantity not in _OF_ONE_DEVICE:
                continue
            channel = channel_of(column)
            if channel not in read.channels:
                channel = next(
                    (held for held in read.channels if held._replace(device="") == channel), channel
                )
            if channel.device and channel in read.channels:
                for name in {fold(name) for name in (heading, *column.also_named)}:
                    alike.setdefault((name, column.quantity), []).append(_Mapped(log, read, heading, channel))
    sha256 = cache(ledger.files.sha256)
    for columns in alike.values():
        if len({column.channel.device for column in columns}) < 2:
            continue
        by_file: dict[str, list[_Mapped]] = {}
        for mapped in columns:
            by_file.setdefault(sha256(mapped.log.file), []).append(mapped)
        for same_file in by_file.values():
            yield from (pair for pair in combinations(same_file, 2) if _is_repeat(*pair))


def _is_repeat(first: _Mapped, second: _Mapped) -> bool:
    if first.channel.device == second.channel.device:
        return False
    filters = [
        {fold(heading): comparable(text) for heading, text in (log.rows or {}).items()}
        for log in (first.log, second.log)
    ]
    if any(filters[1].get(heading, text) != text for heading, text in filters[0].items()):
        return False
    if first.cells == second.cells:
        return True
    # Another spelling of the heading, or of the worksheet, may or may not lead to the same cells.
    return np.array_equal(first.values, second.values, equal_nan=True)


def _twins(first: _Mapped, second: _Mapped) -> Twins:
    starts = np.concatenate([first.readings.starts, second.readings.starts])
    interval = max(first.readings.interval_minutes, second.readings.interval_minutes)
    devices = first.channel.device, second.channel.device
    return Twins(devices, first.log.file, first.heading, int(starts.min()), int(starts.max()) + interval)
