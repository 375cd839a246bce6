import pytest

from projects.documents.narrative import unanswered
from projects.selectors.projects import calculation_of
from projects.services.examples import NAMES, add_example
from projects.services.renewal import current_period


def open_findings(run):
    run.refresh_from_db()
    assert run.reductions > 0, run.problems
    findings = calculation_of(run).result.findings
    return [finding.message for finding in findings if finding.severity != "info" and not finding.unverified]


@pytest.mark.parametrize("name", NAMES)
def test_an_example_has_a_forecast_with_nothing_left_open(editor, name):
    project = add_example(editor.actor, name)
    stored = current_period(project)
    assert "invented" in stored.notes
    assert [gap for period in [None, *stored.monitoring_periods] for gap in unanswered(stored, period)] == []
    assert open_findings(project.runs.get(kind="ex_ante")) == []


def test_the_first_example_comes_with_simulated_logs(editor):
    project = add_example(editor.actor, NAMES[0])
    stored = current_period(project)
    assert stored.methodology == "VMR0016 v1.0"
    assert "simulated" in stored.notes
    assert stored.monitoring_periods[0].logs
    assert unanswered(stored, stored.monitoring_periods[0]) == []
    faults = open_findings(project.runs.get(kind="ex_post"))
    assert any("999.9%" in fault for fault in faults)
