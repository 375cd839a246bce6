"""The gaps in a device's records and its stops, each with its dates and what it cost."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from calculations.metering.logs.device_minutes import DeviceMinutes
from calculations.metering.parts.faults import instrument_faults
from calculations.metering.parts.gas import DeviceRecords, LoggedGas
from calculations.metering.parts.part import Part
from calculations.result import Gap
from calculations.schema.equipment import Device
from calculations.tools.gwp import gwp
from calculations.tools.substitution import stretch_edges

Minutes = NDArray[np.int64]


def gaps(part: Part, records: DeviceRecords, t_per_minute: float) -> tuple[list[Gap], int]:
    """The longest, and how many there are in all."""
    timesheet = records.timesheet
    if timesheet.gap_by_minute is not None:
        starts, ends = stretch_edges(timesheet.gap_by_minute)
    else:
        starts, ends = (part.step_starts[steps] for steps in stretch_edges(timesheet.gap > 0))

    def cost_t(start: int, end: int) -> float:
        if timesheet.gap_by_minute is not None:
            return (end - start) * t_per_minute
        return (
            float(timesheet.gap[slice(*np.searchsorted(part.step_starts, (start, end)))].sum()) * t_per_minute
        )

    return _longest(part, records.device, starts, ends, cost_t)


def stops(part: Part, device: Device, gas: LoggedGas, minutes: DeviceMinutes) -> tuple[list[Gap], int]:
    """An hour's loss is shared among the minutes of it in which the device stood still."""
    stopped = minutes.combustion.stopped
    if stopped is not None and device.standby:
        stopped = stopped & (minutes.stream.flow_nm3_h > 0)  # Waiting is its job.
    if stopped is None or not stopped.any():
        return [], 0
    faults = instrument_faults(part, device, gas)
    lost_t = (gas.at_best - gas.destroyed) * faults.served * faults.lowered * gas.unit_t.value
    per_minute_t = lost_t / np.maximum(np.bincount(np.flatnonzero(stopped) // 60, minlength=len(lost_t)), 1)
    so_far_t = np.concatenate(([0], (per_minute_t * 60).cumsum()))

    def by_then_t(minute: int) -> float:
        hour, rest = divmod(minute, 60)
        return float(so_far_t[hour] + (per_minute_t[hour] * rest if rest else 0))

    starts, ends = stretch_edges(stopped)
    return _longest(part, device, starts, ends, lambda start, end: by_then_t(end) - by_then_t(start))


def _longest(
    part: Part, device: Device, starts: Minutes, ends: Minutes, cost_t: Callable[[int, int], float]
) -> tuple[list[Gap], int]:
    listed, per_t = [], gwp(part.sheet).value
    for n in np.sort(np.argsort(starts - ends, kind="stable")[: Gap.MOST_LISTED]):
        start, end = int(starts[n]), int(ends[n])
        tonnes = None if device.kind == "total_meter" else max(cost_t(start, end), 0)
        listed.append(
            Gap(
                device=device.id,
                start=part.time_at(start),
                end=part.time_at(end),
                minutes=end - start,
                methane_t=tonnes,
                tco2e=None if tonnes is None else tonnes * per_t,
            )
        )
    return listed, len(starts)
