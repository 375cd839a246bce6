"""A document, whatever format it is written to. Its text is always text, never markup."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from calculations.trace.notation import split_symbol
from core.documents.charts import Chart, RangeChart
from core.documents.flow_diagram import FlowDiagram

SHORT_TABLE_ROWS = 16
"""A table of up to so many rows stays on one page."""
_RUNNING_TITLE_LENGTH = 60


@dataclass(frozen=True)
class Symbol:
    base: str
    subscript: str = ""

    @classmethod
    def of(cls, symbol: str) -> "Symbol":
        """From the glossary's spelling, such as `BE_CH4,y`."""
        return cls(*split_symbol(symbol))


Inline = str | Symbol
Text = Inline | tuple[Inline, ...]
"""A line break in a string is kept."""


def runs(text: Text) -> tuple[Inline, ...]:
    return text if isinstance(text, tuple) else (text,)


@dataclass(frozen=True)
class Heading:
    text: str
    level: Literal[0, 1, 2] = 1
    """0 opens a part of the document on a new page."""
    number: str = ""
    """The form's own, such as B.6.3."""


@dataclass(frozen=True)
class Paragraph:
    text: Text
    style: Literal["body", "note", "warning", "lead", "working"] = "body"
    """A `lead` names the block after it; `working` is an equation with its numbers filled in."""


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Text]


@dataclass(frozen=True)
class Header:
    title: Text
    unit: str = ""
    numeric: bool = False
    width: float = 1
    """Relative to the table's other columns."""
    words: str = ""
    """Above a title that is a symbol."""


@dataclass(frozen=True)
class Table:
    columns: Sequence[Header]
    rows: Sequence[Sequence[Text]]
    totals: Sequence[Sequence[Text]] = ()
    caption: str = ""


@dataclass(frozen=True)
class Fact:
    label: str
    value: Text


@dataclass(frozen=True)
class FactTable:
    """Labels and values. The first row names the table."""

    facts: Sequence[Fact]


@dataclass(frozen=True)
class Equation:
    mathml: str
    """From `calculations.trace.notation`."""
    reference: str


@dataclass(frozen=True)
class ChartBlock:
    chart: Chart | RangeChart | FlowDiagram

    def svg(self) -> str:
        """Without the links that it has on a page."""
        return (replace(self.chart, links=()) if isinstance(self.chart, Chart) else self.chart).svg()


@dataclass(frozen=True)
class Group:
    """Blocks that stay on one page if they fit."""

    blocks: Sequence["Block"]


Block = Heading | Paragraph | Bullets | Table | FactTable | Equation | ChartBlock | Group


@dataclass(frozen=True)
class Document:
    title: str
    subtitle: str
    facts: Sequence[Fact]
    """For the first page."""
    fingerprint: str
    blocks: Sequence[Block]
    notes: str = ""
    """The user's own, for the first page."""
    is_brief: bool = False
    """As a PDF it has no cover and no contents, and is set tighter."""

    @property
    def running_title(self) -> str:
        return (
            f"{self.title[:_RUNNING_TITLE_LENGTH]}…"
            if len(self.title) > _RUNNING_TITLE_LENGTH
            else self.title
        )
