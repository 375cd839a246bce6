"""Holds a log's mapping against what else its file says, as the rows are read."""

from collections.abc import Mapping, Sequence

import numpy as np

from calculations.readers.logs.blocks import Block, Columns, Rows
from calculations.readers.logs.heading_doubts import check_clock, check_titles, column_doubts
from calculations.readers.logs.neighbours import NeighbourReader, neighbours_of
from calculations.readers.logs.readings import Mask
from calculations.readers.logs.remarks import Remarks
from calculations.schema.logs import LogMapping
from calculations.words import quoted


class Review:
    def __init__(self, mapping: LogMapping, time_zone: str | None) -> None:
        self.remarks = Remarks()
        self._mapping, self._time_zone = mapping, time_zone
        self._neighbours = NeighbourReader(mapping, self.remarks)
        self._asked: tuple[Block, list[int]] | None = None
        self._read: Columns = {}

    def titles(self, titles: Sequence[str], time: Sequence[str]) -> None:
        """The rows over the headings or under the readings, and the time columns' headings."""
        check_titles(self._mapping, titles, self.remarks)
        check_clock(self._mapping, self._time_zone, time, titles, self.remarks)

    def headings(self, headings: Mapping[str, str]) -> None:
        """What the file says over each mapped column: its heading, or its cell of a units row."""
        for header, text in headings.items():
            subject = quoted(header) if text == header else f"By {quoted(text)}, {quoted(header)}"
            for topic, doubt in column_doubts(text, self._mapping.columns[header]):
                self.remarks.doubt(f"{header}.{topic}", f"{subject} {doubt}")

    def marked_bad(
        self, block: Block, rows: Rows, names: Sequence[str], taken: set[int], columns: Mapping[str, int]
    ) -> dict[str, Mask]:
        """For the mapped `columns`, which of these rows a neighbouring column marks as unsound."""
        bad: dict[str, Mask] = {}
        if len(taken) == len(names) or not len(rows):
            return bad
        neighbours = [
            neighbour
            for neighbour in neighbours_of(names, block.cells(int(rows[0])), taken, self._mapping)
            if neighbour.about in (None, *columns.values())
            or (self._mapping.tag and neighbour.about in taken)
        ]
        if self._mapping.tag:
            # A row holds one reading, so all in it speaks of that.
            neighbours = [neighbour._replace(about=None) for neighbour in neighbours]
        cells = self._cells(block, [neighbour.position for neighbour in neighbours])
        for neighbour in neighbours:
            headers = [header for header, position in columns.items() if neighbour.about in (None, position)]
            marked = self._neighbours.marked_bad(neighbour, headers, cells[neighbour.position].gather(rows))
            for header in headers if marked.any() else ():
                bad[header] = np.logical_or(marked, bad.get(header, False))
        return bad

    def _cells(self, block: Block, positions: list[int]) -> Columns:
        """Each tag of a long table asks for the same block."""
        if positions and self._asked != (block, positions):
            self._asked, self._read = (block, positions), block.read(positions, (), "point")
        return self._read

    def finish(self) -> Remarks:
        self._neighbours.finish()
        return self.remarks
