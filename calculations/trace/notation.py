"""A figure's equation for people to read: in symbols as MathML, and with its numbers filled in as text."""

from html import escape

from calculations.trace.expressions import Node
from calculations.trace.figures import Figure, Trace

_PRECEDENCE = {"+": 1, "sum": 1, "-": 1, "*": 2, "/": 2, "^": 3}
_SIGNS = {"+": "+", "sum": "+", "-": "−", "*": "×", "/": "/", "^": "^"}
_FUNCTIONS = {"floor": "round down", "ceil": "round up"}
SIGNIFICANT_DIGITS = 7
"""In print: enough to recompute a result to the tonne."""
FULL_DIGITS = 10


def format_number(value: float, digits: int = SIGNIFICANT_DIGITS) -> str:
    """With thousands marks. Only decimals are dropped: a whole part is never cut short."""
    text = f"{value + 0.0:,.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value + 0.0:,.{digits}g}"
    return text.replace("-", "−")


def in_full(value: float) -> str:
    """For a figure's own panel, and where two values are told apart."""
    return format_number(value, FULL_DIGITS)


def split_symbol(symbol: str) -> tuple[str, str]:
    """The base and the subscript."""
    base, _, subscript = symbol.partition("_")
    return base, subscript


def _needs_brackets(parent: str, position: int, child: Node) -> bool:
    if not isinstance(child, list):
        return False
    if child[0] == "if_greater":
        return True
    if child[0] not in _PRECEDENCE:
        return False
    inner, outer = _PRECEDENCE[child[0]], _PRECEDENCE[parent]
    return inner < outer or (inner == outer and position > 0 and parent in ("-", "/", "^"))


def substitution(trace: Trace, figure: Figure, digits: int = SIGNIFICANT_DIGITS) -> str:
    """The right-hand side with numbers in place of symbols; empty where that would add nothing."""
    formula = figure.formula
    if not isinstance(formula, list) or formula[0] == "decay":
        return ""
    return _numbers(trace, formula, digits)


def _numbers(trace: Trace, node: Node, digits: int) -> str:
    if not isinstance(node, list):
        value = trace.figures[node].value if isinstance(node, str) else node
        text = format_number(value, digits)
        return f"({text})" if value < 0 else text
    name, *operands = node
    parts = [_numbers(trace, operand, digits) for operand in operands]
    if name == "if_greater":
        return "{2} if {0} > {1}, else {3}".format(*parts)
    if name not in _SIGNS:
        return f"{_FUNCTIONS.get(name, name)}({'; '.join(parts)})"
    bracketed = [
        f"({part})" if _needs_brackets(name, n, operands[n]) else part for n, part in enumerate(parts)
    ]
    return f" {_SIGNS[name]} ".join(bracketed)


def mathml(trace: Trace, figure: Figure) -> str:
    """`symbol = equation`. It holds glossary symbols and numbers alone, never a user's text."""
    right = f"<mo>=</mo>{_symbols(trace, figure.formula)}" if figure.formula is not None else ""
    return f'<math xmlns="http://www.w3.org/1998/Math/MathML"><mrow>{_symbol(figure.symbol)}{right}</mrow></math>'


def _symbol(symbol: str) -> str:
    base, subscript = map(escape, split_symbol(symbol))
    return f"<msub><mi>{base}</mi><mtext>{subscript}</mtext></msub>" if subscript else f"<mi>{base}</mi>"


def _brackets(inner: str, marks: str = "()") -> str:
    return f"<mrow><mo>{marks[0]}</mo><mrow>{inner}</mrow><mo>{marks[1]}</mo></mrow>"


def _is_sum_over_index(trace: Trace, operands: list[Node]) -> bool:
    keys = {trace.figures[operand].key if isinstance(operand, str) else None for operand in operands}
    return len(keys) == 1 and None not in keys


def _symbols(trace: Trace, node: Node) -> str:
    if isinstance(node, str):
        return _symbol(trace.figures[node].symbol)
    if not isinstance(node, list):
        return f"<mn>{format_number(node)}</mn>"
    name, *operands = node
    if name == "sum" and _is_sum_over_index(trace, operands):
        return f"<mo>∑</mo>{_symbols(trace, operands[0])}"
    parts = [_symbols(trace, operand) for operand in operands]
    match name:
        case "decay":
            return _decay(parts[0], parts[1], monthly=trace.steps_per_year == 12, part_year=len(parts) > 3)
        case "/":
            return f"<mfrac><mrow>{parts[0]}</mrow><mrow>{parts[1]}</mrow></mfrac>"
        case "sqrt":
            return f"<msqrt>{parts[0]}</msqrt>"
        case "exp":
            return f"<msup><mi>e</mi><mrow>{parts[0]}</mrow></msup>"
        case "floor" | "ceil":
            return _brackets(parts[0], "⌊⌋" if name == "floor" else "⌈⌉")
        case "min" | "max":
            return f"<mi>{name}</mi>{_brackets('<mo>,</mo>'.join(parts))}"
        case "if_greater":
            return "{2}<mtext>\u00a0if\u00a0</mtext>{0}<mo>&gt;</mo>{1}<mtext>,\u00a0else\u00a0</mtext>{3}".format(
                *parts
            )
    parts = [
        _brackets(part) if _needs_brackets(name, n, operands[n]) else part for n, part in enumerate(parts)
    ]
    if name == "^":
        return f"<msup><mrow>{parts[0]}</mrow><mrow>{parts[1]}</mrow></msup>"
    return f"<mo>{'·' if name == '*' else _SIGNS[name]}</mo>".join(parts)


def _decay(doc: str, k: str, *, monthly: bool, part_year: bool) -> str:
    now, then = ("m", "i") if monthly else ("y", "x")
    rate = f"{k}<mo>/</mo><mn>12</mn>" if monthly else k
    age = _brackets(f"<mi>{now}</mi><mo>−</mo><mi>{then}</mi>")
    sums = f"<munder><mo>∑</mo><mrow><mi>{then}</mi><mo>≤</mo><mi>{now}</mi></mrow></munder>"
    if part_year:
        sums = f"<mfrac><mrow>{_symbol('d_m')}</mrow><mrow>{_symbol('D_m')}</mrow></mfrac>{sums}"
    if monthly:
        sums = f"<munder><mo>∑</mo><mrow><mi>m</mi><mo>∈</mo><mi>y</mi></mrow></munder>{sums}"
    remaining = f"<msup><mi>e</mi><mrow><mo>−</mo>{rate}<mo>·</mo>{age}</mrow></msup>"
    decaying = _brackets(f"<mn>1</mn><mo>−</mo><msup><mi>e</mi><mrow><mo>−</mo>{rate}</mrow></msup>")
    return sums + "<mo>·</mo>".join([_symbol(f"W_j,{then}"), doc, remaining, decaying])
