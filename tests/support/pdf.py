"""Reading figures back from a PDF."""

import io
import re

from pypdf import PdfReader

from tests.support.pages import whole_number


def pdf_text(content: bytes) -> str:
    return "\n".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages)


def number_rows(text: str, width: int) -> list[list[int]]:
    """The last `width` numbers of each line that ends in so many whole numbers."""
    rows = re.findall(rf"((?: −?\d[\d,]*){{{width}}}) *$", text, re.MULTILINE)
    return [[whole_number(number) for number in row.split()] for row in rows]
