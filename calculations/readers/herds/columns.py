"""Finding the columns of a herd table by their headings."""

import re
from collections.abc import Collection
from typing import NamedTuple

from calculations.readers.grid.cells import Grid, GridCell
from calculations.readers.grid.folding import any_of, fold
from calculations.words import quoted


class HerdColumn(NamedTuple):
    title: str
    names: re.Pattern[str]
    unit: str = ""
    unit_words: str = ""


_SHARE = "a fraction or percent"
_ANIMALS = "(?:animals?|heads?|livestock)"
# Keyed as in the project file. A heading goes to the first that fits it.
COLUMNS = {
    "source": HerdColumn("source", any_of("(?:data )?sources?|references?")),
    "farm": HerdColumn("farm", any_of("(?:farm|site|holding)s?(?: name| id)?|name of farm")),
    "country": HerdColumn("country", any_of("country")),
    "region": HerdColumn("region", any_of("region")),
    "year": HerdColumn("year", any_of("(?:calendar )?year|yr")),
    "temperature_c": HerdColumn("temperature", any_of("temperature|temp"), "°C", "c oc celsius annual year"),
    "default_weight_kg": HerdColumn(
        "default weight",
        any_of("(?:default|reference|ipcc) (?:weight|mass)|w ?default|weight default"),
        "kg",
        "kg",
    ),
    "weight_kg": HerdColumn(
        "weight", any_of("(?:live ?|body |site )?(?:weight|mass)|w ?site"), "kg", "kg annual"
    ),
    "days_alive": HerdColumn(
        "days alive", any_of("days (?:alive|on (?:the )?farm)"), "days", "d day days year"
    ),
    "animals_produced": HerdColumn(
        "animals produced", any_of("produced|annual production"), "animals a year", "year yr annual"
    ),
    "specific_vs": HerdColumn(
        "specific VS", any_of("specific (?:vs|volatile solids)|svs"), _SHARE, "% t dry"
    ),
    "b0": HerdColumn("B0", any_of("b ?0|bo|methane capacity"), "m³/kg VS", "m3 kg vs ch4"),
    "vs_kg_day": HerdColumn("VS", any_of("vs|volatile solids"), "kg a head a day", "kg d day daily"),
    "mcf": HerdColumn("MCF", any_of("mcf|methane conversion factor"), _SHARE, "%"),
    "share": HerdColumn("share", any_of("(?:system |manure )?share(?: of (?:the )?manure)?|ms"), _SHARE, "%"),
    "system": HerdColumn("system", any_of("(?:manure )?(?:management )?system|manure management|mms|awms")),
    "manure_t": HerdColumn("manure", any_of("manure(?: measured)?"), "dry tonnes", "t tonnes dry"),
    "animal": HerdColumn(
        "animal", any_of("(?:animal|livestock)(?: type| category)?|type of animal|species|herd")
    ),
    "head": HerdColumn(
        "head",
        any_of(
            f"heads? ?count|heads?|(?:number|no) (?:of )?{_ANIMALS}|animals|population|herd size|count|number"
        ),
        "single animals",
        "annual",
    ),
}
_FILLERS = any_of(
    f"average|avg|mean|in|per|a|of|number|no|{_ANIMALS}|baseline|ipcc|value|fraction|percent|deg|degrees|degc"
)
_UNITS = any_of(
    "%|kg|g|t|tonnes|tons|lbs?|pounds|c|f|degf|fahrenheit|k|m3|l|ft3|wet"
    "|d|days?|daily|weeks?|months?|year|yr|annual|1?000s?|thousands?"
)
_BRACKETS = re.compile(r"[(\[].*")
_HEADER_ROWS = 50


def _key_of(heading: str, wanted: Collection[str]) -> str | None:
    words = fold(_BRACKETS.sub("", heading))
    for key, column in COLUMNS.items():
        if column.names.search(words):
            rest = _FILLERS.sub("", column.names.sub("", words, count=1))
            if set((_UNITS.sub("", rest) if column.unit else rest).split()) <= set(column.unit_words.split()):
                return key if key in wanted else None
    return None


def find_header(grid: Grid, wanted: Collection[str]) -> int | None:
    """The index of the first row that names two of the wanted columns."""
    for index, row in enumerate(grid.rows[:_HEADER_ROWS]):
        if len({_key_of(cell.text, wanted) for cell in row if cell.text} - {None}) > 1:
            return index
    return None


def positions_of(grid: Grid, header: list[GridCell], wanted: Collection[str]) -> dict[str, int]:
    positions: dict[str, int] = {}
    for position, cell in enumerate(header):
        key = _key_of(cell.text, wanted)
        if key is None:
            continue
        column = COLUMNS[key]
        if key in positions:
            other = quoted(header[positions[key]].text)
            raise grid.refusal(
                cell, f"{quoted(cell.text)} and {other} both name the {column.title}. Keep one."
            )
        if column.unit and set(_UNITS.findall(fold(cell.text))).difference(column.unit_words.split()):
            raise grid.refusal(cell, f"{quoted(cell.text)} has another unit. Give it in {column.unit}.")
        positions[key] = position
    return positions
