"""Deficits, vintages, holes, frozen periods and their corrections. A tonne of methane is 21 t CO₂e throughout."""

import random

import pytest

from calculations.account.issuance import account_rows, settle, unsettled
from calculations.files import NoFiles
from calculations.schema.project import ProjectFile
from calculations.trace.expressions import number
from calculations.trace.ledger import Ledger
from tests.account_builders import project_of, total, with_frozen_periods, years
from tests.builders import changed, findings, refusal, run, stated
from tests.log_builders import FLARE, GOOD_FLARE, log, period, site

FROM_2006 = {"crediting_period": {"start": "2006-01-01", "end": "2012-12-31"}}
"""The GWP is 21 until 2012."""


def lines(project):
    """For each period: carried in, adjustment, issuable by vintage, carried out."""
    return [
        (
            period.issuance.carried_in,
            period.issuance.adjustment,
            {vintage.year: vintage.issuable for vintage in period.issuance.vintages},
            period.issuance.carried_out,
        )
        for period in run(project).result.monitoring_periods
    ]


def corrected(project, year, claims):
    correction = {
        "start": f"{year}-01-01",
        "end": f"{year}-12-31",
        "claims": claims,
        "reason": "A misread invoice",
    }
    return project | {"period_corrections": [*project.get("period_corrections", []), correction]}


def errors(project, files=None):
    return findings(run(project, files), "frozen_period_changed")


def test_a_deficit_is_made_good_before_anything_is_issued():
    calculation = run(project_of(years(2010, 400), years(2011, 3000)))
    first, second = calculation.result.monitoring_periods
    assert (first.total.reductions, first.issuance.carried_in, first.issuance.issuable) == (-12_600, 0, 0)
    assert (second.total.reductions, second.issuance.carried_in, second.issuance.issuable) == (
        42_000,
        12_600,
        29_400,
    )
    issuable = calculation.trace.figures["account.issuable:2011-01-01 to 2011-12-31"]
    behind = {figure.id for figure in calculation.trace.behind([issuable])}
    assert {"period_1.2010.reported_reductions", "period_2.2011.reported_reductions"} < behind


def test_the_account_goes_by_date_and_a_deficit_can_outlast_a_period():
    assert lines(project_of(years(2011, 1300), years(2009, 400), years(2010, 1100))) == [
        (10_500, 0, {2011: 0}, 4_200),
        (0, 0, {2009: 0}, 12_600),
        (12_600, 0, {2010: 0}, 10_500),
    ]


def test_a_deficit_comes_off_the_earliest_vintage_first():
    _, line = lines(project_of(years(2008, 850), years(2009, 1100, 1200, 900, 1400), **FROM_2006))
    # 3,150 carried in and 2,100 of 2011 take all of 2009's 2,100, and 3,150 of 2010's 4,200.
    assert line == (3_150, 0, {2009: 0, 2010: 1_050, 2011: 0, 2012: 8_400}, 0)


@pytest.mark.parametrize(
    ("change", "vintages"), [(100.9, {2009: 100, 2010: 2_100}), (-100.1, {2009: 0, 2010: 1_999})]
)
def test_a_restated_year_is_rounded_down_and_keeps_its_vintage(change, vintages):
    calculation = run(project_of(years(2009, 1100), years(2010, 1100)))
    for name in [name for name in calculation.trace.figures if name.startswith("account.")]:
        del calculation.trace.figures[name]
    ledger = Ledger(calculation.project, calculation.methodology.parameters, NoFiles(), calculation.trace)
    first, second = calculation.result.monitoring_periods
    settle(ledger, [first, second], {second.scope: {2009: number(change)}})
    assert (first.issuance.issuable, second.issuance.adjustment) == (2_100, sum(vintages.values()) - 2_100)
    assert {vintage.year: vintage.issuable for vintage in second.issuance.vintages} == vintages


def test_days_before_and_between_periods_are_holes_but_not_those_after():
    def part(start, end):
        return {
            "start": start,
            "end": end,
            "electricity_consumed_mwh": 0,
            "totals": [total(start, end, 1000)],
        }

    calculation = run(project_of(part("2010-10-01", "2010-12-31"), part("2010-01-01", "2010-06-30")))
    assert [(finding.message, finding.scope) for finding in findings(calculation, "period_gap")] == [
        ("No monitoring period covers 2009-01-01 to 2009-12-31 (365 days).", "period_2"),
        ("No monitoring period covers 2010-07-01 to 2010-09-30 (92 days).", "period_1"),
    ]
    rows = account_rows(calculation.project, calculation.result)
    assert [(row.is_hole, row.number, row.days) for row in rows] == [
        (True, None, 365),
        (False, 2, 181),
        (True, None, 92),
        (False, 1, 92),
    ]
    assert not findings(run(project_of(years(2009, 1000), years(2010, 1000))), "period_gap")


@pytest.fixture
def frozen():
    """2009 is frozen at 21,000 t."""
    return with_frozen_periods(project_of(years(2009, 2000)))


def test_freezing_changes_no_line_and_later_periods_may_follow():
    project = project_of(years(2009, 400), years(2010, 1100, 3000))
    later = with_frozen_periods(project) | {
        "monitoring_periods": [*project["monitoring_periods"], years(2012, 1100)]
    }
    assert lines(later) == [*lines(project), (0, 0, {2012: 2_100}, 0)]
    assert not errors(later)


