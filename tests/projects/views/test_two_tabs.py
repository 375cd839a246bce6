from django.urls import reverse

from projects.selectors.projects import design_document, main_scenario
from tests.builders import landfill_project
from tests.farm_builders import farm_project
from tests.support.pages import form_values, page_of, submit, text
from tests.support.sites import rows


def in_two_tabs(member, address, first, second):
    """The answer to the later save."""
    opened = member.client.get(address)
    assert submit(member.client, opened, first, "form[data-guard]").status_code == 302
    return submit(member.client, opened, second, "form[data-guard]")


def stored(scenario) -> dict:
    scenario.project.refresh_from_db()
    return design_document(main_scenario(scenario.project))


def test_different_fields_and_new_rows_are_merged(editor, scenario):
    first = {"plan.capture_efficiency": "0.4", **rows("plan.fuels", {"fuel": "diesel", "tonnes": "8"})}
    second = {"plan.flare_efficiency": "50%", **rows("plan.fuels", {"fuel": "lpg", "tonnes": "1"})}
    saved = in_two_tabs(editor, page_of("step", scenario, "gas"), first, second)
    assert "were kept too" in text(editor.client.get(saved.url))
    plan = stored(scenario)["plan"]
    assert (plan["capture_efficiency"], plan["flare_efficiency"]) == (0.4, 0.5)
    assert plan["fuels"] == [{"fuel": "diesel", "tonnes": 8}, {"fuel": "lpg", "tonnes": 1}]


def test_a_clash_shows_both_values_and_loses_neither_tabs_other_changes(editor, scenario):
    first = {"landfill.waste_t.0.total": "100", "landfill.waste_t.1.total": "200"}
    second = {"landfill.waste_t.0.total": "111", "landfill.waste_t.2.total": "300"}
    warned = in_two_tabs(editor, page_of("step", scenario, "waste"), first, second)
    assert text(warned, "[role=alert] tbody tr > *") == "Landfill, Waste history, 1991 100 111"
    assert stored(scenario)["landfill"]["waste_t"]["1991"] == 100
    submit(editor.client, warned, selector="#step")
    assert list(stored(scenario)["landfill"]["waste_t"].values())[:3] == [111, 200, 300]


def test_changes_that_cannot_stand_together_clash(editor, scenario):
    engines = {"efficiency": "0.38", "capacity_mw": "1", "operating_hours": "8000", "own_use_share": "0"}
    first = {f"plan.engines.{key}": value for key, value in (engines | {"_on": "on"}).items()}
    warned = in_two_tabs(
        editor, page_of("step", scenario, "gas"), first, {"plan.electricity_generated_mwh": "9"}
    )
    assert "Electrical efficiency 0.38 –" in text(warned, "[role=alert] tbody tr > *")
    assert form_values(warned, "#step")["plan.electricity_generated_mwh"] == "9"


def test_the_herds_of_one_farm_are_merged(editor):
    scenario = editor.add_project(farm_project())
    address = reverse("farm", args=[scenario.project_id, scenario.project.farms.get().pk])
    in_two_tabs(editor, address, {"herds.0.head": "1200"}, {"herds.0.systems.0.mcf": "0.7"})
    (herd,) = stored(scenario)["farms"][0]["herds"]
    assert (herd["head"], herd["systems"][0]["mcf"]) == (1200, 0.7)


def test_a_form_from_before_an_upgrade_overwrites_nothing_unseen(editor):
    scenario = editor.add_project(landfill_project())
    second = {"_seen": "0" * 32, "plan.flare_efficiency": "0.5"}
    warned = in_two_tabs(editor, page_of("step", scenario, "gas"), {"plan.capture_efficiency": "0.4"}, second)
    assert "Capture efficiency 0.4 0.6" in text(warned, "[role=alert] tbody tr > *")
