"""Files go through Django's storage API, so that workers on other machines can reach them."""

import io
import logging
import re
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import IO

from celery.exceptions import SoftTimeLimitExceeded
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import QuerySet
from django.http import FileResponse

from calculations.errors import InputError
from calculations.files import Files, sha256_of
from core.errors import StorageError
from core.models import StoredFile
from core.storage.leftovers import note_written

log = logging.getLogger("flarebook")


def plain_name(name: str) -> str:
    """A user's file name without folders or control characters."""
    return re.sub(r"[\x00-\x1f\x7f]", "", re.split(r"[/\\]", name)[-1]).strip(" .")[-150:] or "file"


@contextmanager
def failing_as(message: str) -> Iterator[None]:
    """Each storage backend has its own kinds of error. This logs one and raises StorageError in its place."""
    try:
        yield
    except SoftTimeLimitExceeded:
        raise
    except Exception as error:
        log.exception("Storage failed")
        raise StorageError(message) from error


def put_file(
    organisation_id: uuid.UUID, project_id: uuid.UUID, name: str, content: bytes | IO[bytes]
) -> StoredFile:
    """Write a file and return its row unsaved: the caller saves that together with whatever refers to it.

    Call inside `leaving_no_files`, as every job is.
    """
    file = io.BytesIO(content) if isinstance(content, bytes) else content
    file.seek(0)
    sha256, size = sha256_of(file), file.tell()
    file.seek(0)
    stored = StoredFile(
        organisation_id=organisation_id,
        project_id=project_id,
        name=plain_name(name),
        sha256=sha256,
        size=size,
        location=f"{organisation_id}/{project_id}/{uuid.uuid4().hex}",
    )
    note_written(stored)
    with failing_as(f"{stored.name} could not be stored, and nothing was changed. Try again later."):
        try:
            stored.location = default_storage.save(stored.location, File(file))
        except OSError:
            # Half a file would keep a full disk full.
            with suppress(OSError):
                default_storage.delete(stored.location)
            raise
    return stored


def open_file(stored: StoredFile) -> IO[bytes]:
    with failing_as(f"{stored.name} could not be read from storage. Try again later."):
        file = default_storage.open(stored.location)
        file.seek(0)  # S3 fetches a file at its first use, which must fail here and not in a reader.
        return file


def read_file(stored: StoredFile) -> bytes:
    with open_file(stored) as file:
        return file.read()


def download(stored: StoredFile) -> FileResponse:
    return FileResponse(open_file(stored), as_attachment=True, filename=stored.name)


def delete_files(rows: QuerySet[StoredFile]) -> None:
    """Delete the rows now, and the contents once that is committed."""
    locations = list(rows.values_list("location", flat=True))
    rows.delete()

    def delete_contents() -> None:
        for location in locations:
            default_storage.delete(location)

    transaction.on_commit(delete_contents, robust=True)


class StoredFiles(Files):
    """The stored files that a snapshot names, and no others."""

    def __init__(self, by_name: Mapping[str, StoredFile]) -> None:
        self.by_name = by_name

    @contextmanager
    def open(self, name: str) -> Iterator[IO[bytes]]:
        if name not in self.by_name:
            raise InputError(f"The file {name!r} is not stored with this project.")
        with open_file(self.by_name[name]) as file:
            yield file

    def sha256(self, name: str) -> str:
        return self.by_name[name].sha256
