"""How a column's figures become tonnes: by what the user states, its heading, and the table's title."""

import re
from dataclasses import dataclass, replace

from calculations.readers.grid.cells import GridCell
from calculations.readers.grid.folding import fold
from calculations.readers.waste import vocabulary
from calculations.readers.waste.mass_units import (
    MEGATONNES_OR_METRIC,
    TONNES,
    TONS,
    UNITS,
    UNKNOWN_SCALE,
    Measure,
    Unit,
    measure_in,
)
from calculations.readers.waste.remarks import Remarks, some_of
from calculations.readers.waste.titles import measures_in_title
from calculations.schema import waste_file
from calculations.schema.waste_file import WasteFile
from calculations.words import quoted

SCALES = {"1": "As they stand", "1000": "In thousands", "1000000": "In millions"}
_SCALE_NAMES = {1: "", 1e3: "thousand ", 1e4: "ten thousand ", 1e5: "lakh ", 1e6: "million "}
_BRACKET = re.compile(r"[(\[（]([^()\[\]（）]+)[)\]）]")


@dataclass(frozen=True)
class Conversion:
    unit: Unit
    scale: float
    density: float
    """1 for a mass."""
    rate: str | None
    is_rate_firm: bool
    source: GridCell
    """What states the unit or the rate."""

    @property
    def factors(self) -> tuple[float, ...]:
        return self.scale, self.unit.size, self.density

    def __str__(self) -> str:
        scale = _SCALE_NAMES.get(self.scale, f"units of {self.scale:,g} ")
        name = (
            "metric tonnes"
            if self.unit.size == 1 and not self.unit.is_volume and not scale
            else self.unit.name
        )
        return scale + name + (f" at {self.density:g} t/m³" if self.unit.is_volume else "")


