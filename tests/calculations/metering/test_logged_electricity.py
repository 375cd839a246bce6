"""Electricity from a log's columns."""

import random

import pytest

from tests.builders import V09, V19
from tests.log_builders import ENGINE, destroyed_nm3, log, monitored, period, refused, spells

GAS = {"methane": 50, "engine.flow": 600, "engine.running": 1}
MADE, USED = "engine.electricity_generated", "electricity_consumed"
FACTOR = {"parameters__electricity_baseline_factor": {"value": 0.5, "source": "Simulated"}}


def hours(readings, start="2010-06-01", **options):
    return log(GAS | readings, start, rows=24, interval=60, **options)


def day(readings, *, records=None, devices=(ENGINE,), columns=None, **changes):
    stated = {"electricity_consumed_mwh": None} if USED in readings else {}
    logged = period(hours(readings, columns=columns), **(stated | (records or {})))
    return monitored(list(devices), logged, **(FACTOR | changes))


def figure(calculation, key, number=1):
    return calculation.trace.figures[f"period_{number}.2010.{key}"]


def claim(calculation) -> float:
    return sum(year.reductions_tco2e for own in calculation.result.monitoring_periods for year in own.years)


def codes(calculation) -> set[str]:
    return {finding.code for finding in calculation.result.findings}


@pytest.mark.parametrize("methodology", [V09, V19])
@pytest.mark.parametrize(("unit", "scale"), [("kW", 1), ("MW", 0.001), ("kWh", 0.25), ("MWh", 0.00025)])
def test_a_column_earns_what_its_total_does(methodology, unit, scale):
    units = {name: {"unit": unit} for name in (MADE, USED)}
    quarters = log(GAS | {MADE: 1000 * scale, USED: 50 * scale}, rows=96, interval=15, columns=units)
    logged = monitored(
        [ENGINE], period(quarters, electricity_consumed_mwh=None), methodology=methodology, **FACTOR
    )
    totals = {"electricity_generated_mwh": 24, "electricity_consumed_mwh": 1.2}
    assert claim(logged) == pytest.approx(claim(day({}, records=totals, methodology=methodology)))
    assert figure(logged, "logged_generation_mwh").source == f'The logs: "{MADE}" of log-1.csv'


def test_a_gap_earns_no_generation_and_costs_the_highest_consumption():
    found = day({MADE: spells((20, 1000), (4, None)), USED: spells((1, 80), (19, 50), (4, None))})
    assert figure(found, "electricity_generated_mwh").value == pytest.approx(20)
    assert figure(found, "electricity_consumed_mwh").value == pytest.approx(0.08 + 0.95 + 4 * 0.08)
    assert "electricity_gap" in codes(found)


def test_a_counter_bridges_a_gap_in_consumption_but_not_in_generation():
    counts = [1000 + 50 * n + (600 if n > 11 else 0) for n in range(25)]
    counts[10:14] = [None] * 4
    counter = {name: {"unit": "kWh", "totaliser": True} for name in (MADE, USED)}
    found = day({MADE: counts, USED: counts}, columns=counter)
    assert figure(found, "electricity_consumed_mwh").value == pytest.approx(1.8)
    assert figure(found, "electricity_generated_mwh").value == pytest.approx(19 * 0.05)


@pytest.mark.parametrize("methodology", [V09, V19])
def test_blanks_and_impossible_readings_never_raise_a_steady_claim(methodology):
    rng, whole = random.Random(6), claim(day({MADE: 1000, USED: 50}, methodology=methodology))
    for _ in range(8):
        worse = {
            name: [kw, *(rng.choice([kw, kw, None, -1]) for _ in range(23))]
            for name, kw in ((MADE, 1000), (USED, 50))
        }
        assert claim(day(worse, methodology=methodology)) <= whole + 1e-9


def test_an_empty_consumption_column_is_not_zero():
    empty = period(hours({USED: [None] * 24}), electricity_consumed_mwh=None)
    assert "electricity_consumed_mwh" in str(refused([ENGINE], empty))
    stated = day({USED: [None] * 24}, records={"electricity_consumed_mwh": {"2010": 2}})
    assert figure(stated, "electricity_consumed_mwh").value == 2


