"""The baseline of all farms."""

from collections.abc import Mapping
from dataclasses import dataclass

from calculations.errors import InputError
from calculations.methodologies.ams_iii_d.herds import Count, Manure, ManureSource
from calculations.parameters.features import Feature
from calculations.schema.farms import Farm, Herd, OtherWaste
from calculations.tools.gwp import gwp
from calculations.trace.expressions import Expr, total
from calculations.trace.ledger import Ledger, Sheet, required
from calculations.words import in_words


@dataclass
class Herds:
    """The manure of every farm in one sheet's days."""

    sheet: Sheet
    by_farm: dict[str, list[Manure]]
    monitored: bool

    def in_sheet_days(self, quantity: Expr) -> Expr:
        return quantity if self.monitored else self.sheet.pro_rata(quantity)

    def baseline_tco2e(self) -> Expr:
        """GWP × density × Σ MCF × B0 × N × VS × share, and × 0.94 under v21."""
        sheet = self.sheet
        per_m3 = gwp(sheet) * sheet.default("baseline_density")
        if "model_correction" in sheet.ledger.version.defaults:
            per_m3 *= sheet.default("model_correction")
        farms = [
            sheet.derive(
                "farm_baseline",
                self.in_sheet_days(per_m3 * total(manure.emitted_m3 for manure in manures)),
                name,
            )
            for name, manures in self.by_farm.items()
        ]
        return sheet.derive("herd_baseline", total(farms))

    def potential_t(self) -> float:
        """For checks of plausibility."""
        cubic_metres = sum(
            manure.potential_m3.value for manures in self.by_farm.values() for manure in manures
        )
        return self.in_sheet_days(cubic_metres * self.sheet.default("baseline_density")).value

    def potential_tco2e(self) -> Expr:
        """All the methane that the manure could give: no MCF and no 0.94."""
        sheet, potential_m3 = self.sheet, self._potential_m3()
        return sheet.derive(
            "potential_tco2e",
            self.in_sheet_days(gwp(sheet) * sheet.default("baseline_density") * potential_m3),
        )

    def biogas_methane_t(self) -> Expr:
        """That potential in tonnes, for a plan that states no biogas."""
        potential_t = self.in_sheet_days(self.sheet.default("baseline_density") * self._potential_m3())
        return self.sheet.derive(
            "biogas_methane_t", potential_t, equation="biogas_from_herds", ruling="biogas from herds"
        )

    def _potential_m3(self) -> Expr:
        return total(
            self.sheet.derive_fixed(
                "farm_potential_m3", total(manure.potential_m3 for manure in manures), name
            )
            for name, manures in self.by_farm.items()
        )


def _unchanging(ledger: Ledger) -> dict[tuple[str, str], Manure]:
    """Herds that are the same in every year are worked out once for each scope."""
    return {}


def _sources(sheet: Sheet, farm: Farm, farm_path: str) -> dict[str, ManureSource]:
    if farm.other_waste and not sheet.ledger.version.has(Feature.OTHER_WASTE):
        raise InputError(
            f"{sheet.project.methodology} allows no co-digestion; that needs AMS-III.AO.",
            f"{farm_path}.other_waste",
        )
    listed: list[tuple[str, Herd | OtherWaste, str]]
    listed = [(name, farm.herds[n], f"herds.{n}") for n, name in enumerate(farm.herd_names)]
    listed += [(waste.name, waste, f"other_waste.{n}") for n, waste in enumerate(farm.other_waste)]
    return {
        name: ManureSource(
            sheet, farm, farm_path, stated, f"{farm_path}.{key}", f"{farm.name}: {in_words(name)}"
        )
        for name, stated, key in listed
    }


def herds_of(
    sheet: Sheet, days_operated: Expr | None = None, counts: Mapping[tuple[str, str], Count] | None = None
) -> Herds:
    """As planned; or for `days_operated`, with the monitored `counts` by farm and herd."""
    known, by_farm = sheet.ledger.once(_unchanging), {}
    paths: dict[str, str] = {}
    for n, farm in enumerate(required(sheet.project.farms or None, "farms", "for the baseline")):
        manures = []
        for name, source in _sources(sheet, farm, f"farms.{n}").items():
            if paths.setdefault(source.label, source.path) != source.path:
                raise InputError(f"Two herds would both be called {source.label!r}. Rename one.", source.path)
            manure = known.get((sheet.scope, source.path)) or source.manure(
                days_operated, (counts or {}).get((farm.name, name))
            )
            if not manure.emitted_m3.dated:
                known[sheet.scope, source.path] = manure
            manures.append(manure)
        by_farm[farm.name] = manures
    return Herds(sheet, by_farm, monitored=days_operated is not None)
