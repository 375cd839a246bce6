"""Changes to what a frozen PDD fixed."""

import pytest

from calculations.account import design_changes
from tests.account_builders import with_frozen_design, years
from tests.builders import changed, findings, landfill_project, refusal, run, stated
from tests.farm_builders import V21, farm, farm_project, herd
from tests.log_builders import FLARE


@pytest.fixture
def project():
    """The plan sells no power, so a grid factor leaves its forecast alone. Monitoring sells 1,000 MWh."""
    engine = {"id": "engine", "kind": "engine"}
    period = years(2008, 500) | {"electricity_generated_mwh": 1000}
    period["totals"][0]["device"] = "engine"
    design = with_frozen_design(landfill_project(parameters={"electricity_baseline_factor": stated(0.5)}))
    return design | {"devices": [FLARE, engine], "monitoring_periods": [period]}


def changes(project):
    return [finding for finding in findings(run(project), "design_changed") if finding.path]


def test_a_grid_factor_that_raises_only_the_monitored_claim(project):
    assert not findings(run(project), "design_changed")
    (finding,) = findings(
        run(changed(project, parameters__electricity_baseline_factor=stated(0.9))), "design_changed"
    )
    assert finding.message == (
        "Changed since the PDD of 2008-12-01: Parameters, Factor of displaced electricity from 0.5 to 0.9. "
        "That changes the monitored claim by +400 t CO₂e and the forecast by +0 t CO₂e."
    )
    assert (finding.path, finding.tonnes) == ("parameters.electricity_baseline_factor.value", 400)


def test_it_is_found_without_a_plan_too(project):
    found = changes(changed(project, plan=None, parameters__electricity_baseline_factor=stated(0.9)))
    assert found[0].tonnes == 400


def test_a_default_replaced_and_a_default_restored(project):
    (replaced,) = changes(changed(project, parameters__gwp=stated(25)))
    assert "from the default (21" in replaced.message and "to 25." in replaced.message
    assert replaced.tonnes == 500 * (25 - 21)
    (restored,) = changes(changed(project, parameters={}))
    assert "from 0.5 to the default (0.4)" in restored.message and restored.tonnes == 100


def test_each_change_is_weighed_alone(project):
    baseline = {"method": "quantity", "methane_t": 100}
    factor, quantity = changes(
        changed(project, baseline=baseline, parameters__electricity_baseline_factor=stated(0.6))
    )
    assert (factor.tonnes, quantity.tonnes) == (100, 2_100)
    assert "from none to quantity" in quantity.message and "monitored claim by -2,100" in quantity.message


def test_past_the_limit_the_rest_are_weighed_together(project, monkeypatch):
    monkeypatch.setattr(design_changes, "_MOST_FIGURES", 1)
    baseline = {"method": "quantity", "methane_t": 100}
    (both,) = changes(
        changed(project, baseline=baseline, parameters__electricity_baseline_factor=stated(0.6))
    )
    assert both.tonnes == 2_000


def test_an_answer_serves_one_value_and_a_new_source_is_no_change(project):
    (first,) = changes(changed(project, parameters__gwp=stated(25)))
    project["justifications"] = [{"finding": first.id, "text": "The programme's new value"}]
    assert changes(changed(project, parameters__gwp=stated(25)))[0].justification
    assert not changes(changed(project, parameters__gwp=stated(28)))[0].justification
    assert not changes(changed(project, parameters__electricity_baseline_factor__source="Page 4"))


def test_a_herd():
    project = with_frozen_design(farm_project(V21, farms=[farm(herd(head=1000))]))
    larger = project | {"farms": [farm(herd(head=1200))]}
    (finding,) = changes(larger)
    before, after = (run(document).result.ex_ante.total.reductions for document in (project, larger))
    assert "from 1,000 to 1,200" in finding.message and finding.tonnes == after - before > 0


@pytest.mark.parametrize(("key", "value"), [("parameters", []), ("devices", [])])
def test_a_kept_design_that_is_none_is_refused(project, key, value):
    project["submitted_forecast"]["design"][key] = value
    assert refusal(project).path == f"submitted_forecast.design.{key}"
