"""The share of the methane that a device destroys, minute by minute, and why."""

import math
from dataclasses import dataclass
from datetime import timedelta

import numpy as np

from calculations.logs.readings import Values
from calculations.metering.flare_options import option_b_efficiency
from calculations.metering.reasons import Reason, Reasons
from calculations.metering.rules import MeteringRules
from calculations.metering.signals import Signals
from calculations.metering.stream import Stream
from calculations.schema.equipment import FLARES, Device
from calculations.tools import flaring
from calculations.tools.flaring import Mask


@dataclass
class Combustion:
    efficiency: Values
    best: Values | float
    """The efficiency that it would have with nothing amiss."""
    burning: Mask
    shortfall: str
    """The loss to which anything below `best` belongs."""


@dataclass
class Burner:
    """Applies the version's rules to the devices on one meter."""

    signals: Signals
    stream: Stream
    rules: MeteringRules
    reasons: Reasons

    def combustion(self, device: Device) -> Combustion:
        if device.kind == "open_flare":
            return self._open_flare(device)
        if device.kind == "enclosed_flare":
            return self._enclosed_flare(device)
        if device.kind in ("engine", "boiler"):
            return self._engine(device)
        if device.kind == "shared_meter":
            return self._shared(device)
        return self._constant(credited=device.kind == "total_meter" or self.rules.credits_pipeline)

    def _evidence(self, device: Device, quantity: str) -> Values:
        return self.signals.evidence(device.id, quantity, self.reasons)

    def _mark(self, reason: Reason, minutes: Mask) -> None:
        # A flare on standby is cold, but with no gas going to it that is nothing to explain.
        self.reasons.mark(reason, minutes & (self.stream.flow_nm3_h > 0))

    def _flag(self, code: str, message: str, device: Device) -> None:
        self.signals.sheet.ledger.flag(code, message, f"{self.signals.path}.logs", about=device.id)

    def _check_evidence(self, device: Device, *quantities: str) -> None:
        if absent := [quantity for quantity in quantities if not self.signals.channels(device.id, quantity)]:
            message = f"{device.id} has no {' or '.join(absent)} column, so it earns nothing."
            self._flag("no_operation_evidence", message, device)
        if device.kind in FLARES and self.rules.flares == "by_minute":
            quantities += ("flow", "methane")
        if (interval := self.signals.interval_minutes(device.id, *quantities)) > 1:
            self._flag(
                "coarse_interval",
                f"{device.id} is logged every {interval} minutes, where the rule counts minutes.",
                device,
            )

    def _constant(self, *, credited: bool) -> Combustion:
        everywhere = np.ones(self.signals.length, dtype=bool)
        if not credited:
            self._mark(Reason.NOT_CREDITED, everywhere)
        return Combustion(everywhere * float(credited), 1.0, everywhere, "not_credited")

    def _open_flare(self, device: Device) -> Combustion:
        flame = self._evidence(device, "flame") == 1
        if self.rules.flares == "by_reading":
            flame |= self._evidence(device, "flare_temperature") >= flaring.HOT_C
        if self.rules.flares != "by_reading" or not self.signals.channels(device.id, "flare_temperature"):
            self._check_evidence(device, "flame")
        self._mark(Reason.NO_FLAME, ~flame)
        self._note_ruling()
        efficiency = (
            flaring.hourly_open(flame) if self.rules.flares == "hourly" else flaring.OPEN_DEFAULT * flame
        )
        return Combustion(efficiency, flaring.OPEN_DEFAULT, flame, "flare_faults")

    def _note_ruling(self) -> None:
        if ruling := {"hourly": "forty minutes", "by_reading": "v12 flare"}.get(self.rules.flares):
            self.signals.sheet.ledger.rule(ruling)

    def _enclosed_flare(self, device: Device) -> Combustion:
        assert device.temperature_c and device.flow_nm3_h
        temperature = self._evidence(device, "flare_temperature")
        in_limits = flaring.within(temperature, device.temperature_c) & flaring.within(
            self.stream.flow_nm3_h, device.flow_nm3_h
        )
        measured = option_b_efficiency(self.signals, device, self.stream, self.rules, self.reasons)
        is_measured = ~np.isnan(measured)
        self._mark(Reason.MEASURED, is_measured)
        best = np.where(is_measured, measured, flaring.ENCLOSED_DEFAULT)
        if self.rules.flares == "by_minute":
            self._check_evidence(device, "flare_temperature", "flame")
            burning = self._evidence(device, "flame") == 1
            if device.low_height is None:
                message = f"It is not stated whether {device.id} is a low flare, so it is taken to be one."
                self._flag("flare_height_unknown", message, device)
            best = np.maximum(best - flaring.LOW_FLARE_DEDUCTION * (device.low_height is not False), 0)
            efficiency = flaring.by_minute_enclosed(burning, in_limits, best)
            self._mark(Reason.NO_FLAME, ~burning)
            self._mark(Reason.OUT_OF_LIMITS, ~in_limits)
        else:
            self._check_evidence(device, "flare_temperature")
            self._note_ruling()
            hourly = self.rules.flares == "hourly"
            burning = temperature > flaring.HOT_C if hourly else temperature >= flaring.HOT_C
            efficiency = (flaring.hourly_enclosed if hourly else flaring.by_reading_enclosed)(
                temperature, in_limits, measured
            )
            self._mark(Reason.COLD, ~burning)
            self._mark(Reason.COLD, (efficiency == 0) & (best > 0))
            self._mark(Reason.OUT_OF_LIMITS, (efficiency > 0) & (efficiency < best))
        return Combustion(efficiency, best, burning, "flare_faults")

    def _engine(self, device: Device) -> Combustion:
        if self.signals.channels(device.id, "running"):
            logged = self._evidence(device, "running")
            running, unknown = logged == 1, np.isnan(logged)
            if self.rules.whole_hours:
                self._check_evidence(device, "running")
        else:
            running, unknown = self._running_by_records(device)
        earning = flaring.minutes_in_hour(running) == 60 if self.rules.whole_hours else running
        self._mark(Reason.IDLE, ~earning & ~unknown)
        self._mark(Reason.NO_EVIDENCE, unknown)
        if (unknown & (self.stream.flow_nm3_h > 0))[self.signals.core].any():
            self._flag(
                "no_operation_evidence",
                f"Gas went to {device.id} while nothing shows it running; that gas earns nothing.",
                device,
            )
        return Combustion(earning.astype(float), 1.0, running, "idle")

    def _running_by_records(self, device: Device) -> tuple[Mask, Mask]:
        """A count of hours does not say when. Idle hours that a flow of zero does not explain take the best hours."""
        running, unknown = np.zeros(self.signals.length, dtype=bool), np.ones(self.signals.length, dtype=bool)
        for record in self.signals.period.operating_hours:
            if record.device != device.id or record.start.year != self.signals.sheet.year:
                continue
            self.signals.sheet.ledger.rule("operating hours")
            span = self.signals.slice_of(record.start, record.end + timedelta(1))
            flow, methane = self.stream.flow_nm3_h[span], self.stream.methane[span]
            by_hour = np.nansum((flow * methane).reshape(-1, 60), axis=1)
            idle = math.ceil(round(len(by_hour) - record.hours - np.count_nonzero(flow == 0) / 60, 6))
            ran = np.ones(len(by_hour), dtype=bool)
            ran[np.argsort(-by_hour, kind="stable")[: max(idle, 0)]] = False
            running[span], unknown[span] = ran.repeat(60) & (flow != 0), False
        return running, unknown

    def _shared(self, meter: Device) -> Combustion:
        if self.rules.shared_meter == "refused":
            return self._constant(credited=False)
        served = [device for device in self.signals.sheet.project.devices if device.id in meter.serves]
        flares = [device for device in served if device.kind in FLARES]
        parts = [
            self.combustion(device)
            for device in (flares if flares and self.rules.shared_meter == "as_flare" else served)
        ]
        return Combustion(
            np.min([part.efficiency for part in parts], axis=0),
            np.min([np.broadcast_to(part.best, self.signals.length) for part in parts], axis=0),
            np.all([part.burning for part in parts], axis=0),
            "flare_faults" if flares else "idle",
        )
