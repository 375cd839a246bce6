"""The tags of a long table side by side, as a wide table has them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from calculations import limits
from calculations.errors import InputError
from calculations.readers.logs.readings import Values


class TimedColumns(NamedTuple):
    times: NDArray[np.int64]
    columns: dict[str, Values]


def side_by_side(name: str, parts: Sequence[TimedColumns]) -> TimedColumns:
    """A tag is missing where only others have a row. A time that one tag has twice keeps both rows."""
    if all(part.times is parts[0].times or np.array_equal(part.times, parts[0].times) for part in parts):
        columns = {header: values for part in parts for header, values in part.columns.items()}
        return TimedColumns(parts[0].times, columns)
    times = np.empty(0, np.int64)
    for part in parts:
        times = _with_all_of(times, np.sort(part.times, kind="stable"))
    if len(times) > limits.LOG_ROWS or len(times) * len(parts) > limits.LOG_READINGS:
        raise InputError(f"{name}: too large, as its tags have {len(times):,} times. Import it in parts.")
    columns = {}
    for part in parts:
        order = np.argsort(part.times, kind="stable")
        rows = np.searchsorted(times, part.times[order]) + _repeats(part.times[order])
        for header in list(part.columns):
            columns[header] = np.full(len(times), np.nan)
            columns[header][rows] = part.columns.pop(header)[order]
    return TimedColumns(times, columns)


def _with_all_of(times: NDArray[np.int64], others: NDArray[np.int64]) -> NDArray[np.int64]:
    """Both are sorted. Each time is kept as often as either has it."""
    places = np.searchsorted(times, others)
    lacking = _repeats(others) >= np.searchsorted(times, others, "right") - places
    return np.insert(times, places[lacking], others[lacking])


def _repeats(times: NDArray[np.int64]) -> NDArray[np.intp]:
    """How often each of these sorted times has come before."""
    rows = np.arange(len(times))
    return rows - np.maximum.accumulate(np.where(np.diff(times, prepend=times[:1]) != 0, rows, 0))
