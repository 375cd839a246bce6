"""What a title or a footnote says of the figures' unit."""

import re
from dataclasses import replace

from calculations.readers.grid.folding import any_of, fold
from calculations.readers.waste import vocabulary
from calculations.readers.waste.mass_units import SEVERAL_UNITS, Measure, has_scaled_unit, measure_in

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
_REPORT = any_of("reports?|records?|summary|summed|added|sheet|export|data")
_OTHER_VOLUMES = any_of("gas|biogas|lfg|leachate|lixiviados?|chorume")


def measures_in_title(text: str) -> list[Measure]:
    """Each unit that it states. "Capacity 2 million m3" and "Cell (D)" state none."""
    words = fold(text)
    is_about_waste = not (vocabulary.NOT_TONNAGE.search(words) or _CONVERTED.search(words))
    phrases = map(str.strip, _BREAK.split(text))
    found = [measure for phrase in phrases if (measure := _stated(phrase, is_about_waste=is_about_waste))]
    if _OTHER_VOLUMES.search(words):
        found = [measure for measure in found if not (measure.unit and measure.unit.is_volume)]
    if len(found) == 1 and not found[0].rate and is_about_waste and not _AMOUNT.search(text):
        return [replace(found[0], rate=_rate_of(text))]
    return found


def _stated(phrase: str, *, is_about_waste: bool) -> Measure | None:
    measure = measure_in(phrase)
    if measure.is_bare and (len(phrase) > 1 or phrase == "t"):
        return measure
    if not (is_about_waste and measure.unit and _NO_NAME.search(fold(phrase))) or _AMOUNT.search(phrase):
        return None
    return replace(
        measure,
        scale=measure.scale if has_scaled_unit(phrase) else None,  # Not in "Thousand Oaks tons".
        rate=measure.rate if measure.is_rate_firm else None,
        fault=measure.fault if measure.fault == SEVERAL_UNITS else "",
        divisor="",
    )


def _rate_of(title: str) -> str | None:
    """ "Daily intake (tonnes)" and "Monthly average, t" give a rate. "Monthly return (tonnes)" does not."""
    rate, words = measure_in(title).rate, fold(title)
    is_daily = rate == "day" and not _REPORT.search(words)
    return rate if is_daily or vocabulary.STATISTIC.search(words) else None
