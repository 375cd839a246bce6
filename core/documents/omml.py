"""The MathML of `calculations.trace.notation` as Office Math, which Word can edit."""

from collections.abc import Sequence
from html import escape
from xml.etree.ElementTree import Element

from core.documents.typesetting import SUM, is_bracketed, terms_of

_ENDS_A_SUM = ("+", "−", ",", ">")
_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
_PARTS = {"mfrac": ("f", "num", "den"), "msub": ("sSub", "e", "sub"), "msup": ("sSup", "e", "sup")}


def omml(mathml: str) -> str:
    """A displayed equation, set flush left. Word breaks a long one by itself."""
    flush_left = '<m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>'
    return f"<m:oMathPara>{flush_left}<m:oMath>{_row(terms_of(mathml))}</m:oMath></m:oMathPara>"


def _row(terms: Sequence[Element]) -> str:
    for n, term in enumerate(terms):
        if term.tag == "munder" or term.text == SUM:
            # MathML sets the sign beside what it sums; Office Math wants that inside it.
            rest = terms[n + 1 :]
            end = next((i for i, sibling in enumerate(rest) if _ends_a_sum(sibling)), len(rest))
            return _row(terms[:n]) + _sum(term[1:], rest[:end]) + _row(rest[end:])
    return "".join(map(_term, terms))


def _ends_a_sum(term: Element) -> bool:
    return term.tag == "mtext" or (term.tag == "mo" and term.text in _ENDS_A_SUM)


def _sum(limit: Sequence[Element], summed: Sequence[Element]) -> str:
    hidden = '<m:subHide m:val="1"/>' * (not limit) + '<m:supHide m:val="1"/>'
    return (
        f'<m:nary><m:naryPr><m:chr m:val="{SUM}"/><m:limLoc m:val="undOvr"/>{hidden}</m:naryPr>'
        f"<m:sub>{_row(limit)}</m:sub><m:sup/><m:e>{_row(summed)}</m:e></m:nary>"
    )


def _term(term: Element) -> str:
    match term.tag:
        case "mi" | "mn" | "mo" | "mtext":
            return _token(term.tag, term.text or "")
        case "mrow" if is_bracketed(term):
            marks = f'<m:begChr m:val="{term[0].text}"/><m:endChr m:val="{term[2].text}"/>'
            return f"<m:d><m:dPr>{marks}</m:dPr><m:e>{_row([term[1]])}</m:e></m:d>"
        case "mrow":
            return _row(list(term))
        case "msqrt":
            return f'<m:rad><m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/><m:e>{_row(list(term))}</m:e></m:rad>'
    whole, *names = _PARTS[term.tag]
    parts = (f"<m:{name}>{_row([part])}</m:{name}>" for name, part in zip(names, term, strict=True))
    return f"<m:{whole}>{''.join(parts)}</m:{whole}>"


def _token(tag: str, text: str) -> str:
    # As in MathML, a name of several letters stands upright, so that it is not read as a product.
    is_words = tag == "mtext" or (tag != "mo" and len(text) > 1)
    upright = "<m:rPr><m:nor/></m:rPr>" if is_words else ""
    return f'<m:r>{upright}{_FONT}<m:t xml:space="preserve">{escape(text)}</m:t></m:r>'
