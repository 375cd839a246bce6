"""Ex post: the methane that the meters show destroyed."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from calculations.metering.metered_year import DeviceGas, MeteredYear
from calculations.methodologies.acm0001.gas_year import GasYear
from calculations.schema.equipment import FLARES, METERS
from calculations.trace.expressions import Expr, minimum, total
from calculations.trace.ledger import Sheet


@dataclass
class MeteredGasYear(GasYear):
    groups: Sequence[Sequence[DeviceGas]] = field(default_factory=list)
    """The devices, and the total meters if they cap them."""

    def destroyed_within(self, first_days: Sheet) -> Expr:
        amounts = []
        for group, name in zip(self.groups, ("devices", "total meters"), strict=False):
            by_day_t = np.sum([gas.destroyed_by_day_t for gas in group], axis=0)
            share = float(by_day_t[: first_days.days].sum() / by_day_t.sum()) if by_day_t.any() else 0
            source = "The logs and totals, day by day"
            amounts.append(
                total(gas.destroyed_t for gas in group)
                * first_days.measured("first_year_share", share, source, name)
            )
        return first_days.derive("methane_destroyed_t", minimum(*amounts), equation="first_year_destroyed")


def metered_gas(year: MeteredYear, *, total_meter_caps: bool) -> GasYear:
    """MD_project or F_PJ: the sum over flares, engines, boilers and the pipeline."""
    sheet, groups = year.sheet, [year.devices]
    if not year.devices:
        message = "No flare, engine, boiler or pipeline is on record, so no methane is destroyed."
        sheet.ledger.flag("data_gap", message, "devices")
    flared = year.destroyed_by("flared_methane_t", *FLARES)
    if year.flare_emissions_tco2e() and total_meter_caps:
        sheet.rule("one density")
    engines = year.destroyed_by("engine_methane_t", "engine")
    boilers = year.destroyed_by("boiler_methane_t", "boiler")
    pipeline = year.destroyed_by("pipeline_methane_t", "pipeline")
    shared = year.destroyed_by("shared_methane_t", "shared_meter")
    destroyed, equation = total([flared, engines, boilers, pipeline, shared]), "devices_destroyed_t"
    if total_meter_caps and (through := year.total_meter_t()):
        destroyed = minimum(sheet.derive("devices_destroyed_t", destroyed), through)
        equation = "total_meter_cap"
        groups.append(year.total_meters)
    elif total_meter_caps and any(device.kind not in (*FLARES, *METERS) for device in sheet.project.devices):
        sheet.ledger.flag(
            "no_total_meter", "The site uses its gas, but no total meter is on record.", "devices"
        )
    destroyed = sheet.derive("methane_destroyed_t", destroyed, equation=equation)
    for_energy = sum(part.value for part in (engines, boilers, shared) if part)
    return MeteredGasYear(sheet, year.flows, year.sent_t(), destroyed, for_energy, boilers, pipeline, groups)
