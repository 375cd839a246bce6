"""Reading figures back from a PDF."""

import re

from pypdfium2 import PdfDocument

from tests.support.pages import whole_number


def pdf_text(content: bytes) -> str:
    with PdfDocument(content) as document:
        text = "\n".join(page.get_textpage().get_text_bounded() for page in document)
    # PDFium joins a line that ends in a hyphen to the next, and marks the place.
    return text.replace("\r\n", "\n").replace("\x02", "-\n")


def number_rows(text: str, width: int) -> list[list[int]]:
    """The last `width` numbers of each line that ends in so many whole numbers."""
    rows = re.findall(rf"((?: −?\d[\d,]*){{{width}}}) *$", text, re.MULTILINE)
    return [[whole_number(number) for number in row.split()] for row in rows]
