"""Every key of the project file can be entered, in a form and through the API."""

import pytest

from calculations.schema.baseline import Baseline
from calculations.schema.periods import PeriodRecords
from calculations.schema.plan import Plan
from calculations.schema.project import Assumptions
from monitoring.views.editing import PERIODS
from projects.forms.steps import steps_of
from projects.selectors.projects import design_document
from tests import farm_builders as farms
from tests.builders import V09, V19, changed, landfill_project
from tests.grid_builders import VMR0016, grid_project
from tests.support.pages import form_values, html, page_of, submit, text
from tests.support.sites import Site, rows

JUNE = {"start": "2010-06-01", "end": "2010-06-30"}
TOTAL = JUNE | {"device": "engine", "methane_t": 30}
METER = {"id": "EM-1", "quantity": "electricity", "accuracy": 0.005}
RATIO = {"method": "efficiency_ratio", "baseline_efficiency": 0.01, "option": "first_year"}


def is_shown(response, name: str) -> bool:
    field = html(response).find(id=name)
    return field is not None and not field.has_attr("hidden")


def farm_site(editor, methodology):
    start = "2010-06-01" if methodology == farms.V12 else "2022-06-01"
    records = {"start": start, "end": start, "electricity_consumed_mwh": {start[:4]: 0}}
    return Site(editor, farms.farm_project(methodology, devices=[farms.ENGINE], monitoring_periods=[records]))


def test_no_key_lacks_a_page():
    steps = [step for site in ("landfill", "farm") for step in steps_of(site).values()]
    keys = [
        *Assumptions.model_fields,
        *(f"baseline.{key}" for key in Baseline.model_fields),
        *(f"plan.{key}" for key in Plan.model_fields),
    ]
    # A finding is answered on the review page.
    assert [key for key in keys if not any(step.edits(key) for step in steps)] == ["justifications"]
    assert {key for panel in PERIODS.panels for key in panel.paths} == set(PeriodRecords.model_fields)


def test_the_first_years_efficiency_goes_with_the_ratio_and_option_1(editor):
    scenario = editor.add_project(landfill_project(V09, baseline=RATIO))
    address, key = page_of("step", scenario, "baseline"), "baseline.first_year_efficiency"
    refused = submit(editor.client, address, {key: "45"})
    assert "in its first year: Should be less than or equal to 1" in text(refused, "[role=alert]")
    assert form_values(refused)[key] == "45"
    submit(editor.client, address, {key: "45%"})
    scenario.refresh_from_db()
    assert scenario.data["baseline"]["first_year_efficiency"] == 0.45
    submit(editor.client, address, {"baseline.method": "none"})
    scenario.refresh_from_db()
    assert scenario.data["baseline"] == {"method": "none"}


@pytest.mark.parametrize(("methodology", "applies"), [(V09, True), (V19, False)])
def test_a_vented_baseline_is_asked_for_where_its_energy_is_netted(editor, methodology, applies):
    scenario = editor.add_project(landfill_project(methodology))
    page = editor.client.get(page_of("step", scenario, "baseline"))
    assert is_shown(page, "baseline.captured_and_vented") == applies


@pytest.mark.parametrize("project", [landfill_project(), farms.farm_project()])
def test_the_day_on_which_the_plant_began_is_saved(editor, project):
    scenario = editor.add_project(project)
    address = page_of("step", scenario, "site")
    assert "The plant began on: " in text(
        submit(editor.client, address, {"operation_start": "x"}), "[role=alert]"
    )
    submit(editor.client, address, {"operation_start": "2007-03-01"})
    scenario.refresh_from_db()
    assert design_document(scenario)["operation_start"] == "2007-03-01"


@pytest.mark.parametrize(("methodology", "applies"), [(farms.V12, True), (farms.V21, False)])
def test_anaerobic_sludge_is_asked_for_under_v12(editor, methodology, applies):
    site = farm_site(editor, methodology)
    assert is_shown(site.client.get(page_of("step", site.scenario, "gas")), "plan.sludge") == applies
    assert is_shown(site.client.get(site.page("period", site.project.periods.get().pk)), "sludge") == applies


