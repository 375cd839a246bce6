"""The unit of mass that a heading or a caption states."""

import re
from typing import NamedTuple

from calculations.readers.grid.folding import any_of, fold


class Unit(NamedTuple):
    name: str
    tonnes: float | None
    """Tonnes in one of it; None where it cannot be converted."""
    advice: str = ""


TONNES = Unit("tonnes", 1)

_TONNE = r"t|tonnes?|tons?|toneladas?|tonnen|tan|mg|mt|tpa|tpy|tpm|吨|噸|公 吨"
_THOUSAND = r"thousands?|x? ?1 ?000s?|000s?|10 ?3|k|mil|miles|milliers|tausend|tsd|bin|nghin|ngan|ribu|千"
_MILLION = r"millions?|mn|mio|millones|milhoes|milyon|trieu|juta|10 ?6|1 000 000|百 万"
_KILOGRAM = r"kgs?|kilos?|kilogram(?:me)?s?|千 克|公 斤"
_VOLUME = r"n?m ?3|cubic \w+|cbm|cu m|yd3|cu yd|cy|ft3|lit(?:re|er)s?|volume|立 方 米?"
_DAILY = r"tpd|td|(?:t|tonnes?|tons?|kg) [dh]|daily|days?|dia|jour|gun|ngay|weekly|weeks?|hour|capita|日|天"

# The first match decides, so what is refused comes before what it would be mistaken for.
_UNITS = [
    (_VOLUME, Unit("a volume", None, "Convert it to tonnes with the waste's density.")),
    (
        r"(?:short|us|long|imperial) ton(?:ne)?s?|sh tn|lbs?|pounds?",
        Unit("not in metric units", None, "Convert it to metric tonnes."),
    ),
    (r"%|percent|percentage|pct|share|fraction", Unit("a share", None, "Give the mass in tonnes.")),
    (_DAILY, Unit("a rate", None, "Give the tonnes of each whole year or month.")),
    (
        rf"megatonnes?|megatons?|tg|(?:{_MILLION})(?: of| de| metric)* (?:{_TONNE})",
        Unit("million tonnes", 1e6),
    ),
    (r"(?:10 ?4|10 ?000|万|萬) (?:t|tonnes?|tons?|吨|噸)", Unit("ten thousand tonnes", 1e4)),
    (rf"lakhs?(?: metric)? (?:{_TONNE})", Unit("lakh tonnes", 1e5)),
    (rf"(?:{_THOUSAND}) (?:{_KILOGRAM})", TONNES),
    (_KILOGRAM, Unit("kg", 1e-3)),
    (
        rf"kt|gg|gigagrams?|k(?:ilo)?ton(?:ne)?s?|x?1?000t|(?:{_THOUSAND})(?: of| de| metric)* (?:{_TONNE})",
        Unit("thousand tonnes", 1e3),
    ),
    (r"thousands?|x ?1 ?000|1000s?|000s?", Unit("thousand tonnes", 1e3)),
    (r"millions?", Unit("million tonnes", 1e6)),
    (
        r"g|grams?|quintals?|hundreds?|lakhs?|crores?|billions?|gt|mmt|tmt|10 ?\d|x ?10+|万|亿",
        Unit("in an unknown unit", None, "Give the mass in tonnes."),
    ),
    (rf"(?:metric )?(?:{_TONNE})", TONNES),
]
_PATTERNS = [(any_of(words), unit) for words, unit in _UNITS]
_MEGATONNES_OR_METRIC = Unit(
    "in Mt, which may mean metric or million tonnes", None, 'Write "t" or "million t".'
)
_CONNECTIVES = any_of(r"in|en|per|of|de|x|a|y|yr|year|annum|month|mo|wet|metric|units?|年")
_STATED_IN_PROSE = re.compile(
    r"[(\[（]([^()\[\]（）]+)[)\]）]|(?:\b(?:in|en)\s|[,:：]|^)(?=([^,.;:：()\[\]]+))", re.I
)
PER_YEAR = re.compile(r"(?:/|\bper[ _])\s*(?:a|y|yr|year|annum)\b|\btp[ay]\b", re.IGNORECASE)
PER_MONTH = re.compile(r"(?:/|\bper[ _])\s*(?:mo|month)\b|\btpm\b", re.IGNORECASE)
UNIT_WORDS = [pattern for pattern, _ in _PATTERNS]


def unit_in_heading(text: str) -> Unit | None:
    if re.search(r"\bMt\b", text):
        return _MEGATONNES_OR_METRIC
    words = fold(text)
    return next((unit for pattern, unit in _PATTERNS if pattern.search(words)), None)


def without_unit(words: str) -> str:
    """Folded text with every word that belongs to a unit taken out."""
    for pattern in (*UNIT_WORDS, _CONNECTIVES):
        words = pattern.sub("", words)
    return " ".join(words.split())


def bare_unit(text: str) -> Unit | None:
    """The unit, where the text is a unit and nothing else."""
    return None if without_unit(fold(text)) else unit_in_heading(text)


def unit_in_caption(text: str) -> Unit | None:
    """A title states a unit as "(kt)" or "in kt". "Capacity 2 million m3" and "Cell (D)" state none."""
    for match in _STATED_IN_PROSE.finditer(text):
        phrase = (match[1] or match[2]).strip()
        if (len(phrase) > 1 or phrase == "t") and (unit := bare_unit(phrase)):
            return unit
    return None
