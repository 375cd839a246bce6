"""OpenDocument spreadsheets (.ods).

A cell or row may say that it is repeated a billion times, and fastexcel lays out every sheet as it opens the file.
Measuring that first is the same work as reading it, so the cells are taken from the XML here.
"""

import re
import zipfile
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from xml.parsers import expat

from calculations import limits
from calculations.errors import InputError
from calculations.readers.grid.archives import member_chunks
from calculations.readers.grid.sheets import SheetBuilder, SheetLimits, SheetValues, Workbook

_CONTENT = "content.xml"
_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"urn:oasis:names:tc:opendocument:xmlns:{part}:1.0 " for part in ("office", "table", "text", "style")
)
_SHEET, _ROW = f"{_TABLE}table", f"{_TABLE}table-row"
_CELLS = (f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell")
_SPACES = {f"{_TEXT}{tag}" for tag in ("p", "s", "tab", "line-break")}
_ASIDES = (f"{_OFFICE}annotation", "urn:oasis:names:tc:opendocument:xmlns:drawing:1.0 frame")
_DURATION = re.compile(r"PT(\d{1,9})H(\d\d?)M(\d\d?(?:\.\d+)?)S")

Attributes = dict[str, str]


def is_ods(archive: zipfile.ZipFile) -> bool:
    return {_CONTENT, "META-INF/manifest.xml"} <= set(archive.namelist()) or (
        {_CONTENT, "mimetype"} <= set(archive.namelist())
    )


class OdsWorkbook(Workbook):
    def __init__(self, name: str, archive: zipfile.ZipFile, unpacked_bytes: int) -> None:
        super().__init__(name, unpacked_bytes)
        self._archive = archive
        self._style = ""
        self._hidden_styles: set[str] = set()
        self._is_spreadsheet = False
        with self._refusing_damage():
            for _ in self._parse(self._list_sheet):
                pass
        if not self._is_spreadsheet:
            raise InputError(f"{name}: not a spreadsheet. Save the table as ODS, XLSX or CSV.")

    def _list_sheet(self, tag: str, attributes: Attributes) -> None:
        if tag in _CELLS:
            return
        if tag == _SHEET:
            is_hidden = attributes.get(f"{_TABLE}style-name") in self._hidden_styles
            self._add_sheet(attributes.get(f"{_TABLE}name", ""), is_visible=not is_hidden)
        elif tag == f"{_STYLE}style":
            self._style = attributes.get(f"{_STYLE}name", "")
        elif tag == f"{_STYLE}table-properties" and attributes.get(f"{_TABLE}display") == "false":
            self._hidden_styles.add(self._style)
        elif tag == f"{_OFFICE}spreadsheet":
            self._is_spreadsheet = True

    def _load(self, sheet: str, most: SheetLimits) -> SheetValues:
        reader = _SheetReader(self.sheets.index(sheet), most)
        for _ in self._parse(reader.start, reader.end, reader.text):
            if reader.is_done:
                break
        return reader.builder.values()

    def _parse(
        self,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] | None = None,
        text: Callable[[str], None] | None = None,
    ) -> Iterator[None]:
        """Pauses after each chunk."""
        parser = expat.ParserCreate(namespace_separator=" ")
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
        parser.EntityDeclHandler = _refuse_entities
        for chunk in member_chunks(self.name, self._archive, _CONTENT):
            parser.Parse(chunk)
            yield
        parser.Parse(b"", True)


def _refuse_entities(*_: object) -> None:
    raise ValueError("no spreadsheet declares entities")


class _SheetReader:
    def __init__(self, index: int, most: SheetLimits) -> None:
        self.builder = SheetBuilder(most)
        self.is_done = False
        self._most = most
        self._sheets_to_go = index + 1
        self._row = self._column = self._row_repeats = 1
        self._asides = 0
        self._cell: Attributes = {}
        self._shown = ""

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == _SHEET:
            self._sheets_to_go -= 1
            self.is_done = self._sheets_to_go < 0
        elif self._sheets_to_go:
            return
        elif tag in _CELLS:
            self._cell, self._shown = attributes, ""
        elif tag in _SPACES:
            self.text(" ")
        elif tag == _ROW:
            self._column, self._row_repeats = 1, _repeats(attributes, "rows")
        elif tag in _ASIDES:
            self._asides += 1

    def text(self, text: str) -> None:
        if not self._asides and len(self._shown) < limits.CELL_CHARACTERS:
            self._shown += text

    def end(self, tag: str) -> None:
        if self._sheets_to_go:
            return
        if tag in _CELLS:
            repeats = _repeats(self._cell, "columns")
            # What a merged cell covers is not shown, so it is not read.
            if tag == _CELLS[0] and (value := _value(self._cell, self._shown.strip())) != "":
                self._most.check(self._row + self._row_repeats - 1, self._column + repeats - 1, 0)
                for row in range(self._row, self._row + self._row_repeats):
                    for column in range(self._column, self._column + repeats):
                        self.builder.add(row, column, value)
            self._column += repeats
        elif tag == _ROW:
            self._row += self._row_repeats
        elif tag in _ASIDES:
            self._asides -= 1


def _repeats(attributes: Attributes, what: str) -> int:
    return max(1, int(attributes.get(f"{_TABLE}number-{what}-repeated", 1)))


def _value(cell: Attributes, shown: str) -> str | float:
    kind = cell.get(f"{_OFFICE}value-type")
    # A formula that failed is stored as 0, and shown as #DIV/0! or Err:502.
    if kind in ("float", "percentage", "currency") and not re.match(r"#[A-Z]|Err:", shown):
        return float(cell[f"{_OFFICE}value"])
    if kind == "boolean":
        return cell[f"{_OFFICE}boolean-value"]
    if kind == "date":
        moment = datetime.fromisoformat(cell[f"{_OFFICE}date-value"]) + timedelta(milliseconds=500)
        return moment.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    if kind == "time" and (parts := _DURATION.fullmatch(cell[f"{_OFFICE}time-value"])):
        minutes, seconds = divmod(round(int(parts[1]) * 3600 + int(parts[2]) * 60 + float(parts[3])), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return shown or cell.get(f"{_OFFICE}string-value", "")
