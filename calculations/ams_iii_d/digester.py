"""What the digester and its stores emit under AMS-III.D v21 and TOOL14 v3."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from calculations.ams_iii_d.baseline import Herds
from calculations.errors import InputError
from calculations.expressions import Expr, Operand, exp, total
from calculations.ledger import Sheet, required
from calculations.schema.digester import Digestate, ManureFlows, ManureStore
from calculations.tools.flows import Flows
from calculations.tools.gwp import gwp

DRY_MANURE = 0.2


def store_loss(interval_days: Expr, k_per_day: Expr, share: Expr, mcf: Expr) -> Expr:
    """The share of the methane potential that a store emits: eq. 9, with Σ(1 − e^(−k(AI − d))) in closed form."""
    decayed = interval_days - (1 - exp(0 - k_per_day * interval_days)) / (1 - exp(0 - k_per_day))
    return decayed / interval_days * share * mcf


@dataclass
class Plant:
    """One year of the plant, planned or monitored."""

    flows: Flows
    stated: ManureFlows
    herds: Herds
    produced_t: Callable[[], Expr]
    """The methane in the biogas. Asked for only where an equation needs it."""

    @property
    def sheet(self) -> Sheet:
        return self.flows.sheet

    def _potential_tco2e(self) -> Expr:
        return self.sheet.find("potential_tco2e") or self.herds.potential_tco2e()

    def physical_leakage_tco2e(self) -> Expr:
        """Eq. 7 or 8, for each stage; or TOOL14 eq. 4."""
        sheet, digester = self.sheet, self.sheet.project.digester
        if digester.leakage != "potential":
            factor = sheet.default(
                "digester_leakage_factor", sheet.ledger.version.defaults[f"leakage_{digester.leakage}"]
            )
            return sheet.derive(
                "physical_leakage", self.produced_t() * factor * gwp(sheet), equation="digester_leakage"
            )
        stages = [self._potential_tco2e()]
        for n, reduction in enumerate(digester.stage_vs_reductions):
            removed = sheet.given(
                "stage_vs_reduction", reduction, "digester.stage_vs_reductions", qualifier=f"stage {n + 2}"
            )
            stages.append(stages[-1] * (1 - removed))
        return sheet.derive("physical_leakage", sheet.default("leakage_share") * total(stages))

    def transport_tco2e(self) -> Expr | None:
        return self._stated_emissions("transport")

    def _stated_emissions(self, name: str) -> Expr | None:
        stated = getattr(self.stated, name)
        return stated and self.flows.amount(
            f"{name}_tco2e", stated.tco2e, f"{name}.tco2e", source=stated.source
        )

    def storage_tco2e(self, stores: Sequence[ManureStore], path: str) -> Expr | None:
        """Paragraph 24: only manure with under 20% dry matter that waits more than a day."""
        sheet = self.sheet
        if round(sum(store.share for store in stores), 9) > 1:
            raise InputError("The stores' shares add up to more than 100%.", path)
        if not stores or (sheet.project.digester.applicability.dry_matter or 0) >= DRY_MANURE:
            return None
        losses = []
        for n, store in enumerate(stores):
            label = f"{n + 1}: {store.name}"
            days, share, mcf = (
                sheet.given(key, getattr(store, name), f"{path}.{n}.{name}", qualifier=label)
                for key, name in (
                    ("store_days", "interval_days"),
                    ("store_share", "share"),
                    ("store_mcf", "mcf"),
                )
            )
            losses.append(
                sheet.derive_fixed(
                    "store_loss", store_loss(days, sheet.default("store_decay"), share, mcf), label
                )
            )
        return sheet.derive("storage_emissions", self._potential_tco2e() * total(losses))

    def leakage_tco2e(self) -> Operand:
        """TOOL14 eq. 5."""
        digestate = self.sheet.project.digester.digestate
        if self.stated.digestate_m3:
            required(digestate, "digester.digestate", f"for the digestate in {self.flows.path}")
        return total(
            [self._digestate_tco2e(digestate) if digestate else None, self._stated_emissions("composting")]
        )

    def _digestate_tco2e(self, digestate: Digestate) -> Expr:
        sheet, defaults = self.sheet, self.sheet.ledger.version.defaults
        if digestate.storage == "liquid_measured":
            depth = required(digestate.depth_m, "digester.digestate.depth_m", "for the store's MCF")
            mcf = defaults[
                "digestate_deep" if depth >= 2 else "digestate_shallow" if depth >= 1 else "digestate_thin"
            ]
            cod = sheet.given(
                "digestate_cod_t_m3", self.stated.digestate_cod_t_m3, f"{self.flows.path}.digestate_cod_t_m3"
            )
            methane_t = (
                self.flows.amount("digestate_m3", self.stated.digestate_m3)
                * cod
                * sheet.default("digestate_b0")
            )
            leakage = methane_t * sheet.default("digestate_mcf", mcf) * gwp(sheet)
            return sheet.derive("digestate_leakage", leakage, equation="measured_digestate")
        kind = required(digestate.digester_type, "digester.digestate.digester_type", "for the default factor")
        factor = sheet.default(
            "digestate_factor", defaults.get(f"{digestate.storage}_{kind}") or defaults["solid_other"]
        )
        return sheet.derive(
            "digestate_leakage",
            factor * self.produced_t() * gwp(sheet),
            equation=f"{digestate.storage}_digestate",
        )
