from math import exp

import numpy as np
import pytest

from calculations.errors import InputError
from calculations.tools.decay import climate_zone, decomposed_carbon_t

CARBON_T = [120.0, 0.0, 35.5, 900.0, 14.0] * 5


def by_double_loop(carbon_t, k, years, steps):
    """TOOL04 v6.0.1 eq. 1 (one step a year) and eq. 2 (twelve), term by term."""
    totals = [0.0] * years
    for now in range(years * steps):
        for then, tonnes in enumerate(carbon_t[: now + 1]):
            totals[now // steps] += tonnes * exp(-k / steps * (now - then)) * (1 - exp(-k / steps))
    return totals


@pytest.mark.parametrize("steps", [1, 12])
@pytest.mark.parametrize("years", [1, 3, 40])
@pytest.mark.parametrize("k", [0, 0.02, 0.4, 5])
def test_decay_equals_the_double_sum(k, years, steps):
    result = decomposed_carbon_t(np.array(CARBON_T), k, years, steps)
    assert result == pytest.approx(by_double_loop(CARBON_T, k, years, steps), rel=1e-10)


@pytest.mark.parametrize("steps", [1, 12])
def test_all_carbon_decays_in_the_end(steps):
    assert decomposed_carbon_t(np.array(CARBON_T), 0.4, 150, steps).sum() == pytest.approx(sum(CARBON_T))


def test_several_rates_at_once():
    result = decomposed_carbon_t(np.array(CARBON_T)[:, None], np.array([0.07, 0.4]), 30)
    assert result[:, 0] == pytest.approx(by_double_loop(CARBON_T, 0.07, 30, 1))
    assert result[:, 1] == pytest.approx(by_double_loop(CARBON_T, 0.4, 30, 1))


@pytest.mark.parametrize(
    ("weather", "zone"),
    [
        ((20.1, 1000.1, None), "tropical_wet"),
        ((20.1, 1000, 10), "tropical_dry"),
        ((20, 1500, 1500), "temperate_dry"),
        ((20, 600, 599.9), "temperate_wet"),
    ],
)
def test_on_the_line_is_temperate_or_dry(weather, zone):
    assert climate_zone(*weather) == zone


def test_a_temperate_zone_needs_evapotranspiration():
    with pytest.raises(InputError, match="evapotranspiration_mm"):
        climate_zone(20, 1500, None)
