"""From methane destroyed to reductions: the baseline methods, energy, and the forecast."""

import math

import pytest

from tests.builders import V06, V07, V09, V19, findings, landfill_project, run, stated, value
from tests.log_builders import (
    BOILER,
    DAY,
    ENGINE,
    FLARE,
    GOOD_FLARE,
    V19_DENSITY,
    first_year,
    log,
    monitored,
    period,
    refused,
    spells,
)

FIRST_YEAR = {"method": "efficiency_ratio", "baseline_efficiency": 0.1, "option": "first_year"}
HEAT_FACTOR = {"heat_baseline_factor": stated(70)}


def destroying(methane_t, start, end, device="flare", **records):
    totals = [{"device": device, "start": start, "end": end, "methane_t": methane_t}]
    return period(start=start, end=end, totals=totals, **records)


def generated_t(year):
    return value(run(landfill_project()), "methane_generated_tco2e", year) / 21


def baselines_t(calculation):
    return [
        monitored_period.years[0].methane_baseline_t
        for monitored_period in calculation.result.monitoring_periods
    ]


@pytest.mark.parametrize(
    ("baseline", "expected_t"),
    [
        ({"method": "none"}, 0),
        ({"method": "quantity", "methane_t": 366}, 31),
        ({"method": "adjustment_factor", "adjustment_factor": 0.2}, 20),
    ],
)
def test_stated_baselines_and_a_yearly_quantity_by_days(baseline, expected_t):
    year = first_year(monitored([FLARE], destroying(100, "2012-01-01", "2012-01-31"), baseline=baseline))
    assert (year.methane_baseline_t, year.reductions_tco2e) == pytest.approx(
        (expected_t, (100 - expected_t) * 21)
    )


@pytest.mark.parametrize("destroyed_t", [500, 0])
def test_a_yearly_ratio_deducts_the_baselines_share_of_the_methane_generated(destroyed_t):
    january = destroying(destroyed_t, "2010-01-01", "2010-01-31")
    calculation = monitored([FLARE], january, baseline=FIRST_YEAR | {"option": "yearly"})
    assert baselines_t(calculation) == pytest.approx([0.1 * generated_t(2010) * 31 / 365])
    assert bool(findings(calculation, "negative_reductions")) == (not destroyed_t)


def test_af_is_fixed_by_all_periods_of_the_first_year_in_whatever_order():
    periods = [
        destroying(900, "2009-01-01", "2009-12-31"),
        destroying(700, "2008-07-01", "2008-12-31"),
        destroying(300, "2008-01-01", "2008-06-30"),
    ]
    calculation = monitored([FLARE], *periods, baseline=FIRST_YEAR)
    factor = 0.1 / (1000 / generated_t(2008))
    first_half_t = 0.1 * generated_t(2008) * 182 / 366
    assert baselines_t(calculation) == pytest.approx([900 * factor, 700 * factor, first_half_t])
    settled = [period.issuance.adjustment for period in calculation.result.monitoring_periods]
    assert settled == [0, math.floor((first_half_t - 300 * factor) * 21), 0]
    assert not findings(calculation, "first_year_not_monitored")


def test_af_from_a_later_year_is_flagged_and_from_an_idle_year_refused():
    calculation = monitored([FLARE], destroying(900, "2009-01-01", "2009-12-31"), baseline=FIRST_YEAR)
    assert findings(calculation, "first_year_not_monitored")
    assert (
        refused([FLARE], destroying(0, "2008-01-01", "2008-12-31"), baseline=FIRST_YEAR).path
        == "baseline.option"
    )


@pytest.mark.parametrize(
    ("baseline", "expected_nm3"),
    [
        ({"requirement": "capture_only"}, 0),
        ({"requirement": "amount", "required_t": 365 * 50 * V19_DENSITY}, 50),
        ({"requirement": "share", "required_share": 0.1}, 30),
        ({"requirement": "capture_and_flare"}, 60),
        ({"existing_system": "no_data"}, 54),
        ({"existing_system": "metered", "existing_t": 365 * 40 * V19_DENSITY}, 40),
        ({"existing_system": "historic", "historic_destroyed_t": 10, "historic_generated_t": 100}, 27),
        ({"requirement": "share", "required_share": 0.1, "existing_system": "no_data"}, 54),
    ],
)
def test_v19_baselines_where_300_nm3_are_captured_and_270_destroyed(baseline, expected_nm3):
    baseline = {"requirement": "none", "existing_system": "none"} | baseline
    one_hour = log(GOOD_FLARE | {"flare.flow": spells((60, 600), (23 * 60, 0))})
    year = first_year(monitored([FLARE], period(one_hour), methodology=V19, baseline=baseline))
    assert year.reductions_tco2e == pytest.approx((0.9 * 270 - expected_nm3) * V19_DENSITY * 21)
    assert year.project_tco2e == 0


