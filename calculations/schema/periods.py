"""A monitoring period and its records."""

from itertools import combinations
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from calculations.parameters.features import Feature
from calculations.schema.base import (
    REQUIRED,
    Amount,
    Day,
    Flag,
    Fraction,
    KeyProblemError,
    Line,
    Moment,
    Name,
    Number,
    Prose,
    Section,
    Source,
    Span,
    YearlyAmount,
    entry,
    refuse_repeats,
)
from calculations.schema.digester import (
    GenerationRoute,
    HerdCount,
    Inspection,
    ManureFlows,
    ManureStore,
    SludgeApplication,
)
from calculations.schema.energy import EnergyFlows
from calculations.schema.herd_file import HerdReading
from calculations.schema.logs import Log
from calculations.schema.narrative import Deviation, PeriodTexts


class SpanInOneYear(Span):
    @model_validator(mode="after")
    def _stays_in_its_year(self) -> Self:
        if self.end.year != self.start.year:
            raise KeyProblemError("end", f"Should lie in {self.start.year}, as results go by calendar year.")
        return self

    @property
    def clock_hours(self) -> int:
        return 24 * self.days_in(self.start.year)

    def _refuse_more_hours(self, key: str) -> None:
        if (getattr(self, key) or 0) > self.clock_hours:
            raise KeyProblemError(key, f"These days have only {self.clock_hours:,} hours.")


class Total(SpanInOneYear):
    """A month's or year's gas, in place of logs."""

    device: Name = entry("Device", default=REQUIRED, suggest="devices")
    methane_t: Amount | None = entry("Methane destroyed", "t CH₄", "Or give the gas.")
    gas_nm3: Amount | None = entry("Gas", "Nm³")
    methane_fraction: Fraction | None = entry("Methane in it", "fraction", "Default: from the samples.")
    efficiency: Fraction | None = entry("Flare efficiency", "fraction", "For a flare.")
    hours_run: Amount | None = entry("Hours run", "h", "For an engine or boiler.")
    source: Line = entry("Source", default="")
    already_adjusted: Flag = entry(
        "Already adjusted",
        note="Tick it where the total already allows for late calibration and days without an instrument. "
        "Needs a source.",
        default=False,
    )

    @model_validator(mode="after")
    def _is_given_one_way(self) -> Self:
        by_volume = (self.gas_nm3, self.methane_fraction, self.efficiency, self.hours_run)
        if self.methane_t is not None and any(value is not None for value in by_volume):
            raise KeyProblemError("methane_t", "Give the methane destroyed or the gas, not both.")
        if self.methane_t is None and self.gas_nm3 is None:
            raise KeyProblemError("methane_t", "Give the methane destroyed, or the gas.")
        if self.already_adjusted and not self.source:
            raise KeyProblemError("source", "Needed for a total that is already adjusted.")
        self._refuse_more_hours("hours_run")
        return self


class OperatingHours(SpanInOneYear):
    device: Name = entry("Device", default=REQUIRED, suggest="devices")
    hours: Amount = entry("Hours run", "h", default=REQUIRED)

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        self._refuse_more_hours("hours")
        return self


class MethaneSample(Section):
    date: Day = entry("Date", default=REQUIRED)
    methane: Fraction = entry("Methane", "fraction", default=REQUIRED)
    device: Name | None = entry("Device", note="Without one, it serves all devices.", suggest="devices")
    basis: Literal["wet", "dry"] | None = entry(
        "Basis", note="Default: that of the flow.", labels={"": "The default"}
    )


class HeatReading(SpanInOneYear):
    medium: Literal["steam", "hot_air"] = entry("Medium", default=REQUIRED)
    mass_t: Amount = entry("Mass", "t", default=REQUIRED)
    temperature_c: Annotated[Number, Field(ge=1, le=800)] = entry("Temperature", "°C", default=REQUIRED)
    pressure_kpa: Annotated[Number, Field(ge=10, le=22_000)] | None = entry(
        "Absolute pressure", "kPa", when={"medium": ["steam"]}
    )
    inlet_temperature_c: Annotated[Number, Field(ge=-40, le=370)] = entry(
        "Feed water or inlet air", "°C", default=REQUIRED
    )

    @model_validator(mode="after")
    def _gains_heat(self) -> Self:
        if self.inlet_temperature_c >= self.temperature_c:
            raise KeyProblemError("inlet_temperature_c", "Should be colder than what leaves the boiler.")
        if self.medium == "steam" and self.pressure_kpa is None:
            raise KeyProblemError("pressure_kpa", "Needed for the enthalpy of steam.")
        return self


class Exclusion(Section):
    start: Moment = entry("From", default=REQUIRED)
    end: Moment = entry("Up to", note="This minute is not excluded.", default=REQUIRED)
    device: Name | None = entry("Device", note="Without one, all devices.", suggest="devices")
    reason: Source = entry("Reason", default=REQUIRED)

    @model_validator(mode="after")
    def _ends_after_start(self) -> Self:
        if self.end <= self.start:
            raise KeyProblemError("end", "Should lie after the start.")
        return self


