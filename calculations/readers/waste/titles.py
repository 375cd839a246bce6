"""What a title or a footnote says of the figures' unit."""

import re
from dataclasses import replace

from calculations.readers.grid.folding import any_of, fold
from calculations.readers.waste import vocabulary
from calculations.readers.waste.mass_units import Measure, measure_in

_BREAK = re.compile(r"[()\[\]（）;:：]|[,.](?!\d)|\s[-–—]\s|[–—]|\b(?=(?:in|en|em)\s)", re.IGNORECASE)
# "2 million m3" is an amount, where "1,000 t" and "2010-2020 tonnes" name a unit.
_AMOUNT = re.compile(
    r"(?<![\w.,'’^])(?!(?:1?[,. ]?000|10[,. ]?000|10\^?[346³⁴⁶]|(?:19|20)\d\d)(?![\d,.]))\d[\d.,]*"
)
# In a sentence, "Mt", "T" and "Yards" are as likely part of a name.
_NO_NAME = any_of(
    r"ton(?:ne)?s|ton|toneladas|tonnen|tonnellate|k(?:ilo)?ton(?:ne)?s?|kt|gg|kg|kilogram(?:me)?s|m3|yd3|cubic|"
    r"cubicos|cubes|tp[dmay]|thousands?|millions?|t (?:per|d|a|day|year|yr)|(?:mil|miles de|1 ?000|000) t|吨|噸"
)


def measures_in_title(text: str) -> list[Measure]:
    """Each unit that it states. "Capacity 2 million m3" and "Cell (D)" state none."""
    is_about_waste = not vocabulary.NOT_TONNAGE.search(fold(text))
    found = []
    for phrase in map(str.strip, _BREAK.split(text)):
        measure = measure_in(phrase)
        is_alone = measure.is_bare and (len(phrase) > 1 or phrase == "t")
        in_sentence = is_about_waste and _NO_NAME.search(fold(phrase)) and not _AMOUNT.search(phrase)
        if measure.names_unit and (is_alone or in_sentence):
            found.append(
                measure if is_alone else replace(measure, fault="" if measure.unit else measure.fault)
            )
    whole = measure_in(text)
    if whole.rate and len(found) == 1 and not found[0].rate and not _AMOUNT.search(text):
        found = [replace(found[0], rate=whole.rate)]  # "Daily average (tonnes)"
    return found
