"""Faults that break a law only in company, and too seldom for a few seeds to meet them."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from tests.builders import V09, V19
from tests.calculations.laws.comparisons import Comparison, claims_to_date, yearly_claims
from tests.calculations.laws.laws import written_as
from tests.calculations.laws.plant import GAS, LOG, Meter, Plant, Spell, midnight
from tests.farm_builders import V12, V21, farm, herd
from tests.log_builders import (
    ENGINE,
    FLARE,
    GOOD_ENGINE,
    OPEN_FLARE,
    TOTAL_METER,
    destroyed_nm3,
    log,
    monitored,
    period,
)

DAYS = tuple(date(2022, 6, day) for day in range(1, 7))
MEASURED_FLARE = FLARE | {"efficiency": "measured"}


def steady(methodology, devices, flows_nm3_h, **more):
    """Six days of logs. A farm's herd gives less than these meters show, so its side binds under v21."""
    meters = {
        device["id"]: Meter((flow,) * 6, (LOG,) * 6)
        for device, flow in zip(devices, flows_nm3_h, strict=True)
    }
    design = {"programme": "vcs", "crediting_period": {"start": str(DAYS[0]), "end": "2028-12-31"}}
    if methodology in (V12, V21):
        design["farms"] = [farm(herd(head=40_000))]
    if methodology == V19:
        design |= {"baseline__requirement": "share", "baseline__required_share": 0.5}
    return Plant(methodology, DAYS, tuple(devices), meters, design, **more)


def showing(plant, header, reading=None, days=DAYS):
    spell = Spell(header, midnight(days[0]), midnight(days[-1] + timedelta(1)), reading)
    return replace(plant, spells=(*plant.spells, spell))


def rises(plant, worse):
    return Comparison("worse", plant, worse, claims_to_date, may_fall=True).breaks()


@pytest.mark.parametrize("methodology", [V19, V21])
def test_a_total_meter_shows_the_gas_of_a_flare_that_never_had_a_flow(methodology):
    plant = steady(methodology, [OPEN_FLARE, ENGINE, TOTAL_METER], [300, 700, 1000])
    assert not rises(plant, showing(plant, "flare.flow"))


def test_a_burning_flare_that_never_had_a_flow_still_emits():
    plant = steady(V21, [FLARE, ENGINE], [300, 700])
    assert not rises(plant, showing(plant, "flare.flow"))


def test_a_total_meter_that_reads_low_does_not_excuse_a_burning_flare():
    plant = steady(V21, [OPEN_FLARE, ENGINE, TOTAL_METER], [100, 900, 890])
    assert not rises(plant, showing(plant, "flare.flow", days=DAYS[1:5]))


def test_a_standby_flare_with_a_flow_but_no_pressure_is_not_at_rest():
    plant = steady(V21, [FLARE | {"standby": True}, ENGINE], [300, 700], logs_actual_flow=True)
    venting = showing(plant, "flare.flame", 0, DAYS[1:3])
    assert not rises(venting, showing(venting, "flare.gas_pressure", days=DAYS[1:3]))


def test_an_exhaust_analyser_that_logs_only_zeros_is_dead():
    plant = steady(V09, [MEASURED_FLARE], [600])
    zeros, blanks = (
        showing(
            showing(plant, "flare.exhaust_oxygen", reading, DAYS[1:]),
            "flare.exhaust_methane",
            reading,
            DAYS[1:],
        )
        for reading in (0, None)
    )
    assert yearly_claims(zeros) == pytest.approx(yearly_claims(blanks))


def test_a_totals_measured_efficiency_needs_its_exhaust_analyser():
    def stating_more(periods):
        return [records | {"totals": [records["totals"][0] | {"efficiency": 0.99}]} for records in periods]

    analyser = {"id": "AT", "quantity": "exhaust_methane", "accuracy": 0.03, "in_service_to": str(DAYS[1])}
    plant = written_as(steady(V09, [MEASURED_FLARE], [600], instruments=(analyser,)), GAS)
    (year,) = replace(plant, edit_periods=stating_more).results[0]["years"]
    assert year["methane_destroyed_t"] == pytest.approx(year["methane_sent_t"] * (2 * 0.99 + 4 * 0.9) / 6)


@pytest.mark.parametrize("quantity", ["gas_temperature", "gas_pressure"])
def test_days_without_a_gas_instrument_cost_a_total_what_they_cost_a_log(quantity):
    gauge = {"id": "gauge", "quantity": quantity, "accuracy": 0.01, "in_service_to": str(DAYS[1])}
    plant = steady(V09, [FLARE], [600], logs_actual_flow=True, instruments=(gauge,))
    for recorded in (plant, written_as(plant, GAS)):
        (year,) = recorded.results[0]["years"]
        assert year["methane_destroyed_t"] == pytest.approx(600 * 48 * 0.5 * plant.density * 0.9)


def test_later_samples_revise_the_mean_that_stands_in_for_a_dead_exhaust_analyser():
    samples = tuple({"date": str(day), "methane": 0.5 + 0.01 * day.day} for day in DAYS)
    plant = steady(V09, [MEASURED_FLARE], [600], samples=samples, exhaust_methane_mg_m3=10_000)
    whole = showing(plant, "flare.exhaust_methane", days=DAYS[5:])
    assert yearly_claims(replace(whole, cuts=(DAYS[4],))) == pytest.approx(yearly_claims(whole), abs=1e-6)


@pytest.mark.parametrize(
    ("column", "records"),
    [
        ("methane", {"methane_samples": [{"date": day, "methane": 0.5} for day in ["2010-06-02"] * 2]}),
        (
            "engine.running",
            {
                "operating_hours": [
                    {"device": "engine", "start": "2010-06-02", "end": "2010-06-02", "hours": 24}
                ]
            },
        ),
    ],
)
def test_records_stand_in_for_a_column_that_a_later_log_lacks(column, records):
    first = log(GOOD_ENGINE, "2010-06-01", rows=24, interval=60)
    fewer = {header: reading for header, reading in GOOD_ENGINE.items() if header != column}
    second = log(fewer, "2010-06-02", rows=24, interval=60)
    whole = monitored([ENGINE], period(first, second, end="2010-06-02", **records))
    split = monitored([ENGINE], period(first), period(second, start="2010-06-02", **records))
    assert [destroyed_nm3(whole), destroyed_nm3(split)] == pytest.approx([600 * 48 * 0.5] * 2)


def test_a_total_meters_total_that_reads_low_excuses_no_lost_day():
    plant = steady(V19, [ENGINE, OPEN_FLARE, TOTAL_METER], [800, 400, 960])
    lost = replace(plant.meters["flare"], forms=(LOG, LOG, None, LOG, LOG, LOG))
    plant = replace(plant, meters=plant.meters | {"main": Meter((960,) * 6, (GAS,) * 6)})
    assert not rises(plant, replace(plant, meters=plant.meters | {"flare": lost}))
