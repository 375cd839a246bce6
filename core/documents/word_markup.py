"""Paragraphs and tables as WordprocessingML.

They are written as markup because python-docx looks up each style by name, which is slow over thousands of cells.
"""

import re
from collections.abc import Sequence
from html import escape

from core.documents.model import SHORT_TABLE_ROWS, Fact, Header, Symbol, Table, Text, runs

TEXT_WIDTH_TWIPS = 9864
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_WITH_NEXT = "<w:keepNext/>"
_LIGHT = '<w:b w:val="0"/>'
_GREY = "E6E6E6"


def storable(text: str) -> str:
    """With a replacement mark for each character that XML cannot hold."""
    return _NOT_IN_XML.sub("\ufffd", text)


def _run(text: str, properties: str = "") -> str:
    lines = re.split(r"\r\n?|\n", escape(storable(text), quote=False))
    content = "<w:br/>".join(f'<w:t xml:space="preserve">{line}</w:t>' for line in lines)
    return f"<w:r><w:rPr>{properties}</w:rPr>{content}</w:r>" if text else ""


def inline(text: Text) -> str:
    return "".join(
        _run(run.base) + _run(run.subscript, '<w:vertAlign w:val="subscript"/>')
        if isinstance(run, Symbol)
        else _run(run)
        for run in runs(text)
    )


def field(instruction: str, shown: str) -> str:
    """A value that Word keeps up to date."""
    start, end = field_marks(instruction)
    return start + inline(shown) + end


def field_marks(instruction: str) -> tuple[str, str]:
    begin, separate, end = (
        f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate", "end")
    )
    return f'{begin}<w:r><w:instrText xml:space="preserve"> {instruction} </w:instrText></w:r>{separate}', end


def paragraph(content: str, style: str, *, with_next: bool = False, properties: str = "") -> str:
    """`content` is markup; `style` is a style's id."""
    kept = _WITH_NEXT * with_next
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{kept}{properties}</w:pPr>{content}</w:p>'


def grid(table: Table) -> str:
    columns, body = table.columns, [*table.rows, *table.totals]
    titles = [
        _run(f"{column.words}\n" if column.words else "", _LIGHT)
        + inline(column.title)
        + _run(f"\n{column.unit}" if column.unit else "", _LIGHT)
        for column in columns
    ]
    rows = [_row(_cells(columns, titles, "TableHeading", _GREY, with_next=True), heads=True)]
    for n, cells in enumerate(body):
        is_total = n >= len(table.rows)
        holds_on = len(table.rows) <= SHORT_TABLE_ROWS or n + 1 >= len(table.rows)
        style, fill = ("TableTotal", "") if is_total else ("TableText", "")
        contents = [inline(cell) for cell in cells]
        rows.append(_row(_cells(columns, contents, style, fill, with_next=holds_on and n + 1 < len(body))))
    return _table([column.width for column in columns], rows)


def fact_table(facts: Sequence[Fact], *, headed: bool) -> str:
    rows = []
    for n, fact in enumerate(facts):
        heads, with_next = headed and n == 0, n + 1 < len(facts)
        styles, fill = (("TableTitle", "TableTitle"), _GREY) if heads else (("TableLabel", "TableText"), "")
        cells = (
            _cell(paragraph(inline(text), style, with_next=with_next), fill)
            for text, style in zip((fact.label, fact.value), styles, strict=True)
        )
        rows.append(_row("".join(cells), heads=heads))
    return _table([26, 74], rows) if rows else ""


def _cells(columns: Sequence[Header], contents: list[str], style: str, fill: str, *, with_next: bool) -> str:
    right = '<w:jc w:val="right"/>'
    return "".join(
        _cell(paragraph(content, style, with_next=with_next, properties=right * column.numeric), fill)
        for column, content in zip(columns, contents, strict=True)
    )


def _cell(content: str, fill: str) -> str:
    shading = f'<w:tcPr><w:shd w:val="clear" w:color="auto" w:fill="{fill}"/></w:tcPr>' if fill else ""
    return f"<w:tc>{shading}{content}</w:tc>"


def _row(cells: str, *, heads: bool = False) -> str:
    return f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * heads}</w:trPr>{cells}</w:tr>"


def _table(widths: Sequence[float], rows: list[str]) -> str:
    columns = "".join(
        f'<w:gridCol w:w="{round(TEXT_WIDTH_TWIPS * width / sum(widths))}"/>' for width in widths
    )
    properties = (
        f'<w:tblStyle w:val="RuledTable"/><w:tblW w:w="{TEXT_WIDTH_TWIPS}" w:type="dxa"/>'
        '<w:tblLayout w:type="fixed"/>'
    )
    table = f"<w:tbl><w:tblPr>{properties}</w:tblPr><w:tblGrid>{columns}</w:tblGrid>{''.join(rows)}</w:tbl>"
    # Word joins tables that no paragraph parts.
    return table + paragraph("", "AfterTable")
