"""Engines, pipelines, shared and total meters, and totals in place of logs."""

import pytest

from tests.builders import V06, V07, V09, V19, findings
from tests.log_builders import (
    BOILER,
    DAY,
    ENGINE,
    FLARE,
    GOOD_ENGINE,
    GOOD_FLARE,
    OPEN_FLARE,
    PIPELINE,
    TOTAL_METER,
    destroyed_nm3,
    first_year,
    log,
    losses_t,
    monitored,
    period,
    refused,
    spells,
)

SHARED = [FLARE, ENGINE, {"id": "both", "kind": "shared_meter", "serves": ["flare", "engine"]}]
ON_SHARED_METER = {
    "methane": 50,
    "both.flow": 600,
    "flare.flare_temperature": 900,
    "flare.flame": 1,
    "engine.running": 1,
}
GAS = {"gas_nm3": 1000, "methane_fraction": 0.5}


def total(device, **figures):
    return {"device": device, "start": DAY, "end": DAY} | figures


@pytest.mark.parametrize("methodology", [V09, V19])
@pytest.mark.parametrize("running", [{}, {"boiler.running": None}])
def test_no_evidence_of_running_earns_nothing(methodology, running):
    readings = {"methane": 50, "boiler.flow": 600} | running
    calculation = monitored([BOILER], period(log(readings)), methodology=methodology)
    assert destroyed_nm3(calculation) == 0
    assert findings(calculation, "no_operation_evidence")


@pytest.mark.parametrize(("hours", "expected_nm3"), [(24, 2600), (22, 2600), (21, 2100), (0, 0)])
def test_idle_hours_that_zero_flow_does_not_explain_take_the_best_hours(hours, expected_nm3):
    day = log({"methane": 50, "engine.flow": spells((2, 0), (1, 1000), (21, 200))}, interval=60)
    calculation = monitored([ENGINE], period(day, operating_hours=[total("engine", hours=hours)]))
    assert destroyed_nm3(calculation) == pytest.approx(expected_nm3)


@pytest.mark.parametrize(("methodology", "expected_nm3"), [(V09, 23.5 * 300), (V19, 23 * 300)])
def test_a_stop_that_zero_flow_shows_costs_its_whole_hour_under_v19(methodology, expected_nm3):
    day = log({"methane": 50, "engine.flow": spells((1, 0), (47, 600))}, interval=30)
    records = period(day, operating_hours=[total("engine", hours=23.5)])
    assert destroyed_nm3(monitored([ENGINE], records, methodology=methodology)) == pytest.approx(expected_nm3)


@pytest.mark.parametrize(("methodology", "expected_nm3"), [(V06, 0), (V07, 300), (V09, 300), (V19, 300)])
def test_the_pipeline_earns_from_v07(methodology, expected_nm3):
    calculation = monitored(
        [PIPELINE], period(log({"methane": 50, "pipeline.flow": 600})), methodology=methodology
    )
    assert destroyed_nm3(calculation) == pytest.approx(expected_nm3)
    assert bool(findings(calculation, "pipeline_not_credited")) == (methodology == V06)


@pytest.mark.parametrize(("methodology", "expected_nm3"), [(V06, 2.25e6), (V09, 2.25e6), (V19, 2.43e6)])
def test_more_gas_used_than_collected_is_flagged_and_capped_before_v19(methodology, expected_nm3):
    totals = [
        total("main", gas_nm3=4.5e6, methane_fraction=0.5),
        total("boiler", gas_nm3=4.86e6, methane_fraction=0.5, hours_run=24),
    ]
    calculation = monitored([BOILER, TOTAL_METER], period(totals=totals), methodology=methodology)
    assert destroyed_nm3(calculation) == pytest.approx(expected_nm3)
    assert findings(calculation, "devices_exceed_total")


def test_a_richer_analyser_at_the_total_meter_does_not_hide_more_gas_in_the_devices():
    readings = GOOD_ENGINE | {"main.flow": 590, "main.methane": 55}
    calculation = monitored([ENGINE, TOTAL_METER], period(log(readings)))
    assert "600 Nm³ of gas" in findings(calculation, "devices_exceed_total")[0].message


def test_the_total_meter_caps_the_year_and_its_gaps_count_as_nothing():
    readings = GOOD_ENGINE | {"main.flow": spells((30, None), (30, 900))}
    assert destroyed_nm3(monitored([ENGINE, TOTAL_METER], period(log(readings)))) == pytest.approx(225)


