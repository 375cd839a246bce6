import builtins
import io
import re

import pytest
from pypdf import PdfReader

from core.documents import pdf
from core.documents.fonts import missing_fonts
from core.documents.html import as_html
from core.documents.model import (
    ChartBlock,
    Document,
    Equation,
    Paragraph,
)
from core.documents.typesetting import typeset
from tests.core.documents.samples import FINGERPRINT, everywhere, math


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


def test_a_long_equation_is_broken_before_an_operator_and_loses_no_term():
    terms = "<mo>+</mo>".join(f"<mi>LONGTERM{n}</mi>" for n in range(12))
    document = Document("Title", "Report", [], FINGERPRINT, [Equation(math(terms), "")])
    first, *further = [line for line in read(document).pages[1].extract_text().splitlines() if "TERM" in line]
    assert further and all(line.startswith("+") for line in further)
    assert re.findall(r"TERM(\d+)", first + "".join(further)) == [str(n) for n in range(12)]


def test_fractions_roots_and_exponents_keep_their_reach():
    total = "<mi>a</mi><mo>+</mo><mi>b</mi>"
    assert typeset(math(f"<msqrt>{total}</msqrt>")) == "√(a +\u00a0b)"
    assert typeset(math(f"<msup><mi>e</mi><mrow>{total}</mrow></msup>")) == "e<sup>a+b</sup>"
    assert '"over">a +\u00a0b</span>12</span>' in typeset(
        math(f"<mfrac><mrow>{total}</mrow><mn>12</mn></mfrac>")
    )


@pytest.mark.parametrize(
    "inside", ["<g>", '<rect width="9" height="9" opacity="half"/>'], ids=["unread", "undrawn"]
)
def test_a_chart_that_cannot_be_drawn_fails_the_pdf(inside, monkeypatch):
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9">{inside}</svg>'
    monkeypatch.setattr(ChartBlock, "svg", lambda _: svg)
    with pytest.raises(Exception, match="A chart could not be drawn"):
        pdf.write_pdf(everywhere("Plain"))


def test_running_out_of_memory_in_a_chart_is_told_as_that(monkeypatch):
    def draw(*_):
        raise MemoryError

    monkeypatch.setattr("weasyprint.svg.SVG.draw", draw)
    with pytest.raises(MemoryError):
        pdf.write_pdf(everywhere("Plain"))
