"""Pages to an XLSX file, a row at a time, so that memory does not grow with the hours."""

import io
import math
from collections.abc import Sequence
from datetime import datetime
from itertools import chain
from tempfile import TemporaryDirectory
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.utility import quote_sheetname

from calculations.trace import Trace
from core.documents.model import Symbol, Text, runs
from core.documents.workbook.formulas import CellFormulas, overflow_page
from core.documents.workbook.pages import FIRST_ROW, WHOLE_WIDTH, Cell, Page, Row, heads
from core.documents.workbook.styles import FONT, LOOKS, NOTE, Style

_A4 = 9
_PRINTED_WIDTH = 230
"""Characters that still print legibly across one page."""
_NOTE_WIDTH = 150
"""Characters that a screen shows without scrolling."""
_LINE_POINTS = 13.5


def write_pages(pages: Sequence[Page], trace: Trace, title: str, fingerprint: str) -> bytes:
    addresses = {name: address for page in pages for name, address in page.held()}
    file, overflow = io.BytesIO(), overflow_page()
    with TemporaryDirectory() as scratch:
        options = {"constant_memory": True, "tmpdir": scratch, "default_format_properties": FONT}
        with Workbook(file, options) as book:
            book.set_properties({"title": title, "comments": f"Fingerprint {fingerprint}"})
            formats = _Formats(book)
            for page in [*pages, overflow]:
                if page is not overflow or page.rows:
                    formulas = CellFormulas(trace, addresses, overflow, page.name)
                    _Sheet(book, page, formats, formulas).write(fingerprint)
    return file.getvalue()


class _Formats(dict[Style, Format]):
    def __init__(self, book: Workbook) -> None:
        self.book = book
        self._fonts: dict[tuple[str, bool], Format] = {}

    def __missing__(self, style: Style) -> Format:
        self[style] = self.book.add_format(LOOKS[style.look] | {"num_format": style.number_format})
        return self[style]

    def font(self, look: str, subscript: bool) -> Format:
        if (look, subscript) not in self._fonts:
            self._fonts[look, subscript] = self.book.add_format(LOOKS[look] | {"font_script": 2 * subscript})
        return self._fonts[look, subscript]


class _Sheet:
    def __init__(self, book: Workbook, page: Page, formats: _Formats, formulas: CellFormulas) -> None:
        self.sheet, self.page, self.formats, self.formulas = (
            book.add_worksheet(page.name),
            page,
            formats,
            formulas,
        )
        self.widths = [column.width for column in page.columns]

    def write(self, fingerprint: str) -> None:
        page = self.page
        self._set_up_screen()
        self._set_up_print(fingerprint)
        top: list[Row] = [
            [Cell(page.title, Style("title"))],
            [Cell(page.note, NOTE, span=WHOLE_WIDTH)],
            heads(page.columns) if page.columns[0].head else [],
        ]
        for row, cells in enumerate(chain(top, page.rows, page.streamed)):
            for column, cell in enumerate(cells):
                if cell is not None:
                    self._write(row, column, Cell(cell) if isinstance(cell, str) else cell)

    def _set_up_screen(self) -> None:
        sheet, page = self.sheet, self.page
        sheet.hide_gridlines(2)
        sheet.set_row(0, 24)
        # Names such as 2009 are text on purpose.
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        for column, width in enumerate(self.widths):
            sheet.set_column(column, column, width)
        if page.columns[0].head:
            sheet.freeze_panes(FIRST_ROW, page.frozen_columns)
        if page.filtered_rows:
            sheet.autofilter(FIRST_ROW - 1, 0, FIRST_ROW - 1 + page.filtered_rows, len(self.widths) - 1)

    def _set_up_print(self, fingerprint: str) -> None:
        sheet, page = self.sheet, self.page
        sheet.set_paper(_A4)
        if not page.portrait:
            sheet.set_landscape()
        sheet.set_margins(0.4, 0.4, 0.5, 0.65)
        sheet.fit_to_pages(math.ceil(sum(self.widths) / _PRINTED_WIDTH), 0)
        sheet.set_footer(f"&L&8&A&C&8Fingerprint {fingerprint}&R&8Page &P of &N")
        if page.columns[0].head:
            sheet.repeat_rows(FIRST_ROW - 1)
            sheet.repeat_columns(0, page.frozen_columns - 1)

    def _write(self, row: int, column: int, cell: Cell) -> None:
        sheet, value, look = self.sheet, cell.value, self.formats[cell.style]
        if cell.span != 1:
            self._merge(row, column, cell)
        if cell.formula or cell.node is not None:
            formula = cell.formula if cell.node is None else self.formulas.formula(cell.node)
            sheet.write_formula(row, column, formula, look, value)
        elif isinstance(value, int | float):
            sheet.write_number(row, column, value, look)
        elif isinstance(value, datetime):
            sheet.write_datetime(row, column, value, look)
        elif cell.link:
            sheet.write_url(row, column, f"internal:{quote_sheetname(cell.link)}!A1", look, value)
        else:
            self._write_text(row, column, value, cell.style)

    def _merge(self, row: int, column: int, cell: Cell) -> None:
        """No program fits a row's height to a merged cell, so it is estimated."""
        span = cell.span or sum(sum(self.widths[: n + 1]) <= _NOTE_WIDTH for n in range(len(self.widths)))
        if span > 1:
            self.sheet.merge_range(row, column, row, column + span - 1, "", self.formats[cell.style])
        width = sum(self.widths[column : column + span])
        lines = sum(math.ceil(len(line) / width) or 1 for line in str(cell.value).split("\n"))
        self.sheet.set_row(row, lines * _LINE_POINTS + (14 if cell.style.look == "section" else 2))

    def _write_text(self, row: int, column: int, text: Text, style: Style) -> None:
        """Always as a string, so that nothing a user typed becomes a formula, a number or a link."""
        pieces = []
        for run in runs(text):
            pieces += (
                [(run.base, False), (run.subscript, True)] if isinstance(run, Symbol) else [(run, False)]
            )
        pieces = [piece for piece in pieces if piece[0]]
        if len(pieces) == 1 and (words := pieces[0][0]).startswith("<r>"):
            # XlsxWriter would copy such a string into the file as markup; in pieces it is escaped.
            pieces = [(words[0], False), (words[1:], False)]
        if len(pieces) > 1:
            parts: list[Any] = []
            for words, subscript in pieces:
                parts += [self.formats.font(style.look, subscript), words]
            self.sheet.write_rich_string(row, column, *parts, self.formats[style])
        elif pieces:
            self.sheet.write_string(row, column, pieces[0][0], self.formats[style])
        else:
            self.sheet.write_blank(row, column, None, self.formats[style])
