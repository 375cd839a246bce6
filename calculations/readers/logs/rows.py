"""Gathering the rows of a log's tables into one array for each mapped column."""

from collections.abc import Iterator
from itertools import chain

import numpy as np
import polars as pl
from numpy.typing import NDArray

from calculations import limits
from calculations.errors import AmbiguousInputError, InputError
from calculations.readers.grid.numbers import DecimalMark, decide_decimal, readings
from calculations.readers.logs.blocks import Block, Columns, Rows, parts
from calculations.readers.logs.headers import Headers, LogLayout, header_names
from calculations.readers.logs.number_cells import CellReader, decimal_evidence
from calculations.readers.logs.readings import Values
from calculations.readers.logs.review import Review
from calculations.readers.logs.sources import LogTable
from calculations.readers.logs.stamps import STAMP, StampReader, Stamps, is_readable
from calculations.readers.logs.text_rows import TextRows
from calculations.schema.logs import Log

_CELLS_AT_ONCE = 4_000_000
# After a change of headers more may follow, and each one wastes the rest of its block.
_ROWS_AFTER_A_CHANGE = 5_000


class LogRows:
    def __init__(
        self, log: Log, headers: Headers, time_zone: str | None, decimal_if_unproved: DecimalMark | None
    ) -> None:
        self.review = Review(log, time_zone)
        self.calendar = StampReader(log, time_zone, self.review.remarks)
        self.count = 0
        self.proved_decimals: set[DecimalMark] = set()
        self.decimal_doubt: AmbiguousInputError | None = None
        """Set if numbers were read with a decimal mark that may be the wrong one."""
        self._log = log
        self._headers = headers
        self._decimal_if_unproved = decimal_if_unproved
        self._decimal: DecimalMark | None = None
        self._source = ""
        self._lines = 0
        self._text_rows = TextRows(log, headers, self.review)
        self._cell_readers = {
            header: CellReader(header, column, self.review.remarks) for header, column in log.columns.items()
        }
        # These grow in place, where joining the blocks' arrays would need twice the memory.
        self._stamps = bytearray()
        self._values = {header: bytearray() for header in log.columns}

    def stamps(self) -> Stamps:
        return np.frombuffer(self._stamps, STAMP)

    def values(self) -> dict[str, Values]:
        return {header: np.frombuffer(values, np.float64) for header, values in self._values.items()}

    def notes(self) -> list[str]:
        missing = [note for reader in self._cell_readers.values() for note in reader.notes(self.count)]
        return self._text_rows.notes() + missing

    def add(self, table: LogTable) -> None:
        self._source, self._decimal = table.source, self._log.decimal
        self._text_rows.start_file(table.source)
        first = next(table.blocks, None)
        row = self._headers.best_row(first) if first else None
        if first is None or row is None:
            cells = first.cells(0) if first and first.height else []
            raise self._headers.missing(table.source, self._headers.time[0], header_names(cells))
        layout = self._text_rows.header(first.first_row + row, first.cells(row))
        titles = [" ".join(filter(None, first.cells(above))) for above in range(row)]
        self.review.titles(titles, [layout.names[position] for position in layout.time])
        self.calendar.start_file()
        for block in chain([first.part(row + 1, first.height)], table.blocks):
            self._count_lines(block.height)
            waiting: Iterator[Block] = parts(block, _CELLS_AT_ONCE // layout.width)
            while part := next(waiting, None):
                layout, rest = self._add_block(part, layout)
                if rest:
                    self.calendar.start_file()
                    waiting = iter([*parts(rest, _ROWS_AFTER_A_CHANGE), *waiting])

    def _count_lines(self, lines: int) -> None:
        self._lines += lines
        if self._lines > limits.LOG_ROWS or self._lines * len(self._values) > limits.LOG_READINGS:
            raise InputError(
                f"{self._log.file}: too large. The limits are {limits.LOG_ROWS:,} rows and "
                f"{limits.LOG_READINGS:,} readings. Import it in parts."
            )

    def _add_block(self, block: Block, layout: LogLayout) -> tuple[LogLayout, Block | None]:
        """Add the rows up to a change of layout. Returns the layout and the rows that are left."""
        positions = list(layout.columns.values())
        unproved = self._decimal_if_unproved if block.may_hold_commas else None
        assumed = self._decimal or unproved or "point"
        columns = block.read([*layout.time, layout.width], positions, assumed)
        self.calendar.start_table([layout.names[position] for position in layout.time])
        stamps = self.calendar.read([columns[position] for position in layout.time])
        readable = is_readable(stamps)
        end, next_layout = self._judge_text_rows(block, readable, layout)
        rows = np.flatnonzero(readable[:end])
        if len(rows):
            self._refuse_surplus_cells(block, rows, columns[layout.width], layout)
            if not self._decimal and block.may_hold_commas:
                self._decimal = self._prove_decimal(block, rows, positions)
                if self._decimal not in (None, assumed):
                    columns = block.read((), positions, self._decimal or assumed)
            if len(rows) < block.height:
                stamps = stamps[rows]
                columns = {position: columns[position].gather(rows) for position in positions}
            self.calendar.use(stamps, lambda row: self._place(block, rows[row], layout.time[0]))
            self._stamps += stamps.view(np.uint8).data
            self._add_values(block, rows, columns, layout, self._decimal or assumed)
            taken = {*layout.time, *positions}
            for header, bad in self.review.marked_bad(
                block, rows, layout.names, taken, layout.columns
            ).items():
                np.frombuffer(self._values[header], np.float64)[self.count :][bad] = np.nan
            self.count += len(rows)
        return next_layout, block.part(end + 1, block.height) if end < block.height else None

    def _judge_text_rows(
        self, block: Block, readable: NDArray[np.bool_], layout: LogLayout
    ) -> tuple[int, LogLayout]:
        """The row at which the layout changes, or else the block's height, and the layout from there on."""
        judged = 0
        for row in block.filled(np.flatnonzero(~readable)).tolist():
            if readable[judged:row].any():
                self._text_rows.readings_follow()
            judged = row
            if (new := self._text_rows.judge(block.first_row + row, block.cells(row), layout)) != layout:
                return row, new
        if readable[judged:].any():
            self._text_rows.readings_follow()
        return block.height, layout

    def _refuse_surplus_cells(self, block: Block, rows: Rows, surplus: pl.Series, layout: LogLayout) -> None:
        """A separator inside a number moves every cell after it to the wrong column."""
        if surplus.null_count() == len(surplus):
            return
        for row in rows[surplus.gather(rows).str.contains(r"^\s*-?[\d.,]+\s*$").arg_true()].tolist():
            if readings(surplus[row]):
                raise InputError(
                    f"{self._place(block, row, layout.width)}: the row has more numbers than there are headers. "
                    "Is a header missing, or does a number hold the separator?"
                )

    def _prove_decimal(self, block: Block, rows: Rows, positions: list[int]) -> DecimalMark | None:
        written = block.written(positions, rows)
        evidence = list(decimal_evidence(written, lambda row, column: self._place(block, rows[row], column)))
        try:
            decimal = decide_decimal(evidence)
        except AmbiguousInputError as doubt:
            if block.delimiter == "," and not any("," in text for _, text in evidence):
                return "point"
            self.decimal_doubt = self.decimal_doubt or doubt
            return None
        if not any(len(readings(text)) == 1 for _, text in evidence):
            return None
        self.proved_decimals.add(decimal)
        return decimal

    def _add_values(
        self, block: Block, rows: Rows, columns: Columns, layout: LogLayout, decimal: DecimalMark
    ) -> None:
        unread = {}
        for header, position in layout.columns.items():
            chunks = []
            for chunk in columns[position].get_chunks():
                values = chunk.to_numpy()
                self._values[header] += values.view(np.uint8).data
                chunks.append(np.isfinite(values))
            if not (finite := np.concatenate(chunks)).all():
                unread[header] = ~finite
        if not unread:
            return
        odd = np.flatnonzero(np.logical_or.reduce(list(unread.values())))
        written = block.written([layout.columns[header] for header in unread], rows[odd])
        for header, is_unread in unread.items():
            position, cells = layout.columns[header], np.flatnonzero(is_unread)
            np.frombuffer(self._values[header], np.float64)[self.count + cells] = self._cell_readers[
                header
            ].read(
                written[position].filter(is_unread[odd]),
                decimal,
                lambda cell: self._place(block, rows[cells[cell]], position),  # noqa: B023
            )

    def _place(self, block: Block, row: int, position: int) -> str:
        return f"{self._source}, row {block.first_row + row}, column {position + 1}"
