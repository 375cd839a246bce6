"""A document as the HTML that the PDF is laid out from. It needs no Django settings."""

from base64 import b64encode
from dataclasses import dataclass, field
from functools import cache
from html import escape
from pathlib import Path
from typing import Any

from django.template import Context, Engine, Library
from django.utils.safestring import SafeString

from core.documents.model import (
    SHORT_TABLE_ROWS,
    Block,
    ChartBlock,
    Document,
    Equation,
    Group,
    Heading,
    Symbol,
    Table,
    Text,
    runs,
)
from core.documents.typesetting import typeset

TEMPLATES = Path(__file__).parents[2] / "templates" / "documents"

register = Library()


@register.filter
def inline(text: Text) -> SafeString:
    return SafeString("".join(_symbol(run) if isinstance(run, Symbol) else escape(run) for run in runs(text)))


def _symbol(symbol: Symbol) -> str:
    subscript = f"<sub>{escape(symbol.subscript)}</sub>" if symbol.subscript else ""
    return escape(symbol.base) + subscript


@cache
def _engine() -> Engine:
    return Engine(dirs=[str(TEMPLATES)], builtins=[__name__], autoescape=True)


@dataclass
class Html:
    markup: str = ""
    images: set[str] = field(default_factory=set)
    """The data: URIs in the markup, which are all that it may load."""
    contents: list[dict[str, Any]] = field(default_factory=list)

    def view(self, block: Block) -> dict[str, Any]:
        """What the template needs to draw a block."""
        view: dict[str, Any] = {"kind": type(block).__name__, "block": block}
        match block:
            case Heading():
                view["anchor"] = f"section-{len(self.contents)}"
                self.contents.append(view)
            case Group():
                view["views"] = [self.view(inner) for inner in block.blocks]
            case Equation():
                view["equation"] = SafeString(typeset(block.mathml))
            case ChartBlock():
                view["image"] = self._image(block.svg())
            case Table(columns):
                whole = sum(column.width for column in columns)
                view["columns"] = [(column, f"{100 * column.width / whole:.2f}") for column in columns]
                view["rows"] = [
                    (style, list(zip(columns, row, strict=True)))
                    for style, rows in (("", block.rows), ("total", block.totals))
                    for row in rows
                ]
                view["short"] = len(block.rows) <= SHORT_TABLE_ROWS
        return view

    def _image(self, svg: str) -> str:
        uri = f"data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}"
        self.images.add(uri)
        return uri


def as_html(document: Document) -> Html:
    html = Html()
    context = {
        "document": document,
        "views": [html.view(block) for block in document.blocks],
        "contents": html.contents,
    }
    html.markup = (
        _engine().get_template("document.html").render(Context(context, use_l10n=False, use_tz=False))
    )
    return html
