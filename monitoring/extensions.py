"""Monitoring's part of the project file."""

from typing import Any

from calculations import limits
from calculations.errors import InputError
from calculations.files import Files
from calculations.schema.base import Section, entry
from calculations.schema.logs import Log
from calculations.schema.project import ProjectFile
from calculations.submission.archive import ZipFiles
from monitoring.models import Device, Instrument, LogImport, Period, PeriodCorrection
from monitoring.selectors.attention import calibrations_due
from monitoring.selectors.logs import counted_imports, log_of, reaches
from monitoring.services import examples, imports
from projects.drafts import Draft
from projects.extensions import Extension, Snapshot
from projects.models import Project
from projects.selectors.frozen import submitted_periods
from projects.selectors.projects import design_document, main_scenario

LOGS_FILE = "logs.json"


class _LogsOutsidePeriods(Section):
    """A project file names a log only within a period."""

    logs: list[Log] = entry("Logs that reach into no period", default=list, max_length=limits.ZIP_MEMBERS)


def add_to_forecast(project: Project, snapshot: Snapshot) -> None:
    for key, records in (("devices", project.devices.all()), ("instruments", project.instruments.all())):
        if records:
            snapshot.document[key] = [record.in_forecast(record.data) for record in records]


def add_to_snapshot(project: Project, snapshot: Snapshot) -> None:
    imported, zone = counted_imports(project), snapshot.document.get("time_zone")
    periods = []
    for period in project.periods.all():
        reaching = [log for log in imported if reaches(log, period.start, period.end, zone)]
        snapshot.files |= {log.file_name: log.original for log in reaching}
        periods.append(
            period.data | {"logs": [{**(log.mapping or {}), "file": log.file_name} for log in reaching]}
        )
    snapshot.document |= {
        "devices": [device.data for device in project.devices.all()],
        "instruments": [instrument.data for instrument in project.instruments.all()],
        "monitoring_periods": periods,
        "submitted_periods": submitted_periods(project),
        "period_corrections": [correction.data for correction in project.periodcorrections.all()],
    }


def add_to_export(project: Project, snapshot: Snapshot) -> dict[str, Any]:
    outside = [log for log in counted_imports(project) if log.file_name not in snapshot.files]
    snapshot.files |= {log.file_name: log.original for log in outside}
    return {LOGS_FILE: {"logs": [log_of(log).as_json() for log in outside]}} if outside else {}


def check(project: Project) -> None:
    """Periods stay inside the crediting period and apart, and whatever names a device finds it."""
    document = {
        "devices": [device.data for device in project.devices.all()],
        "instruments": [instrument.data for instrument in project.instruments.all()],
        "monitoring_periods": [period.data for period in project.periods.all()],
    }
    if any(document.values()):
        ProjectFile.parse(design_document(main_scenario(project)) | document)
    known = {None, *(device["id"] for device in document["devices"])}
    in_use = project.log_imports.exclude(state=LogImport.State.WITHDRAWN).filter(mapping__isnull=False)
    for name, mapping in in_use.values_list("original__name", "mapping"):
        for header, column in (mapping or {})["columns"].items():
            if column.get("device") not in known:
                message = f"The log {name} has readings of {column['device']!r}. Withdraw it first."
                raise InputError(message, f"columns.{header}.device")


def import_from(draft: Draft, imported: ProjectFile, files: Files) -> None:
    project = draft.project
    for device in imported.devices:
        draft.add_record(Device(project=project), device.as_json())
    for instrument in imported.instruments:
        draft.add_record(Instrument(project=project), instrument.as_json())
    for correction in imported.period_corrections:
        draft.add_record(PeriodCorrection(project=project), correction.as_json())
    logs: dict[str, Log] = {}
    for n, period in enumerate(imported.monitoring_periods):
        draft.add_record(
            Period(project=project),
            {key: value for key, value in period.as_json().items() if key != "logs"},
        )
        for m, log in enumerate(period.logs):
            if logs.setdefault(log.file, log) != log:
                raise InputError(
                    "A stored file has one mapping. Merge its columns into one log.",
                    f"monitoring_periods.{n}.logs.{m}",
                )
    if isinstance(files, ZipFiles) and LOGS_FILE in files.names:
        for log in _LogsOutsidePeriods.parse(files.read_json(LOGS_FILE), LOGS_FILE).logs:
            logs.setdefault(log.file, log)
    imports.draft_imports(draft, logs.values(), files, [device.id for device in imported.devices])


EXTENSION = Extension(
    add_to_forecast,
    add_to_snapshot,
    add_to_export,
    import_from,
    check,
    calibrations_due,
    examples.add_simulated_quarter,
    imports.rename_in_mappings,
)
