"""The days that a log covers, told from its first and last time stamps before it is imported."""

from datetime import date
from typing import NamedTuple

from calculations.readers.logs.clock import clock_time
from calculations.readers.logs.stamp_texts import DAY_SECONDS

_DAY_MINUTES = DAY_SECONDS // 60


class Stamp(NamedTuple):
    seconds: int
    """Since 1970, on the logger's clock."""
    offset_minutes: int | None = None
    """From UTC, where the stamp states it."""

    def day(self, later_minutes: int, clock: str, time_zone: str | None) -> date:
        minute = self.seconds // 60 + later_minutes
        if time_zone and (clock == "utc" or self.offset_minutes is not None):
            return clock_time(minute - (self.offset_minutes or 0), time_zone).date()
        return clock_time(minute, None).date()


class Extent(NamedTuple):
    first: Stamp
    last: Stamp

    def days(self, interval: int, stamp: str, clock: str, time_zone: str | None) -> tuple[date, date]:
        """A lone row at midnight, as exports often end with, does not bring in another day."""
        before, after = 0, -1
        if interval >= _DAY_MINUTES:
            before, after = (-interval, -1) if stamp == "end" else (0, interval - 1)
        first = self.first.day(before, clock, time_zone)
        return first, max(first, self.last.day(after, clock, time_zone))

    def stamp_shown(self, interval: int) -> str | None:
        """What a stamp marks, where only one reading makes whole days of the rows."""
        if interval >= _DAY_MINUTES:
            return None
        times = tuple(stamp.seconds // 60 % _DAY_MINUTES for stamp in self)
        shown: dict[tuple[int, ...], str] = {(0, _DAY_MINUTES - interval): "start", (interval, 0): "end"}
        return shown.get(times)
