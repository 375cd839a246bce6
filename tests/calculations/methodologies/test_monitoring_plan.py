import pytest

from calculations.methodologies.monitoring_plan import monitored_parameters
from calculations.methodologies.versions import METHODOLOGIES
from tests.builders import ACM0001_VERSIONS, V06, V07, V09, V19, landfill_project, run, stated
from tests.farm_builders import ENGINE, FLARE, V12, V21, farm, farm_project, herd

ENGINES = {"efficiency": 0.4, "capacity_mw": 0.1, "operating_hours": 8000, "own_use_share": 0.05}


def plan(methodology=V09, **changes):
    return {entry.id: entry for entry in monitored_parameters(run(landfill_project(methodology, **changes)))}


def test_a_site_that_only_flares_under_v09():
    assert set(plan(plan__flare_type="enclosed")) == {
        "gas_total",
        "gas_flared",
        "methane_content",
        "gas_temperature",
        "gas_pressure",
        "flare_emissions",
        "flare_temperature",
        "flare_operation",
        "electricity_consumed_mwh",
        "electricity_project_factor",
        "grid_losses_project",
        "project_electricity",
        "regulations",
    }


@pytest.mark.parametrize("methodology", ACM0001_VERSIONS)
def test_flare_parameters_follow_the_flare(methodology):
    assert "flare_temperature" in plan(methodology)
    assert "flare_temperature" not in plan(methodology, plan__flare_type="open")
    assert "flare_emissions" not in plan(methodology, plan__flared_share=0, plan__engine_share=1)
    assert "flare_emissions" in plan(methodology, plan__flared_share=0, plan__engines=ENGINES)
    assert "exhaust_methane" not in plan(methodology)
    assert "exhaust_methane" in plan(methodology, plan__flare_efficiency=0.99)


@pytest.mark.parametrize(
    ("methodology", "changes", "added"),
    [
        (
            V09,
            {"plan__engine_share": 0.5},
            {"gas_to_engines", "engine_operation", "electricity_generated_mwh"},
        ),
        (V09, {"plan__boiler_share": 0.5}, {"gas_to_boilers", "boiler_operation", "heat_generated_tj"}),
        (V07, {"plan__pipeline_share": 0.5}, {"gas_to_pipeline"}),
        (V06, {"plan__pipeline_share": 0.5}, set()),
        (V19, {"plan__engine_share": 0.5}, {"equipment_operation", "electricity_generated_mwh", "tariff"}),
    ],
)
def test_each_use_of_the_gas_adds_its_parameters(methodology, changes, added):
    assert plan(methodology, plan__flared_share=0.5, **changes).keys() - plan(methodology).keys() == added


def test_unflared_gas_of_no_stated_use_is_monitored_all_the_same():
    assert {"gas_to_engines", "gas_to_boilers"} <= plan(plan__flared_share=0.5).keys()


def test_fuel_and_the_baseline_method_add_theirs():
    assert {"fuel_t", "fuel_ncv", "fuel_factor"} <= plan(plan__fuels=[{"fuel": "diesel", "tonnes": 8}]).keys()
    ratio = {"method": "efficiency_ratio", "baseline_efficiency": 0.05, "option": "yearly"}
    assert "methane_generated_t" in plan(baseline=ratio)
    share = plan(V19, baseline__requirement="share", baseline__required_share=0.1)["required_share"]
    assert share.reference == "ACM0001 v19, unverified"


def test_the_value_used_comes_from_the_trace():
    (stated_factor,) = plan(parameters={"electricity_project_factor": stated(0.7)})[
        "electricity_project_factor"
    ].figures
    margins = {"operating_margin": 0.6, "build_margin": 0.2, "source": "Grid study"}
    (margin,) = plan(energy__grid_margins=margins)["electricity_project_factor"].figures
    assert (stated_factor.value, margin.value) == (0.7, pytest.approx(0.4))


def test_the_users_text_replaces_ours_field_by_field():
    edited = plan(monitoring_plan=[{"parameter": "gas_total", "qa_qc": "Calibrated each May."}])["gas_total"]
    assert edited.qa_qc == "Calibrated each May."
    assert edited.measurement == plan()["gas_total"].measurement


def test_text_for_an_unknown_parameter_is_kept_and_marked():
    added = plan(monitoring_plan=[{"parameter": "gas_totl", "measurement": "Turbine meter"}])["gas_totl"]
    assert (added.measurement, added.required) == ("Turbine meter", False)
    assert "asks for no such parameter" in added.description


def test_every_entry_is_complete_and_names_real_figures():
    equipment = {
        "flare",
        "open_flare",
        "enclosed_flare",
        "measured_flare",
        "tested_flare",
        "engine",
        "boiler",
        "pipeline",
    }
    for version in METHODOLOGIES.values():
        terms = version.parameters.terms.keys()
        for name, entry in version.parameters.monitored.items():
            assert all(entry.get(text) for text in ("source", "measurement", "frequency", "qa_qc")), name
            assert {*entry.get("needs", []), *entry.get("figures", [])} <= terms | equipment, name
            assert "symbol" in entry or entry.get("figures", [name])[0] in terms
            assert "purpose" in entry or version.pdd_form == "v03", name


def test_devices_on_record_outrank_the_plan():
    listed = plan(V19, devices=[{"id": "engine", "kind": "engine"}])
    assert "equipment_operation" in listed
    assert "flame" not in listed
    tested = plan(V19, devices=[FLARE | {"efficiency": "tested"}])
    assert {"flare_tests", "flare_maintenance"} <= tested.keys()
    assert "exhaust_methane" not in tested


def farm_plan(methodology, **changes):
    return {entry.id for entry in monitored_parameters(run(farm_project(methodology, **changes)))}


def test_v12_monitors_the_gas_and_the_flare_but_no_herd():
    assert farm_plan(V12, devices=[FLARE]) == {
        "gas_flow",
        "methane_content",
        "gas_temperature",
        "gas_pressure",
        "flare_operation",
        "flare_temperature",
        "electricity_consumed_mwh",
        "electricity_project_factor",
        "sludge_applications",
        "inspections",
    }


def test_v21_monitors_the_herd_in_the_way_that_it_is_given():
    by_head = farm_plan(V21, devices=[ENGINE])
    measured = herd(head=None, vs_kg_day=None, manure_t=500, specific_vs=0.7)
    by_manure = farm_plan(V21, devices=[ENGINE], farms=[farm(measured)])
    assert by_head - by_manure == {"head", "vs_kg_year"}
    assert by_manure - by_head == {"manure_t", "specific_vs"}
    assert {"days_operated", "electricity_generated_mwh", "inspections"} <= by_head
