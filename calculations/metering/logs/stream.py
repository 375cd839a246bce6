"""The gas through one meter: its normal flow, and the methane in it on the same basis."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from calculations.errors import InputError
from calculations.metering.logs.signals import Signals
from calculations.metering.parts.instruments import VOLUME_INSTRUMENTS
from calculations.metering.parts.samples import sampled_methane
from calculations.metering.reasons import Reasons
from calculations.readers.logs.fast_readings import mean_by_minute
from calculations.readers.logs.readings import Channel, Values
from calculations.schema.equipment import Device
from calculations.tools import gas_flow
from calculations.words import in_words

_Fraction = tuple[Values, str, Channel | None]
"""Methane by the minute, its basis, and its channel unless it is sampled."""


@dataclass
class Stream:
    """Flow × methane is the methane in Nm³/h, reading by reading."""

    flow_nm3_h: Values
    methane: Values
    read_by: tuple[str, ...] = VOLUME_INSTRUMENTS
    """The quantities that scale it, so that their instruments' errors do too."""
    extremes: tuple[Values, Values] | None = None
    """The lowest and the highest flow of each minute, where it has several readings."""

    @property
    def flow_range(self) -> tuple[Values, Values]:
        return self.extremes or (self.flow_nm3_h, self.flow_nm3_h)


class StreamReader:
    def __init__(self, signals: Signals, device: Device, reasons: Reasons) -> None:
        self.signals, self.device, self.reasons = signals, device, reasons
        self.sheet, self.rules, self.path = signals.sheet, signals.part.rules, f"{signals.part.path}.logs"

    def read(self) -> Stream:
        self.sheet.rule("reading by reading")
        fractions = self._fractions()
        flows = self.signals.channels(self.device.id, "flow")
        stream = reduce(
            _cautious, [self._stream(flow, *fraction) for flow in flows for fraction in fractions]
        )
        if all(flow.form == "mass" for flow in flows):
            stream.read_by = ("flow", "methane")
        return stream

    def _fractions(self) -> list[_Fraction]:
        signals = self.signals
        if logged := signals.channels(self.device.id, "methane"):
            fractions = [
                (signals.values(channel, self.reasons), channel.basis, channel) for channel in logged
            ]
            return [*fractions, *self._sampled_beside_logs()]
        if sampled := sampled_methane(signals.part, self.device):
            return [(np.full(signals.length, sampled.fraction.value), sampled.basis, None)]
        raise InputError(
            f"The flow of {self.device.id} is logged, but no methane fraction is logged or sampled.",
            self.path,
        )

    def _sampled_beside_logs(self) -> list[_Fraction]:
        """Samples serve the time for which no log has a methane column. A blank cell stays a blank."""
        signals, name = self.signals, self.device.id
        periods = self.sheet.project.monitoring_periods
        if not (signals.part.period.default_methane or any(period.methane_samples for period in periods)):
            return []
        analysed = signals.covered(name, "methane")
        if (signals.covered(name, "flow") & ~analysed).any():
            with suppress(InputError):  # Too few samples leave that time a gap.
                if sampled := sampled_methane(signals.part, self.device):
                    return [(np.where(analysed, np.nan, sampled.fraction.value), sampled.basis, None)]
        return []

    def _evidence(self, quantity: str) -> Values:
        return self.signals.evidence(self.device.id, quantity, self.reasons)

    @cached_property
    def temperature_c(self) -> Values:
        return self._evidence("gas_temperature")

    @cached_property
    def pressure_kpa(self) -> Values:
        return self._evidence("gas_pressure")

    def _is_logged(self, quantity: str) -> bool:
        return bool(self.signals.channels(self.device.id, quantity))

    def _require_conditions(self, purpose: str) -> None:
        if absent := [name for name in ("gas_temperature", "gas_pressure") if not self._is_logged(name)]:
            columns = " and ".join(f"a {in_words(quantity)} column" for quantity in absent)
            raise InputError(
                f"The flow of {self.device.id} needs {columns} {purpose}. Map {' and '.join(absent)}.",
                self.path,
            )

    def _stream(
        self, channel: Channel, methane: Values, methane_basis: str, analyser: Channel | None
    ) -> Stream:
        read = self.signals.values(channel, self.reasons)
        dry = self._dry_share(channel.basis, methane_basis or channel.basis)
        if dry is not None or channel.form == "mass":
            self.sheet.ledger.doubt("tool08_options")
        gauges: dict[str, Values] = {}
        if channel.form == "actual":
            self._require_conditions("to become normal cubic metres")
            gauges = {"gas_temperature": self.temperature_c, "gas_pressure": self.pressure_kpa}
        elif channel.form == "mass":
            gauges = {"carbon_dioxide": self._carbon_dioxide()}
        readings = {"flow": read, "methane": methane, **gauges}
        stream = _converted(channel.form, readings, dry)
        channels = {"flow": channel} | ({"methane": analyser} if analyser else {})
        for quantity in gauges:
            if logged := self.signals.channels(self.device.id, quantity):
                channels[quantity] = logged[0]
        return self._reading_by_reading(stream, channels, readings, dry)

    def _reading_by_reading(
        self, stream: Stream, channels: dict[str, Channel], readings: dict[str, Values], dry: Values | None
    ) -> Stream:
        """In a minute of several readings, the methane fraction is their mean weighted by the flow."""
        signals, meter = self.signals, channels["flow"]
        if not (spans := list(signals.fast_spans(list(channels.values())))):
            return stream
        flow, methane = stream.flow_nm3_h.copy(), stream.methane.copy()
        lowest, highest = flow.copy(), flow.copy()
        for span in spans:
            slots = {
                name: signals.slots(channels[name], values, span) if name in channels else values[span, None]
                for name, values in readings.items()
            }
            fine = _converted(meter.form, slots, None if dry is None else dry[span, None])
            flow[span] = mean_by_minute(fine.flow_nm3_h)
            rate = mean_by_minute(fine.flow_nm3_h * fine.methane)
            np.divide(rate, flow[span], out=methane[span], where=flow[span] > 0)
            lowest[span], highest[span] = fine.flow_nm3_h.min(axis=1), fine.flow_nm3_h.max(axis=1)
        # A counter moves in steps, so its rise in a few seconds says little about the flow's limits.
        return Stream(
            flow, methane, extremes=None if signals.timeline.is_counted(meter) else (lowest, highest)
        )

    def _dry_share(self, flow_basis: str, methane_basis: str) -> Values | None:
        """The share of the metered flow to which a dry methane fraction applies; None where nothing is corrected.

        A flow that states no basis has the analyser's, and so counts as declared dry.
        """
        name = self.device.id
        if methane_basis != "dry":
            return None
        if self.rules.wants_wet_basis:
            message = f"The methane fraction for {name} is on a dry basis."
            self.sheet.flag("methane_basis", message, self.path, about=name)
        has_moisture, has_temperature = self._is_logged("moisture"), self._is_logged("gas_temperature")
        if not (flow_basis or has_moisture or has_temperature):
            message = (
                f"The methane fraction for {name} is on a dry basis, and no gas temperature shows that its flow "
                "is dry too. It is used as it stands."
            )
            self.sheet.flag("basis_unstated", message, self.path, about=name)
            return None
        if not has_moisture and not (flow_basis != "wet" and has_temperature):
            self._require_conditions("(or a moisture column) to relate it to a dry methane fraction")
        moisture = self._evidence("moisture")
        share = gas_flow.dry_share(self.temperature_c, self.pressure_kpa, moisture)
        if flow_basis == "wet":
            return share
        error = self.signals.error(name, "gas_temperature", "its readings are raised")
        shown_dry = gas_flow.counts_as_dry(self.temperature_c * (1 if error is None else 1 + error), moisture)
        if wet_minutes := np.count_nonzero(~shown_dry & ~np.isnan(self.temperature_c)):
            message = (
                f"The flow of {name} is taken to be dry, "
                f"but counts as wet for {wet_minutes:,} min of {self.sheet.year}."
            )
            self.sheet.flag("flow_not_dry", message, self.path, about=f"{self.sheet.year}.{name}")
        return np.where(shown_dry, 1.0, share)

    def _carbon_dioxide(self) -> Values:
        if self._is_logged("carbon_dioxide"):
            return self._evidence("carbon_dioxide")
        message = (
            f"The mass flow of {self.device.id} takes all but methane as nitrogen, "
            "which overstates the volume of gas with CO₂."
        )
        self.sheet.flag("gas_taken_as_nitrogen", message, self.path, about=self.device.id)
        return np.zeros(self.signals.length)


