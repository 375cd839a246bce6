"""Flare efficiency, minute by minute. Every array starts on a clock hour and holds whole hours."""

import numpy as np
from numpy.typing import NDArray

from calculations.readers.logs.readings import Mask, Values

HOT_C = 500
ENCLOSED_DEFAULT = 0.9
OPEN_DEFAULT = 0.5
LOW_FLARE_DEDUCTION = 0.1
TEST_DEDUCTION = 0.05

_MOLAR_VOLUME_M3_KMOL = 22.414
_METHANE_KG_M3 = 0.716
_OXYGEN_IN_AIR = 0.21
_PRESSURE_PA, _TEMPERATURE_K, _GAS_CONSTANT = 101_325, 273.15, 8314.472
_CARBON, _HYDROGEN, _NITROGEN = 12.0, 1.01, 14.01
_METHANE_MOLAR_MASS, _NITROGEN_MOLAR_MASS = 16.04, 28.02


def minutes_in_hour(mask: Mask) -> NDArray[np.int64]:
    """For each minute, how many minutes of its clock hour meet the mask."""
    return np.count_nonzero(mask.reshape(-1, 60), axis=1).repeat(60)


def within(values: Values, limits: tuple[float, float]) -> Mask:
    """The maker's limits include their ends; a missing reading is outside them."""
    return (values >= limits[0]) & (values <= limits[1])


def exhaust_flow_m3_h(flow_nm3_h: Values, methane: Values, exhaust_oxygen: Values) -> Values:
    """Steps 1 to 3 of the 2006 tool (eq. 1 to 11), with all that is not methane taken as nitrogen.

    Eq. 8 prints 200·AM_N; this has the 2·AM_N of TOOL06 v4 eq. 10. The molar volume is 22.414 under both:
    the 22.4 that v4 also lists would give a higher efficiency.
    """
    molar_mass = methane * _METHANE_MOLAR_MASS + (1 - methane) * _NITROGEN_MOLAR_MASS
    mass_kg_h = _PRESSURE_PA / (_GAS_CONSTANT / molar_mass * _TEMPERATURE_K) * flow_nm3_h
    carbon = methane * _CARBON / molar_mass
    hydrogen = methane * 4 * _HYDROGEN / molar_mass
    nitrogen = (1 - methane) * 2 * _NITROGEN / molar_mass
    oxygen_needed = carbon / _CARBON + hydrogen / (4 * _HYDROGEN)
    nitrogen_per_oxygen = (1 - _OXYGEN_IN_AIR) / _OXYGEN_IN_AIR
    burnt = carbon / _CARBON + nitrogen / (2 * _NITROGEN) + nitrogen_per_oxygen * oxygen_needed
    # Exhaust with as much oxygen as air is no flame, and the equation has no answer for it.
    oxygen = np.where(exhaust_oxygen < _OXYGEN_IN_AIR, exhaust_oxygen, np.nan)
    spare_oxygen = oxygen / (1 - oxygen / _OXYGEN_IN_AIR) * burnt
    return (burnt + spare_oxygen * (1 + nitrogen_per_oxygen)) * _MOLAR_VOLUME_M3_KMOL * mass_kg_h


def measured_efficiency(
    flow_nm3_h: Values,
    methane: Values,
    exhaust_oxygen: Values,
    exhaust_methane_mg_m3: Values,
    *,
    by_hour: bool,
) -> Values:
    """1 − exhaust methane / inlet methane (2006 tool eq. 12 to 14; TOOL06 v4 eq. 2).

    NaN in a minute that lacks a reading. An hour's efficiency comes from its other minutes.
    """
    exhaust_kg_h = exhaust_flow_m3_h(flow_nm3_h, methane, exhaust_oxygen) * exhaust_methane_mg_m3 / 1e6
    inlet_kg_h = flow_nm3_h * methane * _METHANE_KG_M3
    exhaust_kg_h = np.where(exhaust_oxygen >= _OXYGEN_IN_AIR, inlet_kg_h, exhaust_kg_h)
    known = ~np.isnan(exhaust_kg_h)
    if by_hour:
        exhaust_kg_h, inlet_kg_h = (
            np.where(known, rate, 0).reshape(-1, 60).sum(axis=1).repeat(60)
            for rate in (exhaust_kg_h, inlet_kg_h)
        )
    return np.maximum(1 - exhaust_kg_h / np.where(known & (inlet_kg_h > 0), inlet_kg_h, np.nan), 0)


def hourly_enclosed(temperature_c: Values, in_limits: Mask, measured: Values) -> Values:
    """The 2006 tool: nothing unless over 40 minutes are hot; then as measured, else 0.9, or 0.5 if out of limits."""
    default = np.where(minutes_in_hour(in_limits) == 60, ENCLOSED_DEFAULT, 0.5)
    return np.where(np.isnan(measured), default, measured) * (minutes_in_hour(temperature_c > HOT_C) > 40)


def hourly_open(flame: Mask) -> Values:
    """The 2006 tool: 0.5 for an hour with flame in 40 minutes or more."""
    return np.where(minutes_in_hour(flame) >= 40, OPEN_DEFAULT, 0.0)


def by_minute_enclosed(flame: Mask, in_limits: Mask, efficiency: Values | float) -> Values:
    """TOOL06 v4: the flare's efficiency while it has flame and is within its limits, else nothing."""
    return np.where(flame & in_limits, efficiency, 0.0)


def by_reading_enclosed(temperature_c: Values, in_limits: Mask, measured: Values) -> Values:
    """AMS-III.D v12, paragraph 12.

    Nothing under 500 °C; else as measured, or 0.9, halved through an hour out of limits.
    """
    default = np.where(minutes_in_hour(in_limits) == 60, ENCLOSED_DEFAULT, ENCLOSED_DEFAULT / 2)
    return np.where(np.isnan(measured), default, measured) * (temperature_c >= HOT_C)
