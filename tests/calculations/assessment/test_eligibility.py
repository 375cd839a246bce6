"""The positive list, the legal test, and where VT0009 departs from TOOL01 v7."""

import pytest

from tests.assessment_builders import BARRIER, energy_project, financed
from tests.builders import V19, findings, run, stated
from tests.grid_builders import VMR0016

LIST = {"only_vented_or_flared": True, "source": "Invented"}
NO_MANDATE = {"mandate": "none", "source": "Invented"}


def assessed(methodology, additionality, **changes):
    site = {
        "programme": "vcs",
        "baseline": {"requirement": "none", "existing_system": "none"},
        "energy__installed_capacity_mw": 10,
        "parameters__electricity_project_factor": stated(0.6),
        "additionality": {"legal_test": NO_MANDATE} | additionality,
    }
    return run(energy_project(methodology, **site | changes))


def doubts(calculation):
    return {finding.unverified for finding in calculation.result.findings}


@pytest.mark.parametrize(
    ("changes", "is_shown"),
    [
        ({}, True),
        ({"request_date": "2025-03-10"}, True),
        ({"request_date": "2025-03-11"}, False),
        ({"crediting_period": {"start": "2026-01-01", "end": "2032-12-31"}}, False),
        ({"energy__installed_capacity_mw": 10.01}, False),
        ({"energy__installed_capacity_mw": None}, False),
        ({"plan__electricity_generated_mwh": 120_000}, False),
        ({"additionality__legal_test": {"mandate": "high_income", "source": "Invented"}}, False),
        ({"plan__engine_share": 0.5, "plan__pipeline_share": 0.2}, False),
        ({"additionality__positive_list": LIST | {"only_vented_or_flared": False}}, False),
    ],
)
def test_the_positive_list_stands_in_for_the_steps(changes, is_shown):
    calculation = assessed(V19, {"positive_list": LIST}, **changes)
    for code in ("additionality_incomplete", "positive_list_not_met"):
        assert bool(findings(calculation, code)) is not is_shown
    assert "v19_positive_list" in doubts(calculation)


def test_verras_list_shows_nothing_until_it_is_confirmed():
    unconfirmed = assessed(VMR0016, {"positive_list": LIST})
    assert findings(unconfirmed, "additionality_incomplete") and "vmr0016_positive_list" in doubts(
        unconfirmed
    )
    confirmations = [{"item": "vmr0016_positive_list", "source": "Invented"}]
    confirmed = assessed(
        VMR0016, {"positive_list": LIST}, confirmations=confirmations, request_date="2027-01-01"
    )
    assert not findings(confirmed, "additionality_incomplete")


@pytest.mark.parametrize(
    ("answers", "fails"),
    [
        ({"mandate": "none"}, False),
        ({"mandate": "unenforced"}, False),
        ({"mandate": "enforced"}, True),
        ({"mandate": "high_income"}, True),
        ({"mandate": "high_income", "provides_for_credits": True}, False),
    ],
)
def test_the_legal_test(answers, fails):
    calculation = assessed(VMR0016, {"legal_test": NO_MANDATE | answers})
    assert bool(findings(calculation, "legal_test_failed")) is fails


@pytest.mark.parametrize(("methodology", "is_open"), [(V19, False), (VMR0016, True)])
def test_a_first_of_its_kind_passes_outright_under_tool01_alone(methodology, is_open):
    calculation = assessed(
        methodology, {"first_of_its_kind": {"region": "The country", "source": "Invented"}}
    )
    assert bool(findings(calculation, "additionality_incomplete")) is is_open


@pytest.mark.parametrize(("methodology", "is_verras"), [(V19, False), (VMR0016, True)])
def test_the_rules_of_vt0009s_draft_are_warnings(methodology, is_verras):
    calculation = assessed(methodology, {"barriers": [BARRIER], "investment": financed(credit_price=0)})
    for code in ("barrier_not_counted", "credits_not_decisive", "decision_unevidenced"):
        assert [finding.severity for finding in findings(calculation, code)] == (
            ["warning"] if is_verras else []
        )
    assert ("vt0009_rules" in doubts(calculation)) is is_verras