def _converted(form: str, readings: dict[str, Values], dry: Values | None) -> Stream:
    flow = read = readings["flow"]
    methane = readings["methane"]
    if form == "actual":
        flow = gas_flow.normal_flow_nm3_h(read, readings["gas_temperature"], readings["gas_pressure"])
    elif form == "mass":
        flow = gas_flow.mass_flow_as_nm3_h(
            read, methane, readings["carbon_dioxide"], 1.0 if dry is None else dry
        )
    if flow is not read:
        flow[read == 0] = 0  # No gas is no gas at any pressure.
    return Stream(flow, methane if dry is None else methane * dry)


def _cautious(first: Stream, second: Stream) -> Stream:
    """Where a meter was replaced by one of another kind: whichever has a reading, and the lower where both do."""
    rates = [stream.flow_nm3_h * stream.methane for stream in (first, second)]
    neither = np.isnan(rates[0]) & np.isnan(rates[1])
    use_second = (rates[1] < rates[0]) | (np.isnan(rates[0]) & ~neither)
    flow = np.where(
        neither,
        np.fmin(first.flow_nm3_h, second.flow_nm3_h),
        np.where(use_second, second.flow_nm3_h, first.flow_nm3_h),
    )
    stream = Stream(flow, np.where(neither, np.nan, np.where(use_second, second.methane, first.methane)))
    if first.extremes or second.extremes:
        lowest, highest = np.where(neither, flow, np.where(use_second, second.flow_range, first.flow_range))
        stream.extremes = lowest, highest
    return stream
