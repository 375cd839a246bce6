"""Farms that come from a herd table, and the findings that say how it was read."""

from calculations import limits
from calculations.files import Files
from calculations.schema.differences import digest
from calculations.schema.herd_file import marks_of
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


def flag_farms_readings(ledger: Ledger) -> None:
    readings = ledger.project.farms_readings
    marks = set(marks_of(ledger.project.farms) if readings else ())
    for reading in readings:
        if not marks.isdisjoint(reading.marks):
            edited = [] if marks.issuperset(reading.marks) else ["Some of its herds have been changed since."]
            said = " ".join([reading.sentence, *edited, *reading.notes])
            ledger.flag("table_read", said, "farms", about=digest(reading.sentence))
            for doubt in reading.doubts:
                ledger.flag("table_doubt", doubt, "farms", about=digest(doubt))
