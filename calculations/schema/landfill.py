"""The landfill and its waste."""

import re
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Discriminator, Field, Tag, model_validator

from calculations import limits
from calculations.parameters.features import Feature
from calculations.schema.base import (
    REQUIRED,
    Amount,
    Flag,
    Fraction,
    KeyProblemError,
    Line,
    Name,
    Number,
    Section,
    Source,
    Year,
    entry,
    number_or_table,
    refuse_repeats,
)
from calculations.schema.waste_file import WasteFile, WasteReading

STANDARD_WASTE_TYPES = ("food", "paper", "textiles", "wood", "garden", "sludge", "inert")
CLIMATES = {
    "temperate_dry": "Temperate, dry",
    "temperate_wet": "Temperate, wet",
    "tropical_dry": "Tropical, dry",
    "tropical_wet": "Tropical, wet",
}
SITE_TYPES = {
    "anaerobic_managed": "Managed, anaerobic",
    "semi_aerobic_managed": "Managed, semi-aerobic",
    "unmanaged_deep": "Unmanaged, 5 m or deeper",
    "unmanaged_shallow": "Unmanaged, under 5 m deep",
}
LARGEST_SHARE_TOTAL = 1.01


def _year_or_month(period: str) -> str:
    match = re.fullmatch(r"([0-9]{4})(-(0[1-9]|1[0-2]))?", period)
    if not match or not limits.FIRST_YEAR <= int(match[1]) <= limits.LAST_YEAR:
        raise ValueError(
            f"Should be a year (2001) or a month (2001-03), {limits.FIRST_YEAR} to {limits.LAST_YEAR}."
        )
    return period


def _not_negative(tonnes: float) -> float:
    if tonnes < 0:
        raise ValueError(f"Waste cannot be negative: {tonnes:,g} t.")
    return tonnes


def _at_most_whole(shares: dict[str, float]) -> dict[str, float]:
    total = sum(shares.values())
    if round(total, 9) > LARGEST_SHARE_TOTAL:
        raise ValueError(f"The shares add up to {total:.1%}. They are never rescaled, so 101% is the most.")
    return shares


Tonnes = Annotated[Number, Field(le=1e10), AfterValidator(_not_negative)]
Deposit = Annotated[
    Annotated[Tonnes, Tag("<number>")] | Annotated[dict[Name, Tonnes], Field(min_length=1), Tag("<table>")],
    Discriminator(number_or_table),
]
WasteHistory = dict[Annotated[str, AfterValidator(_year_or_month)], Deposit]
WasteHistoryOrFile = Annotated[
    Annotated[WasteHistory, Tag("<table>")] | Annotated[Name, Tag("<file>")],
    Discriminator(lambda value: "<file>" if isinstance(value, str) else "<table>"),
]
Composition = Annotated[dict[Name, Fraction], AfterValidator(_at_most_whole)]


class Weather(Section):
    temperature_c: Annotated[Number, Field(ge=-30, le=45)] = entry(
        "Mean annual temperature", "°C", default=REQUIRED
    )
    rainfall_mm: Annotated[Amount, Field(le=15_000)] = entry("Mean annual rainfall", "mm", default=REQUIRED)
    evapotranspiration_mm: Annotated[Amount, Field(le=15_000)] | None = entry(
        "Potential evapotranspiration", "mm", "Needed at 20 °C or less."
    )
    source: Line = entry("Source", default="")


class WasteType(Section):
    name: Name = entry(
        "Name", note="A standard name, such as food, replaces that type's defaults.", default=REQUIRED
    )
    doc: Fraction = entry("Degradable organic carbon, DOC", "fraction of wet weight", default=REQUIRED)
    k: Annotated[Amount, Field(le=5)] = entry("Decay rate, k", "per year", default=REQUIRED)
    source: Source = entry("Source", default=REQUIRED)


class YearComposition(Section):
    year: Year = entry("Year", default=REQUIRED)
    composition: Composition = entry("Composition", "fraction", default=REQUIRED, suggest="waste_types")


class FutureWaste(Section):
    growth_rate: Annotated[Number, Field(ge=-1, le=0.5)] = entry(
        "Yearly growth", "fraction", "Runs from the last listed year to the closure year.", default=REQUIRED
    )
    first_year_t: Tonnes | None = entry(
        "First future year", "t", "Default: the last listed year, grown once."
    )


