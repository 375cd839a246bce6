"""A file is written before the row that names it. These remove the files whose row never came."""

import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from datetime import timedelta
from itertools import islice

from django.conf import settings
from django.core.files.storage import default_storage
from django.utils import timezone

from core.models import Organisation, StoredFile

log = logging.getLogger("flarebook")
_written: ContextVar[list[StoredFile] | None] = ContextVar("written", default=None)
_PROJECT_FOLDER = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
_FILE_NAME = re.compile(r"[0-9a-f]{32}")
_MARGIN = timedelta(hours=2)
_BATCH = 500


def note_written(stored: StoredFile) -> None:
    if (written := _written.get()) is not None:
        written.append(stored)


@contextmanager
def leaving_no_files() -> Iterator[None]:
    """Deletes the files written in this block that have no row at its end. It goes around the transaction."""
    if _written.get() is not None:
        yield
        return
    written: list[StoredFile] = []
    before = _written.set(written)
    try:
        yield
    finally:
        _written.reset(before)
        try:
            _delete_unsaved(iter(written))
        except Exception:  # Each backend has its own kinds.
            log.warning("Unused files are left to the sweep", exc_info=True)


def _delete_unsaved(written: Iterator[StoredFile]) -> None:
    while batch := {stored.pk: stored.location for stored in islice(written, _BATCH)}:
        for pk in batch.keys() - set(StoredFile.objects.filter(pk__in=batch).values_list("pk", flat=True)):
            default_storage.delete(batch[pk])


def sweep() -> int:
    """Deletes what killed processes left, once it is too old for any job or request to name it. Returns how many."""
    settled = timezone.now() - timedelta(seconds=settings.CELERY_TASK_TIME_LIMIT) - _MARGIN
    count = 0
    # Only under this database's organisations: an empty one, as in a restore, must not empty the storage.
    for organisation in list(Organisation.objects.values_list("pk", flat=True)):
        rows = StoredFile.objects.filter(location__startswith=f"{organisation}/")
        for location in set(_locations(str(organisation))) - set(rows.values_list("location", flat=True)):
            with suppress(FileNotFoundError):  # Another process sweeps too.
                if default_storage.get_modified_time(location) < settled:
                    default_storage.delete(location)
                    count += 1
    if count:
        log.info("Deleted %d files that nothing refers to", count)
    return count


def _locations(organisation: str) -> Iterator[str]:
    """Of the files that are named as Flarebook names them."""
    with suppress(FileNotFoundError):
        for project in filter(_PROJECT_FOLDER.fullmatch, default_storage.listdir(organisation)[0]):
            folder = f"{organisation}/{project}"
            for name in filter(_FILE_NAME.fullmatch, default_storage.listdir(folder)[1]):
                yield f"{folder}/{name}"
