"""Readings as they are stored beside the uploaded file."""

import io
import json
from typing import IO

import polars as pl

from calculations.logs.readings import Channel, Readings
from calculations.tables.damage import refusing

_KEY = "flarebook"
_STARTS = "start_minute"


def to_parquet(readings: Readings) -> bytes:
    columns = {json.dumps(channel): values for channel, values in readings.channels.items()}
    facts = {
        "interval_minutes": readings.interval_minutes,
        "notes": readings.notes,
        "stamped_at_end": readings.stamped_at_end,
    }
    stored = io.BytesIO()
    pl.DataFrame({_STARTS: readings.starts, **columns}).write_parquet(
        stored, metadata={_KEY: json.dumps(facts)}
    )
    return stored.getvalue()


def from_parquet(file: IO[bytes]) -> Readings:
    data = file.read()
    failures = (pl.exceptions.PolarsError, OSError, KeyError, TypeError, ValueError)
    with refusing("The stored readings are damaged. Import the log again.", *failures):
        facts = json.loads(pl.read_parquet_metadata(io.BytesIO(data))[_KEY])
        table = pl.scan_parquet(data)
        # A column at a time, so that only one is ever held twice.
        columns = {
            name: table.select(pl.nth(i)).collect().to_series().to_numpy()
            for i, name in enumerate(table.collect_schema())
        }
        starts = columns.pop(_STARTS)
        channels = {Channel(*json.loads(name)): values for name, values in columns.items()}
        return Readings(starts=starts, channels=channels, **facts)
