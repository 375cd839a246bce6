"""What a log's headings and titles say that its mapping does not."""

import re
from collections.abc import Iterator, Sequence

from calculations.readers.grid.folding import any_of, fold
from calculations.readers.logs import vocabulary as says
from calculations.readers.logs.remarks import Remarks
from calculations.readers.logs.stamp_texts import heading_offset
from calculations.readers.logs.zones import abbreviations
from calculations.schema.logs import AMOUNTS, NAMES_A_CLOCK, STATES, Column, LogMapping
from calculations.words import quoted

_ASIDE = re.compile(r"[(\[{（]([^()\[\]{}（）]*)[)\]}）]?|(?:/|\bper )([^()\[\]{}（）]*)")
_HARMLESS = any_of(
    r"wet|dry|avg|average|mean|smp|pv|vol|volume|v|by|of|in|deg|abs|absolute|a|net|raw|value|rate|measured|"
    r"normal|normali[sz]ed|corrected|actual|standard|std|simulated|column|unit|on|off|true|false|yes|no|bool|"
    r"boolean|total|meter|\d{1,2}|[a-z]{1,4} ?\d+[a-z]?|(?:lgr|sen) s n \d+"
)
_KNOWN = [
    *(_HARMLESS, says.METHANE, says.CARBON_DIOXIDE, says.OXYGEN, says.FLOW, says.COUNTER, says.TEMPERATURE),
    *(says.PRESSURE, says.GAUGE, says.FLAME, says.RUNNING, says.EXHAUST, says.COMBUSTION, says.GAS),
    *(says.DRAWN, says.DELIVERED),
]
_NO_MEASUREMENT = any_of(
    r"max|maximum|min|minimum|peak|set ?point|sp|limit|target|estimated?|forecast|design"
)
_OPPOSITE = any_of(r"fail\w*|fault|alarm|trip\w*|loss|lost|out|not?|stopped|down|falla|fallo|falha|storung")
_OF_TIME = any_of("times?|time ?zone|tz|zona horaria|fuso horario|fuseau|zeitzone")
_OTHER_CLOCK = re.compile(
    r"\b(?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific)(?:/[\w-]+)+|\((?:Z|standard)\)|\bTU\b"
)
_SAYS_GAUGE = any_of("gauge|gage|m?barg|psig|kpag|(?:m?bar|psi|kpa) g|vacuum")


def column_doubts(heading: str, column: Column) -> Iterator[tuple[str, str]]:
    """Each doubt's topic, and its words after the heading. `heading` may be a cell of the units row too."""
    words = says.words_of(heading)
    if column.quantity in STATES:
        if _OPPOSITE.search(words.replace("yes no", "")) and not (column.on or column.off):
            yield "meaning", "may be set when the device is off, but was read as set when it is on."
        return
    if contradiction := unit_doubt(heading, column):
        yield "unit", contradiction
    elif aside := _unknown_aside(heading, column):
        yield "unit", f"says {quoted(aside)}, which is not understood. It was read as plain {column.unit}."
    elif says.DAILY.search(words) and str(column.unit).endswith("/h") and not says.unit_in(heading):
        yield "unit", f"may be an amount a day, but was read as {column.unit}, as mapped."
    if qualifier := _NO_MEASUREMENT.search(says.without_units(words)):
        yield "meaning", f"says {quoted(qualifier[0])}, but was read as what was measured over the interval."
    if says.COUNTER.search(words) and column.unit in AMOUNTS and not column.totaliser:
        yield "totaliser", "sounds like a totaliser, but was read as the amount of each interval."
    if column.quantity == "gas_pressure" and not column.gauge and _SAYS_GAUGE.search(words):
        yield "gauge", "sounds like gauge pressure, but was read as absolute."
    if (bases := {"wet", "dry"}.intersection(words.split())) and column.basis not in (None, *bases):
        yield "basis", f"says {min(bases)}, but was read as {column.basis}."


def unit_doubt(text: str, column: Column) -> str:
    """How `text` contradicts the mapped unit; empty if it does not."""
    as_mapped = f"but was read as {column.unit}, as mapped."
    if factor := says.MULTIPLIER.search(text):
        return f"has a multiplier, {quoted(factor[0].strip())}, {as_mapped}"
    if says.names_other_unit(text):
        return f"is in a unit that cannot be converted, {as_mapped}"
    unit = says.unit_in(re.sub(r"(?<=[a-z]{3})(?=[A-Z]{3}|Nm)", " ", text), column.quantity)
    if unit and unit != column.unit and (_is_set_apart(text) or len(fold(text).split()[-1]) > 1):
        return f"is in {unit}, {as_mapped}"
    return ""


def _is_set_apart(text: str) -> bool:
    """The C of "Temperature (C)" is a unit, but that of "Thermocouple C" need not be."""
    return len(text) < 4 or bool(re.search(r"[(\[°º%/,_]|deg", text, re.IGNORECASE))


def _unknown_aside(heading: str, column: Column) -> str:
    for aside in _ASIDE.finditer(heading):
        # The slash of a unit begins no aside, so the unit's first half is looked at with it.
        before = "" if aside[1] is not None else "".join(fold(heading[: aside.start()]).split()[-1:])
        words = says.without_units(f"{before} {fold(aside[1] or aside[2] or '')}".strip())
        words = words.removeprefix(before)
        for pattern in _KNOWN:
            words = pattern.sub("", words)
        if set(words.split()) - set(says.words_of(column.device or "").split()):
            return aside[0].strip()
    return ""


def check_titles(mapping: LogMapping, titles: Sequence[str], remarks: Remarks) -> None:
    flows = {column.unit for column in mapping.columns.values() if column.quantity == "flow"}
    for title in titles:
        if (factor := says.MULTIPLIER.search(title)) and not factor[0].isdigit():
            remarks.doubt(
                "title",
                f"The title {quoted(title)} has a multiplier, {quoted(factor[0].strip())}, which was not applied.",
            )
        elif flows and (unit := says.unit_in(title, "flow")) and unit not in flows and unit != "kg":
            remarks.doubt(
                "title", f"The title {quoted(title)} speaks of {unit}, but no flow was read in that unit."
            )


def check_clock(
    mapping: LogMapping, time_zone: str | None, time: Sequence[str], titles: Sequence[str], remarks: Remarks
) -> None:
    """A zone that the time's headings or a title name, and that no stamp was read in."""
    if mapping.clock or not time_zone or heading_offset(" ".join(time)) is not None:
        return
    offsets = abbreviations(time_zone)
    for text in (*time, *titles):
        is_of_time = text in time or heading_offset(text) is not None or _OF_TIME.search(fold(text))
        named = (NAMES_A_CLOCK.search(text) or _OTHER_CLOCK.search(text)) if is_of_time else None
        if not named or named[0] == time_zone:
            continue
        if {offsets.get(named[0], heading_offset(text))} != set(offsets.values()):
            remarks.doubt(
                "clock",
                f"{quoted(text)} names a time zone, but stamps without an offset were read by the site's clock. "
                "If the logger keeps another, say which.",
            )
