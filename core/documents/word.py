"""A document as a Word file, with styles, tables and equations that can be edited."""

import io
from dataclasses import dataclass, field
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

import docx
import resvg_py
from docx.document import Document as WordFile
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Twips

from core.documents import word_markup as markup
from core.documents.model import (
    Block,
    Bullets,
    ChartBlock,
    Document,
    Equation,
    FactTable,
    Group,
    Heading,
    Paragraph,
    Table,
)
from core.documents.omml import omml
from core.documents.word_markup import inline, paragraph, storable
from core.documents.word_pages import heading_pages
from core.documents.word_styles import set_up

_STYLES = {"body": "Normal", "note": "Note", "warning": "Warning", "lead": "Caption", "working": "Working"}
_CHART_PIXELS = 1800
_CHART_FONTS = "Arial, Liberation Sans, Noto Sans, DejaVu Sans, sans-serif"
_LONGEST_PROPERTY = 255
_TAB = "<w:r><w:tab/></w:r>"


def write_docx(document: Document) -> bytes:
    word = docx.Document()
    set_up(word)
    _describe(word, document)
    _fill_margins(word, document)
    has_parts = any(isinstance(block, Heading) and block.level == 0 for block in document.blocks)
    body = _Body(has_parts)
    blocks = "".join(body.block(block) for block in document.blocks)
    word.element.body[:0] = _parsed(_first_page(document, body.contents) + blocks)
    for number, (drawing, chart) in enumerate(
        zip(word.element.xpath("//w:drawing"), body.charts, strict=True)
    ):
        picture = word.part.new_pic_inline(io.BytesIO(_png(chart)), width=Twips(markup.TEXT_WIDTH_TWIPS))
        picture.docPr.set("id", str(number + 1))
        picture.docPr.set("descr", storable(chart.chart.title))
        picture.attrib.update({f"dist{side}": "0" for side in "TBLR"})
        drawing.append(picture)
    _number_contents(word)
    return _saved(word)


def _number_contents(word: WordFile) -> None:
    pages = heading_pages(word.element.body)
    for link in word.element.xpath("//w:hyperlink[@w:anchor]"):
        *_, number = link.iter(qn("w:t"))
        number.text = str(pages[link.get(qn("w:anchor"))])


def _saved(word: WordFile) -> bytes:
    """Without the time of writing, so that the same run gives the same file."""
    stamped, file = io.BytesIO(), io.BytesIO()
    word.save(stamped)
    with ZipFile(stamped) as parts, ZipFile(file, "w") as archive:
        for name in parts.namelist():
            archive.writestr(ZipInfo(name), parts.read(name), ZIP_DEFLATED)
    return file.getvalue()


def _parsed(content: str) -> list:
    return list(parse_xml(f"<w:body {nsdecls('w', 'm')}>{content}</w:body>"))


def _describe(word: WordFile, document: Document) -> None:
    about = word.core_properties
    about.title, about.subject = (
        storable(text)[:_LONGEST_PROPERTY] for text in (document.title, document.subtitle)
    )
    about.keywords, about.author, about.comments = document.fingerprint, "Flarebook", ""
    about._element.remove_all("dcterms:created", "dcterms:modified")
    # The blank file comes with a preview of itself.
    links = word.part.package.rels
    for name in [name for name, link in links.items() if link.reltype == RELATIONSHIP_TYPE.THUMBNAIL]:
        del links[name]


def _fill_margins(word: WordFile, document: Document) -> None:
    page = word.sections[0]
    page.different_first_page_header_footer = True
    header = paragraph(inline(document.running_title) + _TAB + inline(document.subtitle), "Header")
    number = inline("Page ") + markup.field("PAGE", "1") + inline(" of ") + markup.field("NUMPAGES", "1")
    footer = paragraph(inline(f"Run {document.fingerprint}") + _TAB + number, "Footer")
    for margin, content in ((page.header, header), (page.footer, footer), (page.first_page_footer, footer)):
        margin.part.element[:] = _parsed(content)


def _first_page(document: Document, contents: list[tuple[int, str]]) -> str:
    parts = [
        paragraph(inline(document.subtitle), "Subtitle"),
        paragraph(inline(document.title), "Title"),
        markup.fact_table(document.facts, headed=False),
        paragraph(inline(document.notes), "Normal") if document.notes else "",
        paragraph(inline("Contents"), "Caption") if contents else "",
    ]
    start, end = markup.field_marks(r'TOC \o "1-3" \h')
    for n, (level, link) in enumerate(contents):
        parts.append(paragraph(start * (n == 0) + link + end * (n + 1 == len(contents)), f"toc{level}"))
    return "".join(parts)


@dataclass
class _Body:
    has_parts: bool
    headings: int = 0
    contents: list[tuple[int, str]] = field(default_factory=list)
    """The level and the link of each heading in the table of contents."""
    charts: list[ChartBlock] = field(default_factory=list)

    def block(self, block: Block, *, with_next: bool = False) -> str:
        match block:
            case Heading():
                return self._heading(block)
            case Paragraph(text, style):
                return paragraph(inline(text), _STYLES[style], with_next=with_next)
            case Bullets(items):
                return "".join(paragraph(inline(item), "ListBullet") for item in items)
            case Table():
                return (paragraph(inline(block.caption), "Caption") if block.caption else "") + markup.grid(
                    block
                )
            case FactTable(facts):
                return markup.fact_table(facts, headed=True)
            case Equation(mathml, reference):
                source = paragraph(inline(reference), "Reference", with_next=with_next) if reference else ""
                return paragraph(omml(mathml), "Equation") + source
            case ChartBlock(chart):
                self.charts.append(block)
                return paragraph(inline(chart.title), "Caption") + paragraph(
                    "<w:r><w:drawing/></w:r>", "Normal"
                )
            case Group(blocks):
                return "".join(
                    self.block(block, with_next=n < len(blocks)) for n, block in enumerate(blocks, 1)
                )

    def _heading(self, heading: Heading) -> str:
        self.headings += 1
        level, anchor = heading.level + self.has_parts, f"_Toc{self.headings}"
        text = inline(f"{heading.number} {heading.text}".strip())
        entry = text + _TAB + markup.field(f"PAGEREF {anchor} \\h", "0")
        self.contents.append((level, f'<w:hyperlink w:anchor="{anchor}">{entry}</w:hyperlink>'))
        marked = (
            f'<w:bookmarkStart w:id="{self.headings}" w:name="{anchor}"/>{text}'
            f'<w:bookmarkEnd w:id="{self.headings}"/>'
        )
        opens_page = heading.level == 0 or self.headings == 1
        return paragraph(marked, f"Heading{level}", properties="<w:pageBreakBefore/>" if opens_page else "")


def _png(block: ChartBlock) -> bytes:
    # resvg reads the generic family as Arial alone, and draws no text where that is not installed.
    svg = storable(block.svg()).replace('font-family="sans-serif"', f'font-family="{_CHART_FONTS}"', 1)
    return bytes(resvg_py.svg_to_bytes(svg_string=svg, width=_CHART_PIXELS, background="#ffffff"))
