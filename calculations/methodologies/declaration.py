"""What a methodology version declares. None of it has a default, so one that omits something fails at import."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, Protocol

from calculations.metering.claim import MonitoredEquations
from calculations.metering.rules import MeteringRules
from calculations.methodologies.conditions import Condition
from calculations.parameters.features import Feature
from calculations.parameters.version_data import VersionData
from calculations.programmes import PROGRAMMES
from calculations.schema.project import ProjectFile
from calculations.trace.figures import Trace
from calculations.trace.ledger import Ledger, Sheet


class Equations(MonitoredEquations, Protocol):
    @abstractmethod
    def ex_ante(self, sheets: Sequence[Sheet]) -> None:
        """Record each year's figures, ending with `round_year`."""


@dataclass(frozen=True, kw_only=True)
class Methodology:
    parameters: VersionData
    """Its name, the keys that it takes, its terms, equation numbers, defaults and monitored parameters."""
    equations: Equations
    metering: MeteringRules
    conditions: Callable[[ProjectFile, Trace], list[Condition]]
    """Of applicability, as a design document lists them."""
    select_baseline: Callable[[Ledger], None] | None
    """Raises the findings on the choice of baseline. None where the text prescribes the baseline."""
    pdd_form: str
    """The generation of forms that it belongs to, among a programme's outlines."""

    def __post_init__(self) -> None:
        if self.parameters.has(Feature.LANDFILL) == self.parameters.has(Feature.FARMS):
            raise ValueError(f"{self.parameters.name} must be for either a landfill or farms.")
        for programme in PROGRAMMES.values():
            if not any(forms.serves(self.pdd_form) for forms in programme.forms):
                raise ValueError(
                    f"{programme.title} has no outline {self.pdd_form!r} for {self.parameters.name}."
                )

    @property
    def site(self) -> Literal["landfill", "farm"]:
        return "landfill" if self.parameters.has(Feature.LANDFILL) else "farm"
