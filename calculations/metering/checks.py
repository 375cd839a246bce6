"""Findings about a period's records."""

from collections.abc import Sequence

import numpy as np

from calculations.errors import InputError
from calculations.ledger import Ledger, Sheet
from calculations.logs.readings import Readings
from calculations.metering.device_hours import DeviceHours
from calculations.metering.device_year import DeviceYear
from calculations.metering.instruments import PENALISED, instruments_for
from calculations.metering.metered_year import MeteredYear
from calculations.metering.reasons import Reason
from calculations.metering.rules import MeteringRules
from calculations.result import Gap
from calculations.schema.periods import MonitoringPeriod
from calculations.tools.gwp import gwp

_METER_TOLERANCE = 1e-9


def check_period(
    ledger: Ledger, period: MonitoringPeriod, path: str, rules: MeteringRules, logs: Sequence[Readings]
) -> None:
    project = ledger.project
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
        if device.kind == "pipeline" and not rules.credits_pipeline:
            ledger.flag("pipeline_not_credited", f"Gas sent to {device.id} earns nothing.", f"devices.{n}")
        if device.kind == "shared_meter" and rules.shared_meter == "refused":
            ledger.flag(
                "shared_meter_not_allowed",
                f"{device.id} serves several devices, so its gas earns nothing.",
                f"devices.{n}",
            )
        if unrecorded := [
            name for name in PENALISED if not instruments_for(project.instruments, device.id, name)
        ]:
            message = f"No instrument is on record for the {' or '.join(unrecorded)} of {device.id}."
            ledger.flag("no_instrument", message, "instruments", about=device.id)
    if period.substitution and not rules.allows_substitution:
        message = f"{project.methodology} has no procedure for filling gaps, so substitution is a deviation."
        ledger.flag("substitution_deviation", message, f"{path}.substitution")
    for log in period.logs:
        if log.interval_minutes > 60:
            message = f"{log.file} is logged every {log.interval_minutes} minutes; the rules count hours or minutes."
            ledger.flag("coarse_interval", message, f"{path}.logs", about=log.interval_minutes)
    if notes := [note for readings in logs for note in readings.notes]:
        more = f" {len(notes) - 3} more such notes are with the imports." if len(notes) > 3 else ""
        ledger.flag("log_notes", " ".join(notes[:3]) + more, f"{path}.logs")
    if period.exclusions:
        ledger.flag(
            "times_excluded",
            f"{len(period.exclusions)} time ranges are excluded and earn nothing."
            if len(period.exclusions) > 1
            else "1 time range is excluded and earns nothing.",
            f"{path}.exclusions",
        )


def check_device_year(
    sheet: Sheet, path: str, year: DeviceYear, hours: DeviceHours | None, gaps: Sequence[Gap]
) -> None:
    name, about = year.device.id, f"{sheet.year}.{year.device.id}"
    per_t = gwp(sheet).value
    if gaps:
        minutes = int(hours.columns["gap_minutes"].sum()) if hours else sum(gap.minutes for gap in gaps)
        longest = max(gaps, key=lambda gap: gap.minutes)
        effect = "count as no gas" if year.device.kind == "total_meter" else "earn nothing"
        message = (
            f"{name} has no usable readings for {round(minutes / 60, 2):,g} hours of {sheet.year}, which {effect}. "
            f"The longest gap is {longest.start:%Y-%m-%d %H:%M} to {longest.end:%Y-%m-%d %H:%M}."
        )
        at_stake = year.lost_t["gaps"] * per_t if hours and year.device.kind != "total_meter" else None
        sheet.ledger.flag("data_gap", message, f"{path}.logs", about=about, tonnes=at_stake)
    if hours and (count := np.count_nonzero(hours.columns["reasons"] & Reason.OUT_OF_SERVICE.value)):
        message = (
            f"In {count:,} hours of {sheet.year}, "
            f"readings of {name} come from no instrument in service; they are not credited."
        )
        sheet.ledger.flag("instrument_out_of_service", message, "instruments", about=f"{sheet.scope}.{about}")
    if (penalty := year.lost_t["calibration"]) and year.device.kind != "total_meter":
        message = f"Late calibration costs {name} {penalty:,.3f} t of methane in {sheet.year}."
        sheet.ledger.flag(
            "calibration_penalty",
            message,
            "instruments",
            about=f"{sheet.scope}.{about}",
            tonnes=penalty * per_t,
        )


def check_total_meter(year: MeteredYear, meters: Sequence[DeviceYear]) -> None:
    """By methane, and by gas too, as an analyser of the total meter's own could hide a faulty flow meter."""
    sheet, sent = year.sheet, year.sent_t().value
    if not year.total_meter_t:
        return
    through = year.total_meter_t.value
    gas_sent, gas_through = (sum(one.gas_nm3 or 0 for one in group) for group in (year.devices, meters))
    if sent > through * (1 + _METER_TOLERANCE):
        amounts = f"{sent:,.3f} t of methane went into the devices, but {through:,.3f} t"
    elif gas_sent > gas_through * (1 + _METER_TOLERANCE) and all(one.gas_nm3 is not None for one in meters):
        amounts = f"{gas_sent:,.0f} Nm³ of gas went into the devices, but {gas_through:,.0f} Nm³"
    else:
        return
    sheet.ledger.flag(
        "devices_exceed_total",
        f"In {sheet.year}, {amounts} through the total meter.",
        f"{year.path}.logs",
        about=sheet.year,
        tonnes=max(sent - through, 0) * gwp(sheet).value,
    )
