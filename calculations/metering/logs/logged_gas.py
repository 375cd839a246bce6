"""The first stage for logs: from a device's minutes to its gas by the hour."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from calculations.metering.logs.combustion import Combustion
from calculations.metering.logs.device_minutes import DeviceMinutes, read_minutes
from calculations.metering.logs.gap_filling import fill_gaps
from calculations.metering.logs.outages import stops
from calculations.metering.logs.signals import Signals
from calculations.metering.parts.gas import DeviceRecords, LoggedGas, Timesheet
from calculations.metering.reasons import Reason
from calculations.readers.logs.readings import Mask, Values
from calculations.schema.equipment import Device

Hours = NDArray[np.intp]


def logged_records(signals: Signals, device: Device) -> DeviceRecords:
    part, minutes = signals.part, read_minutes(signals, device)
    if part.period.substitution:
        fill_gaps(signals, device, minutes)
    combustion, reasons, missing = minutes.combustion, minutes.reasons, np.isnan(minutes.rate_nm3_h)
    metered = minutes.rate_nm3_h
    metered[missing] = 0
    included = _known(metered, minutes.excluded)
    metered_nm3 = _by_hour(metered) / 60
    included_nm3 = metered_nm3 if included is metered else _by_hour(included) / 60
    blank_minutes = _count_by_hour(missing)
    blank_hours = np.flatnonzero(blank_minutes)
    gas_nm3 = _by_hour(minutes.stream.flow_nm3_h) / 60
    flow = _in_hours(minutes.stream.flow_nm3_h, blank_hours)
    gas_nm3[blank_hours] = _by_hour(_known(flow, _in_hours(missing, blank_hours))) / 60
    # Sums in another order can differ by a hair, which must not leave more than came in.
    at_best_nm3 = np.minimum(_weighted_by_hour(included, combustion.best) / 60, included_nm3)
    destroyed_nm3 = np.minimum(_weighted_by_hour(included, combustion.efficiency) / 60, at_best_nm3)
    gas = LoggedGas(
        days=slice(0, part.sheet.days),
        unit_t=part.sheet.parameter("methane_density"),
        metered=metered_nm3,
        included=included_nm3,
        at_best=at_best_nm3,
        destroyed=destroyed_nm3,
        gas_nm3=gas_nm3,
        read_by=minutes.stream.read_by,
        usual=_usual(metered, combustion) if part.rules.gas_raises_deductions else (0, 0),
        minutes=60 - blank_minutes,
        efficiency=combustion.efficiency[::60].copy(),
        shortfall=combustion.shortfall,
        reasons=reasons,
    )
    flows = [signals.values(channel, reasons) for channel in signals.channels(device.id, "flow")]
    timesheet = _timesheet(minutes, missing, blank_hours, flows)
    reasons.mark(Reason.EXCLUDED, minutes.excluded)
    reasons.mark(Reason.ENTERED_AS_TOTAL, minutes.in_totals)
    records = DeviceRecords(device, timesheet, gas)
    records.stops, records.stop_count = stops(part, device, gas, minutes)
    return records


def _usual(metered: Values, combustion: Combustion) -> tuple[float, float]:
    in_order = metered.sum() - metered[~combustion.in_order].sum()
    return float(in_order) / 60, float(np.einsum("m,m", metered, combustion.efficiency)) / 60


def _timesheet(minutes: DeviceMinutes, missing: Mask, blank_hours: Hours, flows: list[Values]) -> Timesheet:
    """Few hours have blanks, so only those are looked into. `flows` are as read, before any conversion."""
    flow, combustion = minutes.stream.flow_nm3_h, minutes.combustion
    timesheet = Timesheet.complete(
        _count_by_hour(_without(combustion.burning & (flow != 0), minutes.excluded))
    )
    if not len(blank_hours):
        return timesheet
    timesheet.gap_by_minute = _without(_without(missing, minutes.excluded), minutes.in_totals)
    flow, missing, gap, burning, in_order, efficiency = (
        _in_hours(by_minute, blank_hours)
        for by_minute in (
            flow,
            missing,
            timesheet.gap_by_minute,
            combustion.burning,
            combustion.in_order,
            combustion.efficiency,
        )
    )
    excluded = None if minutes.excluded is None else _in_hours(minutes.excluded, blank_hours)
    no_flow = np.isnan(flow)
    unanalysed = np.where(missing & ~no_flow, flow, 0.0)
    timesheet.gap[blank_hours] = _count_by_hour(gap)
    timesheet.no_flow[blank_hours] = _count_by_hour(no_flow)
    flowing = np.logical_or.reduce([_in_hours(read, blank_hours) > 0 for read in flows])
    timesheet.silent[blank_hours] = _count_by_hour(no_flow & ~burning & ~flowing)
    timesheet.no_flow_in_order[blank_hours] = _count_by_hour(_without(no_flow & in_order, excluded))
    timesheet.unanalysed_nm3[blank_hours] = _by_hour(unanalysed) / 60
    timesheet.unanalysed_burnt_nm3[blank_hours] = (
        _weighted_by_hour(_known(unanalysed, excluded), efficiency) / 60
    )
    timesheet.unanalysed_minutes[blank_hours] = _count_by_hour(missing & ~no_flow)
    return timesheet


def _in_hours(minutes: NDArray[Any], hours: Hours) -> NDArray[Any]:
    return minutes.reshape(-1, 60)[hours].ravel()


def _known(values: Values, unknown: Mask | None) -> Values:
    return np.where(unknown, 0.0, values) if unknown is not None and unknown.any() else values


def _without(minutes: Mask, others: Mask | None) -> Mask:
    return minutes if others is None else minutes & ~others


def _by_hour(minutes: Values) -> Values:
    return np.einsum("hm->h", minutes.reshape(-1, 60))


def _weighted_by_hour(minutes: Values, weights: Values | float) -> Values:
    if isinstance(weights, float):
        return _by_hour(minutes) * weights
    return np.einsum("hm,hm->h", minutes.reshape(-1, 60), weights.reshape(-1, 60))


def _count_by_hour(minutes: Mask) -> NDArray[Any]:
    return np.einsum("hm->h", minutes.view(np.uint8).reshape(-1, 60)).astype(np.int64)