def test_a_periods_sludge_needs_its_source(editor):
    site = farm_site(editor, farms.V12)
    period, typed = site.project.periods.get(), {"sludge._on": "on", "sludge.tco2e.2010": "12"}
    refused = site.edit("period", period, typed)
    assert "without air, Source: Required" in text(refused, "[role=alert]")
    assert typed.items() <= form_values(refused).items()
    site.edit("period", period, typed | {"sludge.source": "Invented"})
    assert site.project.periods.get().data["sludge"] == {"tco2e": {"2010": 12}, "source": "Invented"}


def test_only_a_farms_device_names_its_farm(editor, site):
    assert not is_shown(site.client.get(site.page("new-device")), "farm")
    farm = farm_site(editor, farms.V21)
    engine = farm.project.devices.get()
    assert "Farm: There is no farm 'Gone'" in text(
        farm.edit("device", engine, {"farm": "Gone"}), "[role=alert]"
    )
    farm.edit("device", engine, {"farm": "Farm", "standby": "on"})
    assert farm.project.devices.get().data == farms.ENGINE | {"farm": "Farm", "standby": True}
    farm.edit("farm", farm.project.farms.get(), {"name": "Other"})
    assert farm.project.devices.get().data["farm"] == "Other"


def test_an_adjusted_total_is_a_tick_in_the_table_and_needs_its_source(site):
    period, typed = site.project.periods.get(), rows("totals", TOTAL | {"already_adjusted": "on"})
    refused = site.edit("period", period, typed)
    assert "Source: Needed for a total that is already adjusted" in text(refused, "[role=alert]")
    assert html(refused).select_one("td input[name='totals.0.already_adjusted']").has_attr("checked")
    site.edit("period", period, typed | {"totals.0.source": "Invented"})
    assert site.project.periods.get().data["totals"][0]["already_adjusted"] is True
    site.edit("period", period, {"totals.0.already_adjusted": None})
    assert not site.project.periods.get().data["totals"][0].get("already_adjusted")


@pytest.mark.parametrize(
    ("kind", "data", "key", "good", "bad"),
    [
        ("devices", {"id": "spare", "kind": "open_flare"}, "standby", True, "often"),
        ("instruments", METER, "planned_interval_months", 12, 0.5),
        ("instruments", METER, "direction", "consumed", "sold"),
    ],
)
def test_the_api_takes_the_keys_of_equipment(site, kind, data, key, good, bad):
    refused = site.api.post(site.endpoint(kind), {"data": data | {key: bad}})
    assert f"data.{key}: " in refused.json()["error"]["message"]
    assert site.api.post(site.endpoint(kind), {"data": data | {key: good}}).json()["data"][key] == good


def test_the_api_takes_the_keys_of_a_scenario(site):
    baseline = RATIO | {"first_year_efficiency": 0.4, "captured_and_vented": "Invented permit"}
    data = changed(site.scenario.data, operation_start="2007-03-01", baseline=baseline)
    saved = site.api.post(site.endpoint("scenarios"), {"name": "Renewed", "data": data}).json()["data"]
    assert (saved["operation_start"], saved["baseline"]) == ("2007-03-01", baseline)


@pytest.mark.parametrize(("methodology", "applies"), [(VMR0016, True), (V19, False)])
def test_a_periods_capacity_is_asked_for_where_it_is_monitored(editor, methodology, applies):
    days = {"start": "2026-06-01", "end": "2026-06-01", "electricity_consumed_mwh": {"2026": 0}}
    site = Site(editor, changed(grid_project(methodology=methodology), monitoring_periods=[days]))
    page = site.client.get(site.page("period", site.project.periods.get().pk))
    assert is_shown(page, "installed_capacity_mw") == applies
