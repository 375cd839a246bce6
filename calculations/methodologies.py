"""The methodology versions. Each composes tools and names a parameter set."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Protocol

from calculations.acm0001.early import EarlyAcm0001
from calculations.acm0001.v19 import Acm0001V19
from calculations.ledger import Sheet
from calculations.parameters import ParameterSet, parameter_set


class Equations(Protocol):
    def ex_ante(self, sheets: Sequence[Sheet]) -> None:
        """Record each year's figures, ending with `close_year`."""


@dataclass(frozen=True)
class Methodology:
    site: Literal["landfill", "farm"]
    pdd_form: Literal["v03", "later"]
    parameter_file: str
    equations: Equations

    @property
    def parameters(self) -> ParameterSet:
        return parameter_set(self.parameter_file)


METHODOLOGIES = {
    "ACM0001 v06": Methodology(
        "landfill", "v03", "acm0001_v06", EarlyAcm0001(counts_grid_losses=False, credits_pipeline=False)
    ),
    "ACM0001 v07": Methodology(
        "landfill", "v03", "acm0001_v07", EarlyAcm0001(counts_grid_losses=True, credits_pipeline=True)
    ),
    "ACM0001 v09": Methodology(
        "landfill", "v03", "acm0001_v09", EarlyAcm0001(counts_grid_losses=True, credits_pipeline=True)
    ),
    "ACM0001 v19": Methodology("landfill", "later", "acm0001_v19", Acm0001V19()),
}
