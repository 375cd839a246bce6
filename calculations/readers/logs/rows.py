"""Gathering the rows of a log's tables into one array for each mapped column."""

from collections.abc import Iterator, Mapping
from contextlib import closing
from functools import partial
from itertools import chain

import numpy as np
import polars as pl
from numpy.typing import NDArray

from calculations import limits
from calculations.errors import AmbiguousInputError, InputError
from calculations.readers.grid.numbers import DecimalMark, decide_decimal, readings
from calculations.readers.logs.blocks import Block, Columns, Rows, parts
from calculations.readers.logs.headers import Headers, LogLayout
from calculations.readers.logs.number_cells import CellReader, decimal_evidence
from calculations.readers.logs.read_ahead import read_ahead
from calculations.readers.logs.readings import Mask, Values
from calculations.readers.logs.repeated_stamps import RepeatedStamps
from calculations.readers.logs.review import Review
from calculations.readers.logs.row_sets import RowSet
from calculations.readers.logs.selection import LEFT_OUT, RowSelection, rows_by_set
from calculations.readers.logs.sources import LogTable
from calculations.readers.logs.stamps import StampReader, Stamps, is_readable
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
        stamps, headers_by_set = (
            bytearray(),
            [[tag] for tag in log.columns] if log.tag else [list(log.columns)],
        )
        self.sets = [RowSet(names, stamps) for names in headers_by_set]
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
        self._repeated: dict[str, RepeatedStamps] = {}
        """By the time column's heading, which may state an offset."""
        self._selection = RowSelection(log, self.review.remarks)

    def finish(self) -> list[str]:
        """The notes. Raises InputError if a mapped column has no row."""
        counts = {
            header: self.sets[n if self._log.tag else 0].count for n, header in enumerate(self._log.columns)
        }
        selection = self._selection.check(counts)
        missing = [
            note for header, reader in self._cell_readers.items() for note in reader.notes(counts[header])
        ]
        return self._text_rows.notes() + missing + selection

    def add(self, table: LogTable) -> None:
        self._source, self._decimal = table.source, self._log.decimal
        self._text_rows.start_file(table.source)
        first = next(table.blocks, None)
        band = self._headers.band(table.source, first)
        assert first
        layout, row = self._text_rows.band(first.first_row, band), max(band.rows)
        titles = [
            " ".join(filter(None, first.cells(above))) for above in range(row) if above not in band.rows
        ]
        self.review.titles(titles, [layout.names[position] for position in layout.time])
        self.calendar.start_file()
        blocks = chain([first.part(row + 1, first.height)], table.blocks)
        if layout.tag is None:
            self._add_blocks(blocks, layout)
            return
        with closing(read_ahead(blocks, partial(self._read, layout=layout))) as parsed:
            self._add_blocks(parsed, layout)

    def _add_blocks(self, blocks: Iterator[Block], layout: LogLayout) -> None:
        for block in blocks:
            self._count_lines(block.height)
            waiting: Iterator[Block] = parts(block, _CELLS_AT_ONCE // layout.width)
            while part := next(waiting, None):
                layout, rest = self._add_block(part, layout)
                self._count_lines(0)
                if rest:
                    self.calendar.start_file()
                    waiting = iter([*parts(rest, _ROWS_AFTER_A_CHANGE), *waiting])

    def _count_lines(self, lines: int) -> None:
        self._lines += lines
        # A row of a long table is one reading, and a filter keeps only some of the rows.
        selects = self._log.tag or self._log.rows
        most = limits.LONG_LOG_ROWS if selects else limits.LOG_ROWS
        kept = max(rows.count for rows in self.sets) if selects else self._lines
        readings = self._lines if self._log.tag else kept * len(self._log.columns)
        if self._lines > most or kept > limits.LOG_ROWS or readings > limits.LOG_READINGS:
            rows = most if self._lines > most else limits.LOG_ROWS
            raise InputError(
                f"{self._log.file}: too large. The limits are {rows:,} rows and "
                f"{limits.LOG_READINGS:,} readings. Import it in parts."
            )

    def _add_block(self, block: Block, layout: LogLayout) -> tuple[LogLayout, Block | None]:
        """Add the rows up to a change of layout. Returns the layout and the rows that are left."""
        positions = list(dict.fromkeys(layout.columns.values()))
        columns, assumed = self._read(block, layout)
        stamps = self._read_stamps(columns, layout)
        readable, sets = is_readable(stamps), None
        if layout.selecting:
            are_texts = set(positions).isdisjoint(layout.selecting)
            selecting = columns if are_texts else block.read(layout.selecting, (), "point")
            sets = self._selection.select(self._source, selecting, layout, readable)
        end, next_layout = self._judge_text_rows(block, readable, sets, layout)
        rows = np.flatnonzero((readable if sets is None else readable & (sets != LEFT_OUT))[:end])
        if len(rows):
            self._refuse_surplus_cells(block, rows, columns[layout.width], layout)
            if not self._decimal and block.may_hold_commas:
                self._decimal = self._prove_decimal(block, rows, positions)
                if self._decimal not in (None, assumed):
                    columns = block.read((), positions, self._decimal or assumed)
            if len(rows) < block.height:
                stamps, sets = stamps.take(rows), None if sets is None else sets[rows]
                columns = {position: columns[position].gather(rows) for position in positions}
            self.calendar.use(stamps, lambda row: self._place(block, rows[row], layout.time[0]))
            decimal = self._decimal or assumed
            if sets is None or layout.tag is None:
                self.sets[0].add(stamps, self._wide_values(block, rows, columns, layout, decimal))
            else:
                self._add_tags(block, rows, sets, stamps, columns, layout, decimal)
        return next_layout, block.part(end + 1, block.height) if end < block.height else None

    def _read(self, block: Block, layout: LogLayout) -> tuple[Columns, DecimalMark]:
        """The columns that matter, and the decimal mark that their numbers were read with."""
        unproved = self._decimal_if_unproved if block.may_hold_commas else None
        assumed = self._decimal or unproved or "point"
        numbers = list(dict.fromkeys(layout.columns.values()))
        texts = [position for position in layout.selecting if position not in numbers]
        return block.read([*layout.time, *texts, layout.width], numbers, assumed), assumed

    def _read_stamps(self, columns: Columns, layout: LogLayout) -> Stamps:
        headings = [layout.names[position] for position in layout.time]
        self.calendar.start_table(headings)
        if layout.tag is None or len(headings) > 1:
            return self.calendar.read([columns[position] for position in layout.time])
        if headings[0] not in self._repeated:
            self._repeated = {headings[0]: RepeatedStamps(self.calendar.read)}
        return self._repeated[headings[0]].read(columns[layout.time[0]])

    def _judge_text_rows(
        self, block: Block, readable: NDArray[np.bool_], sets: NDArray[np.int16] | None, layout: LogLayout
    ) -> tuple[int, LogLayout]:
        """The row at which the layout changes, or else the block's height, and the layout from there on."""
        judged = 0
        for row in block.filled(np.flatnonzero(~readable)).tolist():
            if readable[judged:row].any():
                self._text_rows.readings_follow()
            judged = row
            selected = sets is None or sets[row] != LEFT_OUT
            new = self._text_rows.judge(block.first_row + row, block.cells(row), layout, selected=selected)
            if new != layout:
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

    def _wide_values(
        self, block: Block, rows: Rows, columns: Columns, layout: LogLayout, decimal: DecimalMark
    ) -> dict[str, Values]:
        values = {header: columns[position].to_numpy() for header, position in layout.columns.items()}
        unread = {header: ~finite for header in values if not (finite := np.isfinite(values[header])).all()}
        if unread:
            odd = np.flatnonzero(np.logical_or.reduce(list(unread.values())))
            written = block.written([layout.columns[header] for header in unread], rows[odd])
            for header, is_unread in unread.items():
                position, cells = layout.columns[header], np.flatnonzero(is_unread)
                values[header] = np.require(values[header], requirements="W")
                texts = written[position].filter(is_unread[odd])
                values[header][cells] = self._read_cells(header, texts, decimal, block, rows[cells], position)
        for header, bad in self._marked_bad(block, rows, layout, layout.columns).items():
            values[header] = np.where(bad, np.nan, values[header])
        return values

    def _add_tags(
        self,
        block: Block,
        rows: Rows,
        sets: NDArray[np.int16],
        stamps: Stamps,
        columns: Columns,
        layout: LogLayout,
        decimal: DecimalMark,
    ) -> None:
        tags, (position,) = list(layout.columns), set(layout.columns.values())
        values = columns[position].to_numpy(writable=True)
        if len(odd := np.flatnonzero(~np.isfinite(values))):
            written = block.written([position], rows[odd])[position]
            for n, own in rows_by_set(sets[odd]).items():
                cells = odd[own]
                values[cells] = self._read_cells(
                    tags[n], written.gather(own), decimal, block, rows[cells], position
                )
        for n, own in rows_by_set(sets).items():
            read = values.take(own)
            if layout.width > len(layout.taken):
                for bad in self._marked_bad(block, rows[own], layout, {tags[n]: position}).values():
                    read[bad] = np.nan
            self.sets[n].add(stamps.take(own), {tags[n]: read})

    def _read_cells(
        self, header: str, texts: pl.Series, decimal: DecimalMark, block: Block, rows: Rows, position: int
    ) -> Values:
        return self._cell_readers[header].read(
            texts, decimal, lambda cell: self._place(block, rows[cell], position)
        )

    def _marked_bad(
        self, block: Block, rows: Rows, layout: LogLayout, columns: Mapping[str, int]
    ) -> dict[str, Mask]:
        return self.review.marked_bad(block, rows, layout.names, layout.taken, columns)

    def _place(self, block: Block, row: int, position: int) -> str:
        return f"{self._source}, row {block.first_row + row}, column {position + 1}"
