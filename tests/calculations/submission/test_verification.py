"""Results of an earlier engine. They are today's, with the version and a figure changed as that engine had them."""

import pytest

from calculations import ENGINE_VERSION, parameters
from calculations.account import corrections
from calculations.account.corrections import (
    Correction,
    all_corrections,
    corrections_since,
    facts_of,
    is_earlier,
)
from calculations.files import NoFiles
from calculations.project_file import fingerprint
from calculations.schema.project import ProjectFile
from calculations.submission.verification import figures_of, recompute
from tests.account_builders import project_of, total, with_frozen_periods, years
from tests.builders import changed, findings, run
from tests.docs.markdown import DOCS, table_rows

METER = {
    "id": "FT-1",
    "quantity": "flow",
    "accuracy": 0.05,
    "calibrations": [{"date": "2008-12-01", "due": "2012-01-01"}],
}


def verified(project, engine="1.0.0", more_tonnes=0, figures=None, snapshot=None):
    calculation = run(project)
    snapshot = ProjectFile.parse(snapshot or project).as_json()
    result = calculation.result.as_json() | {"engine_version": engine}
    (period,) = result["monitoring_periods"]
    del period["issuance"]
    for row in (period["total"], period["years"][0]["reported"]):
        row["baseline"] += more_tonnes
        row["reductions"] += more_tonnes
    return recompute(
        snapshot, NoFiles(), fingerprint(snapshot, {}), result, figures_of(calculation) | (figures or {})
    )


@pytest.mark.parametrize("engine", ["1.0.0", ENGINE_VERSION])
def test_a_new_key_or_a_figure_that_is_gone_is_no_fault(engine):
    assert verified(project_of(years(2009, 2000)), engine, figures={"period_1.2009.gone": 1}).faults == []


def test_an_intermediate_figure_must_hold_only_under_its_own_engine():
    project, figures = project_of(years(2009, 2000)), {"period_1.2009.methane_destroyed_t": 1}
    assert verified(project, figures=figures).faults == []
    assert verified(project, ENGINE_VERSION, figures=figures).unexplained == [
        "period_1.2009.methane_destroyed_t does not hold: stated 1, computed 2000.0."
    ]


def test_a_difference_names_its_correction_and_the_tonnes():
    outcome = verified(project_of(years(2009, 2000), instruments=[METER]), more_tonnes=2_100)
    assert (
        outcome.faults
        == outcome.corrected
        == [
            f"2009-01-01 to 2009-12-31: engine 1.0.0 reported 23,100 t CO2e, and engine {ENGINE_VERSION} gives 21,000 "
            "(-2,100 t). This is explained by the correction “Totals bear their instruments' faults”."
        ]
    )


@pytest.mark.parametrize(
    ("engine", "instruments"),
    [("1.0.0", []), (ENGINE_VERSION, [METER]), ("9.0.0", [METER]), ("old", [METER])],
)
def test_a_correction_excuses_only_where_and_when_it_applies(engine, instruments):
    outcome = verified(project_of(years(2009, 2000), instruments=instruments), engine, more_tonnes=1)
    assert outcome.unexplained and not outcome.corrected


def test_a_refusal_is_explained_by_a_correction_of_its_own_kind(monkeypatch):
    project = project_of(years(2009, 2000), instruments=[METER])
    refused = changed(project, baseline__methane_t=None)
    (fault,) = verified(project, snapshot=refused).unexplained
    assert "the 21,000 t CO2e stated are unconfirmed" in fault
    correction = Correction("test", ENGINE_VERSION, "A test", "", ["refusal"], [["refused=baseline.*"]])
    monkeypatch.setattr(corrections, "all_corrections", lambda: [correction])
    assert verified(project, snapshot=refused).corrections == [correction]


def test_a_period_frozen_by_an_earlier_engine_names_the_correction():
    project = with_frozen_periods(project_of(years(2009, 2000), instruments=[METER]))
    (frozen,) = project["submitted_periods"]
    frozen["engine_version"] = "1.0.0"
    frozen["vintages"][0] |= {"reductions": 23_100, "issuable": 23_100}
    (error,) = findings(run(project), "frozen_period_changed")
    assert "the correction “Totals bear their instruments' faults”" in error.message and error.tonnes == 2_100
    assert "Changed since" not in error.message


@pytest.mark.parametrize("correction", all_corrections(), ids=lambda correction: correction.name)
def test_a_correction_names_real_keys_and_findings(correction):
    assert not is_earlier(ENGINE_VERSION, correction.engine)
    assert set(correction.affects) <= {"forecast", "monitoring", "investment", "refusal"}
    for pattern in (pattern for patterns in correction.when for pattern in patterns):
        key, _, value = pattern.partition("=")
        if key == "finding":
            assert value in parameters.load("findings")
        elif key == "ruling":
            assert value in parameters.load("rulings")
        elif key != "earlier_exclusion":
            assert (value if key == "refused" else key).partition(".")[0] in ProjectFile.model_fields


def test_the_manual_lists_every_correction():
    listed = {
        row["Correction"]: row["What changed"]
        for row in table_rows(DOCS / "account.md")
        if "Correction" in row
    }
    assert listed == {correction.title: correction.change for correction in all_corrections()}


@pytest.mark.parametrize(("start", "names"), [("2009-07-01", ["year_to_date"]), ("2010-01-01", [])])
def test_another_period_counts_only_if_it_shares_a_year(start, names):
    def days(first, last):
        return years(2009, 0) | {"start": first, "end": last, "totals": [total(first, last, 900)]}

    calculation = run(project_of(days("2009-01-01", "2009-06-30"), days(start, f"{start[:4]}-12-31")))
    facts = facts_of(calculation.project, calculation.result.findings, calculation.trace, 1)
    assert [found.name for found in corrections_since("1.0.0", facts, "monitoring")] == names


def test_an_exclusion_of_an_earlier_year_can_explain_a_difference():
    exclusion = {"start": "2009-12-30T00:00", "end": "2010-01-05T00:00", "reason": "Meter removed"}
    calculation = run(project_of(years(2009, 2000) | {"exclusions": [exclusion]}, years(2010, 2000)))
    facts = facts_of(calculation.project, calculation.result.findings, calculation.trace, 1)
    assert [found.name for found in corrections_since("1.0.0", facts, "monitoring")] == ["lasting_exclusion"]
