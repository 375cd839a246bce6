"""From a column's unit to the channel's standard one."""

import numpy as np

from calculations.parameters.constants import NORMAL_K, NORMAL_KPA
from calculations.readers.logs.readings import Channel, Values
from calculations.schema.logs import AMOUNTS, Column, LogMapping

_KPA_PER_PSI = 6.894757293168361
_M3_PER_FT3 = 0.3048**3
# A standard cubic foot is at 60 °F and 14.696 psia.
_NM3_PER_SCF = _M3_PER_FT3 * NORMAL_K / (NORMAL_K + (60 - 32) / 1.8) * 14.696 * _KPA_PER_PSI / NORMAL_KPA
# As the flaring tool converts methane in the exhaust.
_MG_M3_PER_PPMV = 0.716
_FACTORS = {
    "Nm3/min": 60,
    "m3/min": 60,
    "scfm": 60 * _NM3_PER_SCF,
    "scf": _NM3_PER_SCF,
    "bar": 100,
    "MW": 1000,
    "MWh": 1000,
    "psi": _KPA_PER_PSI,
    "ppmv": _MG_M3_PER_PPMV,
}
_DIVISORS = {"%": 100, "Pa": 1000, "hPa": 10, "mbar": 10}
_MG_PER_KG = 1e6
_FORMS = {"Nm3": "normal", "scf": "normal", "scfm": "normal", "m3": "actual", "kg": "mass"}
# A sum leaves float noise that would carry 333.15 K across a limit of 60 °C.
_NOISE_DECIMALS = 10


def channel_of(column: Column) -> Channel:
    form = _FORMS[str(column.unit).partition("/")[0]] if column.quantity == "flow" else ""
    return Channel(column.device or "", column.quantity, form, column.basis or "", column.totaliser)


@np.errstate(over="ignore", invalid="ignore")
def standardise(values: Values, column: Column, mapping: LogMapping) -> None:
    """Convert in place: a long log has no room for a copy."""
    unit = column.unit
    if unit is None:
        values[values < 0] = np.nan
        np.sign(values, out=values)
        return
    if unit in _FACTORS:
        values *= _FACTORS[unit]
    if unit in _DIVISORS:
        values /= _DIVISORS[unit]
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
