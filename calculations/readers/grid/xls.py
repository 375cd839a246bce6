"""Excel's binary workbooks (.xls).

xlrd reads them rather than fastexcel, which trusts the sizes that such a file states and ends the process when
they are wrong.
"""

import io
from datetime import timedelta

import xlrd
from xlrd.compdoc import SIGNATURE, CompDoc

from calculations.errors import InputError
from calculations.readers.grid.sheets import SheetBuilder, SheetLimits, SheetValues, Workbook

_BARE_STARTS = (
    b"\x09\x00\x04\x00",
    b"\x09\x02\x06\x00",
    b"\x09\x04\x06\x00",
    b"\x09\x08\x08\x00",
    b"\x09\x08\x10\x00",
)
"""Loggers still write the records of Excel 2 to 5 with no container."""
_LAST_DATE_SERIAL = 2_958_465


def is_xls(start: bytes) -> bool:
    return start.startswith((SIGNATURE[:4], *_BARE_STARTS))


class XlsWorkbook(Workbook):
    def __init__(self, name: str, data: bytes, unpacked_bytes: int, encoding: str | None) -> None:
        super().__init__(name, unpacked_bytes)
        if len(data) > unpacked_bytes:
            raise InputError(f"{name}: too large for an XLS workbook. Save it as XLSX or CSV.")
        with self._refusing_damage():
            if data.startswith(SIGNATURE):
                self._check_container(CompDoc(data, logfile=io.StringIO()))
            try:
                self._book = xlrd.open_workbook(
                    file_contents=data,
                    logfile=io.StringIO(),
                    encoding_override=encoding,
                    on_demand=True,
                    ragged_rows=True,
                )
            except xlrd.XLRDError:
                raise self._unreadable() from None
            # Only a loaded sheet tells publicly whether it is hidden, and loading them all is unbounded.
            for sheet, hidden in zip(self._book.sheet_names(), self._book._sheet_visibility, strict=False):
                self._add_sheet(sheet, is_visible=not hidden)

    def _unreadable(self) -> InputError:
        return InputError(f"{self.name}: has a password, or is no workbook. Save it as plain XLSX or CSV.")

    def _check_container(self, container: CompDoc) -> None:
        """xlrd would follow a ring of short sectors for ever."""
        for entry in container.dirlist:
            if entry.name.lower() in ("workbook", "book") and entry.tot_size < container.min_size_std_stream:
                sector, seen = entry.first_SID, set()
                while sector >= 0:
                    if sector in seen:
                        raise ValueError("the sectors form a ring")
                    seen.add(sector)
                    sector = container.SSAT[sector]

    def _load(self, sheet: str, most: SheetLimits) -> SheetValues:
        loaded, builder = self._book.sheet_by_name(sheet), SheetBuilder(most)
        if self._book.on_demand:
            self._book.unload_sheet(sheet)
        for row in range(loaded.nrows):
            cells = zip(loaded.row_types(row), loaded.row_values(row), strict=True)
            for column, (kind, value) in enumerate(cells, start=1):
                if value != "":
                    builder.add(row + 1, column, self._value(kind, value))
        return builder.values()

    def _value(self, kind: int, value: str | float) -> str | float:
        if kind == xlrd.XL_CELL_BOOLEAN:
            return "true" if value else "false"
        if kind == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(value, "#N/A"))
        if kind == xlrd.XL_CELL_DATE and 0 <= float(value) < _LAST_DATE_SERIAL:
            moment = xlrd.xldate_as_datetime(value, self._book.datemode) + timedelta(milliseconds=500)
            return (
                f"{moment:%H:%M:%S}"
                if float(value) < 1
                else f"{moment:%Y-%m-%d %H:%M:%S}".removesuffix(" 00:00:00")
            )
        return value if isinstance(value, str) else float(value)
