"""What the digester and its stores emit under AMS-III.D v21 and TOOL14 v3."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from calculations.errors import InputError
from calculations.methodologies.ams_iii_d.baseline import Herds
from calculations.schema.digester import ManureFlows, ManureStore
from calculations.tools.flows import Flows
from calculations.tools.gwp import gwp
from calculations.trace.expressions import Expr, exp, total
from calculations.trace.ledger import Sheet, required

DRY_MANURE = 0.2


def store_loss(interval_days: Expr, k_per_day: Expr, share: Expr, mcf: Expr) -> Expr:
    """The share of the methane potential that a store emits: eq. 9, with Σ(1 − e^(−k(AI − d))) in closed form."""
    decayed = interval_days - (1 - exp(0 - k_per_day * interval_days)) / (1 - exp(0 - k_per_day))
    return decayed / interval_days * share * mcf


def leakage_of_biogas_tco2e(sheet: Sheet, produced_t: Callable[[], Expr]) -> Expr | None:
    """TOOL14 eq. 4, if physical leakage goes by it. Only then is the methane in the biogas asked for."""
    kind = sheet.project.digester.leakage
    if kind == "potential":
        return None
    factor = sheet.default("digester_leakage_factor", sheet.ledger.version.defaults[f"leakage_{kind}"])
    return sheet.derive("physical_leakage", produced_t() * factor * gwp(sheet), equation="digester_leakage")


def default_digestate_tco2e(sheet: Sheet, produced_t: Callable[[], Expr]) -> Expr | None:
    """TOOL14 eq. 7 or 8, if the digestate goes by one of them."""
    digestate, defaults = sheet.project.digester.digestate, sheet.ledger.version.defaults
    if digestate is None or digestate.storage == "liquid_measured":
        return None
    kind = required(digestate.digester_type, "digester.digestate.digester_type", "for the default factor")
    factor = sheet.default(
        "digestate_factor", defaults.get(f"{digestate.storage}_{kind}") or defaults["solid_other"]
    )
    leakage = factor * produced_t() * gwp(sheet)
    return sheet.derive("digestate_leakage", leakage, equation=f"{digestate.storage}_digestate")


def stated_emissions(flows: Flows, stated: ManureFlows, name: str) -> Expr | None:
    source = getattr(stated, name)
    return source and flows.amount(f"{name}_tco2e", source.tco2e, f"{name}.tco2e", source=source.source)


@dataclass
class Plant:
    """What goes by the manure, in one year of the plan or of one monitoring period."""

    flows: Flows
    stated: ManureFlows
    herds: Herds

    @property
    def sheet(self) -> Sheet:
        return self.flows.sheet

    def _potential_tco2e(self) -> Expr:
        return self.sheet.find("potential_tco2e") or self.herds.potential_tco2e()

    def leakage_of_potential_tco2e(self) -> Expr | None:
        """Eq. 7 or 8, for each stage, if physical leakage goes by them."""
        sheet, digester = self.sheet, self.sheet.project.digester
        if digester.leakage != "potential":
            return None
        stages = [self._potential_tco2e()]
        for n, reduction in enumerate(digester.stage_vs_reductions):
            removed = sheet.given(
                "stage_vs_reduction", reduction, "digester.stage_vs_reductions", qualifier=f"stage {n + 2}"
            )
            stages.append(stages[-1] * (1 - removed))
        return sheet.derive("physical_leakage", sheet.default("leakage_share") * total(stages))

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

    def measured_digestate_tco2e(self) -> Expr | None:
        """TOOL14 eq. 6, if the digestate goes by it."""
        sheet, digestate = self.sheet, self.sheet.project.digester.digestate
        if self.stated.digestate_m3:
            required(digestate, "digester.digestate", f"for the digestate in {self.flows.path}")
        if digestate is None or digestate.storage != "liquid_measured":
            return None
        depth = required(digestate.depth_m, "digester.digestate.depth_m", "for the store's MCF")
        mcf = sheet.ledger.version.defaults[
            "digestate_deep" if depth >= 2 else "digestate_shallow" if depth >= 1 else "digestate_thin"
        ]
        cod = sheet.given(
            "digestate_cod_t_m3", self.stated.digestate_cod_t_m3, f"{self.flows.path}.digestate_cod_t_m3"
        )
        methane_t = (
            self.flows.amount("digestate_m3", self.stated.digestate_m3) * cod * sheet.default("digestate_b0")
        )
        leakage = methane_t * sheet.default("digestate_mcf", mcf) * gwp(sheet)
        return sheet.derive("digestate_leakage", leakage, equation="measured_digestate")
