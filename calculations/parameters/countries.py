"""Countries by their ISO 3166-1 code: names and time zones from tzdata, and IPCC regions from our own table."""

from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from unicodedata import normalize

from calculations import parameters


@dataclass(frozen=True)
class Country:
    name: str
    waste_region: str
    livestock_region: str | None
    """None where it could belong to more than one."""
    time_zone: str | None
    """None where it has several."""


def _tzdata_rows(name: str) -> list[list[str]]:
    lines = (files("tzdata") / "zoneinfo" / name).read_text(encoding="utf-8").splitlines()
    return [line.split("\t") for line in lines if not line.startswith("#")]


def _regions(kind: str) -> dict[str, str]:
    table = parameters.load("countries")[kind]
    return {code: region for region, codes in table.items() for code in codes.split()}


@cache
def countries() -> dict[str, Country]:
    """By code."""
    names = dict(_tzdata_rows("iso3166.tab"))
    zones: dict[str, list[str]] = {}
    for code, _, zone, *_ in _tzdata_rows("zone.tab"):
        zones.setdefault(code, []).append(zone)
    only_zone = {code: own[0] for code, own in zones.items() if len(own) == 1}
    livestock = _regions("livestock")
    return {
        code: Country(names.get(code, code), region, livestock.get(code), only_zone.get(code))
        for code, region in _regions("waste").items()
    }


@cache
def country_names() -> dict[str, str]:
    """By code, in the order of the alphabet."""
    names = {code: country.name for code, country in countries().items()}
    return dict(sorted(names.items(), key=lambda item: normalize("NFD", item[1])))


def regional_composition(country: Country) -> tuple[dict[str, float], str]:
    """The shares and their source. The IPCC's rows do not add up to 1, so inert waste makes up the rest."""
    table = parameters.load("waste")
    shares = {
        name: share for name, share in table["regions"][country.waste_region].items() if name != "inert"
    }
    source = f"{table['composition_source']}, {country.waste_region}, with the rest as inert"
    return shares | {"inert": round(1 - sum(shares.values()), 3)}, f"Proposed for {country.name}: {source}"
