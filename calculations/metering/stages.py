"""One part, from its records to its gas and energy."""

from dataclasses import dataclass, field

import polars as pl

from calculations.metering.devices import across_devices
from calculations.metering.devices.device_gas import DeviceAccount
from calculations.metering.devices.energy import metered_energy
from calculations.metering.findings import record_findings
from calculations.metering.hourly_table import device_rows
from calculations.metering.logs import outages
from calculations.metering.logs.logged_gas import logged_records
from calculations.metering.logs.signals import signals_of
from calculations.metering.metered_year import DeviceGas, MeteredYear
from calculations.metering.parts.gas import DeviceRecords, Timesheet
from calculations.metering.parts.part import Part
from calculations.metering.totals.entered_gas import enter_total
from calculations.result import Gap
from calculations.schema.equipment import Device


@dataclass
class Listings:
    """What a period's result lists beside its figures."""

    hours: list[pl.DataFrame] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    stops: list[Gap] = field(default_factory=list)
    gap_count: int = 0
    stop_count: int = 0


def meter_part(part: Part, listings: Listings) -> MeteredYear:
    gases = []
    for account in _accounts(part):
        gases.append(gas := account.close())
        gaps, count = outages.gaps(part, account.records, account.t_per_minute)
        listings.gaps += gaps
        listings.gap_count += count
        listings.stops += account.records.stops
        listings.stop_count += account.records.stop_count
        if account.hours:
            listings.hours.append(
                device_rows(account.hours, part.index + 1, gas.device.id, part.first_minute, part.zone)
            )
        record_findings.check_device(account, gas, gaps)
    devices = [gas for gas in gases if gas.device.kind != "total_meter"]
    meters = [gas for gas in gases if gas.device.kind == "total_meter"]
    flows, deducted = metered_energy(part, devices)
    return MeteredYear(part.sheet, part.period, part.path, flows, devices, meters, deducted=deducted)


def meter_again(part: Part) -> dict[str, DeviceGas]:
    """An earlier part's gas by device, as the year to date now shows it."""
    part.provisional = False
    with part.off_the_record():
        return {account.device.id: account.close() for account in _accounts(part)}


def _accounts(part: Part) -> list[DeviceAccount]:
    devices = part.sheet.project.devices
    on_shared_meters = {name for device in devices for name in device.serves}
    totals: dict[str, list[int]] = {}
    for n, entered in enumerate(part.period.totals):
        if entered.start.year == part.sheet.year:
            totals.setdefault(entered.device, []).append(n)
    records = [
        _records(part, device, totals.get(device.id, []))
        for device in devices
        if device.id not in on_shared_meters
    ]
    across_devices.count_once(part, records)
    across_devices.excuse_silence(part, records)
    return [DeviceAccount(part, held) for held in records]


def _records(part: Part, device: Device, totals: list[int]) -> DeviceRecords:
    included_share = part.included_share(device)
    if (signals := signals_of(part)) and signals.channels(device.id, "flow"):
        records = logged_records(signals, device)
    else:
        records = DeviceRecords(device, Timesheet.blank(part.step_minutes, included_share))
    for n in totals:
        enter_total(part, records, n, included_share)
    return records
