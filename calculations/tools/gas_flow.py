"""The flow of methane in a gas stream (TOOL08 v3, options A to F), reading by reading."""

from functools import cache

import numpy as np
import seuif97
from numpy.typing import NDArray

from calculations.parameters.constants import NORMAL_K, NORMAL_KPA
from calculations.readers.logs.readings import Values

MOLAR_VOLUME_M3_KMOL = 8.314 * NORMAL_K / NORMAL_KPA
MOLAR_MASS = {"CH4": 16.04, "CO2": 44.01, "N2": 28.01, "H2O": 18.0152}
DRY_BELOW_C = 60
DRY_UP_TO_KG_M3 = 0.05


def normal_flow_nm3_h(actual_m3_h: Values, temperature_c: Values, pressure_kpa: Values) -> Values:
    """To 0 °C and 101.325 kPa. The pressure is absolute."""
    return actual_m3_h * pressure_kpa / (temperature_c + NORMAL_K) * (NORMAL_K / NORMAL_KPA)


def counts_as_dry(temperature_c: Values, moisture_kg_m3: Values) -> NDArray[np.bool_]:
    """Whether flow that is declared dry has been shown to be dry."""
    return (temperature_c < DRY_BELOW_C) | (moisture_kg_m3 <= DRY_UP_TO_KG_M3)


@cache
def _saturation_table() -> tuple[Values, Values]:
    temperatures_c = np.linspace(0, 150, 15_001)
    return temperatures_c, np.array(
        [seuif97.tx2p(max(celsius, 0.01), 0) * 1000 for celsius in temperatures_c.tolist()]
    )


def saturation_pressure_kpa(temperature_c: Values) -> Values:
    """Of water, by IAPWS-IF97. Below freezing it stays at the triple point's, which errs against the project."""
    return np.interp(temperature_c, *_saturation_table())


def dry_share(temperature_c: Values, pressure_kpa: Values, moisture_kg_m3: Values) -> Values:
    """The share by volume of a wet stream that is not water: by measured moisture, or else as saturated."""
    measured = 1 / (1 + moisture_kg_m3 * MOLAR_VOLUME_M3_KMOL / MOLAR_MASS["H2O"])
    saturated = np.maximum(1 - saturation_pressure_kpa(temperature_c) / pressure_kpa, 0)
    return np.where(np.isnan(moisture_kg_m3), saturated, measured)


def mass_flow_as_nm3_h(kg_h: Values, methane: Values, carbon_dioxide: Values, dry: Values | float) -> Values:
    """Options D to F.

    What is not measured counts as nitrogen, as the tool allows; `dry` is the share that is not water.
    """
    rest = np.maximum(1 - methane - carbon_dioxide, 0)
    gas = methane * MOLAR_MASS["CH4"] + carbon_dioxide * MOLAR_MASS["CO2"] + rest * MOLAR_MASS["N2"]
    return kg_h * MOLAR_VOLUME_M3_KMOL / (gas * dry + MOLAR_MASS["H2O"] * (1 - dry))
