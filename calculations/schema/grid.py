"""The power units of a grid, from which TOOL07 derives its emission factor."""

from typing import Annotated, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from calculations import limits
from calculations.parameters.features import Feature
from calculations.schema.base import (
    REQUIRED,
    Amount,
    Efficiency,
    Flag,
    Fraction,
    KeyProblemError,
    Line,
    Name,
    Number,
    Positive,
    Section,
    Source,
    Year,
    YearlyAmount,
    entry,
    refuse_repeats,
)
from calculations.schema.tables import TableOptions

GridFactor = Annotated[Number, Field(ge=0, le=3)]
FuelFactor = Annotated[Number, Field(ge=0, le=300)]
_FUEL_KEYS = ("fuel_t", "ncv_gj_per_t", "efficiency", "default_efficiency", "highest_co2_t_per_tj")


class PowerUnit(Section):
    name: Name = entry("Name", default=REQUIRED)
    commissioned: Year | None = entry("Commissioned", note="Of two in one year, the lower row is the newer.")
    mwh: YearlyAmount = entry("Net generation", "MWh", default=REQUIRED)
    must_run: Flag = entry(
        "Must-run", note="Low-cost or must-run, such as hydro, wind, solar and nuclear.", default=False
    )
    registered: Flag = entry("Registered", note="As a carbon project.", default=False)
    co2_t_per_tj: FuelFactor | None = entry(
        "CO₂ factor", "t/TJ", "Of its fuel, with an efficiency or the fuel burnt. 0 for no fossil fuel."
    )
    efficiency: Efficiency | None = entry("Efficiency", "fraction")
    fuel_t: YearlyAmount | None = entry("Fuel burnt", "t")
    ncv_gj_per_t: Annotated[Number, Field(ge=1, le=150)] | None = entry("Calorific value", "GJ/t")
    default_efficiency: Efficiency | None = entry(
        "TOOL09 efficiency", "fraction", "For a unit over 10 years old in the build margin."
    )
    highest_co2_t_per_tj: FuelFactor | None = entry(
        "Highest CO₂ factor", "t/TJ", "If it burns several fuels.", only=Feature.TWO_GRID_FACTORS
    )
    retrofit: Flag = entry("Retrofit", default=False)
    imported: Flag = entry("Import", note="Power from another grid.", default=False)
    exporter_t_per_mwh: GridFactor | None = entry("Exporter's margin", "t CO₂/MWh")

    @model_validator(mode="after")
    def _data_fit_one_option(self) -> Self:
        if self.exporter_t_per_mwh is not None and not self.imported:
            raise KeyProblemError("exporter_t_per_mwh", "Only for an import.")
        if self.imported and self.co2_t_per_tj:
            raise KeyProblemError("co2_t_per_tj", "An import counts at 0 or at the exporter's margin.")
        if self.co2_t_per_tj is None and any(getattr(self, key) for key in _FUEL_KEYS):
            raise KeyProblemError("co2_t_per_tj", "Needed with a fuel or an efficiency. Enter 0 for biofuel.")
        if self.highest_co2_t_per_tj is not None and self.highest_co2_t_per_tj < (self.co2_t_per_tj or 0):
            raise KeyProblemError("highest_co2_t_per_tj", "Lies below the CO₂ factor.")
        if self.co2_t_per_tj and self.co2_t_per_tj < 1:
            raise KeyProblemError("co2_t_per_tj", "No fossil fuel emits so little. Is this in t/GJ?")
        if self.co2_t_per_tj or self.highest_co2_t_per_tj:
            if self.fuel_t is not None and self.ncv_gj_per_t is None:
                raise KeyProblemError("ncv_gj_per_t", "Needed with the fuel burnt.")
            if self.fuel_t is None and not (self.efficiency or self.default_efficiency):
                raise KeyProblemError(
                    "efficiency", "Needed with a CO₂ factor, unless the fuel burnt is given."
                )
        return self

    @model_validator(mode="after")
    def _years_agree(self) -> Self:
        for year, mwh in self.mwh.items() if isinstance(self.mwh, dict) else ():
            if mwh and year < (self.commissioned or 0):
                raise KeyProblemError(f"mwh.{year}", f"Lies before its commissioning in {self.commissioned}.")
        for key, other in (("fuel_t", self.mwh), ("mwh", self.fuel_t)):
            if (
                isinstance(getattr(self, key), float)
                and isinstance(other, dict)
                and len({*other.values()} - {0}) > 1
            ):
                raise KeyProblemError(key, "Fuel and generation belong together, so give both by year.")
        return self

    @property
    def is_must_run(self) -> bool:
        return self.must_run or self.imported


