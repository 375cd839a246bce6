"""What each instrument's fault, each stop and each gap costs, and that the result says so."""

from datetime import datetime

import pytest
from pytest import approx

from tests.builders import V09, V19, findings, stated
from tests.log_builders import (
    DAY,
    EARLY_DENSITY,
    ENGINE,
    FLARE,
    GOOD_ENGINE,
    GOOD_FLARE,
    TOTAL_METER,
    V19_DENSITY,
    destroyed_nm3,
    first_year,
    log,
    losses_t,
    monitored,
    period,
    spells,
)

SHARE_OF_CAPTURED = {"requirement": "share", "required_share": 0.1, "existing_system": "none"}


def late(quantity, accuracy=0.05, **keys):
    calibrations = [{"date": "2008-01-01", "due": "2009-01-01"}]
    return {"id": quantity, "quantity": quantity, "accuracy": accuracy, "calibrations": calibrations} | keys


def hourly(readings):
    return log(readings, rows=24, interval=60)


def day_total(device, **figures):
    return {"device": device, "start": DAY, "end": DAY} | figures


def captured_nm3(devices, records, **changes):
    calculation = monitored(devices, records, methodology=V19, baseline=SHARE_OF_CAPTURED, **changes)
    return first_year(calculation).methane_baseline_t / 0.1 / V19_DENSITY


@pytest.mark.parametrize(("temperature", "efficiency"), [(900, 0.9), (880, 0.5), (1150, 0.5), (520, 0)])
def test_a_late_thermocouple_is_moved_towards_each_limit(temperature, efficiency):
    records = period(log(GOOD_FLARE | {"flare.flare_temperature": temperature}))
    calculation = monitored([FLARE], records, instruments=[late("flare_temperature")])
    assert destroyed_nm3(calculation) == approx(300 * efficiency)


@pytest.mark.parametrize(("unit", "left"), [("m3/h", 0.95), ("Nm3/h", 0.95), ("kg/h", 1)])
def test_a_late_pressure_gauge_lowers_a_volume_but_not_a_mass(unit, left):
    conditions = {"gas_temperature": 0, "gas_pressure": 101.325}
    records = period(log(GOOD_ENGINE | conditions, columns={"engine.flow": {"unit": unit}}))
    calculation = monitored([ENGINE], records, instruments=[late("gas_pressure")])
    assert destroyed_nm3(calculation) == approx(destroyed_nm3(monitored([ENGINE], records)) * left)
    assert ("lowered by 5.00%" in findings(calculation, "calibration_late")[0].message) == (left < 1)


def test_a_flares_total_earns_nothing_while_its_thermocouple_is_out_of_service():
    total = {"device": "flare", "start": DAY, "end": "2010-06-10", "methane_t": 90}
    thermocouple = {
        "id": "TT",
        "quantity": "flare_temperature",
        "accuracy": 0.01,
        "in_service_to": "2010-06-08",
    }
    calculation = monitored([FLARE], period(end="2010-06-10", totals=[total]), instruments=[thermocouple])
    assert first_year(calculation).methane_destroyed_t == approx(72)
    assert losses_t(calculation)["flare_faults"] == approx(18)
    assert "2 days" in findings(calculation, "instrument_out_of_service")[0].message


@pytest.mark.parametrize("methodology", [V09, V19])
def test_a_dead_exhaust_analyser_does_not_lift_a_poor_flare_to_the_default(methodology):
    flare = FLARE | {"efficiency": "measured", "maintenance": [{"date": DAY}]}

    def destroyed(exhaust):
        readings = GOOD_FLARE | {"flare.exhaust_oxygen": 0.1, "flare.exhaust_methane": exhaust}
        return destroyed_nm3(monitored([flare], period(log(readings, rows=120)), methodology=methodology))

    assert destroyed(10_000) < 0.8 * 600
    assert destroyed(spells((60, 10_000), (60, None))) == approx(destroyed(10_000))


