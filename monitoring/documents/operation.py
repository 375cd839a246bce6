"""The records that a period keeps beside its logs."""

from collections.abc import Sequence
from datetime import date

from calculations.words import in_words
from core.documents.figures import NO_VALUE, aligned
from core.documents.model import Block, Header, Paragraph, Table
from monitoring.documents.period import ReportedPeriod

Entry = str | float | date | None
_MISSING = ("no_inspection", "no_sludge_record", "herd_not_monitored", "too_few_samples")


def records(period: ReportedPeriod) -> list[Block]:
    blocks = [
        *_gas_records(period),
        *_flare_records(period),
        *_farm_records(period),
        *(Paragraph(message, "warning") for message in period.messages(*_MISSING)),
    ]
    return blocks or [Paragraph("No record is kept here beside the logs and totals.")]


def _table(caption: str, widths: dict[str, float], rows: Sequence[Sequence[Entry]]) -> list[Block]:
    """A column of numbers is aligned as one."""
    columns = [
        Header(title, numeric=any(isinstance(row[n], float) for row in rows), width=width)
        for n, (title, width) in enumerate(widths.items())
    ]
    cells = zip(*map(_texts, zip(*rows, strict=True)), strict=True)
    return [Table(columns, [list(row) for row in cells], caption=caption)] if rows else []


def _texts(column: Sequence[Entry]) -> list[str]:
    numbers = aligned([cell if isinstance(cell, float) else None for cell in column])
    return [
        number if isinstance(cell, float) else str(cell or NO_VALUE)
        for cell, number in zip(column, numbers, strict=True)
    ]


def _gas_records(period: ReportedPeriod) -> list[Block]:
    kept = period.records
    samples = [
        (sample.date, sample.device or "all", sample.basis or "as the flow", sample.methane)
        for sample in kept.methane_samples
    ]
    hours = [(running.device, running.start, running.end, running.hours) for running in kept.operating_hours]
    heat = [
        (
            reading.start,
            reading.end,
            in_words(reading.medium),
            reading.mass_t,
            reading.temperature_c,
            reading.pressure_kpa,
            reading.inlet_temperature_c,
        )
        for reading in kept.heat_readings
    ]
    heat_titles = ("From", "To", "Medium", "Mass, t", "Outlet, °C", "Pressure, kPa", "Inlet, °C")
    return [
        *_table(
            "Methane samples", dict.fromkeys(("Date", "Device", "Basis", "Methane fraction"), 1), samples
        ),
        *_table("Operating hours", dict.fromkeys(("Device", "From", "To", "Hours run"), 1), hours),
        *_table("Heat readings", dict.fromkeys(heat_titles, 1), heat),
    ]


def _flare_records(period: ReportedPeriod) -> list[Block]:
    """Those of the period's calendar years, since a year's efficiency rests on all of that year's."""
    devices, years = period.project.devices, period.records.years
    tests = [
        (device.id, test.date, test.efficiency, test.source)
        for device in devices
        for test in device.tests
        if test.date.year in years
    ]
    work = [
        (device.id, done.date, done.work)
        for device in devices
        for done in device.maintenance
        if done.date.year in years
    ]
    return [
        *_table("Flare tests", {"Flare": 2, "Date": 2, "Efficiency": 1.5, "Test report": 4.5}, tests),
        *_table("Flare maintenance", {"Flare": 2, "Date": 2, "Work done": 6}, work),
    ]


def _farm_records(period: ReportedPeriod) -> list[Block]:
    visits = [(visit.farm, visit.date, visit.notes) for visit in period.records.inspections]
    sludge = [
        (
            application.farm or "all",
            application.date,
            application.tonnes,
            "yes" if application.aerobic else "no",
            application.notes,
        )
        for application in period.records.sludge_applications
    ]
    return [
        *_table("On-site inspections", {"Farm": 3, "Date": 1.4, "Notes": 5.6}, visits),
        *_table(
            "Sludge applications",
            {"Farm": 3, "Date": 1.4, "Sludge, t": 1.2, "Aerobic": 1, "Where and how": 3.4},
            sludge,
        ),
    ]
