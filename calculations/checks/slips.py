"""The finding for inputs that look like a slip of the pen."""

import re
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from calculations.schema.project import ProjectFile
from calculations.trace.figures import EX_ANTE, period_scope
from calculations.trace.ledger import Ledger


class Slip(NamedTuple):
    path: str
    fault: str
    """What is odd about the value, as the rest of a sentence that begins with the field's title."""


def flag_slips(ledger: Ledger, slips: Iterable[Slip]) -> None:
    """One finding for each field of each table, so that 200 farms filled in alike do not raise 200."""
    alike: dict[tuple[str, str], list[Slip]] = {}
    for slip in slips:
        field = re.sub(r"\.\d+\b", "", slip.path)
        alike.setdefault((_scope_of(slip.path), field), []).append(slip)
    for (scope, _), (first, *others) in alike.items():
        _, stated = ProjectFile.follow(first.path.removesuffix(".value"))
        assert stated
        message = f"“{stated.title}” {first.fault}. Check the number and its unit."
        if others:
            message += f" Other entries like it: {len(others)}."
        ledger.flag("implausible_input", message, first.path, scope=scope)


def _scope_of(path: str) -> str:
    section, *keys = path.split(".")
    if section == "monitoring_periods":
        return period_scope(int(keys[0]))
    return EX_ANTE if section == "plan" else ""


def numbers_in(value: Any) -> Iterator[tuple[str, float]]:
    """A number, or each of a yearly table, with the words that place it."""
    if isinstance(value, dict):
        yield from ((f" in {year}", number) for year, number in value.items())
    elif value is not None:
        yield "", value
