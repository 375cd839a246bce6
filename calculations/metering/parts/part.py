"""The days that one monitoring period has in one calendar year. Gas is metered part by part."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from calculations.errors import InputError
from calculations.metering.parts.attribution import PeriodLogs
from calculations.metering.parts.instruments import InstrumentDays
from calculations.metering.rules import MeteringRules
from calculations.readers.logs.clock import clock_time, minute_of
from calculations.readers.logs.readings import Mask, Values
from calculations.schema.equipment import Device
from calculations.schema.periods import Exclusion, MonitoringPeriod
from calculations.trace.ledger import Sheet

MeasuredMethane = dict[tuple[str, int], dict[date, tuple[float, float]]]
"""By flare and year, then by a part's first day: the methane whose efficiency was measured, and how much burnt."""


class PowerTally(NamedTuple):
    """What one electricity column shows in one part."""

    minutes: int = 0
    """With a reading."""
    kw_minutes: float = 0
    highest_kw: float = 0

    @classmethod
    def of(cls, kw: Values) -> "PowerTally":
        read = kw[~np.isnan(kw)]
        return cls(len(read), float(read.sum()), float(read.max(initial=0)))


@dataclass(eq=False)
class Part:
    """Its time is cut into steps: hours where the period has logs, and days where it has only totals."""

    sheet: Sheet
    index: int
    """Of its period in the project file."""
    rules: MeteringRules
    logs: PeriodLogs
    year_to_date: list["Part"]
    """The year's parts so far. They share this list, so it holds later ones when a part is metered again."""
    measured: MeasuredMethane
    provisional: bool = False
    """Its gas rests on something that a later period of the year may revise, such as the samples so far."""
    rates_t_per_minute: dict[str, float] = field(init=False, default_factory=dict)
    """The mean of each device with a record in it."""
    power: dict[str, dict[str, PowerTally]] = field(init=False, default_factory=dict)
    """By quantity and device, where its electricity comes from the logs."""

    def __post_init__(self) -> None:
        self.period: MonitoringPeriod = self.sheet.project.monitoring_periods[self.index]
        self.path = f"monitoring_periods.{self.index}"
        self.zone = self.sheet.project.time_zone
        self.first_day, self.last_day = self.sheet.spans[0]
        days = (self.first_day + timedelta(n) for n in range(self.sheet.days + 1))
        midnights = np.array([minute_of(day, self.zone) for day in days])
        self.day_minutes = np.diff(midnights)
        if (self.day_minutes % 60).any():
            raise InputError("A clock that changes by part of an hour is not supported.", "time_zone")
        self.first_minute, self.minutes = int(midnights[0]), int(midnights[-1] - midnights[0])
        self.instruments = InstrumentDays(self.sheet.project.instruments, self.first_day, self.last_day)
        self.steps_a_day = self.day_minutes // 60 if self.period.logs else np.ones(self.sheet.days, int)
        self.step_minutes = self.by_step(self.day_minutes // self.steps_a_day)
        self._first_steps = np.concatenate(([0], self.steps_a_day.cumsum()))

    @cached_property
    def step_starts(self) -> NDArray[np.int64]:
        """In minutes from the first, and last the end."""
        return np.concatenate(([0], self.step_minutes.cumsum()))

    def by_step(self, by_day: NDArray[np.generic]) -> Values:
        return by_day.repeat(self.steps_a_day)  # type: ignore[return-value]

    def by_day(self, by_step: Values) -> Values:
        return np.add.reduceat(by_step, self._first_steps[:-1])

    def days_of(self, first: date, last: date) -> slice:
        return slice((first - self.first_day).days, (last - self.first_day).days + 1)

    def steps_of(self, days: slice) -> slice:
        return slice(int(self._first_steps[days.start]), int(self._first_steps[days.stop]))

    def minutes_of(self, start: date | datetime, end: date | datetime) -> slice:
        """From the start up to, but without, the end."""
        ends = (minute_of(moment, self.zone) - self.first_minute for moment in (start, end))
        return slice(*(min(max(minute, 0), self.minutes) for minute in ends))

    def time_at(self, minute: int) -> datetime:
        return clock_time(self.first_minute + minute, self.zone)

    @cached_property
    def _exclusions(self) -> list[Exclusion]:
        """One entered in an earlier period may run on into this."""
        periods = self.sheet.project.monitoring_periods
        entered = (period.exclusions for period in periods if period.start <= self.period.start)
        return [
            exclusion for listed in entered for exclusion in listed if exclusion.end.date() >= self.first_day
        ]

    def excluded(self, device: Device) -> Mask | None:
        """The minutes that the user excluded for this device or one on its meter; None if there are none."""
        spans = [
            self.minutes_of(exclusion.start, exclusion.end)
            for exclusion in self._exclusions
            if exclusion.device in (None, device.id, *device.serves)
        ]
        if not any(span.start < span.stop for span in spans):
            return None
        excluded = np.zeros(self.minutes, dtype=bool)
        for span in spans:
            excluded[span] = True
        return excluded

    def included_share(self, device: Device) -> Values:
        """Of each step."""
        if (excluded := self.excluded(device)) is None:
            return np.ones(len(self.step_minutes))
        return 1 - np.add.reduceat(excluded, self.step_starts[:-1], dtype=np.int64) / self.step_minutes

    @contextmanager
    def off_the_record(self) -> Iterator[None]:
        """For metering it again: a later period changes neither the figures nor the findings of an earlier one."""
        sheet, instruments = self.sheet, self.instruments
        self.sheet, self.instruments = sheet.scratch(), instruments.unnoted()
        try:
            yield
        finally:
            self.sheet, self.instruments = sheet, instruments

    def close(self) -> None:
        """Let go of what only a later period of its year would need."""
