"""Readings as they are stored beside the uploaded file."""

import io
import json
from collections.abc import Collection
from typing import IO, Any

import polars as pl
from numpy.typing import NDArray

from calculations.readers.grid.damage import refusing
from calculations.readers.logs.readings import Channel, Readings

_KEY = "flarebook"
_STARTS, _SECONDS = "start_minute", "start_second"


def to_parquet(readings: Readings) -> bytes:
    columns: dict[str, NDArray[Any]] = {
        json.dumps(channel): values for channel, values in readings.channels.items()
    }
    facts = {
        "interval_minutes": readings.interval_minutes,
        "notes": readings.notes,
        "stamped_at_end": readings.stamped_at_end,
    }
    if readings.seconds is not None:
        columns[_SECONDS], facts["interval_seconds"] = readings.seconds, readings.interval_seconds
    if readings.last_change is not None:
        facts["last_change"] = readings.last_change
    stored = io.BytesIO()
    pl.DataFrame({_STARTS: readings.starts, **columns}).write_parquet(
        stored, metadata={_KEY: json.dumps(facts)}
    )
    return stored.getvalue()


def from_parquet(file: IO[bytes], devices: Collection[str] | None = None) -> Readings:
    """With `devices`, only their channels and those that serve all."""
    data = file.read()
    failures = (pl.exceptions.PolarsError, OSError, KeyError, TypeError, ValueError)
    with refusing("The stored readings are damaged. Import the log again.", *failures):
        facts = json.loads(pl.read_parquet_metadata(io.BytesIO(data))[_KEY])
        table = pl.scan_parquet(data)
        names = table.collect_schema().names()
        places = {
            Channel(*json.loads(name)): position
            for position, name in enumerate(names)
            if name not in (_STARTS, _SECONDS)
        }
        if _SECONDS in names:
            facts["seconds"] = _column(table, names.index(_SECONDS))
        channels = {
            channel: _column(table, position)
            for channel, position in places.items()
            if devices is None or channel.device in ("", *devices)
        }
        return Readings(starts=_column(table, names.index(_STARTS)), channels=channels, **facts)


def _column(table: pl.LazyFrame, place: int) -> NDArray[Any]:
    """One at a time, so that only one is ever held twice."""
    return table.select(pl.nth(place)).collect().to_series().to_numpy()
