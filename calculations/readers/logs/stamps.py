"""The time stamps of a whole log. Each different date is read once, and their order is settled at the end."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from calculations.errors import AmbiguousInputError, InputError
from calculations.readers.grid.periods import DATE_ORDERS
from calculations.readers.logs.blocks import distinct
from calculations.readers.logs.stamp_texts import (
    TimeOfDay,
    day_readings,
    split_stamp,
    time_alone,
    time_of_day,
)
from calculations.words import quoted

NO_OFFSET = -10_000
UNREADABLE = -1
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
    def __init__(self) -> None:
        self._dates: list[_Date] = []
        self._indexes: dict[str, int] = {}

    def read(self, columns: Sequence[pl.Series]) -> Stamps:
        """From one column, or a date and a time column. What is no stamp has an UNREADABLE date or time."""
        if len(columns) == 2:
            return self._stamps(columns[0], columns[1], time_alone)
        texts = columns[0].fill_null("")
        cut = (pl.first().str.find(":", literal=True).cast(pl.Int64) - 2).clip(0).fill_null(0)
        halves = texts.to_frame().select(date=pl.first().str.head(cut), time=pl.first().str.slice(cut))
        stamps = self._stamps(halves["date"], halves["time"], time_of_day)
        unusual = np.flatnonzero(~is_readable(stamps))
        if len(unusual):
            once, rows = distinct(texts.gather(unusual))
            dates, times = zip(*map(split_stamp, once), strict=True)
            stamps[unusual] = self._stamps(pl.Series(dates), pl.Series(times), time_of_day)[rows]
        return stamps

    def use(self, stamps: Stamps, place: Callable[[int], str]) -> None:
        """Let these stamps count towards the date order. `place` names a row for messages."""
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

    def _stamps(
        self, dates: pl.Series, times: pl.Series, read_time: Callable[[str], TimeOfDay | None]
    ) -> Stamps:
        stamps = np.empty(len(dates), STAMP)
        runs = dates.fill_null("").rle().struct.unnest()
        once, rows = distinct(runs["value"])
        stamps["date"] = np.array([self._index(text) for text in once], np.int32)[rows].repeat(runs["len"])
        once, rows = distinct(times)
        read = [read_time(text) or TimeOfDay(UNREADABLE) for text in once]
        stamps["seconds"] = np.array([time.seconds for time in read], np.int32)[rows]
        stamps["offset"] = np.array(
            [NO_OFFSET if offset is None else offset for _, offset in read], np.int32
        )[rows]
        return stamps

    def _index(self, text: str) -> int:
        if text not in self._indexes:
            if not (days := day_readings(text)):
                return UNREADABLE
            self._indexes[text] = len(self._dates)
            self._dates.append(_Date(text.strip(), days))
        return self._indexes[text]


def is_readable(stamps: Stamps) -> NDArray[np.bool_]:
    return (stamps["date"] != UNREADABLE) & (stamps["seconds"] != UNREADABLE)
