"""Equations as SVG outlines, since WeasyPrint cannot lay out MathML."""

from functools import lru_cache
from typing import NamedTuple
from xml.etree import ElementTree

_SIZE_PT = 10.5
_BREAKS_BEFORE = ("+", "−", "·")


class Line(NamedTuple):
    svg: str
    width_pt: float


@lru_cache(maxsize=1024)
def typeset(mathml: str, most_pt: float) -> tuple[Line, ...]:
    """The equation, broken before operators into lines that fit. What cannot be broken is shrunk."""
    return tuple(_fitted(terms_of(mathml), most_pt))


def terms_of(mathml: str) -> list[ElementTree.Element]:
    """The equation's outermost row, without namespaces and without rows of one element."""
    math = ElementTree.fromstring(mathml)
    for element in math.iter():
        element.tag = element.tag.rpartition("}")[2]
    # ziamath lays out a row's content twice, so each needless level doubles the time.
    for element in reversed(list(math[0].iter())):
        element[:] = [child[0] if child.tag == "mrow" and len(child) == 1 else child for child in element]
    return list(math[0])


def _fitted(terms: list[ElementTree.Element], most_pt: float) -> list[Line]:
    line = _drawn(terms)
    if line.width_pt <= most_pt:
        return [line]
    breaks = [n for n, term in enumerate(terms) if n and term.tag == "mo" and term.text in _BREAKS_BEFORE]
    if not breaks:
        return [line._replace(width_pt=most_pt)]
    middle = breaks[len(breaks) // 2]
    return _fitted(terms[:middle], most_pt) + _fitted(terms[middle:], most_pt)


def _drawn(terms: list[ElementTree.Element]) -> Line:
    # Imported here because loading its font slows every start.
    import ziamath

    ziamath.config.svg2 = False
    ziamath.config.precision = 2
    row = "".join(ElementTree.tostring(term, encoding="unicode") for term in terms)
    drawing = ziamath.Math(f'<math display="block">{row}</math>', size=_SIZE_PT)
    svg = drawing.svgxml()
    return Line(ElementTree.tostring(svg, encoding="unicode"), float(svg.attrib["width"]))
