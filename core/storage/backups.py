"""One ZIP of the database and every stored file. It restores on either database, and under any later release."""

import json
import shutil
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

from django.apps import apps as todays_apps
from django.apps.registry import Apps
from django.core.files import File
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.state import StateApps
from django.db.models import Model

from calculations.errors import InputError
from calculations.files import sha256_of
from core.models import Organisation, StoredFile
from core.storage.exact_json import ExactJSONField
from core.storage.stored_files import failing_as, open_file

APPS = ("core", "projects", "monitoring", "otp_static", "otp_totp")
INDEX = "backup.json"
_BATCH = 500


def _models(apps: Apps) -> list[type[Model]]:
    return [model for model in apps.get_models() if model._meta.app_label in APPS]


def _table_name(model: type[Model]) -> str:
    return f"tables/{model._meta.label_lower}.jsonl"


def write_backup(path: Path) -> dict[str, int]:
    """Returns how many rows and files it holds. The file appears only once it is whole."""
    draft = path.with_name(f"{path.name}.part")
    draft.touch(mode=0o600)
    try:
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
            rows, files = _write_tables(archive)
            for location, sha256 in files:
                _write_file(archive, location, sha256)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    return {"rows": rows, "files": len(files)}


def _write_file(archive: zipfile.ZipFile, location: str, sha256: str) -> None:
    with (
        open_file(StoredFile(name=location, location=location)) as source,
        archive.open(f"files/{location}", "w", force_zip64=True) as member,
    ):
        if sha256_of(source) != sha256:
            raise InputError(f"The stored file {location} is damaged: it no longer has its hash.")
        source.seek(0)
        shutil.copyfileobj(source, member)


@contextmanager
def _one_moment() -> Iterator[None]:
    """A view of the database that does not change, and keeps no writer waiting."""
    # Not `atomic`, which takes SQLite's one write lock.
    begin = "BEGIN ISOLATION LEVEL REPEATABLE READ" if connection.vendor == "postgresql" else "BEGIN DEFERRED"
    with connection.cursor() as cursor:
        cursor.execute(begin)
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


@_one_moment()
def _write_tables(archive: zipfile.ZipFile) -> tuple[int, list[tuple[str, str]]]:
    """All tables as of one moment, with the migrations that give them their shape."""
    loader = MigrationExecutor(connection).loader
    applied = sorted(key for key in loader.applied_migrations if key[0] in APPS)
    if not applied:
        raise InputError("This database holds no Flarebook tables.")
    archive.writestr(INDEX, json.dumps({"format": 1, "migrations": dict(applied)}))
    apps, count = loader.project_state(applied).apps, 0
    for model in _models(apps):
        with archive.open(_table_name(model), "w", force_zip64=True) as member:
            for row in model._base_manager.order_by("pk").values().iterator(_BATCH):
                # str keeps a time's microseconds, which order records; Django's own encoder drops them.
                member.write(json.dumps(row, default=str).encode() + b"\n")
                count += 1
    return count, list(apps.get_model("core", "StoredFile").objects.values_list("location", "sha256"))


def restore_backup(path: Path) -> dict[str, int]:
    """Into an installation with no organisation yet. Returns how many rows and files it restored."""
    if (
        Organisation._meta.db_table in connection.introspection.table_names()
        and Organisation.objects.exists()
    ):
        raise InputError("This database is in use. Restore into an empty one.")
    try:
        with zipfile.ZipFile(path) as archive:
            apps = _migrate_to(json.loads(archive.read(INDEX))["migrations"])
            files = [
                _restore_file(archive, row) for row in _rows(archive, apps.get_model("core", "StoredFile"))
            ]
            rows = _restore_tables(archive, apps)
    except (zipfile.BadZipFile, zlib.error, KeyError, ValueError) as error:
        raise InputError(
            f"{path.name} is no whole Flarebook backup ({error}). No data was restored."
        ) from None
    call_command("migrate", verbosity=0)
    if connection.vendor == "postgresql":
        with zipfile.ZipFile(path) as archive:
            for model in _models(apps):
                _undo_jsonb(archive, model)
    return {"rows": rows, "files": len(files)}


def _exact_columns(model: type[Model]) -> set[str]:
    return {field.name for field in model._meta.fields if isinstance(field, ExactJSONField)}


def _as_jsonb_keeps(value: Any) -> Any:
    return json.loads(json.dumps(value), parse_int=float)


def _undo_jsonb(archive: zipfile.ZipFile, earlier: type[Model]) -> None:
    """An earlier release's rows pass through jsonb on their way in. What no migration changed is written again."""
    model = next((now for now in _models(todays_apps) if now._meta.label == earlier._meta.label), earlier)
    columns = (_exact_columns(model) - _exact_columns(earlier)) & {
        field.name for field in earlier._meta.fields
    }
    for row in _rows(archive, earlier) if columns else ():
        found = model._base_manager.filter(pk=row["id"])
        for stored in found.values(*columns):
            same = [key for key in columns if _as_jsonb_keeps(stored[key]) == _as_jsonb_keeps(row[key])]
            found.update(**{key: row[key] for key in same})


def _migrate_to(migrations: dict[str, str]) -> StateApps:
    """Give the tables the shape they had when the backup was made."""
    executor, targets = MigrationExecutor(connection), list(migrations.items())
    if any(target not in executor.loader.graph.nodes for target in targets):
        raise InputError("This backup is from a later release. Upgrade Flarebook first.")
    for app, name in targets:
        call_command("migrate", app, name, verbosity=0)
    return executor.loader.project_state(targets).apps


def _rows(archive: zipfile.ZipFile, model: type[Model]) -> Iterator[dict[str, Any]]:
    with archive.open(_table_name(model)) as member:
        yield from map(json.loads, member)


def _restore_file(archive: zipfile.ZipFile, row: dict[str, Any]) -> str:
    location = row["location"]
    with archive.open(f"files/{location}") as member:
        if sha256_of(member) != row["sha256"]:
            raise InputError(f"{row['name']} is damaged in the backup. No data was restored.")
        member.seek(0)
        with failing_as(f"{row['name']} could not be stored. No data was restored."):
            default_storage.delete(location)
            return default_storage.save(location, File(member))


@transaction.atomic
def _restore_tables(archive: zipfile.ZipFile, apps: StateApps) -> int:
    count = 0
    for model in _models(apps):
        rows = _rows(archive, model)
        while batch := list(islice(rows, _BATCH)):
            count += len(model._base_manager.bulk_create(model(**row) for row in batch))
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), _models(apps)):
            cursor.execute(statement)
    return count
