"""Findings about the records that AMS-III.D wants for each monitoring period."""

from calculations.metering.metered_year import MeteredYear
from calculations.words import listed


def check_records(year: MeteredYear) -> None:
    sheet, period, path = year.sheet, year.period, year.path
    farms = [farm.name for farm in sheet.project.farms]
    # An inspection for a period may follow its end, but cannot come before it.
    inspected = {visit.farm for visit in period.inspections if visit.date >= period.start}
    if missing := [name for name in farms if name not in inspected]:
        sheet.flag(
            "no_inspection",
            f"No on-site inspection is recorded for {listed(missing)}.",
            f"{path}.inspections",
        )
    applied = {application.farm for application in period.sludge_applications}
    if None not in applied and (missing := [name for name in farms if name not in applied]):
        sheet.flag(
            "no_sludge_record",
            f"No sludge application is recorded for {listed(missing)}.",
            f"{path}.sludge_applications",
        )
    for n, application in enumerate(period.sludge_applications):
        if not application.aerobic and not period.sludge:
            message = f"The sludge of {application.date} was not applied aerobically."
            sheet.flag("sludge_not_aerobic", message, f"{path}.sludge_applications.{n}.aerobic")