class PeriodRecords(Span, EnergyFlows, ManureFlows):
    """A monitoring period without its logs."""

    installed_capacity_mw: Amount | None = entry(
        "Installed capacity of the generators", "MW", "Default: as designed.", only=Feature.INSTALLED_CAPACITY
    )
    heat_readings: list[HeatReading] = entry("Heat from steam or hot air readings", default=list)
    totals: list[Total] = entry("Totals in place of logs", default=list, max_length=2000)
    operating_hours: list[OperatingHours] = entry(
        "Operating hours",
        note="For an engine or boiler whose log does not show it running.",
        default=list,
        max_length=2000,
    )
    methane_samples: list[MethaneSample] = entry(
        "Methane samples", note="Used where no analyser is logged.", default=list
    )
    exclusions: list[Exclusion] = entry("Excluded times", default=list)
    substitution: Flag = entry(
        "Fill gaps by substitution",
        note="By the procedure of TOOL08. Under a version with no such procedure, that is a deviation.",
        default=False,
    )
    herds: list[HerdCount] = entry("Herds as monitored", default=list, only=Feature.MONITORED_HERDS)
    herds_reading: HerdReading | None = entry("How their table was read", only=Feature.MONITORED_HERDS)
    days_operated: YearlyAmount | None = entry(
        "Days the plant ran", "days", "Default: all of the period's.", only=Feature.MONITORED_HERDS
    )
    stores: list[ManureStore] = entry(
        "Manure stores as monitored",
        note="Default: as planned.",
        default=list,
        only=Feature.PLANT_EMISSIONS,
        max_length=20,
    )
    default_methane: Flag = entry(
        "Take 60% methane where none is logged or sampled", default=False, only=Feature.DERIVED_METHANE
    )
    methane_from_electricity: GenerationRoute | None = entry(
        "Derive the engines' methane from their electricity", only=Feature.DERIVED_METHANE
    )
    inspections: list[Inspection] = entry("On-site inspections", default=list, only=Feature.FARMS)
    sludge_applications: list[SludgeApplication] = entry(
        "Sludge applications", default=list, only=Feature.FARMS
    )
    forecast_explanation: Prose = entry("Why the result differs from the forecast", default="")
    report_version: Line = entry("Version of the report", default="")
    deviations: list[Deviation] = entry("Deviations in this period", default=list, max_length=50)
    texts: PeriodTexts = entry("The report's sections in your words", default=PeriodTexts)

    @model_validator(mode="after")
    def _records_lie_inside(self) -> Self:
        outside = f"Lies outside this period, {self.start} to {self.end}."
        for key in ("totals", "operating_hours", "heat_readings"):
            for n, span in enumerate(getattr(self, key)):
                if not self.contains(span):
                    raise KeyProblemError(f"{key}.{n}.start", outside)
        for key in ("methane_samples", "sludge_applications"):
            for n, record in enumerate(getattr(self, key)):
                if not self.start <= record.date <= self.end:
                    raise KeyProblemError(f"{key}.{n}.date", outside)
        for n, count in enumerate(self.herds):
            if count.year not in self.years:
                raise KeyProblemError(f"herds.{n}.year", outside)
        refuse_repeats("herds", [f"{count.farm}, {count.animal}, {count.year}" for count in self.herds])
        for key in ("totals", "operating_hours"):
            for (_, first), (n, second) in combinations(enumerate(getattr(self, key)), 2):
                if first.device == second.device and first.overlaps(second):
                    raise KeyProblemError(
                        f"{key}.{n}.start", f"Overlaps {first.start} to {first.end} of the same device."
                    )
        return self

    @model_validator(mode="after")
    def _energy_goes_by_year(self) -> Self:
        amounts = {key: getattr(self, key) for key in EnergyFlows.model_fields if key != "fuels"}
        amounts |= {"days_operated": self.days_operated, "digestate_m3": self.digestate_m3}
        amounts |= {
            f"{key}.tco2e": stated.tco2e
            for key in ("transport", "composting", "sludge")
            if (stated := getattr(self, key))
        }
        for key, amount in (
            amounts | {f"fuels.{n}.tonnes": use.tonnes for n, use in enumerate(self.fuels)}
        ).items():
            if isinstance(amount, float) and amount and len(self.years) > 1:
                raise KeyProblemError(key, "This period spans several years, so give year to number.")
            if isinstance(amount, dict) and (stray := [year for year in amount if year not in self.years]):
                raise KeyProblemError(f"{key}.{stray[0]}", "This year is not in the period.")
        if self.heat_readings and self.heat_generated_tj is not None:
            raise KeyProblemError("heat_generated_tj", "State the heat or give readings, not both.")
        return self


class MonitoringPeriod(PeriodRecords):
    logs: list[Log] = entry("Logs", default=list)
