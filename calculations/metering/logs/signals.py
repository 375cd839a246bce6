"""A part's logs by the minute, with what cannot be trusted taken out."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from calculations.metering.logs.channel_names import channel_name, reading_in_words
from calculations.metering.parts.attribution import EVIDENCE
from calculations.metering.parts.instruments import Effect
from calculations.metering.parts.part import Part
from calculations.metering.reasons import Reason, Reasons
from calculations.readers.logs.readings import Channel, Mask, Values
from calculations.schema.logs import ELECTRICITY, GENERATED
from calculations.trace.ledger import Sheet

POSSIBLE = {
    "flow": (0, 1e9),
    "methane": (0, 1),
    "carbon_dioxide": (0, 1),
    "gas_temperature": (-40, 150),
    "gas_pressure": (1e-9, 1e5),
    "moisture": (0, 1e3),
    "flare_temperature": (-273.15, 1600),
    "exhaust_oxygen": (0, 1),
    "exhaust_methane": (0, 1e6),
    **dict.fromkeys(ELECTRICITY, (0, 1e7)),
}
MOST_TIMES_CAPACITY = 2
"""Generation above this is a logger's error code, or a wrong unit. The threshold is ours."""
STUCK_MINUTES = 24 * 60
USUAL_PRESSURE_KPA = (50, 500)
"""Outside this range a wrong unit is likelier than a true reading. The range is ours."""
_MAY_STICK = ("flow", "methane", "gas_temperature", "gas_pressure", "flare_temperature")


