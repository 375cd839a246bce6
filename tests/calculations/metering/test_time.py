"""Gaps, substitution, exclusions, and readings that cross hours, years, periods and changes of the clock."""

from datetime import datetime, timedelta

import pytest

from calculations.metering.hourly_table import totals_by, with_reason_words
from tests.builders import V09, V19, findings
from tests.log_builders import (
    DAY,
    ENGINE,
    FLARE,
    GOOD_ENGINE,
    GOOD_FLARE,
    destroyed_nm3,
    log,
    monitored,
    period,
    refused,
    spells,
)

METHANE_GAP = GOOD_ENGINE | {"methane": spells((240, 50), (60, None), (240, 50))}


def excluding(start, end, **keys):
    return [{"start": f"{DAY} {start}", "end": f"{DAY} {end}", "reason": "Analyser fault"} | keys]


def test_two_blank_days_earn_nothing_and_are_listed():
    days = log(GOOD_ENGINE | {"engine.flow": spells((7 * 24, 600), (48, None))}, interval=60)
    calculation = monitored([ENGINE], period(days, end="2010-06-09"))
    assert destroyed_nm3(calculation) == pytest.approx(7 * 24 * 300)
    (gap,) = calculation.result.monitoring_periods[0].gaps
    assert (gap.start, gap.end, gap.minutes) == (datetime(2010, 6, 8), datetime(2010, 6, 10), 48 * 60)
    assert "48 hours" in findings(calculation, "data_gap")[0].message


@pytest.mark.parametrize(("methodology", "deviation"), [(V09, True), (V19, False)])
def test_substitution_is_off_unless_asked_for_and_a_deviation_before_v19(methodology, deviation):
    assert destroyed_nm3(
        monitored([ENGINE], period(log(METHANE_GAP)), methodology=methodology)
    ) == pytest.approx(2400)
    calculation = monitored([ENGINE], period(log(METHANE_GAP), substitution=True), methodology=methodology)
    assert destroyed_nm3(calculation) == pytest.approx(2700)
    assert findings(calculation, "data_substituted")
    assert bool(findings(calculation, "substitution_deviation")) == deviation


def test_excluded_readings_are_no_reference_for_substitution():
    readings = GOOD_ENGINE | {"methane": spells((240, 90), (60, None), (240, 50))}
    calculation = monitored(
        [ENGINE], period(log(readings), substitution=True, exclusions=excluding("00:00", "04:00"))
    )
    assert destroyed_nm3(calculation) == pytest.approx(5 * 300)


def test_substitution_stops_at_new_year_so_that_a_later_period_could_not_change_a_closed_year():
    night = period(
        log(METHANE_GAP, "2010-12-31 19:30"), start="2010-12-31", end="2011-01-01", substitution=True
    )
    assert destroyed_nm3(monitored([ENGINE], night)) == pytest.approx(2400)


def test_a_substituted_flow_does_not_show_a_flare_inside_its_limits():
    readings = GOOD_FLARE | {"flare.flow": spells((60, 600), (60, None), (60, 600))}
    calculation = monitored([FLARE], period(log(readings), substitution=True), methodology=V19)
    assert destroyed_nm3(calculation) == pytest.approx(2 * 270)
    assert "maker's limits" in with_reason_words(calculation.hours)["reason"][1]


@pytest.mark.parametrize(("device", "expected_nm3"), [(None, 225 + 202.5), ("engine", 225 + 270)])
def test_an_excluded_time_earns_nothing(device, expected_nm3):
    records = period(log(GOOD_ENGINE | GOOD_FLARE), exclusions=excluding("00:10", "00:25", device=device))
    assert destroyed_nm3(monitored([ENGINE, FLARE], records)) == pytest.approx(expected_nm3)


def test_a_reading_stands_for_its_own_interval_and_no_longer():
    sparse = log(GOOD_ENGINE, interval=15, times=[datetime(2010, 6, 1, 0, 3), datetime(2010, 6, 1, 0, 48)])
    assert monitored([ENGINE], period(sparse)).hours["minutes"][:3].to_list() == [27, 3, 0]


def test_a_reading_is_shared_by_minutes_between_years_and_between_periods():
    straddling = log(GOOD_ENGINE, "2010-12-31 23:48", rows=1, interval=15)
    years = monitored([ENGINE], period(straddling, start="2010-12-31", end="2011-01-01"))
    periods = monitored(
        [ENGINE], period(straddling, start="2010-12-31"), period(straddling, start="2011-01-01")
    )
    for calculation in (years, periods):
        assert totals_by(calculation.hours, "year")["destroyed_nm3"].to_list() == pytest.approx([60, 15])


def test_the_same_log_twice_counts_once_and_logs_that_disagree_count_as_missing():
    assert destroyed_nm3(monitored([ENGINE], period(log(GOOD_ENGINE), log(GOOD_ENGINE)))) == pytest.approx(
        300
    )
    calculation = monitored(
        [ENGINE], period(log(GOOD_ENGINE), log(GOOD_ENGINE | {"engine.flow": 700}, rows=20))
    )
    assert destroyed_nm3(calculation) == pytest.approx(200)
    assert findings(calculation, "overlap_conflict")


def test_a_meter_replaced_by_one_of_another_kind_continues_the_flow():
    readings = GOOD_ENGINE | {"gas_temperature": 0, "gas_pressure": 101.325}
    actual = log(readings, f"{DAY} 00:30", columns={"engine.flow": {"unit": "m3/h"}})
    assert destroyed_nm3(monitored([ENGINE], period(log(GOOD_ENGINE), actual))) == pytest.approx(450)


@pytest.mark.parametrize(
    ("zone", "day", "hours"),
    [
        ("Europe/Berlin", "2010-03-28", [0, 1, *range(3, 24)]),
        ("Europe/Berlin", "2010-10-31", [0, 1, 2, *range(2, 24)]),
        ("America/Sao_Paulo", "2010-10-17", list(range(1, 24))),
        ("Asia/Kathmandu", DAY, list(range(24))),
    ],
)
def test_a_day_has_the_hours_of_the_sites_clock(zone, day, hours):
    times = [datetime.fromisoformat(day) + timedelta(hours=h, minutes=m) for h in hours for m in range(60)]
    calculation = monitored([FLARE], period(log(GOOD_FLARE, times=times), start=day), time_zone=zone)
    assert calculation.hours["hour"].dt.hour().to_list() == hours
    assert destroyed_nm3(calculation) == pytest.approx(270 * len(hours))
    assert not findings(calculation, "data_gap")


@pytest.mark.parametrize(
    ("start", "end", "key"), [(DAY, "2010-06-02", "start"), ("2014-12-31", "2015-01-01", "end")]
)
def test_periods_may_not_overlap_or_leave_the_crediting_period(start, end, key):
    assert refused([ENGINE], period(), period(start=start, end=end)).path == f"monitoring_periods.1.{key}"
