"""From a column's unit to the channel's standard one."""

import numpy as np

from calculations.parameters.constants import NORMAL_K, NORMAL_KPA
from calculations.readers.grid.numbers import parse_number
from calculations.readers.logs.readings import Channel, Values
from calculations.schema.logs import AMOUNTS, Column, LogMapping

_KPA_PER_PSI = 6.894757293168361
_M3_PER_FT3 = 0.3048**3
# A standard cubic foot is at 60 °F and 14.696 psia.
_NM3_PER_SCF = _M3_PER_FT3 * NORMAL_K / (NORMAL_K + (60 - 32) / 1.8) * 14.696 * _KPA_PER_PSI / NORMAL_KPA
# As the flaring tool converts methane in the exhaust.
_MG_M3_PER_PPMV = 0.716
_FACTORS = {
    **dict.fromkeys(("Nm3/min", "m3/min", "Sm3/min"), 60),
    **dict.fromkeys(("Nm3/s", "m3/s"), 3600),
    "scfm": 60 * _NM3_PER_SCF,
    **dict.fromkeys(("scf", "scfh", "scfd"), _NM3_PER_SCF),
    # The gas trade's M is a thousand.
    **dict.fromkeys(("Mscf", "Mscfd"), 1e3 * _NM3_PER_SCF),
    **dict.fromkeys(("MMscf", "MMscfd"), 1e6 * _NM3_PER_SCF),
    "acfm": 60 * _M3_PER_FT3,
    "inH2O": 0.24908891,
    "bar": 100,
    "MW": 1000,
    "MWh": 1000,
    "psi": _KPA_PER_PSI,
    "ppmv": _MG_M3_PER_PPMV,
}
_DIVISORS = {"%": 100, "Pa": 1000, "hPa": 10, "mbar": 10}
_DIVISORS |= dict.fromkeys(("Nm3/d", "m3/d", "Sm3/d", "scfd", "Mscfd", "MMscfd"), 24)
_MG_PER_KG = 1e6
_FORMS = {"m3": "actual", "acfm": "actual", "kg": "mass"}
ON, OFF = np.inf, -np.inf
"""A state that is written as a word, until it is standardised. No cell's number can be taken for these."""
# A sum leaves float noise that would carry 333.15 K across a limit of 60 °C.
_NOISE_DECIMALS = 10


def channel_of(column: Column) -> Channel:
    form = _FORMS.get(str(column.unit).partition("/")[0], "normal") if column.quantity == "flow" else ""
    return Channel(column.device or "", column.quantity, form, column.basis or "", column.totaliser)


def numbers_in(texts: list[str]) -> list[float]:
    return [number for text in texts if (number := parse_number(text, "point")) is not None]


@np.errstate(over="ignore", invalid="ignore")
def standardise(values: Values, column: Column, mapping: LogMapping) -> None:
    """Convert in place: a long log has no room for a copy."""
    unit = column.unit
    if unit is None:
        is_on, is_off = (
            np.isin(values, [ON, *numbers_in(column.on)]),
            np.isin(values, [OFF, *numbers_in(column.off)]),
        )
        values[values < 0] = np.nan
        np.sign(values, out=values)
        values[is_on], values[is_off] = 1, 0
        return
    if unit in _FACTORS:
        values *= _FACTORS[unit]
    if unit in _DIVISORS:
        values /= _DIVISORS[unit]
    if column.standard_temperature_c is not None:
        values *= NORMAL_K / (NORMAL_K + column.standard_temperature_c)
    if column.quantity == "moisture" and unit == "mg/m3":
        values /= _MG_PER_KG
    if unit in AMOUNTS and not column.totaliser:
        values *= 60
        values /= mapping.row_minutes
    if unit == "K":
        values -= NORMAL_K
    if unit == "degF":
        values -= 32
        values /= 1.8
    if column.gauge and mapping.ambient_pressure_kpa:
        values += mapping.ambient_pressure_kpa
    if unit in ("K", "degF") or column.gauge:
        values.round(_NOISE_DECIMALS, out=values)
    values[np.isinf(values)] = np.nan
