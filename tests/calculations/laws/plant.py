"""A simulated plant: what truly happened there, and the project file that its records make.

The same gas can be written down as logs or totals, in one period or several, with or without faults.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import cached_property, lru_cache
from itertools import groupby, pairwise, product

from calculations.schema.logs import Log
from tests.builders import V06, V07, V09, V19, changed, run
from tests.farm_builders import V12, V21, farm_project
from tests.log_builders import EARLY_DENSITY, V19_DENSITY, MemoryFiles, log, period, site

LOG, GAS, METHANE = "log", "gas total", "methane total"
FLARES = ("enclosed_flare", "open_flare")
EVIDENCE = {
    "enclosed_flare": {"flame": 1},
    "open_flare": {"flame": 1},
    "engine": {"running": 1},
    "boiler": {"running": 1},
}
GAS_TEMPERATURE_C, GAS_PRESSURE_KPA = 35, 104


@dataclass(frozen=True)
class Spell:
    """A time for which one column shows another reading, or is blank."""

    header: str
    start: datetime
    end: datetime
    reading: float | None = None


@dataclass(frozen=True)
class Meter:
    """The gas through one device's meter, day by day. A day whose form is None has no record."""

    flows_nm3_h: tuple[float, ...]
    forms: tuple[str | None, ...]


