"""The unit of each column of a herd table. One that is in doubt is asked for, never assumed."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from calculations.errors import AmbiguousInputError
from calculations.readers.grid.cells import Grid, GridCell
from calculations.readers.grid.doubts import SCALE, names_scale, unread_words
from calculations.readers.grid.folding import any_of, fold
from calculations.readers.herds.columns import (
    CELSIUS,
    COLUMNS,
    FAHRENHEIT,
    FILLERS,
    KILOGRAMS,
    POUNDS,
    UNITS,
    unread_in,
)
from calculations.readers.herds.names import ipcc_name
from calculations.schema.herd_file import TEMPERATURE_UNITS, WEIGHT_UNITS, HerdFile
from calculations.words import quoted

COUNTS = ("head", "animals_produced")
HEAD_SCALES = {"1": "Single animals", "1000": "Thousands of animals"}
_WEIGHTS = ("weight_kg", "default_weight_kg", "vs_kg_day")
_KG_PER_POUND = Decimal("0.45359237")
_WORDS = {"kg": KILOGRAMS, "lb": POUNDS, "degC": CELSIUS, "degF": FAHRENHEIT.replace(" of ", " ")}
_PATTERNS = {unit: any_of(words.replace(" ", "|")) for unit, words in _WORDS.items()}
_SIGN = re.compile(r"[(\[]\s*[@#]")
"""For arrobas and pounds."""


class HerdUnit(NamedTuple):
    name: str
    scale: Decimal = Decimal(1)
    is_assumed: bool = False

    def convert(self, value: float) -> float:
        """To the unit of the project file."""
        exact = Decimal(repr(value))
        return float((exact - 32) / Decimal("1.8") if self.name == "°F" else exact * self.scale)


def _units_in(text: str) -> set[str]:
    # The ordinal sign often stands for the degree sign, and would fold to "of".
    words = fold(text.replace("º", " "))
    return {unit for unit, pattern in _PATTERNS.items() if pattern.search(words)}


def _states_scale(caption: str) -> bool:
    """True of "Pigs, in thousands"; not of "Thousand Hills" or "1,000 head added"."""
    for phrase in re.split(r"[()\[\];:]|[,.]\s|\s[-–—]\s", caption):
        if found := SCALE.search(words := fold(phrase)):
            rest = unread_words(words[found.end() :], [FILLERS, UNITS, any_of(r"\d+")])
            if not rest or ipcc_name("animals", rest):
                return True
    return False


class UnitReader:
    def __init__(
        self, grid: Grid, options: HerdFile, headings: Sequence[GridCell], captions: Sequence[GridCell]
    ) -> None:
        """`captions` are the titles and remarks, and the cells of a column of units."""
        self._grid, self._options, self._headings, self._captions = grid, options, headings, captions

    def unit(self, key: str, heading: GridCell, animal: str = "", *, is_stated: bool) -> HerdUnit:
        """`is_stated` if the user has said what the column holds."""
        column, words = COLUMNS[key], fold(heading.text)
        found = set(UNITS.findall(words))
        if found.difference(column.unit_words.split()) or (key not in COUNTS and names_scale(heading.text)):
            raise self._grid.refusal(
                heading, f"{quoted(heading.text)} has another unit. Give it in {column.unit}."
            )
        unread = "" if is_stated else unread_in(heading.text, key, animal)
        if key in COUNTS:
            return self._count(heading)
        if key == "temperature_c":
            name, is_assumed = self._choice(heading, unread, "temperature_unit", TEMPERATURE_UNITS)
            return HerdUnit(TEMPERATURE_UNITS[name], is_assumed=is_assumed)
        if key in _WEIGHTS:
            name, is_assumed = self._choice(heading, unread, "weight_unit", WEIGHT_UNITS)
            return (
                HerdUnit("pounds", _KG_PER_POUND) if name == "lb" else HerdUnit("kg", is_assumed=is_assumed)
            )
        if unread and not found:
            raise self._grid.refusal(
                heading,
                f"{quoted(unread)} in {quoted(heading.text)} may be another unit. If it is in {column.unit}, "
                "state under Columns what the column holds.",
            )
        return HerdUnit(column.unit)

    def _count(self, heading: GridCell) -> HerdUnit:
        scale = self._options.head_scale
        captions = (cell for cell in self._captions if _states_scale(cell.text))
        if scale is None and (said := heading if names_scale(heading.text) else next(captions, None)):
            raise AmbiguousInputError(
                f"{self._grid.place(said)}: {quoted(said.text)} suggests that the animals are not counted singly.",
                "head_scale",
                HEAD_SCALES,
            )
        if scale in (None, 1):
            return HerdUnit("single animals", is_assumed=scale is None)
        return HerdUnit(f"units of {scale:,.10g} animals", Decimal(repr(scale)))

    def _choice(
        self, heading: GridCell, unread: str, option: str, units: Mapping[str, str]
    ) -> tuple[str, bool]:
        """The unit, and whether it is only assumed. The first of `units` is the metric one."""
        stated, own = getattr(self._options, option), _units_in(heading.text).intersection(units)
        if len(own) == 1:
            return own.pop(), False
        if stated:
            return stated, False
        # Pounds say little of a temperature, whose figures show their unit.
        foreign = {"degF", *units}.difference(["kg", "degC"])
        hints = (cell for cell in (*self._headings, *self._captions) if _units_in(cell.text) & foreign)
        if own or unread or _SIGN.search(heading.text):
            doubt = f"the unit of {quoted(heading.text)} is not clear."
        elif hint := next(hints, None):
            doubt = f"{quoted(heading.text)} states no unit, and {quoted(hint.text)} is not metric."
        else:
            return next(iter(units)), True
        raise AmbiguousInputError(f"{self._grid.place(heading)}: {doubt}", option, units)
