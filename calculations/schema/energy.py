"""Electricity, heat and fuel: the quantities, and what their emission factors derive from."""

from typing import Annotated, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from calculations.parameters.features import Feature
from calculations.schema.base import (
    REQUIRED,
    Efficiency,
    Flag,
    KeyProblemError,
    Line,
    Name,
    Number,
    Positive,
    Section,
    Source,
    Year,
    YearlyAmount,
    YearlyFraction,
    entry,
    number_or_table,
)
from calculations.schema.grid import GridFactor, PowerGrid

YearlyGridFactor = Annotated[
    Annotated[GridFactor, Tag("<number>")] | Annotated[dict[Year, GridFactor], Tag("<table>")],
    Discriminator(number_or_table),
]
SUPPLIES = {"grid": "The grid", "captive": "A captive fossil power plant"}
_CAPTIVE = {"supply": ["captive"]}


class Fuel(Section):
    fuel: Name = entry("Fuel", note="A listed fuel takes IPCC figures.", default=REQUIRED, suggest="fuels")
    ncv_gj_per_t: Annotated[Number, Field(ge=1, le=150)] | None = entry(
        "Net calorific value", "GJ/t", "Default: the cautious 95% bound of IPCC 2006, vol. 2, table 1.2."
    )
    co2_t_per_tj: Annotated[Number, Field(ge=1)] | None = entry(
        "CO₂ factor", "t/TJ", "Default: the cautious 95% bound of IPCC 2006, vol. 2, table 1.4."
    )
    source: Line = entry("Source of own figures", default="")

    @model_validator(mode="after")
    def _own_figures_are_sound(self) -> Self:
        if self.co2_t_per_tj and self.co2_t_per_tj > 300:
            raise KeyProblemError(
                "co2_t_per_tj", f"No fuel emits {self.co2_t_per_tj:,g} t/TJ. Is this in kg/TJ?"
            )
        if (
            self.ncv_gj_per_t or self.co2_t_per_tj or getattr(self, "carbon_fraction", None)
        ) and not self.source:
            raise KeyProblemError("source", "A figure that replaces a default needs a source.")
        return self


class FuelUse(Fuel):
    tonnes: YearlyAmount = entry("Amount", "t a year", default=REQUIRED)
    carbon_fraction: Efficiency | None = entry(
        "Carbon content", "t C/t", "Replaces calorific value and CO₂ factor."
    )


class EnergyFlows(Section):
    """The energy keys of a plan or a monitoring period."""

    electricity_generated_mwh: YearlyAmount | None = entry(
        "Electricity generated", "MWh a year", "Net of the plant's own use. Empty if there is none."
    )
    electricity_consumed_mwh: YearlyAmount | None = entry(
        "Electricity consumed", "MWh a year", "Required. Enter 0 if the project draws none."
    )
    heat_generated_tj: YearlyAmount | None = entry("Heat generated", "TJ a year", "Empty if there is none.")
    fuels: list[FuelUse] = entry("Fossil fuel burnt", default=list, max_length=50)


class GridMargins(Section):
    operating_margin: YearlyGridFactor = entry("Operating margin", "t CO₂/MWh", default=REQUIRED)
    build_margin: YearlyGridFactor = entry("Build margin", "t CO₂/MWh", default=REQUIRED)
    source: Source = entry("Source", default=REQUIRED)


class PowerSupply(Section):
    supply: Literal["grid", "captive"] = entry("Supplied by", default="grid", labels=SUPPLIES)
    fuel: Fuel | None = entry("Derive the factor from the plant's fuel", when=_CAPTIVE)
    efficiencies: list[Efficiency] = entry(
        "Plant efficiencies",
        "fraction",
        "Measured, or the maker's. The most cautious counts.",
        default=list,
        when=_CAPTIVE,
    )


class DisplacedHeat(Section):
    fuel: Fuel = entry("Fuel of the baseline boiler", default=REQUIRED)
    efficiencies: list[Efficiency] = entry(
        "Baseline boiler efficiencies",
        "fraction",
        "Measured, or the maker's; the highest counts (option A). Default: 100% (option B).",
        default=list,
    )


class HeatEquipment(Section):
    efficiency: Efficiency = entry("Efficiency on landfill gas", "fraction", default=REQUIRED)
    intermittent_kiln: Flag = entry("It is an intermittent brick kiln", default=False)


class GasSupply(Section):
    delivery: Literal["network", "dedicated_pipeline", "trucks"] = entry(
        "Delivered by",
        default=REQUIRED,
        labels={
            "network": "The natural gas network",
            "dedicated_pipeline": "A dedicated pipeline",
            "trucks": "Trucks",
        },
    )
    displaced_fuel: Fuel | None = entry("Claim the natural gas displaced")
    transport_tco2: YearlyAmount | None = entry(
        "Emissions of the trucks", "t CO₂ a year", when={"delivery": ["trucks"]}
    )
    delivered_share: YearlyFraction | None = entry(
        "Methane delivered of that loaded", "fraction", when={"delivery": ["trucks"]}
    )
    source: Line = entry("Source", default="")


class Energy(Section):
    grid_margins: GridMargins | None = entry("Derive the grid factor from published margins")
    grid: PowerGrid | None = entry("Derive the grid factor from a table of power units")
    installed_capacity_mw: Positive | None = entry(
        "Installed capacity of the generators", "MW", "Default: that of the plan's engines."
    )
    mostly_hydro: Flag = entry(
        "Hydro is half the grid or more",
        note="Lowers the default for displaced power to 0.25.",
        default=False,
    )
    displaced_power: PowerSupply = entry("Electricity that the project displaces", default=PowerSupply)
    consumed_power: PowerSupply = entry("Electricity that the project consumes", default=PowerSupply)
    displaced_heat: DisplacedHeat | None = entry("Derive the heat factor from the baseline fuel")
    heat_equipment: HeatEquipment | None = entry(
        "Claim heat from a boiler or kiln", only=Feature.HEAT_AND_GAS_SUPPLY
    )
    gas_supply: GasSupply | None = entry("Gas is supplied to others", only=Feature.HEAT_AND_GAS_SUPPLY)

    @model_validator(mode="after")
    def _one_way_to_the_margins(self) -> Self:
        if self.grid and self.grid_margins:
            raise KeyProblemError("grid", "Give either the grid's margins or its power units, not both.")
        return self
