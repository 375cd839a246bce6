"""Pages to an XLSX file, a row at a time, so that memory does not grow with the hours."""

import io
import math
import textwrap
from collections.abc import Sequence
from datetime import datetime
from itertools import accumulate, chain
from tempfile import TemporaryDirectory
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.utility import quote_sheetname

from calculations.trace.figures import Trace
from core.documents.model import Symbol, Text, runs
from core.documents.workbook.formulas import CellFormulas, overflow_page
from core.documents.workbook.pages import FIRST_ROW, WHOLE_WIDTH, Cell, Page, Row, heads
from core.documents.workbook.styles import FONT, LOOKS, NOTE, Style

_A4 = 9
_PRINTED_WIDTH = 280
"""Characters that still print legibly across one page."""
_NOTE_WIDTH = 150
"""Characters that a screen shows without scrolling."""
_LINE_POINTS, _ROW_ROOM_POINTS, _HIGHEST_ROW_POINTS = 13.5, 2.5, 409
_HEADING_ROOM_POINTS = {"title": 10, "section": 14}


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


def _lines(text: Text, width: float) -> int:
    plain = "".join(run if isinstance(run, str) else run.base + run.subscript for run in runs(text))
    return sum(len(textwrap.wrap(line, int(width) - 1)) or 1 for line in plain.split("\n"))


class _Formats(dict[Style, Format]):
    def __init__(self, book: Workbook) -> None:
        self.book = book
        self._fonts: dict[tuple[str, bool], Format] = {}

    def __missing__(self, style: Style) -> Format:
        self[style] = self.book.add_format(LOOKS[style.look] | {"num_format": style.number_format})
        return self[style]

    def font(self, look: str, subscript: bool) -> Format:
        if (look, subscript) not in self._fonts:
            self._fonts[look, subscript] = self.book.add_format(
                LOOKS[look] | {"font_script": 2 if subscript else 0}
            )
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
            if row < page.next_row:
                self.sheet.set_row(row, self._height(cells))
            for column, cell in enumerate(cells):
                if cell is not None:
                    self._write(row, column, Cell(cell) if isinstance(cell, str) else cell)

    def _set_up_screen(self) -> None:
        sheet, page = self.sheet, self.page
        sheet.hide_gridlines(2)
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
        if cell.span != 1 and (span := self._span(cell)) > 1:
            sheet.merge_range(row, column, row, column + span - 1, "", look)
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

    def _span(self, cell: Cell) -> int:
        return cell.span or sum(width <= _NOTE_WIDTH for width in accumulate(self.widths))

    def _height(self, cells: Row) -> float:
        """Estimated, since programs differ in whether they fit a row to its text on opening."""
        lines, room = 1, _ROW_ROOM_POINTS
        for column, cell in enumerate(cells):
            cell = Cell(cell) if isinstance(cell, str) else cell
            if cell and isinstance(cell.value, str | Symbol | tuple):
                room = max(room, _HEADING_ROOM_POINTS.get(cell.style.look, 0))
                if cell.style.look != "title":
                    lines = max(
                        lines, _lines(cell.value, sum(self.widths[column : column + self._span(cell)]))
                    )
        return min(lines * _LINE_POINTS + room, _HIGHEST_ROW_POINTS)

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
