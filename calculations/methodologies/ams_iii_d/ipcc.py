"""The IPCC's defaults for animals and manure systems."""

import math

from calculations import parameters
from calculations.errors import MissingInputError
from calculations.parameters import Default
from calculations.schema.farms import Farm
from calculations.trace.ledger import required
from calculations.words import in_words

_COLDEST_C, _WARMEST_C = 10, 28


def animal_default(farm: Farm, farm_path: str, animal: str, key: str, path: str) -> Default:
    """`key` is `vs_kg_day`, `b0` or `default_weight_kg`."""
    table = parameters.load("manure")
    if animal not in table["animals"]:
        raise MissingInputError(
            f"No default for {animal!r}. Give this, or use one of {', '.join(table['animals'])}.", path
        )
    region = required(farm.ipcc_region, f"{farm_path}.region", f"for the defaults of {in_words(animal)}")
    known = table["animals"][animal]
    if region not in known["regions"]:
        region = "Developed countries" if region in table["developed_regions"] else "Developing countries"
    if key not in known["regions"].get(region, {}):
        raise MissingInputError(
            f"The IPCC has no default for {in_words(animal)} in {farm.ipcc_region}. Give this.", path
        )
    source = f"IPCC 2006, vol. 4, table {known['table']} ({region})"
    return Default(known["regions"][region][key], source, "ipcc_animal_defaults")


def mcf_default(farm: Farm, farm_path: str, system: str, path: str) -> Default:
    table = parameters.load("manure")["mcf"]
    if system not in table:
        raise MissingInputError(
            f"No default for {system!r}. Give this, or use one of {', '.join(table)}.", path
        )
    purpose = f"for the MCF of {in_words(system)}"
    temperature = required(farm.temperature_c, f"{farm_path}.temperature_c", purpose)
    column = min(max(math.floor(temperature), _COLDEST_C), _WARMEST_C)
    return Default(table[system][column - _COLDEST_C], f"IPCC 2006, vol. 4, table 10.17 ({column} °C)")
