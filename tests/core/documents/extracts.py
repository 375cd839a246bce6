"""Finding things in a document, and in the text of its PDF."""

import re
from dataclasses import replace

from core.documents.model import Heading, Table
from core.documents.pdf import write_pdf
from tests.support.pdf import pdf_text

NUMBER = r"\d[\d,]*(?:\.\d+)?"


def numbers(text):
    return [float(number.replace(",", "")) for number in re.findall(NUMBER, text)]


def section(document, name):
    blocks, inside = [], False
    for block in document.blocks:
        if isinstance(block, Heading) and (block.number or block.level < 2):
            inside = name in (block.number, block.text)
        elif inside:
            blocks.append(block)
    return blocks


def table(document, caption):
    return next(block for block in document.blocks if isinstance(block, Table) and caption in block.caption)


def tables_with(document, labels):
    """The document cut down to the tables with a row of one of these labels, which is quicker to lay out."""
    tables = [block for block in document.blocks if isinstance(block, Table)]
    return replace(document, blocks=[kept for kept in tables if any(row[0] in labels for row in kept.rows)])


def printed(document):
    return re.sub(r"\s+", " ", pdf_text(write_pdf(document)))
