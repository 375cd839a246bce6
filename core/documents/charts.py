"""Charts as plain SVG, drawn once for pages and documents alike.

They use presentation attributes alone, so they need no script or style sheet and pass the content security policy.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Literal

PALETTE = ("#0f766e", "#ea580c", "#2563eb", "#7c3aed", "#a16207", "#be185d", "#475569")
_INK, _GRID = "#475569", "#e2e8f0"
_CHARACTER_WIDTH = 6.8
_BAND = 'fill-opacity="0.22"'


@dataclass(frozen=True)
class Series:
    name: str
    values: Sequence[float | None]
    """None leaves a gap."""
    style: Literal["bar", "line", "band", "points"] = "bar"
    lows: Sequence[float] = ()
    """The lower edge of a band."""
    colour: int | None = None
    """Its place in the palette, where that is not its place among the series."""

    def in_words(self, column: int) -> str:
        value = _plain(self.values[column])
        return f"{_plain(self.lows[column])} to {value}" if self.lows else value

    def fill(self, place: int) -> str:
        return _colour(place if self.colour is None else self.colour)


@dataclass(frozen=True)
class Chart:
    """Bars, lines, bands and points over one row of labels."""

    title: str
    unit: str
    labels: Sequence[str]
    series: Sequence[Series]
    stacked: bool = False
    links: Sequence[str] = ()
    """Where a click on each label's column leads."""
    width: int = 720
    height: int = 280

    def svg(self) -> str:
        legend, top = _legend(self.series, self.width)
        ticks = _ticks(self._extremes())
        left = max(len(_short(tick)) for tick in ticks) * _CHARACTER_WIDTH + 14
        plot = _Plot(left, top + 30, self.width - 10, self.height - 26, ticks, len(self.labels))
        parts = [legend, _text(0, top + 10, self.unit)]
        for tick in ticks:
            parts.append(_line(left, plot.y(tick), plot.right, plot.y(tick), _INK if tick == 0 else _GRID))
            parts.append(_text(left - 6, plot.y(tick) + 4, _short(tick), "end"))
        widest = max(map(len, self.labels), default=1) * _CHARACTER_WIDTH + 10
        every = math.ceil(widest / plot.step)
        parts += [
            _text(self._label_centre(plot.x(n), label), self.height - 8, label, "middle")
            for n, label in enumerate(self.labels)
            if n % every == 0
        ]
        parts += self._bars(plot)
        parts += [
            _curve(plot, series, series.fill(n))
            for n, series in enumerate(self.series)
            if series.style != "bar"
        ]
        parts += self._hover_columns(plot)
        return _frame(self.title, self.width, self.height, parts, interactive=bool(self.links))

    def _label_centre(self, x: float, label: str) -> float:
        """Moved inwards where the label would run over an edge."""
        half = len(label) * _CHARACTER_WIDTH / 2 + 2
        return max(half, min(x, self.width - half))

    def _extremes(self) -> list[float]:
        values = [
            value for series in self.series for value in (*series.values, *series.lows) if value is not None
        ]
        if self.stacked:
            bars = [series.values for series in self.series if series.style == "bar"]
            values += [sum(value or 0 for value in column) for column in zip(*bars, strict=True)]
        return values

    def _bars(self, plot: "_Plot") -> list[str]:
        bars = [(n, series) for n, series in enumerate(self.series) if series.style == "bar"]
        group = min(plot.step * 0.76, 64 * len(bars))
        width = group / (1 if self.stacked or not bars else len(bars))
        bases, parts = [0.0] * len(self.labels), []
        for slot, (n, series) in enumerate(bars):
            for column, value in enumerate(series.values):
                if value:
                    x = plot.x(column) - group / 2 + (0 if self.stacked else slot * width)
                    upper, lower = sorted((plot.y(bases[column]), plot.y(bases[column] + value)))
                    parts.append(_rect(x, upper, width, lower - upper, series.fill(n)))
                    bases[column] += value if self.stacked else 0
        return parts

    def _hover_columns(self, plot: "_Plot") -> list[str]:
        parts = []
        # A column narrower than a few pixels cannot be pointed at.
        every = 1 if self.links else math.ceil(3 / plot.step)
        for n, label in list(enumerate(self.labels))[::every]:
            values = [f"{series.name}: {series.in_words(n)}" for series in self.series]
            summary = escape(f"{label}. {'; '.join(values)}")
            box = _box(plot.x(n) - plot.step / 2, plot.top, plot.step * every, plot.bottom - plot.top)
            column = (
                f'<rect class="hover" {box} fill="#0f172a" fill-opacity="0"><title>{summary}</title></rect>'
            )
            parts.append(
                f'<a href="{escape(self.links[n])}" aria-label="{summary}">{column}</a>'
                if self.links
                else column
            )
        return parts


@dataclass(frozen=True)
class Range:
    label: str
    start: float
    end: float
    caption: str
    accent: bool = False


