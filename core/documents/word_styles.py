"""The look of a Word file, held in named styles so that its user can change each in one place."""

from typing import NamedTuple

from docx.document import Document as WordFile
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm, Pt, RGBColor, Twips

from core.documents.word_markup import TEXT_WIDTH_TWIPS

_INK, _TEAL, _GREY = "0F172A", "0F766E", "475569"


class Look(NamedTuple):
    size_pt: float
    before_pt: float = 0
    after_pt: float = 0
    colour: str = _INK
    bold: bool = False
    with_next: bool = False
    fill: str = ""


_LOOKS = {
    "Normal": Look(9.5, after_pt=6),
    "Title": Look(23, 4, 16, bold=True),
    "Subtitle": Look(11, colour=_TEAL, bold=True),
    "Heading 1": Look(13, 18, 8, _TEAL, bold=True, with_next=True),
    "Heading 2": Look(11, 14, 5, _TEAL, bold=True, with_next=True),
    "Heading 3": Look(10, 12, 4, _TEAL, bold=True, with_next=True),
    "Caption": Look(9.5, 9, 3, bold=True, with_next=True),
    "Header": Look(7, colour=_GREY),
    "Footer": Look(7, colour=_GREY),
    "toc 1": Look(9.5, 3),
    "toc 2": Look(8.5, 1, colour=_GREY),
    "Note": Look(8, after_pt=6, colour=_GREY),
    "Warning": Look(8.5, 2, 6, "78350F", fill="FFFBEB"),
    "Working": Look(8, 2, 4, fill="F1F5F9"),
    "Equation": Look(10, 4, 2, with_next=True),
    "Reference": Look(8, after_pt=4, colour=_TEAL),
    "Table Text": Look(8),
    "Table Label": Look(8, colour=_GREY),
    "Table Title": Look(8, colour="115E59", bold=True),
    "Table Heading": Look(8, colour="FFFFFF", bold=True),
    "Table Total": Look(8, bold=True),
    "After Table": Look(4, after_pt=4),
}
_RULED_TABLE = f"""
<w:style {nsdecls("w")} w:type="table" w:customStyle="1" w:styleId="RuledTable">
  <w:name w:val="Ruled Table"/><w:basedOn w:val="TableNormal"/>
  <w:tblPr>
    <w:tblBorders>
      <w:bottom w:val="single" w:sz="4" w:color="CBD5E1"/><w:insideH w:val="single" w:sz="4" w:color="CBD5E1"/>
    </w:tblBorders>
    <w:tblCellMar>
      <w:top w:w="45" w:type="dxa"/><w:left w:w="90" w:type="dxa"/>
      <w:bottom w:w="45" w:type="dxa"/><w:right w:w="90" w:type="dxa"/>
    </w:tblCellMar>
  </w:tblPr>
</w:style>"""


def set_up(word: WordFile) -> None:
    """A4 pages and our styles, in place of those of python-docx's blank file."""
    page = word.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = Mm(18)
    page.top_margin, page.bottom_margin = Mm(22), Mm(20)
    for name, look in _LOOKS.items():
        _define(word, name, look)
    for name in ("Header", "Footer"):
        tabs = word.styles[name].paragraph_format.tab_stops
        tabs.add_tab_stop(Twips(TEXT_WIDTH_TWIPS), WD_TAB_ALIGNMENT.RIGHT)
    word.styles["toc 2"].paragraph_format.left_indent = Pt(18)
    word.styles.element.append(parse_xml(_RULED_TABLE))
    # Left at the blank file's value, Word would open it in compatibility mode.
    for mode in word.settings.element.xpath("//w:compatSetting[@w:name='compatibilityMode']"):
        mode.set(f"{{{mode.nsmap['w']}}}val", "15")


def _define(word: WordFile, name: str, look: Look) -> None:
    if name in word.styles:
        style = word.styles[name]
        style.element.remove_all("w:pPr", "w:rPr")
    else:
        style = word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=name.startswith("toc"))
        style.base_style = word.styles["Normal"]
    properties = style.element.get_or_add_pPr()
    if look.fill:
        properties.append(
            parse_xml(f'<w:shd {nsdecls("w")} w:val="clear" w:color="auto" w:fill="{look.fill}"/>')
        )
    if name.startswith("Heading"):
        properties.append(parse_xml(f'<w:outlineLvl {nsdecls("w")} w:val="{int(name[-1]) - 1}"/>'))
    font, layout = style.font, style.paragraph_format
    font.name, font.size, font.bold = "Arial", Pt(look.size_pt), look.bold
    font.color.rgb = RGBColor.from_string(look.colour)
    layout.space_before, layout.space_after = Pt(look.before_pt), Pt(look.after_pt)
    layout.line_spacing, layout.keep_with_next = 1.1, look.with_next
