"""The heat that steam or hot air carries away from a boiler."""

import seuif97

from calculations.errors import InputError

AIR_KJ_PER_KG_K = 1.005
"""The specific heat of dry air at room temperature. It rises with temperature, so this errs against the project."""
_SATURATION_TOLERANCE_K = 2


def steam_kj_per_kg(temperature_c: float, pressure_kpa: float, path: str) -> float:
    """By IAPWS-IF97. A reading within 2 K below the boiling point is saturated steam."""
    pressure_mpa = pressure_kpa / 1000
    boiling_c = seuif97.px2t(pressure_mpa, 1)
    if temperature_c < boiling_c - _SATURATION_TOLERANCE_K:
        message = (
            f"At {pressure_kpa:,g} kPa absolute, water boils at {boiling_c:.1f} °C, so this is not steam."
        )
        raise InputError(message, f"{path}.temperature_c")
    return (
        seuif97.pt2h(pressure_mpa, temperature_c)
        if temperature_c > boiling_c + 0.01
        else seuif97.px2h(pressure_mpa, 1)
    )


def feed_water_kj_per_kg(temperature_c: float, pressure_kpa: float, path: str) -> float:
    """By IAPWS-IF97, at the boiler's pressure."""
    if not 0 < temperature_c < seuif97.px2t(pressure_kpa / 1000, 0):
        raise InputError("Feed water must be liquid at the boiler's pressure.", f"{path}.inlet_temperature_c")
    return seuif97.pt2h(pressure_kpa / 1000, temperature_c)