class Converter:
    def __init__(self, titles: list[GridCell], options: WasteFile, remarks: Remarks) -> None:
        self._options, self._remarks = options, remarks
        self._is_english = not any(vocabulary.NOT_ENGLISH.search(fold(cell.text)) for cell in titles)
        self._titles = [(measure, cell) for cell in titles for measure in measures_in_title(cell.text)]

    @property
    def has_title_unit(self) -> bool:
        return bool(self._titles)

    def conversion(self, cell: GridCell, heading: GridCell | None = None) -> Conversion:
        """Of the figures that `cell` heads; or of a line whose unit it is, under that `heading`."""
        own = self._checked(measure_in(cell.text), cell)
        if heading:
            above = measure_in(heading.text)
            if not own.names_unit and not self._options.unit:
                raise self._unit_question(cell, "no known unit")
            own = replace(
                own, rate=own.rate or above.rate, is_rate_firm=own.is_rate_firm or above.is_rate_firm
            )
            if own.unit == TONS and above.unit and 0.9 < above.unit.size < 1.1 and not above.unit.is_volume:
                own = replace(own, unit=above.unit if not above.unit.is_vague else TONS)
            if above.unit and not above.unit.is_vague and (own.unit, own.scale) != (above.unit, above.scale):
                message = (
                    f"{quoted(cell.text)} and {quoted(heading.text)} differ in unit. The row was followed."
                )
                self._remarks.doubt(cell, message)
            own = replace(own, scale=own.scale or (None if above.unit else above.scale))
        measure, source = self._with_title(own, cell)
        if not measure.names_unit:
            self._refuse_unknown_bracket(cell)
        unit = self._unit(measure, cell if own.unit == measure.unit else source)
        scale = self._options.scale or measure.scale or 1
        if measure.scale and scale != measure.scale:
            self._remarks.note(
                f"The stated scale of {scale:,g} was used in place of that in {quoted(source.text)}."
            )
        if unit.is_volume and not self._options.density_t_m3:
            raise self._remarks.grid.refusal(
                source,
                f"{quoted(source.text)} is a volume, in {unit.name}. Set density_t_m3 to turn it into tonnes.",
            )
        density = self._options.density_t_m3 if unit.is_volume else None
        rate, is_firm = measure.rate, measure.is_rate_firm
        if self._options.rate:
            rate, is_firm = None if self._options.rate == "none" else self._options.rate, True
        conversion = Conversion(unit, scale, density or 1, rate, is_firm, cell if own.rate else source)
        if set(conversion.factors) != {1}:
            following = (
                f", following {quoted(source.text)}" if measure.names_unit and not self._options.unit else ""
            )
            self._remarks.note(f"Converted from {conversion} to tonnes{following}.")
        return conversion

    def _checked(self, measure: Measure, cell: GridCell) -> Measure:
        """A unit that is in doubt is asked for, and the answer takes its place."""
        is_per_unknown = (
            vocabulary.unknown_words(measure.divisor, vocabulary.QUALIFIER) and not self._options.rate
        )
        if is_per_unknown and not measure.fault:
            message = f'{quoted(cell.text)} is a rate, and "{measure.divisor}" was not understood.'
            raise self._remarks.question(cell, message, "rate", waste_file.RATES)
        if not measure.fault:
            return measure
        is_scale_unclear = measure.unit and measure.fault in (UNKNOWN_SCALE, MEGATONNES_OR_METRIC)
        if is_scale_unclear and self._options.scale:
            return replace(measure, fault="")
        if self._options.unit and not (is_scale_unclear and measure.fault == UNKNOWN_SCALE):
            return replace(measure, unit=None, fault="")
        if is_scale_unclear:
            raise self._remarks.question(cell, f"{quoted(cell.text)} is {measure.fault}.", "scale", SCALES)
        raise self._unit_question(cell, measure.fault)

    def _unit_question(self, cell: GridCell, fault: str) -> Exception:
        return self._remarks.question(cell, f"{quoted(cell.text)} is {fault}.", "unit", waste_file.UNITS)

    def _refuse_unknown_bracket(self, cell: GridCell) -> None:
        """A bracket is where a unit stands. A name or a remark there is only a doubt."""
        for inside in _BRACKET.findall(cell.text):
            words = fold(inside).split()
            is_worded = vocabulary.QUALIFIER.search(fold(inside)) or vocabulary.LIKE_TONNES.search(
                fold(inside)
            )
            is_remark = inside[:1].isupper() or is_worded or inside.isdecimal()
            is_unknown = 0 < len(words) <= 2 and vocabulary.unknown_words(inside) == words
            if is_unknown and not is_remark and not self._options.unit:
                raise self._unit_question(cell, f"in no known unit: {quoted(inside)} was not understood")

    def _with_title(self, own: Measure, cell: GridCell) -> tuple[Measure, GridCell]:
        if not self._titles:
            return own, cell
        if own.unit and (own.unit.is_volume or not own.unit.is_vague):
            return self._despite_title(own, cell)
        title, source = self._one_title()
        title = self._checked(title, source)
        is_other_quantity = (
            own.unit == TONS and title.unit and not 0.9 < title.unit.size * (not title.unit.is_volume) < 1.1
        )
        if is_other_quantity:
            return self._despite_title(own, cell)
        measure = replace(
            own,
            unit=title.unit or own.unit,
            scale=own.scale or title.scale,
            rate=own.rate or title.rate,
            is_rate_firm=own.is_rate_firm if own.rate else title.is_rate_firm,
        )
        return measure, source

    def _despite_title(self, own: Measure, cell: GridCell) -> tuple[Measure, GridCell]:
        for title, source in self._titles:
            if title.is_bare and title.scale and not title.unit and not own.scale:
                return replace(own, scale=title.scale), source  # "In thousands", over "Tonnes"
            is_same_unit = title.unit in (None, own.unit) or (title.unit and title.unit.is_vague)
            if is_same_unit and title.rate == "day" and title.is_rate_firm and not own.rate:
                return replace(own, rate="day", is_rate_firm=True), source
            if is_same_unit and (title.scale or 1) == (own.scale or 1):
                continue
            message = f"{quoted(source.text)} and {quoted(cell.text)} differ in unit."
            if is_same_unit and title.scale and not own.scale and not self._options.scale:
                self._remarks.contradictions.append(self._remarks.question(source, message, "scale", SCALES))
            if not (self._options.scale or self._options.unit):
                self._remarks.doubt(
                    source, f"{message} The heading was followed.", "scale", SCALES if is_same_unit else {}
                )
        return own, cell

    def _one_title(self) -> tuple[Measure, GridCell]:
        """ "Tons" in one line and "short tons" in another agree, as do "tonnes" and "in thousands"."""
        units = {
            measure.unit: cell for measure, cell in self._titles if measure.unit and not measure.unit.is_vague
        }
        scales = {measure.scale: cell for measure, cell in self._titles if measure.scale}
        for key, found, choices in (("unit", units, waste_file.UNITS), ("scale", scales, SCALES)):
            if len(found) > 1 and not getattr(self._options, key):
                first, second, *_ = found.values()
                message = f"{quoted(second.text)} and {quoted(first.text)} differ in unit."
                raise self._remarks.question(second, message, key, choices)
        measure, cell = max(
            self._titles,
            key=lambda title: (bool(title[0].fault), bool(title[0].scale), title[0].unit in units),
        )
        unit = None if len(units) > 1 else next(iter(units), measure.unit)
        rated = next((title for title, _ in self._titles if title.rate), measure)
        return replace(measure, unit=unit, rate=rated.rate, is_rate_firm=rated.is_rate_firm), cell

    def _unit(self, measure: Measure, source: GridCell) -> Unit:
        stated = UNITS[self._options.unit] if self._options.unit else None
        if measure.unit and not measure.unit.is_vague:
            if stated and stated != measure.unit:
                self._remarks.doubt(
                    source,
                    f"{quoted(source.text)} is in {measure.unit.name}, so the stated unit, {stated.name}, was not "
                    "used. If the file is wrong, correct it or set the scale.",
                )
            elif "mt" in fold(source.text).split():
                self._remarks.note(f"{quoted(source.text)} was read as metric tonnes.")
            return measure.unit
        if measure.unit and measure.unit.is_volume:
            return stated or measure.unit._replace(is_vague=False)
        words = fold(source.text)
        is_english = "tons" in words.split() or (
            self._is_english and not vocabulary.NOT_ENGLISH.search(words)
        )
        if measure.unit == TONS and is_english and not stated:
            message = (
                f"{quoted(source.text)} was read as metric tonnes. In the United States a ton is 0.907 t: "
                "if that is meant, set the unit."
            )
            self._remarks.doubt(
                source, message, "unit", some_of(waste_file.UNITS, "t", "short_ton", "long_ton")
            )
        return stated or TONNES
