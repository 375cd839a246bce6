"""Opening XLSX files safely."""

import re
import zipfile
from contextlib import AbstractContextManager
from typing import Literal, NamedTuple
from xml.etree import ElementTree

import fastexcel
import polars as pl

from calculations import limits
from calculations.errors import InputError
from calculations.readers.grid.archives import member_chunks, open_zip, read_member
from calculations.readers.grid.damage import refusing
from calculations.readers.grid.sheet_size import measure_sheet
from calculations.words import listed, quoted

_WORKBOOK = "xl/workbook.xml"
_RELATIONS = "xl/_rels/workbook.xml.rels"
_SHARED_STRINGS = "xl/sharedstrings.xml"
_PLAIN_NUMBER = r"^-?\d+(\.\d+)?$"
_LARGEST_DATE_SERIAL = 1e7


class SheetTooLargeError(InputError):
    """A worksheet past the caller's limits. The workbook's other sheets may still be read."""


class SheetValues(NamedTuple):
    """Every row from the sheet's first, so that row n is at index n - 1."""

    texts: pl.DataFrame
    """A date reads 2001-03-01, followed by the time unless that is midnight."""
    numbers: pl.DataFrame
    """Set where a cell holds a true number, to which no decimal mark applies."""
    column_numbers: list[int]


class Workbook:
    """An XLSX file whose sheets are measured before they are loaded."""

    def __init__(self, name: str, data: bytes, unpacked_bytes: int = limits.UNPACKED_XLSX_BYTES) -> None:
        self.name = name
        self._unpacked_bytes = unpacked_bytes
        self._archive = open_zip(name, data, unpacked_bytes)
        self._members = {member.lower(): member for member in self._archive.namelist()}
        if not is_workbook(self._archive):
            raise InputError(f"{name}: not an XLSX workbook. Save the table as XLSX or CSV.")
        self._paths: dict[str, str] = {}
        self.visible_sheets: list[str] = []
        with self._refusing_damage():
            self._list_sheets()
            self._shared_string_bytes = self._measure_shared_strings()
            self._reader = fastexcel.read_excel(data)

    def find_sheet(self, wanted: str) -> str:
        for sheet in self._paths:
            if sheet.strip().casefold() == wanted.strip().casefold():
                return sheet
        sheets = listed([quoted(sheet) for sheet in self.visible_sheets])
        raise InputError(f"{self.name}: no worksheet is named {quoted(wanted)}. It has {sheets}.")

    def load(self, sheet: str, *, max_rows: int, max_cells: int) -> SheetValues:
        self._refuse_oversize(sheet, max_rows, max_cells)
        with self._refusing_damage():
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

    def _refuse_oversize(self, sheet: str, max_rows: int, max_cells: int) -> None:
        chunks = member_chunks(self.name, self._archive, self._paths[sheet])
        rows, columns, text_bytes = measure_sheet(chunks, self._shared_string_bytes)
        place = f"{self.name}, sheet {quoted(sheet)}"
        if rows > max_rows or columns > limits.COLUMNS or rows * columns > max_cells:
            raise SheetTooLargeError(
                f"{place}: reaches row {rows:,} and column {columns:,}. The limits are {max_rows:,} rows, "
                f"{limits.COLUMNS} columns and {max_cells:,} cells. Copy the table alone to a new workbook."
            )
        if text_bytes > self._unpacked_bytes:
            raise SheetTooLargeError(f"{place}: holds too much text. Copy the table alone to a new workbook.")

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
                if sheet.get("state", "visible") == "visible":
                    self.visible_sheets.append(sheet.attrib["name"])

    def _measure_shared_strings(self) -> list[int]:
        if _SHARED_STRINGS not in self._members:
            return []
        xml = self._read(_SHARED_STRINGS)
        # fastexcel reserves room for the stated count before it reads a string.
        if re.search(rb"""uniqueCount\s*=\s*["']\+?\d{9}""", xml):
            raise ValueError("impossible count of shared strings")
        return [len(text) for text in re.split(rb"<(?:\w+:)?si\b", xml)[1:]]

    def _refusing_damage(self) -> AbstractContextManager[None]:
        return refusing(f"{self.name}: the workbook is damaged. Open it and save it again.", Exception)


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return any(member.lower() == _WORKBOOK for member in archive.namelist())
