"""IPCC tier 2: the methane in one herd's manure, and how much of it the baseline systems would have emitted."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from calculations.errors import InputError, MissingInputError
from calculations.methodologies.ams_iii_d import ipcc
from calculations.parameters.features import Feature
from calculations.schema.digester import HerdCount
from calculations.schema.farms import Farm, Feed, Herd, LaterStage, OtherWaste, System
from calculations.trace.expressions import Expr, Operand, total
from calculations.trace.ledger import Sheet, required
from calculations.words import in_words

DAYS_IN_A_YEAR = 365
"""In leap years too."""


class Manure(NamedTuple):
    potential_m3: Expr
    emitted_m3: Expr


class Count(NamedTuple):
    """A herd as monitored, and where the project file says so."""

    figures: HerdCount
    path: str


def vs_from_feed_kg_day(
    gross_energy_mj: Expr, digestibility: Expr, urinary: Expr, ash: Expr, mj_per_kg: Expr
) -> Expr:
    """IPCC 2006 eq. 10.24; AMS-III.D v21 eq. 2."""
    return (gross_energy_mj * (1 - digestibility) + urinary * gross_energy_mj) * ((1 - ash) / mj_per_kg)


@dataclass
class ManureSource:
    """One herd or other waste of one farm."""

    sheet: Sheet
    farm: Farm
    farm_path: str
    stated: Herd | OtherWaste
    path: str
    label: str

    def manure(self, days_operated: Expr | None = None, count: Count | None = None) -> Manure:
        """For a full year; or, with `days_operated`, for the monitored days."""
        potential = self._potential_m3(days_operated, count)
        emitted = self._conversion_factor(self.stated.systems) * potential
        return Manure(potential, self.sheet.derive_fixed("herd_methane_m3", emitted, self.label))

    def _given(self, key: str, name: str = "", count: Count | None = None) -> Expr:
        name = name or key
        if count and getattr(count.figures, name) is not None:
            return self.sheet.given(
                key,
                {count.figures.year: getattr(count.figures, name)},
                f"{count.path}.{name}",
                "Monitored",
                self.label,
            )
        return self.sheet.given(
            key, getattr(self.stated, name), f"{self.path}.{name}", self.stated.source, self.label
        )

    def _given_or_default(self, herd: Herd, key: str) -> Expr:
        if getattr(herd, key) is not None:
            return self._given(key)
        default = ipcc.animal_default(self.farm, self.farm_path, herd.animal, key, f"{self.path}.{key}")
        if self.farm.region is None:
            self.sheet.rule("region by country")
        return self.sheet.default(key, default, f"{in_words(herd.animal)}, {self.farm.ipcc_region}")

    def _potential_m3(self, days_operated: Expr | None, count: Count | None) -> Expr:
        sheet, stated = self.sheet, self.stated
        if isinstance(stated, OtherWaste):
            potential = (
                self._given("b0")
                * self._given("manure_t", "tonnes")
                * self._given("specific_vs", "vs_fraction")
                * 1000
            )
            return sheet.derive_fixed(
                "herd_potential_m3", potential, self.label, equation="measured_potential"
            )
        b0, needed = self._given_or_default(stated, "b0"), "head" if stated.manure_t is None else "manure_t"
        if count and getattr(count.figures, needed) is None:
            raise MissingInputError(f"Needed for {self.label}, but not given.", f"{count.path}.{needed}")
        if stated.manure_t is None:
            potential = (
                b0 * self._head(stated, count) * self._vs_kg(stated, days_operated or DAYS_IN_A_YEAR, count)
            )
            return sheet.derive_fixed("herd_potential_m3", potential, self.label)
        if not sheet.ledger.version.has(Feature.MEASURED_MANURE):
            raise InputError("Under v12, enter a measured quantity as other waste.", f"{self.path}.manure_t")
        tonnes = self._given("manure_t", count=count)
        if days_operated and not count:
            tonnes = tonnes * days_operated / DAYS_IN_A_YEAR
        potential = b0 * tonnes * self._given("specific_vs", count=count) * 1000
        return sheet.derive_fixed(
            "herd_potential_m3",
            potential,
            self.label,
            equation="measured_potential",
            ruling="measured manure",
        )

    def _head(self, herd: Herd, count: Count | None) -> Expr:
        if count or herd.head is not None:
            return self._given("head", count=count)
        average = self._given("days_alive") * (self._given("animals_produced") / DAYS_IN_A_YEAR)
        return self.sheet.derive_fixed("head", average, self.label)

    def _vs_kg(self, herd: Herd, days: Operand, count: Count | None) -> Expr:
        if herd.feed:
            return self.sheet.derive_fixed(
                "vs_kg_year", self._from_feed(herd.feed) * days, self.label, equation="vs_from_feed"
            )
        daily = self._given_or_default(herd, "vs_kg_day")
        if herd.weight_kg is not None or (count and count.figures.weight_kg is not None):
            if herd.vs_kg_day is not None and herd.default_weight_kg is None:
                raise MissingInputError(
                    "Needed to scale your own VS by the monitored weight.", f"{self.path}.default_weight_kg"
                )
            daily = (
                self._given("weight_kg", count=count)
                / self._given_or_default(herd, "default_weight_kg")
                * daily
            )
        return self.sheet.derive_fixed("vs_kg_year", daily * days, self.label)

    def _from_feed(self, feed: Feed) -> Expr:
        def stated(key: str, name: str) -> Expr:
            return self.sheet.given(
                key, getattr(feed, name), f"{self.path}.feed.{name}", self.stated.source, self.label
            )

        density = (
            stated("energy_density", "energy_density_mj_kg")
            if feed.energy_density_mj_kg
            else self.sheet.default("energy_density")
        )
        energy, digestibility, urinary, ash = (
            stated(key, key) for key in ("gross_energy_mj", "digestibility", "urinary_energy", "ash")
        )
        return vs_from_feed_kg_day(energy, digestibility, urinary, ash, density)

    def _conversion_factor(self, systems: Sequence[System]) -> Expr:
        """Σ MCF × share. A later stage gets what the stages before it leave of the solids."""
        terms: list[Expr] = []
        source = self.stated.source
        for n, system in enumerate(systems):
            path, label = f"{self.path}.systems.{n}", f"{self.label}, {n + 1}: {in_words(system.system)}"
            share = self.sheet.given("system_share", system.share, f"{path}.share", source, label)
            first, whole = len(terms), share.value
            terms.append(self._mcf(system, path, label) * share)
            for m, stage in enumerate(
                system.later_stages if self.sheet.ledger.version.has(Feature.SEQUENTIAL_STAGES) else []
            ):
                stage_path, stage_label = f"{path}.later_stages.{m}", f"{label}, stage {m + 2}"
                share *= 1 - self.sheet.given(
                    "vs_reduction", stage.vs_reduction, f"{stage_path}.vs_reduction", source, stage_label
                )
                terms.append(self._mcf(stage, stage_path, stage_label) * share)
            if round(total(terms[first:]).value - whole, 9) > 0:
                message = (
                    "These stages would emit more methane than the manure holds. Check the solids removed."
                )
                raise InputError(message, f"{path}.later_stages")
        return self.sheet.derive_fixed("herd_mcf", total(terms), self.label)

    def _mcf(self, system: System | LaterStage, path: str, label: str) -> Expr:
        if system.mcf is not None:
            return self.sheet.given("system_mcf", system.mcf, f"{path}.mcf", self.stated.source, label)
        default = ipcc.mcf_default(self.farm, self.farm_path, system.system, f"{path}.mcf")
        temperature = required(self.farm.temperature_c, f"{self.farm_path}.temperature_c")
        if temperature % 1:
            self.sheet.rule("whole degrees")
        return self.sheet.default(
            "system_mcf", default, f"{in_words(system.system)}, {math.floor(temperature)} °C"
        )
