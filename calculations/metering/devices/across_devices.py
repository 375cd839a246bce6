"""What one device's records mean for another's: gas that would count twice, and silence that is no gap."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from calculations.metering.parts.faults import instrument_faults
from calculations.metering.parts.gas import DeviceRecords, LoggedGas
from calculations.metering.parts.part import Part
from calculations.metering.reasons import Reason
from calculations.readers.logs.readings import Mask, Values
from calculations.schema.equipment import FLARES, Device

_FLOAT_NOISE = 1e-9
_MOST_SHORTFALL = 0.02
"""A total meter that shows less than its devices by more than this share accounts for nothing. The limit is ours."""


def count_once(part: Part, records: Sequence[DeviceRecords]) -> None:
    """Of two devices on one flow column, each hour's gas stays with the one that destroys less of it."""
    logged = {held.device.id: (held.device, held.logged) for held in records if held.logged}
    hours = part.first_minute + part.step_starts[:-1]
    for twins in part.logs.twins:
        shared = (hours + 60 > twins.first_minute) & (hours < twins.end_minute)
        if not shared.any():
            continue
        pair = [logged[name] for name in twins.devices]
        first, second = (_earned(part, device, gas) for device, gas in pair)
        shared &= ~(
            pair[0][1].reasons.has(Reason.COUNTED_TWICE) | pair[1][1].reasons.has(Reason.COUNTED_TWICE)
        )
        _drop(pair[0][1], shared & (first > second))
        _drop(pair[1][1], shared & (first <= second))
        message = (
            f'The column "{twins.heading}" of {twins.file} is mapped to both {" and ".join(twins.devices)}. '
            "Its gas earns once, at the lower efficiency. If one meter serves both, add a shared meter."
        )
        part.sheet.flag("counted_twice", message, f"{part.path}.logs", about=".".join(sorted(twins.devices)))


def _earned(part: Part, device: Device, gas: LoggedGas) -> Values:
    faults = instrument_faults(part, device, gas)
    return gas.destroyed * faults.served * faults.lowered


def _drop(gas: LoggedGas, hours: Mask) -> None:
    assert gas.gas_nm3 is not None
    for methane in (gas.metered, gas.included, gas.at_best, gas.destroyed, gas.gas_nm3):
        methane[hours] = 0
    gas.reasons.mark_hours(Reason.COUNTED_TWICE, hours)


def excuse_silence(part: Part, records: Sequence[DeviceRecords]) -> None:
    """No gas went to a device on standby while another was burning, or where a total meter accounts for all."""
    meters = [held for held in records if held.device.kind == "total_meter"]
    takers = [held for held in records if held.device.kind != "total_meter"]
    for farm in {meter.device.farm for meter in meters}:
        behind = [held for held in takers if farm in (None, held.device.farm)]
        if any(held.timesheet.no_flow.any() for held in behind):
            _compare(part, [meter for meter in meters if meter.device.farm == farm], behind)
    for held in takers:
        if part.period.methane_from_electricity and held.device.kind == "engine":
            _excuse(part, held, held.timesheet.no_flow)  # Its electricity is the record of its gas.
        elif held.device.standby and held.timesheet.silent.any():
            burning = np.zeros(len(part.step_minutes))
            for other in takers:
                if other is not held and _could_relieve(other.device, held.device):
                    burning = np.maximum(burning, other.timesheet.burning)
            # Within a step, the minutes in which the other stood still are taken to be silent ones.
            _excuse(part, held, np.maximum(held.timesheet.silent - (part.step_minutes - burning), 0))


def _could_relieve(other: Device, standby: Device) -> bool:
    return other.kind != "pipeline" and (other.farm == standby.farm or None in (other.farm, standby.farm))


def _compare(part: Part, meters: Sequence[DeviceRecords], behind: Sequence[DeviceRecords]) -> None:
    """Step by step; but a total says nothing of its single hours, so it is compared as a whole."""
    starts = np.ones(len(part.step_minutes), dtype=bool)
    for steps in _spans_of_totals(part, [*meters, *behind]):
        starts[steps.start + 1 : steps.stop] = False
    firsts, block = np.flatnonzero(starts), starts.cumsum() - 1

    def summed(by_step: Iterable[Values]) -> Values:
        return np.add.reduceat(sum(by_step, np.zeros(len(starts))), firsts)

    through_by_step_t = np.sum([_metered_t(part, meter) for meter in meters], axis=0)
    surplus_by_step_t = through_by_step_t - np.sum([_metered_t(part, held) for held in behind], axis=0)
    through_t, surplus_t = summed([through_by_step_t]), summed([surplus_by_step_t])
    surplus_t[np.abs(surplus_t) <= _FLOAT_NOISE * through_t] = 0
    flares = {device.id for device in part.sheet.project.devices if device.kind in FLARES}
    flaring = [held for held in behind if not flares.isdisjoint((held.device.id, *held.device.serves))]

    def in_blanks_t(group: Sequence[DeviceRecords]) -> float:
        has_blank = sum((held.timesheet.no_flow for held in group), np.zeros(len(starts))) > 0
        return float(np.clip(summed([surplus_by_step_t * has_blank]), 0, np.maximum(surplus_t, 0)).sum())

    meters[0].surplus_t, meters[0].flare_surplus_t = in_blanks_t(behind), in_blanks_t(flaring)
    is_read = summed(_unread(part, meter) for meter in meters) == 0
    agrees = (is_read & (surplus_t == 0))[block]
    falls_short = (is_read & (surplus_t < 0) & (surplus_t >= -_MOST_SHORTFALL * through_t))[block]
    for held in behind:
        # A meter that shows a little less than the devices cannot outweigh a sign of gas or flame.
        _excuse(part, held, held.timesheet.no_flow * agrees + held.timesheet.silent * falls_short)


def _unread(part: Part, meter: DeviceRecords) -> Values:
    """Above 0 in each step of which the meter's record is not whole and sound."""
    is_sound = part.included_share(meter.device) * instrument_faults(part, meter.device).served
    return meter.timesheet.gap + (1 - is_sound)


def _metered_t(part: Part, records: DeviceRecords) -> Values:
    metered_t = np.zeros(len(part.step_minutes))
    for gas in records.gases:
        metered_t[part.steps_of(gas.days)] += gas.metered * gas.unit_t.value
    return metered_t


def _spans_of_totals(part: Part, records: Sequence[DeviceRecords]) -> Iterator[slice]:
    """Totals that overlap make one span."""
    spans = sorted((gas.days.start, gas.days.stop) for held in records for gas in held.entered)
    first = last = 0
    for start, stop in spans:
        if start >= last:
            if last:
                yield part.steps_of(slice(first, last))
            first = start
        last = max(last, stop)
    if last:
        yield part.steps_of(slice(first, last))


def _excuse(part: Part, records: DeviceRecords, minutes: Values) -> None:
    timesheet = records.timesheet
    if not minutes.any():
        return
    part.sheet.rule("no gap")
    timesheet.no_flow = timesheet.no_flow - minutes
    timesheet.silent = np.maximum(timesheet.silent - minutes, 0)
    timesheet.no_flow_in_order = np.minimum(timesheet.no_flow_in_order, timesheet.no_flow)
    timesheet.gap = np.maximum(timesheet.gap - minutes, 0).round(6)
    if timesheet.gap_by_minute is not None:
        timesheet.gap_by_minute &= (timesheet.gap > 0).repeat(60)
    if records.logged:
        records.logged.reasons.mark_hours(Reason.NO_GAS, minutes > 0)
