"""The share of the methane that a device destroys, minute by minute, and why."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta

import numpy as np

from calculations.metering.logs.flare_options import mean_measured, option_b_efficiency
from calculations.metering.logs.signals import Signals
from calculations.metering.logs.stream import Stream
from calculations.metering.reasons import Reason, Reasons
from calculations.metering.rules import MeteringRules
from calculations.readers.logs.readings import Channel, Mask, Values
from calculations.schema.equipment import FLARES, Device
from calculations.schema.logs import GENERATED
from calculations.tools import flaring
from calculations.words import in_words

_RESTING_SHARE = 0.01
"""Of an engine's capacity: what a transducer may read while it stands still. The threshold is ours."""


@dataclass
class Combustion:
    efficiency: Values
    best: Values | float
    """The efficiency that it would have with nothing amiss."""
    burning: Mask
    in_order: Mask
    """Burning, and within every limit but that of the flow."""
    stopped: Mask | None
    """Shown not to be burning, which a missing reading does not show."""
    shortfall: str
    """The loss to which anything below `best` belongs."""


def counted_devices(devices: Sequence[Device], meter: Device, rules: MeteringRules) -> list[Device]:
    """The devices of which the poorest says what a meter's gas earns."""
    if meter.kind != "shared_meter":
        return [meter]
    served = [device for device in devices if device.id in meter.serves]
    if rules.shared_meter == "as_flare" and any(device.kind in FLARES for device in served):
        return [device for device in served if device.kind not in ("engine", "boiler")]
    return served


def default_efficiency(flare: Device, rules: MeteringRules) -> float:
    if flare.kind == "open_flare":
        return flaring.OPEN_DEFAULT
    return flaring.ENCLOSED_DEFAULT - _low_flare_deduction(flare, rules)


def efficiency_outside_limits(rules: MeteringRules) -> float:
    """Of an enclosed flare that is hot."""
    return {"hourly": 0.5, "by_reading": flaring.ENCLOSED_DEFAULT / 2, "by_minute": 0.0}[rules.flares]


def _low_flare_deduction(flare: Device, rules: MeteringRules) -> float:
    return flaring.LOW_FLARE_DEDUCTION if rules.flares == "by_minute" and flare.low_height is not False else 0


