"""The IPCC's animals, manure systems and regions, as people write them."""

import re
from functools import cache
from typing import get_args

from calculations import parameters
from calculations.parameters.countries import country_names
from calculations.readers.grid.folding import fold
from calculations.schema.farms import Region

REGIONS: tuple[str, ...] = get_args(Region)
_HERD_NUMBER = re.compile(r"(.*?\S) ?#(\d{1,2})")
_SIGNS = str.maketrans({"<": " under ", ">": " over "})
_FILLERS = {"a", "the", "than", "for", "natural", "cover", "system"}
_SAME_WORDS = {"pig": "swine", "hog": "swine", "cow": "cattle", "one": "1", "less": "under", "more": "over"}
_SAME_WORDS |= {"liquid": "slurry", "composting": "compost", "burnt": "burned", "buffaloe": "buffalo"}
_OTHER_NAMES = {
    "dairy_cattle": "dairy, milk cows, milking cows",
    "other_cattle": "beef, beef cattle, non-dairy cattle",
    "market_swine": "fattening pigs, fatteners, finishing pigs, finishers",
    "breeding_swine": "sows, boars, breeding sows",
    "layers": "laying hens",
    "broilers": "broiler chickens",
    "uncovered_anaerobic_lagoon": "anaerobic lagoon, open anaerobic lagoon, uncovered lagoon, open lagoon",
    "slurry_no_crust": "slurry without crust",
    "pit_under_1_month": "pit storage under 1 month",
    "pit_over_1_month": "pit storage over 1 month",
    "pasture": "pasture range paddock",
    "dry_lot": "drylot",
    "poultry_with_litter": "poultry manure with litter",
    "poultry_without_litter": "poultry manure without litter",
    "Western Europe": "West Europe",
    "Eastern Europe": "East Europe",
}


def gist(name: str) -> frozenset[str]:
    """What stays of a name whatever its case, punctuation, word order and plurals."""
    words = (
        word.removesuffix("s") if word != "less" else word for word in fold(name.translate(_SIGNS)).split()
    )
    return frozenset(_SAME_WORDS.get(word, word) for word in words if word not in _FILLERS) or frozenset(
        [name]
    )


@cache
def known_names(kind: str) -> tuple[str, ...]:
    """`kind` is `animals`, `systems` or `regions`."""
    if kind == "regions":
        return REGIONS
    return tuple(parameters.load("manure")["mcf" if kind == "systems" else kind])


@cache
def _keys_by_gist(kind: str) -> dict[frozenset[str], str]:
    return {
        gist(name): key
        for key in known_names(kind)
        for name in [key, *_OTHER_NAMES.get(key, key).split(", ")]
    }


def ipcc_name(kind: str, name: str) -> str | None:
    return _keys_by_gist(kind).get(gist(name))


@cache
def _codes_by_gist() -> dict[frozenset[str], str]:
    return {gist(name): code for code, name in country_names().items()}


def country_code(name: str) -> str | None:
    """From the code itself, or the name as the forms list it."""
    return name.upper() if name.upper() in country_names() else _codes_by_gist().get(gist(name))


def split_herd_number(name: str) -> tuple[str, int]:
    """“Sows #2” is a farm's second herd of sows."""
    numbered = _HERD_NUMBER.fullmatch(name)
    return (numbered[1], int(numbered[2])) if numbered else (name, 1)


def spelling(name: str) -> str:
    """A name without its case and spacing, which do not tell two farms apart."""
    return " ".join(name.casefold().split())
