from functools import reduce

import pytest

from calculations.checks.missing_inputs import indispensable
from calculations.errors import InputError
from calculations.methodologies.versions import METHODOLOGIES
from calculations.schema.project import ProjectFile
from tests.builders import V09, V19, changed, landfill_project, run, stated
from tests.farm_builders import LAGOON, farm_project

ENGINES = {"efficiency": 0.38, "capacity_mw": 1, "operating_hours": 8000, "own_use_share": 0.05}


def missing(project: dict) -> dict[str, str]:
    with pytest.raises(InputError) as refused:
        run(project)
    return dict(refused.value.problems)


def complete(version: str) -> dict:
    if METHODOLOGIES[version].site == "farm":
        return farm_project(version)
    baseline = {"method": "none", "requirement": "none", "existing_system": "none"}
    return landfill_project(
        version,
        baseline=baseline,
        plan__electricity_consumed_mwh=100,
        parameters__electricity_project_factor=stated(0.8),
    )


@pytest.mark.parametrize("version", METHODOLOGIES)
def test_giving_what_is_listed_gives_a_result_and_nothing_listed_can_be_spared(version):
    whole = complete(version)
    bare = {key: whole[key] for key in ("format", "name", "methodology", "programme", "crediting_period")}
    bare["plan"] = {}
    answers = {
        path.replace(".", "__"): reduce(dict.get, path.split("."), whole)
        for path in missing(bare)
        if path != "landfill"
    }
    assert run(changed(bare, **answers)).result.ex_ante.total.reductions > 0
    for spared in answers.keys() - {"plan__flare_efficiency", "plan__biogas_methane_t"}:
        assert spared.replace("__", ".") in missing(changed(bare, **answers | {spared: None}))


def test_an_empty_landfill_lists_the_inputs_of_every_page():
    assert set(missing(landfill_project(V09, landfill={}, baseline={}, plan={}))) == {
        *(f"landfill.{key}" for key in ("waste_t", "composition", "climate", "site_type", "oxidising_cover")),
        *(f"plan.{key}" for key in ("capture_efficiency", "flared_share", "flare_efficiency")),
        "plan.electricity_consumed_mwh",
        "baseline.method",
    }


def test_the_list_follows_the_choices_made():
    project = landfill_project(
        V09,
        landfill__site_type="unmanaged_deep",
        landfill__oxidising_cover=None,
        baseline={"method": "efficiency_ratio"},
        plan={"capture_efficiency": 0.5, "engine_share": 0.75, "engines": ENGINES, "heat_generated_tj": 3},
    )
    assert set(missing(project)) == {
        "plan.flared_share",
        "plan.flare_efficiency",
        "baseline.option",
        "baseline.baseline_efficiency",
        "parameters.heat_baseline_factor",
        "plan.electricity_consumed_mwh",
    }


def test_a_table_names_all_its_gaps_in_one_line():
    by_year = dict.fromkeys(map(str, (2008, 2009, 2010, 2012)), 0.5)
    assert missing(landfill_project(plan__capture_efficiency=by_year, baseline={})) == {
        "plan.capture_efficiency.2011": "Needed for this calculation, but not given. Also for 2013, 2014.",
        "baseline.method": "Needed for this calculation, but not given.",
    }


def test_every_farm_is_asked():
    herd = {"animal": "market_swine", "head": 900, "systems": [{"system": LAGOON, "share": 1}]}
    project = changed(farm_project(), farms=[{"name": name, "herds": [herd]} for name in "AB"])
    assert set(missing(project)) == {f"farms.{n}.{key}" for n in "01" for key in ("region", "temperature_c")}


def test_every_monitoring_period_is_asked():
    months = [{"start": f"2010-0{month}-01", "end": f"2010-0{month}-30"} for month in (4, 6)]
    periods = [month | {"totals": [month | {"device": "engine", "methane_t": 30}]} for month in months]
    project = landfill_project(devices=[{"id": "engine", "kind": "engine"}], monitoring_periods=periods)
    assert list(missing(project)) == [f"monitoring_periods.{n}.electricity_consumed_mwh" for n in (0, 1)]


@pytest.mark.parametrize(("version", "needed"), [(V09, 3), (V19, 1)])
def test_what_is_indispensable_goes_by_the_version(version, needed):
    paths = ["plan.electricity_consumed_mwh", "plan.capture_efficiency", "plan.flare_efficiency"]
    project = ProjectFile.parse(landfill_project(version, landfill__climate=None))
    assert indispensable(project, [*paths, "landfill.closure_year", "plan.source"]) == paths[:needed]
