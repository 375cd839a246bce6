"""A drawing of gas that runs from one source to several devices, with the points where it is measured."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

_WIDTH, _ROW, _TOP = 760, 58, 34
_SPLIT, _DEVICE, _DEVICE_WIDTH, _BOUNDARY = 240, 372, 140, 660
_LONGEST_NAME = 20
_INK = "#33413b"


@dataclass(frozen=True)
class Branch:
    name: str
    kind: str
    before: Sequence[str]
    after: Sequence[str]
    """The tags of the metering points on either side of the device."""
    product: str


@dataclass(frozen=True)
class FlowDiagram:
    title: str
    source: str
    points: Sequence[str]
    """On the main line."""
    branches: Sequence[Branch]

    @property
    def height(self) -> int:
        return _TOP + _ROW * len(self.branches) + 12

    def svg(self) -> str:
        middle = _TOP + _ROW * len(self.branches) // 2
        parts = [
            f'<rect x="2" y="2" width="{_BOUNDARY}" height="{self.height - 4}" rx="8" fill="none" '
            f'stroke="{_INK}" stroke-dasharray="6 4"/>',
            _text(12, 20, "Project boundary", "start"),
            _line(f"M100 {middle}H{_SPLIT}"),
            _box(14, middle, 86, self.source),
            _points(124, middle, self.points),
        ]
        for row, branch in enumerate(self.branches):
            y, end = _TOP + _ROW * row + _ROW // 2, _BOUNDARY + 22
            parts += [
                _line(f"M{_SPLIT} {middle}V{y}H{end}m-7 -4l7 4l-7 4"),
                _points(_SPLIT + 22, y, branch.before),
                _box(_DEVICE, y, _DEVICE_WIDTH, branch.name, branch.kind),
                _points(_DEVICE + _DEVICE_WIDTH + 22, y, branch.after),
                _text(end + 6, y + 4, branch.product, "start"),
            ]
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {self.height}" '
            f'font-family="sans-serif" font-size="12">{"".join(parts)}</svg>'
        )


def _text(x: float, y: float, words: str, anchor: str = "middle", size: int = 12) -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" font-size="{size}" fill="{_INK}">{escape(words)}</text>'


def _line(path: str) -> str:
    return f'<path d="{path}" fill="none" stroke="{_INK}" stroke-width="1.4"/>'


def _box(x: int, y: int, width: int, name: str, kind: str = "") -> str:
    short = f"{name[: _LONGEST_NAME - 1]}…" if len(name) > _LONGEST_NAME else name
    frame = f'<rect x="{x}" y="{y - 20}" width="{width}" height="40" rx="4" fill="#eef3f0" stroke="{_INK}"/>'
    centre = x + width / 2
    if kind:
        return frame + _text(centre, y - 2, short) + _text(centre, y + 12, kind, size=10)
    return frame + _text(centre, y + 4, short)


def _points(x: int, y: int, tags: Sequence[str]) -> str:
    return "".join(
        f'<circle cx="{x + 28 * n}" cy="{y}" r="12" fill="#fff" stroke="{_INK}"/>'
        + _text(x + 28 * n, y + 3.5, tag, size=10)
        for n, tag in enumerate(tags)
    )
