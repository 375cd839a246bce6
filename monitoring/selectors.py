"""Reads."""

from collections.abc import Callable, Mapping
from datetime import date

from django.db.models import QuerySet

from calculations.logs.parquet import from_parquet
from calculations.logs.proposal import Proposal, propose
from calculations.logs.readings import Readings
from calculations.schema.equipment import Device
from calculations.schema.logs import Log
from calculations.schema.tables import TableOptions
from core.models import StoredFile
from core.storage import StoredFiles, open_file
from monitoring.models import LogImport
from projects.models import Project


def imports_of(project: Project) -> QuerySet[LogImport]:
    return project.log_imports.select_related("original", "job", "parquet")


def imports_between(project: Project, first: date, last: date) -> QuerySet[LogImport]:
    imported = imports_of(project).filter(state=LogImport.State.IMPORTED)
    return imported.filter(first_day__lte=last, last_day__gte=first).order_by("first_day", "sha256")


def log_of(log_import: LogImport) -> Log:
    assert log_import.mapping
    return Log.parse(log_import.mapping | {"file": log_import.file_name})


def remembered_mappings(project: Project) -> list[dict[str, object]]:
    used = project.log_imports.filter(parquet__isnull=False).values_list("mapping", flat=True)[:50]
    return [mapping for mapping in used if mapping]


class ImportedFiles(StoredFiles):
    """Reads a log from its Parquet copy where that was made with the same mapping and time zone."""

    def __init__(
        self,
        project: Project,
        by_name: Mapping[str, StoredFile],
        on_read: Callable[[str], None] = lambda name: None,
    ) -> None:
        super().__init__(by_name)
        self.on_read = on_read
        self.copies: dict[str, list[LogImport]] = {}
        for log_import in imports_of(project).filter(parquet__isnull=False):
            self.copies.setdefault(log_import.file_name, []).append(log_import)

    def readings(self, log: Log, time_zone: str | None) -> Readings:
        self.on_read(log.file)
        for copy in self.copies.get(log.file, []):
            if copy.parquet and copy.time_zone == (time_zone or "") and log_of(copy) == log:
                with open_file(copy.parquet) as file:
                    return from_parquet(file)
        return super().readings(log, time_zone)


def proposal_for(log_import: LogImport, options: TableOptions) -> Proposal:
    project = log_import.project
    devices = [Device.parse(device.data) for device in project.devices.all()]
    with open_file(log_import.original) as file:
        return propose(log_import.original.name, file, options, devices, remembered_mappings(project))
