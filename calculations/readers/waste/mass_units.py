"""The unit, scale and rate that a heading or a title states. Patterns match folded text."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from calculations.readers.grid.folding import any_of, fold


class Unit(NamedTuple):
    name: str
    size: float
    """In tonnes, or for a volume in cubic metres."""
    is_volume: bool = False
    is_vague: bool = False
    """It holds unless something says otherwise: tons are metric, and yards cubic."""


UNITS = {
    "t": Unit("tonnes", 1),
    "kg": Unit("kg", 1e-3),
    "short_ton": Unit("short tons", 0.90718474),
    "long_ton": Unit("long tons", 1.0160469088),
    "lb": Unit("pounds", 0.00045359237),
    "m3": Unit("cubic metres", 1, is_volume=True),
    "yd3": Unit("cubic yards", 0.764554857984, is_volume=True),
}
TONNES = UNITS["t"]
TONS = Unit("tons", 1, is_vague=True)
_IMPLIED_TONNES = TONNES._replace(is_vague=True)
_YARDS = UNITS["yd3"]._replace(is_vague=True)


def spelt(words: str) -> str:
    """Alternatives for a pattern, from words in a script that folding changes."""
    return "|".join(map(fold, words.split()))


_TONNE = (
    r"t|te|tns?|tonnes?|toneladas?|tonnen|tonnellate|tonnia?|tonn|tony|tone|tona|tun|tan|tm|mg|mt|公 吨|吨|噸|"
    + spelt("т тонн тонны тонна тонни ตัน 톤 トン طن τόνοι टन")
)
_UNIT_NAMES = [
    (
        r"(?:short|us|u s) ton(?:ne)?s?|tons? (?:short|us)|sh tn|"
        r"toneladas? (?:cortas?|curtas?)|tonnes? courtes?",
        UNITS["short_ton"],
    ),
    (r"(?:long|imperial) ton(?:ne)?s?|toneladas? largas?", UNITS["long_ton"]),
    (rf"metri[ck] (?:tons?|{_TONNE})|(?:tons?|{_TONNE}) (?:metric(?:as?)?|metriques?)", TONNES),
    (r"(?:cubic|cu) (?:yards?|yds?)|yd ?3|yardas cubicas|yds|b?cy", UNITS["yd3"]),
    (
        r"n?m ?3|(?:cubic|cu) m(?:et(?:re|er)s?)?|cbm|metr[oe]s? cub(?:icos?|es?)|metri cubi|kubikmeter|metrekup|"
        r"meter kubik|met khoi|立 方 米?|" + spelt("м3 ลบ.ม."),
        UNITS["m3"],
    ),
    (r"kgs?|kilos?|[kq]u?ilogram(?:me|o|a|m)?s?|千 克|公 斤|" + spelt("кг กก. กิโลกรัม"), UNITS["kg"]),
    (r"lbs?|pounds?|libras", UNITS["lb"]),
    (r"tons?", TONS),
    (_TONNE, TONNES),
    (r"yards|yardas", _YARDS),
    (r"tonnage", _IMPLIED_TONNES),
]
_ANY_UNIT = "|".join(names for names, _ in _UNIT_NAMES)
_UNITS = [(any_of(names), unit) for names, unit in _UNIT_NAMES]
_ABBREVIATIONS = [
    (any_of(short), long)
    for short, long in {
        r"kt|gg|gigagrams?|k(?:ilo)?tonnes?|kilotoneladas|x?1?000t": "thousand t",
        r"k(?:ilo)?tons?": "thousand tons",
        r"megatonnes?|megatons?|tg": "million t",
        r"[m]?tpd|td": "tonnage per day",
        r"tpw": "tonnage per week",
        r"tpm": "tonnage per month",
        r"tp[ay]": "tonnage per year",
        r"p a": "per year",
        spelt("พันตัน"): "thousand t",
        spelt("ล้านตัน"): "million t",
        r"ktp[ay]": "thousand t per year",
    }.items()
]


def _scale(anywhere: str, before_a_unit: str) -> re.Pattern[str]:
    """Short words such as "mil" and "bin" mean other things too."""
    return any_of(rf"(?:{anywhere})|(?:{before_a_unit})(?=(?: of| de| d| di)? (?:{_ANY_UNIT})(?!\S))")


_SCALES = [
    (
        _scale(
            r"millions?|millones|milhoes|millionen|x? ?1 ?000 ?000",
            r"mn|mio|mln|milyon|trieu|juta|10 ?6|百 万|" + spelt("млн"),
        ),
        1e6,
    ),
    (_scale(r"ten thousands?|x ?10 ?000", r"10 ?4|10 ?000|万|萬"), 1e4),
    (_scale(r"lakhs?", r"lacs?"), 1e5),
    (
        _scale(
            r"thousands?|x ?1 ?000|1000s?|000s?|en miles|milhares|milliers|tausend|migliaia",
            r"1 000s?|x? ?10 ?3|k|mil|miles|tsd|tys|tis|bin|nghin|ngan|ribu|千|" + spelt("тыс тис"),
        ),
        1e3,
    ),
]
_DAY = "days?|dias?|jours?|giorno|gun|ngay|hari|日(?! 期)|天"
_YEAR = (
    "a|y|yrs?|years?|annum|anos?|anio|an|annee|anno|jahr|jaar|ar|rok|r|ev|vuosi|v|yil|nam|tahun|thn|年|"
    + spelt("год г рік ปี 년 سنة έτος")
)
_MONTH = "mo|mth|month|mes|mois|monat|mese|ay|thang|bulan|月"
_QUARTER = "qtr|quarter|trimestre|quartal"
_RATES = [
    (any_of(rf"per (?:(?:working|operating|calendar|fiscal|financial) )?(?:{after})|{alone}"), rate)
    for after, alone, rate in [
        (
            f"d|j|tag|dag|{_DAY}",
            rf"daily|diari[oa]s?|journali[a-z]+|quotidien\w*|taglich\w*|tages\w+|"
            rf"giornalier\w|gunluk|harian|{_DAY}",
            "day",
        ),
        ("w|wk|week|semana|semaine|woche", "weekly|weeks?|semanal(?:es)?|hebdomadaires?|wochentlich", "week"),
        (
            _MONTH,
            "monthly|mensual(?:es)?|mensal|mensuel(?:le)?s?|monatlich\\w*|aylik|bulanan",
            "month",
        ),
        (f"q|{_QUARTER}", "quarterly|trimestral(?:es)?", "quarter"),
        (
            _YEAR,
            "annual(?:ly)?|yearly|anual(?:es)?|anuais|annuel(?:le)?s?|jahrlich\\w*|yillik|tahunan",
            "year",
        ),
    ]
]
# Beside a unit, as in "Tonnes (month)", these hint at a rate too.
_SPANS = {"month": any_of(_MONTH), "quarter": any_of(_QUARTER)}
_A_SPAN = re.compile(rf"(?<=_unit_ )(?:a|each|every|al|ao|im|cada)(?= (?:{_MONTH}|{_QUARTER}|{_YEAR})(?!\S))")
YEAR_TO_DATE = any_of("year to date|ytd")
RUNNING = any_of(
    r"cum|[ck]umul\w*|ac?cumul\w+|kumulatif|running|(?:year )?to date|ytd|in place|wip|a la fecha|luy ke|累 [计積计]"
)
SEVERAL_UNITS = "in more than one unit"
UNKNOWN_SCALE = "in an unknown unit"
MEGATONNES_OR_METRIC = "in Mt, which may mean metric or million tonnes"
_UNUSABLE = [
    (any_of(r"%|percent|percentage|pct|share|fraction"), "a share"),
    (
        any_of(r"(?:t|tonnes?|tons?|kg) h|hours?|hourly|capita|habitante?s?"),
        "a rate that gives no period's waste",
    ),
    (any_of(r"cubic \w+|ft3|lit(?:re|er|ro)s?|gallons?"), "a volume in a unit that is not read"),
    (
        any_of(r"g|grams?|quinta(?:ls?|les)|hundreds?|crores?|billions?|gt|mmt|tmt|10 ?\d|x ?10+|万|亿"),
        UNKNOWN_SCALE,
    ),
]
_VOLUME = any_of("volumes?|volumen|hacim")
_CONNECTIVES = any_of(r"in|en|em|per|of|de|x|a|y|yr|year|annum|month|mo|wet|metric|units?|年")
_PER = re.compile(r"/|\b(?:por|par|pro)\b", re.IGNORECASE)
_INDONESIAN, _LANDFILL = any_of("sampah|tahun|bulan|masuk|ke|di|ton"), any_of("tpa")
"""There, a TPA is a landfill and no tonnes per annum."""
_UNIT_MARK = "_unit_"
_DIVIDED = re.compile(rf"{_UNIT_MARK} per (\S+)")
_SCALED_UNIT = any_of(rf"_scale_ (?:(?:of|de|d|di|wet) )?(?:{_ANY_UNIT})|(?:{_ANY_UNIT}) _scale_$")
UNIT_WORDS = [pattern for pattern, _ in (*_ABBREVIATIONS, *_SCALES, *_UNITS)]


@dataclass(frozen=True)
class Measure:
    unit: Unit | None = None
    scale: float | None = None
    rate: str | None = None
    """Day, week, month, quarter or year."""
    is_rate_firm: bool = False
    """ "t/year" is a rate for sure, while "Annual waste" may only name the table."""
    is_running: bool = False
    fault: str = ""
    """Why no tonnes follow from it: "a share"."""
    divisor: str = ""
    """The word after "tonnes per", if that is no span of time."""
    rest: str = ""
    """The folded words that say none of this."""

    @property
    def names_unit(self) -> bool:
        return bool((self.unit and self.unit != _IMPLIED_TONNES) or self.scale or self.fault)

    @property
    def is_bare(self) -> bool:
        return self.names_unit and not _CONNECTIVES.sub("", self.rest).strip()


@lru_cache(maxsize=4096)
def measure_in(text: str) -> Measure:
    words = fold(_PER.sub(" per ", text))
    if _INDONESIAN.search(words):
        words = _LANDFILL.sub("landfill", words)
    for pattern, long in _ABBREVIATIONS:
        words = pattern.sub(long, words)
    words, running = RUNNING.subn("", words)
    scale = None
    for pattern, size in _SCALES:
        words, count = pattern.subn("", words)
        scale = (scale or 1) * size if count else scale
    words = " ".join(words.split())
    fault = next((fault for pattern, fault in _UNUSABLE[:2] if pattern.search(words)), "")
    units: list[Unit] = []
    for pattern, unit in _UNITS:
        if unit == _YARDS and units:
            continue  # "Tonnes in Yards Road"
        words, count = pattern.subn(_UNIT_MARK, words)
        units += [unit] if count else []
    words = re.sub(rf"(?<={_UNIT_MARK}) ([day]|yr)(?: 1)?$", r" per \1", words)  # "t a-1"
    words = _A_SPAN.sub("per", words)
    rate, is_firm = None, False
    for pattern, name in _RATES:
        if (found := pattern.search(words)) and not rate:
            rate, is_firm = name, found[0].startswith("per ")
        words = pattern.sub("", words)
    words = " ".join(words.split())
    if units and not rate:
        rate = next((name for name, pattern in _SPANS.items() if pattern.search(words)), None)
    fault = fault or next((fault for pattern, fault in _UNUSABLE if pattern.search(words)), "")
    if re.search(r"\bMt\b", text):
        fault = MEGATONNES_OR_METRIC
    elif len({unit for unit in units if not unit.is_vague}) > 1:
        fault = SEVERAL_UNITS
    elif not units and _VOLUME.search(words):
        fault = fault or "a volume in no stated unit"
    divided = _DIVIDED.search(words)
    return Measure(
        unit=units[0] if units else None,
        scale=scale,
        rate=rate,
        is_rate_firm=is_firm,
        is_running=bool(running),
        fault=fault,
        divisor=divided[1] if divided and divided[1] != _UNIT_MARK else "",
        rest=" ".join(_VOLUME.sub("", words.replace(_UNIT_MARK, "")).split()),
    )


def has_scaled_unit(text: str) -> bool:
    """Whether a word for thousands or the like stands right beside the unit."""
    words = fold(text)
    for pattern, long in _ABBREVIATIONS:
        words = pattern.sub(long, words)
    for pattern, _ in _SCALES:
        words = pattern.sub("_scale_", words)
    return bool(_SCALED_UNIT.search(words))


def without_unit(text: str) -> str:
    """Folded, with every word that belongs to a unit taken out."""
    rest = measure_in(text).rest
    for pattern in (*(pattern for pattern, _ in _UNUSABLE), _CONNECTIVES):
        rest = pattern.sub("", rest)
    return " ".join(rest.split())
