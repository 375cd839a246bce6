"""What the logs say of one device, minute by minute."""

from dataclasses import dataclass
from datetime import timedelta

import numpy as np

from calculations.errors import InputError
from calculations.metering.logs.combustion import Burner, Combustion
from calculations.metering.logs.signals import Signals
from calculations.metering.logs.stream import Stream, StreamReader
from calculations.metering.reasons import Reasons
from calculations.readers.logs.readings import Mask, Values
from calculations.schema.equipment import Device


@dataclass
class DeviceMinutes:
    stream: Stream
    rate_nm3_h: Values
    """Of methane."""
    combustion: Combustion
    excluded: Mask | None
    in_totals: Mask | None
    reasons: Reasons


def read_minutes(signals: Signals, device: Device) -> DeviceMinutes:
    reasons = Reasons(signals.length)
    stream = StreamReader(signals, device, reasons).read()
    combustion = Burner(signals, stream, reasons).combustion(device)
    rate = stream.flow_nm3_h * stream.methane
    rate[stream.flow_nm3_h == 0] = 0  # Where no gas flows there is no methane, whatever the analyser says.
    in_totals = _covered_by_totals(signals, device, stream)
    return DeviceMinutes(stream, rate, combustion, signals.part.excluded(device), in_totals, reasons)


def _covered_by_totals(signals: Signals, device: Device, stream: Stream) -> Mask | None:
    part, covered = signals.part, None
    for n, entered in enumerate(part.period.totals):
        if entered.device != device.id or entered.start.year != part.sheet.year:
            continue
        span = part.minutes_of(entered.start, entered.end + timedelta(1))
        if not np.isnan(stream.flow_nm3_h[span]).all():
            message = (
                f"{entered.start} to {entered.end} overlaps the logs of {device.id}, so it would count twice."
            )
            raise InputError(message, f"{part.path}.totals.{n}")
        covered = np.zeros(signals.length, dtype=bool) if covered is None else covered
        covered[span] = True
    return covered
