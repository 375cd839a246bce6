"""Farms that come from a herd table, and the findings that say how it was read."""

from calculations import limits
from calculations.files import Files
from calculations.schema.differences import digest
from calculations.schema.herd_file import HerdReading, marks_of, marks_of_counts
from calculations.schema.project import ProjectFile
from calculations.trace.ledger import Ledger


def with_farms_read(project: ProjectFile, files: Files) -> ProjectFile:
    """With the farms of the table that it names, which stays among its files."""
    if project.farms or not project.farm_table:
        return project
    # Imported here because the table readers double the start-up time.
    from calculations.readers.herds.farms import read_farm_table

    with files.open(project.farm_table) as file:
        table = read_farm_table(project.farm_table, file.read(limits.TABLE_BYTES + 1), project.farms_file)
    read = {"farms": table.farms, "farms_file": {}, "farms_readings": [table.reading().as_json()]}
    return ProjectFile.parse(project.as_json() | read).model_copy(update={"farm_table": project.farm_table})


def flag_herd_readings(ledger: Ledger) -> None:
    project = ledger.project
    marks = set(marks_of(project.farms) if project.farms_readings else ())
    for reading in project.farms_readings:
        _flag(ledger, reading, marks, "farms")
    for n, period in enumerate(project.monitoring_periods):
        if period.herds_reading:
            marks, path = set(marks_of_counts(period.herds)), f"monitoring_periods.{n}.herds"
            _flag(ledger, period.herds_reading, marks, path)


def _flag(ledger: Ledger, reading: HerdReading, marks: set[str], path: str) -> None:
    if marks.isdisjoint(reading.marks):
        return
    edited = [] if marks.issuperset(reading.marks) else ["Some of its herds have been changed since."]
    said = " ".join([reading.sentence, *edited, *reading.notes])
    ledger.flag("table_read", said, path, about=digest(reading.sentence))
    for doubt in reading.doubts:
        ledger.flag("table_doubt", doubt, path, about=digest(doubt))
