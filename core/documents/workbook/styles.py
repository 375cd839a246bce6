"""How cells look. The summary's legend explains the first four."""

from collections.abc import Iterable
from typing import Any, NamedTuple

_INK, _MUTED, _LINE, _ACCENT, _PALE = "#0F172A", "#526071", "#DFE5EC", "#115E59", "#E3F4F1"
FONT = {"font_name": "Calibri", "font_size": 10, "font_color": _INK}
_PLAIN = FONT | {"valign": "top", "text_wrap": True}
_RULED = _PLAIN | {"bottom": 1, "bottom_color": _LINE}
_TEXT = _RULED | {"align": "left", "indent": 1}
_NUMBER = _RULED | {"align": "right"}
_HEAD = {"bold": True, "font_color": "#FFFFFF", "bg_color": _ACCENT}
_STRONG = {"bold": True, "bg_color": _PALE}

LOOKS: dict[str, dict[str, Any]] = {
    "input": _NUMBER | {"font_color": "#1E4F9C", "bg_color": "#FFF9DB"},
    "formula": _NUMBER,
    "result": _NUMBER | _STRONG,
    "fixed": _NUMBER | {"italic": True, "font_color": _MUTED, "bg_color": "#E9ECF0"},
    "text": _TEXT,
    "fixed_text": _TEXT | {"italic": True, "font_color": _MUTED, "bg_color": "#E9ECF0"},
    "result_text": _TEXT | _STRONG,
    "muted": _TEXT | {"font_color": _MUTED},
    "unverified": _TEXT | {"bold": True, "font_color": "#854D0E"},
    "link": _TEXT | {"font_color": _ACCENT, "underline": 1},
    "head": _TEXT | _HEAD,
    "number_head": _NUMBER | _HEAD,
    "title": FONT | {"bold": True, "font_size": 15, "font_color": _ACCENT},
    "section": _PLAIN | {"bold": True, "font_size": 11, "font_color": _ACCENT, "valign": "bottom"},
    "note": _PLAIN | {"font_color": _MUTED},
}

WHOLE, TWO_DECIMALS, PERCENT = "#,##0", "#,##0.00", "0.00%"


class Style(NamedTuple):
    look: str
    number_format: str = "General"


TEXT, MUTED, NOTE = Style("text"), Style("muted"), Style("note")


def format_for(values: Iterable[float]) -> str:
    """One format for a row of computed numbers: more decimals the smaller they are."""
    largest = max(map(abs, values), default=0)
    if largest >= 100 or not largest:
        return TWO_DECIMALS
    return "#,##0.0000" if largest >= 0.01 else "0.000000"


def input_style(value: float) -> Style:
    """An input shows the digits that it was given with."""
    return Style("input", WHOLE if abs(value) >= 1000 and not value % 1 else "General")
