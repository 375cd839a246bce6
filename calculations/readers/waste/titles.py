"""What a title or a footnote says of the figures' unit."""

import re
from dataclasses import replace

from calculations.readers.grid.folding import any_of, fold
from calculations.readers.waste import vocabulary
from calculations.readers.waste.mass_units import Measure, has_scaled_unit, measure_in

_BREAK = re.compile(r"[()\[\]（）;:：]|[,.](?!\d)|\s[-–—]\s|[–—]|\b(?=(?:in|en|em)\s)", re.IGNORECASE)
# "2 million m3" is an amount, where "1,000 t" and "2010-2020 tonnes" name a unit.
_AMOUNT = re.compile(
    r"(?<![\w.,'’^])(?!(?:1?[,. ]?000|10[,. ]?000|10\^?[346³⁴⁶]|(?:19|20)\d\d)(?![\d,.]))\d[\d.,]*"
)
# In a sentence, "Mt", "T" and "Yards" are as likely part of a name.
_NO_NAME = any_of(
    r"ton(?:ne)?s|ton|toneladas|tonnen|tonnellate|k(?:ilo)?ton(?:ne)?s?|kt|gg|kg|kilogram(?:me)?s|m3|yd3|cubic|"
    r"cubicos|cubes|tp[dmay]|t (?:per|d|a|day|year|yr)|(?:thousand|million|mil|miles de|1 ?000|000) t|吨|噸"
)
_CONVERTED = any_of(r"conver\w+|originally|equals?|equivalent|umgerechnet")
_REPORT = any_of("reports?|records?|summary|sheet|export|data")


def measures_in_title(text: str) -> list[Measure]:
    """Each unit that it states. "Capacity 2 million m3" and "Cell (D)" state none."""
    is_about_waste = not (vocabulary.NOT_TONNAGE.search(fold(text)) or _CONVERTED.search(fold(text)))
    found = []
    for phrase in map(str.strip, _BREAK.split(text)):
        measure, words = measure_in(phrase), fold(phrase)
        if measure.is_bare and (len(phrase) > 1 or phrase == "t"):
            found.append(measure)
        elif is_about_waste and measure.unit and _NO_NAME.search(words) and not _AMOUNT.search(phrase):
            scale = measure.scale if has_scaled_unit(phrase) else None  # Not in "Thousand Oaks, tons".
            found.append(replace(measure, scale=scale, fault="", divisor=""))
    whole = measure_in(text)
    # "Daily average (tonnes)" gives a rate; "Monthly report (tonnes)" does not.
    is_rate = whole.rate and is_about_waste and not (_AMOUNT.search(text) or _REPORT.search(fold(text)))
    if is_rate and len(found) == 1 and not found[0].rate:
        return [replace(found[0], rate=whole.rate)]
    return found
