"""From a logger's file and its mapping to readings."""

import csv
import math
import re
from collections.abc import Iterator
from contextlib import AbstractContextManager
from typing import IO

import numpy as np
import polars as pl

from calculations.errors import InputError
from calculations.readers.grid.damage import refusing
from calculations.readers.grid.folding import any_of, fold
from calculations.readers.grid.numbers import DecimalMark
from calculations.readers.logs.events import event_minutes, states_by_minute
from calculations.readers.logs.headers import Headers
from calculations.readers.logs.joining import TimedColumns, side_by_side
from calculations.readers.logs.number_doubts import check_numbers
from calculations.readers.logs.readings import Channel, Mask, Readings, Values
from calculations.readers.logs.remarks import Remarks
from calculations.readers.logs.rounding import stretch_of_amounts
from calculations.readers.logs.rows import LogRows
from calculations.readers.logs.sources import Upload
from calculations.readers.logs.stamps import STAMP
from calculations.readers.logs.starts import is_fast, reading_starts
from calculations.readers.logs.units import channel_of, standardise
from calculations.readers.logs.zones import Minutes
from calculations.schema.logs import AMOUNTS, Log
from calculations.words import listed, quoted


def read_log(log: Log, file: IO[bytes], time_zone: str | None) -> Readings:
    """Read a CSV, TSV or XLSX file, or a ZIP of them. Raises InputError, naming the file, row and column."""
    if log.clock in ("standard", "utc") and not time_zone:
        raise InputError(f"{log.file}: a logger's clock of \"{log.clock}\" needs the site's time_zone.")
    channels = _channels(log)
    with refusing_damage(log.file):
        rows, notes = _read_rows(log, file, time_zone, None)
        if doubt := rows.decimal_doubt:
            if len(proved := rows.proved_decimals) != 1:
                raise doubt
            if proved != {"point"}:
                del rows
                rows, notes = _read_rows(log, file, time_zone, "comma")
    if not any(found.count for found in rows.sets):
        raise InputError(f"{log.file}: holds no readings.")
    remarks = rows.review.finish()
    parts, last_change = [], 0
    for times, known, columns in _timed_sets(log, rows, time_zone, notes, remarks):
        if not log.events and not known.all():
            times = times[known]
            for header, values in columns.items():
                values[: len(times)] = values[known]
                columns[header] = values[: len(times)]
        for header, values in columns.items():
            _standardise(log, header, values, times, remarks)
        if log.events:
            remarks.rulings.add("changes of state")
            last_change = max(last_change, int(times.max()) // 60)
            minutes = event_minutes(log.file, times, len(log.columns), time_zone)
            columns = {
                name: states_by_minute(times, states, known, minutes) for name, states in columns.items()
            }
            times = minutes
        parts.append(TimedColumns(times, columns))
    times, columns = side_by_side(log.file, parts)
    readings = Readings(
        math.ceil(log.row_minutes),
        times,
        {channel: columns[header] for channel, header in channels.items()},
        list(dict.fromkeys(notes)),
        stamped_at_end=log.stamp == "end",
        last_change=last_change if log.events else None,
        remarks=remarks,
    )
    if is_fast(log):
        readings.starts, readings.seconds = times // 60, (times % 60).astype(np.int8)
        readings.interval_seconds = log.interval_seconds
    return readings


def _timed_sets(
    log: Log, rows: LogRows, time_zone: str | None, notes: list[str], remarks: Remarks
) -> Iterator[tuple[Minutes, Mask, dict[str, Values]]]:
    """For each set of rows: when they start, which starts are known, and their columns."""
    days = rows.calendar.days(log.date_order)
    timed = np.empty(0, STAMP)
    noted: dict[str, list[str]] = {}
    for found in rows.sets:
        stamps, columns = found.take()
        # Most tags are polled together, and so have the same stamps.
        if not np.array_equal(stamps.view(np.int32), timed.view(np.int32)):
            timed, remarked = stamps, list[str]()
            times, known = reading_starts(log, stamps, days, time_zone, remarked, remarks)
        for note in remarked:
            noted.setdefault(note, []).extend(columns)
        yield times, known, columns
    for note, headers in noted.items():
        is_general = len(headers) == len(log.columns)
        notes.append(note if is_general else f"{listed([quoted(header) for header in headers])}: {note}")


def _standardise(log: Log, header: str, values: Values, times: Minutes, remarks: Remarks) -> None:
    column = log.columns[header]
    check_numbers(header, column, values, bool(len(times)) and times[0] > times[-1], remarks)
    standardise(values, column, log)
    if log.interval_seconds and is_fast(log) and column.unit in AMOUNTS and not column.totaliser:
        with np.errstate(over="ignore"):
            values /= stretch_of_amounts(times, log.interval_seconds)
        values[np.isinf(values)] = np.nan


def refusing_damage(name: str) -> AbstractContextManager[None]:
    message = f"{name}: the file is damaged, or is no table. Export it again as CSV or XLSX."
    return refusing(message, pl.exceptions.PolarsError, csv.Error)


def _channels(log: Log) -> dict[Channel, str]:
    channels: dict[Channel, str] = {}
    for header, column in log.columns.items():
        if (first := channels.setdefault(channel_of(column), header)) != header:
            raise InputError(
                f"{log.file}: {quoted(first)} and {quoted(header)} are both mapped to {column.quantity} of "
                f"{quoted(column.device) if column.device else 'all devices'}. Map one of them; if the column "
                "was renamed, give both headers the very same meaning."
            )
    return channels


def _read_rows(
    log: Log, file: IO[bytes], time_zone: str | None, decimal_if_unproved: DecimalMark | None
) -> tuple[LogRows, list[str]]:
    headers = Headers(log)
    names = [*headers.time, *(name for names in headers.names.values() for name in names)]
    expected = [any_of(re.escape(fold(name))) for name in names]
    upload = Upload(log.file, file, log, expected, headers.are_in)
    rows = LogRows(log, headers, time_zone, decimal_if_unproved)
    for table in upload.tables():
        rows.add(table)
    headers.require_time_header()
    return rows, list(dict.fromkeys(upload.notes + headers.notes + rows.finish()))
