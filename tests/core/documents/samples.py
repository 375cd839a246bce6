"""Small documents that use every kind of block."""

from core.documents.charts import Chart, Range, RangeChart, Series
from core.documents.model import (
    Bullets,
    ChartBlock,
    Document,
    Equation,
    Fact,
    FactTable,
    Group,
    Header,
    Heading,
    Paragraph,
    Symbol,
    Table,
)

FINGERPRINT = "0123456789abcdef" * 4


def math(terms):
    return f'<math xmlns="http://www.w3.org/1998/Math/MathML"><mrow>{terms}</mrow></math>'


def everywhere(text):
    """A document with this text in every place that takes any."""
    blocks = [
        Heading(text, number="B.1"),
        Heading(text, 2),
        Group([Paragraph((text, Symbol(text, text))), Bullets([text])]),
        Table([Header(text, text)], [[text]], [[text]], text),
        FactTable([Fact(text, text)]),
        Equation(math("<mi>x</mi>"), text),
        ChartBlock(Chart(text, text, [text], [Series(text, [1]), Series(text, [2])], links=["/page/"])),
        ChartBlock(RangeChart(text, [Range(text, 0, 1, text)])),
    ]
    return Document(text, text, [Fact(text, text)], FINGERPRINT, blocks, notes=text)
