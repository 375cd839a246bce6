"""A log's rows as they are gathered. The buffers grow in place, where joining blocks would need twice the memory."""

from collections.abc import Iterable, Mapping

import numpy as np

from calculations.readers.logs.readings import Values
from calculations.readers.logs.stamps import STAMP, Stamps


class RowSet:
    """Rows that share their stamps: all of a wide table's, or one tag's of a long table."""

    def __init__(self, headers: Iterable[str], stamps: bytearray) -> None:
        """Tags that are polled together can share `stamps`. One that differs goes on with a copy."""
        self.count = 0
        self._stamps = stamps
        self._values = {header: bytearray() for header in headers}

    def add(self, stamps: Stamps, columns: Mapping[str, Values]) -> None:
        data, start = stamps.view(np.uint8).data, self.count * STAMP.itemsize
        held = min(len(self._stamps) - start, len(data))
        if not self._stamps.startswith(data[:held], start):
            self._stamps, held = self._stamps[:start], 0
        self._stamps += data[held:]
        self.count += len(stamps)
        for header, values in self._values.items():
            values += columns[header].view(np.uint8).data

    def take(self) -> tuple[Stamps, dict[str, Values]]:
        """Hands them over, so that their memory is freed as soon as it can be."""
        stamps, values = self._stamps, self._values
        self._stamps, self._values = bytearray(), {}
        columns = {header: np.frombuffer(data) for header, data in values.items()}
        return np.frombuffer(stamps, STAMP, self.count), columns
