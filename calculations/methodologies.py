"""The methodology versions. Each composes tools and names a parameter set."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Protocol

from calculations.acm0001.early import EarlyAcm0001
from calculations.acm0001.v19 import Acm0001V19
from calculations.ams_iii_d.v12 import AmsV12
from calculations.ams_iii_d.v21 import AmsV21
from calculations.ledger import Sheet
from calculations.metering.claim import MonitoredEquations
from calculations.metering.rules import MeteringRules
from calculations.parameters import ParameterSet, parameter_set


class Equations(MonitoredEquations, Protocol):
    def ex_ante(self, sheets: Sequence[Sheet]) -> None:
        """Record each year's figures, ending with `close_year`."""


@dataclass(frozen=True)
class Methodology:
    site: Literal["landfill", "farm"]
    pdd_form: Literal["v03", "later"]
    parameter_file: str
    equations: Equations
    metering: MeteringRules

    @property
    def parameters(self) -> ParameterSet:
        return parameter_set(self.parameter_file)


def _early_acm0001(version: str, *, counts_grid_losses: bool, metering: MeteringRules) -> Methodology:
    equations = EarlyAcm0001(counts_grid_losses, metering.credits_pipeline)
    return Methodology("landfill", "v03", f"acm0001_{version}", equations, metering)


METHODOLOGIES = {
    "ACM0001 v06": _early_acm0001(
        "v06",
        counts_grid_losses=False,
        metering=MeteringRules("hourly", "refused", credits_pipeline=False, wants_wet_basis=True),
    ),
    "ACM0001 v07": _early_acm0001(
        "v07", counts_grid_losses=True, metering=MeteringRules("hourly", "refused", wants_wet_basis=True)
    ),
    "ACM0001 v09": _early_acm0001(
        "v09",
        counts_grid_losses=True,
        metering=MeteringRules("hourly", "refused", quarterly_samples=True, forbids_methane_from_co2=True),
    ),
    "ACM0001 v19": Methodology(
        "landfill",
        "later",
        "acm0001_v19",
        Acm0001V19(),
        MeteringRules(
            "by_minute",
            "lowest",
            whole_hours=True,
            allows_substitution=True,
            allows_sampling=False,
            gas_raises_deductions=True,
        ),
    ),
    "AMS-III.D v12": Methodology(
        "farm",
        "v03",
        "ams_iii_d_v12",
        AmsV12(),
        MeteringRules("by_reading", "as_flare", credits_pipeline=False),
    ),
    "AMS-III.D v21": Methodology(
        "farm",
        "later",
        "ams_iii_d_v21",
        AmsV21(),
        MeteringRules(
            "by_minute",
            "as_flare",
            credits_pipeline=False,
            allows_substitution=True,
            sample_confidence=0.9,
            sample_precision=0.1,
            gas_raises_deductions=True,
            forbids_methane_from_co2=True,
        ),
    ),
}
