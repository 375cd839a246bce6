import io
import re
import subprocess
import zipfile
from collections import Counter
from dataclasses import replace

import docx
import pytest
from PIL import Image

from core.documents.charts import Chart, Series
from core.documents.model import ChartBlock, Document, Equation, Group, Heading, Paragraph
from core.documents.word import write_docx
from monitoring.documents.report import build_report
from projects.documents.pdd import build_pdd
from tests.builders import V09, V19, changed, run
from tests.core.documents.extracts import NUMBER, printed
from tests.core.documents.samples import FINGERPRINT, everywhere, math
from tests.farm_builders import farm_project
from tests.log_builders import FLARE, GOOD_FLARE, log, monitored, period
from tests.projects.documents.answers import ADDITIONALITY, SELECTION
from tests.support.designs import detailed_landfill
from tests.support.machine import program
from tests.support.pdf import pdf_text

DOCUMENTS = {
    "landfill": lambda: build_pdd(
        run(changed(detailed_landfill(V09), baseline_selection=SELECTION, additionality=ADDITIONALITY)),
        FINGERPRINT,
    ),
    "farm": lambda: build_pdd(run(farm_project()), FINGERPRINT),
    "report": lambda: build_report(monitored([FLARE], period(log(GOOD_FLARE)), methodology=V19), FINGERPRINT),
}


def opened(document):
    return docx.Document(io.BytesIO(write_docx(document)))


def of(*blocks):
    return opened(Document("Title", "Report", [], FINGERPRINT, blocks))


def lines(word):
    return [paragraph.text for paragraph in word.element.xpath("//w:p")]


def figures(text):
    """Numbers with a thousands mark or decimals, which leaves out pages and years."""
    return Counter(
        number for number in re.findall(rf"(?<![\w.,]){NUMBER}", text) if re.search(r"[.,]\d", number)
    )


def words_alone(blocks):
    """Word holds charts as pictures, and equations as Office Math."""
    return [
        Group(words_alone(block.blocks)) if isinstance(block, Group) else block
        for block in blocks
        if not isinstance(block, ChartBlock | Equation)
    ]


@pytest.mark.parametrize("name", DOCUMENTS)
def test_word_and_pdf_hold_the_same_figures(name):
    document = DOCUMENTS[name]()
    document = replace(document, blocks=words_alone(document.blocks))
    in_word = figures("\n".join(lines(opened(document))))
    assert sum(in_word.values()) > 50
    assert in_word == figures(printed(document))


def test_libreoffice_opens_it_and_reads_every_equation(tmp_path):
    document = DOCUMENTS["landfill"]()
    (tmp_path / "pdd.docx").write_bytes(write_docx(document))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [program("soffice"), profile, "--headless", "--convert-to", "pdf", "pdd.docx"]
    subprocess.run(command, cwd=tmp_path, capture_output=True, check=True, timeout=300)
    text = pdf_text((tmp_path / "pdd.pdf").read_bytes())
    # A subscript can come from a fallback font, and is then read out of its place.
    assert document.facts[3].value.removesuffix("₂e") in text
    assert len(re.findall(r"Page (\d+) of \1\b", text)) == 1
    # Without its Math component, LibreOffice leaves every equation blank.
    assert "∑" in text
    # Its mark for what it cannot parse in an equation.
    assert "¿" not in text


@pytest.mark.parametrize(
    "text", ["</w:t></w:r><w:br/>", '=SUM(A1) & "x" {{ 7 }} ]]>', "{ PAGE } Đà Nẵng 垃圾"]
)
def test_text_stays_text(text):
    word = opened(everywhere(text))
    assert sum(line.count(text) for line in lines(word)) == 23
    assert word.core_properties.title == text
    fields = [code.text.split()[0] for code in word.element.xpath("//w:instrText")]
    assert fields == ["TOC", "PAGEREF", "PAGEREF"]


def test_line_breaks_are_kept_and_what_xml_cannot_hold_is_marked():
    assert "one\ntwo\ufffd" in lines(opened(everywhere("one\r\ntwo\x07")))
    assert len(opened(everywhere("x" * 300)).core_properties.title) == 255


def test_headings_are_styles_and_the_contents_link_to_them():
    word = of(
        Heading("Period 1", 0), Heading("Baseline", number="E.1"), Heading("Waste", 2), Paragraph("Text")
    )
    styled = [
        (paragraph.style.name, paragraph.text)
        for paragraph in word.paragraphs
        if paragraph.style.name.startswith("Heading")
    ]
    assert styled == [("Heading 1", "Period 1"), ("Heading 2", "E.1 Baseline"), ("Heading 3", "Waste")]
    assert word.element.xpath("//w:hyperlink/@w:anchor") == word.element.xpath("//w:bookmarkStart/@w:name")


def test_the_contents_have_page_numbers():
    lines_of_text = Paragraph("A line\n" * 70)
    word = of(Heading("First"), lines_of_text, Heading("Second"), Heading("Part", 0))
    contents = [paragraph.text for paragraph in word.paragraphs if paragraph.style.name.startswith("toc")]
    assert contents == ["First\t2", "Second\t3", "Part\t4"]


def test_every_style_in_use_is_defined():
    word = opened(DOCUMENTS["report"]())
    used = set(word.element.xpath("//w:pStyle/@w:val | //w:tblStyle/@w:val"))
    assert {"TableText", "RuledTable", "toc1"} <= used <= {style.style_id for style in word.styles}


def test_a_table_repeats_its_header_row():
    table = opened(everywhere("Plain")).tables[1]
    assert [bool(row._tr.xpath("w:trPr/w:tblHeader")) for row in table.rows] == [True, False, False]


def test_every_footer_has_the_fingerprint_and_page_number():
    page = opened(everywhere("Plain")).sections[0]
    for footer in (page.footer, page.first_page_footer):
        assert FINGERPRINT in footer.paragraphs[0].text
        assert [code.text.strip() for code in footer.part.element.xpath("//w:instrText")] == [
            "PAGE",
            "NUMPAGES",
        ]


def test_an_equation_is_office_math():
    summed = "<mo>∑</mo><msub><mi>C</mi><mtext>j</mtext></msub><mo>·</mo><mi>k</mi>"
    fraction = "<mfrac><mrow><mn>16</mn></mrow><mrow><msqrt><mn>12</mn></msqrt></mrow></mfrac>"
    body = of(Equation(math(f"{summed}<mo>+</mo>{fraction}"), "eq. 1")).element
    assert body.xpath("//m:nary/m:e//m:t/text()") == ["C", "j", "·", "k"]
    assert body.xpath("//m:oMath/m:f/m:num//m:t/text()") == ["16"]
    assert body.xpath("//m:f/m:den/m:rad//m:t/text()") == ["12"]


def test_a_chart_is_a_picture_with_its_lettering():
    chart = Chart("Gas by year", "tonnes", ["2020"], [Series("Gas", [1])])
    content = write_docx(Document("Title", "Report", [], FINGERPRINT, [ChartBlock(chart)]))
    picture = Image.open(io.BytesIO(zipfile.ZipFile(io.BytesIO(content)).read("word/media/image1.png")))
    darkest, _ = picture.convert("L").crop((0, 0, 120, 30)).getextrema()
    assert darkest < 128
    assert docx.Document(io.BytesIO(content)).element.xpath("//wp:docPr/@descr") == ["Gas by year"]
