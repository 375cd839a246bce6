"""The fourth stage: the periods in order of date, each with the year to date that it closes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from calculations.errors import InputError
from calculations.metering.devices.energy import energy_to_date
from calculations.metering.findings import record_findings
from calculations.metering.findings.instrument_checks import check_instruments
from calculations.metering.findings.log_readings import report_readings
from calculations.metering.logs.signals import LoggedPart
from calculations.metering.metered_year import DeviceGas, MeteredYear, Tally
from calculations.metering.parts.attribution import PeriodLogs, attribute
from calculations.metering.parts.part import MeasuredMethane, Part
from calculations.metering.rules import MeteringRules
from calculations.metering.stages import Listings, meter_again, meter_part
from calculations.readers.logs.readings import Readings
from calculations.trace.expressions import Expr, total
from calculations.trace.figures import period_scope, to_date_scope
from calculations.trace.ledger import Ledger, Sheet

_FLOAT_NOISE = 1e-12


@dataclass
class MeteredPeriod:
    index: int
    """In the project file."""
    years: list[MeteredYear]
    before: dict[int, MeteredYear]
    """Every year as it stood at the end of the period before."""
    listings: Listings


@dataclass
class _OpenYear:
    """What a later period of the year needs of the earlier ones."""

    parts: list[Part] = field(default_factory=list)
    own: list[MeteredYear] = field(default_factory=list)
    latest: list[dict[str, DeviceGas]] = field(default_factory=list)
    """Each part's gas by device, as last metered."""

    def revise(self) -> None:
        for n, earlier in enumerate(self.parts[:-1]):
            if earlier.provisional:
                self.latest[n] = meter_again(earlier)

    def close(self) -> None:
        for part in self.parts:
            part.close()
        for held in (self.parts, self.own, self.latest):
            held.clear()


def metered_periods(ledger: Ledger, rules: MeteringRules) -> Iterator[MeteredPeriod]:
    periods = ledger.project.monitoring_periods
    order = sorted(range(len(periods)), key=lambda index: periods[index].start)
    history: dict[int, MeteredYear] = {}
    measured: MeasuredMethane = {}
    read: dict[str, Readings] = {}
    open_year = _OpenYear()
    for index in order:
        period, before, history = periods[index], history, dict(history)
        if period.start.year not in before:
            open_year.close()
        logs, listings = _read_logs(ledger, index, rules, read), Listings()
        parts: list[Part] = []
        if index == order[-1]:
            read.clear()
        for calendar_year in period.years:
            if parts:
                open_year.close()
            sheet = Sheet.over(ledger, period_scope(index), period.within(calendar_year))
            kind = LoggedPart if period.logs else Part
            parts.append(kind(sheet, index, rules, logs, open_year.parts, measured))
            year = _add_part(open_year, parts[-1], listings, before.get(calendar_year))
            history[calendar_year], year.history = year, history
            record_findings.check_total_meter(year)
        check_instruments(parts)
        yield MeteredPeriod(
            index, [history[calendar_year] for calendar_year in period.years], before, listings
        )
    open_year.close()


def _read_logs(ledger: Ledger, index: int, rules: MeteringRules, read: dict[str, Readings]) -> PeriodLogs:
    """`read` holds the readings of the period before, whose files often run on into this one."""
    period = ledger.project.monitoring_periods[index]
    logs = {log.model_dump_json(): log for log in period.logs}
    for key in read.keys() - logs.keys():
        del read[key]
    for key, log in logs.items():
        if key not in read:
            try:
                read[key] = ledger.files.readings(log, ledger.project.time_zone)
            except InputError as error:
                if not (path := error.problems[0].path):
                    raise
                place = f"monitoring_periods.{index}.logs.{period.logs.index(log)}"
                raise InputError(error.problems[0].message, f"{place}.{path}") from None
    readings = [read[key] for key in logs]
    record_findings.check_period(ledger, index, rules, readings)
    report_readings(ledger, index, list(logs.values()), readings)
    return attribute(ledger, list(logs.values()), readings)


def _add_part(
    open_year: _OpenYear, part: Part, listings: Listings, previous: MeteredYear | None
) -> MeteredYear:
    open_year.parts.append(part)
    if part.measured:
        open_year.revise()  # A flare's measured mean must rest on the newest samples before this part uses it.
    own = meter_part(part, listings)
    open_year.revise()
    open_year.own.append(own)
    open_year.latest.append(_by_device(own))
    if previous is None:
        return own
    spans = [span for earlier in open_year.parts for span in earlier.sheet.spans]
    sheet = Sheet.over(part.sheet.ledger, to_date_scope(part.sheet.scope), *spans)
    sheet.rule("year to date")
    claimed = [_by_device(earlier) for earlier in open_year.own]

    def to_date(gases: Sequence[DeviceGas]) -> list[DeviceGas]:
        names = [gas.device.id for gas in gases]
        return [
            _sum(sheet, [gas[name] for gas in claimed], [gas[name] for gas in open_year.latest])
            for name in names
        ]

    flows = energy_to_date(sheet, [earlier.flows for earlier in open_year.own])
    devices, meters = to_date(own.devices), to_date(own.total_meters)
    return MeteredYear(
        sheet,
        own.period,
        own.path,
        flows,
        devices,
        meters,
        list(open_year.own),
        previous,
        deducted=own.deducted,
    )


def _by_device(year: MeteredYear) -> dict[str, DeviceGas]:
    return {gas.device.id: gas for gas in year.all_gas}


def _sum(sheet: Sheet, claimed: Sequence[DeviceGas], latest: Sequence[DeviceGas]) -> DeviceGas:
    """Each period's figure as it was printed, and what has been revised since."""
    device = claimed[0].device

    def summed(revision_key: str, of: Callable[[DeviceGas], Expr]) -> Expr:
        printed = total(term for gas in claimed if (term := of(gas)).value)
        revision = sum(of(gas).value for gas in latest) - printed.value
        if abs(revision) <= _FLOAT_NOISE * printed.value:
            return printed
        source = "Earlier periods, metered again with the samples and readings of the year to date"
        return printed + sheet.measured(revision_key, revision, source, device.id)

    sent_key = "device_total_t" if device.kind == "total_meter" else "device_sent_t"
    sent = destroyed = sheet.derive(
        sent_key, summed("revised_sent_t", lambda gas: gas.sent_t), device.id, equation="sum_of_periods"
    )
    if device.kind != "total_meter":
        burnt = summed("revised_destroyed_t", lambda gas: gas.destroyed_t)
        destroyed = sheet.derive("device_destroyed_t", burnt, device.id, equation="sum_of_periods")
    volumes = [gas.gas_nm3 for gas in latest if gas.gas_nm3 is not None]
    return DeviceGas(
        device=device,
        sent_t=sent,
        destroyed_t=destroyed,
        uncredited_t=summed("revised_uncredited_t", lambda gas: gas.uncredited_t),
        uncredited_unburnt_t=summed("revised_uncredited_unburnt_t", lambda gas: gas.uncredited_unburnt_t),
        lost_t={},
        gas_nm3=sum(volumes) if len(volumes) == len(latest) else None,
        destroyed_by_day_t=np.concatenate([gas.destroyed_by_day_t for gas in latest]),
        tally=Tally.of(gas.tally for gas in latest),
    )
