"""One year's methane, by where it went."""

from dataclasses import dataclass

from calculations.expressions import Expr
from calculations.ledger import Sheet
from calculations.tools.flows import Flows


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
