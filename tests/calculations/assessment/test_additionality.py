"""Expected outcomes are from TOOL01 v5.2, steps 1 to 4, and AMS-III.D v21, paragraphs 15 and 16."""

import pytest

from tests.assessment_builders import BARRIER, COMMON_PRACTICE, investment
from tests.builders import findings, landfill_project, run, stated
from tests.farm_builders import V12, V21, farm_project

LAWFUL = {"required_by_law": False}
SHOWN = LAWFUL | {"barriers": [BARRIER], "common_practice": COMMON_PRACTICE}
TYPE_I = {
    "digester__claims_energy": True,
    "plan__electricity_generated_mwh": 50,
    "parameters__electricity_baseline_factor": stated(0.6),
}


def open_keys(project):
    return [
        finding.path.removeprefix("additionality.")
        for finding in findings(run(project), "additionality_incomplete")
    ]


@pytest.mark.parametrize(
    ("additionality", "keys"),
    [
        ({}, ["required_by_law"]),
        (LAWFUL, ["investment"]),
        (LAWFUL | {"barriers": [BARRIER]}, ["common_practice"]),
        (LAWFUL | {"barriers": [BARRIER | {"kind": "first_of_its_kind"}]}, []),
        (SHOWN, []),
    ],
)
def test_the_next_open_step_is_named(additionality, keys):
    assert open_keys(landfill_project(additionality=additionality)) == keys


def test_a_project_that_the_law_requires_is_not_additional_whatever_its_barriers():
    (finding,) = findings(
        run(landfill_project(additionality=SHOWN | {"required_by_law": True})), "not_additional"
    )
    assert finding.severity == "error"


def test_a_similar_activity_needs_a_distinction():
    similar = [{"name": "North", "distinction": "Had a grant"}, {"name": "South"}]
    project = landfill_project(
        additionality__common_practice=COMMON_PRACTICE | {"similar_activities": similar}
    )
    (finding,) = findings(run(project), "common_practice")
    assert finding.path.endswith("similar_activities.1.distinction")


@pytest.mark.parametrize(
    ("methodology", "energy", "capacity_mw", "steps", "keys"),
    [
        (V21, {}, None, {}, []),
        (V12, {}, None, {}, ["required_by_law"]),
        (V21, TYPE_I, 4.99, {}, []),
        (V21, TYPE_I, 5, {}, ["no_regulation.energy_capacity_mw"]),
        (V21, TYPE_I, None, {}, ["no_regulation.energy_capacity_mw"]),
        (V21, TYPE_I, 5, SHOWN, []),
    ],
)
def test_paragraph_15_stands_in_for_the_steps(methodology, energy, capacity_mw, steps, keys):
    additionality = steps | {"no_regulation": {"source": "Invented", "energy_capacity_mw": capacity_mw}}
    assert open_keys(farm_project(methodology, additionality=additionality, **energy)) == keys


def test_under_paragraph_15_an_attractive_farm_is_not_blocked():
    attractive = investment(
        electricity_tariff=9000, capital_costs=[{"name": "Plant", "amount": 1000, "year": 2021}]
    )
    additionality = {
        "no_regulation": {"source": "Invented", "energy_capacity_mw": 1},
        "investment": attractive,
    }
    (finding,) = findings(run(farm_project(V21, additionality=additionality, **TYPE_I)), "not_additional")
    assert finding.severity == "warning"
