"""What a device's other records say of the time that one of its totals covers."""

from datetime import timedelta
from typing import NamedTuple

import numpy as np

from calculations.metering.logs.signals import signals_of
from calculations.metering.parts.part import Part
from calculations.metering.reasons import Reasons
from calculations.schema.equipment import FLARES, Device
from calculations.schema.periods import Total
from calculations.tools.flaring import HOT_C


class TimeShares(NamedTuple):
    """Shares of the total's time. Of the rest, nothing tells."""

    burning: float
    not_burning: float


def evidence_for(part: Part, device: Device, entered: Total) -> TimeShares:
    if device.kind in FLARES:
        return _logged(part, device, entered, part.rules.flare_evidence(device))
    logged, counted = _logged(part, device, entered, ("running",)), _counted(part, device, entered)
    return logged if sum(logged) >= sum(counted) and any(logged) else counted


def _logged(part: Part, device: Device, entered: Total, quantities: tuple[str, ...]) -> TimeShares:
    signals, span = signals_of(part), part.minutes_of(entered.start, entered.end + timedelta(1))
    if not signals or not (logged := [name for name in quantities if signals.channels(device.id, name)]):
        return TimeShares(0, 0)
    covered, failed = np.zeros((2, span.stop - span.start), dtype=bool)
    for quantity in logged:
        channels = signals.channels(device.id, quantity)
        lowest, _ = signals.extremes(channels, signals.values(channels[0], Reasons(signals.length)))
        has_column = signals.covered(device.id, quantity)[span]
        covered |= has_column
        failed |= has_column & ~(lowest[span] >= (HOT_C if quantity == "flare_temperature" else 1))
    return TimeShares(float((covered & ~failed).mean()), float(failed.mean()))


def _counted(part: Part, device: Device, entered: Total) -> TimeShares:
    """A count of hours is even over its days, like a total."""
    covered = idle = 0.0
    for record in part.period.operating_hours:
        if record.device == device.id and record.overlaps(entered):
            hours = 24 * ((min(record.end, entered.end) - max(record.start, entered.start)).days + 1)
            covered += hours
            idle += hours * (1 - record.hours / record.clock_hours)
    return TimeShares((covered - idle) / entered.clock_hours, idle / entered.clock_hours)