@dataclass
class Burner:
    """Applies the version's rules to the devices on one meter."""

    signals: Signals
    stream: Stream
    reasons: Reasons

    def __post_init__(self) -> None:
        self.part, self.rules = self.signals.part, self.signals.part.rules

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

    def _flag(self, code: str, message: str, device: Device, mended_at: str = "") -> None:
        self.part.sheet.flag(code, message, f"{self.part.path}.logs", about=device.id, mended_at=mended_at)

    def _check_evidence(self, device: Device, *quantities: str) -> None:
        if absent := [quantity for quantity in quantities if not self.signals.channels(device.id, quantity)]:
            columns = " or ".join(map(in_words, absent))
            message = f"{device.id} has no {columns} column of its own, so it earns nothing."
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
        return Combustion(everywhere * float(credited), 1.0, everywhere, everywhere, None, "not_credited")

    def _temperature_c(self, flare: Device) -> tuple[Values, Values]:
        """The least and the most that it may have been."""
        read = self._evidence(flare, "flare_temperature")
        error = self.signals.error(
            flare.id, "flare_temperature", "its readings are moved towards the maker's limits"
        )
        lowest, highest = self.signals.extremes(self.signals.channels(flare.id, "flare_temperature"), read)
        return (lowest, highest) if error is None else (lowest * (1 - error), highest * (1 + error))

    def _open_flare(self, device: Device) -> Combustion:
        logged = self._evidence(device, "flame")
        flame, stopped = logged == 1, logged == 0
        if self.rules.flares == "by_reading":
            temperature, _ = self._temperature_c(device)
            flame |= temperature >= flaring.HOT_C
            stopped = (stopped | (temperature < flaring.HOT_C)) & ~flame
        if self.rules.flares != "by_reading" or not self.signals.channels(device.id, "flare_temperature"):
            self._check_evidence(device, "flame")
        self._mark(Reason.NO_FLAME, ~flame)
        self._note_ruling()
        efficiency = (
            flaring.hourly_open(flame) if self.rules.flares == "hourly" else flaring.OPEN_DEFAULT * flame
        )
        return Combustion(efficiency, flaring.OPEN_DEFAULT, flame, flame, stopped, "flare_faults")

    def _note_ruling(self) -> None:
        if self.rules.flare_ruling:
            self.part.sheet.rule(self.rules.flare_ruling)

    def _enclosed_flare(self, device: Device) -> Combustion:
        assert device.temperature_c and device.flow_nm3_h
        temperature, hottest = self._temperature_c(device)
        hot_enough = (temperature >= device.temperature_c[0]) & (hottest <= device.temperature_c[1])
        in_limits = hot_enough
        for flow in self.stream.extremes or [self.stream.flow_nm3_h]:
            in_limits = in_limits & flaring.within(flow, device.flow_nm3_h)
        self._check_evidence(device, *self.rules.flare_evidence(device))
        if self.rules.flares == "by_minute":
            flame = self._evidence(device, "flame")
            burning, stopped = flame == 1, flame == 0
        else:
            burning = (
                temperature > flaring.HOT_C if self.rules.flares == "hourly" else temperature >= flaring.HOT_C
            )
            stopped = ~burning & ~np.isnan(temperature)
        measured = option_b_efficiency(self.signals, device, self.stream, self.reasons)
        best = self._best_efficiency(device, measured, burning)
        if self.rules.flares == "by_minute":
            if device.low_height is None:
                message = f"It is not stated whether {device.id} is a low flare, so it is taken to be one."
                field = f"devices.{self.part.sheet.project.devices.index(device)}.low_height"
                self._flag("flare_height_unknown", message, device, mended_at=field)
            efficiency = flaring.by_minute_enclosed(burning, in_limits, best)
            self._mark(Reason.NO_FLAME, ~burning)
            self._mark(Reason.OUT_OF_LIMITS, ~in_limits)
        else:
            self._note_ruling()
            by_rule = (
                flaring.hourly_enclosed if self.rules.flares == "hourly" else flaring.by_reading_enclosed
            )
            efficiency = np.minimum(by_rule(temperature, in_limits, measured), best)
            self._mark(Reason.COLD, ~burning | ((efficiency == 0) & (best > 0)))
            self._mark(Reason.OUT_OF_LIMITS, (efficiency > 0) & (efficiency < best))
        return Combustion(efficiency, best, burning, burning & hot_enough, stopped, "flare_faults")

    def _best_efficiency(self, flare: Device, measured: Values, burning: Mask) -> Values | float:
        if flare.efficiency in (None, "default"):
            return default_efficiency(flare, self.rules)
        fallback, is_measured = flaring.ENCLOSED_DEFAULT, ~np.isnan(measured)
        self._mark(Reason.MEASURED, is_measured & (measured != fallback))
        if flare.efficiency == "measured":
            fallback = min(fallback, mean_measured(self.signals, flare, self.stream, measured, burning))
            if fallback < flaring.ENCLOSED_DEFAULT and (burning & ~is_measured).any():
                self.part.sheet.rule("dead exhaust analyser")
        return np.maximum(
            np.where(is_measured, measured, fallback) - _low_flare_deduction(flare, self.rules), 0
        )

    def _engine(self, device: Device) -> Combustion:
        if self.signals.channels(device.id, "running"):
            logged = self._evidence(device, "running")
            running, unknown, stopped = logged == 1, np.isnan(logged), logged == 0
            if self.rules.whole_hours:
                self._check_evidence(device, "running")
            if (
                self.part.period.operating_hours
                and not (logs := self.signals.covered(device.id, "running")).all()
            ):
                running, unknown = np.where(logs, (running, unknown), self._running_by_records(device))
        else:
            running, unknown = self._running_by_records(device)
            stopped = self.stream.flow_nm3_h == 0
        if (shown := self._by_output(device, unknown)) is not None:
            running, unknown, stopped = (
                running | (shown > 0),
                unknown & np.isnan(shown),
                stopped | (shown == 0),
            )
        earning = flaring.minutes_in_hour(running) == 60 if self.rules.whole_hours else running
        self._mark(Reason.IDLE, ~earning & ~unknown)
        self._mark(Reason.NO_EVIDENCE, unknown)
        if (unknown & (self.stream.flow_nm3_h > 0)).any():
            self._flag(
                "no_operation_evidence",
                f"Gas went to {device.id} while nothing shows it running; that gas earns nothing.",
                device,
            )
        return Combustion(earning.astype(float), 1.0, running, running, stopped, "idle")

    def _by_output(self, engine: Device, unknown: Mask) -> Values | None:
        """An engine's own kW, for the time of which neither a running column nor a count of hours speaks."""
        own = Channel(engine.id, GENERATED)
        if (
            engine.kind != "engine"
            or own not in self.signals.timeline.channels
            or self.signals.timeline.interval_minutes(own) > 60
            or not (silent := unknown & ~self.signals.covered(engine.id, "running")).any()
        ):
            return None
        self.part.sheet.rule("running by output")
        if self.rules.whole_hours:
            self._check_evidence(engine, GENERATED)
        meters = [
            meter
            for meter in self.part.instruments.of(engine.id, "electricity")
            if meter.direction != "consumed"
        ]
        served = self.part.instruments.served(meters).repeat(self.part.day_minutes)
        kw, _ = self.signals.extremes([own], self.signals.values(own, self.reasons))
        return np.where(served & silent, np.where(kw <= self._resting_kw(), 0, kw), np.nan)

    def _resting_kw(self) -> float:
        project = self.part.sheet.project
        capacity_mw = self.part.period.installed_capacity_mw or project.installed_capacity_mw or 0
        return (
            _RESTING_SHARE * 1000 * capacity_mw / sum(device.kind == "engine" for device in project.devices)
        )

    def _running_by_records(self, device: Device) -> tuple[Mask, Mask]:
        """A count of hours does not say when. Idle hours that a flow of zero does not explain take the best hours."""
        running, unknown = np.zeros(self.signals.length, dtype=bool), np.ones(self.signals.length, dtype=bool)
        for record in self.part.period.operating_hours:
            if record.device != device.id or record.start.year != self.signals.sheet.year:
                continue
            self.part.sheet.rule("operating hours")
            span = self.part.minutes_of(record.start, record.end + timedelta(1))
            flow, methane = self.stream.flow_nm3_h[span], self.stream.methane[span]
            by_hour = np.nansum((flow * methane).reshape(-1, 60), axis=1)
            idle = math.ceil(round(len(by_hour) - record.hours - np.count_nonzero(flow == 0) / 60, 6))
            ran = np.ones(len(by_hour), dtype=bool)
            ran[np.argsort(-by_hour, kind="stable")[: max(idle, 0)]] = False
            running[span], unknown[span] = ran.repeat(60) & (flow != 0), False
        return running, unknown

    def _shared(self, meter: Device) -> Combustion:
        devices = counted_devices(self.part.sheet.project.devices, meter, self.rules)
        if not self.rules.credits(meter, devices):
            return self._constant(credited=False)
        combustions = [self.combustion(device) for device in devices]
        stopped = [combustion.stopped for combustion in combustions if combustion.stopped is not None]
        return Combustion(
            np.min([combustion.efficiency for combustion in combustions], axis=0),
            np.min(
                [np.broadcast_to(combustion.best, self.signals.length) for combustion in combustions], axis=0
            ),
            np.all([combustion.burning for combustion in combustions], axis=0),
            np.all([combustion.in_order for combustion in combustions], axis=0),
            np.any(stopped, axis=0) if stopped else None,
            "flare_faults" if any(device.kind in FLARES for device in devices) else "idle",
        )
