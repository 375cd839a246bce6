"""Times of day that only their whole column explains: ranges, hour numbers, and hours run into minutes."""

from collections.abc import Sequence

import numpy as np
import polars as pl
from numpy.typing import NDArray

from calculations.readers.logs.blocks import distinct
from calculations.readers.logs.remarks import Remarks
from calculations.readers.logs.stamp_texts import (
    DAY_SECONDS,
    TimeOfDay,
    time_alone,
    time_of_day,
    time_range,
    whole_number,
)
from calculations.schema.logs import LogMapping
from calculations.words import quoted

Times = tuple[list[TimeOfDay | None], NDArray[np.intp]]
"""Each different time once, and every row's index among them."""
_BETWEEN_CELLS = "\x1f"


class TimeColumn:
    def __init__(self, mapping: LogMapping | None, remarks: Remarks) -> None:
        self._mapping, self._remarks = mapping, remarks
        self._ranges: set[tuple[int, int]] = set()
        self._were_offsets: bool | None = None
        self._has_minutes: bool | None = None
        """Whether 15 is a quarter past midnight, as it is in a column that goes on to 100 and 115."""

    def after_dates(self, times: pl.Series) -> Times:
        """The ends of stamps."""
        once, rows = distinct(times)
        return self._with_ranges(once, list(map(time_of_day, once)), follow_dates=True), rows

    def beside_dates(self, columns: Sequence[pl.Series]) -> Times:
        """A column of times, or one of hours and one of minutes."""
        if len(columns) == 2:
            pairs, rows = distinct_rows(columns)
            return [_hour_and_minute(*pair) for pair in pairs], rows
        once, rows = distinct(columns[0])
        numbers = [whole_number(text) for text in once]
        self._judge_numbers({number for number in numbers if number})
        times = [self._time(text, number) for text, number in zip(once, numbers, strict=True)]
        return self._with_ranges(once, times, follow_dates=False), rows

    def _judge_numbers(self, numbers: set[int]) -> None:
        if numbers and self._has_minutes is None:
            hours = sum(number <= 24 for number in numbers)
            self._has_minutes = 2 * (len(numbers) - hours) > hours

    def _time(self, text: str, number: int | None) -> TimeOfDay | None:
        if number and (self._has_minutes or (len(text.strip()) == 4 and text.strip().isdigit())):
            return time_alone(f"{number:04}")
        if number == 24 and self._mapping and self._mapping.stamp == "start":
            self._remarks.doubt(
                "hour 24",
                "The hours run to 24, as they do where a stamp marks the end of its hour. "
                "They were read as its start, as mapped.",
            )
        return None if number and number > 24 else time_alone(text)

    def _with_ranges(
        self, texts: list[str], times: list[TimeOfDay | None], *, follow_dates: bool
    ) -> list[TimeOfDay | None]:
        """06:00-07:00 is also six o'clock at UTC-7. An offset stays while the times move, and an end does not."""
        ranges = {
            index: span
            for index, (text, time) in enumerate(zip(texts, times, strict=True))
            if (not time or time.offset_minutes is not None) and (span := time_range(text))
        }
        if not ranges:
            return times
        self._ranges.update(ranges.values())
        ends = {(start + length) % DAY_SECONDS for start, length in self._ranges}
        starts = {start for start, _ in self._ranges}
        are_offsets = 2 * len(ends) <= len(starts) or 2 * len(starts) <= len(ends)
        if follow_dates:
            are_offsets |= len(starts) < 2 or len({length for _, length in self._ranges}) > 1
        if self._were_offsets not in (None, are_offsets):
            self._remarks.doubt(
                "range or offset",
                f"Times such as {quoted(texts[min(ranges)])} were read as a range in some rows, and as an offset "
                "from UTC in others. Write an offset after the seconds, or a range as its start alone.",
            )
        self._were_offsets = are_offsets
        for index, (start, length) in ranges.items():
            if not (are_offsets and times[index]):
                times[index] = self._range(texts[index], start, length)
        return times

    def _range(self, text: str, start: int, length: int) -> TimeOfDay:
        """The range says where its interval starts, whatever the mapping says of stamps."""
        self._remarks.rulings.add("hour range")
        if not self._mapping:
            return TimeOfDay(start)
        interval = round(self._mapping.row_minutes * 60)
        if length != interval:
            self._remarks.doubt(
                "hour range",
                f"{quoted(text)} lasts {length / 60:g} min, but was read as the logging interval of "
                f"{interval / 60:g} min from its start.",
            )
        return TimeOfDay(start + interval if self._mapping.stamp == "end" else start)


def distinct_rows(columns: Sequence[pl.Series]) -> tuple[list[list[str]], NDArray[np.intp]]:
    """Each different row of cells once, and every row's index among them."""
    cells = [pl.lit(column).fill_null("").str.replace_all(_BETWEEN_CELLS, "?") for column in columns]
    once, rows = distinct(pl.select(pl.concat_str(cells, separator=_BETWEEN_CELLS)).to_series())
    return [text.split(_BETWEEN_CELLS) for text in once], rows


def _hour_and_minute(hour: str, minute: str) -> TimeOfDay | None:
    hours, minutes = whole_number(hour), whole_number(minute)
    return None if hours is None or minutes is None else time_of_day(f"{hours}:{minutes:02}")
