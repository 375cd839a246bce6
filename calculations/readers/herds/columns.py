"""Finding the columns of a herd table by their headings, in English, Spanish or Portuguese."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from calculations import limits
from calculations.readers.grid.cells import Grid, GridCell
from calculations.readers.grid.doubts import SCALE, unread_words
from calculations.readers.grid.folding import any_of, fold
from calculations.readers.grid.stated_layout import position_headed, positions_headed
from calculations.readers.herds.names import ipcc_name
from calculations.schema.herd_file import IGNORED, HerdFile
from calculations.words import quoted


class HerdColumn(NamedTuple):
    title: str
    names: re.Pattern[str]
    unit: str = ""
    unit_words: str = ""
    looser_names: re.Pattern[str] | None = None
    """They count where no heading has one of `names`."""


POUNDS, KILOGRAMS = "lb lbs pound pounds libra libras", "kg kgs kilo kilos kilograms kilogramos quilos"
FAHRENHEIT, CELSIUS = "f of degf fahrenheit", "c oc degc celsius centigrados"
_MASS = f"{KILOGRAMS} {POUNDS}"
_YEAR, _DAY = "year yr annual ano anual", "d day days daily dia dias"
_SHARE = "a fraction or percent"
_ANIMALS = "(?:animals?|heads?|hd|livestock|animales|animais|cabezas?|cabecas?|cab)"
_MANURE = "(?:estiercol|excretas|purines|dejetos?|esterco|estrume)"
_KIND = "(?:tipo|categoria|especie|clase)"
# Keyed as in the project file. A heading goes to the first that fits it.
COLUMNS = {
    "source": HerdColumn(
        "source", any_of("(?:data )?sources?|references?|(?:fuente|fonte)s?(?: de (?:datos|dados))?")
    ),
    "farm": HerdColumn(
        "farm",
        any_of(
            "(?:farm|site|holding)s?(?: name| id)?|name of farm"
            "|(?:nom(?:br)?e d\\w+ (?:la )?)?(?:granja|finca|fazenda)s?"
        ),
        looser_names=any_of(
            "(?:(?:name of|nom(?:br)?e d\\w+) (?:la |the )?)?"
            "(?:facility|operation|ranch|property|premises|predio|rancho"
            "|establecimiento|explotacion|hacienda|propriedade|estabelecimento|exploracao|sitio)(?: name)?"
            "|(?:project|dairy) name|name|nombre|nome"
        ),
    ),
    "country": HerdColumn("country", any_of("country|pais")),
    "region": HerdColumn("region", any_of("region|regiao")),
    "temperature_c": HerdColumn(
        "temperature", any_of("temperature|temperatura|temp"), "°C or °F", f"{CELSIUS} {FAHRENHEIT} {_YEAR}"
    ),
    "default_weight_kg": HerdColumn(
        "default weight",
        any_of(
            "(?:default|reference|ipcc) (?:weight|mass)|w ?default|weight default"
            "|peso (?:por defecto|padrao|de referencia)"
        ),
        "kg or pounds",
        _MASS,
    ),
    "weight_kg": HerdColumn(
        "weight",
        any_of("(?:live ?|body |site )?(?:weight|mass)|w ?site|peso(?: vivo| corporal)?"),
        "kg or pounds",
        f"{_MASS} annual anual",
    ),
    "days_alive": HerdColumn(
        "days alive",
        any_of(
            "days (?:alive|on (?:the )?farm)|dias (?:vivos?|de vida|en (?:la )?granja|na (?:granja|fazenda))"
        ),
        "days",
        f"{_DAY} year ano",
    ),
    "animals_produced": HerdColumn(
        "animals produced",
        any_of("produced|annual production|produ[cz]idos|(?:produccion|producao) anual"),
        "animals a year",
        _YEAR,
    ),
    "specific_vs": HerdColumn(
        "specific VS", any_of("specific (?:vs|volatile solids)|svs|sv especificos?"), _SHARE, "% t dry"
    ),
    "b0": HerdColumn("B0", any_of("b ?0|bo|methane capacity"), "m³/kg VS", "m3 kg vs sv ch4"),
    "vs_kg_day": HerdColumn(
        "VS",
        any_of("vs|volatile solids|sv|solidos volat(?:iles|eis)"),
        "kg or pounds a head a day",
        f"{_MASS} {_DAY}",
    ),
    "mcf": HerdColumn(
        "MCF", any_of("mcf|fcm|methane conversion factor|fac?tor de convers(?:ion|ao) de metano"), _SHARE, "%"
    ),
    "share": HerdColumn(
        "share",
        any_of(
            "(?:system |manure )?share(?: of (?:the )?manure)?|ms"
            f"|(?:participac(?:ion|ao)|proporc(?:ion|ao)|parcela)(?: d\\w+ {_MANURE})?"
            f"|(?:fraccion|fracao|porcentaje|porcentagem) d\\w+ {_MANURE}"
        ),
        _SHARE,
        "%",
    ),
    "system": HerdColumn(
        "system",
        any_of(
            "(?:manure )?(?:management )?system|manure management|mms|awms"
            f"|(?:sistema(?: de (?:manejo|gestion|gestao|trata?mi?ento))?|manejo)(?: d\\w+ {_MANURE})?"
        ),
    ),
    "manure_t": HerdColumn(
        "manure",
        any_of(f"manure(?: measured)?|{_MANURE}"),
        "dry tonnes",
        f"t tonnes toneladas dry seco secas {_YEAR}",
    ),
    "animal": HerdColumn(
        "animal",
        any_of(
            f"{_KIND} (?:de )?(?:animal(?:es)?|animais|ganado)"
            "|(?:animal|livestock)(?: type| category)?|type of animal|species|herd|especie"
        ),
        looser_names=any_of("category|categoria|ganado|rebanho|hato"),
    ),
    "head": HerdColumn(
        "head",
        any_of(
            f"heads? ?count|heads?|(?:number|no) (?:of )?{_ANIMALS}|animals|population|herd size|count|number"
            "|cabezas|cabecas|animales|animais"
        ),
        "single animals",
        "annual anual",
        any_of(
            "inventory|inventario|poblacion|populacao|cantidad|quantidade|existencias|efe[c]?tivo|plantel"
            f"|total (?:de )?{_ANIMALS}"
        ),
    ),
    "year": HerdColumn("year", any_of("(?:calendar )?year|yr|ano")),
}
FILLERS = any_of(
    f"average|avg|mean|in|per|a|of|number|no|{_ANIMALS}|baseline|ipcc|value|fraction|percent|deg|degrees"
    "|de|del|do|da|dos|das|la|el|en|em|por|n|num|numero|promedio|medi[oa]|grados|graus|linea base|linha de base"
    "|fraccion|fracao|porcentaje|porcentagem|ganado"
)
UNITS = any_of(
    f"%|{f'{_MASS} {CELSIUS} {_YEAR} {_DAY}'.replace(' ', '|')}|f|degf|fahrenheit|g|t|tonnes|tons|toneladas|k|m3|l"
    "|ft3|wet|weeks?|months?|semanas?|mes|meses|arrobas?|stones?|cwt|oz|au|aus|aeus?|lsu|lu|ua|ugm|ugb"
    "|(?:animal|livestock) units?|unidades? (?:animal(?:es)?|animais|ganaderas?)"
)
_BRACKETS = re.compile(r"[(\[].*")


def _without(words: str, *patterns: re.Pattern[str]) -> str:
    for pattern in patterns:
        words = pattern.sub("", words)
    return " ".join(words.split())


def _key_of(heading: str, *, loosely: bool = False) -> str | None:
    """What stands in brackets is judged once the column is known."""
    words = fold(_BRACKETS.sub("", heading))
    for key, column in COLUMNS.items():
        names = column.looser_names if loosely else column.names
        if names and names.search(words):
            rest = names.sub("", words, count=1)
            rest = _without(rest, SCALE, UNITS, FILLERS) if column.unit else _without(rest, FILLERS)
            if set(rest.split()) <= set(column.unit_words.split()):
                return key
    return None


def _animal_of(heading: str, names: Mapping[str, str]) -> str | None:
    """The herd that a heading such as "Number of sows" counts."""
    outside = _BRACKETS.sub("", heading).strip()
    for text in (heading, outside):
        for name in (text, _without(fold(text), COLUMNS["head"].names, SCALE, FILLERS)):
            if name and ipcc_name("animals", names.get(fold(name), name)):
                return name
    return None


def unread_in(heading: str, key: str, animal: str = "") -> str:
    column = COLUMNS[key]
    own = [
        any_of("|".join(map(re.escape, words.split())))
        for words in (column.unit_words, fold(animal), "total" if key == "head" else "")
        if words
    ]
    names = [column.names, *filter(None, [column.looser_names])]
    return unread_words(heading, [*names, *own, *([SCALE] if column.unit else []), FILLERS])


def find_header(grid: Grid, wanted: Collection[str], options: HerdFile) -> int | None:
    """The index of the stated row, or of the first that names two of the wanted columns."""
    if grid.header_row:
        return grid.header_index
    for index, row in enumerate(grid.rows[: limits.TITLE_ROWS]):
        texts = [cell.text for cell in row if cell.text]
        keys = {_key_of(text) or _key_of(text, loosely=True) for text in texts}.intersection(wanted)
        stated = [heading for heading in options.columns or () if positions_headed(heading, texts)]
        if len(texts) > 1 and (
            stated or len(keys) > 1 or ("farm" in keys and any(_animal_of(t, {}) for t in texts))
        ):
            return index
    return None


@dataclass
class HerdColumns:
    """Positions in a row."""

    by_key: dict[str, int] = field(default_factory=dict)
    animals: dict[int, str] = field(default_factory=dict)
    """Where each animal has a column of its own."""
    stated: set[int] = field(default_factory=set)
    """Those whose meaning the user gave."""


def columns_of(grid: Grid, header: list[GridCell], wanted: Collection[str], options: HerdFile) -> HerdColumns:
    columns, texts = HerdColumns(), [cell.text for cell in header]

    def take(position: int, key: str) -> None:
        if (other := columns.by_key.setdefault(key, position)) != position:
            raise grid.refusal(
                header[position],
                f"{quoted(texts[position])} and {quoted(texts[other])} both name the {COLUMNS[key].title}. "
                "Keep one, or state under Columns which it is.",
            )

    for heading, meaning in (options.columns or {}).items():
        position = position_headed(
            f"{grid.source}, row {header[0].row}", heading, texts, "the list of columns"
        )
        columns.stated.add(position)
        if meaning in wanted:
            take(position, meaning)
        elif meaning not in (*COLUMNS, IGNORED):
            columns.animals[position] = meaning
    free = {position: text for position, text in enumerate(texts) if text and position not in columns.stated}
    keys = {position: _key_of(text) for position, text in free.items()}
    if "animal" not in (*columns.by_key, *keys.values()):
        names = {fold(name): meant for name, meant in (options.names or {}).items()}
        columns.animals |= {n: animal for n, text in free.items() if (animal := _animal_of(text, names))}
    settled = {*columns.by_key, *(("animal", "head") if columns.animals else ())}
    for position, key in keys.items():
        if key and key in wanted and key not in settled and position not in columns.animals:
            take(position, key)
    for position, text in free.items():
        key = None if keys[position] or position in columns.animals else _key_of(text, loosely=True)
        is_counted = key == "head" and not columns.by_key.keys().isdisjoint(("animals_produced", "manure_t"))
        if key and key not in (*settled, *columns.by_key) and not is_counted:
            take(position, key)
    if columns.animals and (clash := columns.by_key.get("animal", columns.by_key.get("head"))) is not None:
        raise grid.refusal(
            header[clash], f"{quoted(texts[clash])} does not go with a column for each animal."
        )
    return columns
