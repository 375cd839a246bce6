"""The third stage: the methane that one device was sent and destroyed in one part, as figures of the trace."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calculations.metering.metered_year import DeviceGas, Tally
from calculations.metering.parts.faults import Faults, instrument_faults
from calculations.metering.parts.gas import DeviceRecords, EnteredGas, Gas, LoggedGas
from calculations.metering.parts.part import Part
from calculations.metering.reasons import LOSSES, Reason
from calculations.readers.logs.readings import Values
from calculations.trace.expressions import Expr, total

_FLOAT_NOISE = 1e-12


@dataclass
class DeviceAccount:
    part: Part
    records: DeviceRecords
    sent: list[Expr] = field(default_factory=list)
    destroyed: list[Expr] = field(default_factory=list)
    uncredited: list[Expr] = field(default_factory=list)
    uncredited_unburnt: list[Expr] = field(default_factory=list)
    lost: dict[str, list[Expr]] = field(default_factory=dict)
    hours: dict[str, NDArray[Any]] | None = None
    """The columns of the hourly table, if the device has logs."""
    unserved_days: int = 0

    def __post_init__(self) -> None:
        self.sheet, self.device = self.part.sheet, self.records.device
        self.tally = _tally(self.part, self.records)
        self.t_per_minute = self._mean_rate_t_per_minute()

    def close(self) -> DeviceGas:
        sheet, name, gases = self.sheet, self.device.id, self.records.gases
        destroyed_t = np.zeros(len(self.part.step_minutes))
        for gas in gases:
            faults = instrument_faults(self.part, self.device, gas)
            earning = faults.served * faults.lowered
            destroyed_t[self.part.steps_of(gas.days)] += gas.destroyed * earning * gas.unit_t.value
            if isinstance(gas, LoggedGas):
                self._add_logs(gas, faults)
            elif isinstance(gas, EnteredGas):
                self._add_total(gas, faults)
        if not self.records.logged and (gap_t := float(self.records.timesheet.gap.sum()) * self.t_per_minute):
            source = "The time without a record × the mean rate of the totals"
            self._lose("gaps", sheet.measured("unrecorded_t", gap_t, source, name))
        if self.device.kind == "total_meter":
            sent = destroyed = sheet.derive("device_total_t", total(self.sent), name)
        else:
            sent = sheet.derive("device_sent_t", total(self.sent), name)
            destroyed = sheet.derive("device_destroyed_t", total(self.destroyed), name)
        likely_t = self._likely_t()
        volumes = [gas.gas_nm3 for gas in gases if gas.gas_nm3 is not None]
        return DeviceGas(
            device=self.device,
            sent_t=sent,
            destroyed_t=destroyed,
            uncredited_t=total(self.uncredited),
            uncredited_unburnt_t=total(self.uncredited_unburnt),
            lost_t={loss: total(terms) for loss, terms in self.lost.items()},
            gas_nm3=sum(float(volume.sum()) for volume in volumes) if len(volumes) == len(gases) else None,
            destroyed_by_day_t=self.part.by_day(destroyed_t),
            tally=self.tally,
            likely_t=float(likely_t.sum()),
            likely_excluded_t=float(likely_t @ (1 - self.part.included_share(self.device))),
        )

    def _mean_rate_t_per_minute(self) -> float:
        """The part's own; or with no record in it, the latest of the year."""
        name, part = self.device.id, self.part
        if self.tally.flow_hours:
            part.rates_t_per_minute[name] = self.tally.metered_t / (self.tally.flow_hours * 60)
        earlier = part.year_to_date[: part.year_to_date.index(part) + 1]
        rates = [known.rates_t_per_minute[name] for known in earlier if name in known.rates_t_per_minute]
        return rates[-1] if rates else 0

    def _likely_t(self) -> Values:
        """By step: what was metered, and the mean rate for the blanks."""
        timesheet = self.records.timesheet
        likely_t = (timesheet.no_flow + timesheet.unanalysed_minutes) * self.t_per_minute
        for gas in self.records.gases:
            likely_t[self.part.steps_of(gas.days)] += gas.metered * gas.unit_t.value
        return likely_t

    def _lose(self, loss: str, methane_t: Expr) -> None:
        if methane_t.value:
            self.lost.setdefault(loss, []).append(methane_t)

    def _add_logs(self, gas: LoggedGas, faults: Faults) -> None:
        name, timesheet, reasons = self.device.id, self.records.timesheet, gas.reasons
        served = gas.included * faults.served
        counted, at_best, destroyed = (
            methane * faults.served * faults.lowered for methane in (gas.included, gas.at_best, gas.destroyed)
        )
        losses = dict.fromkeys(LOSSES, np.zeros(len(counted))) | {
            "gaps": timesheet.gap * self.t_per_minute / gas.unit_t.value,
            "excluded": gas.metered - served,
            "calibration": served - counted,
            "flare_efficiency": counted - at_best,
            gas.shortfall: at_best - destroyed,
        }
        reasons.mark_hours(Reason.NO_DATA, timesheet.gap > 0)
        reasons.mark_hours(Reason.OUT_OF_SERVICE, (faults.served == 0) & (gas.metered > 0))
        reasons.mark_hours(Reason.LATE_CALIBRATION, faults.lowered < 1)
        assert gas.gas_nm3 is not None
        self.hours = {
            "minutes": gas.minutes,
            "gap_minutes": timesheet.gap.round(),
            "gas_nm3": gas.gas_nm3,
            "metered_nm3": gas.metered,
            "methane_nm3": counted,
            "efficiency": np.divide(destroyed, counted, out=gas.efficiency.copy(), where=counted > 0),
            "destroyed_nm3": destroyed,
            "reasons": reasons.by_hour,
        } | {f"lost_{loss}_nm3": lost for loss, lost in losses.items()}

        def summed(key: str, column: Values, source: str) -> Expr:
            return (
                self.sheet.measured(key, float(column.sum()), f"Sum of the hourly table: {source}", name)
                * gas.unit_t
            )

        self.sent.append(summed("logged_methane_nm3", counted, "flow × methane fraction, reading by reading"))
        self._add_uncredited(gas, faults, name, "logged_uncredited_nm3", "logged_uncredited_unburnt_nm3")
        if self.device.kind == "total_meter":
            return
        self.destroyed.append(
            summed("logged_destroyed_nm3", destroyed, "each hour's methane × its efficiency")
        )
        for loss, lost in losses.items():
            if lost.sum() > _FLOAT_NOISE * gas.metered.sum():
                self._lose(loss, summed(f"logged_lost_{loss}_nm3", lost, LOSSES[loss].lower()))

    def _add_total(self, gas: EnteredGas, faults: Faults) -> None:
        sheet, served = self.sheet, gas.included * faults.served
        counted = served * faults.lowered
        left_t = gas.unit_t

        def keep(key: str, kept: Values, of: Values, source: str, loss: str) -> None:
            nonlocal left_t
            if kept.sum() < of.sum() * (1 - _FLOAT_NOISE):
                share = sheet.measured(key, float(kept.sum() / of.sum()), source, gas.label)
                sheet.rule("spread totals")
                self._lose(loss, left_t * (1 - share))
                left_t = left_t * share

        keep("included_share", gas.included, gas.metered, "The excluded times", "excluded")
        keep("served_share", served, gas.included, "The instruments' service dates", "excluded")
        keep("calibration_factor", counted, served, "The instruments' calibration records", "calibration")
        equation = "sent_from_methane" if gas.gas_nm3 is None else ""
        left_t = sent_t = sheet.derive("entered_sent_t", left_t, gas.label, equation=equation)
        for loss, efficiency in gas.efficiencies:
            if loss == "idle" and 0 < efficiency.value * sent_t.value < left_t.value:
                sheet.rule("spread totals")
            self._lose(loss, left_t - sent_t * efficiency)
            left_t = sent_t * efficiency
        earning = faults.served * faults.lowered
        source = "The service dates of the flare's instruments"
        keep("shown_share", gas.destroyed * earning, gas.at_best * earning, source, "flare_faults")
        self.sent.append(sent_t)
        self.destroyed.append(
            sent_t if left_t is sent_t else sheet.derive("entered_destroyed_t", left_t, gas.label)
        )
        unserved = (faults.served == 0) | (gas.destroyed < gas.at_best)
        if gas.unit_t.value:
            self.unserved_days += round(float(gas.metered[unserved].sum()) * (gas.days.stop - gas.days.start))
        self._add_uncredited(gas, faults, gas.label, "uncredited_share", "uncredited_unburnt_share")

    def _add_uncredited(self, gas: Gas, faults: Faults, label: str, key: str, unburnt_key: str) -> None:
        """How much more there is where gas raises a deduction: all that was metered, with errors the other way."""
        if not self.part.rules.gas_raises_deductions:
            return
        earning = faults.served * faults.lowered
        more = gas.metered * faults.raised - gas.included * earning
        unburnt = more - gas.destroyed * faults.served * (faults.raised - faults.lowered)
        source = "The excluded times, and the instruments' service dates and calibration records"
        for name, methane, terms in (
            (key, more, self.uncredited),
            (unburnt_key, unburnt, self.uncredited_unburnt),
        ):
            if methane.sum() > _FLOAT_NOISE * gas.metered.sum():
                terms.append(self.sheet.measured(name, float(methane.sum()), source, label) * gas.unit_t)


