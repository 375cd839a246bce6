"""A methodology's applicability conditions, as the PDD lists them."""

from collections.abc import Sequence
from typing import NamedTuple

from calculations.trace.ledger import Ledger


class Condition(NamedTuple):
    text: str
    reference: str
    path: str
    holds: bool | None
    """None until it is answered."""
    remark: str = ""


def flag_conditions(ledger: Ledger, conditions: Sequence[Condition], about: str = "") -> None:
    for condition in conditions:
        if condition.holds is False:
            message = f"Not met ({condition.reference}): {condition.text} {condition.remark}"
            ledger.flag("not_applicable", message.strip(), condition.path, about=about)
    if unanswered := [condition for condition in conditions if condition.holds is None]:
        message = f"Not yet shown: {' '.join(condition.text for condition in unanswered)}"
        ledger.flag("applicability_unanswered", message, unanswered[0].path, about=about)
