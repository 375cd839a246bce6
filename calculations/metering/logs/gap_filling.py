"""Substitution. It reads across the ends of adjoining periods, but never across New Year: a year is closed for good."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from calculations.metering.logs.device_minutes import DeviceMinutes, read_minutes
from calculations.metering.logs.signals import Signals, signals_of
from calculations.metering.parts.part import Part
from calculations.metering.reasons import Reason
from calculations.readers.logs.readings import Mask
from calculations.schema.equipment import Device
from calculations.tools.substitution import LONGEST_GAP, WIDEST_WINDOW, substituted

_REACH = LONGEST_GAP + WIDEST_WINDOW


def fill_gaps(signals: Signals, device: Device, minutes: DeviceMinutes) -> None:
    part, missing = signals.part, np.isnan(minutes.rate_nm3_h)
    if device.kind in ("total_meter", "pipeline") or not missing.any():
        return  # Neither kind can be shown burning.
    position, newest = part.year_to_date.index(part), part.year_to_date[-1]
    before = after = []
    if missing[:_REACH].any():
        before = list(_adjoining(part, device, reversed(part.year_to_date[:position])))[::-1]
    if missing[-_REACH:].any():
        after = list(_adjoining(part, device, part.year_to_date[position + 1 :]))
        part.provisional |= (newest.last_day - part.last_day).days * 24 * 60 < _REACH
    read = [*before, (minutes, _trusted(part, device, minutes)), *after]
    flow = np.concatenate([minutes.stream.flow_nm3_h for minutes, _ in read])
    methane = np.concatenate([minutes.stream.methane for minutes, _ in read])
    trusted = np.concatenate([mask for _, mask in read])
    burning = np.concatenate([minutes.combustion.burning for minutes, _ in read]) & trusted
    start = sum(len(mask) for _, mask in before)
    own = slice(start, start + part.minutes)
    flow_interval, methane_interval = (
        signals.interval_minutes(device.id, name) for name in ("flow", "methane")
    )
    filled = replace(
        minutes.stream,
        flow_nm3_h=substituted(flow, methane, burning, trusted, flow_interval, weigh_by_other=False)[own],
        methane=substituted(methane, flow, burning, trusted, methane_interval, weigh_by_other=True)[own],
    )
    rate = filled.flow_nm3_h * filled.methane
    fresh = missing & ~np.isnan(rate)
    minutes.reasons.mark(Reason.SUBSTITUTED, fresh)
    if device.kind == "enclosed_flare":
        minutes.reasons.mark(Reason.OUT_OF_LIMITS, fresh & np.isnan(flow[own]))
    minutes.stream, minutes.rate_nm3_h = filled, np.where(fresh, rate, minutes.rate_nm3_h)
    if count := np.count_nonzero(fresh):
        message = f"{count:,} min of {device.id} in {part.sheet.year} are filled by substitution."
        about = f"{part.sheet.year}.{device.id}"
        part.sheet.flag("data_substituted", message, f"{part.path}.substitution", about=about)


def _adjoining(part: Part, device: Device, outwards: Iterable[Part]) -> Iterator[tuple[DeviceMinutes, Mask]]:
    """The device's minutes in the parts that follow on without a break, as far as a gap can reach."""
    reached = 0
    for other in outwards:
        signals = signals_of(other)
        apart = max(other.first_day - part.last_day, part.first_day - other.last_day).days
        if reached >= _REACH or apart > 1 or not (signals and signals.channels(device.id, "flow")):
            return
        with other.off_the_record():
            minutes = read_minutes(signals, device)
        yield minutes, _trusted(other, device, minutes)
        part, reached = other, reached + other.minutes


def _trusted(part: Part, device: Device, minutes: DeviceMinutes) -> Mask:
    served = [
        part.instruments.served(part.instruments.of(device.id, name)) for name in minutes.stream.read_by
    ]
    trusted = np.logical_and.reduce(served).repeat(part.day_minutes)
    for untrusted in (minutes.excluded, minutes.in_totals):
        if untrusted is not None:
            trusted &= ~untrusted
    return trusted
