"""Reads."""

from collections.abc import Callable, Collection, Mapping
from datetime import date, timedelta

from django.db.models import QuerySet

from calculations.readers.logs.parquet import from_parquet
from calculations.readers.logs.readings import Readings
from calculations.readers.logs.remarks import Remarks
from calculations.schema.farms import Farm
from calculations.schema.logs import CONSUMED, Log
from core.models import StoredFile
from core.storage.stored_files import StoredFiles, open_file
from monitoring.models import LogImport, Period
from projects.models import Project


def imports_of(project: Project) -> QuerySet[LogImport]:
    return project.log_imports.select_related("original", "job", "parquet")


def reaches(log_import: LogImport, first: date, last: date, time_zone: str | None) -> bool:
    """Its days were found in the time zone of its import; in another they can lie up to 26 hours off."""
    if not (log_import.first_day and log_import.last_day and log_import.mapping):
        return False
    rulings = (log_import.review or {}).get("rulings", ())
    has_own_clock = "clock" in log_import.mapping or "heading offset" in rulings
    has_moved = has_own_clock and log_import.time_zone != (time_zone or "")
    slack = timedelta(2 if has_moved else 0)
    return log_import.first_day - slack <= last and log_import.last_day + slack >= first


def counted_imports(project: Project) -> list[LogImport]:
    return list(imports_of(project).filter(state=LogImport.State.IMPORTED).order_by("first_day", "sha256"))


def waiting_imports(project: Project) -> list[LogImport]:
    pending = imports_of(project).filter(state=LogImport.State.PENDING).order_by("created_at")
    return [log for log in pending if log.is_waiting]


def log_of(log_import: LogImport) -> Log:
    assert log_import.mapping
    return Log.parse(log_import.mapping | {"file": log_import.file_name})


def log_of_copy(log_import: LogImport) -> Log:
    """As its Parquet copy was made, before any device was renamed."""
    return Log.parse({**(log_import.copy_mapping or log_import.mapping or {}), "file": log_import.file_name})


def periods_lacking_consumption(project: Project) -> list[Period]:
    zone = project.data.get("time_zone")
    logs = [
        log
        for log in counted_imports(project)
        if any(column["quantity"] == CONSUMED for _, column in log.columns)
    ]
    return [
        period
        for period in project.periods.all()
        if f"{CONSUMED}_mwh" not in period.data
        and not any(reaches(log, period.start, period.end, zone) for log in logs)
    ]


def farms_of(project: Project) -> list[Farm]:
    return [Farm.parse(farm.data) for farm in project.farms.all()]


class ImportedFiles(StoredFiles):
    """Reads a log from its Parquet copy where that was made with the same mapping and time zone."""

    def __init__(
        self,
        project: Project,
        by_name: Mapping[str, StoredFile],
        on_read: Callable[[str], None] = lambda name: None,
        devices: Collection[str] | None = None,
    ) -> None:
        """With `devices`, the other devices' channels may be left out."""
        super().__init__(by_name)
        self.devices = devices
        self.on_read = on_read
        self.copies: dict[str, list[LogImport]] = {}
        for log_import in imports_of(project).filter(parquet__isnull=False):
            self.copies.setdefault(log_import.file_name, []).append(log_import)

    def readings(self, log: Log, time_zone: str | None) -> Readings:
        self.on_read(log.file)
        for copy in self.copies.get(log.file, []):
            if not copy.parquet or copy.time_zone != (time_zone or ""):
                continue
            if (names := _names_now(copy, log)) is not None:
                wanted = self.devices and [old for old, new in names.items() if new in self.devices]
                with open_file(copy.parquet) as file:
                    read = from_parquet(file, wanted)
                read.channels = {
                    channel._replace(device=names[channel.device]): values
                    for channel, values in read.channels.items()
                }
                read.remarks = Remarks.from_json(copy.review or {})
                return read
        return super().readings(log, time_zone)


def _names_now(copy: LogImport, log: Log) -> dict[str, str] | None:
    """Each device's name in `log`, by its name in the Parquet copy. None if that was made otherwise."""
    made_with = log_of_copy(copy)
    if log not in (made_with, log_of(copy)):
        return None
    return {
        column.device or "": log.columns[header].device or "" for header, column in made_with.columns.items()
    }
