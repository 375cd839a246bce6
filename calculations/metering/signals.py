"""One year of a period's logs, by the minute, with what cannot be trusted taken out."""

from datetime import date, datetime, timedelta
from functools import cached_property

import numpy as np

from calculations.errors import InputError
from calculations.ledger import Sheet
from calculations.logs.clock import clock_time, minute_of
from calculations.logs.readings import Channel, Values
from calculations.logs.timeline import Timeline
from calculations.metering import instruments
from calculations.metering.channel_names import channel_name, reading_in_words
from calculations.metering.reasons import Reason, Reasons
from calculations.schema.equipment import Device
from calculations.schema.periods import MonitoringPeriod
from calculations.tools.flaring import Mask
from calculations.tools.substitution import LONGEST_GAP, WIDEST_WINDOW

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
}
STUCK_MINUTES = 24 * 60
USUAL_PRESSURE_KPA = (50, 500)
"""Outside this range a wrong unit is likelier than a true reading. The range is ours."""
_MAY_STICK = ("flow", "methane", "gas_temperature", "gas_pressure", "flare_temperature")


class Signals:
    """Arrays cover `days`; `core` is the part that belongs to the sheet's year.

    Substitution looks at readings on either side of a gap, so with it `days` reaches into the neighbouring years.
    """

    def __init__(self, sheet: Sheet, period: MonitoringPeriod, path: str, timeline: Timeline) -> None:
        self.sheet, self.period, self.path, self.timeline = sheet, period, path, timeline
        self.zone = sheet.project.time_zone
        first, last = period.within(sheet.calendar_year)
        margin = timedelta(minutes=LONGEST_GAP + WIDEST_WINDOW) * period.substitution
        self.days = instruments.days_of(max(first - margin, period.start), min(last + margin, period.end))
        midnights = np.array(
            [minute_of(day, self.zone) for day in [*self.days, self.days[-1] + timedelta(1)]]
        )
        self.day_lengths = np.diff(midnights)
        if (self.day_lengths % 60).any():
            raise InputError("A clock that changes by part of an hour is not supported.", "time_zone")
        self.first_minute, self.length = int(midnights[0]), int(midnights[-1] - midnights[0])
        self.core = self.slice_of(first, last + timedelta(1))
        self.window = timeline.window(self.first_minute, self.first_minute + self.length)
        self._screened: dict[Channel, tuple[Values, Mask | None]] = {}
        for (
            channel
        ) in timeline.channels:  # Those that no equation reads too, so that their faults are reported.
            self._screened[channel] = self._screen(channel)

    @cached_property
    def missing(self) -> Values:
        return np.full(self.length, np.nan)

    def slice_of(self, start: date | datetime, end: date | datetime) -> slice:
        ends = (
            min(max(minute_of(moment, self.zone) - self.first_minute, 0), self.length)
            for moment in (start, end)
        )
        return slice(*ends)

    def time_at(self, index: int) -> datetime:
        return clock_time(self.first_minute + index, self.zone)

    def channels(self, device: str, quantity: str) -> list[Channel]:
        """The device's own, or else those that serve all."""
        logged = sorted(channel for channel in self.timeline.channels if channel.quantity == quantity)
        return [one for one in logged if one.device == device] or [one for one in logged if not one.device]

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
        if (unserved := self.out_of_service(device, quantity)) is None:
            return values
        reasons.mark(Reason.OUT_OF_SERVICE, unserved & ~np.isnan(values))
        return np.where(unserved, np.nan, values)

    def out_of_service(self, device: str, quantity: str) -> Mask | None:
        served = instruments.in_service(
            instruments.instruments_for(self.sheet.project.instruments, device, quantity), self.days
        )
        return None if served.all() else (~served).repeat(self.day_lengths)

    def excluded(self, device: Device) -> Mask:
        excluded = np.zeros(self.length, dtype=bool)
        for exclusion in self.period.exclusions:
            if exclusion.device in (None, device.id, *device.serves):
                excluded[self.slice_of(exclusion.start, exclusion.end)] = True
        return excluded

    def _screen(self, channel: Channel) -> tuple[Values, Mask | None]:
        values = self.window.values[channel]
        low, high = POSSIBLE.get(channel.quantity, (0, 1))
        impossible = (values < low) | (values > high)
        if channel in self.window.conflicts:
            self._flag("overlap_conflict", channel, self.window.conflicts[channel], "the logs disagree")
        if channel.quantity in _MAY_STICK:
            self._check_stuck(channel, values[self.core])
        if channel.quantity == "gas_pressure":
            self._check_pressure(channel, values[self.core])
        if not impossible.any():
            return values, None
        if len(examples := values[self.core][impossible[self.core]]):
            self.sheet.ledger.rule("impossible readings")
            why = f"it is impossible, such as {reading_in_words(channel, examples[0])}"
            self._flag("implausible_reading", channel, impossible, why)
        return np.where(impossible, np.nan, values), impossible

    def _flag(self, code: str, channel: Channel, mask: Mask, why: str) -> None:
        if minutes := np.count_nonzero(mask[self.core]):
            first = self.time_at(self.core.start + int(mask[self.core].argmax()))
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
        self.sheet.ledger.flag(code, message, f"{self.path}.logs", about=about)

    def _check_stuck(self, channel: Channel, values: Values) -> None:
        # A stuck day holds a whole half day, which is quicker to rule out than to find every change.
        half = STUCK_MINUTES // 2
        halves = values[: len(values) // half * half].reshape(-1, half)
        if not (halves == halves[:, :1]).all(axis=1).any():
            return
        changes = np.flatnonzero(values[1:] != values[:-1]) + 1
        edges = np.concatenate(([0], changes, [len(values)]))
        # A single coarse reading is not stuck, and neither is a flow of zero.
        shortest = max(STUCK_MINUTES, 4 * self.timeline.interval_minutes(channel))
        for n in np.flatnonzero(np.diff(edges) >= shortest):
            if values[edges[n]]:
                since, hours = self.time_at(self.core.start + int(edges[n])), (edges[n + 1] - edges[n]) // 60
                message = (
                    f"The {channel_name(channel)} stays at {reading_in_words(channel, values[edges[n]])} "
                    f"for {hours:,} h from {since:%Y-%m-%d %H:%M}."
                )
                self._report("stuck_reading", channel, message)
                return
