"""Opening XLSX files safely."""

import re
import zipfile
from typing import Literal
from xml.etree import ElementTree

import fastexcel
import polars as pl

from calculations.readers.grid.archives import member_chunks, read_member
from calculations.readers.grid.sheet_size import measure_sheet
from calculations.readers.grid.sheets import SheetLimits, SheetValues, Workbook

_WORKBOOK = "xl/workbook.xml"
_RELATIONS = "xl/_rels/workbook.xml.rels"
_SHARED_STRINGS = "xl/sharedstrings.xml"
_PLAIN_NUMBER = r"^-?\d+(\.\d+)?$"
_LARGEST_DATE_SERIAL = 1e7


class XlsxWorkbook(Workbook):
    """An XLSX file whose sheets are measured before they are loaded."""

    def __init__(self, name: str, data: bytes, archive: zipfile.ZipFile, unpacked_bytes: int) -> None:
        super().__init__(name, unpacked_bytes)
        self._archive = archive
        self._members = {member.lower(): member for member in archive.namelist()}
        self._paths: dict[str, str] = {}
        with self._refusing_damage():
            self._list_sheets()
            self._shared_string_bytes = self._measure_shared_strings()
            self._reader = fastexcel.read_excel(data)

    def _load(self, sheet: str, most: SheetLimits) -> SheetValues:
        chunks = member_chunks(self.name, self._archive, self._paths[sheet])
        most.check(*measure_sheet(chunks, self._shared_string_bytes))
        loaded = self._load_as(sheet, "string")
        columns = [column.absolute_index + 1 for column in loaded.selected_columns]
        if not columns:
            return SheetValues(pl.DataFrame(), pl.DataFrame(), [])
        texts = loaded.to_polars()
        numbers = self._load_as(sheet, "float").to_polars()
        # fastexcel does not tell the number 37.451 from the text "37.451", but only a number converts to a date.
        dates = self._load_as(sheet, "datetime").to_polars()
        shown, stored = [], []
        for text, number, date in zip(texts, numbers, dates, strict=True):
            is_typed = date.is_not_null()
            is_plain = number.is_finite() & text.str.contains(_PLAIN_NUMBER)
            is_stored = is_plain & (is_typed | (number.abs() > _LARGEST_DATE_SERIAL))
            shown.append(pl.when(is_typed).then(text.str.strip_suffix(" 00:00:00")).otherwise(text))
            stored.append(pl.when(is_stored).then(number))
        return SheetValues(pl.select(shown), pl.select(stored), columns)

    def _load_as(self, sheet: str, dtype: Literal["string", "float", "datetime"]) -> fastexcel.ExcelSheet:
        return self._reader.load_sheet(sheet, header_row=None, skip_rows=0, dtypes=dtype)

    def _read(self, member: str) -> bytes:
        return read_member(self.name, self._archive, self._members[member])

    def _list_sheets(self) -> None:
        targets = {
            link.get("Id"): link.get("Target", "") for link in ElementTree.fromstring(self._read(_RELATIONS))
        }
        for sheet in ElementTree.fromstring(self._read(_WORKBOOK)).iterfind("{*}sheets/{*}sheet"):
            link = next(value for key, value in sheet.items() if key.endswith("}id"))
            path = "xl/" + targets[link].lower().removeprefix("/").removeprefix("xl/")
            if "chartsheets/" not in path:
                self._paths.setdefault(sheet.attrib["name"], self._members[path])
                self._add_sheet(sheet.attrib["name"], is_visible=sheet.get("state", "visible") == "visible")

    def _measure_shared_strings(self) -> list[int]:
        if _SHARED_STRINGS not in self._members:
            return []
        xml = self._read(_SHARED_STRINGS)
        # fastexcel reserves room for the stated count before it reads a string.
        if re.search(rb"""uniqueCount\s*=\s*["']\+?\d{9}""", xml):
            raise ValueError("impossible count of shared strings")
        return [len(text) for text in re.split(rb"<(?:\w+:)?si\b", xml)[1:]]


def is_xlsx(archive: zipfile.ZipFile) -> bool:
    return any(member.lower() == _WORKBOOK for member in archive.namelist())
