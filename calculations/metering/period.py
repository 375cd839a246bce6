"""Reading one monitoring period's logs and records, year by year."""

from dataclasses import dataclass, field
from datetime import datetime, time, timedelta

import numpy as np
import polars as pl

from calculations.expressions import total
from calculations.ledger import Ledger, Sheet
from calculations.logs.timeline import Timeline
from calculations.metering import checks, instruments
from calculations.metering.device_hours import device_hours
from calculations.metering.device_year import DeviceAccount, DeviceYear
from calculations.metering.heat import heat_from_readings_tj
from calculations.metering.hourly_table import device_rows
from calculations.metering.metered_year import MeteredYear
from calculations.metering.rules import MeteringRules
from calculations.metering.signals import Signals
from calculations.result import Gap
from calculations.schema.equipment import Device
from calculations.schema.periods import MonitoringPeriod
from calculations.tools.flows import Flows
from calculations.tools.substitution import stretches
from calculations.trace import period_scope


@dataclass
class MeteredPeriod:
    period: MonitoringPeriod
    index: int
    years: list[MeteredYear] = field(default_factory=list)
    hours: list[pl.DataFrame] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)

    @property
    def path(self) -> str:
        return f"monitoring_periods.{self.index}"


def meter_period(ledger: Ledger, index: int, rules: MeteringRules) -> MeteredPeriod:
    period, zone = ledger.project.monitoring_periods[index], ledger.project.time_zone
    metered = MeteredPeriod(period, index)
    logs = [ledger.files.readings(log, zone) for log in period.logs]
    checks.check_period(ledger, period, metered.path, rules, logs)
    instruments.check_instruments(ledger, period, period_scope(index))
    timeline = Timeline(logs)
    del logs  # The timeline has what it needs, and ten years of readings are most of the memory.
    for year in period.years:
        sheet = Sheet(ledger, period_scope(index), year, period.days_in(year))
        metered.years.append(_meter_year(metered, sheet, timeline, rules))
    return metered


def _meter_year(
    metered: MeteredPeriod, sheet: Sheet, timeline: Timeline, rules: MeteringRules
) -> MeteredYear:
    period, path = metered.period, metered.path
    signals = Signals(sheet, period, path, timeline)
    on_shared_meters = {name for device in sheet.project.devices for name in device.serves}
    devices: list[DeviceYear] = []
    for device in sheet.project.devices:
        if device.id in on_shared_meters:
            continue
        hours = device_hours(signals, device, rules) if signals.channels(device.id, "flow") else None
        if hours:
            first_minute = signals.first_minute + signals.core.start
            metered.hours.append(device_rows(hours, metered.index + 1, device.id, first_minute, signals.zone))
        devices.append(DeviceAccount(signals, device, rules).close(hours))
        gaps = hours.gaps if hours else _days_without_totals(sheet, period, device)
        metered.gaps += gaps
        checks.check_device_year(sheet, path, devices[-1], hours, gaps)
    meters = [one for one in devices if one.device.kind == "total_meter"]
    flows = Flows(
        sheet, period, path, full_year=False, derived_heat_tj=heat_from_readings_tj(sheet, period, path)
    )
    takers = [one for one in devices if one.device.kind != "total_meter"]
    through = sheet.derive("total_meter_t", total(one.sent_t for one in meters)) if meters else None
    year = MeteredYear(sheet, period, path, flows, takers, through)
    checks.check_total_meter(year, meters)
    return year


def _days_without_totals(sheet: Sheet, period: MonitoringPeriod, device: Device) -> list[Gap]:
    days = instruments.days_of(*period.within(sheet.calendar_year))
    totals = [entered for entered in period.totals if entered.device == device.id]
    bare = np.array([not any(entered.start <= day <= entered.end for entered in totals) for day in days])
    first = datetime.combine(days[0], time())
    return [
        Gap(
            device=device.id,
            start=first + timedelta(start),
            end=first + timedelta(end),
            minutes=(end - start) * 24 * 60,
        )
        for start, end in stretches(bare)
    ]
