"""How to read a herd table, and what is kept of a reading."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import Field

from calculations import limits, parameters
from calculations.schema.base import REQUIRED, Line, Name, Number, Section, entry
from calculations.schema.differences import digest
from calculations.schema.digester import HerdCount
from calculations.schema.farms import Farm
from calculations.schema.tables import TableOptions
from calculations.words import in_words

IGNORED = "ignored"
MEANINGS = {
    "farm": "Farm",
    "animal": "Animal",
    "head": "Head",
    "year": "Year",
    "system": "Manure system",
    "share": "Share of the manure",
    "country": "Country",
    "region": "IPCC region",
    "temperature_c": "Temperature",
    "weight_kg": "Weight",
    "default_weight_kg": "Weight that VS is for",
    "animals_produced": "Animals produced a year",
    "days_alive": "Days alive",
    "vs_kg_day": "VS a head a day",
    "b0": "B0",
    "mcf": "MCF",
    "manure_t": "Manure, dry tonnes",
    "specific_vs": "Specific VS",
    "source": "Source",
    **{animal: f"Head of {in_words(animal)}" for animal in parameters.load("manure")["animals"]},
    IGNORED: "Of no account",
}
WEIGHT_UNITS = {"kg": "Kilograms", "lb": "Pounds"}
TEMPERATURE_UNITS = {"degC": "°C", "degF": "°F"}
MOST_DOUBTS = 40
if TYPE_CHECKING:
    Meaning = str
else:
    Meaning = Literal[*MEANINGS]


class HerdFile(TableOptions):
    columns: dict[Name, Meaning] | None = entry(
        "Columns", note="A heading, and what its column holds.", labels=MEANINGS, max_length=limits.COLUMNS
    )
    names: dict[Name, Name] | None = entry(
        "Names",
        note="An animal, system or region as the file names it, and as the IPCC does.",
        suggest="ipcc_names",
        max_length=limits.COLUMNS,
    )
    head_scale: Annotated[Number, Field(ge=1, le=1e6)] | None = entry(
        "Animals that 1 stands for", note="1000 if they are counted in thousands."
    )
    weight_unit: Literal["kg", "lb"] | None = entry(
        "Unit of weight", note="Where a heading states none.", labels=WEIGHT_UNITS
    )
    temperature_unit: Literal["degC", "degF"] | None = entry(
        "Unit of temperature", note="Where its heading states none.", labels=TEMPERATURE_UNITS
    )


class FarmsFile(HerdFile):
    system: Name | None = entry(
        "Manure system of every herd", note="Where the table has no such column.", suggest="systems"
    )


class HerdReading(Section):
    """What was said of a table when its herds were taken in. It holds while any of them is as it was read."""

    sentence: Line = entry("What was read", default=REQUIRED)
    notes: list[Line] = entry("Notes", default=list, max_length=MOST_DOUBTS)
    doubts: list[Line] = entry("Doubts", default=list, max_length=MOST_DOUBTS)
    marks: list[Name] = entry("Marks of what was read", default=REQUIRED, max_length=limits.TABLE_ROWS)

    @classmethod
    def of(cls, sentence: str, notes: Sequence[str], doubts: Sequence[object], marks: list[str]) -> Self:
        def lines(said: Sequence[object]) -> list[str]:
            return ["".join(filter(str.isprintable, str(text)))[:1000] for text in said[:MOST_DOUBTS]]

        return cls(sentence=lines([sentence])[0], notes=lines(notes), doubts=lines(doubts), marks=marks)


def marks_of(farms: Iterable[Farm]) -> list[str]:
    """Without the farm's name, which may be changed."""
    return [digest([herd.as_json() for herd in farm.herds]) for farm in farms]


def marks_of_counts(counts: Iterable[HerdCount]) -> list[str]:
    return [digest(count.model_dump(exclude={"farm"}, exclude_none=True)) for count in counts]
