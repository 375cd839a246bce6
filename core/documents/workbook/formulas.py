"""The trace's nodes in a spreadsheet's syntax: with cells for the program, and with symbols for the reader."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from calculations.trace.evaluation import Evaluation
from calculations.trace.expressions import HAIR_DIGITS, Node, figure_ids
from calculations.trace.figures import Figure, Trace
from core.documents.model import Inline, Symbol
from core.documents.workbook.addresses import Address, Area, areas, down
from core.documents.workbook.pages import Cell, Page, PageColumn
from core.documents.workbook.styles import Style, format_for

MOST_ARGUMENTS = 255
LONGEST_LIST = 2000
"""Characters. A formula may have 8,192, and may hold a few lists."""

_PRECEDENCE = {"+": 1, "-": 1, "*": 2, "/": 2, "^": 3}
_LISTS = {"sum": "SUM", "min": "MIN", "max": "MAX"}
_FUNCTIONS = {
    "exp": "EXP({})",
    "sqrt": "SQRT({})",
    # INT rounds toward minus infinity, as the engine does; ROUNDDOWN would round toward 0.
    "floor": f"INT(ROUND({{}},{HAIR_DIGITS}))",
    "ceil": f"-INT(-ROUND({{}},{HAIR_DIGITS}))",
    "if_greater": "IF({}>{},{},{})",
}
_MARK = "\0"


def value_of(trace: Trace, node: Node) -> float:
    """The engine's value for a node that is not a figure of its own."""
    used = {name: trace.figures[name] for name in figure_ids(node)}
    if not isinstance(node, list):
        return used[node].value if isinstance(node, str) else node
    # An evaluation computes only what rests on a changed figure, so the node is given one.
    asked = Trace({"asked": Figure("asked", "", "", "", "", 0, formula=["+", node, "zero"])})
    return float(
        Evaluation(asked, {"zero": 0} | {name: figure.value for name, figure in used.items()})["asked"]
    )


class _Syntax(ABC):
    @abstractmethod
    def _figure(self, name: str) -> str: ...

    @abstractmethod
    def _list(self, operator: str, operands: Sequence[Node]) -> str: ...

    def text(self, node: Node) -> str:
        if isinstance(node, str):
            return self._figure(node)
        if not isinstance(node, list):
            return repr(float(node)).removesuffix(".0").upper()
        operator, *operands = node
        if operator in _LISTS:
            return f"{_LISTS[operator]}({self._list(operator, operands)})"
        if operator == "irr":
            guess, *flows = operands
            return f'IFERROR(IRR({self._list(operator, flows)},{self.text(guess)}),"none found")'
        if operator in _FUNCTIONS:
            return _FUNCTIONS[operator].format(*map(self.text, operands))
        left, right = operands
        # Brackets keep the engine's order of operations, so that the last digits agree too.
        least = _PRECEDENCE[operator]
        return self._operand(left, least) + operator + self._operand(right, least + 1)

    def _operand(self, node: Node, least: int) -> str:
        text = self.text(node)
        is_weaker = isinstance(node, list) and _PRECEDENCE.get(node[0], least) < least
        return f"({text})" if is_weaker or text.startswith("-") else text


@dataclass
class CellFormulas(_Syntax):
    """Formulas for the cells of one sheet."""

    trace: Trace
    addresses: Mapping[str, Address]
    overflow: Page
    """Takes the terms of a list that is too long for one formula."""
    sheet: str

    def formula(self, node: Node | Area) -> str:
        if isinstance(node, Area):
            cells = node.seen_from(self.sheet)
            return cells if node.first == node.last else f"SUM({cells})"
        return self.text(node)

    def _figure(self, name: str) -> str:
        return down(self.addresses[name], 1).seen_from(self.sheet)

    def _list(self, operator: str, operands: Sequence[Node]) -> str:
        cells = areas(self.addresses[operand] for operand in operands if isinstance(operand, str))
        arguments = [self.text(operand) for operand in operands if not isinstance(operand, str)]
        arguments += [area.seen_from(self.sheet) for area in cells]
        if len(arguments) <= MOST_ARGUMENTS and len(text := ",".join(arguments)) <= LONGEST_LIST:
            return text
        self.overflow.add_section(f"{len(operands):,} terms for the sheet “{self.sheet}”")
        first = Address(self.overflow.name, 1, self.overflow.next_row)
        for operand in operands:
            value = value_of(self.trace, operand)
            title = next((self.trace.figures[name].title for name in figure_ids(operand)), "A constant")
            self.overflow.rows.append(
                [title, Cell(value, Style("formula", format_for([value])), node=operand)]
            )
        return down(first, len(operands)).seen_from(self.sheet)


def overflow_page() -> Page:
    columns = [PageColumn("Term, by the first figure in it", 80), PageColumn("Value", 18, numeric=True)]
    return Page("Long sums", "Long sums", "The terms of sums that do not fit into one formula.", columns)


@dataclass
class _SymbolFormulas(_Syntax):
    trace: Trace

    def _figure(self, name: str) -> str:
        return _MARK + self.trace.figures[name].symbol + _MARK

    def _list(self, operator: str, operands: Sequence[Node]) -> str:
        texts = [self.text(operand) for operand in operands]
        return "; ".join(dict.fromkeys(texts) if operator == "sum" else texts)


def in_symbols(trace: Trace, node: Node) -> tuple[Inline, ...]:
    """The cell's formula with a symbol for each figure. Like terms of a sum are named once."""
    signs = str.maketrans({"*": " × ", "/": " / ", "+": " + ", "-": " − ", ">": " > ", ",": "; "})
    parts = _SymbolFormulas(trace).text(node).split(_MARK)
    return tuple(Symbol.of(part) if n % 2 else part.translate(signs) for n, part in enumerate(parts))
