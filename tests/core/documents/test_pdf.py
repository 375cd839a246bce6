import builtins
import io
import re

import pytest
from pypdf import PdfReader

from core.charts import Chart, Range, RangeChart, Series
from core.documents import pdf
from core.documents.fonts import missing_fonts
from core.documents.html import as_html
from core.documents.model import (
    Bullets,
    ChartBlock,
    Column,
    Document,
    Equation,
    Fact,
    FactTable,
    Group,
    Heading,
    Paragraph,
    Symbol,
    Table,
)
from core.documents.typesetting import typeset

FINGERPRINT = "0123456789abcdef" * 4


def math(terms):
    return f'<math xmlns="http://www.w3.org/1998/Math/MathML"><mrow>{terms}</mrow></math>'


def everywhere(text):
    """A document with this text in every place that takes any."""
    blocks = [
        Heading(text, number="B.1"),
        Heading(text, 2),
        Group([Paragraph((text, Symbol(text, text))), Bullets([text])]),
        Table([Column(text, text)], [[text]], [[text]], text),
        FactTable([Fact(text, text)]),
        Equation(math("<mi>x</mi>"), text, text),
        ChartBlock(Chart(text, text, [text], [Series(text, [1]), Series(text, [2])], links=["/page/"])),
        ChartBlock(RangeChart(text, [Range(text, 0, 1, text)])),
    ]
    return Document(text, text, [Fact(text, text)], FINGERPRINT, blocks, notes=text)


def read(document):
    return PdfReader(io.BytesIO(pdf.write_pdf(document)))


@pytest.fixture(scope="module")
def plain():
    return read(everywhere("Plain"))


def test_it_is_a4_pdf_a_with_a_title(plain):
    metadata = plain.trailer["/Root"]["/Metadata"].get_data().decode()
    assert re.search(r'pdfaid:part="2"|<pdfaid:part>2<', metadata)
    assert plain.trailer["/Root"]["/OutputIntents"][0]["/S"] == "/GTS_PDFA1"
    assert "Plain" in metadata
    assert [round(side) for side in plain.pages[0].mediabox[2:]] == [595, 842]


def test_headings_become_bookmarks_and_contents(plain):
    section, (subsection,) = plain.outline
    assert (section.title, subsection.title) == ("B.1 Plain", "Plain")
    assert re.search(r"B\.1\s*Plain[\s.]+2", plain.pages[0].extract_text())


def test_every_footer_has_the_fingerprint_and_page_number(plain):
    assert len(plain.pages) > 1
    for n, page in enumerate(plain.pages, 1):
        assert FINGERPRINT in page.extract_text()
        assert f"Page {n} of {len(plain.pages)}" in page.extract_text()


@pytest.mark.parametrize(
    "text", ['"><img src="logo.png">', '"; } a { content: url(logo.png) }', "</title>{{ 7 }} & \\ '"]
)
def test_text_that_looks_like_markup_stays_text(text, monkeypatch):
    asked = []
    fetcher = pdf.image_fetcher

    class Recording(set):
        def __contains__(self, url):
            asked.append(url)
            return super().__contains__(url)

    monkeypatch.setattr(pdf, "image_fetcher", lambda images: fetcher(Recording(images)))
    document = everywhere(text)
    page = read(document).pages[1].extract_text()
    assert "".join(page.split()).count("".join(text.split())) >= 15
    assert set(asked) == as_html(document).images


def test_the_fetcher_serves_our_own_images_alone(tmp_path):
    (tmp_path / "logo.svg").write_text("<svg/>")
    fetcher = pdf.image_fetcher({"data:text/plain,ours"})
    assert fetcher.fetch("data:text/plain,ours").read() == b"ours"
    for url in ("data:text/plain,other", (tmp_path / "logo.svg").as_uri()):
        with pytest.raises(ValueError, match="nothing but its own"):
            fetcher.fetch(url)


@pytest.mark.parametrize(
    "name", ["Iğdır Çöp Sahası İşletmesi", "Bãi rác Phước Hiệp Đà Nẵng", "深圳下坪垃圾填埋场"]
)
def test_names_print_in_their_own_script(name):
    document = Document(name, "Report", [], FINGERPRINT, [Paragraph(name)])
    if warning := missing_fonts(document):
        pytest.skip(warning)
    # A letter without a font is drawn as a box, which does not extract as that letter.
    assert "".join(name.split()) in "".join(read(document).pages[0].extract_text().split())


def test_an_absent_pango_says_what_to_install(monkeypatch):
    real_import = builtins.__import__

    def without_pango(name, *arguments, **options):
        if name == "weasyprint":
            raise OSError("cannot load library 'libpango-1.0-0'")
        return real_import(name, *arguments, **options)

    monkeypatch.setattr(builtins, "__import__", without_pango)
    with pytest.raises(pdf.PdfUnavailableError, match="apt install libpango"):
        pdf.write_pdf(everywhere("Plain"))


def test_a_long_equation_is_broken_and_an_unbreakable_one_shrunk():
    terms = "<mo>+</mo>".join(["<mi>LONGTERM</mi>"] * 12)
    lines = typeset(math(terms), 300)
    assert len(lines) > 2
    assert max(line.width_pt for line in lines) <= 300
    assert [line.width_pt for line in typeset(math(f"<msqrt>{terms}</msqrt>"), 300)] == [300]