@dataclass(frozen=True)
class Plant:
    methodology: str
    days: tuple[date, ...]
    devices: tuple[dict, ...]
    meters: dict[str, Meter]
    design: dict = field(default_factory=dict)
    """Keys of the project file, as `changed` takes them."""
    records: dict = field(default_factory=dict)
    """Keys that every period repeats."""
    daily_energy: dict[str, tuple[float, ...]] = field(default_factory=dict)
    cuts: tuple[date, ...] = ()
    """The first day of each period after the first."""
    methane: float = 0.5
    samples: tuple[dict, ...] = ()
    """With any, no analyser is logged."""
    flare_temperature_c: float = 1000
    exhaust_methane_mg_m3: float = 100
    interval: int = 60
    logs_actual_flow: bool = False
    dry_analyser: bool = False
    """Its flow is wet. It needs actual flow, whose temperature and pressure relate the two."""
    instruments: tuple[dict, ...] = ()
    exclusions: tuple[dict, ...] = ()
    spells: tuple[Spell, ...] = ()
    edit_periods: Callable[[list[dict]], list[dict]] = list
    """A last change to the periods as they are written down."""

    @property
    def is_farm(self) -> bool:
        return self.methodology in (V12, V21)

    @property
    def density(self) -> float:
        return EARLY_DENSITY if self.methodology in (V06, V07, V09) else V19_DENSITY

    def behind(self, meter: str) -> list[dict]:
        """The devices that take this meter's gas."""
        (own,) = (device for device in self.devices if device["id"] == meter)
        return [device for device in self.devices if device["id"] in own.get("serves", [meter])]

    def flare_efficiency(self, meter: str) -> float | None:
        """The lowest default among the flares behind a meter."""
        flares = [device for device in self.behind(meter) if device["kind"] in FLARES]
        return min(map(self._default_efficiency, flares), default=None)

    def _default_efficiency(self, flare: dict) -> float:
        if flare["kind"] == "open_flare":
            return 0.5
        return 0.8 if flare["low_height"] and self.methodology in (V19, V21) else 0.9

    def sound_readings(self, meter: str) -> dict[str, float]:
        """The columns that go with a meter's flow, and what they show while nothing is amiss."""
        readings = {} if self.samples else {f"{meter}.methane": 100 * self.methane}
        if self.logs_actual_flow:
            readings[f"{meter}.gas_temperature"] = GAS_TEMPERATURE_C
            readings[f"{meter}.gas_pressure"] = GAS_PRESSURE_KPA
        for device in self.behind(meter):
            shown = dict(EVIDENCE.get(device["kind"], {}))
            if device["kind"] == "enclosed_flare":
                shown["flare_temperature"] = self.flare_temperature_c
            if device.get("efficiency") == "measured":
                shown |= {"exhaust_oxygen": 0.1, "exhaust_methane": self.exhaust_methane_mg_m3}
            readings |= {f"{device['id']}.{quantity}": reading for quantity, reading in shown.items()}
        return readings

    def periods(self) -> list[dict]:
        edges = [0, *(self.days.index(cut) for cut in sorted(self.cuts)), len(self.days)]
        return self.edit_periods([self._period(self.days[first:end]) for first, end in pairwise(edges)])

    def project(self):
        """The project file and its logs."""
        project, files = site(list(self.devices), *self.periods(), methodology=self.methodology)
        if self.is_farm:
            monitored = {key: project[key] for key in ("devices", "monitoring_periods")}
            project = farm_project(self.methodology, plan=None, **monitored)
        return changed(project, instruments=list(self.instruments), **self.design), _FilesReadOnce(
            files.contents
        )

    @cached_property
    def results(self) -> list[dict]:
        """The periods of the result JSON, by date."""
        periods = run(*self.project()).result.as_json()["monitoring_periods"]
        return sorted(periods, key=lambda result: result["start"])

    def _period(self, days: tuple[date, ...]) -> dict:
        energy = {key: Counter() for key in self.daily_energy}
        for key, day in product(energy, days):
            energy[key][str(day.year)] += self.daily_energy[key][self.days.index(day)]
        return period(
            *filter(None, (self._log(meter, days) for meter in self.meters)),
            start=str(days[0]),
            end=str(days[-1]),
            totals=[entered for meter in self.meters for entered in self._totals(meter, days)],
            methane_samples=[sample for sample in self.samples if date.fromisoformat(sample["date"]) in days],
            exclusions=self._exclusions(midnight(days[0]), midnight(days[-1] + timedelta(1))),
            **energy | self.records,
        )

    def _exclusions(self, start: datetime, end: datetime) -> list[dict]:
        parts = [(cut, max(cut["start"], start), min(cut["end"], end)) for cut in self.exclusions]
        return [
            cut | {"start": f"{first:%Y-%m-%d %H:%M}", "end": f"{last:%Y-%m-%d %H:%M}", "reason": "Simulated"}
            for cut, first, last in parts
            if first < last
        ]

    def _form(self, meter: str, day: date) -> str | None:
        return self.meters[meter].forms[self.days.index(day)]

    def _flow_nm3_h(self, meter: str, day: date) -> float:
        return self.meters[meter].flows_nm3_h[self.days.index(day)]

    def _log(self, meter: str, days: tuple[date, ...]):
        times = [
            midnight(day) + timedelta(minutes=minute)
            for day in days
            if self._form(meter, day) == LOG
            for minute in range(0, 24 * 60, self.interval)
        ]
        if not times:
            return None
        flow, swell, unit = f"{meter}.flow", 1.0, "Nm3/h"
        if self.logs_actual_flow:
            swell, unit = (GAS_TEMPERATURE_C + 273.15) / 273.15 * 101.325 / GAS_PRESSURE_KPA, "m3/h"
        columns = {flow: [self._flow_nm3_h(meter, moment.date()) * swell for moment in times]}
        columns |= {header: [reading] * len(times) for header, reading in self.sound_readings(meter).items()}
        for spell in self.spells:
            if spell.header in columns:
                columns[spell.header] = [
                    spell.reading if spell.start <= moment < spell.end else cell
                    for moment, cell in zip(times, columns[spell.header], strict=True)
                ]
        mapping = {flow: {"unit": unit}}
        if self.dry_analyser:
            mapping = {flow: {"unit": unit, "basis": "wet"}, f"{meter}.methane": {"basis": "dry"}}
        return log(columns, interval=self.interval, times=times, columns=mapping)

    def _totals(self, meter: str, days: tuple[date, ...]) -> list[dict]:
        """One total for each run of days with the same flow, since a total is even over its days."""
        runs = groupby(days, lambda day: (self._form(meter, day), self._flow_nm3_h(meter, day), day.year))
        return [
            self._total(meter, form, flow, list(run_of_days))
            for (form, flow, _), run_of_days in runs
            if form in (GAS, METHANE)
        ]

    def _total(self, meter: str, form: str, flow_nm3_h: float, days: list[date]) -> dict:
        entered = {"device": meter, "start": str(days[0]), "end": str(days[-1])}
        hours, efficiency = 24 * len(days), self.flare_efficiency(meter)
        if form == METHANE:
            return entered | {
                "methane_t": flow_nm3_h * hours * self.methane * self.density * (efficiency or 1)
            }
        entered["gas_nm3"] = flow_nm3_h * hours
        if not self.samples:
            entered["methane_fraction"] = self.methane
        if efficiency:
            entered["efficiency"] = efficiency
        if any(device["kind"] in ("engine", "boiler") for device in self.behind(meter)):
            entered["hours_run"] = hours
        return entered


class _FilesReadOnce(MemoryFiles):
    """Plants that are compared share most of their logs, and reading is half the work."""

    def readings(self, log, time_zone):
        return _readings(log.model_dump_json(exclude_unset=True), self.contents[log.file], time_zone)


@lru_cache(maxsize=64)
def _readings(mapping: str, content: bytes, time_zone: str | None):
    mapped = Log.model_validate_json(mapping)
    return MemoryFiles({mapped.file: content}).readings(mapped, time_zone)


def midnight(day: date) -> datetime:
    return datetime.combine(day, time())
