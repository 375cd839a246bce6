"""What the headings of a table of power units mean."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from calculations.readers.grid.folding import any_of, fold

YEAR = re.compile(r"(?<!\d)(?:19|20|21)\d\d(?!\d)")
FLAGS = ("must_run", "registered", "retrofit", "imported")
YEARLY = ("mwh", "fuel_t")
_FRACTION = {"": "1", "fraction": "1", "ratio": "1", "%": "0.01", "percent": "0.01"}
_FUEL_FACTOR = {"t tj": "1", "kg gj": "1", "t gj": "1000", "kg tj": "0.001"}
_FILLER = any_of("net|of|the|in|per|a|year|yr|y|annual|co2|unit|plant")

# By key: the words that name a column, and its units of measure with their scales. The first that fits counts.
_COLUMNS: dict[str, tuple[str, Mapping[str, str] | None]] = {
    "exporter_t_per_mwh": ("exporter(?: s)?(?: margin)?", {"": "1", "t mwh": "1"}),
    "default_efficiency": ("(?:tool ?09|default)(?: default)? efficiency", _FRACTION),
    "efficiency": ("efficiency", _FRACTION),
    "highest_co2_t_per_tj": ("highest co2(?: factor)?", _FUEL_FACTOR),
    "co2_t_per_tj": ("(?:co2 |fuel )?emission factor|co2(?: factor)?|ef", _FUEL_FACTOR),
    "ncv_gj_per_t": ("ncv|calorific value", {"gj t": "1", "mj kg": "1", "tj gg": "1", "tj kt": "1"}),
    "fuel_t": (
        "fuel (?:burnt|burned|used?|consumption|consumed)|fuel(?= (?:t|tonnes|kt)(?: |$))",
        {"t": "1", "tonnes": "1", "kt": "1000"},
    ),
    "mwh": (
        "(?:electricity )?(?:generation|generated|output)|(?=[kmg]wh(?: |$))",
        {"mwh": "1", "gwh": "1000", "kwh": "0.001"},
    ),
    "must_run": ("(?:low cost )?must run|lcmr", None),
    "registered": ("(?:cdm )?registered|cdm(?: project)?", None),
    "retrofit": ("retrofit(?:s|ted)?", None),
    "imported": ("import(?:s|ed)?", None),
    "commissioned": ("(?:(?:year|date) (?:of )?)?(?:commission(?:ed|ing)|start|built)(?: year| date)?", None),
    "name": ("(?:power )?(?:unit|plant|station)(?: name)?|name(?: of(?: the)? (?:unit|plant))?", None),
}


class Column(NamedTuple):
    key: str
    year: int | None = None
    scale: str | None = "1"
    """To the key's unit, in decimal. None where the heading's unit is missing or not known."""


def units_of(key: str) -> list[str]:
    return [unit.replace(" ", "/") for unit in _COLUMNS[key][1] or () if unit]


def column_of(heading: str) -> Column | None:
    dated = YEAR.search(heading)
    words = fold(YEAR.sub(" ", heading, count=1)).replace("tco2", "t").removeprefix("net ")
    for key, (names, scales) in _COLUMNS.items():
        if scales is None:
            if re.fullmatch(f"(?:{names})(?: yes no| y n)?", words):
                return Column(key)
        elif named := re.match(rf"(?:{names})(?:(?!\S)|(?<!\S))", words):
            unit = " ".join(_FILLER.sub(" ", words[named.end() :]).split())
            return Column(key, int(dated[0]) if dated and key in YEARLY else None, scales.get(unit))
    return None
