"""The gas through one meter: its normal flow, and the methane in it on the same basis."""

from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from calculations.errors import InputError
from calculations.logs.readings import Channel, Values
from calculations.metering.reasons import Reasons
from calculations.metering.rules import MeteringRules
from calculations.metering.samples import sampled_methane
from calculations.metering.signals import Signals
from calculations.notation import in_words
from calculations.schema.equipment import Device
from calculations.tools import gas_flow


@dataclass
class Stream:
    """Flow × methane is the methane in Nm³/h, reading by reading."""

    flow_nm3_h: Values
    methane: Values


class StreamReader:
    def __init__(self, signals: Signals, device: Device, rules: MeteringRules, reasons: Reasons) -> None:
        self.signals, self.device, self.rules, self.reasons = signals, device, rules, reasons
        self.ledger, self.path = signals.sheet.ledger, f"{signals.path}.logs"

    def read(self) -> Stream:
        self.ledger.rule("reading by reading")
        fractions = self._fractions()
        flows = self.signals.channels(self.device.id, "flow")
        return reduce(_cautious, [self._stream(flow, *fraction) for flow in flows for fraction in fractions])

    def _fractions(self) -> list[tuple[Values, str]]:
        signals = self.signals
        if logged := signals.channels(self.device.id, "methane"):
            return [(signals.values(channel, self.reasons), channel.basis) for channel in logged]
        if sampled := sampled_methane(signals.sheet, signals.period, signals.path, self.device, self.rules):
            return [(np.full(signals.length, sampled.fraction.value), sampled.basis)]
        raise InputError(
            f"The flow of {self.device.id} is logged, but no methane fraction is logged or sampled.",
            self.path,
        )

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
        if absent := [one for one in ("gas_temperature", "gas_pressure") if not self._is_logged(one)]:
            columns = " and ".join(f"a {in_words(quantity)} column" for quantity in absent)
            raise InputError(
                f"The flow of {self.device.id} needs {columns} {purpose}. Map {' and '.join(absent)}.",
                self.path,
            )

    def _stream(self, channel: Channel, methane: Values, methane_basis: str) -> Stream:
        flow = self.signals.values(channel, self.reasons)
        dry = self._dry_share(
            channel.basis or methane_basis, methane_basis or channel.basis, declared=channel.basis == "dry"
        )
        if dry is not None or channel.form == "mass":
            self.ledger.doubt("tool08_options")
        if channel.form == "actual":
            self._require_conditions("to become normal cubic metres")
            flow = gas_flow.normal_flow_nm3_h(flow, self.temperature_c, self.pressure_kpa)
        elif channel.form == "mass":
            flow = gas_flow.mass_flow_as_nm3_h(
                flow, methane, self._carbon_dioxide(), 1.0 if dry is None else dry
            )
        return Stream(flow, methane if dry is None else methane * dry)

    def _dry_share(self, flow_basis: str, methane_basis: str, *, declared: bool) -> Values | None:
        """The share of the metered flow to which a dry methane fraction applies; None where nothing is corrected."""
        if methane_basis != "dry":
            return None
        if self.rules.wants_wet_basis:
            message = f"The methane fraction for {self.device.id} is on a dry basis."
            self.ledger.flag("methane_basis", message, self.path, about=self.device.id)
        if flow_basis == "dry" and not declared:
            return None
        moisture = self._evidence("moisture")
        if not self._is_logged("moisture") and not (declared and self._is_logged("gas_temperature")):
            self._require_conditions("(or a moisture column) to relate it to a dry methane fraction")
        share = gas_flow.dry_share(self.temperature_c, self.pressure_kpa, moisture)
        if not declared:
            return share
        shown_dry = gas_flow.counts_as_dry(self.temperature_c, moisture)
        if wet_minutes := np.count_nonzero((~shown_dry & ~np.isnan(self.temperature_c))[self.signals.core]):
            message = (
                f"The flow of {self.device.id} is declared dry, "
                f"but counts as wet for {wet_minutes:,} min of {self.signals.sheet.year}."
            )
            self.ledger.flag(
                "flow_not_dry", message, self.path, about=f"{self.signals.sheet.year}.{self.device.id}"
            )
        return np.where(shown_dry, 1.0, share)

    def _carbon_dioxide(self) -> Values:
        if self._is_logged("carbon_dioxide"):
            return self._evidence("carbon_dioxide")
        message = (
            f"The mass flow of {self.device.id} takes all but methane as nitrogen, "
            "which overstates the volume of gas with CO₂."
        )
        self.ledger.flag("gas_taken_as_nitrogen", message, self.path, about=self.device.id)
        return np.zeros(self.signals.length)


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
    return Stream(flow, np.where(neither, np.nan, np.where(use_second, second.methane, first.methane)))
