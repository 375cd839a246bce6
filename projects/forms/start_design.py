"""From the start page's answers to a project file, with each proposed value and its source."""

import copy
import math
from datetime import date
from typing import Any, NamedTuple

from calculations import parameters
from calculations.checks.deliverable_forecast import DEFAULT_FLARE_EFFICIENCY
from calculations.errors import InputError, Problem
from calculations.methodologies.versions import METHODOLOGIES
from calculations.parameters import Default
from calculations.parameters.countries import countries, regional_composition
from calculations.parameters.features import Feature
from calculations.programmes import PROGRAMMES
from calculations.readers.waste.history import WasteTable
from calculations.schema.base import Span
from calculations.trace.ledger import STATED
from core.forms.schema_form import Document, set_value, value_at
from projects.forms.start_questions import BOUGHT, SOLD, Answers

_HOURS_IN_A_YEAR = 8760


class Proposed(NamedTuple):
    title: str
    value: str
    source: str


def _cited(default: Default) -> str:
    return default.source + (", unverified" if default.unverified else "")


def _is_by_type(waste_t: Document | None) -> bool:
    return all(isinstance(deposit, dict) for deposit in waste_t.values()) if waste_t else False


def _countrys_region(farm: Document) -> str | None:
    return countries()[farm["country"]].livestock_region if "country" in farm else None


def _with_shared(farm: Document, shared: Document) -> Document:
    """The region chosen for the project's country would outrank that of a farm's own."""
    left_out = "region" if _countrys_region(farm) else ""
    return {key: value for key, value in shared.items() if key != left_out} | farm