def test_electricity_of_excluded_hours_earns_nothing_and_each_deduction_has_its_tonnes():
    records = period(
        hourly(GOOD_ENGINE),
        electricity_generated_mwh=20,
        electricity_consumed_mwh=2,
        exclusions=[{"start": f"{DAY} 00:00", "end": f"{DAY} 06:00", "reason": "Tests"}],
    )
    factors = {"electricity_baseline_factor": stated(0.8), "grid_losses_project": stated(0)}
    calculation = monitored([ENGINE], records, instruments=[late("electricity")], parameters=factors)
    deductions = calculation.result.monitoring_periods[0].deductions
    assert {found.step: (found.amount, found.tco2e) for found in deductions} == {
        "generation_excluded": approx((5, 4)),
        "generation_late": approx((0.75, 0.6)),
        "consumption_late": approx((0.1, 0.13)),
    }
    assert first_year(calculation).baseline_energy_tco2e == approx(16 - 4 - 0.6)
    message = findings(calculation, "calibration_late")[0].message
    assert "generation is lowered and consumption is raised by 5.00%" in message


def test_a_meter_that_names_its_direction_moves_only_that():
    records = period(hourly(GOOD_ENGINE), electricity_generated_mwh=20, electricity_consumed_mwh=2)
    calculation = monitored([ENGINE], records, instruments=[late("electricity", direction="consumed")])
    assert [found.step for found in calculation.result.monitoring_periods[0].deductions] == [
        "consumption_late"
    ]


def test_a_late_meter_cannot_tip_tool05_towards_its_high_default():
    records = period(hourly(GOOD_ENGINE), electricity_generated_mwh=10, electricity_consumed_mwh=9.9)
    calculation = monitored(
        [ENGINE],
        records,
        methodology=V19,
        instruments=[late("electricity")],
        parameters={"electricity_project_factor": stated(0.5)},
    )
    assert first_year(calculation).baseline_energy_tco2e == approx(9.5 * 0.4 * 1.03)


@pytest.mark.parametrize("blank", ["methane", "flare.flow"])
def test_blanks_count_as_captured_at_the_mean(blank):
    readings = GOOD_FLARE | {blank: spells((18, GOOD_FLARE[blank]), (6, None))}
    assert captured_nm3([FLARE], period(hourly(readings))) == approx(24 * 300)


def test_late_calibration_raises_the_gas_captured():
    assert captured_nm3([FLARE], period(hourly(GOOD_FLARE)), instruments=[late("flow")]) == approx(
        7200 * 1.05
    )


@pytest.mark.parametrize(
    ("through", "expected"), [(600, 7200 + 3600), (594, 7200 + 3600), (700, 7200 + 7200), (500, 7200 + 7200)]
)
def test_a_total_meter_that_accounts_for_all_gas_closes_a_gap(through, expected):
    readings = GOOD_ENGINE | GOOD_FLARE | {"flare.flow": spells((12, 600), (12, None))}
    readings["flare.flame"] = spells((12, 1), (12, None))
    readings["main.flow"] = spells((12, 1200), (12, through))
    assert captured_nm3([ENGINE, FLARE, TOTAL_METER], period(hourly(readings))) == approx(expected)


def test_totals_are_compared_with_the_total_meter_as_a_whole():
    both_days = {"end": "2010-06-02"}
    totals = [
        day_total("engine", methane_t=10) | both_days,
        day_total("flare", methane_t=0.9),
        day_total("main", methane_t=11) | both_days,
    ]
    records = period(totals=totals, **both_days)
    assert captured_nm3([ENGINE, FLARE, TOTAL_METER], records) * V19_DENSITY == approx(11)


def test_a_standby_flare_has_a_gap_only_while_the_engine_stands_still():
    readings = GOOD_ENGINE | {
        "engine.running": spells((20, 1), (4, 0)),
        "flare.flow": spells((2, 600), (22, None)),
    }
    calculation = monitored([ENGINE, FLARE | {"standby": True}], period(hourly(readings)))
    gaps = calculation.result.monitoring_periods[0].gaps
    assert [(gap.device, gap.start.hour, gap.minutes) for gap in gaps] == [("flare", 20, 240)]


