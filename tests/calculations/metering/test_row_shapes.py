"""Readings seconds apart, long tables and changes of state earn what their clean twins do, and never more."""

import random
from dataclasses import replace
from datetime import datetime, timedelta

import pytest

from tests.builders import V09, V19, findings, run
from tests.log_builders import (
    DAY,
    ENGINE,
    FLARE,
    GOOD_ENGINE,
    GOOD_FLARE,
    OPEN_FLARE,
    destroyed_nm3,
    first_year,
    log,
    monitored,
    period,
    site,
    spells,
)

NM3_COUNTER = {"engine.flow": {"unit": "Nm3", "totaliser": True}}


def timed(readings, seconds, columns=None, **keys):
    """A log with a row at each of these seconds of the day."""
    simulated = log(readings, rows=len(seconds), columns=columns)
    rows = [
        f"{datetime.fromisoformat(DAY) + timedelta(seconds=second)},{row.partition(',')[2]}"
        for second, row in zip(seconds, simulated.rows, strict=True)
    ]
    return replace(simulated, rows=rows, mapping=simulated.mapping | keys)


def fast(readings, seconds=range(0, 600, 10), interval=10, **keys):
    return timed(readings, seconds, interval_minutes=None, interval_seconds=interval, **keys)


def events(states):
    return timed(
        {"flare.flame": [*states.values()]}, [*states], interval_minutes=None, stamp=None, events=True
    )


def long(simulated):
    tags = simulated.header.split(",")[1:]
    cells = [row.split(",") for row in simulated.rows]
    rows = [f"{row[0]},{tag},{row[n]}" for n, tag in enumerate(tags, 1) for row in cells if row[n]]
    mapping = simulated.mapping | {"tag": "tag", "value": "value"}
    return replace(simulated, header="time,tag,value", rows=rows, mapping=mapping)


def destroyed(device, *logs, methodology=V19):
    return destroyed_nm3(monitored([device], period(*logs), methodology=methodology))


def by_engine(*logs):
    return destroyed(ENGINE, *logs, methodology=V09)


def one_of_sixty(usual, odd):
    return spells((8, usual), (1, odd), (51, usual))


SWINGING = {"engine.flow": [300, 900] * 30, "methane": [60, 40] * 30, "engine.running": 1}


@pytest.mark.parametrize(
    "arranged",
    [
        lambda whole: [whole],
        lambda whole: [long(whole)],
        lambda whole: [whole, whole],
        lambda whole: [replace(whole, rows=whole.rows[::-1])],
        lambda whole: [replace(whole, rows=whole.rows[:9]), replace(whole, rows=whole.rows[9:])],
        lambda whole: [fast({header: cells}) for header, cells in SWINGING.items()],
    ],
    ids=["wide", "long", "twice", "newest first", "split inside a minute", "a file for each channel"],
)
def test_flow_meets_methane_reading_by_reading(arranged):
    # (180 + 360) / 2 Nm³/h for ten minutes. The means would give 300 Nm³/h.
    assert by_engine(*arranged(fast(SWINGING))) == pytest.approx(45)


def test_actual_flow_meets_its_pressure_reading_by_reading():
    readings = GOOD_ENGINE | {"engine.flow": [300, 900] * 30, "gas_temperature": 0}
    simulated = fast(
        readings | {"gas_pressure": [202.65, 101.325] * 30}, columns={"engine.flow": {"unit": "m3/h"}}
    )
    assert by_engine(simulated) == pytest.approx(750 * 0.5 / 6)


def test_a_fast_meter_beside_a_slow_analyser():
    gas = fast({"engine.flow": [300, 900] * 30})
    assert by_engine(gas, log({"methane": 50, "engine.running": 1}, rows=1, interval=10)) == pytest.approx(50)


