import pytest

from tests.builders import V09, V19, findings
from tests.log_builders import ENGINE, GOOD_ENGINE, destroyed_nm3, log, monitored, period, refused

START, END = "2010-11-01", "2010-12-31"
DAILY_NM3 = 300 * 24
LOGGED = period(log(GOOD_ENGINE, START, rows=61 * 24, interval=60), start=START, end=END)
TOTAL = {
    "device": "engine",
    "start": START,
    "end": END,
    "gas_nm3": 61 * 24 * 600,
    "methane_fraction": 0.5,
    "hours_run": 61 * 24,
}
ENTERED = period(start=START, end=END, totals=[TOTAL])
RAN_OUT = {"date": "2009-11-21", "due": "2010-11-21"}
logged_or_entered = pytest.mark.parametrize("records", [LOGGED, ENTERED], ids=["logs", "total"])


def meter(**keys):
    return {"id": "FT-1", "quantity": "flow", "device": "engine", "accuracy": 0.02} | keys


def days_credited(*instruments, records=LOGGED):
    calculation = monitored([ENGINE], records, instruments=list(instruments))
    return destroyed_nm3(calculation) / DAILY_NM3, calculation


@logged_or_entered
def test_a_calibration_that_ran_out_on_21_november_costs_40_days(records):
    days, calculation = days_credited(meter(calibrations=[RAN_OUT]), records=records)
    assert days == pytest.approx(21 + 40 * 0.98)
    assert "40 days, 2010-11-22 to 2010-12-31" in findings(calculation, "calibration_late")[0].message
    assert findings(calculation, "calibration_penalty")[0].tonnes == pytest.approx(
        0.8 * DAILY_NM3 * 0.0007168 * 21
    )
    assert any(finding.id.endswith("late_calibration") for finding in findings(calculation, "unverified"))


def test_the_permissible_error_applies_up_to_the_day_of_the_late_calibration():
    late = {"date": "2010-12-01", "due": "2011-12-01", "error_found": 0.01}
    assert days_credited(meter(calibrations=[late, RAN_OUT]))[0] == pytest.approx(61 - 10 * 0.02)


@logged_or_entered
@pytest.mark.parametrize("found", [0.05, -0.05])
@pytest.mark.parametrize(("day", "days"), [("2010-11-20", 20), ("2010-12-01", 31)], ids=["in time", "late"])
def test_an_error_above_the_permissible_applies_since_the_calibration_before(records, found, day, days):
    failed = {"date": day, "due": "2011-12-01", "error_found": found}
    credited, calculation = days_credited(meter(calibrations=[failed, RAN_OUT]), records=records)
    assert credited == pytest.approx(61 - days * 0.05)
    assert "lowered by 5.00%" in findings(calculation, "out_of_tolerance")[0].message


def test_a_finding_says_so_where_a_late_instrument_moved_no_reading():
    adjusted = period(start=START, end=END, totals=[TOTAL | {"already_adjusted": True, "source": "Report"}])
    days, calculation = days_credited(meter(calibrations=[RAN_OUT]), records=adjusted)
    assert days == pytest.approx(61)
    assert "changes no figure" in findings(calculation, "calibration_late")[0].message


def test_a_calibration_on_its_due_date_is_in_time():
    days, calculation = days_credited(
        meter(calibrations=[RAN_OUT, {"date": "2010-11-21", "due": "2011-11-21"}])
    )
    assert days == pytest.approx(61)
    assert not findings(calculation, "calibration_late")


def test_flow_meter_and_analyser_are_each_penalised():
    analyser = {"id": "AT-1", "quantity": "methane", "accuracy": 0.03, "calibrations": [RAN_OUT]}
    assert days_credited(meter(calibrations=[RAN_OUT]), analyser)[0] == pytest.approx(21 + 40 * 0.98 * 0.97)


@logged_or_entered
@pytest.mark.parametrize("quantity", ["flow", "methane"])
def test_readings_with_no_instrument_fitted_are_flagged_and_not_credited(records, quantity):
    fitted = meter(quantity=quantity, in_service_from="2010-11-11", in_service_to="2010-12-10")
    days, calculation = days_credited(fitted, records=records)
    assert days == pytest.approx(30)
    assert findings(calculation, "instrument_out_of_service")


def test_a_replacement_continues_the_service():
    old = meter(in_service_to="2010-11-21", calibrations=[RAN_OUT])
    assert days_credited(old, meter(id="FT-2", in_service_from="2010-11-22"))[0] == pytest.approx(61)


@pytest.mark.parametrize(
    ("instruments", "code"),
    [
        ([], "no_instrument"),
        ([meter()], "no_calibration"),
        ([meter(accuracy=0.03, planned_accuracy=0.01)], "instrument_coarser_than_plan"),
    ],
)
def test_weak_records_are_warnings_and_change_no_figure(instruments, code):
    days, calculation = days_credited(*instruments)
    assert days == pytest.approx(61)
    assert findings(calculation, code)[0].severity == "warning"


def test_an_error_of_20_percent_must_be_confirmed():
    problem = refused([ENGINE], LOGGED, instruments=[meter(accuracy=0.2)])
    assert problem.path == "instruments.0.accuracy"
    assert "0.002" in problem.message
    confirmed = meter(accuracy=0.2, large_error_confirmed=True, calibrations=[RAN_OUT])
    assert days_credited(confirmed)[0] == pytest.approx(21 + 40 * 0.8)


@pytest.mark.parametrize(("methodology", "severity"), [(V09, "error"), (V19, "warning")])
def test_v09_forbids_inferring_methane_from_co2(methodology, severity):
    analyser = meter(quantity="methane", infers_from_co2=True)
    calculation = monitored([ENGINE], LOGGED, instruments=[analyser], methodology=methodology)
    assert findings(calculation, "methane_from_co2")[0].severity == severity