def _tally(part: Part, records: DeviceRecords) -> Tally:
    timesheet, faults = records.timesheet, instrument_faults(part, records.device, records.logged)
    analysed = [gas for gas in records.gases if gas.gas_nm3 is not None]
    recorded_minutes = sum(int(part.day_minutes[gas.days].sum()) for gas in records.entered)
    if records.logged:
        recorded_minutes += int(records.logged.minutes.sum())
    return Tally(
        metered_t=sum(float(gas.metered.sum()) * gas.unit_t.value for gas in records.gases),
        flow_hours=recorded_minutes / 60,
        analysed_t=sum(float(gas.metered.sum()) * gas.unit_t.value for gas in analysed),
        analysed_nm3=sum(float(gas.gas_nm3.sum()) for gas in analysed if gas.gas_nm3 is not None),
        unanalysed_hours=float(timesheet.unanalysed_minutes.sum()) / 60,
        unanalysed_read_nm3=float(timesheet.unanalysed_nm3.sum()),
        unanalysed_nm3=float(timesheet.unanalysed_nm3 @ faults.raised),
        unanalysed_burnt_nm3=float(timesheet.unanalysed_burnt_nm3 @ (faults.raised * faults.served)),
        no_flow_hours=float(timesheet.no_flow @ faults.raised) / 60,
        no_flow_in_order_hours=float(timesheet.no_flow_in_order @ (faults.raised * faults.served)) / 60,
        in_order_t=sum(gas.usual[0] * gas.unit_t.value for gas in records.gases),
        in_order_burnt_t=sum(gas.usual[1] * gas.unit_t.value for gas in records.gases),
        surplus_t=records.surplus_t,
        flare_surplus_t=records.flare_surplus_t,
    )
