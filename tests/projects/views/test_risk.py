import pytest

from projects.services.runs import start_run
from tests.builders import landfill_project, run
from tests.farm_builders import farm_project
from tests.support.pages import html, page_of, submit, text


def test_simulating_shows_the_engines_percentiles_on_the_page_and_in_the_api(editor, scenario, finished_run):
    address = page_of("outlook", scenario)
    assert "has not been simulated" in text(editor.client.get(address))
    page = editor.client.post(address, follow=True)
    expected = run(landfill_project(uncertainty={})).result
    assert f"10th percentile of the draws {expected.uncertainty.total.p10:,.0f}" in text(page)
    assert len(html(page).select("#sensitivity svg.chart")) == 2
    latest = editor.api.get(f"/api/v1/projects/{scenario.project_id}/runs/{scenario.runs.first().pk}/").json()
    assert latest["result"]["uncertainty"] == expected.as_json()["uncertainty"]
    assert latest["result"]["ex_ante"] == finished_run.result["ex_ante"]


def test_the_ranges_page_shows_each_default_with_its_source_and_takes_another(editor, scenario):
    address = page_of("step", scenario, "ranges")
    page = editor.client.get(address)
    for name, default in {
        "tonnage": "±30%",
        "composition": "±30%",
        "doc": "±20%",
        "doc_f": "±20%",
        "capture_efficiency": "±50%",
        "k": "food 0.17 to 0.7",
        "mcf": "−10% to +0% at 1,",
    }.items():
        about = text(page, f'[id="about-uncertainty.ranges.{name}"]')
        assert default in about
        assert "IPCC 2006, vol. 5, table 3." in about
    own = {"_on": "on", "minus": "0.1", "plus": "0.05", "source": "<b>Weighbridge</b>"}
    typed = {f"uncertainty.ranges.tonnage.{key}": value for key, value in own.items()}
    typed["uncertainty._on"] = "on"
    assert text(page, ".side [aria-current]") == "Outlook"
    assert submit(editor.client, page, typed | {"_continue": ""}).url.startswith(page_of("outlook", scenario))
    result = editor.client.post(page_of("outlook", scenario), follow=True)
    assert "Tonnage −10% to +5% <b>Weighbridge</b>" in text(result)


def test_farms_are_told_that_nothing_has_a_range(editor):
    scenario = editor.add_project(farm_project(uncertainty={}))
    start_run(editor.actor, scenario)
    page = editor.client.get(page_of("outlook", scenario))
    assert text(page, "#fixed").startswith("Nothing has a range yet")
    assert "stayed fixed: Head; Volatile solids; B0; MCF." in text(page, "#fixed")
    assert "chance" not in text(page)


def test_an_incomplete_scenario_is_led_to_what_is_missing_before_it_is_simulated(editor):
    page = editor.client.get(page_of("outlook", editor.add_project(landfill_project(plan=None))))
    assert html(page).select_one("main .notice a")["href"].endswith("#plan.capture_efficiency")
    assert not html(page).select("main button")


def test_the_gas_curve_is_the_same_on_the_page_and_in_the_api(reader, scenario):
    years = reader.api.get(
        f"/api/v1/projects/{scenario.project_id}/scenarios/{scenario.pk}/gas-curve/"
    ).json()["years"]
    first = next(year for year in years if year["year"] == 2008)
    page = reader.client.get(page_of("gas-curve", scenario), follow=True)
    assert f"{first['captured_nm3_h']:,.0f} Nm³/h in 2008" in text(page, "#gas-curve[open] .tiles")
    assert len(html(page).select("#gas-curve tbody tr")) == len(years) == 100


def test_the_gas_curve_links_to_what_is_missing(editor):
    page = editor.client.get(page_of("outlook", editor.add_project(landfill_project(plan=None))))
    assert html(page).select_one("#gas-curve .notice a")["href"].endswith("#plan.capture_efficiency")


@pytest.mark.parametrize("name", ["outlook", "uncertainty", "gas-curve"])
def test_another_organisation_sees_nothing(outsider, scenario, name):
    assert outsider.client.get(page_of(name, scenario)).status_code == 404


def test_a_reader_cannot_simulate(reader, scenario):
    assert reader.client.post(page_of("outlook", scenario)).status_code == 403
    assert not scenario.runs.exists()


def test_the_default_ranges_can_be_confirmed(editor):
    scenario = editor.add_project(landfill_project(uncertainty={}))
    assert "default ranges of the simulation" in text(
        editor.client.get(page_of("step", scenario, "confirmations")), "#step"
    )
