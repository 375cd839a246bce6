"""The first stage for logs: from a device's minutes to its gas by the hour."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from calculations.logs.readings import Values
from calculations.metering.device_minutes import DeviceMinutes, read_minutes
from calculations.metering.gap_filling import fill_gaps
from calculations.metering.gas import DeviceRecords, LoggedGas, Timesheet
from calculations.metering.outages import stops
from calculations.metering.reasons import Reason
from calculations.metering.signals import Signals
from calculations.schema.equipment import Device
from calculations.tools.flaring import Mask


def logged_records(signals: Signals, device: Device) -> DeviceRecords:
    part, minutes = signals.part, read_minutes(signals, device)
    if part.period.substitution:
        fill_gaps(signals, device, minutes)
    flow, combustion, reasons = minutes.stream.flow_nm3_h, minutes.combustion, minutes.reasons
    missing = np.isnan(minutes.rate_nm3_h)
    metered = _known(minutes.rate_nm3_h, missing)
    included = _known(metered, minutes.excluded)
    metered_nm3 = _by_hour(metered) / 60
    included_nm3 = metered_nm3 if included is metered else _by_hour(included) / 60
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
        gas_nm3=_by_hour(_known(flow, missing)) / 60,
        read_by=minutes.stream.read_by,
        usual=(
            float(metered.sum(where=combustion.in_order)) / 60,
            float(_weighted_by_hour(metered, combustion.efficiency).sum()) / 60,
        ),
        minutes=60 - _count_by_hour(missing),
        efficiency=combustion.efficiency[::60].copy(),
        shortfall=combustion.shortfall,
        reasons=reasons,
    )
    timesheet = _timesheet(minutes, missing)
    reasons.mark(Reason.EXCLUDED, minutes.excluded)
    reasons.mark(Reason.ENTERED_AS_TOTAL, minutes.in_totals)
    records = DeviceRecords(device, timesheet, gas)
    records.stops, records.stop_count = stops(part, device, gas, minutes)
    return records


def _timesheet(minutes: DeviceMinutes, missing: Mask) -> Timesheet:
    flow, combustion = minutes.stream.flow_nm3_h, minutes.combustion
    burning = _count_by_hour(_without(combustion.burning & (flow != 0), minutes.excluded)).astype(float)
    if not missing.any():
        return Timesheet.complete(burning)
    gap, no_flow = _without(_without(missing, minutes.excluded), minutes.in_totals), np.isnan(flow)
    unanalysed = np.where(missing & ~no_flow, flow, 0.0)
    return Timesheet(
        gap=_count_by_hour(gap).astype(float),
        no_flow=_count_by_hour(no_flow).astype(float),
        silent=_count_by_hour(no_flow & ~combustion.burning).astype(float),
        no_flow_in_order=_count_by_hour(_without(no_flow & combustion.in_order, minutes.excluded)).astype(
            float
        ),
        burning=burning,
        unanalysed_nm3=_by_hour(unanalysed) / 60,
        unanalysed_burnt_nm3=_weighted_by_hour(_known(unanalysed, minutes.excluded), combustion.efficiency)
        / 60,
        unanalysed_minutes=int(np.count_nonzero(unanalysed)),
        gap_by_minute=gap,
    )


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
    return minutes.view(np.uint8).reshape(-1, 60).sum(axis=1, dtype=np.uint8).astype(np.int64)
