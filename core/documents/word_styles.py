"""The look of a Word file, held in named styles so that its user can change each in one place.

They are black on white, to be pasted into a programme's own form.
"""

from typing import NamedTuple

from docx.document import Document as WordFile
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_LINE_SPACING, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm, Pt, Twips

from core.documents.word_markup import TEXT_WIDTH_TWIPS

TEXT_HEIGHT_PT = Mm(297 - 22 - 20).pt


class CellMargin(NamedTuple):
    side: float
    end: float


CELL_MARGIN_PT = CellMargin(side=4.5, end=2)


class Look(NamedTuple):
    size_pt: float
    before_pt: float = 0
    after_pt: float = 0
    bold: bool = False
    italic: bool = False
    with_next: bool = False
    indent_pt: float = 0
    least_line_pt: float = 0

    @property
    def line_pt(self) -> float:
        """Above the font's own, so that every word processor gives a line this height."""
        return self.least_line_pt or round(self.size_pt * 1.3)


_LOOKS = {
    "Normal": Look(10, after_pt=6),
    "Title": Look(20, 4, 16, bold=True),
    "Subtitle": Look(11, bold=True),
    "Heading 1": Look(12, 18, 8, bold=True, with_next=True),
    "Heading 2": Look(11, 14, 5, bold=True, with_next=True),
    "Heading 3": Look(10, 12, 4, bold=True, with_next=True),
    "Caption": Look(9.5, 9, 3, bold=True, with_next=True),
    "List Bullet": Look(10, after_pt=3, indent_pt=18),
    "Header": Look(7),
    "Footer": Look(7),
    "toc 1": Look(9.5, 3),
    "toc 2": Look(8.5, 1, indent_pt=18),
    "toc 3": Look(8.5, 1, indent_pt=36),
    "Note": Look(8, after_pt=6),
    "Warning": Look(10, after_pt=6, italic=True),
    "Working": Look(8, 2, 4, indent_pt=14),
    "Equation": Look(10, 4, 2, with_next=True, least_line_pt=18),
    "Reference": Look(8, after_pt=4, italic=True),
    "Table Text": Look(8),
    "Table Label": Look(8),
    "Table Title": Look(8, bold=True),
    "Table Heading": Look(8, bold=True),
    "Table Total": Look(8, bold=True),
    "After Table": Look(4, after_pt=4),
}
LOOKS_BY_ID = {name.replace(" ", ""): look for name, look in _LOOKS.items()}
_BORDERS = "".join(
    f'<w:{edge} w:val="single" w:sz="4" w:color="auto"/>'
    for edge in ("top", "left", "bottom", "right", "insideH", "insideV")
)
_MARGINS = "".join(
    f'<w:{edge} w:w="{round(20 * points)}" w:type="dxa"/>'
    for edge, points in zip(("top", "left", "bottom", "right"), CELL_MARGIN_PT[::-1] * 2, strict=True)
)
_RULED_TABLE = f"""
<w:style {nsdecls("w")} w:type="table" w:customStyle="1" w:styleId="RuledTable">
  <w:name w:val="Ruled Table"/><w:basedOn w:val="TableNormal"/>
  <w:tblPr>
    <w:tblBorders>{_BORDERS}</w:tblBorders><w:tblCellMar>{_MARGINS}</w:tblCellMar>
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
    for name in ("toc 1", "toc 2", "toc 3"):
        tabs = word.styles[name].paragraph_format.tab_stops
        tabs.add_tab_stop(Twips(TEXT_WIDTH_TWIPS), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    word.styles.element.append(parse_xml(_RULED_TABLE))
    # Left at the blank file's value, Word would open it in compatibility mode.
    for mode in word.settings.element.xpath("//w:compatSetting[@w:name='compatibilityMode']"):
        mode.set(f"{{{mode.nsmap['w']}}}val", "15")


def _define(word: WordFile, name: str, look: Look) -> None:
    if name in word.styles:
        style = word.styles[name]
        style.element.remove_all("w:rPr")
        for setting in style.element.xpath("w:pPr/*[not(self::w:numPr)]"):
            setting.getparent().remove(setting)
    else:
        style = word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=name.startswith("toc"))
        style.base_style = word.styles["Normal"]
    properties = style.element.get_or_add_pPr()
    if name.startswith("Heading"):
        properties.append(parse_xml(f'<w:outlineLvl {nsdecls("w")} w:val="{int(name[-1]) - 1}"/>'))
    font, layout = style.font, style.paragraph_format
    font.name, font.size, font.bold = "Arial", Pt(look.size_pt), look.bold
    font.italic = look.italic
    if look.indent_pt:
        layout.left_indent = Pt(look.indent_pt)
    layout.space_before, layout.space_after = Pt(look.before_pt), Pt(look.after_pt)
    layout.line_spacing, layout.keep_with_next = Pt(look.line_pt), look.with_next
    layout.line_spacing_rule, layout.widow_control = WD_LINE_SPACING.AT_LEAST, True
