"""The page on which each heading of a Word file falls, so that its contents open with page numbers.

Only a word processor lays out a file, so this adds up the heights that the styles fix. Word corrects the numbers
when the contents are updated.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from docx.oxml.ns import qn

from core.documents.word_markup import TEXT_WIDTH_TWIPS
from core.documents.word_styles import CELL_MARGIN_PT, LOOKS_BY_ID, TEXT_HEIGHT_PT

_WIDTH_PT = TEXT_WIDTH_TWIPS / 20
_RULE_PT = 0.5
_EMU_PER_PT = 12700
_FRACTION_PT = 13
# Arial's letters, in thousandths of the type size. All others are as wide as a digit.
_WIDTHS = {
    letter: width
    for width, letters in {
        222: "ijl'’",
        278: " \u00a0!,./:;I[]ft",
        333: "()-r₂₄³",
        500: "Jcksvxyz",
        584: "+<=>×−",
        611: "FTZ",
        667: "ABEKPSVXY&",
        722: "CDHNRUw",
        778: "GOQ",
        833: "Mm",
        944: "W%",
    }.items()
    for letter in letters
}
_BOLD, _SUBSCRIPT = 1.07, 0.6


@dataclass
class _Box:
    """A paragraph, or a table's row."""

    lines: list[float]
    """The heights between which a page may end."""
    before: float = 0
    after: float = 0
    with_next: bool = False
    opens_page: bool = False
    anchor: str = ""
    repeated: float = 0
    """The height of the table's head, which a new page repeats."""


def heading_pages(body: Any) -> dict[str, int]:
    """By the name of the heading's bookmark."""
    boxes = [box for element in body for box in _boxes(element)]
    pages, page, used, after = {}, 1, 0.0, 0.0
    for n, box in enumerate(boxes):
        gap = max(after, box.before)
        starts_chain = n == 0 or not boxes[n - 1].with_next
        needed = _kept_height(boxes, n) if starts_chain else sum(box.lines[:2])
        if used and (box.opens_page or used + gap + needed > TEXT_HEIGHT_PT):
            page, used, gap = page + 1, box.repeated, box.before if box.opens_page else 0
        pages[box.anchor] = page
        used += gap
        for line in box.lines:
            if used + line > TEXT_HEIGHT_PT:
                page, used = page + 1, 0
            used += line
        after = box.after
    return pages


def _kept_height(boxes: list[_Box], first: int) -> float:
    """Of the boxes that must share a page with this one."""
    height, n = 0.0, first
    while boxes[n].with_next and n + 1 < len(boxes) and not boxes[n + 1].opens_page:
        height += sum(boxes[n].lines) + max(boxes[n].after, boxes[n + 1].before)
        n += 1
    lines = boxes[n].lines
    return height + sum(lines if len(lines) < 4 else lines[:2])


def _boxes(element: Any) -> Iterator[_Box]:
    if element.tag == qn("w:p"):
        yield _paragraph(element, _WIDTH_PT)
    elif element.tag == qn("w:tbl"):
        widths = [int(column.get(qn("w:w"))) / 20 for column in element.iter(qn("w:gridCol"))]
        head = 0.0
        for row in element.iter(qn("w:tr")):
            cells = [
                _paragraph(cell, width - 2 * CELL_MARGIN_PT.side)
                for cell, width in zip(row.iter(qn("w:p")), widths, strict=False)
            ]
            height = max(sum(cell.lines) for cell in cells) + 2 * CELL_MARGIN_PT.end + _RULE_PT
            yield _Box([height], with_next=cells[0].with_next, repeated=head)
            if _first(row, "w:tblHeader") is not None:
                head = height


def _first(element: Any, tag: str) -> Any:
    return next(element.iter(qn(tag)), None)


def _paragraph(element: Any, width: float) -> _Box:
    look = LOOKS_BY_ID[_first(element, "w:pStyle").get(qn("w:val"))]
    if (picture := _first(element, "wp:extent")) is not None:
        lines = [int(picture.get("cy")) / _EMU_PER_PT]
    elif _first(element, "m:oMath") is not None:
        lines = [look.line_pt + (0 if _first(element, "m:f") is None else _FRACTION_PT)]
    else:
        room = 1000 * (width - look.indent_pt) / (look.size_pt * (_BOLD if look.bold else 1))
        lines = [look.line_pt] * _line_count(element, room)
    bookmark = _first(element, "w:bookmarkStart")
    return _Box(
        lines,
        look.before_pt,
        look.after_pt,
        with_next=look.with_next or _first(element, "w:keepNext") is not None,
        opens_page=_first(element, "w:pageBreakBefore") is not None,
        anchor="" if bookmark is None else bookmark.get(qn("w:name")),
    )


def _line_count(paragraph: Any, room: float) -> int:
    count, filled, word = 1, 0.0, 0.0
    for part in paragraph.iter(qn("w:t"), qn("w:br")):
        if part.tag == qn("w:br"):
            count, filled, word = count + 1, 0, 0
            continue
        scale = 1 if _first(part.getparent(), "w:vertAlign") is None else _SUBSCRIPT
        for letter in part.text or "":
            width = scale * _WIDTHS.get(letter, 556)
            filled, word = filled + width, word + width
            if filled > room and letter != " ":
                word = word if word < filled else width
                count, filled = count + 1, word
            if letter in " -":
                word = 0
    return count
