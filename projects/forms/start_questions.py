"""What the start page asks, and when. It asks only for what a forecast needs and no source can propose."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Literal

from pydantic import Field, Strict

from calculations import limits
from calculations.methodologies.versions import METHODOLOGIES
from calculations.parameters.countries import countries, country_names
from calculations.parameters.features import Feature
from calculations.schema.base import REQUIRED, Amount, Line, Name, Number, Positive, Section, entry
from calculations.schema.farms import CountryCode, Region
from calculations.schema.project import ProjectFile

ENGINE, CONSUMED = "engine_mw", "plan.electricity_consumed_mwh"
SOLD, BOUGHT = "parameters.electricity_baseline_factor.value", "parameters.electricity_project_factor.value"
Temperature = Annotated[Number, Field(ge=-30, le=45)]


class Herd(Section):
    farm: Name = entry("Farm", default=REQUIRED)
    animal: Name = entry("Animal", default=REQUIRED, suggest="animals")
    head: Amount = entry("Average head", default=REQUIRED)
    system: Name = entry("Manure goes today to", default=REQUIRED, suggest="systems")


class Answers(Section):
    """Those that are no key of the project file, but lead to some."""

    site: Literal["landfill", "farm"] | None = entry(
        "Kind of project", labels={"landfill": "Landfill gas", "farm": "Manure from farms"}
    )
    country: CountryCode | None = entry("Country", labels=country_names())
    years: Annotated[int, Strict(), Field(ge=1, le=limits.CREDITING_YEARS)] | None = entry(
        "Period length", "years", "Leave it empty for the programme's."
    )
    tonnage: Line | None = entry(
        "Tonnage",
        note="Paste cells, or type a line for each year, as in “2011; 182000”. Months and waste types work too.",
    )
    gas_today: Literal["vented", "other"] | None = entry(
        "The gas today",
        note="Vented: no system captures it, and no law or contract requires one.",
        labels={"vented": "Vented, with no duty", "other": "Captured, or a duty applies"},
    )
    herds: Line | None = entry(
        "Farms and herds",
        note="A row for each herd, under the headings Farm, Animal, Head and System, which is where its manure "
        "goes today. Temperature, Weight and Share may be added.",
    )
    herd_rows: list[Herd] = entry("Herd", default=list, max_length=200)
    temperature_c: Temperature | None = entry(
        "Mean annual temperature", "°C", "Picks the MCF. Needed unless the table has one for every farm."
    )
    region: Region | None = entry("IPCC region", note="This country could belong to more than one.")
    engine_mw: Positive | None = entry("Engine capacity", "MW", "Leave it empty if all gas is flared.")
    grid_source: Line | None = entry(
        "Source of the grid factor", note="Such as the national authority's publication and its year."
    )


class Start(Answers, ProjectFile):
    """Gives the start page its controls. Nothing is parsed by it."""


@dataclass(frozen=True)
class Group:
    """Questions that are asked together, or not at all."""

    paths: Sequence[str]
    only: Sequence[Feature] = ()
    """What the version must have."""
    any_of: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """One of these controls must hold one of its values or, if none is listed, anything but 0."""

    @property
    def versions(self) -> list[str]:
        return [name for name, known in METHODOLOGIES.items() if all(map(known.parameters.has, self.only))]

    @property
    def any_of_json(self) -> str:
        return json.dumps(self.any_of)

    def is_asked(self, typed: Mapping[str, str]) -> bool:
        is_called_for = (
            typed.get(name) in values if values else bool(typed.get(name, "").strip("0., "))
            for name, values in self.any_of.items()
        )
        return typed["methodology"] in self.versions and (not self.any_of or any(is_called_for))


@dataclass(frozen=True)
class Card:
    title: str
    groups: Sequence[Group]
    only: Sequence[Feature] = ()
    folded: bool = False

    @property
    def versions(self) -> list[str]:
        return Group((), self.only).versions


def _keys(section: str, names: str) -> list[str]:
    return [f"{section}.{name}" for name in names.split()]


_LANDFILL, _FARMS, _GRID = [Feature.LANDFILL], [Feature.FARMS], [Feature.TWO_GRID_FACTORS]
_NOT_VENTED = {"gas_today": ["other"]}
_BETWEEN_REGIONS = [code for code, country in countries().items() if not country.livestock_region]
CARDS = (
    Card("Project", [Group(["site", "name", "country", "crediting_period.start", "years"])]),
    Card(
        "The landfill",
        [
            Group(["landfill.site_type", "landfill.climate", "gas_today"], _LANDFILL),
            Group(
                _keys(
                    "baseline",
                    "requirement required_t required_share existing_system existing_t historic_destroyed_t",
                ),
                [Feature.BASELINE_CASES],
                _NOT_VENTED,
            ),
            Group(
                _keys("baseline", "method methane_t adjustment_factor baseline_efficiency option"),
                [Feature.ADJUSTMENT_FACTOR],
                _NOT_VENTED,
            ),
            Group(["landfill.oxidising_cover"], [Feature.COVER_OXIDATION]),
            Group(["tonnage", "landfill.closure_year", "landfill.future_waste.growth_rate"], _LANDFILL),
        ],
        _LANDFILL,
    ),
    Card(
        "The farms",
        [
            Group(["herds", "herd_rows", "temperature_c"], _FARMS),
            Group(["region"], _FARMS, {"country": _BETWEEN_REGIONS}),
        ],
        _FARMS,
    ),
    Card(
        "What will be built",
        [
            Group(["plan.flare_type", ENGINE, CONSUMED]),
            Group(_keys("plan.engines", "efficiency operating_hours own_use_share"), _LANDFILL, {ENGINE: []}),
            Group(["plan.electricity_generated_mwh"], _FARMS, {ENGINE: []}),
            Group(["plan.flared_share"], [*_FARMS, Feature.PLANNED_FLARING], {ENGINE: []}),
            Group([SOLD], _GRID, {ENGINE: []}),
            Group([BOUGHT], _GRID, {CONSUMED: []}),
            Group(["grid_source"], _GRID, {ENGINE: [], CONSUMED: []}),
        ],
    ),
    Card(
        "Replace a proposed value",
        [
            Group(["time_zone"]),
            Group(["plan.flare_efficiency"], [Feature.PLANNED_FLARING]),
            Group(
                ["plan.capture_efficiency", *_keys("landfill", "composition composition_source")], _LANDFILL
            ),
        ],
        folded=True,
    ),
    Card("Programme and methodology", [Group(["programme", "methodology", "request_date"])], folded=True),
)
OPTIONAL = {
    *("years", "time_zone", "request_date", ENGINE),
    *("herds", "herd_rows", "temperature_c", "region"),
    *_keys("landfill", "closure_year future_waste.growth_rate composition composition_source"),
    *_keys("plan", "flare_efficiency capture_efficiency"),
}
"""Whatever else is asked must be answered."""
ONE_NUMBER = [
    *(SOLD, BOUGHT, CONSUMED),
    *_keys("plan", "electricity_generated_mwh flared_share flare_efficiency capture_efficiency"),
    *_keys("baseline", "required_t required_share existing_t methane_t adjustment_factor"),
]
"""Their own pages take them by year too."""

LABELS = {
    "herd_rows": "Or one herd at a time",
    CONSUMED: "Electricity drawn from the grid",
    "plan.engines.efficiency": "Engine efficiency",
    "plan.engines.own_use_share": "Own use",
    "landfill.future_waste.growth_rate": "Yearly growth of the waste",
    SOLD: "Grid factor of power sold",
    BOUGHT: "Grid factor of power drawn",
}
UNITS = {SOLD: "t CO₂/MWh", BOUGHT: "t CO₂/MWh", "plan.engines.own_use_share": "fraction of its output"}
NOTES = {
    "crediting_period.start": "Of the crediting period.",
    "landfill.climate": "Tropical: above 20 °C on average, and wet above 1,000 mm of rain. "
    "Temperate: wet where rain exceeds evapotranspiration.",
    "landfill.future_waste.growth_rate": "If it takes waste after the last year listed. 0 keeps it level.",
    "plan.flare_type": "Sets the flare's efficiency.",
    CONSUMED: "Enter 0 if the project draws none.",
    "plan.engines.efficiency": "Electrical, from the maker's data sheet. Type 0.38 or 38%.",
    "plan.engines.operating_hours": "The gas of the other hours is flared.",
    "plan.engines.own_use_share": "What blowers and pumps take before the rest is sold.",
    "plan.electricity_generated_mwh": "Net of the plant's own use.",
    "plan.flared_share": "The share that the engine does not take.",
    SOLD: "The combined margin. This version has no default that we know.",
    BOUGHT: "This version has no default that we know.",
}
