import pytest

from calculations.metering.hourly_table import with_reason_words
from tests.builders import ACM0001_VERSIONS, V09, V19, findings, value
from tests.log_builders import FLARE, GOOD_FLARE, OPEN_FLARE, destroyed_nm3, log, monitored, period, spells

MAINTAINED = {"maintenance": [{"date": "2010-03-01"}]}
EXHAUST = {"flare.exhaust_oxygen": 0.1, "flare.exhaust_methane": 100}
MEASURED = FLARE | {"efficiency": "measured"}


def burn(readings=None, flare=FLARE, methodology=V09):
    return monitored([flare], period(log(GOOD_FLARE | (readings or {}))), methodology=methodology)


def efficiency(calculation):
    return destroyed_nm3(calculation) / 300


def with_tests(*tests):
    return (
        FLARE
        | MAINTAINED
        | {
            "efficiency": "tested",
            "tests": [{"date": day, "efficiency": measured} for day, measured in tests],
        }
    )


def test_an_hourly_mean_does_not_hide_a_cold_flare():
    calculation = burn({"flare.flare_temperature": spells((21, 450), (39, 900))})
    assert destroyed_nm3(calculation) == 0
    assert with_reason_words(calculation.hours)["reason"][0] == "flare cold or its temperature missing"


@pytest.mark.parametrize("methodology", ACM0001_VERSIONS)
@pytest.mark.parametrize("temperature", [None, 1600.1])
def test_no_flare_temperature_earns_nothing(methodology, temperature):
    assert destroyed_nm3(burn({"flare.flare_temperature": temperature}, methodology=methodology)) == 0


def test_a_flare_without_evidence_is_told_what_it_lacks():
    calculation = monitored([FLARE], period(log({"methane": 50, "flare.flow": 600})), methodology=V19)
    assert destroyed_nm3(calculation) == 0
    assert "flare temperature or flame" in findings(calculation, "no_operation_evidence")[0].message


@pytest.mark.parametrize(
    ("channel", "reading", "expected_nm3"),
    [("methane", 50, 295 * 0.9), ("flare.flow", 600, 295 * 0.5), ("flare.flare_temperature", 900, 300 * 0.5)],
)
def test_each_channel_stands_alone_and_a_missing_one_is_outside_the_limits(channel, reading, expected_nm3):
    assert destroyed_nm3(burn({channel: spells((1, None), (59, reading))})) == pytest.approx(expected_nm3)


def test_hours_are_clock_hours():
    assert destroyed_nm3(monitored([FLARE], period(log(GOOD_FLARE, "2010-06-01 00:30")))) == 0


@pytest.mark.parametrize(
    ("readings", "expected"),
    [
        ({}, 0.9),
        ({"flare.flare_temperature": spells((30, 850), (30, 1200))}, 0.9),
        ({"flare.flare_temperature": spells((30, 849), (30, 900))}, 0.45),
        ({"flare.flame": spells((10, 0), (10, None), (40, 1))}, 0.6),
        ({"flare.flow": 1501}, 0),
    ],
)
def test_option_a_by_the_minute(readings, expected):
    assert efficiency(burn(readings, methodology=V19)) == pytest.approx(expected)


def test_an_open_flare_by_the_minute():
    calculation = burn({"flare.flame": spells((12, 1), (48, 0))}, OPEN_FLARE, V19)
    assert efficiency(calculation) == pytest.approx(0.1)


def test_a_low_flare_loses_a_tenth_only_by_the_minute():
    low = FLARE | {"low_height": True}
    assert efficiency(burn(flare=low, methodology=V19)) == pytest.approx(0.8)
    assert efficiency(burn(flare=low, methodology=V09)) == pytest.approx(0.9)
    assert efficiency(burn(EXHAUST, low | MAINTAINED | {"efficiency": "measured"}, V19)) == pytest.approx(
        0.897461
    )


