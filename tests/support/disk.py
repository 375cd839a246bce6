"""A server's file storage that fills up or hangs on demand, so that a fault strikes at a known point of a job."""

import os
import sqlite3
import tempfile
from contextlib import closing, contextmanager
from pathlib import Path
from unittest import mock

from django.db import connection

from tests.support.machine import wait_for


class Disk:
    """Give the server its `environment`."""

    def __init__(self, orders: Path):
        self.orders = orders
        self.environment = {
            "PYTHONPATH": str(Path(__file__).parent / "faulty_disk"),
            "FAULTY_DISK_ORDERS": str(orders),
        }

    def full(self):
        """In this block, every write stops halfway."""
        return self._order("full")

    def holding_next_write(self):
        """The next process to store a file hangs, with the file open, until this block ends."""
        return self._order("hold")

    def held_process(self) -> int:
        (held,) = wait_for(lambda: list(self.orders.glob("held.*")), "a process to store a file")
        return int(held.suffix[1:])

    @contextmanager
    def _order(self, name: str):
        (self.orders / name).touch()
        try:
            yield
        finally:
            for order in self.orders.iterdir():
                order.unlink()


@contextmanager
def full_in_this_process(temporary: Path):
    """New files can be made but not written, and SQLite refuses every write. Temporary files go to that folder."""
    real_open = os.open

    def faulty_open(path, flags, *more, **options):
        descriptor = real_open(path, flags, *more, **options)
        if flags & os.O_CREAT or flags & os.O_TMPFILE == os.O_TMPFILE:
            with Path("/dev/full").open("r+b") as full:
                os.dup2(full.fileno(), descriptor)
        return descriptor

    def faulty_execute(execute, sql, *more):
        if sql.startswith(("INSERT", "UPDATE", "DELETE")):
            with connection.wrap_database_errors, closing(sqlite3.connect(":memory:")) as cramped:
                cramped.executescript("PRAGMA max_page_count = 1; CREATE TABLE too_much (a)")
        return execute(sql, *more)

    with (
        mock.patch.object(os, "open", faulty_open),
        mock.patch.object(tempfile, "tempdir", str(temporary)),
        connection.execute_wrapper(faulty_execute),
    ):
        yield
