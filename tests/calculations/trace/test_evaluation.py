import json
from pathlib import Path

import numpy as np
import pytest

from calculations.trace.evaluation import Evaluation
from tests import farm_builders, log_builders
from tests.builders import ACM0001_VERSIONS, V19, changed, landfill_project, run
from tests.support.designs import detailed_landfill

EXAMPLES = Path(__file__).parents[2] / "projects" / "examples"
FLARE_HOUR = log_builders.period(log_builders.log(log_builders.GOOD_FLARE))
PROJECTS = {
    **{version: (detailed_landfill(version),) for version in ACM0001_VERSIONS},
    **{file.stem: (json.loads(file.read_bytes()),) for file in sorted(EXAMPLES.glob("*.json"))},
    "monthly": (changed(detailed_landfill(V19), landfill__decay_model="monthly"),),
    "waste after the first year": (
        landfill_project(landfill__waste_t={"2010": 1e5, "2020": 1e5}, landfill__closure_year=2020),
    ),
    "monitored landfill": log_builders.site([log_builders.FLARE], FLARE_HOUR),
    "monitored farm": (
        farm_builders.monitored_project(
            farm_builders.V12, farm_builders.period("2010-01-01", "2010-12-31", 30)
        ),
    ),
}


@pytest.mark.parametrize("name", PROJECTS)
@pytest.mark.parametrize(
    "same", [None, float, lambda value: np.full(2, value)], ids=["none", "numbers", "arrays"]
)
def test_unchanged_inputs_reproduce_every_figure(name, same):
    trace = run(*PROJECTS[name]).trace
    inputs = {
        figure.id: same(figure.value) for figure in trace.figures.values() if same and figure.formula is None
    }
    figures = Evaluation(trace, inputs)
    with np.errstate(divide="raise", invalid="raise"):
        for figure in trace.figures.values():
            assert figures[figure.id] == pytest.approx(figure.value, rel=1e-11, abs=1e-9), figure.id


def test_a_changed_input_moves_what_rests_on_it_and_leaves_the_trace():
    trace, generated = run(landfill_project()).trace, "ex_ante.2010.methane_generated_tco2e"
    before = trace.figures[generated].value
    assert Evaluation(trace, {"doc_f": np.array([0.25, 1])})[generated] == pytest.approx(
        [before / 2, before * 2]
    )
    assert trace.figures[generated].value == before
