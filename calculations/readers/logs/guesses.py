"""What a column probably holds, from its header, its unit and its first values."""

import re
from collections.abc import Sequence
from itertools import pairwise
from statistics import median
from typing import Any

from calculations.readers.grid.folding import any_of
from calculations.readers.grid.numbers import readings
from calculations.readers.logs import vocabulary as says
from calculations.readers.logs.heading_doubts import column_doubts
from calculations.readers.logs.number_cells import split_unit
from calculations.schema.equipment import FLARES, Device
from calculations.schema.logs import AMOUNTS, CONSUMED, ELECTRICITY, GENERATED, UNITS, Column

_KIND_WORDS = {
    "enclosed_flare": says.COMBUSTION,
    "open_flare": says.COMBUSTION,
    "engine": any_of("engine|eng|generator|genset|gen|motor|chp"),
    "boiler": any_of("boiler|caldera|kazan|kessel"),
    "pipeline": any_of("pipeline"),
    "total_meter": any_of("total|main"),
}
_OF_A_FLARE = ("flare_temperature", "flame", "exhaust_oxygen", "exhaust_methane")
_HOTTEST_GAS_C = 200
_USUAL_AIR = {"kPa": 101, "Pa": 101_000, "hPa": 1010, "mbar": 1010, "bar": 1.01, "psi": 14.7, "inH2O": 407}


def guess_column(
    header: str, unit_cell: str, cells: Sequence[str], devices: Sequence[Device]
) -> dict[str, Any]:
    """The keys of a mapped column that can be told; empty if the quantity cannot."""
    words = says.words_of(header)
    split = [split_unit(cell) for cell in cells]
    values = [next(iter(numbers.values())) for number, _ in split if (numbers := readings(number))]
    unit_cell = unit_cell or next((unit for _, unit in split if says.unit_in(unit)), "")
    is_switch = any(says.state_in(cell) is not None for cell in cells) or set(values) <= {-1, 0, 1}
    quantity = _quantity(words, says.unit_in(unit_cell) or says.unit_in(header), values, is_switch)
    if not quantity:
        return {}
    unit = says.unit_in(unit_cell, quantity) or says.unit_in(header, quantity)
    if any(_is_in_doubt(text, quantity, unit) for text in (header, unit_cell)):
        unit = None
    elif not unit and "%" in UNITS[quantity] and any(values):
        unit = "%" if max(values) > 1 or any("%" in cell for cell in cells) else "fraction"
    all_words = f"{words} {says.words_of(unit_cell)}"
    guess = {
        "device": guess_device(header, quantity, devices),
        "quantity": quantity,
        "unit": unit,
        "totaliser": quantity in ("flow", *ELECTRICITY)
        and unit in (None, *AMOUNTS)
        and _counts_up(words, values),
        "gauge": quantity == "gas_pressure" and _is_gauge(all_words, unit, values),
        "basis": quantity in ("flow", "methane")
        and next((basis for basis in ("wet", "dry") if basis in all_words.split()), None),
    }
    if not unit:
        guess["totaliser"] = guess["totaliser"] and bool(says.COUNTER.search(words))
    return {key: value for key, value in guess.items() if value}


def _is_in_doubt(text: str, quantity: str, unit: str | None) -> bool:
    """A unit beside a multiplier, or beside words that are not understood, is for the user to choose."""
    column = Column.model_construct(quantity=quantity, unit=unit)
    return any(topic == "unit" for topic, _ in column_doubts(text, column)) and (
        quantity in ("flow", *ELECTRICITY)
        or bool(says.MULTIPLIER.search(text) or says.names_other_unit(text))
    )


