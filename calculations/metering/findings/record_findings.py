"""Findings about a period's records."""

from collections.abc import Sequence
from datetime import datetime, time

import numpy as np

from calculations.errors import InputError
from calculations.metering.devices.device_gas import DeviceAccount
from calculations.metering.logs.combustion import counted_devices
from calculations.metering.metered_year import DeviceGas, MeteredYear
from calculations.metering.reasons import Reason
from calculations.metering.rules import MeteringRules
from calculations.readers.logs.readings import Readings
from calculations.result import Gap
from calculations.schema.periods import MonitoringPeriod
from calculations.tools.flaring import LOW_FLARE_DEDUCTION
from calculations.tools.gwp import gwp
from calculations.trace.figures import period_scope
from calculations.trace.ledger import Ledger, Sheet, finding_id

_METER_TOLERANCE = 1e-9


def check_period(ledger: Ledger, index: int, rules: MeteringRules, logs: Sequence[Readings]) -> None:
    project, sheet = ledger.project, Sheet(ledger, period_scope(index))
    period, path = project.monitoring_periods[index], f"monitoring_periods.{index}"
    pipelines = {device.id for device in project.devices if device.kind == "pipeline"}
    measured = {(instrument.device, instrument.quantity) for instrument in project.instruments}
    metered = {
        column.device for log in period.logs for column in log.columns.values() if column.quantity == "flow"
    }
    metered |= {entered.device for entered in period.totals}
    for n, device in enumerate(project.devices):
        if twice := metered.intersection(device.serves):
            raise InputError(
                f"{min(map(str, twice))} has its own flow too, so its gas would count twice.",
                f"devices.{n}.serves",
            )
        if device.id not in metered:
            continue
        if not rules.credits_pipeline and not pipelines.isdisjoint((device.id, *device.serves)):
            ledger.flag("pipeline_not_credited", f"Gas sent to {device.id} earns nothing.", f"devices.{n}")
        if device.kind == "shared_meter" and rules.shared_meter == "refused":
            ledger.flag(
                "shared_meter_not_allowed",
                f"{device.id} serves several devices, so its gas earns nothing.",
                f"devices.{n}",
            )
        if unrecorded := [
            name for name in ("flow", "methane") if measured.isdisjoint([(device.id, name), (None, name)])
        ]:
            message = f"No instrument is on record for the {' or '.join(unrecorded)} of {device.id}."
            ledger.flag("no_instrument", message, "instruments", about=device.id)
    if project.operation_start and period.start < project.operation_start:
        message = f"The period begins on {period.start}, before the plant did on {project.operation_start}."
        sheet.flag("implausible_input", message, "operation_start", about=sheet.scope)
    if period.substitution and not rules.allows_substitution:
        message = f"{project.methodology} has no procedure for filling gaps, so substitution is a deviation."
        sheet.flag("substitution_deviation", message, f"{path}.substitution")
    for log in period.logs:
        if log.interval_minutes and log.interval_minutes > 60:
            message = f"{log.file} is logged every {log.interval_minutes} minutes; the rules count hours or minutes."
            sheet.flag("coarse_interval", message, f"{path}.logs", about=log.interval_minutes)
    if notes := [note for readings in logs for note in readings.notes]:
        more = f" {len(notes) - 3} more such notes are with the imports." if len(notes) > 3 else ""
        sheet.flag("log_notes", " ".join(notes[:3]) + more, f"{path}.logs")
    _check_exclusions(sheet, period, path)


def _check_exclusions(sheet: Sheet, period: MonitoringPeriod, path: str) -> None:
    midnight = datetime.combine(period.start, time())
    for n, exclusion in enumerate(period.exclusions):
        if exclusion.start < midnight:
            message = (
                f"The exclusion from {exclusion.start:%Y-%m-%d %H:%M} begins before this period, and does nothing "
                "to earlier ones. Enter that time in the period that it belongs to."
            )
            sheet.flag("exclusion_before_period", message, f"{path}.exclusions.{n}.start")
    for earlier in sheet.project.monitoring_periods:
        for exclusion in earlier.exclusions if earlier.start < period.start else ():
            if exclusion.end > midnight and exclusion.start.date() <= period.end:
                message = (
                    f"An exclusion of the period from {earlier.start} holds here too, up to "
                    f"{exclusion.end:%Y-%m-%d %H:%M}: {exclusion.reason}"
                )
                sheet.flag(
                    "times_excluded", message, f"{path}.exclusions", about=f"{exclusion.start:%Y-%m-%d %H%M}"
                )
    if period.exclusions:
        sheet.flag(
            "times_excluded",
            f"{len(period.exclusions)} time ranges are excluded and earn nothing."
            if len(period.exclusions) > 1
            else "1 time range is excluded and earns nothing.",
            f"{path}.exclusions",
        )


