"""A total bears the faults of its instruments and the limits of its flare, as a log does."""

import pytest

from tests.builders import findings, stated
from tests.calculations.claims.builders import instrument, landfill, period_of, total
from tests.log_builders import EARLY_DENSITY, ENGINE, FLARE, first_year

LATE_FLOW_METER = instrument("flow", 0.05, due="2010-10-19")


def flared(instruments=(), **figures):
    return landfill([FLARE], period_of(total("flare", **figures)), instruments=list(instruments))


def test_late_calibration_lowers_a_methane_total():
    calculation = flared([LATE_FLOW_METER], methane_t=1000)
    assert first_year(calculation).methane_destroyed_t == pytest.approx(1000 * (1 - 0.05 / 5))
    assert findings(calculation, "calibration_late")


def test_days_without_an_analyser_cost_their_share_of_a_methane_total():
    calculation = flared([instrument("methane", 0.01, in_service_to="2010-10-19")], methane_t=1000)
    assert first_year(calculation).methane_destroyed_t == pytest.approx(1000 * 4 / 5)
    assert findings(calculation, "instrument_out_of_service")


def test_a_total_that_is_already_adjusted_is_not_lowered_again():
    calculation = flared([LATE_FLOW_METER], methane_t=1000, already_adjusted=True, source="Audit of 2010")
    assert first_year(calculation).methane_destroyed_t == pytest.approx(1000)


def test_the_plans_interval_shortens_a_certificate():
    meter = instrument("flow", 0.05, due="2012-10-19", planned_interval_months=12)
    calculation = flared([meter], gas_nm3=4e6, methane_fraction=0.5, efficiency=0.9)
    on_time = 4e6 * 0.5 * EARLY_DENSITY * 0.9
    assert first_year(calculation).methane_destroyed_t == pytest.approx(on_time * (1 - 0.05 / 5))
    assert findings(calculation, "calibration_late")


def test_more_gas_than_the_flare_is_made_for_burns_at_half():
    gas_nm3 = 1800 * 8760
    calculation = flared(gas_nm3=gas_nm3, methane_fraction=0.5, efficiency=0.9)
    assert first_year(calculation).methane_destroyed_t == pytest.approx(gas_nm3 * 0.5 * EARLY_DENSITY * 0.5)
    assert findings(calculation, "total_outside_limits")


def power_plant(meter):
    year = period_of(
        total("engine", methane_t=3000), electricity_generated_mwh=14_000, electricity_consumed_mwh=500
    )
    parameters = {
        "electricity_baseline_factor": stated(0.8),
        "electricity_project_factor": stated(0.8),
        "grid_losses_project": stated(0),
    }
    return landfill([ENGINE], year, instruments=[meter], parameters=parameters)


def test_a_late_electricity_meter_errs_against_the_project_both_ways():
    calculation = power_plant(instrument("electricity", 0.02, due="2010-10-19"))
    assert first_year(calculation).baseline_energy_tco2e == pytest.approx(14_000 * (1 - 0.02 / 5) * 0.8)
    assert first_year(calculation).project_tco2e == pytest.approx(500 * (1 + 0.02 / 5) * 0.8)
    assert findings(calculation, "calibration_late")


def test_days_without_an_electricity_meter_lose_their_generation_and_keep_their_consumption():
    calculation = power_plant(instrument("electricity", 0.002, in_service_to="2010-10-19"))
    assert first_year(calculation).baseline_energy_tco2e == pytest.approx(14_000 * 4 / 5 * 0.8)
    assert first_year(calculation).project_tco2e == pytest.approx(500 * 0.8)
    assert findings(calculation, "instrument_out_of_service")