def test_stops_and_gaps_have_their_dates_and_the_balances_tonnes():
    readings = GOOD_ENGINE | {
        "engine.running": spells((100, 1), (30, 0), (1310, 1)),
        "methane": spells((1400, 50), (40, None)),
    }
    calculation = monitored([ENGINE], period(log(readings)))
    result, losses = calculation.result.monitoring_periods[0], losses_t(calculation)
    (stop,), (gap,) = result.stops, result.gaps
    assert (stop.start, stop.end) == (datetime(2010, 6, 1, 1, 40), datetime(2010, 6, 1, 2, 10))
    assert (stop.methane_t, gap.methane_t) == approx((150 * EARLY_DENSITY, 200 * EARLY_DENSITY))
    assert (losses["idle"], losses["gaps"]) == approx((stop.methane_t, gap.methane_t))


def test_only_the_longest_stops_are_listed_and_the_rest_counted():
    readings = GOOD_ENGINE | {"engine.running": [0, 1] * 250}
    result = monitored([ENGINE], period(log(readings))).result.monitoring_periods[0]
    assert (len(result.stops), result.unlisted_stops) == (200, 50)


@pytest.mark.parametrize("flare", [FLARE, FLARE | {"standby": True}], ids=["on duty", "on standby"])
def test_gas_that_only_the_total_meter_saw_counts_as_captured(flare):
    readings = GOOD_ENGINE | {"flare.flow": None, "main.flow": 1200}
    assert captured_nm3([ENGINE, flare, TOTAL_METER], period(hourly(readings))) == approx(14_400)


GAS_TOTAL = {"gas_nm3": 14_400, "methane_fraction": 0.5}


@pytest.mark.parametrize(
    ("figures", "hours", "share", "is_flagged"),
    [
        (GAS_TOTAL | {"hours_run": 24}, 12, 0.5, True),
        (GAS_TOTAL | {"hours_run": 12}, 12, 0.5, False),
        (GAS_TOTAL, 12, 0.5, False),
        ({"methane_t": 7200 * EARLY_DENSITY}, 12, 1, False),
        ({"methane_t": 7200 * EARLY_DENSITY}, 0, 0, True),
    ],
)
def test_a_total_earns_no_more_than_the_operating_hours_bear_out(figures, hours, share, is_flagged):
    records = period(
        totals=[day_total("engine", **figures)], operating_hours=[day_total("engine", hours=hours)]
    )
    calculation = monitored([ENGINE], records)
    assert destroyed_nm3(calculation) == approx(7200 * share)
    assert bool(findings(calculation, "total_contradicted")) == is_flagged


def test_a_flares_total_earns_nothing_while_its_log_shows_it_cold():
    cold = hourly({"flare.flare_temperature": spells((6, 20), (18, 900))})
    records = period(cold, totals=[day_total("flare", efficiency=0.9, **GAS_TOTAL)])
    assert destroyed_nm3(monitored([FLARE], records)) == approx(7200 * 0.9 * 0.75)


def test_excluded_electricity_goes_by_the_engines_gas():
    records = period(
        hourly(GOOD_ENGINE | {"engine.flow": spells((6, 600), (18, 0))}),
        electricity_generated_mwh=5,
        exclusions=[{"start": f"{DAY} 00:00", "end": f"{DAY} 06:00", "reason": "Tests"}],
    )
    assert first_year(monitored([ENGINE], records)).baseline_energy_tco2e == approx(0)


def test_heat_that_is_dated_before_its_meter_earns_nothing():
    steam = {"start": DAY, "end": DAY, "medium": "hot_air", "mass_t": 100, "temperature_c": 200}
    records = period(end="2010-06-10", heat_readings=[steam | {"inlet_temperature_c": 20}])
    meter = {"id": "HM", "quantity": "heat", "accuracy": 0.01, "in_service_from": "2010-06-02"}
    calculation = monitored(
        [ENGINE], records, instruments=[meter], parameters={"heat_baseline_factor": stated(70)}
    )
    assert first_year(calculation).baseline_energy_tco2e == approx(0)
