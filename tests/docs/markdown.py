"""The manual's Markdown, taken apart."""

import re
from itertools import pairwise
from pathlib import Path

from markdown_it import MarkdownIt

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"


def tokens(page):
    return MarkdownIt("commonmark").enable("table").parse(page.read_text(encoding="utf-8"))


def _inline(page):
    return [child for token in tokens(page) for child in token.children or []]


def code_spans(page):
    return {child.content for child in _inline(page) if child.type == "code_inline"}


def targets(page):
    """Where its links and images point."""
    found = [child.attrs.get("href") or child.attrs.get("src") for child in _inline(page)]
    for token in [*tokens(page), *_inline(page)]:
        if token.type in ("html_block", "html_inline"):
            found += re.findall(r'(?:href|src)="([^"]+)"', token.content)
    return list(filter(None, found))


def anchors(page):
    """Of its headings, as GitHub makes them."""
    headings = [text.content for start, text in pairwise(tokens(page)) if start.type == "heading_open"]
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def table_rows(page):
    """Each row of each table, as column heading to cell."""
    rows, headings, cells = [], [], []
    for before, token in pairwise(tokens(page)):
        if before.type in ("th_open", "td_open"):
            cells.append(token.content)
        elif token.type == "tr_close":
            if before.type == "th_close":
                headings = cells
            else:
                rows.append(dict(zip(headings, cells, strict=True)))
            cells = []
    return rows


def code_blocks(page):
    """By the heading above them and their language."""
    blocks, heading = {}, ""
    for before, token in pairwise(tokens(page)):
        if before.type == "heading_open":
            heading = token.content
        elif token.type == "fence":
            assert (heading, token.info) not in blocks
            blocks[heading, token.info] = token.content
    return blocks