def _quantity(words: str, unit: str | None, values: list[float], is_switch: bool) -> str | None:
    in_exhaust = says.EXHAUST.search(words)
    if unit in UNITS[GENERATED]:
        return _direction(words)
    if says.WEATHER.search(words):
        return None
    if says.METHANE.search(words):
        if in_exhaust or unit in UNITS["exhaust_methane"]:
            return "exhaust_methane"
        # A flow of methane alone is neither the gas flow nor its share.
        return None if unit in UNITS["flow"] or says.FLOW.search(words) else "methane"
    if says.OXYGEN.search(words):
        return "exhaust_oxygen" if in_exhaust else None
    if says.CARBON_DIOXIDE.search(words):
        return None if in_exhaust else "carbon_dioxide"
    if says.MOISTURE.search(words):
        return "moisture" if unit in UNITS["moisture"] else None
    if unit in UNITS["flow"]:
        return "flow"
    if unit in UNITS["gas_pressure"] or says.PRESSURE.search(words):
        return "gas_pressure"
    if unit in UNITS["gas_temperature"] or says.TEMPERATURE.search(words):
        return _temperature(words, unit, values)
    if says.FLOW.search(words) or says.COUNTER.search(words):
        return None if re.search(r"\b[km]wh\b|\bhours\b", words) else "flow"
    if says.FLAME.search(words):
        return "flame"
    if says.RUNNING.search(words) and is_switch:
        return "flame" if says.COMBUSTION.search(words) else "running"
    return None


def is_power(header: str, unit_cell: str) -> bool:
    return (says.unit_in(unit_cell) or says.unit_in(header)) in UNITS[GENERATED]


def _direction(words: str) -> str | None:
    """Generation earns, so it is proposed only where the header says so."""
    if says.NOT_NET_POWER.search(words):
        return None
    if says.DRAWN.search(words):
        return CONSUMED
    return GENERATED if says.DELIVERED.search(words) and not _KIND_WORDS["boiler"].search(words) else None


def _temperature(words: str, unit: str | None, values: list[float]) -> str | None:
    if _KIND_WORDS["engine"].search(words) and not says.GAS.search(words):
        return None
    hot = _HOTTEST_GAS_C + (273 if unit == "K" else 0)
    if values and median(values) > hot:
        return "flare_temperature"
    of_the_flame = says.COMBUSTION.search(words) or says.EXHAUST.search(words)
    return "flare_temperature" if of_the_flame and not says.GAS.search(words) else "gas_temperature"


def _counts_up(words: str, values: list[float]) -> bool:
    rises = [after - before for before, after in pairwise(values)]
    steady = len(rises) > 2 and (min(rises) >= 0 < median(rises) or max(rises) <= 0 > median(rises))
    return steady or bool(says.COUNTER.search(words))


def _is_gauge(words: str, unit: str | None, values: list[float]) -> bool:
    """No gas line runs at less than half an atmosphere absolute."""
    return bool(says.GAUGE.search(words) or (unit and values and median(values) < _USUAL_AIR[unit] / 2))


def guess_device(header: str, quantity: str, devices: Sequence[Device]) -> str | None:
    words = says.words_of(header)

    def named_in_header(device: Device) -> bool:
        name = re.findall(r"\d+|[^\d ]+", says.words_of(device.id))
        return bool(name and any_of(" ?".join(map(re.escape, name))).search(words))

    if named := [device.id for device in devices if named_in_header(device)]:
        return max(named, key=len)
    kinds = [kind for kind, pattern in _KIND_WORDS.items() if pattern.search(words)]
    if len(kinds) > 1 and "total_meter" in kinds:
        kinds.remove("total_meter")
    if quantity in _OF_A_FLARE:
        candidates = [device for device in devices if device.kind in FLARES]
    elif quantity == GENERATED:
        is_the_sites = says.TO_THE_GRID.search(words) and "engine" not in kinds
        candidates = [device for device in devices if device.kind == "engine" and not is_the_sites]
    elif kinds:
        candidates = [device for device in devices if device.kind in kinds]
    elif quantity == "running":
        candidates = [device for device in devices if device.kind in ("engine", "boiler")]
    else:
        candidates = list(devices) if quantity == "flow" else []
    if numbers := set(re.findall(r"(?<!\S)\d(?!\S)", re.sub(r"\b(?:ch|n?m|c?o) \d", "", words))):
        candidates = [device for device in candidates if set(re.findall(r"\d+", device.id) or "1") & numbers]
    return candidates[0].id if len(candidates) == 1 else None
