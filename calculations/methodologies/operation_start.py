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
    programme, start, lengths = PROGRAMMES[project.programme], period.start, []
    for _ in range(period.number - 1):
        # The latest rule that was in force when such a period would have begun. With none, this period's own length.
        fitting = (
            rule.renewable_years
            for rule in reversed(programme.period_lengths)
            if rule.from_request <= months_after(start, -12 * rule.renewable_years)
        )
        lengths.append(next(fitting, round(length_in_years(period))))
        start = months_after(start, -12 * lengths[-1])
    years = " and ".join(map(str, dict.fromkeys(reversed(lengths))))
    message = (
        f"The day on which the plant began is not given. It is taken to be {start}, "
        f"as if the earlier crediting periods lasted {years} years."
    )
    ledger.flag("operation_start_inferred", message, "operation_start")
    return start
