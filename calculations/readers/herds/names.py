"""The IPCC's animals, manure systems and regions, as people write them in English, Spanish or Portuguese."""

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
_FILLERS |= {"de", "del", "do", "da", "en", "em", "para", "la", "el", "que", "sistema", "al", "ao"}
_SAME_WORDS = {"pig": "swine", "hog": "swine", "cow": "cattle", "one": "1", "less": "under", "more": "over"}
_SAME_WORDS |= {"liquid": "slurry", "composting": "compost", "burnt": "burned", "buffaloe": "buffalo"}
_SAME_WORDS |= dict.fromkeys(["cerdo", "porcino", "puerco", "suino", "porco"], "swine")
_SAME_WORDS |= dict.fromkeys(["vaca", "ganado", "bovino", "vacuno", "gado"], "cattle")
_SAME_WORDS |= dict.fromkeys(["lechera", "lechero", "leche", "leiteira", "leiteiro", "leite"], "dairy")
_SAME_WORDS |= dict.fromkeys(["anaerobia", "anaerobica", "anaerobio", "anaerobico"], "anaerobic")
_SAME_WORDS |= dict.fromkeys(["descubierta", "descoberta", "abierta", "aberta"], "uncovered")
_SAME_WORDS |= dict.fromkeys(["purin", "purine", "liquido", "chorume"], "slurry")
_SAME_WORDS |= dict.fromkeys(["almacenamiento", "armazenamento", "armazenagem"], "storage")
_SAME_WORDS |= {"laguna": "lagoon", "lagoa": "lagoon", "fosa": "pit", "fossa": "pit", "fosso": "pit"}
_SAME_WORDS |= {"con": "with", "com": "with", "sin": "without", "sem": "without", "un": "1", "um": "1"}
_SAME_WORDS |= {
    "meno": "under",
    "ma": "over",
    "mai": "over",
    "me": "month",
    "costra": "crust",
    "crosta": "crust",
}
_SAME_WORDS |= {"compostaje": "compost", "compostagem": "compost"}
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
_IBERIAN_NAMES = {
    "dairy_cattle": "vacas en ordeño, vacas en lactancia, vacas em lactação",
    "other_cattle": "ganado de carne, ganado de engorde, ganado de engorda, gado de corte, otro ganado, outros bovinos",
    "buffalo": "búfalos, búfalas, bubalinos",
    "market_swine": "cerdos de engorde, cerdos de engorda, cerdos de cebo, cerdos de ceba, cerdos en finalización, "
    "cerdos de mercado, suínos em terminação, suínos em crescimento e terminação, suínos de abate",
    "breeding_swine": "cerdas, cerdas reproductoras, cerdas de cría, cerdos reproductores, cerdos de cría, verracos, "
    "matrizes suínas, porcas, porcas reprodutoras, suínos reprodutores, cachaços",
    "layers": "ponedoras, gallinas ponedoras, gallinas de postura, poedeiras, galinhas poedeiras, aves de postura",
    "broilers": "pollos de engorde, pollos de engorda, pollos parrilleros, frangos de corte",
    "turkeys": "pavos, perus",
    "ducks": "patos",
    "poultry": "aves, aves de corral",
    "pasture": "pastoreo, pastura, pradera, pasto, pastagem, pastagens",
    "daily_spread": "distribución diaria, esparcido diario, distribuição diária, espalhamento diário",
    "solid_storage": "almacenamiento de sólidos",
    "dry_lot": "corral seco, corral de engorde, lote seco",
    "burned_for_fuel": "quemado como combustible, queimado como combustível",
    "deep_bedding_under_1_month": "cama profunda < 1 mes, cama sobreposta < 1 mês",
    "deep_bedding_over_1_month": "cama profunda > 1 mes, cama sobreposta > 1 mês",
    "compost_static_pile": "compostaje en pila estática, compostagem em pilha estática",
    "poultry_with_litter": "estiércol de aves con cama, esterco de aves com cama",
    "poultry_without_litter": "estiércol de aves sin cama, esterco de aves sem cama",
    "aerobic_treatment": "tratamiento aeróbico, tratamiento aerobio, tratamento aeróbico, tratamento aeróbio",
    "North America": "América del Norte, Norteamérica",
    "Western Europe": "Europa Occidental, Europa Ocidental",
    "Eastern Europe": "Europa Oriental, Europa del Este, Leste Europeu",
    "Latin America": "América Latina, Latinoamérica",
    "Middle East": "Oriente Medio",
    "Indian Subcontinent": "Subcontinente Indio, Subcontinente Indiano",
}
_IBERIAN_COUNTRIES = {
    "Brasil": "BR",
    "España": "ES",
    "Espanha": "ES",
    "Estados Unidos": "US",
    "Equador": "EC",
}
_IBERIAN_COUNTRIES |= {"Paraguai": "PY", "Uruguai": "UY", "República Dominicana": "DO", "Moçambique": "MZ"}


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
        for name in [key, *_OTHER_NAMES.get(key, key).split(", "), *_IBERIAN_NAMES.get(key, key).split(", ")]
    }


def ipcc_name(kind: str, name: str) -> str | None:
    return _keys_by_gist(kind).get(gist(name))


@cache
def _codes_by_gist() -> dict[frozenset[str], str]:
    return {gist(name): code for code, name in country_names().items()} | {
        gist(name): code for name, code in _IBERIAN_COUNTRIES.items()
    }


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
