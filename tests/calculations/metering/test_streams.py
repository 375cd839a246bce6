"""From flow and methane readings to methane: TOOL08's options, samples, and readings that cannot be right."""

import pytest

from tests.builders import V06, V07, V09, V19, findings
from tests.log_builders import (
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

AT_40_C = {"gas_temperature": 40, "gas_pressure": 100}
NORMAL_M3 = 600 * (100 / 101.325) * (273.15 / 313.15)
# Water boils at 7.3844 kPa at 40 °C and at 19.946 kPa at 60 °C (IAPWS-IF97).
DRY_AT_40_C, DRY_AT_60_C = 1 - 0.073844, 1 - 0.19946
M3_PER_KMOL = 8.314 * 273.15 / 101.325
HALF_NITROGEN = (16.04 + 28.01) / 2
ACTUAL = {"engine.flow": {"unit": "m3/h"}}
SAMPLES = [
    {"date": f"2010-{month:02}-15", "methane": methane}
    for month, methane in ((1, 0.48), (4, 0.50), (7, 0.52), (10, 0.50))
]


def hour_of(readings, unit="Nm3/h", flow=None, methane=None):
    columns = {"engine.flow": {"unit": unit, "basis": flow}, "methane": {"basis": methane}}
    return period(log(GOOD_ENGINE | readings, columns=columns))


def sampled_year(readings, samples):
    readings = {header: cells for header, cells in readings.items() if header != "methane"}
    return period(log(readings), start="2010-01-01", end="2010-12-31", methane_samples=samples)


@pytest.mark.parametrize(
    ("unit", "flow", "methane", "extra", "gas_nm3"),
    [
        pytest.param("m3/h", "dry", "dry", {}, NORMAL_M3, id="A"),
        pytest.param("m3/h", "dry", "wet", {}, NORMAL_M3, id="A, wet fraction"),
        pytest.param("m3/h", "wet", "dry", {}, NORMAL_M3 * DRY_AT_40_C, id="B, saturated"),
        pytest.param(
            "m3/h",
            "wet",
            "dry",
            {"moisture": 0.03},
            NORMAL_M3 / (1 + 0.03 / 18.0152 * M3_PER_KMOL),
            id="B, measured",
        ),
        pytest.param("m3/h", "wet", "wet", {}, NORMAL_M3, id="C"),
        pytest.param("m3/h", None, "dry", {}, NORMAL_M3, id="one basis"),
        pytest.param("kg/h", "dry", "dry", {}, 600 / HALF_NITROGEN * M3_PER_KMOL, id="D"),
        pytest.param(
            "kg/h", "dry", "dry", {"carbon_dioxide": 50}, 600 / 30.025 * M3_PER_KMOL, id="D with CO2"
        ),
        pytest.param(
            "kg/h",
            "wet",
            "dry",
            {},
            600 / (1 + 7.3844 * 18.0152 / (92.6156 * HALF_NITROGEN)) / HALF_NITROGEN * M3_PER_KMOL,
            id="E",
        ),
        pytest.param("kg/h", "wet", "wet", {}, 600 / HALF_NITROGEN * M3_PER_KMOL, id="F"),
    ],
)
def test_tool08_options(unit, flow, methane, extra, gas_nm3):
    calculation = monitored([ENGINE], hour_of(AT_40_C | extra, unit, flow, methane), methodology=V19)
    assert destroyed_nm3(calculation) == pytest.approx(gas_nm3 / 2, rel=1e-6)
    is_marked = any(
        "TOOL08" in finding.message for finding in calculation.result.findings if finding.code == "unverified"
    )
    assert is_marked == (unit == "kg/h" or methane == "dry")


@pytest.mark.parametrize(
    ("readings", "dry_share"),
    [
        ({"gas_temperature": 59.9}, 1),
        ({"gas_temperature": 60.0}, DRY_AT_60_C),
        ({"gas_temperature": 60.1}, 1 - 0.20038),
        ({"gas_temperature": 70, "moisture": 0.05}, 1),
        ({"gas_temperature": 70, "moisture": 0.06}, 1 / (1 + 0.06 / 18.0152 * M3_PER_KMOL)),
    ],
)
def test_flow_declared_dry_must_be_shown_dry(readings, dry_share):
    calculation = monitored([ENGINE], hour_of(AT_40_C | readings, flow="dry"))
    assert destroyed_nm3(calculation) == pytest.approx(300 * dry_share, rel=2e-5)
    assert bool(findings(calculation, "flow_not_dry")) == (dry_share < 1)


@pytest.mark.parametrize(("methodology", "flagged"), [(V06, True), (V07, True), (V09, False)])
def test_v06_and_v07_want_a_wet_basis(methodology, flagged):
    calculation = monitored([ENGINE], hour_of({}, methane="dry"), methodology=methodology)
    assert bool(findings(calculation, "methane_basis")) == flagged


@pytest.mark.parametrize(
    ("given", "lacking"), [("gas_temperature", "gas_pressure"), ("gas_pressure", "gas_temperature")]
)
def test_actual_volume_is_never_taken_without_temperature_and_pressure(given, lacking):
    assert lacking.replace("_", " ") in refused([ENGINE], hour_of({given: AT_40_C[given]}, "m3/h")).message
    assert destroyed_nm3(monitored([ENGINE], hour_of(AT_40_C | {lacking: None}, "m3/h"))) == 0


def test_the_refusal_of_actual_volume_names_each_quantity_to_map():
    assert refused([ENGINE], hour_of({}, "m3/h")).message.endswith("Map gas_temperature and gas_pressure.")
    assert refused([ENGINE], hour_of({"gas_pressure": 100}, "m3/h")).message.endswith("Map gas_temperature.")


def test_a_flow_need_not_name_the_only_device():
    hour = period(log({"methane": 50, "flow": 600, "running": 1}))
    assert destroyed_nm3(monitored([ENGINE], hour)) == pytest.approx(300)
    assert refused([ENGINE, FLARE], hour).path == "monitoring_periods.0.logs.0.columns.flow.device"


def test_flow_and_methane_are_multiplied_reading_by_reading():
    readings = GOOD_ENGINE | {"engine.flow": [100, 900], "methane": [60, 40]}
    halves = log(readings, interval=30, columns={"engine.flow": {"unit": "Nm3"}})
    assert destroyed_nm3(monitored([ENGINE], period(halves))) == pytest.approx(420)


def test_a_wild_temperature_is_flagged_and_not_credited_and_nothing_is_rounded():
    readings = GOOD_ENGINE | {"gas_temperature": [45, 78.333, 1370], "gas_pressure": 101.325}
    calculation = monitored([ENGINE], period(log(readings, columns=ACTUAL)))
    assert destroyed_nm3(calculation) == pytest.approx(5 * 273.15 * (1 / 318.15 + 1 / 351.483), rel=1e-12)
    assert "1370 °C" in findings(calculation, "implausible_reading")[0].message


def test_a_wild_reading_that_no_equation_needs_is_still_flagged():
    calculation = monitored([ENGINE], hour_of({"gas_temperature": 1370}))
    assert destroyed_nm3(calculation) == pytest.approx(300)
    assert findings(calculation, "implausible_reading")


@pytest.mark.parametrize(
    ("readings", "possible"),
    [
        ({"methane": 100}, True),
        ({"methane": 100.1}, False),
        ({"methane": -0.1}, False),
        ({"engine.flow": -1}, False),
        ({"engine.flow": 3.7e-19}, True),
        ({"gas_temperature": -40}, True),
        ({"gas_temperature": -40.1}, False),
        ({"gas_temperature": 150}, True),
        ({"gas_temperature": 150.1}, False),
        ({"gas_pressure": 0}, False),
    ],
)
def test_an_impossible_reading_counts_as_missing(readings, possible):
    calculation = monitored([ENGINE], hour_of(AT_40_C | readings, "m3/h"))
    assert (destroyed_nm3(calculation) > 0) == possible
    assert bool(findings(calculation, "implausible_reading")) != possible


@pytest.mark.parametrize(("kpa", "flagged"), [(1013, True), (4, True), (104, False)])
def test_a_pressure_that_suggests_the_wrong_unit_is_flagged(kpa, flagged):
    calculation = monitored([ENGINE], hour_of(AT_40_C | {"gas_pressure": kpa}, "m3/h"))
    assert bool(findings(calculation, "unusual_pressure")) == flagged


def test_words_and_blanks_are_missing_and_zero_is_a_reading():
    calculation = monitored([ENGINE], hour_of({"engine.flow": [120, "no data", "n/a", None, 0]}))
    assert calculation.hours.select("minutes", "gap_minutes").row(0) == (2, 58)
    assert destroyed_nm3(calculation) == pytest.approx(1)


@pytest.mark.parametrize(("minutes", "flagged"), [(1440, True), (1439, False)])
def test_a_reading_stuck_for_a_day_is_a_warning_and_changes_no_figure(minutes, flagged):
    readings = GOOD_ENGINE | {"engine.flow": spells((7, 0), (minutes, 600))}
    calculation = monitored([ENGINE], period(log(readings), end="2010-06-02"))
    assert destroyed_nm3(calculation) == pytest.approx(5 * minutes)
    assert (
        any("flow of engine" in finding.message for finding in findings(calculation, "stuck_reading"))
        == flagged
    )


def test_samples_give_the_lower_end_of_the_95_percent_interval():
    calculation = monitored([ENGINE], sampled_year(GOOD_ENGINE, SAMPLES))
    # Mean 0.5, standard deviation 0.0163299, and t = 3.182446 for three degrees of freedom.
    assert destroyed_nm3(calculation) == pytest.approx(600 * (0.5 - 3.182446 * 0.0163299 / 2))
    assert not findings(calculation, "too_few_samples")


def test_v09_wants_a_sample_each_quarter_and_none_with_a_measured_flare():
    calculation = monitored([FLARE | {"efficiency": "measured"}], sampled_year(GOOD_FLARE, SAMPLES[:3]))
    assert "Q4" in findings(calculation, "too_few_samples")[0].message
    assert findings(calculation, "sampling_not_allowed")


@pytest.mark.parametrize(("samples", "key"), [([], "logs"), (SAMPLES[:1], "methane_samples")])
def test_flow_without_a_usable_methane_fraction_is_refused(samples, key):
    assert refused([ENGINE], sampled_year(GOOD_ENGINE, samples)).path == f"monitoring_periods.0.{key}"
