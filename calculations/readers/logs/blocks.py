"""A run of a log's rows, from text or from a worksheet, read a column at a time."""

import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np
import polars as pl
from numpy.typing import NDArray

from calculations.readers.grid.delimited import split_records
from calculations.readers.grid.folding import tidy
from calculations.readers.grid.numbers import DecimalMark

Rows = NDArray[np.intp]
"""Positions in a block, in rising order."""
Columns = dict[int, pl.Series]

_MASK = "\x01"
# Polars unpacks what begins as gzip, zlib or zstd does.
_PACKED = (b"\x1f", b"x", b"(")


class TextBlock:
    """Whole lines of UTF-8, one record each."""

    def __init__(self, data: bytes, delimiter: str, first_row: int) -> None:
        self.delimiter = delimiter
        self.first_row = first_row
        self.height = int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord("\n")))
        self._data = data
        self._has_quotes = b'"' in data
        self._last_read: tuple[object, Columns] = None, {}

    @classmethod
    def of(cls, source: str, data: bytes, delimiter: str, first_row: int) -> "TextBlock":
        """Takes cells with line breaks or stray quotation marks too, which Polars would split wrongly."""
        block = cls(data, delimiter, first_row)
        mark = f"\\x{ord(delimiter):02x}"
        cell = f'(?:"(?:[^"]|"")*"|[^"{mark}]*)'
        if not block._has_quotes or block._lines.str.contains(f"^{cell}(?:{mark}{cell})*$").all():
            return block
        text = io.StringIO()
        writer = csv.writer(text, delimiter=delimiter, lineterminator="\n")
        for _, cells in split_records(source, data.decode(errors="replace"), delimiter, first_row):
            writer.writerow([re.sub(r"[\r\n]+", " ", cell) for cell in cells])
        return cls(text.getvalue().encode(), delimiter, first_row)

    @property
    def may_hold_commas(self) -> bool:
        return self.delimiter != "," or self._has_quotes

    def part(self, start: int, stop: int) -> "TextBlock":
        data = self._data[self._line_start(start) : self._line_start(stop)]
        return TextBlock(data, self.delimiter, self.first_row + start)

    def cells(self, row: int) -> list[str]:
        line = self._data[self._line_start(row) : self._line_start(row + 1)].decode(errors="replace")
        cells = next(csv.reader([line.rstrip("\r\n")], delimiter=self.delimiter), [])
        return [tidy(cell) for cell in cells]

    def filled(self, rows: Rows) -> Rows:
        if not len(rows):
            return rows
        return rows[self._lines.gather(rows).str.contains(r"[\p{L}\p{N}]").to_numpy()]

    def read(self, texts: Sequence[int], numbers: Sequence[int], decimal: DecimalMark) -> Columns:
        """Columns of text and of numbers. A number is null unless it is plainly written."""
        types = dict.fromkeys(texts, pl.String()) | dict.fromkeys(numbers, pl.Float64())
        if self._last_read[0] != (types, decimal):  # The block may have been read ahead.
            self._last_read = (types, decimal), self._read(types, texts, decimal)
        return self._last_read[1]

    def _read(self, types: Mapping[int, pl.DataType], texts: Sequence[int], decimal: DecimalMark) -> Columns:
        if decimal == "point" or b"." not in self._data:
            return self._parse(self._data, types, decimal)
        # Polars takes a point for a decimal mark even beside decimal commas, where 1.234 is 1234.
        columns = self._parse(self._data.replace(b".", _MASK.encode()), types, decimal)
        return columns | {
            position: columns[position].str.replace_all(_MASK, ".", literal=True) for position in texts
        }

    def written(self, positions: Sequence[int], rows: Rows) -> Columns:
        """The text of some cells."""
        types = dict.fromkeys(positions, pl.String())
        if len(rows) > self.height / 4:
            return {
                position: column.gather(rows) for position, column in self._parse(self._data, types).items()
            }
        # Such cells come in runs, as an instrument stays down for a while.
        breaks = np.flatnonzero(np.diff(rows) != 1)
        firsts, lasts = rows[np.append(0, breaks + 1)], rows[np.append(breaks, -1)]
        starts, ends = np.where(firsts, self._line_ends[firsts - 1], 0), self._line_ends[lasts]
        runs = zip(starts.tolist(), ends.tolist(), strict=True)
        return self._parse(b"".join([self._data[start:end] for start, end in runs]), types)

    def _parse(
        self, data: bytes, types: Mapping[int, pl.DataType], decimal: DecimalMark = "point"
    ) -> Columns:
        looks_packed = data.startswith(_PACKED)
        frame = pl.scan_csv(
            b"\n" + data if looks_packed else data,
            skip_lines=int(looks_packed),
            has_header=False,
            separator=self.delimiter,
            quote_char='"' if self._has_quotes else None,
            schema={str(position): types.get(position, pl.String()) for position in range(max(types) + 1)},
            decimal_comma=decimal == "comma",
            ignore_errors=True,
            truncate_ragged_lines=True,
            missing_columns="insert",
            extra_columns="ignore",
        )
        return dict(zip(types, frame.select(map(str, types)).collect(), strict=True))

    @cached_property
    def _lines(self) -> pl.Series:
        return pl.read_lines(b"\n" + self._data).to_series().slice(1)

    @cached_property
    def _line_ends(self) -> Rows:
        return np.flatnonzero(np.frombuffer(self._data, np.uint8) == ord("\n")) + 1

    def _line_start(self, row: int) -> int:
        if row >= self.height:
            return len(self._data)
        return int(self._line_ends[row - 1]) if row else 0