class GridYear(Section):
    year: Year = entry("Year", default=REQUIRED)
    must_run_mwh: Amount = entry("Must-run", "MWh", default=REQUIRED)
    total_mwh: Positive = entry("Whole grid", "MWh", default=REQUIRED)

    @model_validator(mode="after")
    def _part_of_the_whole(self) -> Self:
        if self.must_run_mwh > self.total_mwh:
            raise KeyProblemError("must_run_mwh", "Exceeds the whole grid's.")
        return self


class KeptMargin(Section):
    value: GridFactor = entry("Build margin", "t CO₂/MWh", default=REQUIRED)
    source: Source = entry("Source", default=REQUIRED)


class SimplifiedMargin(Section):
    exempt_country: Flag = entry(
        "A least developed country, a small island state, or one with under 10 CDM projects", default=False
    )
    renewable_share: Fraction | None = entry("Renewables' share of installed capacity", "fraction")
    gas_makes_power: Flag | None = entry("Natural gas has made power in the country or region")
    source: Source = entry("Source", default=REQUIRED)


UnitsOrFile = Annotated[
    Annotated[list[PowerUnit], Field(min_length=1, max_length=limits.POWER_UNITS), Tag("<table>")]
    | Annotated[Name, Tag("<file>")],
    Discriminator(lambda value: "<file>" if isinstance(value, str) else "<table>"),
]


class PowerGrid(Section):
    year: Year = entry("Latest year of the data", default=REQUIRED)
    source: Source = entry("Source of the data", default=REQUIRED)
    method: Literal["simple", "average"] | None = entry(
        "Operating margin",
        note="Default: simple if the must-run test allows it, else average.",
        labels={"simple": "Simple: without must-run units", "average": "Average: all units"},
    )
    units: UnitsOrFile = entry("Power units", default=REQUIRED)
    units_file: TableOptions = entry("How to read the file of units", default=TableOptions)
    default_efficiency_source: Line = entry(
        "Source of the TOOL09 efficiencies", note="The version and table that you read them in.", default=""
    )
    lowest_load_mw: Positive | None = entry(
        "Lowest load",
        "MW",
        "The mean of the last three years' lowest. A second way to pass the must-run test.",
    )
    totals: list[GridYear] = entry(
        "Totals for the must-run test",
        note="For those of its five years that the units do not cover.",
        default=list,
        max_length=50,
    )
    kept_build_margin: KeptMargin | None = entry("Keep the build margin of the second crediting period")
    simplified: SimplifiedMargin | None = entry("There are no data for a build margin")

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        refuse_repeats("totals", [totals.year for totals in self.totals])
        if self.simplified and self.kept_build_margin:
            raise KeyProblemError("simplified", "A build margin is kept, so there is no need to simplify.")
        if self.simplified and self.method == "simple":
            raise KeyProblemError("method", "Without a build margin, TOOL07 allows only the average.")
        if isinstance(self.units, str):
            return self
        refuse_repeats("units", [unit.name for unit in self.units])
        if not self.default_efficiency_source and any(unit.default_efficiency for unit in self.units):
            raise KeyProblemError("default_efficiency_source", "Needed, as a unit states one.")
        return self
