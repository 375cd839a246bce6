"""Findings about the records that AMS-III.D wants for each monitoring period."""

from calculations.metering.metered_year import MeteredYear
from calculations.schema.base import AMS_V21
from calculations.schema.equipment import FLARES
from calculations.tables.words import listed


def check_records(year: MeteredYear) -> None:
    ledger, period, path = year.sheet.ledger, year.period, year.path
    farms = [farm.name for farm in ledger.project.farms]
    # An inspection for a period may follow its end, but cannot come before it.
    inspected = {one.farm for one in period.inspections if one.date >= period.start}
    if missing := [name for name in farms if name not in inspected]:
        ledger.flag(
            "no_inspection",
            f"No on-site inspection is recorded for {listed(missing)}.",
            f"{path}.inspections",
        )
    applied = {one.farm for one in period.sludge_applications}
    if None not in applied and (missing := [name for name in farms if name not in applied]):
        ledger.flag(
            "no_sludge_record",
            f"No sludge application is recorded for {listed(missing)}.",
            f"{path}.sludge_applications",
        )
    for n, application in enumerate(period.sludge_applications):
        if not application.aerobic:
            message = f"The sludge of {application.date} was not applied aerobically."
            ledger.flag("sludge_not_aerobic", message, f"{path}.sludge_applications.{n}.aerobic")
    is_v21 = ledger.project.methodology in AMS_V21
    for source in ("fuels", "transport", "composting") if is_v21 else ("fuels",):
        if getattr(ledger.project.plan, source, None) and not getattr(period, source):
            ledger.flag(
                "planned_source_missing",
                f"The plan has {source}, but this period states none.",
                f"{path}.{source}",
            )
    flares = {device.id for device in ledger.project.devices if device.kind in FLARES}
    if is_v21 and any(entered.device in flares and entered.methane_t for entered in period.totals):
        message = (
            "A flare's total gives only the methane destroyed, so none is counted as unburnt. "
            "Give its gas and efficiency to count it."
        )
        ledger.flag("source_absent", message, f"{path}.totals")
