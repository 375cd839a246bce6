"""Imports of monitored data: receive a log, import it with a mapping, withdraw it; and herd counts."""

import io
import shutil
import tempfile
import zipfile
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import IO, Any

from django.core.files.uploadedfile import UploadedFile

from calculations.account.renaming import Renaming
from calculations.errors import InputError
from calculations.files import Files, sha256_of
from calculations.readers.herds.counts import CountTable
from calculations.schema.logs import Log, LogMapping
from core.accounts.access import Actor
from core.accounts.audit import record_change
from core.errors import ConflictError
from core.jobs import lifecycle
from core.models import Job, StoredFile
from core.storage.leftovers import leaving_no_files
from core.storage.stored_files import delete_files, plain_name, put_file
from monitoring.models import LogImport, Period
from monitoring.selectors.logs import imports_of
from monitoring.services.batch_files import batch_csv, is_file_of
from projects.drafts import Draft
from projects.models import Project, Run
from projects.services.changes import changing, save_record

State = LogImport.State


@leaving_no_files()
def receive(actor: Actor, project: Project, name: str, content: IO[bytes], **fields: Any) -> LogImport:
    """Keep a file for import. The same bytes again give the earlier import."""
    actor.require_editor()
    stored = put_file(project.organisation_id, project.pk, name, content)
    with changing(actor, project):
        stored.save()
        if earlier := imports_of(project).exclude(state=State.WITHDRAWN).filter(sha256=stored.sha256).first():
            delete_files(StoredFile.objects.filter(pk=stored.pk))
            return earlier
        return LogImport.objects.create(
            project=project, original=stored, sha256=stored.sha256, created_by=actor.email, **fields
        )


def receive_uploads(actor: Actor, project: Project, uploads: Sequence[UploadedFile]) -> LogImport:
    """Several files become one ZIP, so that they are imported, or refused, together."""
    if not uploads:
        raise InputError("Choose at least one file.", "file")
    if len(uploads) == 1:
        return receive(actor, project, uploads[0].name or "", uploads[0])
    parts: dict[str, str] = {}
    with tempfile.TemporaryFile() as bundle:
        with zipfile.ZipFile(bundle, "w") as archive:
            for upload in sorted(uploads, key=lambda upload: upload.name or ""):
                name = plain_name(upload.name or "")
                if name in parts:
                    raise InputError(f"Two files are named {name}. Upload them one after the other.", "file")
                parts[name] = sha256_of(upload)
                upload.seek(0)
                # ZipInfo's fixed date gives the same files the same hash.
                member = zipfile.ZipInfo(name)
                member.compress_type = zipfile.ZIP_DEFLATED
                with archive.open(member, "w") as target:
                    shutil.copyfileobj(upload, target)
        return receive(
            actor,
            project,
            f"{min(parts).rpartition('.')[0]} and {len(parts) - 1} more.zip",
            bundle,
            parts=parts,
        )


def start_import(actor: Actor, log_import: LogImport, mapping: LogMapping) -> Job:
    """Asking again with the same mapping gives the same job, so a retry is safe."""
    project = log_import.project
    with changing(actor, project):
        log_import.refresh_from_db()
        if log_import.state == State.WITHDRAWN:
            raise ConflictError("This import is withdrawn. Upload the file again.")
        if log_import.job and log_import.job.state != Job.State.FAILED:
            if log_import.mapping != mapping.as_json():
                raise _mapped_otherwise(log_import)
            return log_import.job
        _check_devices(mapping, [device.data["id"] for device in project.devices.all()])
        log_import.mapping = mapping.as_json()
        title = f"Importing {log_import.original.name}"
        log_import.job = job = lifecycle.submit(
            actor, "import_log", title, project.pk, log_import=str(log_import.pk)
        )
        log_import.save()
        record_change(
            actor.importing(), "began importing", log_import, project.pk, None, {"sha256": log_import.sha256}
        )
    return job


def _mapped_otherwise(log_import: LogImport) -> ConflictError:
    return ConflictError(
        f"{log_import.original.name} is already imported with another mapping. Withdraw that first."
    )


def _check_devices(mapping: LogMapping, devices: Collection[str]) -> None:
    for header, column in mapping.columns.items():
        if column.device is not None and column.device not in devices:
            raise InputError(f"There is no device {column.device!r}.", f"columns.{header}.device")


