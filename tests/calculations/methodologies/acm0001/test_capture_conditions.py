"""ACM0001 v19's conditions, as the Bergama project quotes them."""

import pytest

from tests.assessment_builders import selection
from tests.builders import V09, V19, findings, landfill_project, run

MET = {"capture_system": "new", "reduces_recycling": False}
EXISTING = MET | {"capture_system": "existing", "gas_unused_before": True, "earlier_gas_known": True}


@pytest.mark.parametrize(
    ("methodology", "answers", "expected"),
    [
        (V09, {}, []),
        (V19, MET, []),
        (V19, EXISTING, []),
        (V19, {"capture_system": "new"}, [("warning", "reduces_recycling")]),
        (V19, MET | {"reduces_recycling": True}, [("error", "reduces_recycling")]),
        (V19, EXISTING | {"gas_unused_before": False}, [("error", "gas_unused_before")]),
    ],
)
def test_an_open_condition_warns_and_one_not_met_blocks(methodology, answers, expected):
    project = landfill_project(methodology, baseline_selection=selection("lfg2") | {"applicability": answers})
    calculation = run(project)
    found = findings(calculation, "not_applicable") + findings(calculation, "applicability_unanswered")
    assert [(finding.severity, finding.path.rpartition(".")[2]) for finding in found] == expected
