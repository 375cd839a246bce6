import numpy as np
import pytest

from calculations.tools import flaring

NO_MEASUREMENT = np.full(60, np.nan)


def hour(value):
    return np.full(60, float(value))


def first(minutes):
    return np.arange(60) < minutes


def test_exhaust_flow_and_efficiency_of_half_methane_and_half_nitrogen():
    # By hand: 1 m³ of the gas leaves 0.5 CO₂ + 0.5 N₂ + 79/21 N₂ from air, diluted by 1 / (1 − 0.10/0.21).
    assert flaring.exhaust_flow_m3_h(hour(1000), hour(0.5), hour(0.1)) == pytest.approx(9090.9, abs=0.05)
    for by_hour in (True, False):
        efficiency = flaring.measured_efficiency(hour(1000), hour(0.5), hour(0.1), hour(100), by_hour=by_hour)
        assert efficiency == pytest.approx(0.997461, abs=5e-7)


def test_an_hours_efficiency_is_the_ratio_of_its_sums():
    flow, exhaust = np.where(first(30), 500, 1500), np.where(first(30), 400, 0)
    efficiency = flaring.measured_efficiency(flow, hour(0.5), hour(0.1), exhaust, by_hour=True)
    assert efficiency == pytest.approx(0.997461, abs=5e-7)


def test_a_missing_minute_leaves_the_rest_of_its_hour_measured():
    exhaust = np.where(first(1), np.nan, 100)
    efficiency = flaring.measured_efficiency(hour(1000), hour(0.5), hour(0.1), exhaust, by_hour=True)
    assert np.isnan(efficiency[0])
    assert efficiency[1:] == pytest.approx(0.997461, abs=5e-7)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("oxygen", "methane_mg"), [(0.21, 0), (0.3, 100), (0.1, 1e6)])
def test_exhaust_that_is_air_or_unburnt_gas_destroys_nothing(oxygen, methane_mg):
    measured = flaring.measured_efficiency(
        hour(1000), hour(0.5), hour(oxygen), hour(methane_mg), by_hour=True
    )
    assert not measured.any()


@pytest.mark.parametrize(
    ("hot", "in_limits", "expected"), [(60, 60, 0.9), (60, 59, 0.5), (41, 41, 0.5), (40, 40, 0), (39, 39, 0)]
)
def test_enclosed_flare_by_the_hour(hot, in_limits, expected):
    temperature = np.where(first(hot), 500.1, 500)
    assert set(flaring.hourly_enclosed(temperature, first(in_limits), NO_MEASUREMENT)) == {expected}


@pytest.mark.parametrize(("hot", "expected"), [(41, 0.99), (40, 0)])
def test_a_measured_hour_needs_heat_but_not_the_makers_limits(hot, expected):
    assert set(flaring.hourly_enclosed(np.where(first(hot), 600, 20), first(0), hour(0.99))) == {expected}


@pytest.mark.parametrize(("minutes", "expected"), [(60, 0.5), (40, 0.5), (39, 0), (21, 0)])
def test_open_flare_by_the_hour(minutes, expected):
    assert set(flaring.hourly_open(first(minutes))) == {expected}


def test_limits_include_their_ends_and_exclude_a_missing_reading():
    inside = flaring.within(np.array([849.9, 850, 1200, 1200.1, np.nan]), (850, 1200))
    assert inside.tolist() == [False, True, True, False, False]
