"""Arithmetic that remembers how it was done.

An equation is written once, as ordinary Python over `Expr` values. Each result carries its `node`, a tree that
pages typeset, workbooks turn into formulas and simulations evaluate again. A node is a number, the id of a
figure, or a list of an operator and its operands.
"""

import math
import operator
from collections.abc import Callable, Iterable, Iterator
from typing import Any

Node = int | float | str | list[Any]

HAIR_DIGITS = 6
"""A float within a millionth of a whole number is that number when it is rounded."""


class Expr:
    __slots__ = ("dated", "node", "value")

    def __init__(self, value: float, node: Node, dated: bool = False) -> None:
        self.value = value
        self.node = node
        self.dated = dated
        """Whether it rests on a figure that belongs to one year."""

    def __add__(self, other: "Operand") -> "Expr":
        return _binary("+", operator.add, self, other)

    def __radd__(self, other: float) -> "Expr":
        return _binary("+", operator.add, other, self)

    def __sub__(self, other: "Operand") -> "Expr":
        return _binary("-", operator.sub, self, other)

    def __rsub__(self, other: float) -> "Expr":
        return _binary("-", operator.sub, other, self)

    def __mul__(self, other: "Operand") -> "Expr":
        return _binary("*", operator.mul, self, other)

    def __rmul__(self, other: float) -> "Expr":
        return _binary("*", operator.mul, other, self)

    def __truediv__(self, other: "Operand") -> "Expr":
        return _binary("/", operator.truediv, self, other)

    def __rtruediv__(self, other: float) -> "Expr":
        return _binary("/", operator.truediv, other, self)

    def __pow__(self, other: "Operand") -> "Expr":
        return _binary("^", operator.pow, self, other)


Operand = Expr | float


def number(value: Operand) -> Expr:
    return value if isinstance(value, Expr) else Expr(value, value)


def _binary(name: str, function: Callable[[float, float], float], left: Operand, right: Operand) -> Expr:
    """`_apply` for two operands. Most of a calculation passes through here, so it builds no lists to loop over."""
    a = left if isinstance(left, Expr) else Expr(left, left)
    b = right if isinstance(right, Expr) else Expr(right, right)
    return Expr(function(a.value, b.value), [name, a.node, b.node], a.dated or b.dated)


def _apply(name: str, function: Callable[..., float], *operands: Operand) -> Expr:
    parts = [number(operand) for operand in operands]
    return Expr(
        function(*[part.value for part in parts]),
        [name, *[part.node for part in parts]],
        any(part.dated for part in parts),
    )


def total(terms: Iterable[Operand | None]) -> Expr:
    """The sum of the terms that exist; 0 if none does."""
    parts = [term for term in terms if term is not None]
    if len(parts) < 2:
        return number(parts[0] if parts else 0)
    return _apply("sum", lambda *values: math.fsum(values), *parts)


def minimum(*operands: Operand) -> Expr:
    return _apply("min", min, *operands) if len(operands) > 1 else number(operands[0])


def maximum(*operands: Operand) -> Expr:
    return _apply("max", max, *operands) if len(operands) > 1 else number(operands[0])


def exp(operand: Operand) -> Expr:
    return _apply("exp", math.exp, operand)


def sqrt(operand: Operand) -> Expr:
    return _apply("sqrt", math.sqrt, operand)


def round_down(operand: Operand) -> Expr:
    return _apply("floor", lambda value: math.floor(round(value, HAIR_DIGITS)), operand)


def round_up(operand: Operand) -> Expr:
    return _apply("ceil", lambda value: math.ceil(round(value, HAIR_DIGITS)), operand)


def if_greater(left: Operand, right: Operand, then: Operand, otherwise: Operand) -> Expr:
    return _apply("if_greater", lambda a, b, yes, no: yes if a > b else no, left, right, then, otherwise)


def figure_ids(node: Node) -> Iterator[str]:
    """The figures that a node names, in order of appearance."""
    if isinstance(node, str):
        yield node
    elif isinstance(node, list):
        for operand in node[1:]:
            yield from figure_ids(operand)