class Signals:
    def __init__(self, part: Part) -> None:
        self.part, self.timeline, self.length = part, part.logs.timeline, part.minutes
        self.window = self.timeline.window(part.first_minute, part.first_minute + part.minutes)
        # Channels that no equation reads are screened too, so that their faults are reported.
        self._screened = {channel: self._screen(channel) for channel in self.timeline.channels}

    @property
    def sheet(self) -> Sheet:
        return self.part.sheet

    @cached_property
    def missing(self) -> Values:
        return np.full(self.length, np.nan)

    def channels(self, device: str, quantity: str) -> list[Channel]:
        """The device's own, or else those that serve all. Evidence of burning serves only its own device."""
        logged = [channel for channel in self.timeline.channels if channel.quantity == quantity]
        own = [channel for channel in logged if channel.device == device]
        return own if own or quantity in EVIDENCE else [channel for channel in logged if not channel.device]

    def covered(self, device: str, quantity: str) -> Mask:
        """The minutes for which a log has this column."""
        first = self.part.first_minute
        return self.timeline.covered(self.channels(device, quantity), first, first + self.length)

    def interval_minutes(self, device: str, *quantities: str) -> int:
        channels = [channel for quantity in quantities for channel in self.channels(device, quantity)]
        return max(map(self.timeline.interval_minutes, channels), default=1)

    def values(self, channel: Channel, reasons: Reasons) -> Values:
        """A channel's readings; an impossible one counts as missing."""
        values, impossible = self._screened[channel]
        reasons.mark(Reason.IMPOSSIBLE, impossible)
        reasons.mark(Reason.CONFLICT, self.window.conflicts.get(channel))
        return values

    def evidence(self, device: str, quantity: str, reasons: Reasons) -> Values:
        """A quantity other than flow and methane. It is missing while its instrument is out of service."""
        channels = self.channels(device, quantity)
        if not channels:
            return self.missing
        values = self.values(channels[0], reasons)
        served = self.part.instruments.served(self.part.instruments.of(device, quantity))
        if served.all():
            return values
        unserved = (~served).repeat(self.part.day_minutes)
        reasons.mark(Reason.OUT_OF_SERVICE, unserved & ~np.isnan(values))
        return np.where(unserved, np.nan, values)

    def fast_spans(self, channels: Sequence[Channel]) -> Iterator[slice]:
        """The minutes in which any of these channels may have several readings."""
        first = self.part.first_minute
        for minutes in self.timeline.fast_spans(channels, first, first + self.length):
            yield slice(minutes.start - first, minutes.stop - first)

    @np.errstate(over="ignore", invalid="ignore")
    def slots(self, channel: Channel, values: Values, span: slice) -> Values:
        """A row of readings for each minute, given its one value: missing with it, and that value if no finer."""
        first = self.part.first_minute
        slots, _ = self.timeline.slots(channel, range(first + span.start, first + span.stop))
        whole = values[span, None]
        return np.where(np.isnan(slots.sum(axis=1, keepdims=True) + whole), whole, slots)

    def extremes(self, channels: Sequence[Channel], values: Values) -> tuple[Values, Values]:
        """The lowest and the highest reading of each minute of the first channel, given its one value."""
        lowest = highest = values
        for span in self.fast_spans(channels[:1]):
            if lowest is values:
                lowest, highest = values.copy(), values.copy()
            slots = self.slots(channels[0], values, span)
            lowest[span], highest[span] = slots.min(axis=1), slots.max(axis=1)
        return lowest, highest

    def error(self, device: str, quantity: str, effect: Effect) -> Values | None:
        """By how much the instrument may have erred in each minute; None if in none."""
        if not self.channels(device, quantity):
            return None
        by_day = self.part.instruments.error(self.part.instruments.of(device, quantity), effect)
        return by_day.repeat(self.part.day_minutes) if by_day.any() else None

    def _screen(self, channel: Channel) -> tuple[Values, Mask | None]:
        values = self.window.values[channel]
        low, high = POSSIBLE.get(channel.quantity, (0, 1))
        capacity_mw = self.part.period.installed_capacity_mw or self.sheet.project.installed_capacity_mw
        if channel.quantity == GENERATED and capacity_mw:
            high = MOST_TIMES_CAPACITY * 1000 * capacity_mw
        lowest, highest = self.extremes([channel], values)
        impossible = (lowest < low) | (highest > high)
        if channel in self.window.conflicts:
            self._flag("overlap_conflict", channel, self.window.conflicts[channel], "the logs disagree")
        if channel.quantity in _MAY_STICK:
            self._check_stuck(channel, values)
        if channel.quantity == "gas_pressure":
            self._check_pressure(channel, values)
        if not impossible.any():
            return values, None
        if len(examples := np.where(lowest < low, lowest, highest)[impossible]):
            self.sheet.rule("impossible readings")
            why = f"it is impossible, such as {reading_in_words(channel, examples[0])}"
            self._flag("implausible_reading", channel, impossible, why)
        return np.where(impossible, np.nan, values), impossible

    def _flag(self, code: str, channel: Channel, mask: Mask, why: str) -> None:
        if minutes := np.count_nonzero(mask):
            first = self.part.time_at(int(mask.argmax()))
            message = (
                f"The {channel_name(channel)} counts as missing for "
                f"{minutes:,} min from {first:%Y-%m-%d %H:%M}: {why}."
            )
            self._report(code, channel, message)

    def _check_pressure(self, channel: Channel, values: Values) -> None:
        low, high = USUAL_PRESSURE_KPA
        unusual = (values < low) | (values > high)
        if minutes := np.count_nonzero(unusual):
            message = (
                f"The {channel_name(channel)} lies outside {low} to {high} kPa for {minutes:,} min of "
                f"{self.sheet.year}, such as {reading_in_words(channel, values[unusual.argmax()])}. "
                "Check its unit, and whether it is gauge pressure."
            )
            self._report("unusual_pressure", channel, message)

    def _report(self, code: str, channel: Channel, message: str) -> None:
        about = f"{self.sheet.year}.{channel_name(channel)}"
        self.sheet.flag(code, message, f"{self.part.path}.logs", about=about)

    def _check_stuck(self, channel: Channel, values: Values) -> None:
        # A stuck day holds a whole half day, which is quicker to rule out than to find every change.
        half = STUCK_MINUTES // 2
        halves = values[: len(values) // half * half].reshape(-1, half)
        halves = halves[(halves[:, 0] == halves[:, -1]) & (halves[:, 0] == halves[:, half // 2])]
        if not (halves == halves[:, :1]).all(axis=1).any():
            return
        changes = np.flatnonzero(values[1:] != values[:-1]) + 1
        edges = np.concatenate(([0], changes, [len(values)]))
        # A single coarse reading is not stuck, and neither is a flow of zero.
        shortest = max(STUCK_MINUTES, 4 * self.timeline.interval_minutes(channel))
        for n in np.flatnonzero(np.diff(edges) >= shortest):
            if values[edges[n]]:
                since, hours = self.part.time_at(int(edges[n])), (edges[n + 1] - edges[n]) // 60
                message = (
                    f"The {channel_name(channel)} stays at {reading_in_words(channel, values[edges[n]])} "
                    f"for {hours:,} h from {since:%Y-%m-%d %H:%M}."
                )
                self._report("stuck_reading", channel, message)
                return


class LoggedPart(Part):
    """A part of a period that has logs."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self.signals = Signals(self)

    def close(self) -> None:
        del self.signals  # Its minutes are most of the memory.


def signals_of(part: Part) -> Signals | None:
    return part.signals if isinstance(part, LoggedPart) else None