class Design:
    """Takes answers that are each sound, though some may be missing."""

    def __init__(self, answers: Document, tables: dict[str, Any]) -> None:
        own = Answers.model_fields
        self.answers = Answers.parse({key: value for key, value in answers.items() if key in own})
        self.document: Document = {"format": 1} | copy.deepcopy(
            {key: answers[key] for key in answers if key not in own}
        )
        self.proposed: list[Proposed] = []
        self.problems: list[Problem] = []
        self.version = METHODOLOGIES[answers["methodology"]].parameters
        self.programme = PROGRAMMES.get(answers.get("programme", ""))
        self.country = countries().get(self.answers.country or "")
        self._plan_sources: list[str] = []
        self._period()
        self._place()
        if self.version.has(Feature.LANDFILL):
            self._landfill(tables.get("tonnage"))
            self._landfill_gas()
        else:
            self._farms(tables["herds"].farms if tables.get("herds") else [])
            if tables.get("herds"):
                self.document["farms_readings"] = [tables["herds"].reading().as_json()]
            self._biogas()
        self._flare()
        self._grid()
        if self._plan_sources:
            self._set("plan.source", f"{STATED}. Proposed: {'; '.join(self._plan_sources)}")

    def _get(self, path: str) -> Any:
        return value_at(self.document, path)

    def _set(self, path: str, value: Any) -> None:
        set_value(self.document, path, value)

    def _propose(self, title: str, value: str, source: str) -> None:
        self.proposed.append(Proposed(title, value, source))

    def _period(self) -> None:
        """With no request date, the first day decides the length, as in the engine."""
        first_day, programme = self._get("crediting_period.start"), self.programme
        if not (first_day and programme):
            return
        start, years = date.fromisoformat(first_day), self.answers.years
        lengths = programme.lengths_on(date.fromisoformat(self._get("request_date") or first_day))
        try:
            if years:
                self._set("crediting_period", Span.of_years(start, years).as_json())
            elif lengths:
                period = Span.of_years(start, lengths.renewable_years)
                self._set("crediting_period", period.as_json())
                words = f"{lengths.renewable_years} years, to {period.end.day} {period.end:%B %Y}"
                self._propose("Period length", words, lengths.cited)
            else:
                self.problems.append(Problem("years", "Needed, as we know no length for this programme."))
        except InputError as error:
            self.problems.append(Problem("years", f"The last day: {error.problems[0].message}"))

    def _place(self) -> None:
        if self.country is None:
            return
        self._set("location", self.country.name)
        self._set("place.country", self.country.name)
        if self.country.time_zone and not self._get("time_zone"):
            self._set("time_zone", self.country.time_zone)
            self._propose("Time zone", self.country.time_zone, "The country's only one in the IANA database")

    def _landfill(self, table: WasteTable | None) -> None:
        if table:
            self._set("landfill.waste_t", table.waste_t)
            self._set("landfill.waste_reading", table.reading.as_json())
        if self.answers.gas_today == "vented":
            keys = (
                ["requirement", "existing_system"] if self.version.has(Feature.BASELINE_CASES) else ["method"]
            )
            self._set("baseline", dict.fromkeys(keys, "none"))
        if self._get("landfill.composition"):
            if not self._get("landfill.composition_source"):
                self.problems.append(Problem("landfill.composition_source", "Your own shares need a source."))
        elif self._get("landfill.composition_source"):
            self.problems.append(Problem("landfill.composition", "Give the shares, or clear their source."))
        elif self.country and (
            self._get("landfill.future_waste") or not _is_by_type(table.waste_t if table else None)
        ):
            shares, source = regional_composition(self.country)
            self._set("landfill.composition", shares)
            self._set("landfill.composition_source", source)
            self._propose_region(self.country.waste_region)
            words = ", ".join(f"{name} {share:.1%}" for name, share in shares.items())
            self._propose("Composition", words.capitalize(), source.partition(": ")[2])

    def _propose_region(self, region: str) -> None:
        self._propose(
            "IPCC region", region, f"Our match to the regions of {parameters.load('countries')['source']}"
        )

    def _landfill_gas(self) -> None:
        if self._get("plan.capture_efficiency") is None:
            if default := self.version.defaults.get("capture_efficiency"):
                self._propose("Capture efficiency", f"{default.value:.0%}", _cited(default))
            else:
                self.problems.append(
                    Problem("plan.capture_efficiency", "Needed: this version has no default.")
                )
        if not self.answers.engine_mw:
            self._set("plan.flared_share", 1)
            return
        self._set("plan.engines.capacity_mw", self.answers.engine_mw)
        if (hours := self._get("plan.engines.operating_hours")) is not None:
            # Gas is not stored, so even an engine that is too large leaves some to the flare.
            idle = max(0, math.ceil(1000 * (_HOURS_IN_A_YEAR - hours) / _HOURS_IN_A_YEAR) / 1000)
            self._set("plan.flared_share", idle)
            source = f"The engine runs for {hours:,g} of the year's {_HOURS_IN_A_YEAR:,} hours"
            self._propose("Gas to flares", f"{idle:.1%}, and whatever exceeds the engine", source)
            self._plan_sources.append(f"{idle:.1%} of the gas to flares, for the engine's idle hours")

    def _farms(self, listed: list[Document]) -> None:
        farms = {farm["name"]: farm for farm in copy.deepcopy(listed)}
        for row in self.answers.herd_rows:
            herd = {"animal": row.animal, "head": row.head, "systems": [{"system": row.system, "share": 1}]}
            farms.setdefault(row.farm, {"name": row.farm, "herds": []})["herds"].append(herd)
        shared = self.answers.model_dump(include={"country", "region", "temperature_c"}, exclude_none=True)
        self.document["farms"] = [_with_shared(farm, shared) for farm in farms.values()]
        region = self.country.livestock_region if self.country else None
        if region and not (farms and all("region" in farm for farm in farms.values())):
            self._propose_region(region)
            self._propose(
                "Solids and methane capacity", "By animal", "IPCC 2006, vol. 4, annex 10A, unverified"
            )
        self._ask_what_farms_lack()

    def _ask_what_farms_lack(self) -> None:
        """The engine would name only the first."""
        for farm in self.document["farms"]:
            message = f"Needed for the IPCC's defaults at {farm['name']}."
            systems = [system for herd in farm["herds"] for system in herd["systems"]]
            if "temperature_c" not in farm and not all("mcf" in system for system in systems):
                self.problems.append(Problem("temperature_c", message))
            has_own_figures = all({"vs_kg_day", "b0"} <= herd.keys() for herd in farm["herds"])
            if self.country and not (_countrys_region(farm) or "region" in farm or has_own_figures):
                self.problems.append(Problem("region", message))

    def _biogas(self) -> None:
        self._set("energy.installed_capacity_mw", self.answers.engine_mw)
        if self.version.has(Feature.PLANNED_FLARING) and not self.answers.engine_mw:
            self._set("plan.flared_share", 1)
        if self.version.has(Feature.PLANT_EMISSIONS):
            source = self.version.equations["biogas_from_herds"]
            self._propose("Biogas", "All that the herds' manure could give; it follows the herds", source)
            leakage = self.version.defaults["leakage_share"]
            self._propose("Physical leakage", f"{leakage.value:.0%} of that", _cited(leakage))

    def _flare(self) -> None:
        kind, stated = self._get("plan.flare_type"), self._get("plan.flare_efficiency")
        if kind and stated is None and self.version.has(Feature.PLANNED_FLARING):
            efficiency, source = DEFAULT_FLARE_EFFICIENCY[kind], f"flaring tools' default for an {kind} flare"
            self._set("plan.flare_efficiency", efficiency)
            self._propose("Flare efficiency", f"{efficiency:.0%}", f"The {source}")
            self._plan_sources.append(f"a flare efficiency of {efficiency:g}, the {source}")

    def _grid(self) -> None:
        for path in (SOLD, BOUGHT):
            if self._get(path) is not None:
                self._set(f"{path.removesuffix('.value')}.source", self.answers.grid_source)
        uses_grid = self.answers.engine_mw or self._get("plan.electricity_consumed_mwh")
        if uses_grid and not self.version.has(Feature.TWO_GRID_FACTORS):
            sold, drawn = (
                self.version.defaults[f"default_{use}_factor"] for use in ("displacement", "consumption")
            )
            words = f"{sold.value:g} t CO₂/MWh sold and {drawn.value:g} drawn, until you give the grid's own"
            self._propose("Grid factors", words, f"{_cited(sold)}; {_cited(drawn)}")