class SheetBlock:
    """Rows of a worksheet."""

    delimiter = ""
    may_hold_commas = True

    def __init__(self, texts: Columns, numbers: Columns, first_row: int, height: int) -> None:
        self.first_row = first_row
        self.height = height
        self._texts = texts
        self._numbers = numbers

    def part(self, start: int, stop: int) -> "SheetBlock":
        height = max(0, min(stop, self.height) - start)
        texts = {position: column.slice(start, height) for position, column in self._texts.items()}
        numbers = {position: column.slice(start, height) for position, column in self._numbers.items()}
        return SheetBlock(texts, numbers, self.first_row + start, height)

    def cells(self, row: int) -> list[str]:
        return [
            tidy(self._texts[position][row] or "") if position in self._texts else ""
            for position in range(max(self._texts) + 1)
        ]

    def filled(self, rows: Rows) -> Rows:
        any_text = pl.any_horizontal(
            pl.lit(column.gather(rows)).is_not_null() for column in self._texts.values()
        )
        return rows[pl.select(any_text).to_series().to_numpy()]

    def read(self, texts: Sequence[int], numbers: Sequence[int], decimal: DecimalMark) -> Columns:
        """Columns of text and of numbers. A number is null unless the sheet stores it as one."""
        blank = pl.repeat(None, self.height, dtype=pl.String, eager=True)
        return {position: self._texts.get(position, blank) for position in texts} | {
            position: self._numbers.get(position, blank.cast(pl.Float64)) for position in numbers
        }

    def written(self, positions: Sequence[int], rows: Rows) -> Columns:
        """The text of some cells; null for a stored number."""
        texts, numbers = self.read(positions, (), "point"), self.read((), positions, "point")
        return {
            position: texts[position].gather(rows).set(numbers[position].gather(rows).is_not_null(), None)
            for position in positions
        }


Block = TextBlock | SheetBlock


def parts(block: Block, rows: int) -> Iterator[Block]:
    if 0 < block.height <= rows:
        yield block
    else:
        yield from (block.part(start, start + rows) for start in range(0, block.height, rows))


def distinct(texts: pl.Series) -> tuple[list[str], NDArray[np.intp]]:
    """Each different text once, and every row's index among them. Blank is the empty text."""
    if len(texts) and texts.null_count() == len(texts):
        return [""], np.zeros(len(texts), np.intp)
    texts = texts.fill_null("")
    once = texts.unique(maintain_order=True)
    return once.to_list(), texts.cast(pl.Enum(once)).to_physical().to_numpy().astype(np.intp)
