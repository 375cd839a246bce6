"""One device's methane in one year, from its hours and its entered totals, as figures of the trace."""

from dataclasses import dataclass, field
from datetime import timedelta

import numpy as np

from calculations.expressions import Expr, total
from calculations.ledger import required
from calculations.metering import instruments
from calculations.metering.device_hours import DeviceHours
from calculations.metering.reasons import LOSSES
from calculations.metering.rules import MeteringRules
from calculations.metering.samples import sampled_methane
from calculations.metering.signals import Signals
from calculations.schema.equipment import FLARES, Device
from calculations.schema.periods import Total
from calculations.tools import flaring

_FIGURES = {
    "methane_t": "entered_methane_t",
    "gas_nm3": "entered_gas_nm3",
    "methane_fraction": "entered_fraction",
    "efficiency": "entered_efficiency",
    "hours_run": "entered_hours",
}


@dataclass
class DeviceYear:
    device: Device
    sent_t: Expr
    destroyed_t: Expr
    lost_t: dict[str, float]
    gas_nm3: float | None
    """None if a total states methane alone."""


@dataclass
class DeviceAccount:
    signals: Signals
    device: Device
    rules: MeteringRules
    sent: list[Expr] = field(default_factory=list)
    destroyed: list[Expr] = field(default_factory=list)
    gas_nm3: float | None = 0.0
    lost_t: dict[str, float] = field(default_factory=lambda: dict.fromkeys(LOSSES, 0.0))

    def __post_init__(self) -> None:
        self.sheet, self.period, self.path = self.signals.sheet, self.signals.period, self.signals.path

    def close(self, hours: DeviceHours | None) -> DeviceYear:
        sheet, name = self.sheet, self.device.id
        if hours:
            self._add_hours(hours)
        for n, entered in enumerate(self.period.totals):
            if entered.device == name and entered.start.year == sheet.year:
                self._add_total(entered, f"{self.path}.totals.{n}")
        if self.device.kind == "total_meter":
            through = sheet.derive("device_total_t", total(self.sent), name)
            return DeviceYear(self.device, through, through, self.lost_t, self.gas_nm3)
        sent = sheet.derive("device_sent_t", total(self.sent), name)
        destroyed = sheet.derive("device_destroyed_t", total(self.destroyed), name)
        return DeviceYear(self.device, sent, destroyed, self.lost_t, self.gas_nm3)

    def _add_hours(self, hours: DeviceHours) -> None:
        sheet, name, density = self.sheet, self.device.id, self.sheet.parameter("methane_density")
        sums = {column: float(values.sum()) for column, values in hours.columns.items()}
        source = "Sum of the hourly table: flow × methane fraction, reading by reading"
        self.sent.append(sheet.measured("logged_methane_nm3", sums["methane_nm3"], source, name) * density)
        if self.device.kind != "total_meter":
            source = "Sum of the hourly table: each hour's methane × its efficiency"
            self.destroyed.append(
                sheet.measured("logged_destroyed_nm3", sums["destroyed_nm3"], source, name) * density
            )
        self.gas_nm3 = sums["gas_nm3"]
        self.lost_t = {loss: sums[f"lost_{loss}_nm3"] * density.value for loss in LOSSES}

    def _add_total(self, entered: Total, path: str) -> None:
        sheet, label = self.sheet, self._label(entered)
        if entered.methane_t is not None:
            sent = destroyed = self._less_exclusions(entered, self._stated(entered, path, "methane_t"))
            self.gas_nm3 = None
        else:
            gas = self._stated(entered, path, "gas_nm3")
            methane_t = gas * self._fraction(entered, path) * sheet.parameter("methane_density")
            methane_t = self._less_instrument_faults(entered, self._less_exclusions(entered, methane_t))
            sent = sheet.derive("entered_sent_t", methane_t, label)
            destroyed = self._burnt(entered, path, sent)
            if self.gas_nm3 is not None:
                self.gas_nm3 += gas.value
        unpaid_pipeline = self.device.kind == "pipeline" and not self.rules.credits_pipeline
        if unpaid_pipeline or (self.device.kind == "shared_meter" and self.rules.shared_meter == "refused"):
            destroyed = self._reduce(destroyed, 0, "not_credited")
        self.sent.append(sent)
        self.destroyed.append(
            sheet.derive("entered_destroyed_t", destroyed, label) if destroyed is not sent else sent
        )

    def _label(self, entered: Total) -> str:
        return f"{self.device.id}, {entered.start} to {entered.end}"

    def _stated(self, entered: Total, path: str, name: str) -> Expr:
        value = getattr(entered, name)
        return self.sheet.given(_FIGURES[name], value, f"{path}.{name}", entered.source, self._label(entered))

    def _fraction(self, entered: Total, path: str) -> Expr:
        if entered.methane_fraction is None and (
            sampled := sampled_methane(self.sheet, self.period, self.path, self.device, self.rules)
        ):
            return sampled.fraction
        return self._stated(entered, path, "methane_fraction")

    def _burnt(self, entered: Total, path: str, methane_t: Expr) -> Expr:
        on_meter = [
            one for one in self.sheet.project.devices if one.id in (self.device.id, *self.device.serves)
        ]
        flares = [one for one in on_meter if one.kind in FLARES]
        if flares:
            stated = required(entered.efficiency, f"{path}.efficiency", "for gas that went to a flare")
            if stated > (default := min(map(self._default_efficiency, flares))):
                message = (
                    f"The efficiency of {stated:g} for {self._label(entered)} is above this flare's default "
                    f"of {default:g}, so it must be measured."
                )
                self.sheet.ledger.flag("flare_efficiency_high", message, f"{path}.efficiency")
            methane_t = self._reduce(methane_t, self._stated(entered, path, "efficiency"), "flare_efficiency")
        all_flared = flares and self.rules.shared_meter == "as_flare"
        if all_flared or not any(one.kind in ("engine", "boiler") for one in on_meter):
            return methane_t
        if entered.hours_run is None:
            message = f"No hours run are given for {self._label(entered)}, so that gas earns nothing."
            self.sheet.ledger.flag("no_operation_evidence", message, f"{path}.hours_run")
            return self._reduce(methane_t, 0, "idle")
        return self._reduce(methane_t, self._stated(entered, path, "hours_run") / entered.clock_hours, "idle")

    def _default_efficiency(self, flare: Device) -> float:
        if flare.kind == "open_flare":
            return flaring.OPEN_DEFAULT
        is_low = self.rules.flares == "by_minute" and flare.low_height is not False
        return flaring.ENCLOSED_DEFAULT - flaring.LOW_FLARE_DEDUCTION * is_low

    def _less_exclusions(self, entered: Total, methane_t: Expr) -> Expr:
        """A total's gas is spread evenly over its minutes."""
        if not self.period.exclusions:
            return methane_t
        span = self.signals.slice_of(entered.start, entered.end + timedelta(1))
        if not (excluded := float(self.signals.excluded(self.device)[span].mean())):
            return methane_t
        share = self.sheet.measured(
            "included_share", 1 - excluded, "The excluded times", self._label(entered)
        )
        return self._reduce(methane_t, share, "excluded")

    def _less_instrument_faults(self, entered: Total, methane_t: Expr) -> Expr:
        """A total's gas is spread evenly over its days."""
        days, known = instruments.days_of(entered.start, entered.end), self.sheet.project.instruments
        label, served = self._label(entered), np.ones(len(days), dtype=bool)
        for quantity in instruments.PENALISED:
            served &= instruments.in_service(
                instruments.instruments_for(known, self.device.id, quantity), days
            )
        if not served.all():
            share = self.sheet.measured(
                "served_share", float(served.mean()), "The instruments' service dates", label
            )
            methane_t = self._reduce(methane_t, share, "excluded")
            message = (
                f"The flow meter or the analyser was out of service on {len(days) - served.sum()} days "
                f"of {label}; they earn nothing."
            )
            self.sheet.ledger.flag("instrument_out_of_service", message, "instruments", about=label)
        factors = instruments.calibration_factors(known, self.device.id, days)[served]
        if (factors < 1).any():
            factor = self.sheet.measured(
                "calibration_factor", float(factors.mean()), "The instruments' calibration records", label
            )
            methane_t = self._reduce(methane_t, factor, "calibration")
        return methane_t

    def _reduce(self, methane_t: Expr, share: Expr | float, loss: str) -> Expr:
        left = methane_t * share
        if loss in ("excluded", "calibration", "idle") and 0 < left.value < methane_t.value:
            self.sheet.ledger.rule("spread totals")
        self.lost_t[loss] += methane_t.value - left.value
        return left