def test_meters_that_agree_raise_no_finding():
    readings = GOOD_ENGINE | GOOD_FLARE | {"engine.flow": 600.1, "flare.flow": 600.2, "main.flow": 1200.3}
    assert not findings(
        monitored([FLARE, ENGINE, TOTAL_METER], period(log(readings))), "devices_exceed_total"
    )


def test_only_a_site_that_just_flares_may_lack_a_total_meter():
    assert not findings(monitored([FLARE], period(log(GOOD_FLARE))), "no_total_meter")
    calculation = monitored([ENGINE], period(log(GOOD_ENGINE)))
    assert findings(calculation, "no_total_meter")
    assert destroyed_nm3(calculation) == pytest.approx(300)


def test_a_period_without_devices_says_why_it_earns_nothing():
    assert findings(monitored([], period()), "data_gap")[0].path == "devices"


@pytest.mark.parametrize(
    ("readings", "expected_nm3"),
    [
        ({}, 270),
        ({"flare.flame": spells((30, 0), (30, 1))}, 135),
        ({"engine.running": spells((1, 0), (59, 1))}, 0),
    ],
)
def test_a_shared_meter_earns_the_lowest_efficiency_while_all_work(readings, expected_nm3):
    calculation = monitored(SHARED, period(log(ON_SHARED_METER | readings)), methodology=V19)
    assert destroyed_nm3(calculation) == pytest.approx(expected_nm3)


def test_a_shared_meter_earns_nothing_before_v19():
    calculation = monitored(SHARED, period(log(ON_SHARED_METER)))
    assert destroyed_nm3(calculation) == 0
    assert findings(calculation, "shared_meter_not_allowed")


def test_a_device_on_a_shared_meter_may_not_have_its_own_flow():
    assert (
        refused(SHARED, period(log(ON_SHARED_METER | GOOD_FLARE)), methodology=V19).path == "devices.2.serves"
    )


@pytest.mark.parametrize(
    ("devices", "entered", "expected_nm3"),
    [
        ([FLARE], total("flare", efficiency=0.9), 450),
        ([ENGINE], total("engine", hours_run=18), 375),
        ([ENGINE], total("engine"), 0),
        (SHARED, total("both", efficiency=0.9, hours_run=12), 225),
        (SHARED, total("both", efficiency=0.9), 0),
    ],
)
def test_a_total_of_gas(devices, entered, expected_nm3):
    calculation = monitored(devices, period(totals=[entered | GAS]), methodology=V19)
    assert destroyed_nm3(calculation) == pytest.approx(expected_nm3)
    assert bool(findings(calculation, "no_operation_evidence")) == (not expected_nm3)


def test_a_flares_total_needs_an_efficiency_and_is_flagged_above_the_default():
    assert refused([FLARE], period(totals=[total("flare", **GAS)])).path.endswith("totals.0.efficiency")
    entered = period(totals=[total("flare", efficiency=0.9, **GAS)])
    assert findings(monitored([OPEN_FLARE], entered), "flare_efficiency_high")
    assert not findings(monitored([FLARE], entered), "flare_efficiency_high")


def test_a_total_may_lie_beside_logs_but_not_over_them():
    totals = [total("engine", methane_t=1)]
    beside = monitored([ENGINE], period(log(GOOD_ENGINE, "2010-06-02"), end="2010-06-02", totals=totals))
    assert first_year(beside).methane_destroyed_t == pytest.approx(1 + 300 * 0.0007168)
    assert sum(gap.minutes for gap in beside.result.monitoring_periods[0].gaps) == 23 * 60
    assert refused([ENGINE], period(log(GOOD_ENGINE), totals=totals)).path == "monitoring_periods.0.totals.0"


def test_an_excluded_time_takes_its_share_of_a_total():
    exclusion = {"start": f"{DAY} 00:00", "end": f"{DAY} 06:00", "reason": "Meter bypassed"}
    calculation = monitored([ENGINE], period(totals=[total("engine", methane_t=8)], exclusions=[exclusion]))
    assert (first_year(calculation).methane_destroyed_t, losses_t(calculation)["excluded"]) == (6, 2)
    assert "spread totals" in calculation.trace.rulings