def test_a_flare_of_unstated_height_is_taken_to_be_low():
    calculation = burn(flare=FLARE | {"low_height": None}, methodology=V19)
    assert efficiency(calculation) == pytest.approx(0.8)
    assert findings(calculation, "flare_height_unknown")


def test_option_b1_is_the_mean_of_the_tests_less_five_points():
    flare = with_tests(("2009-12-01", 0.5), ("2010-02-10", 0.99), ("2010-08-10", 0.97))
    calculation = burn(flare=flare, methodology=V19)
    assert efficiency(calculation) == pytest.approx(0.93)
    assert value(calculation, "tested_efficiency:flare", 2010, "period_1") == pytest.approx(0.93)
    assert not findings(calculation, "flare_option_fallback")


@pytest.mark.parametrize(
    ("flare", "methodology", "expected"),
    [
        (with_tests(("2010-02-10", 0.99), ("2010-08-09", 0.99)), V19, 0.9),
        (with_tests(("2010-02-10", 0.99), ("2010-08-10", 0.99)) | {"maintenance": []}, V19, 0.9),
        (with_tests(("2010-02-10", 0.99), ("2010-08-10", 0.99)), V09, 0.9),
        (with_tests(("2010-02-10", 0.8)), V19, 0.75),
        (with_tests(), V19, 0.9),
        (MEASURED, V19, 0.9),
    ],
)
def test_option_b_without_its_records_earns_the_default_at_most(flare, methodology, expected):
    calculation = burn(EXHAUST, flare, methodology)
    assert efficiency(calculation) == pytest.approx(expected)
    assert findings(calculation, "flare_option_fallback")


@pytest.mark.parametrize("methodology", [V09, V19])
def test_measured_efficiency_falls_back_only_in_the_minutes_that_lack_it(methodology):
    assert efficiency(burn(EXHAUST, MEASURED | MAINTAINED, methodology)) == pytest.approx(0.997461)
    patchy = burn(
        EXHAUST | {"flare.exhaust_methane": spells((30, 100), (30, None))}, MEASURED | MAINTAINED, methodology
    )
    assert efficiency(patchy) == pytest.approx((0.997461 + 0.9) / 2)
    assert "30 min" in findings(patchy, "flare_option_fallback")[0].message


def test_one_blank_does_not_lift_a_poorly_burning_hour_to_the_default():
    poor = EXHAUST | {"flare.exhaust_methane": 20_000, "methane": spells((1, None), (59, 50))}
    assert destroyed_nm3(burn(poor, MEASURED)) == pytest.approx(295 * (1 - 9090.9 * 0.02 / 358), rel=1e-5)


def test_option_b2_still_needs_the_makers_limits():
    assert destroyed_nm3(burn(EXHAUST | {"flare.flare_temperature": 800}, MEASURED | MAINTAINED, V19)) == 0


def test_flow_coarser_than_a_minute_is_used_and_flagged_under_tool06_v4():
    by_minute = log({"flare.flare_temperature": 900, "flare.flame": 1})
    by_hour = log({"methane": 50, "flare.flow": 600}, rows=1, interval=60)
    calculation = monitored([FLARE], period(by_minute, by_hour), methodology=V19)
    assert efficiency(calculation) == pytest.approx(0.9)
    assert findings(calculation, "coarse_interval")


def test_an_unstated_height_names_its_field_and_its_tonnes_under_the_id_that_answers_know():
    low, tall = (burn(flare=FLARE | {"low_height": height}, methodology=V19) for height in (None, False))
    (finding,) = [found for found in low.result.findings if found.code == "flare_height_unknown"]
    low_t, tall_t = (run.result.monitoring_periods[0].years[0].methane_destroyed_t for run in (low, tall))
    assert finding.id == "flare_height_unknown:monitoring_periods.0.logs:flare"
    assert finding.path == "devices.0.low_height"
    assert finding.tonnes == pytest.approx((tall_t - low_t) * 21)
