"""From a logger's file and its mapping to readings."""

import csv
import re
from contextlib import AbstractContextManager
from typing import IO

import polars as pl

from calculations.errors import InputError
from calculations.readers.grid.damage import refusing
from calculations.readers.grid.folding import any_of, fold
from calculations.readers.grid.numbers import DecimalMark
from calculations.readers.logs.headers import Headers
from calculations.readers.logs.number_doubts import check_numbers
from calculations.readers.logs.readings import Channel, Readings
from calculations.readers.logs.rows import LogRows
from calculations.readers.logs.sources import Upload
from calculations.readers.logs.starts import reading_starts
from calculations.readers.logs.units import channel_of, standardise
from calculations.schema.logs import Log
from calculations.words import quoted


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
    if not rows.count:
        raise InputError(f"{log.file}: holds no readings.")
    starts, known = reading_starts(log, rows.stamps(), rows.calendar.days(log.date_order), time_zone, notes)
    columns, remarks = rows.values(), rows.review.finish()
    del rows
    if not known.all():
        starts = starts[known]
        for header, values in columns.items():
            values[: len(starts)] = values[known]
            columns[header] = values[: len(starts)]
    for header, values in columns.items():
        check_numbers(
            header, log.columns[header], values, bool(len(starts)) and starts[0] > starts[-1], remarks
        )
        standardise(values, log.columns[header], log)
    by_channel = {channel: columns[header] for channel, header in channels.items()}
    return Readings(
        log.interval_minutes, starts, by_channel, notes, stamped_at_end=log.stamp == "end", remarks=remarks
    )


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
    return rows, list(dict.fromkeys(upload.notes + headers.notes + rows.notes()))
