"""Expected outcomes are from ACM0001 v09, steps 1 to 4 and table 2."""

import pytest

from calculations.methodologies.acm0001.baseline_selection import conditions, outcomes
from tests.assessment_builders import REGULATION, energy_project, selection
from tests.builders import (
    ACM0001_VERSIONS,
    V06,
    V07,
    V09,
    V19,
    changed,
    findings,
    landfill_project,
    refusal,
    run,
    stated,
)

HEAT = {
    "plan__heat_generated_tj": 5,
    "plan__engine_share": 0.4,
    "plan__boiler_share": 0.3,
    "parameters__heat_baseline_factor": stated(56.1),
}


def selected(chosen, methodology=V09, **changes):
    return run(energy_project(methodology, baseline_selection=chosen, **HEAT | changes))


def winners(calculation):
    return [outcome.winner for outcome in outcomes(calculation.project, calculation.trace)]


def paths(calculation, code):
    return [finding.path.removeprefix("baseline_selection.") for finding in findings(calculation, code)]


@pytest.mark.parametrize(
    ("methodology", "reference"),
    [(V06, "v06, table 1"), (V07, "v07, table 2"), (V09, "v09, table 2"), (V19, "quotes it")],
)
def test_the_allowed_combination_applies(methodology, reference):
    extra = {"energy__heat_equipment": {"efficiency": 0.8}} if methodology == V19 else {}
    answers = {"capture_system": "new", "heat_equipment_listed": True, "reduces_recycling": False}
    own_conditions = {"applicability": answers} if methodology == V19 else {}
    calculation = selected(selection("lfg2", "p6", "h4") | own_conditions, methodology, **extra)
    assert winners(calculation) == ["lfg2", "p6", "h4"]
    for condition in conditions(calculation.project, calculation.trace):
        assert condition.holds and condition.reference.endswith(reference)
    assert not [
        finding for finding in calculation.result.findings if finding.path.startswith("baseline_selection")
    ]
    is_doubted = any(finding.id.endswith("v19_baseline_selection") for finding in calculation.result.findings)
    assert is_doubted == (methodology == V19)


@pytest.mark.parametrize("methodology", ACM0001_VERSIONS)
def test_a_site_that_only_flares_is_asked_about_the_gas_alone(methodology):
    calculation = run(landfill_project(methodology))
    assert winners(calculation) == [None]
    assert paths(calculation, "applicability_unanswered") == ["lfg1"]


@pytest.mark.parametrize(
    ("chosen", "expected", "refused"),
    [
        (selection("lfg1", "lfg2", "p6", "h4"), ["lfg1", "p6", "h4"], ["lfg1"]),
        (selection("lfg2", "p5", "p6", "h4", "h5"), ["lfg2", "p5", "h5"], ["p5", "h5"]),
        (selection("lfg2", "h4", p2=0.9, p4=0.8, p6=0.6), ["lfg2", "p6", "h4"], []),
        (selection("lfg2", p2=0.5, p6=0.6, h4=56, h7=0), ["lfg2", "p2", "h7"], ["p2", "h7"]),
        (selection("lfg2", "p6", h4=56, h6=56), ["lfg2", "p6", "h6"], ["h6"]),
        (selection("p6", "h4"), [None, "p6", "h4"], ["lfg2"]),
        (selection("lfg2", "p6", "h2", "h6"), ["lfg2", "p6", None], ["h2.emission_factor"]),
        (selection("lfg1", "p6", "h4") | {"lfg2": {}}, ["lfg1", "p6", "h4"], ["lfg1"]),
        (selection("lfg2", "h4") | {"p2": {}}, ["lfg2", None, "h4"], ["p4"]),
    ],
    ids=[
        "lfg1",
        "renewable",
        "lowest",
        "lowest not allowed",
        "tie",
        "none left",
        "none allowed",
        "certain early",
        "p4 and p6 out",
    ],
)
def test_the_survivor_with_the_lowest_emissions_decides(chosen, expected, refused):
    calculation = selected(chosen)
    assert winners(calculation) == expected
    assert paths(calculation, "not_applicable") == refused
    assert all(finding.severity == "error" for finding in findings(calculation, "not_applicable"))


def test_two_survivors_need_their_factors():
    calculation = selected(selection("lfg2", "p4", "h4", p6=0.6))
    assert paths(calculation, "applicability_unanswered") == ["p4.emission_factor"]


def test_a_verdict_needs_a_reason():
    problem = refusal(landfill_project(baseline_selection__lfg1={"verdict": "barrier"}))
    assert problem.path == "baseline_selection.lfg1.reason"


def test_a_captive_baseline_cannot_take_the_grids_factor_and_needs_its_fuel():
    calculation = selected(changed(selection("lfg2", "p4", "h4"), fuel=None))
    assert paths(calculation, "baseline_contradiction") == ["energy.displaced_power.supply"]
    assert paths(calculation, "baseline_fuel_unjustified") == ["fuel"]


@pytest.mark.parametrize(
    ("methodology", "baseline", "contradicts"),
    [
        (V09, {"method": "none"}, True),
        (V06, {"method": "adjustment_factor", "adjustment_factor": 0}, True),
        (V06, {"method": "adjustment_factor", "adjustment_factor": 0.1}, False),
        (V19, {"requirement": "none", "existing_system": "no_data"}, True),
        (V19, {"requirement": "capture_only", "existing_system": "none"}, True),
        (V19, {"requirement": "capture_and_flare", "existing_system": "none"}, False),
    ],
)
def test_a_duty_to_destroy_methane_must_be_deducted(methodology, baseline, contradicts):
    duty = [REGULATION | {"requires_destruction": True}]
    calculation = run(landfill_project(methodology, baseline=baseline, baseline_selection__regulations=duty))
    assert bool(findings(calculation, "baseline_contradiction")) == contradicts


@pytest.mark.parametrize(
    ("number", "reviewed_on", "is_due"),
    [(1, "2001-01-01", False), (2, "2001-01-01", True), (2, "2007-06-01", False)],
)
def test_regulations_are_reviewed_at_renewal(number, reviewed_on, is_due):
    regulations = [REGULATION | {"reviewed_on": reviewed_on}]
    project = landfill_project(crediting_period__number=number, baseline_selection__regulations=regulations)
    assert bool(findings(run(project), "regulations_unreviewed")) == is_due


@pytest.mark.parametrize("methodology", ACM0001_VERSIONS)
def test_only_v06_lacks_the_combined_tool(methodology):
    calculation = run(landfill_project(methodology, baseline_selection__combined_tool=True))
    assert bool(findings(calculation, "combined_tool_not_offered")) == (methodology == V06)
