"""Two farms with the same herds, each with an engine."""

import pytest
from pytest import approx

from calculations.methodologies.submitted_design import design_of, submitted_years
from tests.builders import findings, run
from tests.farm_builders import POTENTIAL_T, V12, V21, farm, farm_project, herd, monitored_project, period
from tests.log_builders import first_year

DEVICES = [
    {"id": "A", "kind": "engine", "farm": "North"},
    {"id": "B", "kind": "engine", "farm": "South"},
]
BASELINE, LEAK = 28 * POTENTIAL_T * 0.8 * 0.94, 28 * POTENTIAL_T * 0.1
V12_CAP = 21 * POTENTIAL_T * 0.8


def two_farms(methodology, destroyed_t, devices=DEVICES, **records):
    year = 2010 if methodology == V12 else 2021
    days = {"start": f"{year}-01-01", "end": f"{year}-12-31"}
    totals = [days | {"device": name, "methane_t": tonnes} for name, tonnes in destroyed_t.items()]
    records = period(*days.values(), totals=totals, **records)
    farms = [farm(name="North"), farm(name="South")]
    return run(monitored_project(methodology, records, farms=farms, devices=devices))


@pytest.mark.parametrize(
    ("north_t", "south_t", "baseline", "project"),
    [(10, 10, 560, 0), (100, 10, BASELINE + 280, LEAK), (100, 100, 2 * BASELINE, 2 * LEAK)],
)
def test_v21_each_farm_brings_the_columns_of_its_own_lower_side(north_t, south_t, baseline, project):
    year = first_year(two_farms(V21, {"A": north_t, "B": south_t}))
    assert (year.baseline_tco2e, year.project_tco2e) == approx((baseline, project))


def test_v12_shares_project_emissions_by_the_farms_baselines():
    year = first_year(two_farms(V12, {"A": 100, "B": 10}, electricity_consumed_mwh=10))
    assert year.reductions_tco2e == approx(V12_CAP + 210 - 6.5)


def test_an_unassigned_device_fills_the_room_left_but_lifts_no_farms_cap():
    devices = [*DEVICES, {"id": "central", "kind": "engine"}]
    calculation = two_farms(V12, {"A": 100, "B": 0, "central": 10}, devices)
    assert first_year(calculation).reductions_tco2e == approx(V12_CAP + 210)
    assert "central" in findings(calculation, "cap_pooled")[0].message
    assert first_year(two_farms(V12, {"A": 100, "central": 100}, devices)).reductions_tco2e == approx(
        2 * V12_CAP
    )


@pytest.mark.parametrize(
    "drafted",
    [[farm(name="North")], [farm(herd(head=3000), name="North"), farm(name="South")]],
    ids=["a farm dropped", "a herd tripled"],
)
def test_a_later_draft_cannot_raise_a_farms_share_of_the_submitted_cap(drafted):
    frozen = run(farm_project(V12, farms=[farm(name="North"), farm(name="South")]))
    submitted = {
        "submitted_on": "2009-01-01",
        "years": submitted_years(frozen.result.ex_ante),
        "design": design_of(frozen.project),
    }
    days = {"start": "2010-01-01", "end": "2010-12-31"}
    records = period(*days.values(), totals=[days | {"device": "A", "methane_t": 200}])
    project = monitored_project(
        V12, records, farms=drafted, devices=DEVICES[:1], submitted_forecast=submitted
    )
    assert first_year(run(project)).reductions_tco2e == approx(V12_CAP)
