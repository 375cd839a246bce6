"""One year's methane, by where it went."""

from dataclasses import dataclass

from calculations.methodologies.acm0001.generation import methane_generated_t
from calculations.tools.flows import Flows
from calculations.trace.expressions import Expr
from calculations.trace.ledger import Sheet


@dataclass
class GasYear:
    """What ACM0001's equations start from, whether planned or metered."""

    sheet: Sheet
    flows: Flows
    captured_t: Expr
    """Before any deduction for flares or idle hours."""
    destroyed_t: Expr
    for_energy_t: float
    """Methane that went to engines and boilers."""
    boiler_t: Expr | None = None
    pipeline_t: Expr | None = None

    def destroyed_within(self, first_days: Sheet) -> Expr:
        """The methane destroyed in the first days of `sheet`. A plan destroys the same share all year."""
        whole = methane_generated_t(self.sheet)
        destroyed = self.destroyed_t * methane_generated_t(first_days) / whole if whole.value else 0
        return first_days.derive("methane_destroyed_t", destroyed, equation="first_year_destroyed")
