"""The time stamps of a whole log. Each different date is read once, and their order is settled at the end."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from calculations.errors import AmbiguousInputError, InputError
from calculations.readers.grid.periods import DATE_ORDERS
from calculations.readers.logs.blocks import distinct
from calculations.readers.logs.remarks import Remarks
from calculations.readers.logs.stamp_texts import (
    DAY_SECONDS,
    TimeOfDay,
    date_of_parts,
    day_readings,
    heading_offset,
    split_stamp,
)
from calculations.readers.logs.time_column import TimeColumn, distinct_rows
from calculations.readers.logs.zones import abbreviations
from calculations.schema.logs import LogMapping
from calculations.words import quoted

NO_OFFSET = -10_000
UNREADABLE = -1
_FOREIGN_ZONE = 10_000
"""From here up, an offset stands for an abbreviation that the site's time zone does not have."""
STAMP = np.dtype([("date", np.int32), ("seconds", np.int32), ("offset", np.int32)])
"""An index into the calendar's dates, the time of day, and the stated minutes from UTC."""
Stamps = NDArray[np.void]


@dataclass
class _Date:
    text: str
    days: dict[str, int]
    place: str = ""
    """Where a row of readings first has it."""


class StampReader:
    def __init__(
        self, mapping: LogMapping | None = None, time_zone: str | None = None, remarks: Remarks | None = None
    ) -> None:
        """Without a mapping, it reads as much as a proposal needs."""
        self._remarks = remarks or Remarks()
        self._mapping, self._time_zone = mapping, time_zone
        self._dates: list[_Date] = []
        self._indexes: dict[str, int] = {}
        self._times = TimeColumn(mapping, self._remarks)
        self._heading_offset = NO_OFFSET
        self._dates_above: list[str | None] = []
        self._foreign_zones: list[str] = []

    def start_table(self, headings: Sequence[str]) -> None:
        """The headings of the time columns in the rows that follow."""
        heading = " ".join(headings)
        offset = None if self._mapping and self._mapping.clock else heading_offset(heading)
        self._heading_offset = NO_OFFSET if offset is None else offset

    def start_file(self) -> None:
        self._dates_above = []

    def read(self, columns: Sequence[pl.Series]) -> Stamps:
        """From a column of stamps; of dates and times; or of years, months, days, hours and minutes.

        What is no stamp has an UNREADABLE date or time.
        """
        stamps = self._read_parts(columns) if columns[1:] else self._read_whole(columns[0].fill_null(""))
        if self._heading_offset != NO_OFFSET:
            stamps["offset"][stamps["offset"] == NO_OFFSET] = self._heading_offset
            self._remarks.rulings.add("heading offset")
        return stamps

    def use(self, stamps: Stamps, place: Callable[[int], str]) -> None:
        """Let these stamps count towards the date order. `place` names a row for messages."""
        if self._foreign_zones and len(rows := np.flatnonzero(stamps["offset"] >= _FOREIGN_ZONE)):
            name = self._foreign_zones[stamps["offset"][rows[0]] - _FOREIGN_ZONE]
            cause = (
                f"is not a name of the site's time_zone, {self._time_zone}. Correct that, or export the stamps "
                "with their offset from UTC"
                if self._time_zone
                else "can mean several time zones. Set the site's time_zone"
            )
            raise InputError(f"{place(int(rows[0]))}: {quoted(name)} {cause}.")
        dates = stamps["date"]
        changes = np.flatnonzero(np.diff(dates, prepend=-1))
        for index, first in zip(*np.unique(dates[changes], return_index=True), strict=True):
            self._dates[index].place = self._dates[index].place or place(int(changes[first]))

    def possible_orders(self, stated: str | None) -> list[str]:
        orders = [stated] if stated else list(DATE_ORDERS)
        proof = ""
        for date in self._used():
            possible = [order for order in orders if order in date.days]
            if not possible:
                wanted = DATE_ORDERS[orders[0]]
                raise InputError(
                    f"{date.place}: {quoted(date.text)} is not a date written as {wanted}{proof}."
                )
            if possible != orders:
                orders, proof = possible, f", as {quoted(date.text)} ({date.place}) is"
        return orders

    def days(self, stated: str | None) -> NDArray[np.int64]:
        """Days since 1970 of each date, by its index."""
        orders = self.possible_orders(stated)
        for date in self._used():
            if len({date.days[order] for order in orders}) > 1:
                raise AmbiguousInputError(
                    f"{date.place}: {quoted(date.text)} can be read in more than one way.",
                    "date_order",
                    {
                        order: f"{DATE_ORDERS[order]}: {np.datetime64(date.days[order], 'D')}"
                        for order in orders
                    },
                )
        return np.array([date.days.get(orders[0], 0) for date in self._dates], np.int64)

    def _used(self) -> list[_Date]:
        return [date for date in self._dates if date.place]

    def _read_whole(self, texts: pl.Series) -> Stamps:
        cut = (pl.first().str.find(":", literal=True).cast(pl.Int64) - 2).clip(0).fill_null(0)
        halves = texts.to_frame().select(date=pl.first().str.head(cut), time=pl.first().str.slice(cut))
        stamps = self._stamps(halves["date"], halves["time"])
        unusual = np.flatnonzero(~is_readable(stamps))
        if len(unusual):
            once, rows = distinct(texts.gather(unusual))
            dates, times = zip(*map(split_stamp, once), strict=True)
            stamps[unusual] = self._stamps(pl.Series(dates), pl.Series(times))[rows]
        return stamps

    def _read_parts(self, columns: Sequence[pl.Series]) -> Stamps:
        parts = 1 if len(columns) == 2 else 3
        dates, times = columns[:parts], columns[parts:]
        stamps = np.zeros(len(dates[0]), STAMP)
        if times:
            self._set_times(stamps, *self._times.beside_dates(times))
            timed = stamps["seconds"] != UNREADABLE
        else:
            stamps["offset"] = NO_OFFSET
            timed = dates[2].str.contains(r"^\s*\d").fill_null(False).to_numpy()
        self._doubt_midnight(stamps["seconds"][timed], ~_has_text(dates[-1]).to_numpy()[timed])
        dates = self._continued(dates, timed)
        if parts == 1:
            stamps["date"] = self._date_indexes(dates[0])
        else:
            once, rows = distinct_rows(dates)
            stamps["date"] = np.array([self._index(date_of_parts(*cells)) for cells in once], np.int32)[rows]
        return stamps

    def _stamps(self, dates: pl.Series, times: pl.Series) -> Stamps:
        stamps = np.empty(len(dates), STAMP)
        stamps["date"] = self._date_indexes(dates)
        self._set_times(stamps, *self._times.after_dates(times))
        return stamps

    def _date_indexes(self, dates: pl.Series) -> NDArray[np.int32]:
        runs = dates.fill_null("").rle().struct.unnest()
        once, rows = distinct(runs["value"])
        return np.array([self._index(text) for text in once], np.int32)[rows].repeat(runs["len"])

    def _set_times(self, stamps: Stamps, times: list[TimeOfDay | None], rows: NDArray[np.intp]) -> None:
        stamps["seconds"] = np.array([time.seconds if time else UNREADABLE for time in times], np.int32)[rows]
        stamps["offset"] = np.array([self._offset(time) if time else NO_OFFSET for time in times], np.int32)[
            rows
        ]

    def _offset(self, time: TimeOfDay) -> int:
        offset = time.offset_minutes
        if time.zone_name and self._mapping:
            names = abbreviations(self._time_zone) if self._time_zone else {}
            if time.zone_name not in names:
                if time.zone_name not in self._foreign_zones:
                    self._foreign_zones.append(time.zone_name)
                return _FOREIGN_ZONE + self._foreign_zones.index(time.zone_name)
            offset = names[time.zone_name]
        return NO_OFFSET if offset is None else offset

    def _doubt_midnight(self, seconds: NDArray[np.int32], is_blank: NDArray[np.bool_]) -> None:
        """A shift sheet's day may run from six to six under one date."""
        steps = np.diff(seconds)[is_blank[1:]]
        if (steps > 0).any() and (steps < -DAY_SECONDS / 2).any():
            self._remarks.doubt(
                "midnight",
                "Under a blank date the times pass midnight, but the rows were all read as of the date above. "
                "Write the new date where it begins.",
            )

    def _continued(self, dates: Sequence[pl.Series], timed: NDArray[np.bool_]) -> list[pl.Series]:
        """A blank date continues the row above, past titles and totals, but only in a row that has its time."""
        above, self._dates_above = self._dates_above or [None] * len(dates), []
        filled, has_time = [], pl.Series(timed)
        for column, before in zip(dates, above, strict=False):
            is_written = _has_text(column)
            written = column.set(~(is_written & has_time), None).forward_fill()
            written = written if before is None else written.fill_null(before)
            filled.append(column.zip_with(is_written | ~has_time, written))
            self._dates_above.append(written[-1] if len(written) else before)
        return filled

    def _index(self, text: str) -> int:
        if text not in self._indexes:
            if not (days := day_readings(text)):
                return UNREADABLE
            self._indexes[text] = len(self._dates)
            self._dates.append(_Date(text.strip(), days))
        return self._indexes[text]


def is_readable(stamps: Stamps) -> NDArray[np.bool_]:
    return (stamps["date"] != UNREADABLE) & (stamps["seconds"] != UNREADABLE)


def _has_text(cells: pl.Series) -> pl.Series:
    return cells.str.strip_chars().str.len_bytes().fill_null(0) > 0
