"""Knowing a full disk by its errors, and keeping the database readable on one."""

import errno
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress

from django.db import DatabaseError, connections

DISK_IS_FULL = (
    "The server's disk is full, so this could not be stored, and nothing was changed. Try again later."
)
# SQLite reports a spent quota as a failed write.
_SQLITE_CODES = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_SHMSIZE, sqlite3.SQLITE_IOERR_WRITE)
_POSTGRESQL_STATE = "53100"


def is_full_disk(error: BaseException | None) -> bool:
    """Whether this error, or one that led to it, comes from a write that found no room."""
    while error:
        if (
            getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT)
            or getattr(error, "sqlite_errorcode", None) in _SQLITE_CODES
            or getattr(error, "sqlstate", None) == _POSTGRESQL_STATE
            # Python tries each temporary folder by writing to it, and gives this no code of its own.
            or (isinstance(error, FileNotFoundError) and "No usable temporary directory" in str(error))
        ):
            return True
        error = error.__cause__ or error.__context__
    return False


@contextmanager
def staying_readable() -> Iterator[None]:
    """SQLite deletes its log's index with the last connection, and cannot read without room for a new one."""
    with closing(connections.create_connection("default")) as held:
        if held.vendor == "sqlite":
            with suppress(DatabaseError):
                held.introspection.table_names()
        yield
