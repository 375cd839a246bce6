"""From the bytes of a text file, a web page or a workbook, or of pasted text, to a grid."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from calculations import limits
from calculations.errors import AmbiguousInputError, InputError
from calculations.readers.grid.cells import Grid, GridCell
from calculations.readers.grid.decoding import decode_text
from calculations.readers.grid.delimited import SPACES, detect_delimiter, lines_of, split_records
from calculations.readers.grid.folding import tidy
from calculations.readers.grid.sheets import SheetTooLargeError, Workbook
from calculations.readers.grid.spaced import SpacedText
from calculations.readers.grid.stated_layout import as_stated
from calculations.readers.grid.web_pages import html_rows, is_html
from calculations.readers.grid.workbooks import may_be_workbook, open_workbook
from calculations.schema.tables import TableOptions
from calculations.words import quoted


def read_grid(
    name: str,
    data: bytes,
    options: TableOptions,
    *,
    is_candidate: Callable[[Grid], bool] = lambda grid: True,
    expected_words: Sequence[re.Pattern[str]] = (),
) -> Grid:
    """Read a small table. Its format is told from the bytes, never from the name.

    The stated header rows come back joined into one, at `Grid.header_index`, and only the rows that the row
    filter keeps.

    `is_candidate` says whether a worksheet could be the table wanted. `expected_words` help to tell
    code pages apart.
    """
    if len(data) > limits.TABLE_BYTES:
        raise InputError(f"{name}: larger than {limits.TABLE_BYTES // limits.MEGABYTE} MB.")
    if may_be_workbook(data):
        workbook = open_workbook(name, data, options.encoding, limits.UNPACKED_TABLE_BYTES)
        grid = _workbook_grid(workbook, options.sheet, lambda sheet: _could_be(sheet, options, is_candidate))
    else:
        text, encoding, guessed = decode_text(name, data, options.encoding, expected_words)
        notes = (
            [f"The text was read as {encoding}. Set the encoding if letters look wrong."] if guessed else []
        )
        grid = Grid.of(name, _text_cells(name, text), notes)
    if not grid.rows:
        raise InputError(f"{grid.source}: the table is empty.")
    return as_stated(grid, options)


def _could_be(sheet: Grid, options: TableOptions, is_candidate: Callable[[Grid], bool]) -> bool:
    try:
        stated = as_stated(sheet, options)
    except InputError:
        return is_candidate(sheet)
    return is_candidate(stated)


def _records(name: str, text: str) -> Iterator[tuple[int, list[str]]]:
    if is_html(text):
        return enumerate(html_rows(name, [text], limits.UNPACKED_TABLE_CELLS), start=1)
    delimiter = detect_delimiter(text)
    if delimiter != SPACES:
        return split_records(name, text, delimiter)
    lines = lines_of(text)
    spaced = SpacedText(name, lines)
    if spaced.doubt:
        raise InputError(spaced.doubt)
    return ((row, spaced.cells(row, line)) for row, line in enumerate(lines, start=1) if line)


def _text_cells(name: str, text: str) -> Iterator[GridCell]:
    for row, fields in _records(name, text):
        for column, field in enumerate(fields, start=1):
            if field and (tidied := tidy(field)):
                yield GridCell(row, column, tidied)


def _workbook_grid(workbook: Workbook, wanted: str | None, is_candidate: Callable[[Grid], bool]) -> Grid:
    if wanted:
        return _sheet_grid(workbook, workbook.find_sheet(wanted))
    candidates = dict.fromkeys(workbook.visible_sheets[limits.SHEETS_SEARCHED :], "not opened")
    others: dict[str, str] = {}
    for sheet in workbook.visible_sheets[: limits.SHEETS_SEARCHED]:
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
    return replace(grid, blank="blank, or a formula with no result", sheets=tuple(workbook.visible_sheets))


def _sheet_cells(workbook: Workbook, sheet: str) -> Iterator[GridCell]:
    texts, numbers, columns = workbook.load(sheet, max_rows=limits.TABLE_ROWS, max_cells=limits.TABLE_CELLS)
    for row, values in enumerate(zip(texts.rows(), numbers.rows(), strict=True), start=1):
        for column, text, number in zip(columns, *values, strict=True):
            if text and (text := tidy(text)):
                yield GridCell(row, column, text, number)
