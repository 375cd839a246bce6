"""Equations as HTML text, since WeasyPrint cannot lay out MathML. Drawn outlines took a quarter of a PDF's time."""

from collections.abc import Iterable
from html import escape
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

SUM = "∑"
_OPENING = ("(", "⌊", "⌈")
# A line may break before an operator, and never after it.
_SPACED = {sign: f" {sign}\u00a0" for sign in "=+−·>"} | {",": ", "}


def terms_of(mathml: str) -> list[Element]:
    """The outermost row of an equation from `calculations.trace.notation`, without namespaces."""
    math = ElementTree.fromstring(mathml)
    for element in math.iter():
        element.tag = element.tag.rpartition("}")[2]
    return list(math[0])


def is_bracketed(term: Element) -> bool:
    return term.tag == "mrow" and len(term) == 3 and term[0].text in _OPENING


def typeset(mathml: str) -> str:
    return _row(terms_of(mathml))


def _row(terms: Iterable[Element], *, tight: bool = False) -> str:
    """An exponent or a limit is set `tight`, without spaces."""
    return "".join(_term(term, tight=tight) for term in terms)


def _term(term: Element, *, tight: bool) -> str:
    text = term.text or ""
    match term.tag:
        case "mo" if text == SUM:
            return f'<span class="tall">{SUM}</span>'
        case "mo" if not tight:
            return escape(_SPACED.get(text, text))
        case "mrow" if is_bracketed(term) and term.find(".//mfrac") is not None:
            opening, closing = (f'<span class="tall">{term[n].text}</span>' for n in (0, 2))
            return opening + _term(term[1], tight=tight) + closing
        case "mrow":
            return _row(term, tight=tight)
        case "msub" | "munder" | "msup":
            tag = "sup" if term.tag == "msup" else "sub"
            space = "\u00a0" if term.tag == "munder" else ""
            return f"{_term(term[0], tight=tight)}<{tag}>{_term(term[1], tight=True)}</{tag}>{space}"
        case "mfrac":
            over, under = (_term(part, tight=tight) for part in term)
            return f'<span class="fraction"><span class="over">{over}</span>{under}</span>'
        case "msqrt":
            return f"√({_row(term, tight=tight)})"
    return escape(text)
