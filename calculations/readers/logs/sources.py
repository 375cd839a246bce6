"""The tables in an upload: a text file, a worksheet, or a ZIP file of them."""

import re
import zipfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain
from pathlib import PurePosixPath
from typing import IO, NamedTuple

from calculations import limits
from calculations.errors import AmbiguousInputError, InputError
from calculations.readers.grid.archives import is_zip, member_chunks, open_zip
from calculations.readers.grid.sheets import Workbook
from calculations.readers.grid.workbooks import is_workbook, may_be_workbook, open_workbook
from calculations.readers.logs.blocks import Block, SheetBlock
from calculations.readers.logs.text_files import START_BYTES, text_blocks
from calculations.schema.tables import TableOptions
from calculations.words import listed, quoted

_COMPANIONS = {
    ".pdf",
    ".doc",
    ".docx",
    ".jpg",
    ".jpeg",
    ".png",
    ".md",
    ".ini",
    ".db",
    ".json",
    ".xml",
    ".html",
}


class LogTable(NamedTuple):
    source: str
    """The file's name, and the member's and the worksheet's if there are any."""
    blocks: Iterator[Block]
    start: bytes = b""
    """The first bytes of a text file."""


@dataclass
class Upload:
    """Its format is told from the bytes, never from the name."""

    name: str
    file: IO[bytes]
    options: TableOptions
    expected_words: Sequence[re.Pattern[str]]
    """They help to tell code pages apart."""
    holds_log: Callable[[Block], bool]
    """Whether a worksheet could be the one wanted."""
    chunk_bytes: int = 8 * limits.MEGABYTE
    notes: list[str] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    """Those of the last workbook that was opened."""

    def tables(self) -> Iterator[LogTable]:
        self.file.seek(0)
        start = self.file.read(START_BYTES)
        if not may_be_workbook(start):
            yield self._text(self.name, start, iter(lambda: self.file.read(self.chunk_bytes), b""))
        elif is_zip(start) and not is_workbook(archive := open_zip(self.name, self.file)):
            yield from self._members(archive)
        else:
            self.file.seek(0)
            yield self._sheet(open_workbook(self.name, self.file.read(), self.options.encoding))

    def _members(self, archive: zipfile.ZipFile) -> Iterator[LogTable]:
        unpacked_bytes = 0
        members, skipped = log_members(archive)
        for member in members:
            source = f"{self.name}, file {quoted(member)}"
            chunks = member_chunks(self.name, archive, member)
            first = next(chunks, b"")
            if may_be_workbook(first):
                data = b"".join([first, *chunks])
                if is_zip(data):
                    unpacked_bytes += sum(part.file_size for part in open_zip(source, data).infolist())
                if unpacked_bytes > limits.UNPACKED_ZIP_BYTES:
                    most = limits.UNPACKED_ZIP_BYTES // limits.MEGABYTE
                    raise InputError(f"{self.name}: unpacks to more than {most:,} MB.")
                yield self._sheet(open_workbook(source, data, self.options.encoding))
            else:
                yield self._text(source, first[:START_BYTES], chain([first[START_BYTES:]], chunks))
        if skipped:
            self.notes.append(f"Skipped {listed([quoted(member) for member in skipped])}: empty, or no log.")

    def _text(self, source: str, start: bytes, rest: Iterator[bytes]) -> LogTable:
        blocks = text_blocks(
            source, chain([start], rest), self.options.encoding, self.expected_words, self.notes
        )
        return LogTable(source, blocks, start)

    def _sheet(self, workbook: Workbook) -> LogTable:
        wanted, self.sheets = self.options.sheet, list(workbook.visible_sheets)
        names = [workbook.find_sheet(wanted)] if wanted else workbook.visible_sheets
        choices = dict.fromkeys(names[limits.SHEETS_SEARCHED :], "not opened")
        chosen = None
        for name in names[: limits.SHEETS_SEARCHED]:
            block = _sheet_block(workbook, name)
            if block.height and self.holds_log(block):
                choices[name] = f"{block.height:,} rows"
                chosen = name, block
            elif block.height and not chosen:
                chosen = name, block
        if len(choices) > 1:
            raise AmbiguousInputError(
                f"{workbook.name}: several worksheets could hold the log.", "sheet", choices
            )
        if not chosen:
            raise InputError(f"{workbook.name}: the {'worksheet' if wanted else 'workbook'} is empty.")
        return LogTable(f"{workbook.name}, sheet {quoted(chosen[0])}", iter([chosen[1]]))


def log_members(archive: zipfile.ZipFile) -> tuple[list[str], list[str]]:
    """The files of a ZIP that may be logs, and those that are plainly something else."""
    members: list[str] = []
    others: list[str] = []
    for member in sorted(archive.namelist()):
        path = PurePosixPath(member)
        if member.endswith("/") or "__MACOSX" in path.parts or path.name.startswith((".", "~$")):
            continue
        is_companion = path.suffix.lower() in _COMPANIONS or path.stem.lower() == "readme"
        (others if is_companion or not archive.getinfo(member).file_size else members).append(member)
    return members, others


def _sheet_block(workbook: Workbook, sheet: str) -> SheetBlock:
    texts, numbers, columns = workbook.load(sheet, max_rows=limits.LOG_ROWS, max_cells=limits.LOG_SHEET_CELLS)
    positions = [column - 1 for column in columns]
    return SheetBlock(
        dict(zip(positions, texts, strict=True)), dict(zip(positions, numbers, strict=True)), 1, texts.height
    )
