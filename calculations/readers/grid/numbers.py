"""Numbers as people write them, with either decimal mark."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Literal

from calculations.errors import AmbiguousInputError, InputError
from calculations.words import quoted

DecimalMark = Literal["point", "comma"]

_LONGEST_NUMBER = 64
_MISSING = {"", "-", "--", "?", "…", "...", "..", "na", "n/a", "n.a.", "n.a", "#n/a", "n/d", "nd", "n.d."}
_MISSING |= {"null", "none", "no data", "missing", "not available"}
_PLAIN_SIGNS = str.maketrans(
    dict.fromkeys("−–—‐‑－", "-")
    | dict.fromkeys("\u00a0\u202f\u2009\u2007", " ")
    | dict.fromkeys("’ʼ", "'")
    | {"，": ",", "．": ".", "＋": "+", "٫": ".", "٬": "'"}
)


def _notation(decimal: str, thousands: str) -> re.Pattern[str]:
    western = rf"\d{{1,3}}(?P<mark>[{thousands} '])\d{{3}}(?:(?P=mark)\d{{3}})*"
    indian = r"\d{1,2}(?:,\d\d)+,\d{3}"
    grouped = f"{western}|{indian}" if thousands == "," else western
    return re.compile(
        rf"(?P<sign>[+-]?)(?=[{decimal}]?\d)(?P<whole>(?!0)(?:{grouped})|\d*)"
        rf"(?:[{decimal}](?P<fraction>\d*))?(?P<exponent>[eE][+-]?\d+)?"
    )


_NOTATIONS: dict[DecimalMark, re.Pattern[str]] = {"point": _notation(".", ","), "comma": _notation(",", ".")}


def is_missing(text: str) -> bool:
    return text.translate(_PLAIN_SIGNS).strip().lower() in _MISSING


def parse_number(text: str, decimal: DecimalMark) -> float | None:
    """The finite number that `text` spells with this decimal mark, or None."""
    if len(text) > _LONGEST_NUMBER:
        return None
    parts = _NOTATIONS[decimal].fullmatch(text.translate(_PLAIN_SIGNS).strip())
    if not parts:
        return None
    whole = re.sub(r"\D", "", parts["whole"])
    value = float(f"{parts['sign']}0{whole}.{parts['fraction'] or 0}{parts['exponent'] or ''}")
    return value + 0.0 if math.isfinite(value) else None  # Adding zero turns -0.0 into 0.0.


def readings(text: str) -> dict[DecimalMark, float]:
    """The value under each decimal mark that makes a number of `text`."""
    return {mark: value for mark in _NOTATIONS if (value := parse_number(text, mark)) is not None}


def decide_decimal(texts: Iterable[tuple[str, str]], stated: DecimalMark | None = None) -> DecimalMark:
    """The one decimal mark of a table, from pairs of a cell's place (for messages) and its text."""
    if stated:
        return stated
    proofs: dict[DecimalMark, tuple[str, str]] = {}
    doubt = None
    for place, text in texts:
        values = readings(text)
        if len(values) == 1:
            proofs.setdefault(next(iter(values)), (place, text))
        elif doubt is None and len(set(values.values())) == 2:
            doubt = place, text, values
    if len(proofs) == 2:
        (first_mark, (first_place, first)), (mark, (place, text)) = proofs.items()
        raise InputError(
            f"{place}: {quoted(text)} goes with a decimal {mark}, but {quoted(first)} ({first_place}) "
            f"goes with a decimal {first_mark}. Write all numbers the same way."
        )
    if doubt and not proofs:
        place, text, values = doubt
        raise AmbiguousInputError(
            f"{place}: {quoted(text)} can be read in two ways.",
            "decimal",
            {mark: f"decimal {mark}: {value:.15g}" for mark, value in values.items()},
        )
    return next(iter(proofs), "point")


def parse_typed_number(text: str) -> float:
    """One number from a form field. Raises ValueError with a message for the user."""
    number = text.translate(_PLAIN_SIGNS).strip().removesuffix("%").strip()
    values = readings(number)
    if not values:
        raise ValueError("Enter a number, such as 1500 or 0.6.")
    if re.fullmatch(r"[+-]?0*[1-9]\d*,\d{3}", number):
        as_thousands, as_decimal = number.replace(",", ""), number.replace(",", ".")
        raise ValueError(f"{quoted(number)} can be read in two ways. Write {as_thousands} or {as_decimal}.")
    value = values["point"] if "point" in values else values["comma"]
    # Decimal arithmetic keeps 0.7% at 0.007, where floats give 0.006999999999999999.
    return float(Decimal(repr(value)) / 100) if text.strip().endswith("%") else value
