"""The account across monitoring periods."""

from collections.abc import Mapping, Sequence

from calculations.expressions import Expr
from calculations.ledger import Ledger
from calculations.result import PeriodResult


def settle(
    ledger: Ledger, periods: Sequence[PeriodResult], restated: Mapping[str, Mapping[int, Expr]]
) -> None:
    """Give each period its `issuance`.

    `restated` holds, by a period's scope and then by year, the t CO₂e by which that period changes the claim of
    a year that it has no row for: it completes the twelve months that fix AF.
    """
