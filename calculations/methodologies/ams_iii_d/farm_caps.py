"""The cap farm by farm, so that a farm that destroys nothing does not lift its neighbour's."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from calculations.metering.metered_year import MeteredYear
from calculations.schema.equipment import Device
from calculations.tools.gwp import gwp
from calculations.trace.expressions import Expr, if_greater, minimum, total
from calculations.words import listed


class WithinCaps(NamedTuple):
    destroyed_tco2e: Expr
    """What is left when each farm's gas stops at its own cap. Gas of no farm is left whole, for the pooled cap."""
    capped_share: Expr
    """The baseline share of the farms at their caps."""


def within_farm_caps(
    year: MeteredYear, baselines: Mapping[str, Expr], room_tco2e: Expr, from_power_t: Expr | None = None
) -> WithinCaps | None:
    """`room_tco2e`, the most methane that can count, is shared by the farms' baselines. None where all is pooled."""
    sheet, whole = year.sheet, total(baselines.values())
    by_farm: dict[str | None, list[Expr]] = {}
    for farm, methane_t in _destroyed_t(year, from_power_t):
        by_farm.setdefault(farm, []).append(methane_t)
    unassigned = by_farm.pop(None, [])
    if len(baselines) < 2 or not whole.value:
        return None
    if unassigned:
        names = [gas.device.id for gas in year.devices if _farm_of(year, gas.device) is None]
        message = (
            f"No farm is named for {listed(names) or 'the engines'}, so that gas is capped by the herds of all "
            "farms together. Name each device's farm, unless it serves a central plant."
        )
        sheet.ledger.flag("cap_pooled", message, "devices")
    if not by_farm:
        return None
    allowed, capped = [total(unassigned) * gwp(sheet)] if unassigned else [], []
    whole = sheet.derive("farms_baseline", whole)
    for farm, baseline in baselines.items():
        share = sheet.derive("farm_share", baseline / whole, farm)
        destroyed = sheet.derive("farm_destroyed_tco2e", total(by_farm.get(farm, [])) * gwp(sheet), farm)
        room = sheet.derive("farm_room_tco2e", share * room_tco2e, farm)
        allowed.append(minimum(destroyed, room))
        capped.append(if_greater(destroyed, room, share, 0))
    return WithinCaps(sheet.derive("within_farm_caps", total(allowed), ruling="farm caps"), total(capped))


def _destroyed_t(year: MeteredYear, from_power_t: Expr | None) -> Iterator[tuple[str | None, Expr]]:
    for gas in year.devices:
        yield _farm_of(year, gas.device), gas.destroyed_t
    if from_power_t:
        yield (
            _only({device.farm for device in year.sheet.project.devices if device.kind == "engine"}),
            from_power_t,
        )


def _farm_of(year: MeteredYear, device: Device) -> str | None:
    if device.farm or not device.serves:
        return device.farm
    return _only({served.farm for served in year.sheet.project.devices if served.id in device.serves})


def _only(farms: set[str | None]) -> str | None:
    return farms.pop() if len(farms) == 1 else None