def test_100_t_in_2019_are_2500_and_another_gwp_is_flagged():
    records, span = destroying(100, "2019-01-01", "2019-12-31"), {"start": "2015-01-01", "end": "2021-12-31"}
    assert first_year(monitored([FLARE], records, crediting_period=span)).reductions_tco2e == 2500
    assert findings(
        monitored([FLARE], records, crediting_period=span, parameters={"gwp": stated(28)}), "gwp_override"
    )


@pytest.mark.parametrize(
    ("methodology", "displaced", "consumed"),
    [(V06, 40, 13), (V07, 40, 15.6), (V09, 40, 15.6), (V19, 41.2, 4.12)],
)
def test_a_periods_energy_is_taken_as_metered_and_not_pro_rated(methodology, displaced, consumed):
    energy = {
        "electricity_generated_mwh": 100,
        "electricity_consumed_mwh": 10,
        "fuels": [{"fuel": "diesel", "tonnes": 1}],
    }
    year = first_year(
        monitored([ENGINE], destroying(50, DAY, DAY, "engine", **energy), methodology=methodology)
    )
    assert (year.baseline_energy_tco2e, year.project_tco2e) == pytest.approx(
        (displaced, consumed + 0.0433 * 74.8)
    )


@pytest.mark.parametrize("consumed", [None, {"2010": 1}])
def test_consumed_electricity_must_be_stated_for_each_year(consumed):
    problem = refused([ENGINE], period(end="2011-01-01", electricity_consumed_mwh=consumed))
    assert problem.path.startswith("monitoring_periods.0.electricity_consumed_mwh")


def heating(**reading):
    reading = {
        "start": DAY,
        "end": DAY,
        "medium": "steam",
        "mass_t": 1000,
        "inlet_temperature_c": 20,
    } | reading
    return destroying(100, DAY, DAY, "boiler", heat_readings=[reading])


@pytest.mark.parametrize(
    ("reading", "kj_per_kg"),
    [
        # IAPWS-IF97 at 1 MPa: 2,943.2 kJ/kg at 250 °C, 2,777.1 saturated, and 84.9 for water at 20 °C.
        ({"temperature_c": 250, "pressure_kpa": 1000}, 2943.2 - 84.9),
        ({"temperature_c": 179, "pressure_kpa": 1000}, 2777.1 - 84.9),
        ({"medium": "hot_air", "temperature_c": 220}, 200 * 1.005),
    ],
)
def test_heat_is_mass_times_the_rise_in_enthalpy(reading, kj_per_kg):
    year = first_year(monitored([BOILER], heating(**reading), parameters=HEAT_FACTOR))
    assert year.baseline_energy_tco2e == pytest.approx(kj_per_kg / 1000 * 70, rel=1e-4)


@pytest.mark.parametrize(
    ("reading", "key"),
    [
        ({"temperature_c": 150}, "temperature_c"),
        ({"temperature_c": 250, "inlet_temperature_c": 200}, "inlet_temperature_c"),
    ],
)
def test_water_is_not_steam_and_steam_is_not_feed_water(reading, key):
    problem = refused([BOILER], heating(pressure_kpa=1000, **reading), parameters=HEAT_FACTOR)
    assert problem.path == f"monitoring_periods.0.heat_readings.0.{key}"


@pytest.mark.parametrize(
    ("share", "explanation", "asked"),
    [(0.48, "", True), (0.48, "Wells flooded", False), (0.9, "", False), (1.2, "", True)],
)
def test_a_result_far_from_the_forecast_for_the_same_days_needs_a_reason(share, explanation, asked):
    forecast = value(run(landfill_project()), "reported_reductions", 2010) * 181 / 365
    half_year = destroying(
        share * forecast / 21, "2010-01-01", "2010-06-30", forecast_explanation=explanation
    )
    calculation = monitored([FLARE], half_year, plan=landfill_project()["plan"])
    delivery = calculation.result.monitoring_periods[0].delivery
    assert (delivery.forecast_tco2e, delivery.ratio) == pytest.approx((forecast, share), rel=1e-3)
    named = [f"({share:.0%})" in finding.message for finding in findings(calculation, "forecast_deviation")]
    assert named == ([True] if asked else [])