class ModelUncertainty(Section):
    """The factors of TOOL04 table 2, each within the range given there."""

    a: Annotated[Number, Field(ge=0.02, le=0.1)] = entry("a: waste amount", "0.02 to 0.1", default=REQUIRED)
    b: Annotated[Number, Field(ge=0.05, le=0.1)] = entry("b: DOC", "0.05 to 0.1", default=REQUIRED)
    c: Annotated[Number, Field(ge=0.05, le=0.15)] = entry("c: DOC_f", "0.05 to 0.15", default=REQUIRED)
    d: Annotated[Number, Field(ge=0, le=0.05)] = entry("d: F", "0 to 0.05", default=REQUIRED)
    e: Annotated[Number, Field(ge=0, le=0.5)] = entry("e: MCF", "0 to 0.5", default=REQUIRED)
    g: Annotated[Number, Field(ge=0.05, le=0.2)] = entry("g: decay term", "0.05 to 0.2", default=REQUIRED)
    source: Source = entry("Justification", default=REQUIRED)


class Landfill(Section):
    climate: Literal["temperate_dry", "temperate_wet", "tropical_dry", "tropical_wet"] | None = entry(
        "Climate zone",
        note="Sets the decay rates. Leave it empty to derive it from the weather.",
        labels=CLIMATES,
    )
    weather: Weather | None = entry("Derive the climate zone from the weather")
    site_type: (
        Literal["anaerobic_managed", "semi_aerobic_managed", "unmanaged_deep", "unmanaged_shallow"] | None
    ) = entry("Type of site", note="Sets the methane correction factor, MCF.", labels=SITE_TYPES)
    oxidising_cover: Flag | None = entry(
        "Covered with soil or compost",
        note="On a managed site, such a cover sets OX to 0.1.",
        only=Feature.COVER_OXIDATION,
    )
    closure_year: Year | None = entry("Closure year", note="The last year in which the site takes waste.")
    decay_model: Literal["yearly", "monthly"] = entry(
        "Decay model",
        default="yearly",
        labels={"yearly": "Yearly (TOOL04 eq. 1)", "monthly": "Monthly (TOOL04 eq. 2)"},
    )
    waste_t: WasteHistoryOrFile | None = entry("Waste history", "t")
    waste_file: WasteFile = entry("How to read the waste file", default=WasteFile)
    waste_reading: WasteReading | None = entry("Reading of the waste table")
    waste_source: Line = entry("Source of the tonnages", default="")
    future_waste: FutureWaste | None = entry("Project future waste up to closure")
    composition: Composition | None = entry(
        "Composition",
        "fraction",
        "Of wet weight. Never rescaled: what is left out is inert.",
        suggest="waste_types",
    )
    composition_source: Line = entry("Source of the composition", default="")
    composition_by_year: list[YearComposition] = entry("Years with another composition", default=list)
    waste_types: list[WasteType] = entry("Own waste types", default=list, max_length=50)
    model_uncertainty: ModelUncertainty | None = entry(
        "Derive φ from TOOL04 table 2", only=Feature.MODEL_UNCERTAINTY
    )

    @property
    def type_names(self) -> list[str]:
        return list(dict.fromkeys([*STANDARD_WASTE_TYPES, *(own.name for own in self.waste_types)]))

    @model_validator(mode="after")
    def _names_are_known(self) -> Self:
        refuse_repeats("waste_types", [own.name for own in self.waste_types])
        refuse_repeats("composition_by_year", [other.year for other in self.composition_by_year])
        tables = {"composition": self.composition or {}}
        tables |= {
            f"composition_by_year.{n}.composition": composition.composition
            for n, composition in enumerate(self.composition_by_year)
        }
        if isinstance(self.waste_t, dict):
            tables |= {
                f"waste_t.{when}": split for when, split in self.waste_t.items() if isinstance(split, dict)
            }
        known = self.type_names
        for key, table in tables.items():
            if unknown := [name for name in table if name not in known]:
                raise KeyProblemError(
                    key,
                    f"Unknown waste type {unknown[0]!r}. Use {', '.join(known)}, or add it to waste_types.",
                )
        return self

    @model_validator(mode="after")
    def _history_is_possible(self) -> Self:
        history = self.waste_t if isinstance(self.waste_t, dict) else {}
        for period, deposit in history.items():
            if len(period) > 4 and period[:4] in history:
                raise KeyProblemError(f"waste_t.{period}", f"{period[:4]} is given both whole and by month.")
            tonnes = sum(deposit.values()) if isinstance(deposit, dict) else deposit
            if tonnes and self.closure_year and int(period[:4]) > self.closure_year:
                raise KeyProblemError(
                    f"waste_t.{period}", f"Waste after the site closed in {self.closure_year}."
                )
        if self.future_waste and not self.closure_year:
            raise KeyProblemError("closure_year", "Needed to know where future waste ends.")
        return self
