"""Monitored projects with simulated logs, held in memory and read by the real reader.

A header names its channel: `methane` serves all devices and `flare.flow` belongs to one. A column is a list with
a cell for each row, where None is a blank, or one value for all rows.
"""

import io
from contextlib import nullcontext
from dataclasses import dataclass
from datetime import datetime, timedelta

from calculations.engine import Calculation
from calculations.files import Files
from tests.builders import V09, V19, changed, landfill_project, refusal, run

FLARE = {
    "id": "flare",
    "kind": "enclosed_flare",
    "temperature_c": [850, 1200],
    "flow_nm3_h": [100, 1500],
    "low_height": False,
}
OPEN_FLARE = {"id": "flare", "kind": "open_flare"}
ENGINE = {"id": "engine", "kind": "engine"}
BOILER = {"id": "boiler", "kind": "boiler"}
PIPELINE = {"id": "pipeline", "kind": "pipeline"}
TOTAL_METER = {"id": "main", "kind": "total_meter"}

GOOD_FLARE = {"methane": 50, "flare.flow": 600, "flare.flare_temperature": 900, "flare.flame": 1}
GOOD_ENGINE = {"methane": 50, "engine.flow": 600, "engine.running": 1}
"""Each sends 5 Nm³ of methane a minute."""

EARLY_DENSITY = 0.0007168
V19_DENSITY = 101325 * 16.04 / (8314 * 273.15) / 1000
DAY = "2010-06-01"
UNITS = {
    "flow": "Nm3/h",
    "methane": "%",
    "carbon_dioxide": "%",
    "gas_temperature": "degC",
    "gas_pressure": "kPa",
    "moisture": "kg/m3",
    "flare_temperature": "degC",
    "exhaust_oxygen": "fraction",
    "exhaust_methane": "mg/m3",
    "electricity_generated": "kW",
    "electricity_consumed": "kW",
}


class MemoryFiles(Files):
    def __init__(self, contents: dict[str, bytes]):
        self.contents = contents

    def open(self, name):
        return nullcontext(io.BytesIO(self.contents[name]))


@dataclass
class SimulatedLog:
    mapping: dict
    header: str
    rows: list[str]

    @property
    def content(self) -> bytes:
        return "\n".join([self.header, *self.rows, ""]).encode()


def spells(*counts_and_values) -> list:
    """`spells((2, 900), (1, None))` is `[900, 900, None]`."""
    return [value for count, value in counts_and_values for _ in range(count)]


def log(readings: dict, start=DAY, *, rows=60, interval=1, stamp="start", columns=None, times=None):
    """`columns` adds to the mapping of a header, and `times` replaces the evenly spaced stamps."""
    rows = max((len(cells) for cells in readings.values() if isinstance(cells, list)), default=rows)
    first = datetime.fromisoformat(start)
    times = times or [first + timedelta(minutes=interval * n) for n in range(rows)]
    table = [cells if isinstance(cells, list) else [cells] * len(times) for cells in readings.values()]
    lines = [
        ",".join([f"{time:%Y-%m-%d %H:%M}", *("" if cell is None else str(cell) for cell in cells)])
        for time, *cells in zip(times, *table, strict=True)
    ]
    mapped = {header: _column(header) | (columns or {}).get(header, {}) for header in readings}
    mapping = {"time": "time", "interval_minutes": interval, "stamp": stamp, "columns": mapped}
    return SimulatedLog(mapping, ",".join(["time", *readings]), lines)


def _column(header: str) -> dict:
    device, _, quantity = header.rpartition(".")
    column = {"device": device, "quantity": quantity, "unit": UNITS.get(quantity)}
    return {key: value for key, value in column.items() if value}


def period(*logs: SimulatedLog, start=DAY, end=None, **records) -> dict:
    """A monitoring period, of one day unless it has an end, that consumes no electricity."""
    return {"start": start, "end": end or start, "electricity_consumed_mwh": 0, "logs": logs} | records


def site(devices: list[dict], *periods: dict, methodology=V09, **changes) -> tuple[dict, MemoryFiles]:
    """The test landfill with these devices and periods and no plan, and its files."""
    contents, written = {}, []
    for simulated_period in periods:
        logs = []
        for simulated in simulated_period["logs"]:
            name = f"log-{len(contents) + 1}.csv"
            contents[name] = simulated.content
            logs.append(simulated.mapping | {"file": name})
        written.append(simulated_period | {"logs": logs})
    project = landfill_project(methodology, plan=None, devices=devices, monitoring_periods=written)
    return changed(project, **changes), MemoryFiles(contents)


def monitored(devices: list[dict], *periods: dict, **changes) -> Calculation:
    return run(*site(devices, *periods, **changes))


def refused(devices: list[dict], *periods: dict, **changes):
    return refusal(*site(devices, *periods, **changes))


def first_year(calculation: Calculation):
    return calculation.result.monitoring_periods[0].years[0]


def destroyed_nm3(calculation: Calculation) -> float:
    """The methane destroyed in all years of an ACM0001 project, as a volume, which is easier to check by hand."""
    years = [year for claim in calculation.result.monitoring_periods for year in claim.years]
    density = V19_DENSITY if calculation.project.methodology == V19 else EARLY_DENSITY
    return sum(year.methane_destroyed_t for year in years) / density


def losses_t(calculation: Calculation) -> dict[str, float]:
    return {loss.step: loss.methane_t for loss in calculation.result.monitoring_periods[0].methane.losses}
