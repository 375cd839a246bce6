"""Opening a workbook of any format, told from its bytes."""

import zipfile

from calculations import limits
from calculations.errors import InputError
from calculations.readers.grid.archives import is_zip, open_zip
from calculations.readers.grid.ods import OdsWorkbook, is_ods
from calculations.readers.grid.sheets import Workbook
from calculations.readers.grid.xls import XlsWorkbook, is_xls
from calculations.readers.grid.xlsx import XlsxWorkbook, is_xlsx


def may_be_workbook(start: bytes) -> bool:
    return is_zip(start) or is_xls(start)


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return is_xlsx(archive) or is_ods(archive)


def open_workbook(
    name: str, data: bytes, encoding: str | None, unpacked_bytes: int = limits.UNPACKED_XLSX_BYTES
) -> Workbook:
    """`encoding` is for the oldest XLS files, whose text is not Unicode."""
    if is_xls(data):
        return XlsWorkbook(name, data, unpacked_bytes, encoding)
    archive = open_zip(name, data, unpacked_bytes)
    if is_xlsx(archive):
        return XlsxWorkbook(name, data, archive, unpacked_bytes)
    if is_ods(archive):
        return OdsWorkbook(name, archive, unpacked_bytes)
    raise InputError(f"{name}: not a workbook. Save the table as XLSX, ODS or CSV.")
