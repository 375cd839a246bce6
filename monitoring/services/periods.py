"""Adding days to an open period. A total typed for its earlier days must never pass for the whole."""

from collections.abc import Collection, Sequence
from typing import Any

from calculations.schema.base import Span
from calculations.schema.logs import CONSUMED, ELECTRICITY

Json = dict[str, Any]
_CLAIMED = ("electricity_generated_mwh", "heat_generated_tj")
_NOT_ADDED_UP = {
    *("herds", "days_operated", "heat_readings", "transport", "composting", "sludge"),
    *("digestate_m3", "digestate_cod_t_m3", "methane_from_electricity"),
}


def can_extend(
    period: Json,
    was_logged: Collection[str],
    is_logged: Collection[str],
    asked: set[str],
    fuels: Sequence[Json],
) -> bool:
    """Only where the old days and the new have the same kinds of record."""
    if _NOT_ADDED_UP & {*period, *asked} or _fuel_names(period.get("fuels", [])) != _fuel_names(fuels):
        return False
    for quantity in ELECTRICITY:
        if f"{quantity}_mwh" in period and quantity in is_logged:
            return False
        if quantity in was_logged and quantity not in is_logged:
            return False
    return f"{CONSUMED}_mwh" in period or CONSUMED in was_logged


def _fuel_names(fuels: Sequence[Json]) -> list[str]:
    return [use["fuel"] for use in fuels]


def extended(period: Json, added: Json) -> Json:
    earlier = Span.parse({"start": period["start"], "end": period["end"]})
    whole = Span.parse({"start": period["start"], "end": added["end"]})

    def summed(old: Any, new: Json | None) -> dict[str, float]:
        old = (
            old
            if isinstance(old, dict)
            else {}
            if old is None
            else dict.fromkeys(map(str, earlier.years), old)
        )
        return {year: round(old.get(year, 0) + (new or {}).get(year, 0), 9) for year in {*old, *(new or {})}}

    amounts = {
        key: summed(period.get(key), added.get(key))
        for key in (f"{CONSUMED}_mwh", *_CLAIMED)
        if key in period or key in added
    }
    for key in amounts.keys() & _CLAIMED:
        amounts[key] = dict.fromkeys(map(str, whole.years), 0.0) | amounts[key]
    fuels = [
        old | {"tonnes": summed(old["tonnes"], new["tonnes"])}
        for old, new in zip(period.get("fuels", []), added["fuels"], strict=True)
    ]
    hours = [*period.get("operating_hours", []), *added["operating_hours"]]
    return period | amounts | {"end": added["end"], "fuels": fuels, "operating_hours": hours}
