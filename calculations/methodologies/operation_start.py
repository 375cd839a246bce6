"""The day on which the plant began, which outlasts the renewals of its crediting period."""

from datetime import date

from calculations.programmes import PROGRAMMES
from calculations.schema.base import months_after
from calculations.trace.ledger import Ledger
from calculations.trace.reporting import length_in_years


def operation_start(ledger: Ledger) -> date:
    """As stated, or else the start of the first crediting period."""
    project, period = ledger.project, ledger.project.crediting_period
    if project.operation_start or period.number == 1:
        return project.operation_start or period.start
    # Where the programme's length is not known, this period's own is the best guide.
    years = PROGRAMMES[project.programme].renewed_years or round(length_in_years(period))
    start = months_after(period.start, -12 * years * (period.number - 1))
    message = (
        f"The day on which the plant began is not given. It is taken to be {start}, "
        f"as if each earlier crediting period lasted {years} years."
    )
    ledger.flag("operation_start_inferred", message, "operation_start")
    return start
