"""Files that were dropped together, sorted into those that can share a mapping."""

from collections.abc import Sequence
from contextlib import suppress
from posixpath import commonpath, dirname, relpath
from tempfile import SpooledTemporaryFile
from typing import IO
from zipfile import ZipFile

from django.core.files.uploadedfile import UploadedFile

from calculations.errors import InputError
from calculations.readers.grid.archives import is_zip, member_chunks, open_zip
from calculations.readers.grid.workbooks import is_workbook
from calculations.readers.logs.loggers import LoggerFile, by_logger
from calculations.readers.logs.proposal import propose
from calculations.readers.logs.sources import log_members
from calculations.schema.tables import TableOptions

_KEPT_IN_MEMORY = 500_000


def uploads_by_logger(uploads: Sequence[UploadedFile]) -> list[list[UploadedFile]]:
    """A ZIP stays whole, unless it holds the files of several loggers."""
    if not uploads:
        return [[]]
    loose, loggers = [], []
    for upload in uploads:
        if not (archive := _archive(upload)):
            loose.append(upload)
        else:
            inside = _sorted(_members(upload.name or "", archive))
            loggers += inside if len(inside) > 1 else [[upload]]
        upload.seek(0)
    return _sorted(loose) + loggers


def _sorted(uploads: Sequence[UploadedFile]) -> list[list[UploadedFile]]:
    by_name = {upload.name or "": upload for upload in uploads}
    if len(uploads) < 2 or len(by_name) < len(uploads):
        return [[upload] for upload in uploads]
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


def _archive(upload: UploadedFile) -> ZipFile | None:
    """None for a damaged one too, which its own card then refuses by name."""
    with suppress(InputError):
        if is_zip(upload.read(4)) and not is_workbook(archive := open_zip(upload.name or "", upload)):
            return archive
    return None


def _members(name: str, archive: ZipFile) -> list[UploadedFile]:
    """Named with their folders, which may be all that tells the loggers apart."""
    members, _ = log_members(archive)
    shared = commonpath([dirname(f"/{member}") for member in members] or ["/"])
    return [
        UploadedFile(_open(name, archive, member), relpath(f"/{member}", shared).replace("/", " "))
        for member in members
    ]


def _open(name: str, archive: ZipFile, member: str) -> IO[bytes]:
    """Unpacked to disk, so that a large ZIP takes no memory."""
    file = SpooledTemporaryFile(_KEPT_IN_MEMORY)  # noqa: SIM115
    for chunk in member_chunks(name, archive, member):
        file.write(chunk)
    file.seek(0)
    return file
