"""A server's file storage that fills up or hangs on demand, so that a fault strikes at a known point of a job."""

from contextlib import contextmanager
from pathlib import Path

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
