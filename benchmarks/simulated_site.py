"""A simulated landfill with four devices, and its logger's file: 16 channels, a row for each minute."""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from calculations.methodologies.versions import METHODOLOGIES

BY_THE_MINUTE = next(name for name, version in METHODOLOGIES.items() if version.metering.whole_hours)
"""A landfill version whose flares and engines are judged minute by minute, which is the most work."""
FIRST_YEAR = 2021
TIME_FORMAT = "%Y-%m-%d %H:%M:%S"
_DEVICES = {"flare": "enclosed_flare", "engine": "engine", "boiler": "boiler", "main": "total_meter"}
FLARE_LIMITS: dict[str, Any] = {"temperature_c": [850, 1200], "flow_nm3_h": [100, 1500], "low_height": False}
# Header: unit, mean and standard deviation. Every flow is in actual m³, so each needs normalising.
_GAUGES = {
    "methane": ("%", 49, 1),
    "main.flow": ("m3/h", 1830, 20),
    "main.gas_temperature": ("degC", 35, 2),
    "main.gas_pressure": ("kPa", 104, 0.5),
    "flare.flow": ("m3/h", 600, 15),
    "flare.gas_temperature": ("degC", 35, 2),
    "flare.gas_pressure": ("kPa", 104, 0.5),
    "flare.flare_temperature": ("degC", 1000, 45),
    "engine.flow": ("m3/h", 900, 15),
    "engine.gas_temperature": ("degC", 35, 2),
    "boiler.flow": ("m3/h", 300, 8),
    "gas_temperature": ("degC", 35, 2),
    "gas_pressure": ("kPa", 104, 0.5),
}
_SWITCHES = ("flare.flame", "engine.running", "boiler.running")
HEADERS = (*_GAUGES, *_SWITCHES)


def write_log(file: Path, years: int, headers: Sequence[str] = HEADERS) -> None:
    """With stops, blank cells and impossible readings. The same years give the same bytes."""
    with file.open("wb") as out:
        for year in range(FIRST_YEAR, FIRST_YEAR + years):
            _year(year).select("time", *headers).write_csv(
                out, include_header=year == FIRST_YEAR, datetime_format=TIME_FORMAT, float_precision=3
            )


def write_long_log(file: Path, order: str) -> None:
    """The first year with a row for each reading, in the order of "tag" or of "time"."""
    wide = _year(FIRST_YEAR).write_csv(datetime_format=TIME_FORMAT, float_precision=3)
    rows = pl.read_csv(wide.encode(), infer_schema=False)
    with file.open("wb") as out:
        out.write(b"time,tag,value\n")
        parts = (
            [rows.select("time", header) for header in HEADERS]
            if order == "tag"
            else rows.iter_slices(50_000)
        )
        for part in parts:
            part.unpivot(index="time").sort("time", maintain_order=True).write_csv(out, include_header=False)


def write_fast_log(file: Path) -> None:
    """The first January, with a row every ten seconds."""
    rows = _readings(datetime(FIRST_YEAR, 1, 1), datetime(FIRST_YEAR, 2, 1), "10s")
    rows.write_csv(file, datetime_format=TIME_FORMAT, float_precision=3)


def _year(year: int) -> pl.DataFrame:
    return _readings(datetime(year, 1, 1), datetime(year + 1, 1, 1), "1m")


def _readings(start: datetime, end: datetime, interval: str) -> pl.DataFrame:
    random = np.random.default_rng(start.year)
    times = pl.datetime_range(start, end, interval, closed="left", eager=True)

    def episodes(count: int, longest: int) -> Any:
        during = np.zeros(len(times), dtype=bool)
        for first in random.integers(0, len(times), count):
            during[first : first + random.integers(1, longest)] = True
        return during

    columns = {
        header: random.normal(mean, spread, len(times)) for header, (_, mean, spread) in _GAUGES.items()
    }
    for values in columns.values():
        values[episodes(5, 600)] = np.nan
    columns["methane"][episodes(5, 3)] = 999.9
    switches = {header: (~episodes(40, 300)).astype(np.int8) for header in _SWITCHES}
    return pl.DataFrame({"time": times} | columns | switches).fill_nan(None)


def project(file: Path, years: int, headers: Sequence[str] = HEADERS, **mapping: Any) -> dict[str, Any]:
    """The project file, with one monitoring period over the whole log. `mapping` changes how that is read."""
    columns = {}
    for header in headers:
        device, _, quantity = header.rpartition(".")
        unit = _GAUGES[header][0] if header in _GAUGES else None
        columns[header] = {"device": device or None, "quantity": quantity, "unit": unit}
    log = {"file": file.name, "time": "time", "interval_minutes": 1, "stamp": "start", "columns": columns}
    start, end = f"{FIRST_YEAR}-01-01", f"{FIRST_YEAR + years - 1}-12-31"
    return {
        "format": 1,
        "name": "Simulated landfill",
        "methodology": BY_THE_MINUTE,
        "programme": "vcs",
        "crediting_period": {"start": start, "end": f"{FIRST_YEAR + 9}-12-31"},
        "baseline": {"requirement": "none", "existing_system": "none"},
        "devices": [
            {"id": name, "kind": kind} | (FLARE_LIMITS if name == "flare" else {})
            for name, kind in _DEVICES.items()
            if f"{name}.flow" in headers
        ],
        "monitoring_periods": [
            {"start": start, "end": end, "electricity_consumed_mwh": 0, "logs": [log | mapping]}
        ],
    }
