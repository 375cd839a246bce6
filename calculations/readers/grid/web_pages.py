"""Tables in HTML, which many systems export under the name .xls."""

import re
from collections.abc import Iterable, Iterator, Mapping

from lxml import etree

from calculations import limits
from calculations.errors import InputError

_START = re.compile(
    r"\s*(?:<\?xml[^>]*>\s*)?<(?:!--|!doctype html|"
    r"(?:html|head|meta|title|style|body|div|table|h\d|p|center|br)[\s>/])",
    re.IGNORECASE,
)
_BLOCKS = {"p", "div", "br", "caption", "li", "h1", "h2", "h3", "h4", "h5", "h6"}
_UNSHOWN = {"script", "style", "title", "xml"}
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_CHARACTERS_AT_ONCE = 64 * 1024


def is_html(start: str) -> bool:
    return bool(_START.match(start[:4096]))


def html_rows(name: str, texts: Iterable[str], max_cells: int) -> Iterator[list[str]]:
    """The page as a spreadsheet shows it: its tables one under another, and other text in rows of its own."""
    page = _Page(name, max_cells)
    parser = etree.HTMLParser(target=page, no_network=True, encoding="utf-8")
    try:
        for text in texts:
            for start in range(0, len(text), _CHARACTERS_AT_ONCE):
                parser.feed(text[start : start + _CHARACTERS_AT_ONCE].encode(errors="replace"))
                yield from page.take_rows()
        parser.close()
    except etree.LxmlError:
        raise InputError(f"{name}: the web page is damaged. Export the table again.") from None
    if not page.has_table:
        raise InputError(f"{name}: a web page with no table in it. Save the table itself as XLSX or CSV.")
    yield from page.take_rows()


class _Page:
    """lxml calls `start`, `data`, `end` and `close`."""

    def __init__(self, name: str, max_cells: int) -> None:
        self.has_table = False
        self._name = name
        self._max_cells = max_cells
        self._rows: list[list[str]] = []
        self._row_count = self._cell_count = self._unshown = 0
        self._cells: list[str] = []
        self._text = ""
        self._span: tuple[int, int] | None = None
        """The rows and columns of the open cell."""
        self._is_raised = False
        self._covered_to: dict[int, int] = {}
        """For a column, the last row that a cell from above covers."""

    def take_rows(self) -> list[list[str]]:
        rows, self._rows = self._rows, []
        return rows

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        if tag in ("td", "th"):
            self._end_cell()
            self._span = _span(attributes, "rowspan"), _span(attributes, "colspan")
            self.has_table = True
        elif tag in ("tr", "table"):
            self.close()
        else:
            self._mark(tag, 1)

    def data(self, text: str) -> None:
        if not self._unshown and len(self._text) < limits.CELL_CHARACTERS:
            # A footnote's mark must not become a digit of the number before it.
            self._text += text.translate(_RAISED) if self._is_raised else re.sub(r"\s\s+", " ", text)

    def end(self, tag: str) -> None:
        if tag in ("td", "th"):
            self._end_cell()
        elif tag == "tr":
            self._end_cell()
            self._end_row()
        elif tag in ("table", "thead", "tbody"):
            self.close()
            self._covered_to = {}
        else:
            self._mark(tag, -1)

    def close(self) -> None:
        self._end_cell()
        if self._cells:
            self._end_row()

    def _mark(self, tag: str, step: int) -> None:
        if tag in _UNSHOWN:
            self._unshown = max(0, self._unshown + step)
        elif tag == "sup":
            self._is_raised = step > 0
        elif tag in _BLOCKS and self._span:
            self._text += " "
        elif tag in _BLOCKS:
            self.close()

    def _end_cell(self) -> None:
        text, span = " ".join(self._text.split()), self._span
        self._text, self._span = "", None
        if not span and not text:
            return
        rows, columns = span or (1, 1)
        while self._covered_to.get(len(self._cells), -1) >= self._row_count:
            self._cells.append("")
        first = len(self._cells)
        if first >= limits.COLUMNS:
            if text:
                raise InputError(
                    f"{self._name}, row {self._row_count + 1}: has more than {limits.COLUMNS} columns."
                )
            return
        self._cells += [text, *[""] * (min(columns, limits.COLUMNS - first) - 1)]
        if rows > 1:
            self._covered_to |= dict.fromkeys(range(first, len(self._cells)), self._row_count + rows - 1)

    def _end_row(self) -> None:
        self._row_count += 1
        self._cell_count += len(self._cells) or 1
        if self._cell_count > self._max_cells:
            raise InputError(
                f"{self._name}: too large. The limit for a web page is {self._max_cells:,} cells."
            )
        self._rows.append(self._cells)
        self._cells = []


def _span(attributes: Mapping[str, str], name: str) -> int:
    digits = re.match(r"\s*([0-9]{1,9})", attributes.get(name, "")) if attributes else None
    return max(1, int(digits[1])) if digits else 1
