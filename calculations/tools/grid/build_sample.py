"""Which units make up the build margin (TOOL07 v7 paragraphs 74 and 75)."""

import math
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from calculations.errors import InputError
from calculations.tools.grid.units import PATH, Fleet, Unit
from calculations.trace.ledger import required
from calculations.words import listed, quoted

_NEWEST_UNITS = 5
_SHARE = 0.2


class BuildSample(NamedTuple):
    units: list[Unit]
    step: Literal["five_newest", "fifth", "with_registered", "with_old"]
    """Where the procedure stopped."""
    system_mwh: float
    """The generation of which the sample must reach a fifth."""


def build_sample(fleet: Fleet) -> BuildSample:
    """VT0011 counts registered units like any other, and stops after the first step."""
    year = fleet.grid.year
    running = [unit for unit in fleet.units if unit.mwh(year) and not unit.data.imported]
    built = [unit for unit in running if not unit.data.retrofit]
    for unit in built:
        why = f"to place {quoted(unit.data.name)} in the build margin"
        required(unit.data.commissioned, unit.path("commissioned"), why)
    built.sort(key=lambda unit: (unit.data.commissioned, unit.row), reverse=True)

    def is_set_aside(unit: Unit) -> bool:
        return unit.data.registered and not fleet.by_vt0011

    def mwh(units: Iterable[Unit]) -> float:
        return math.fsum(unit.mwh(year) for unit in units)

    system_mwh = mwh(unit for unit in running if not is_set_aside(unit))
    # Exactly a fifth is enough, whatever the last binary digit says.
    enough_mwh = _SHARE * system_mwh * (1 - 1e-12)

    def filled(start: Sequence[Unit], candidates: Iterable[Unit]) -> list[Unit]:
        units, reached_mwh = list(start), mwh(start)
        for unit in candidates:
            if reached_mwh >= enough_mwh:
                break
            units.append(unit)
            reached_mwh += unit.mwh(year)
        return units

    plain = [unit for unit in built if not is_set_aside(unit)]
    if not plain:
        raise InputError("No unit can enter the build margin.", f"{PATH}.units")
    sample = BuildSample(filled([], plain), "fifth", system_mwh)
    if len(sample.units) <= _NEWEST_UNITS:
        sample = BuildSample(plain[:_NEWEST_UNITS], "five_newest", system_mwh)
    if not fleet.by_vt0011 and any(map(fleet.is_old, sample.units)):
        young = [unit for unit in sample.units if not fleet.is_old(unit)]
        sample = BuildSample(filled(young, filter(is_set_aside, built)), "with_registered", system_mwh)
        if mwh(sample.units) < enough_mwh:
            sample = BuildSample(filled(sample.units, filter(fleet.is_old, plain)), "with_old", system_mwh)
    _check_order(fleet, sample.units, built)
    return sample


def _check_order(fleet: Fleet, sample: list[Unit], built: list[Unit]) -> None:
    """Where the sample ends within a year, the order of the rows has decided it."""
    last, taken = sample[-1].data, {unit.row for unit in sample}
    left_out = [
        quoted(unit.data.name)
        for unit in built
        if unit.row not in taken
        and unit.data.commissioned == last.commissioned
        and (fleet.by_vt0011 or unit.data.registered == last.registered)
    ]
    if left_out:
        message = (
            f"The build margin takes {quoted(last.name)} but not {listed(left_out)}, also of {last.commissioned}. "
            "The lower row counts as the newer. Check that order."
        )
        fleet.sheet.ledger.flag("grid_data_doubtful", message, f"{PATH}.units", about="order")
