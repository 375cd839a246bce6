"""Expected counts are from TOOL24 v3.1, paragraphs 13 to 18."""

import pytest

from calculations.assessment.common_practice import count_practice
from calculations.schema.project import ProjectFile
from tests.assessment_builders import COMMON_PRACTICE, counted_practice, plant
from tests.builders import V19, findings, landfill_project, run


def counted(practice, **changes):
    project = ProjectFile.parse(landfill_project(V19, additionality__common_practice=practice, **changes))
    return count_practice(project, project.additionality.common_practice)


@pytest.mark.parametrize(
    ("alike", "different", "is_common"),
    [(0, 0, False), (3, 0, False), (4, 0, True), (4, 15, True), (4, 16, False)],
)
def test_both_thresholds_must_be_passed(alike, different, is_common):
    calculation = run(
        landfill_project(V19, additionality__common_practice=counted_practice(alike, different))
    )
    severities = [finding.severity for finding in findings(calculation, "common_practice_count")]
    assert severities == (["error"] if is_common else [])


@pytest.mark.parametrize(
    ("facts", "n_all"),
    [
        ({"capacity": 1}, 1),
        ({"capacity": 3}, 1),
        ({"capacity": 0.99}, 0),
        ({"capacity": 3.01}, 0),
        ({"started_on": "2007-01-01"}, 0),
        ({"seeks_credits": True}, 0),
    ],
)
def test_which_plants_count(facts, n_all):
    assert counted(counted_practice(0, 0, plant("North", **facts))).n_all == n_all


def test_a_missing_fact_never_helps_the_project():
    vague = plant("North", capacity=None, difference="fuel", distinction="Coal")
    count = counted(counted_practice(4, 15, vague))
    assert count.is_common and list(count.open_points) == ["similar_activities.19.capacity"]


def test_a_list_of_names_alone_is_provisional():
    count = counted(COMMON_PRACTICE | {"similar_activities": [{"name": "North", "distinction": "A grant"}]})
    assert (count.n_all, count.n_diff) == (1, 0) and "provisional" in count.conclusion


def test_the_installed_capacity_serves_only_for_megawatts():
    assert counted(COMMON_PRACTICE, energy__installed_capacity_mw=4).capacity_range == (2, 6)
    assert (
        counted(COMMON_PRACTICE | {"capacity_unit": "t"}, energy__installed_capacity_mw=4).capacity_range
        is None
    )