@pytest.mark.parametrize(("stated", "generated", "consumed"), [(1, 1, 1.2), (30, 24, 30)])
def test_beside_a_total_only_the_more_cautious_counts(stated, generated, consumed):
    totals = {"electricity_generated_mwh": stated, "electricity_consumed_mwh": stated}
    found = day({MADE: 1000, USED: 50}, records=totals)
    assert figure(found, "electricity_generated_mwh").value == pytest.approx(generated)
    assert figure(found, "electricity_consumed_mwh").value == pytest.approx(consumed)
    assert "electricity_given_twice" in codes(found)


def test_engines_add_up_but_never_with_the_sites_meter():
    two, engines = {MADE: 1000, "second.electricity_generated": 500}, [ENGINE, ENGINE | {"id": "second"}]
    for more, mwh in (
        ({}, 36),
        ({"electricity_generated": 1400}, 33.6),
        ({"electricity_generated": 1600}, 36),
    ):
        assert figure(day(two | more, devices=engines), "electricity_generated_mwh").value == pytest.approx(
            mwh
        )


def test_one_column_under_two_engines_counts_once():
    logs = hours({MADE: 1000}), hours({MADE: 1000}, columns={MADE: {"device": "second"}})
    found = monitored([ENGINE, ENGINE | {"id": "second"}], period(*logs), **FACTOR)
    assert figure(found, "electricity_generated_mwh").value == pytest.approx(24)


def test_an_exclusion_costs_what_was_generated_in_it():
    excluded = [{"start": "2010-06-01T00:00", "end": "2010-06-01T02:00", "reason": "A test run"}]
    found = day({MADE: spells((2, 1500), (22, 500))}, records={"exclusions": excluded})
    assert figure(found, "credited_generation_mwh").value == pytest.approx(11)


def test_an_error_code_above_the_capacity_earns_nothing():
    found = day({MADE: spells((23, 1000), (1, 65535))}, energy__installed_capacity_mw=2)
    assert figure(found, "electricity_generated_mwh").value == pytest.approx(23)
    assert "implausible_reading" in codes(found)


def test_a_split_changes_no_sum_and_no_earlier_period():
    readings = GAS | {MADE: 1000, USED: spells((20, 50), (4, None), (22, 90), (2, None))}
    both, unstated = log(readings, interval=60), {"electricity_consumed_mwh": None}
    first, second = period(both, **unstated), period(both, start="2010-06-02", **unstated)
    split = monitored([ENGINE], first, second, **FACTOR)
    assert claim(split) == pytest.approx(claim(monitored([ENGINE], first | {"end": "2010-06-02"}, **FACTOR)))
    assert figure(split, "electricity_consumed_mwh").value == pytest.approx(1.2)
    assert figure(split, "electricity_consumed_mwh", 2).value == pytest.approx(1.98 + 6 * 0.09 - 0.2)


@pytest.mark.parametrize(
    ("more", "earning"),
    [({}, 20), ({"engine.running": spells((12, 1), (12, None))}, 12)],
    ids=["alone", "beside"],
)
def test_output_shows_an_engine_running_only_where_nothing_else_speaks(more, earning):
    readings = {"methane": 50, "engine.flow": 600, MADE: spells((20, 1000), (2, 0), (2, None))} | more
    found = monitored([ENGINE], period(log(readings, interval=60)), **FACTOR)
    assert destroyed_nm3(found) == pytest.approx(earning * 300)


def test_a_meters_offset_at_rest_does_not_show_the_engine_running():
    readings = {"methane": 50, "engine.flow": 600, MADE: spells((12, 1000), (6, 200), (6, 3))}
    found = monitored(
        [ENGINE],
        period(log(readings, interval=60)),
        methodology=V19,
        energy__installed_capacity_mw=1,
        **FACTOR,
    )
    assert destroyed_nm3(found) == pytest.approx(18 * 300)
