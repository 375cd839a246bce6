"""From the bytes of a CSV, TSV or XLSX file, or of pasted text, to a grid."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from calculations import limits
from calculations.errors import AmbiguousInputError, InputError
from calculations.schema.tables import TableOptions
from calculations.tables.archives import is_zip
from calculations.tables.decoding import decode_text
from calculations.tables.delimited import detect_delimiter, split_records
from calculations.tables.grid import MAX_CELLS, Cell, Grid
from calculations.tables.words import quoted
from calculations.tables.workbooks import SheetTooLargeError, Workbook

_UNPACKED_TABLE_BYTES = min(5 * limits.TABLE_BYTES, limits.UNPACKED_XLSX_BYTES)
_LONGEST_CELL = 1000
_SHEETS_SEARCHED = 20
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u202a\u202c\u2060\ufeff\u00ad"))
# Exports write ="2001" or '2001 to make a spreadsheet keep a value as text.
_KEPT_AS_TEXT = re.compile(r"""="(.*)"|'(\d[\d.,/-]*)""")
_PLAIN_NUMBER = re.compile(r"-?\d+(\.\d+)?")
_LARGEST_DATE_SERIAL = 1e7


def read_grid(
    name: str,
    data: bytes,
    options: TableOptions,
    *,
    is_candidate: Callable[[Grid], bool] = lambda grid: True,
    expected_words: Sequence[re.Pattern[str]] = (),
) -> Grid:
    """Read a small table. Its format is told from the bytes, never from the name.

    `is_candidate` says whether a worksheet could be the table wanted. `expected_words` help to tell
    code pages apart.
    """
    if len(data) > limits.TABLE_BYTES:
        raise InputError(f"{name}: larger than {limits.TABLE_BYTES // limits.MEGABYTE} MB.")
    if is_zip(data):
        grid = _workbook_grid(Workbook(name, data, _UNPACKED_TABLE_BYTES), options.sheet, is_candidate)
    else:
        text, encoding, guessed = decode_text(name, data, options.encoding, expected_words)
        notes = (
            [f"The text was read as {encoding}. Set the encoding if letters look wrong."] if guessed else []
        )
        grid = Grid.of(name, _text_cells(name, text), notes)
    if not grid.rows:
        raise InputError(f"{grid.source}: the table is empty.")
    return grid


def _tidy(text: str) -> str:
    text = text.strip()[:_LONGEST_CELL].translate(_INVISIBLE).strip()
    wrapped = _KEPT_AS_TEXT.fullmatch(text)
    return (wrapped[1] or wrapped[2] or "").strip() if wrapped else text


def _text_cells(name: str, text: str) -> Iterator[Cell]:
    for row, fields in split_records(name, text, detect_delimiter(text)):
        for column, field in enumerate(fields, start=1):
            if field and (tidied := _tidy(field)):
                yield Cell(row, column, tidied)


def _workbook_grid(workbook: Workbook, wanted: str | None, is_candidate: Callable[[Grid], bool]) -> Grid:
    if wanted:
        return _sheet_grid(workbook, workbook.find_sheet(wanted))
    candidates = dict.fromkeys(workbook.visible_sheets[_SHEETS_SEARCHED:], "not opened")
    others: dict[str, str] = {}
    for sheet in workbook.visible_sheets[:_SHEETS_SEARCHED]:
        try:
            grid = _sheet_grid(workbook, sheet)
        except SheetTooLargeError:
            candidates[sheet] = "too large to read"
            continue
        if grid.rows:
            (candidates if is_candidate(grid) else others)[sheet] = f"{len(grid.rows)} rows"
    choices = candidates or others
    if not choices:
        raise InputError(f"{workbook.name}: the workbook is empty.")
    if len(choices) > 1:
        raise AmbiguousInputError(
            f"{workbook.name}: several worksheets could hold the table.", "sheet", choices
        )
    (sheet,) = choices
    grid = _sheet_grid(workbook, sheet)
    if candidates and others:
        grid.notes.append(f"Worksheet {quoted(sheet)} was read; the others hold no such table.")
    return grid


def _sheet_grid(workbook: Workbook, sheet: str) -> Grid:
    grid = Grid.of(f"{workbook.name}, sheet {quoted(sheet)}", _sheet_cells(workbook, sheet))
    return replace(grid, blank="blank, or a formula with no result")


def _sheet_cells(workbook: Workbook, sheet: str) -> Iterator[Cell]:
    size = {"max_rows": limits.TABLE_ROWS, "max_cells": MAX_CELLS}
    texts, columns = workbook.load(sheet, "string", **size)
    if not columns:
        return
    numbers = workbook.load(sheet, "float", **size).frame
    # fastexcel does not tell the number 37.451 from the text "37.451", but only a number converts to a date.
    dates = workbook.load(sheet, "datetime", **size).frame
    typed = dates.select(column.is_not_null() for column in dates)
    for row, values in enumerate(zip(texts.rows(), numbers.rows(), typed.rows(), strict=True), start=1):
        for column, text, number, is_typed in zip(columns, *values, strict=True):
            if not text or not (text := _tidy(text)):
                continue
            is_plain = number is not None and math.isfinite(number) and _PLAIN_NUMBER.fullmatch(text)
            if is_plain and (is_typed or abs(number) > _LARGEST_DATE_SERIAL):
                yield Cell(row, column, text, number)
            else:
                yield Cell(row, column, text.removesuffix(" 00:00:00") if is_typed else text)