@pytest.mark.parametrize(
    ("seconds", "interval", "stamp"),
    [
        (range(7, 607, 10), 10, "start"),
        (range(10, 610, 10), 10, "end"),
        (range(3, 603, 10), 10, "end"),
        ([60 + second + (second // 10) % 3 - 1 for second in range(0, 600, 10)], 10, "start"),
        ([round(n * 10.35) for n in range(58)], 10, "start"),
        ([round(n * 7.5) for n in range(81)], 7.5, "start"),
        (range(0, 630, 45), 45, "start"),
        (range(0, 630, 90), 90, "start"),
        (range(0, 600, 120), 120, "start"),
        (range(600), 1, "start"),
    ],
)
def test_any_beat_fills_its_minutes(seconds, interval, stamp):
    assert by_engine(fast(GOOD_ENGINE, seconds, interval, stamp=stamp)) == pytest.approx(50)


@pytest.mark.parametrize(
    ("header", "odd"),
    [
        ("flare.flame", 0),
        ("flare.flare_temperature", 849),
        ("flare.flare_temperature", 1201),
        ("flare.flow", 99),
        ("flare.flow", -1),
        ("methane", 101),
        *((header, None) for header in GOOD_FLARE),
    ],
)
def test_one_poor_reading_costs_its_minute(header, odd):
    readings = GOOD_FLARE | {header: one_of_sixty(GOOD_FLARE[header], odd)}
    assert destroyed(FLARE, fast(readings)) == pytest.approx(9 * 4.5)


def test_a_steady_reading_at_a_limit_stays_inside_it():
    flare = FLARE | {"temperature_c": [850.3, 1200]}
    assert destroyed(flare, fast(GOOD_FLARE | {"flare.flare_temperature": 850.3})) == pytest.approx(45)


def test_readings_of_one_second_that_disagree_are_a_conflict():
    other = fast(GOOD_ENGINE | {"methane": one_of_sixty(50, 51)})
    calculation = monitored([ENGINE], period(fast(GOOD_ENGINE), other))
    assert destroyed_nm3(calculation) == pytest.approx(45)
    assert findings(calculation, "overlap_conflict")


@pytest.mark.parametrize("stamp", ["start", "end"])
def test_a_fast_totaliser(stamp):
    counts = fast(
        {"engine.flow": [1000 + 2 * n for n in range(61)]},
        range(0, 610, 10),
        columns=NM3_COUNTER,
        stamp=stamp,
    )
    calculation = monitored([ENGINE], period(counts, log({"methane": 50, "engine.running": 1})))
    assert destroyed_nm3(calculation) == pytest.approx(60)
    assert any("adds up to 120 Nm³" in finding.message for finding in findings(calculation, "table_read"))


def test_an_amount_counts_once_however_late_the_next_row():
    seconds = [round(n * 10.35) for n in range(58)]
    amounts = fast(GOOD_ENGINE | {"engine.flow": 2}, seconds, columns={"engine.flow": {"unit": "Nm3"}})
    assert by_engine(amounts) == pytest.approx(58)


def test_a_fast_counter_of_consumption_runs_on_through_a_gap():
    seconds = [0, 10, 20, 43_200, 86_390, 86_400]
    kwh = {"electricity_consumed": {"unit": "kWh", "totaliser": True}}
    counts = fast({"electricity_consumed": [500 + second / 100 for second in seconds]}, seconds, columns=kwh)
    logged = period(log(GOOD_ENGINE), counts, electricity_consumed_mwh=None)
    stated = period(log(GOOD_ENGINE), electricity_consumed_mwh=0.864)
    emissions = [first_year(monitored([ENGINE], records)).project_tco2e for records in (logged, stated)]
    assert emissions[0] == pytest.approx(emissions[1])
    assert emissions[0] > 0


@pytest.mark.parametrize("seed", range(6))
def test_losing_fast_readings_never_raises_the_claim(seed):
    chance = random.Random(seed)
    spans = {"flare.flow": (90, 1500), "methane": (20, 60), "flare.flare_temperature": (840, 1100)}
    readings = {header: [chance.randint(*span) for _ in range(60)] for header, span in spans.items()}
    whole = fast(readings | {"flare.flame": [int(chance.random() < 0.95) for _ in range(60)]})
    before = destroyed(FLARE, whole)
    assert before > 0
    for simulated in (whole, long(whole)):
        fewer = replace(simulated, rows=[row for row in simulated.rows if chance.random() < 0.95])
        assert destroyed(FLARE, fewer) <= before + 1e-9


GAS = log({"flare.flow": 600, "methane": 50})


def test_a_minute_with_any_time_off_is_not_on():
    # On from 00:10:30, but for two seconds in 00:20.
    assert destroyed(OPEN_FLARE, GAS, events({630: "ON", 1210: "OFF", 1212: "ON"})) == pytest.approx(48 * 2.5)


def test_a_later_log_of_changes_ends_the_last_state_of_an_earlier_one():
    calculation = monitored(
        [OPEN_FLARE], period(GAS, events({0: 1}), events({600: 0, 1200: 1})), methodology=V19
    )
    assert destroyed_nm3(calculation) == pytest.approx(50 * 2.5)
    assert not findings(calculation, "overlap_conflict")


@pytest.mark.parametrize(("second_filter", "counted"), [({"unit": "2"}, 2), ({"Unit": "1"}, 1), (None, 1)])
def test_a_column_counts_once_unless_filters_part_its_rows(second_filter, counted):
    fleet = log({"engine.flow": 600}, rows=10)
    fleet = replace(
        fleet, header="unit,time,flow", rows=[f"{unit},{row}" for row in fleet.rows for unit in (1, 2)]
    )
    evidence = log({"methane": 50, "engine.running": 1, "other.running": 1})
    meters = [
        replace(
            fleet,
            mapping=fleet.mapping
            | {"rows": rows, "columns": {"flow": {"device": name, "quantity": "flow", "unit": "Nm3/h"}}},
        )
        for name, rows in (("engine", {"unit": "1"}), ("other", second_filter))
    ]
    calculation = run(*site([ENGINE, ENGINE | {"id": "other"}], period(evidence, *meters)))
    assert destroyed_nm3(calculation) == pytest.approx(50 * counted)
    assert bool(findings(calculation, "counted_twice")) == (counted == 1)
