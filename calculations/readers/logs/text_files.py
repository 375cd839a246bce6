"""A text log of any size and encoding, as blocks of whole lines."""

import codecs
import csv
import io
import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice

import numpy as np

from calculations import limits
from calculations.errors import InputError
from calculations.readers.grid.decoding import detect_encoding
from calculations.readers.grid.delimited import SPACES, detect_delimiter, lines_of
from calculations.readers.grid.spaced import SpacedText
from calculations.readers.grid.web_pages import html_rows, is_html
from calculations.readers.logs.blocks import TextBlock

START_BYTES = 64 * 1024
_DELIMITER_SAMPLE = 8 * 1024
_ROWS_AT_ONCE = 50_000
_LONGEST_QUOTED_CELL = 4 * limits.CELL_CHARACTERS


def text_blocks(
    source: str,
    chunks: Iterator[bytes],
    encoding: str | None,
    expected: Sequence[re.Pattern[str]],
    notes: list[str],
) -> Iterator[TextBlock]:
    chunks = _as_utf8(source, chunks, encoding, expected)
    first = next(chunks, b"")
    chunks = chain([first], chunks)
    is_page = is_html(first[:_DELIMITER_SAMPLE].decode("utf-8-sig", errors="replace"))
    del first
    if is_page:
        texts = codecs.iterdecode(chunks, "utf-8-sig", errors="replace")
        yield from _blocks_of(html_rows(source, texts, limits.LOG_SHEET_CELLS))
        return
    delimiter, row = "", 1
    pieces = map(_without_marks, _whole_lines(source, chunks))
    for data in pieces:
        if not delimiter:
            delimiter = detect_delimiter(data[:_DELIMITER_SAMPLE].decode(errors="replace"))
            if delimiter == SPACES:
                yield from _blocks_of(_spaced_rows(source, chain([data], pieces), notes))
                return
            if not delimiter.isascii() or delimiter.isalnum() or delimiter in ".\0\1":
                raise InputError(f"{source}, row 1: separate the cells with commas, semicolons or tabs.")
            data = re.sub(rb'\A"?sep=.*?(?=[\r\n])', b"", data, flags=re.IGNORECASE)
        block = TextBlock.of(source, _with_line_feeds(data), delimiter, row)
        row += block.height
        yield block


def _without_marks(data: bytes) -> bytes:
    return data if data.isascii() else data.decode(errors="replace").replace("\ufeff", "").encode()


def _spaced_rows(source: str, pieces: Iterator[bytes], notes: list[str]) -> Iterator[list[str]]:
    lines = chain.from_iterable(lines_of(_with_line_feeds(data).decode())[:-1] for data in pieces)
    first = list(islice(lines, 2 * limits.LOG_TITLE_ROWS))
    spaced = SpacedText(source, first)
    if spaced.doubt:
        # Methane beside a flame's temperature looks like this, and the mapping names both columns.
        notes.append(f"{spaced.doubt} They were read as two.")
    for row, line in enumerate(chain(first, lines), start=1):
        yield spaced.cells(row, line)


def _blocks_of(rows: Iterator[list[str]]) -> Iterator[TextBlock]:
    """Rows that were split here, as tab-separated text."""
    first_row = 1
    while True:
        text = io.StringIO()
        csv.writer(text, delimiter="\t", lineterminator="\n").writerows(islice(rows, _ROWS_AT_ONCE))
        if not text.tell():
            return
        block = TextBlock(text.getvalue().encode(), "\t", first_row)
        first_row += block.height
        yield block


def _as_utf8(
    source: str, chunks: Iterator[bytes], encoding: str | None, expected: Sequence[re.Pattern[str]]
) -> Iterator[bytes]:
    first = next(chunks, b"")
    start = detect_encoding(source, first[:START_BYTES], encoding, expected)
    chunks = chain([first], chunks)
    del first
    found = start.encoding
    if found == "utf-8" and not encoding and start.text.isascii():
        # Plain ASCII says nothing yet; the first line with another letter does.
        for chunk in chunks:
            if not chunk.isascii():
                letter = int(np.argmax(np.frombuffer(chunk, np.uint8) > 127))
                lines = chunk[max(chunk.rfind(b"\n", 0, letter), 0, letter - 100) :][:START_BYTES]
                if b"\n" in lines[1:] or b"\r" in lines[1:]:
                    found = detect_encoding(source, lines, None, expected).encoding
                chunks = chain([chunk], chunks)
                break
            yield chunk
    if found == "utf-8":
        yield from chunks
        return
    try:
        for text in codecs.iterdecode(chunks, found, errors="replace"):
            yield text.encode(errors="replace")
    except UnicodeError:
        raise InputError(f"{source}: not valid {found} text. Save it as CSV UTF-8.") from None


def _whole_lines(source: str, chunks: Iterator[bytes]) -> Iterator[bytes]:
    """The last piece alone may lack its line end."""
    pending = b""
    for chunk in chunks:
        if len(pending) > limits.LOG_LINE_BYTES and pending.strip(b"\0"):
            raise InputError(f"{source}: a line is longer than {limits.LOG_LINE_BYTES:,} bytes.")
        if cut := _last_record_end(chunk):
            yield b"".join((pending, memoryview(chunk)[:cut]))
            pending = b""
        pending = pending + chunk[cut:] if pending.strip(b"\0") else chunk[cut:]
    # DOS programs end a file with Ctrl-Z, and loggers pad it with NULs.
    if pending := pending.rstrip(b"\x1a\0"):
        yield pending


def _last_record_end(chunk: bytes) -> int:
    end = chunk.rfind(b"\n") + 1 or chunk.rfind(b"\r", 0, -1) + 1
    near = max(0, end - _LONGEST_QUOTED_CELL)
    # A quoted cell that is still open there holds a line break, so its record waits for the next chunk.
    if (quote := chunk.rfind(b'"', near, end)) > 0 and chunk[quote - 1] in b",;\t|":
        return chunk.rfind(b"\n", 0, quote) + 1 or end
    return end


def _with_line_feeds(data: bytes) -> bytes:
    if not data.endswith(b"\n"):
        data += b"\n"
    if b"\r" in data:
        codes = np.frombuffer(data, np.uint8)
        if (codes[np.flatnonzero(codes == ord("\r")) + 1] != ord("\n")).any():
            return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data