@pytest.mark.parametrize(
    ("changes", "tonnes", "cause"),
    [
        ({"monitoring_periods": [years(2009, 2100)]}, 2_100, "This period, Totals"),
        (
            {"monitoring_periods": [years(2009, 2100) | {"electricity_consumed_mwh": {"2009": 0}}]},
            2_100,
            "frozen: This period, Totals",
        ),
        ({"baseline__methane_t": 900}, 2_100, "from 1,000 to 900."),
        ({"parameters": {"gwp": stated(25)}}, 4_000, "from not given to 25."),
        ({"monitoring_periods": [years(2009, 2000, 2000)]}, 21_000, "its dates have been changed."),
        ({"monitoring_periods": []}, 21_000, "has been deleted"),
    ],
)
def test_a_changed_claim_is_an_error_that_names_its_cause(frozen, changes, tonnes, cause):
    (error,) = errors(changed(frozen, **changes))
    assert (error.severity, error.tonnes) == ("error", tonnes)
    assert "2009 from 21,000 to" in error.message and cause in error.message


def test_an_instrument_or_a_replaced_log_is_named():
    project, files = site([FLARE], period(log(GOOD_FLARE, rows=1440)))
    project = with_frozen_periods(project, files)
    assert not errors(project, files)
    late = {
        "id": "7",
        "quantity": "flow",
        "accuracy": 0.05,
        "calibrations": [{"date": "2008-01-01", "due": "2009-01-01"}],
    }
    assert "frozen: Instrument 7." in errors(project | {"instruments": [late]}, files)[0].message
    _, shorter = site([FLARE], period(log(GOOD_FLARE, rows=720)))
    assert "frozen: This period, Logs." in errors(project, shorter)[0].message


def test_a_change_that_moves_no_tonne_is_no_error(frozen):
    assert not errors(changed(frozen, name="Renamed", devices=[FLARE, {"id": "spare", "kind": "open_flare"}]))


def test_until_it_is_corrected_a_change_issues_nothing(frozen):
    project = frozen | {"monitoring_periods": [years(2009, 3000), years(2010, 1100)]}
    assert lines(project) == [(0, 0, {2009: 21_000}, 0), (0, 0, {2010: 2_100}, 0)]


@pytest.mark.parametrize(
    ("methane_t", "line"),
    [
        (2050, (0, 1_050, {2009: 1_050, 2010: 2_100}, 0)),
        (1950, (0, -1_050, {2009: 0, 2010: 1_050}, 0)),
        (1800, (0, -4_200, {2009: 0, 2010: 0}, 2_100)),
    ],
)
def test_the_next_period_settles_a_correction(frozen, methane_t, line):
    project = corrected(frozen, 2009, {"2009": 21 * (methane_t - 1000)})
    alone = project | {"monitoring_periods": [years(2009, methane_t)]}
    assert not errors(alone) and unsettled(ProjectFile.parse(alone)) == line[1]
    project["monitoring_periods"] = [years(2009, methane_t), years(2010, 1100), years(2011, 1100)]
    first, second, third = lines(project)
    assert (first, second, third[1]) == ((0, 0, {2009: 21_000}, 0), line, 0)
    assert unsettled(ProjectFile.parse(project)) == 0


def test_a_correction_answers_only_the_figure_that_it_states(frozen):
    project = corrected(frozen, 2009, {"2009": 18_900}) | {"monitoring_periods": [years(2009, 1800)]}
    assert "2009 from 18,900 to 16,800" in errors(project)[0].message


def test_days_of_a_frozen_period_are_not_issued_twice(frozen):
    project = corrected(frozen, 2009, {}) | {"monitoring_periods": [years(2009, 2000, 1100)]}
    assert not errors(project)
    assert lines(project) == [(0, -21_000, {2009: 0, 2010: 2_100}, 0)]


def test_a_correction_needs_its_frozen_period(frozen):
    assert refusal(corrected(frozen, 2010, {})).path == "period_corrections.0.start"
    assert (
        refusal(frozen | {"submitted_periods": frozen["submitted_periods"] * 2}).path == "submitted_periods"
    )


def test_a_deficit_that_engine_1_0_did_not_carry_is_still_owed():
    calculation = run(project := project_of(years(2009, 400), years(2010, 3000)))
    project["submitted_periods"] = with_frozen_periods(project)["submitted_periods"]
    project["submitted_periods"][1]["vintages"][0]["issuable"] = calculation.result.monitoring_periods[
        1
    ].total.reductions
    project["monitoring_periods"].append(years(2011, 2000))
    assert lines(project)[1:] == [(12_600, 0, {2010: 42_000}, 12_600), (12_600, 0, {2011: 8_400}, 0)]


@pytest.mark.parametrize("seed", range(8))
def test_after_any_freezing_and_correcting_all_that_is_issued_is_what_was_earned(seed):
    draw, project, methane_t = random.Random(seed), project_of(**FROM_2006), {}
    for year in draw.sample(range(2006, 2013), 6):
        if project.get("submitted_periods") and draw.random() < 0.7:
            earlier = int(draw.choice(project["submitted_periods"])["start"][:4])
            methane_t[earlier] = draw.randrange(500, 2000)
            project = corrected(project, earlier, {str(earlier): 21 * (methane_t[earlier] - 1000)})
        methane_t[year] = draw.randrange(500, 2000)
        project["monitoring_periods"] = [years(*pair) for pair in methane_t.items()]
        assert not errors(project)
        account = lines(project)
        issued = sum(sum(vintages.values()) for _, _, vintages, _ in account)
        assert issued - account[-1][3] == sum(21 * (tonnes - 1000) for tonnes in methane_t.values())
        project = with_frozen_periods(project)
        assert lines(project) == account
