"""Farms, their herds, and how their manure would have been handled."""

from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from calculations.parameters.countries import countries, country_names
from calculations.parameters.features import Feature
from calculations.schema.base import (
    REQUIRED,
    Amount,
    Fraction,
    KeyProblemError,
    Line,
    Name,
    Number,
    Positive,
    Section,
    Source,
    YearlyAmount,
    YearlyFraction,
    entry,
    refuse_repeats,
)

Region = Literal[
    "North America",
    "Western Europe",
    "Eastern Europe",
    "Oceania",
    "Latin America",
    "Africa",
    "Middle East",
    "Asia",
    "Indian Subcontinent",
]
MethaneCapacity = Annotated[Number, Field(ge=0, le=1.5)]
_MCF_NOTE = "Default: IPCC table 10.17, by the farm's temperature."


def _known_country(code: object) -> object:
    if not isinstance(code, str) or code not in countries():
        raise ValueError(f"Should be a country's two-letter code, such as BR, not {code!r:.40}.")
    return code


if TYPE_CHECKING:
    CountryCode = str
else:
    CountryCode = Annotated[Literal[*country_names()], BeforeValidator(_known_country)]


class LaterStage(Section):
    system: Name = entry("System", default=REQUIRED, suggest="systems")
    vs_reduction: Fraction = entry("Solids that the stage before removes", "fraction", default=REQUIRED)
    mcf: Fraction | None = entry("MCF", "fraction", _MCF_NOTE)


class System(Section):
    system: Name = entry("System", default=REQUIRED, suggest="systems")
    share: Fraction = entry("Share of the manure", "fraction", default=REQUIRED)
    mcf: Fraction | None = entry("MCF", "fraction", _MCF_NOTE)
    later_stages: list[LaterStage] = entry(
        "Stages that follow it", default=list, only=Feature.SEQUENTIAL_STAGES, max_length=5
    )


def _check_shares(systems: list[System]) -> None:
    if not systems:
        raise KeyProblemError("systems", "Name at least one system.")
    if round(whole := sum(system.share for system in systems), 9) > 1:
        raise KeyProblemError("systems", f"The shares add up to {whole:.1%}.")


class Feed(Section):
    gross_energy_mj: Annotated[Amount, Field(le=2000)] = entry(
        "Gross energy intake", "MJ a head a day", default=REQUIRED
    )
    digestibility: Fraction = entry("Digestible energy", "fraction", default=REQUIRED)
    urinary_energy: Fraction = entry("Urinary energy", "fraction", default=REQUIRED)
    ash: Fraction = entry("Ash", "fraction", default=REQUIRED)
    energy_density_mj_kg: Annotated[Number, Field(ge=5, le=40)] | None = entry(
        "Energy density of the feed", "MJ/kg", "Default: 18.45 (IPCC 2006)."
    )


class Herd(Section):
    animal: Name = entry("Animal", default=REQUIRED, suggest="animals")
    head: YearlyAmount | None = entry("Average head", "animals", "Or give animals produced and days alive.")
    animals_produced: YearlyAmount | None = entry("Animals produced", "a year")
    days_alive: Annotated[Amount, Field(le=365)] | None = entry("Days alive on the farm", "days")
    vs_kg_day: Annotated[Amount, Field(le=30)] | None = entry(
        "Volatile solids, VS", "kg a head a day", "Default: IPCC 2006 for the farm's region (unverified)."
    )
    b0: MethaneCapacity | None = entry(
        "Methane capacity, B0", "m³/kg VS", "Default: IPCC 2006 for the farm's region (unverified)."
    )
    weight_kg: YearlyAmount | None = entry(
        "Weight on this farm", "kg", "Scales VS by this over the default weight."
    )
    default_weight_kg: Positive | None = entry(
        "Weight that VS is for", "kg", "Default: the IPCC's, where VS is the IPCC's too."
    )
    feed: Feed | None = entry("Derive VS from the feed")
    manure_t: YearlyAmount | None = entry(
        "Or: manure measured", "t dry a year", "The option of paragraph 17(b).", only=Feature.MEASURED_MANURE
    )
    specific_vs: YearlyFraction | None = entry(
        "Volatile solids in it", "t/t dry", only=Feature.MEASURED_MANURE
    )
    systems: list[System] = entry("Where the manure would have gone", default=REQUIRED, max_length=20)
    source: Line = entry("Source of own figures", default="")

    @model_validator(mode="after")
    def _is_given_one_way(self) -> Self:
        _check_shares(self.systems)
        if [self.head, self.animals_produced, self.manure_t].count(None) != 2:
            raise KeyProblemError("head", "Give one of: average head, animals produced, or manure measured.")
        for key, partner in (("days_alive", "animals_produced"), ("specific_vs", "manure_t")):
            if (getattr(self, key) is None) != (getattr(self, partner) is None):
                raise KeyProblemError(key, f"Goes together with {partner}.")
        if self.feed and (self.vs_kg_day is not None or self.weight_kg is not None):
            raise KeyProblemError("feed", "VS comes from the feed, or from a figure and weight, not both.")
        if self.weight_kg is not None and self.vs_kg_day is not None and self.default_weight_kg is None:
            raise KeyProblemError("default_weight_kg", "Needed to scale your own VS by weight.")
        return self


class OtherWaste(Section):
    name: Name = entry("Waste", default=REQUIRED)
    tonnes: YearlyAmount = entry("Measured quantity", "t a year", default=REQUIRED)
    vs_fraction: Fraction = entry("Volatile solids in it", "t/t", default=REQUIRED)
    b0: MethaneCapacity = entry("Methane capacity, B0", "m³/kg VS", default=REQUIRED)
    systems: list[System] = entry("Where it would have gone", default=REQUIRED, max_length=20)
    source: Source = entry("Source", default=REQUIRED)

    @model_validator(mode="after")
    def _shares_fit(self) -> Self:
        _check_shares(self.systems)
        return self


class Farm(Section):
    name: Name = entry("Farm name", default=REQUIRED)
    country: CountryCode | None = entry("Country", note="Proposes the IPCC region.", labels=country_names())
    region: Region | None = entry(
        "IPCC region",
        note="Picks the defaults for VS, B0 and weight. Default: the country's, by the UN's M49 regions.",
        labels={"": "The country's"},
    )
    temperature_c: Annotated[Number, Field(ge=-30, le=45)] | None = entry(
        "Mean annual temperature", "°C", "Picks the default MCF."
    )
    herds: list[Herd] = entry("Herds", default=list, max_length=50)
    other_waste: list[OtherWaste] = entry(
        "Other agro-industrial waste", default=list, only=Feature.OTHER_WASTE, max_length=50
    )

    @property
    def ipcc_region(self) -> str | None:
        return self.region or (countries()[self.country].livestock_region if self.country else None)

    @property
    def herd_names(self) -> list[str]:
        """The animal; a second herd of the same animal is `… #2`."""
        animals = [herd.animal for herd in self.herds]
        return [
            animal + (f" #{seen + 1}" if (seen := animals[:n].count(animal)) else "")
            for n, animal in enumerate(animals)
        ]

    @model_validator(mode="after")
    def _has_something_to_digest(self) -> Self:
        if not self.herds and not self.other_waste:
            raise KeyProblemError("herds", "Add at least one herd.")
        refuse_repeats("herds", self.herd_names)
        refuse_repeats("other_waste", [*self.herd_names, *(waste.name for waste in self.other_waste)])
        return self
