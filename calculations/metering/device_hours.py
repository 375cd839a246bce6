"""From one device's minutes to its hours: what was metered, what was lost on the way, and what was destroyed."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calculations.errors import InputError
from calculations.logs.readings import Values
from calculations.metering import instruments
from calculations.metering.combustion import Burner, Combustion
from calculations.metering.reasons import LOSSES, Reason, Reasons
from calculations.metering.rules import MeteringRules
from calculations.metering.signals import Signals
from calculations.metering.stream import Stream, StreamReader
from calculations.result import Gap
from calculations.schema.equipment import Device
from calculations.tools.flaring import Mask
from calculations.tools.substitution import stretches, substituted


@dataclass
class DeviceHours:
    columns: dict[str, NDArray[Any]]
    """The hourly table's columns for one device and year. Volumes are Nm³ of methane, `gas_nm3` aside."""
    gaps: list[Gap]


def device_hours(signals: Signals, device: Device, rules: MeteringRules) -> DeviceHours:
    reasons, core = Reasons(signals.length), signals.core
    stream = StreamReader(signals, device, rules, reasons).read()
    combustion = Burner(signals, stream, rules, reasons).combustion(device)
    in_totals = _covered_by_totals(signals, device, stream)
    excluded = signals.excluded(device)
    # Where no gas flows there is no methane, whatever the analyser says.
    rate = np.where(stream.flow_nm3_h == 0, 0.0, stream.flow_nm3_h * stream.methane)
    unserved = _out_of_service(signals, device)
    if signals.period.substitution:
        trusted = ~(excluded | in_totals | unserved)
        stream, rate = _fill_gaps(signals, device, stream, rate, combustion.burning, trusted, reasons)
    missing = np.isnan(rate)
    gap = missing & ~in_totals & ~excluded
    metered = np.where(missing, 0.0, rate / 60)
    reasons.mark(Reason.NO_DATA, gap)
    reasons.mark(Reason.EXCLUDED, excluded)
    reasons.mark(Reason.ENTERED_AS_TOTAL, in_totals)
    reasons.mark(Reason.OUT_OF_SERVICE, unserved & (metered > 0))

    def by_hour(minutes: Values | Mask) -> NDArray[Any]:
        return minutes[core].reshape(-1, 60).sum(axis=1)

    uncounted = excluded | unserved
    kept = metered * ~uncounted if uncounted.any() else metered
    counted = _less_penalties(signals, device, kept, reasons)
    metered_nm3, kept_nm3, counted_nm3 = by_hour(metered), by_hour(kept), by_hour(counted)
    destroyed_nm3, at_best_nm3 = by_hour(counted * combustion.efficiency), by_hour(counted * combustion.best)
    minutes, gap_minutes = 60 - by_hour(missing), by_hour(gap)
    losses = dict.fromkeys(LOSSES, np.zeros(len(minutes))) | {
        "gaps": gap_minutes * (metered_nm3.sum() / max(minutes.sum(), 1)),
        "excluded": metered_nm3 - kept_nm3,
        "calibration": kept_nm3 - counted_nm3,
        "flare_efficiency": counted_nm3 - at_best_nm3,
        combustion.shortfall: at_best_nm3 - destroyed_nm3,
    }
    columns = {
        "minutes": minutes,
        "gap_minutes": gap_minutes,
        "gas_nm3": by_hour(np.where(missing, 0.0, stream.flow_nm3_h)) / 60,
        "metered_nm3": metered_nm3,
        "methane_nm3": counted_nm3,
        "efficiency": _weighted(destroyed_nm3, counted_nm3, combustion, core),
        "destroyed_nm3": destroyed_nm3,
        "reasons": reasons.by_hour[core.start // 60 : core.stop // 60],
    }
    gaps = [
        Gap(
            device=device.id,
            start=signals.time_at(core.start + start),
            end=signals.time_at(core.start + end),
            minutes=end - start,
        )
        for start, end in sorted(
            sorted(stretches(gap[core]), key=lambda one: one[0] - one[1])[: Gap.MOST_LISTED]
        )
    ]
    return DeviceHours(columns | {f"lost_{name}_nm3": lost for name, lost in losses.items()}, gaps)


def _weighted(destroyed_nm3: Values, counted_nm3: Values, combustion: Combustion, core: slice) -> Values:
    """Each hour's efficiency, weighted by methane; an hour with none shows that of its first minute."""
    return np.divide(
        destroyed_nm3, counted_nm3, out=combustion.efficiency[core][::60].copy(), where=counted_nm3 > 0
    )


def _covered_by_totals(signals: Signals, device: Device, stream: Stream) -> Mask:
    covered = np.zeros(signals.length, dtype=bool)
    for n, entered in enumerate(signals.period.totals):
        if entered.device == device.id:
            span = signals.slice_of(entered.start, entered.end + timedelta(1))
            if not np.isnan(stream.flow_nm3_h[span]).all():
                message = f"{entered.start} to {entered.end} overlaps the logs of {device.id}, so it would count twice."
                raise InputError(message, f"{signals.path}.totals.{n}")
            covered[span] = True
    return covered


def _fill_gaps(
    signals: Signals,
    device: Device,
    stream: Stream,
    rate: Values,
    burning: Mask,
    trusted: Mask,
    reasons: Reasons,
) -> tuple[Stream, Values]:
    if device.kind in ("total_meter", "pipeline"):
        return stream, rate  # Neither can be shown burning.
    flow, methane, burning = stream.flow_nm3_h, stream.methane, burning & trusted
    filled = Stream(
        substituted(
            flow, methane, burning, trusted, signals.interval_minutes(device.id, "flow"), weigh_by_other=False
        ),
        substituted(
            methane,
            flow,
            burning,
            trusted,
            signals.interval_minutes(device.id, "methane"),
            weigh_by_other=True,
        ),
    )
    fresh = np.isnan(rate) & ~np.isnan(filled.flow_nm3_h * filled.methane)
    reasons.mark(Reason.SUBSTITUTED, fresh)
    if device.kind == "enclosed_flare":
        reasons.mark(Reason.OUT_OF_LIMITS, fresh & np.isnan(flow))
    if minutes := np.count_nonzero(fresh[signals.core]):
        message = f"{minutes:,} min of {device.id} in {signals.sheet.year} are filled by substitution."
        signals.sheet.ledger.flag(
            "data_substituted",
            message,
            f"{signals.path}.substitution",
            about=f"{signals.sheet.year}.{device.id}",
        )
    return filled, np.where(fresh, filled.flow_nm3_h * filled.methane, rate)


def _out_of_service(signals: Signals, device: Device) -> Mask:
    unserved = np.zeros(signals.length, dtype=bool)
    for quantity in instruments.PENALISED:
        if (days := signals.out_of_service(device.id, quantity)) is not None:
            unserved |= days
    return unserved


def _less_penalties(signals: Signals, device: Device, methane_nm3: Values, reasons: Reasons) -> Values:
    factors = instruments.calibration_factors(signals.sheet.project.instruments, device.id, signals.days)
    if (factors == 1).all():
        return methane_nm3
    reasons.mark(Reason.LATE_CALIBRATION, (factors < 1).repeat(signals.day_lengths))
    return methane_nm3 * factors.repeat(signals.day_lengths)
