import pytest

from calculations.schema.differences import differences
from calculations.submission.run_comparison import compare_runs
from tests.builders import changed, landfill_project, run, stated
from tests.log_builders import FLARE, GOOD_FLARE, log, monitored, period

BASE = landfill_project(plan__fuels=[{"fuel": "diesel", "tonnes": 8}])


def total(project):
    return run(project).result.ex_ante.total.reductions


def effects(first, second):
    return {change.path: change.effect for change in compare_runs(first, second).inputs}


def test_differences_name_what_was_changed_added_and_removed():
    found = differences(
        {"a": 1, "b": {"c": [1, 2]}, "same": 0}, {"a": 0, "b": {"c": [1]}, "d": {"e": "x"}, "same": 0}
    )
    assert [tuple(change.values()) for change in found] == [
        ("a", 1, 0),
        ("b.c.1", 2, None),
        ("d.e", None, "x"),
    ]


@pytest.mark.parametrize(
    "change",
    [
        {"plan__capture_efficiency": 0.5},
        {"landfill__waste_t__2001": 100},
        {"landfill__waste_t__1990": 900_000},
        {"landfill__climate": "temperate_dry"},
        {"landfill__oxidising_cover": False},
        {"parameters__gwp": stated(28)},
        {"plan__fuels": [*BASE["plan"]["fuels"], {"fuel": "diesel", "tonnes": 80}]},
    ],
    ids=lambda change: next(iter(change)),
)
def test_a_single_change_has_the_whole_effect_once_and_in_either_direction(change):
    other = changed(BASE, **change)
    for first, second in ((BASE, other), (other, BASE)):
        comparison = compare_runs(run(first), run(second))
        assert comparison.change == total(second) - total(first) != 0
        assert [difference.effect for difference in comparison.inputs if difference.effect] == [
            comparison.change
        ]


def test_each_of_several_changes_is_weighed_alone():
    capture, waste = {"plan__capture_efficiency": 0.3}, {"landfill__waste_t__2001": 0}
    assert effects(run(BASE), run(changed(BASE, name="Renamed", **capture, **waste))) == {
        "name": None,
        "plan.capture_efficiency": total(changed(BASE, **capture)) - total(BASE),
        "landfill.waste_t.2001": total(changed(BASE, **waste)) - total(BASE),
    }


def test_a_change_that_cannot_stand_alone_has_no_effect_of_its_own():
    other = changed(BASE, baseline={"method": "adjustment_factor", "adjustment_factor": 0.2})
    assert effects(run(BASE), run(other))["baseline.method"] is None


def test_monitoring_runs_are_compared_without_their_logs():
    first, second = (
        monitored([FLARE], period(log(GOOD_FLARE, rows=1440), electricity_consumed_mwh=mwh))
        for mwh in (0, 10)
    )
    # 10 MWh × 1.3 t/MWh × 1.2, rounded up.
    assert effects(first, second) == {"monitoring_periods.0.electricity_consumed_mwh": -16}