@dataclass(frozen=True)
class RangeChart:
    """A horizontal bar for each range: a waterfall, or a tornado about `centre`."""

    title: str
    ranges: Sequence[Range]
    centre: float | None = None
    width: int = 720

    def svg(self) -> str:
        ends = [end for row in self.ranges for end in (row.start, row.end)] + [self.centre or 0]
        left = min(260, max((len(row.label) for row in self.ranges), default=0) * _CHARACTER_WIDTH + 12)
        right = self.width - max((len(row.caption) for row in self.ranges), default=0) * _CHARACTER_WIDTH - 12
        scale = (right - left) / ((max(ends) - min(ends)) or 1)
        parts, height = [], 28 * len(self.ranges) + 6
        for n, row in enumerate(self.ranges):
            x, width = left + (min(row.start, row.end) - min(ends)) * scale, abs(row.end - row.start) * scale
            parts.append(_text(left - 8, 28 * n + 19, _clipped(row.label, 38), "end"))
            parts.append(_rect(x, 28 * n + 5, max(width, 1), 20, _colour(row.accent)))
            parts.append(_text(self.width, 28 * n + 19, row.caption, "end"))
        if self.centre is not None:
            x = left + (self.centre - min(ends)) * scale
            parts.append(_line(x, 0, x, height, "#0f172a"))
        return _frame(self.title, self.width, height, parts)


@dataclass(frozen=True)
class _Plot:
    left: float
    top: float
    right: float
    bottom: float
    ticks: list[float]
    columns: int

    @property
    def step(self) -> float:
        return (self.right - self.left) / max(self.columns, 1)

    def x(self, column: int) -> float:
        return self.left + (column + 0.5) * self.step

    def y(self, value: float) -> float:
        return self.bottom - (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0]) * (
            self.bottom - self.top
        )


def _ticks(values: Sequence[float]) -> list[float]:
    low, high = min([0, *values]), max([0, *values])
    if high - low < 1e-9:
        return [0, 1]
    power = 10 ** math.floor(math.log10((high - low) / 5))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= (high - low) / 5)
    return [n * step for n in range(math.floor(low / step), math.ceil(high / step) + 1)]


def _curve(plot: _Plot, series: Series, colour: str) -> str:
    def point(column: int, value: float) -> str:
        return f"{plot.x(column):.1f} {plot.y(value):.1f}"

    if series.style == "points":
        shown = [(column, value) for column, value in enumerate(series.values) if value is not None]
        return "".join(_dot(plot.x(column), plot.y(value), colour) for column, value in shown)
    path, joined = "", False
    for column, value in enumerate(series.values):
        if value is not None:
            # The tiny stroke keeps a lone point between two gaps visible.
            path += f"L{point(column, value)}" if joined else f"M{point(column, value)}h0.1"
        joined = value is not None
    if series.style == "band":
        back = "".join(f"L{point(column, low)}" for column, low in reversed(list(enumerate(series.lows))))
        return f'<path d="{path}{back}Z" fill="{colour}" {_BAND}/>'
    return f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="2" stroke-linecap="round"/>'


def _legend(all_series: Sequence[Series], width: int) -> tuple[str, int]:
    if len(all_series) < 2:
        return "", 0
    parts, x, y = [], 0.0, 2
    for n, series in enumerate(all_series):
        name = _clipped(series.name, 40)
        needed = len(name) * _CHARACTER_WIDTH + 30
        if x and x + needed > width:
            x, y = 0, y + 18
        parts += [_key(series, x, y, series.fill(n)), _text(x + 17, y + 10, name)]
        x += needed
    return "".join(parts), y + 20


def _key(series: Series, x: float, y: float, colour: str) -> str:
    if series.style == "points":
        return _dot(x + 6, y + 5.5, colour)
    if series.style == "line":
        return _rect(x, y + 4, 12, 3, colour)
    box = _rect(x, y, 12, 11, colour)
    return f"<g {_BAND}>{box}</g>" if series.style == "band" else box


def _dot(x: float, y: float, colour: str) -> str:
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="5" fill="{colour}" stroke="#fff"/>'


def _colour(n: int) -> str:
    return PALETTE[n % len(PALETTE)]


def _clipped(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def _short(value: float) -> str:
    return f"{value / 1e6:g} M" if abs(value) >= 1e6 else f"{value:,g}"


def _plain(value: float | None) -> str:
    return "no data" if value is None else f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def _text(x: float, y: float, text: str, anchor: str = "start") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{_INK}">{escape(text)}</text>'


def _line(x1: float, y1: float, x2: float, y2: float, colour: str) -> str:
    return f'<line x1="{x1:.1f}" y1="{y1:.1f}" x2="{x2:.1f}" y2="{y2:.1f}" stroke="{colour}"/>'


def _rect(x: float, y: float, width: float, height: float, colour: str) -> str:
    return f'<rect {_box(x, y, width, height)} fill="{colour}"/>'


def _box(x: float, y: float, width: float, height: float) -> str:
    return f'x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}"'


def _frame(title: str, width: int, height: int, parts: list[str], *, interactive: bool = False) -> str:
    role = "group" if interactive else "img"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="chart" viewBox="0 0 {width} {height}" role="{role}" '
        f'aria-label="{escape(title)}" font-family="sans-serif" font-size="12">{"".join(parts)}</svg>'
    )