def draft_imports(draft: Draft, logs: Iterable[Log], files: Files, devices: Collection[str]) -> None:
    """The logs of a project that is not saved yet. The same bytes under two names count once."""
    actor, project = draft.actor, draft.project
    by_hash: dict[str, LogImport] = {}
    for log in logs:
        mapping = LogMapping.parse({key: value for key, value in log.as_json().items() if key != "file"})
        _check_devices(mapping, devices)
        with files.open(log.file) as file:
            stored = put_file(project.organisation_id, project.pk, log.file, file)
        if earlier := by_hash.get(stored.sha256):
            if earlier.mapping != mapping.as_json():
                raise _mapped_otherwise(earlier)
            continue
        by_hash[stored.sha256] = new = LogImport(
            project=project,
            original=stored,
            sha256=stored.sha256,
            mapping=mapping.as_json(),
            created_by=actor.email,
        )
        new.job = lifecycle.new_job(
            actor, "import_log", f"Importing {stored.name}", project.pk, log_import=str(new.pk)
        )
        draft.rows += [stored, new.job, new]
        draft.note("began importing", new, None, {"sha256": new.sha256})


def push_readings(
    actor: Actor, project: Project, batch_id: str, mapping: LogMapping, rows: Sequence[Mapping[str, Any]]
) -> Job:
    """A batch is kept as the CSV file that it amounts to, and takes the road of any other log."""
    content = batch_csv(rows)
    written = {"decimal": mapping.decimal or "point", "encoding": "utf-8", "header_rows": None}
    mapping = mapping.model_copy(update=written)
    with changing(actor, project):
        earlier = imports_of(project).exclude(state=State.WITHDRAWN).filter(batch_id=batch_id).first()
        if earlier and is_file_of(rows, earlier.sha256):
            return start_import(actor, earlier, mapping)
        if earlier:
            if not earlier.job or earlier.job.state != Job.State.FAILED:
                raise ConflictError(
                    "This batch was sent before with other readings. Withdraw that one first.", "batch_id"
                )
            withdraw(actor, earlier)
        return start_import(
            actor,
            receive(actor, project, f"{batch_id[:100]}.csv", io.BytesIO(content), batch_id=batch_id),
            mapping,
        )


def withdraw(actor: Actor, log_import: LogImport) -> None:
    """Its readings count no longer. The file stays, because earlier runs rest on it."""
    project = log_import.project
    with changing(actor, project):
        log_import.refresh_from_db()
        if log_import.state == State.IMPORTED:
            mark_runs_out_of_date(project)
        if log_import.state != State.WITHDRAWN:
            log_import.state = State.WITHDRAWN
            log_import.save()
            record_change(actor, "withdrew", log_import, project.pk)


def read_again(actor: Actor, log_import: LogImport) -> LogImport:
    """A new import of the same file takes its place. The old one stays, withdrawn, with its readings."""
    project = log_import.project
    with changing(actor, project):
        log_import.refresh_from_db()
        if log_import.state != State.IMPORTED:
            raise ConflictError("Only an imported file can be read again.")
        withdraw(actor, log_import)
        kept = {name: getattr(log_import, name) for name in ("original", "sha256", "parts", "batch_id")}
        again = LogImport.objects.create(project=project, created_by=actor.email, **kept)
        start_import(actor, again, LogMapping.parse(log_import.mapping))
    return again


def rename_in_mappings(project: Project, renaming: Renaming) -> None:
    """Withdrawn ones too, as their mappings are remembered. The Parquet copies stay as they are."""
    for log in project.log_imports.filter(mapping__isnull=False):
        if log.mapping and (mapping := renaming.in_references(LogMapping, log.mapping)) != log.mapping:
            log.mapping, log.copy_mapping = mapping, log.copy_mapping or log.mapping
            log.save(update_fields=["mapping", "copy_mapping"])


def import_herd_counts(actor: Actor, period: Period, table: CountTable) -> None:
    read = {"herds": table.herds, "herds_reading": table.reading().as_json()}
    with changing(actor, period.project):
        period.refresh_from_db()
        save_record(actor.importing(), period, period.data | read)


def mark_runs_out_of_date(project: Project) -> None:
    project.runs.filter(kind=Run.Kind.EX_POST).update(out_of_date=True)
