"""A simulated year of a small landfill's logger, with the faults that real logs have."""

import io
from datetime import datetime, timedelta
from typing import Any

import numpy as np
import polars as pl

HOUR, DAY = 60, 24 * 60
DEVICES: list[dict[str, Any]] = [
    {
        "id": "flare",
        "kind": "enclosed_flare",
        "temperature_c": [850, 1200],
        "flow_nm3_h": [50, 900],
        "low_height": False,
    },
    {"id": "engine", "kind": "engine"},
    {"id": "boiler", "kind": "boiler"},
    {"id": "main", "kind": "total_meter"},
]
MAPPING: dict[str, Any] = {
    "time": "Time",
    "interval_minutes": 1,
    "stamp": "start",
    "columns": {
        "CH4 (%)": {"quantity": "methane", "unit": "%"},
        "Main flow (Nm3/h)": {"device": "main", "quantity": "flow", "unit": "Nm3/h"},
        "Flare flow (Nm3/h)": {"device": "flare", "quantity": "flow", "unit": "Nm3/h"},
        "Flare temperature (C)": {"device": "flare", "quantity": "flare_temperature", "unit": "degC"},
        "Flare flame": {"device": "flare", "quantity": "flame"},
        "Engine flow (Nm3/h)": {"device": "engine", "quantity": "flow", "unit": "Nm3/h"},
        "Engine running": {"device": "engine", "quantity": "running"},
        "Boiler flow (Nm3/h)": {"device": "boiler", "quantity": "flow", "unit": "Nm3/h"},
        "Boiler running": {"device": "boiler", "quantity": "running"},
    },
}


def simulated_log(year: int, seed: int = 1, months: int = 12) -> bytes:
    """A CSV file of the minutes of the year's first months. The same year and seed give the same bytes."""
    random = np.random.default_rng(seed)
    start = datetime(year, 1, 1)
    times = pl.datetime_range(start, datetime(year + 1, 1, 1) - timedelta(minutes=1), "1m", eager=True)
    minute = np.arange(len(times))

    def episodes(count: int, shortest: int, longest: int) -> Any:
        during = np.zeros(len(minute), dtype=bool)
        for first in random.integers(0, len(minute), count):
            during[first : first + random.integers(shortest, longest)] = True
        return during

    def noise(spread: float) -> Any:
        return random.normal(0, spread, len(minute))

    gas = 500 * np.exp(-0.14 * minute / len(minute)) * (1 + 0.05 * np.sin(2 * np.pi * minute / DAY)) + noise(
        6
    )
    methane = 49 + 2 * np.sin(2 * np.pi * minute / (9 * DAY)) + noise(0.4)
    tripped, serviced = episodes(40, 10, 5 * HOUR), episodes(6, 6 * HOUR, 2 * DAY)
    engine, boiler = np.where(serviced, 0, 0.45 * gas), 0.25 * gas
    temperature = 980 + noise(20)
    temperature[episodes(30, 5, 3 * HOUR)] -= 230
    flame_out = episodes(25, 15, 8 * HOUR)
    temperature[flame_out] = 60
    methane[episodes(5, 1, 3)] = 999.9
    methane[episodes(8, HOUR, 10 * HOUR)] = np.nan
    methane[200 * DAY : 202 * DAY] = 48.7
    columns = [
        methane,
        gas * 1.005,
        gas - engine - boiler,
        temperature,
        ~flame_out,
        engine,
        ~(tripped | serviced),
        boiler,
        ~episodes(12, 30, 6 * HOUR),
    ]
    table = pl.DataFrame({"Time": times} | dict(zip(MAPPING["columns"], columns, strict=True)))
    table = (
        table.fill_nan(None).cast({pl.Boolean: pl.Int8}).filter(pl.Series(~episodes(3, 12 * HOUR, 3 * DAY)))
    )
    file = io.BytesIO()
    table = table.filter(pl.col("Time").dt.month() <= months)
    table.write_csv(file, datetime_format="%Y-%m-%d %H:%M", float_precision=1, null_value="no data")
    return file.getvalue()
