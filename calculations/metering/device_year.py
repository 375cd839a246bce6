"""One device's methane in one year, from its hours and its entered totals, as figures of the trace."""

from dataclasses import dataclass, field

from calculations.expressions import Expr, total
from calculations.ledger import Sheet, required
from calculations.metering import instruments
from calculations.metering.device_hours import DeviceHours
from calculations.metering.reasons import LOSSES
from calculations.metering.rules import MeteringRules
from calculations.metering.samples import sampled_methane
from calculations.schema.equipment import FLARES, Device
from calculations.schema.periods import MonitoringPeriod, Total


@dataclass
class DeviceYear:
    device: Device
    sent_t: Expr
    destroyed_t: Expr
    lost_t: dict[str, float]


@dataclass
class DeviceAccount:
    sheet: Sheet
    period: MonitoringPeriod
    path: str
    device: Device
    rules: MeteringRules
    sent: list[Expr] = field(default_factory=list)
    destroyed: list[Expr] = field(default_factory=list)
    lost_t: dict[str, float] = field(default_factory=lambda: dict.fromkeys(LOSSES, 0.0))

    def close(self, hours: DeviceHours | None) -> DeviceYear:
        sheet, name = self.sheet, self.device.id
        if hours:
            self._add_hours(hours)
        for n, entered in enumerate(self.period.totals):
            if entered.device == name and entered.start.year == sheet.year:
                self._add_total(entered, f"{self.path}.totals.{n}")
        if self.device.kind == "total_meter":
            through = sheet.derive("device_total_t", total(self.sent), name)
            return DeviceYear(self.device, through, through, self.lost_t)
        sent = sheet.derive("device_sent_t", total(self.sent), name)
        return DeviceYear(
            self.device, sent, sheet.derive("device_destroyed_t", total(self.destroyed), name), self.lost_t
        )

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
        self.lost_t = {loss: sums[f"lost_{loss}_nm3"] * density.value for loss in LOSSES}

    def _add_total(self, entered: Total, path: str) -> None:
        sheet, label = self.sheet, f"{self.device.id}, {entered.start} to {entered.end}"

        def stated(key: str, name: str) -> Expr:
            return sheet.given(key, getattr(entered, name), f"{path}.{name}", entered.source, label)

        if entered.methane_t is not None:
            sent = destroyed = stated("entered_methane_t", "methane_t")
        else:
            sampled = (
                None
                if entered.methane_fraction is not None
                else sampled_methane(sheet, self.period, self.path, self.device, self.rules)
            )
            fraction = sampled.fraction if sampled else stated("entered_fraction", "methane_fraction")
            sent = self._less_instrument_faults(
                entered,
                label,
                stated("entered_gas_nm3", "gas_nm3") * fraction * sheet.parameter("methane_density"),
            )
            sent = destroyed = sheet.derive("entered_sent_t", sent, label)
            kinds = {
                one.kind for one in sheet.project.devices if one.id in (self.device.id, *self.device.serves)
            }
            if not kinds.isdisjoint(FLARES):
                required(entered.efficiency, f"{path}.efficiency", "for gas that went to a flare")
                destroyed = self._reduce(
                    destroyed, stated("entered_efficiency", "efficiency"), "flare_efficiency"
                )
            elif not kinds.isdisjoint(("engine", "boiler")):
                if entered.hours_run is None:
                    message = f"No hours run are given for {label}, so that gas earns nothing."
                    sheet.ledger.flag("no_operation_evidence", message, f"{path}.hours_run")
                ran = (
                    0
                    if entered.hours_run is None
                    else stated("entered_hours", "hours_run") / entered.clock_hours
                )
                destroyed = self._reduce(destroyed, ran, "idle")
        unpaid_pipeline = self.device.kind == "pipeline" and not self.rules.credits_pipeline
        if unpaid_pipeline or (self.device.kind == "shared_meter" and self.rules.shared_meter == "refused"):
            destroyed = self._reduce(destroyed, 0, "not_credited")
        self.sent.append(sent)
        self.destroyed.append(
            sheet.derive("entered_destroyed_t", destroyed, label) if destroyed is not sent else sent
        )

    def _less_instrument_faults(self, entered: Total, label: str, methane_t: Expr) -> Expr:
        """A total's gas is spread evenly over its days."""
        days, known = instruments.days_of(entered.start, entered.end), self.sheet.project.instruments
        served = instruments.in_service(instruments.instruments_for(known, self.device.id, "flow"), days)
        if not served.all():
            share = self.sheet.measured(
                "served_share", float(served.mean()), "The instruments' service dates", label
            )
            methane_t = self._reduce(methane_t, share, "excluded")
            message = f"No flow meter was in service on {len(days) - served.sum()} days of {label}; they earn nothing."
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
        self.lost_t[loss] += methane_t.value - left.value
        return left
