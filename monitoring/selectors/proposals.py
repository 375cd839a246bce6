"""The mapping to start from: remembered for this logger, or else proposed from the file."""

from calendar import timegm
from collections.abc import Sequence
from typing import Any

from django.core.files.uploadedfile import UploadedFile

from calculations.errors import InputError
from calculations.readers.logs.guesses import guess_device
from calculations.readers.logs.loggers import LoggerFile, TimeSpan, by_logger, named_alike, side_by_side
from calculations.readers.logs.proposal import Proposal, propose
from calculations.readers.logs.stamp_texts import DAY_SECONDS
from calculations.schema.equipment import Device
from calculations.schema.tables import TableOptions
from calculations.words import quoted
from core.storage.stored_files import open_file
from monitoring.models import LogImport

_MAPPINGS_REMEMBERED = 50


def proposal_for(log_import: LogImport, options: TableOptions) -> Proposal:
    project = log_import.project
    devices = [Device.parse(device.data) for device in project.devices.all()]
    name = log_import.original.name
    used = project.log_imports.filter(parquet__isnull=False, mapping__isnull=False).select_related("original")
    earlier = sorted(used[:_MAPPINGS_REMEMBERED], key=lambda log: not named_alike(name, log.original.name))
    remembered = [log.mapping for log in earlier if log.mapping]
    with open_file(log_import.original) as file:
        proposal = propose(name, file, options, devices, remembered)
    if remembered and not proposal.remembered:
        _carry_over(max(remembered, key=lambda mapping: len(_still_there(mapping, proposal))), proposal)
    if len(devices) > 1:
        counted = [log for log in earlier if log.state == LogImport.State.IMPORTED]
        _ask_for_devices(proposal, devices, [log for log in counted if named_alike(name, log.original.name)])
    return proposal


def _ask_for_devices(proposal: Proposal, devices: list[Device], namesakes: list[LogImport]) -> None:
    """Loggers of one make share their headers. A remembered device holds only for the same logger's next file."""
    for header, column in proposal.mapping["columns"].items():
        if column.get("device") in (None, guess_device(header, column["quantity"], devices)):
            continue
        said = [(log, known) for log in namesakes if (known := (log.mapping or {})["columns"].get(header))]
        agreed = {known.get("device") for _, known in said} == {column["device"]}
        if not agreed or any(side_by_side(proposal.span, _span(log)) for log, _ in said):
            proposal.questions[f"columns.{header}.device"] = (
                f"Which device does {quoted(header)} belong to? In an earlier file it was {column['device']}."
            )


def _span(log: LogImport) -> TimeSpan | None:
    if not log.first_day or not log.last_day:
        return None
    return timegm(log.first_day.timetuple()), timegm(log.last_day.timetuple()) + DAY_SECONDS


def uploads_by_logger(uploads: Sequence[UploadedFile]) -> list[list[UploadedFile]]:
    """Files that were dropped together, sorted into those that can share a mapping."""
    by_name = {upload.name or "": upload for upload in uploads}
    if len(uploads) < 2 or len(by_name) < len(uploads):
        return [[upload] for upload in uploads] or [[]]
    files = [_glance_at(name, upload) for name, upload in by_name.items()]
    return [[by_name[file.name] for file in logger] for logger in by_logger(files)]


def _glance_at(name: str, upload: UploadedFile) -> LoggerFile:
    try:
        proposal = propose(name, upload, TableOptions(), [])
    except InputError:
        return LoggerFile(name)
    finally:
        upload.seek(0)
    return LoggerFile(name, frozenset(proposal.headers), proposal.span)


def _still_there(mapping: dict[str, Any], proposal: Proposal) -> dict[str, dict[str, Any]]:
    return {header: column for header, column in mapping["columns"].items() if header in proposal.headers}


def _carry_over(earlier: dict[str, Any], proposal: Proposal) -> None:
    """The same logger with a column renamed: keep what the user said of the others, and ask about that one."""
    kept = _still_there(earlier, proposal)
    if 2 * len(kept) < len(earlier["columns"]):
        return
    proposal.mapping["columns"] |= kept
    for header in kept:
        proposal.questions.pop(f"columns.{header}.unit", None)
        proposal.questions.pop(f"columns.{header}.device", None)
    if gone := [quoted(header) for header in earlier["columns"] if header not in kept]:
        proposal.questions["columns"] = (
            f"This logger's earlier files had {', '.join(gone)}, which this one lacks. "
            "If a column was renamed, say what it holds."
        )
    else:
        proposal.questions.pop("columns", None)