def check_device(account: DeviceAccount, gas: DeviceGas, gaps: Sequence[Gap]) -> None:
    sheet, name, is_meter = account.sheet, gas.device.id, gas.device.kind == "total_meter"
    about, per_t = f"{sheet.year}.{name}", gwp(sheet).value
    if gaps:
        hours, longest = account.records.timesheet.gap.sum() / 60, max(gaps, key=lambda gap: gap.minutes)
        effect = "count as no gas" if is_meter else "earn nothing"
        message = (
            f"{name} has no usable readings for {round(hours, 2):,g} hours of {sheet.year}, which {effect}. "
            f"The longest gap is {longest.start:%Y-%m-%d %H:%M} to {longest.end:%Y-%m-%d %H:%M}."
        )
        at_stake = None if is_meter or "gaps" not in gas.lost_t else gas.lost_t["gaps"].value * per_t
        sheet.flag("data_gap", message, f"{account.part.path}.logs", about=about, tonnes=at_stake)
    logged, unserved = account.records.logged, []
    if logged and (count := np.count_nonzero(logged.reasons.has(Reason.OUT_OF_SERVICE))):
        unserved.append(f"{count:,} hours")
    if account.unserved_days:
        unserved.append(f"{account.unserved_days:,} days of totals")
    if unserved:
        message = (
            f"In {' and '.join(unserved)} of {sheet.year}, "
            f"readings of {name} come from no instrument in service; they are not credited."
        )
        sheet.flag("instrument_out_of_service", message, "instruments", about=f"{sheet.scope}.{about}")
    if (penalty := gas.lost_t.get("calibration")) and not is_meter:
        message = (
            f"Late or failed calibration costs {name} {penalty.value:,.3f} t of methane in {sheet.year}."
        )
        about = f"{sheet.scope}.{about}"
        sheet.flag("calibration_penalty", message, "instruments", about=about, tonnes=penalty.value * per_t)
    _price_unknown_height(account, per_t)


def _price_unknown_height(account: DeviceAccount, tco2e_per_t: float) -> None:
    """Adds this part's tonnes to the period's finding: the deduction, on the methane that earned anything."""
    logged, sheet = account.records.logged, account.sheet
    devices = counted_devices(sheet.project.devices, account.device, account.part.rules)
    # Behind a shared meter the poorest device counts, so another flare may hold the efficiency down.
    if (
        not logged
        or not account.hours
        or any(device.kind == "open_flare" or device.low_height for device in devices)
    ):
        return
    inverse_best = np.divide(
        logged.included, logged.at_best, out=np.zeros(len(logged.at_best)), where=logged.at_best > 0
    )
    burnt_t = float(account.hours["destroyed_nm3"] @ inverse_best) * logged.unit_t.value
    for device in devices:
        key = finding_id("flare_height_unknown", f"{account.part.path}.logs", device.id)
        if finding := sheet.ledger.findings.get(key):
            finding.tonnes = (finding.tonnes or 0) + burnt_t * LOW_FLARE_DEDUCTION * tco2e_per_t


def check_total_meter(year: MeteredYear) -> None:
    """By methane, and by gas too, as an analyser of the total meter's own could hide a faulty flow meter."""
    sheet, sent, meters = year.sheet, year.sent_t().value, year.total_meters
    if not (through_t := year.total_meter_t()):
        return
    through = through_t.value
    gas_sent, gas_through = (sum(gas.gas_nm3 or 0 for gas in group) for group in (year.devices, meters))
    if sent > through * (1 + _METER_TOLERANCE):
        amounts = f"{sent:,.3f} t of methane went into the devices, but {through:,.3f} t"
    elif gas_sent > gas_through * (1 + _METER_TOLERANCE) and all(gas.gas_nm3 is not None for gas in meters):
        amounts = f"{gas_sent:,.0f} Nm³ of gas went into the devices, but {gas_through:,.0f} Nm³"
    else:
        return
    sheet.flag(
        "devices_exceed_total",
        f"In {sheet.year}, {amounts} through the total meter.",
        f"{year.path}.logs",
        about=sheet.year,
        tonnes=max(sent - through, 0) * gwp(sheet).value,
    )
