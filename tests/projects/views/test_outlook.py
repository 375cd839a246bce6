"""The outlook's page, its PDF and its API."""

import io
import zipfile
from dataclasses import replace

import pytest

from projects.models import Run
from projects.services.design import edit_design
from tests.assessment_builders import energy_project, investment
from tests.builders import changed, landfill_project, run, stated
from tests.farm_builders import farm_project
from tests.fit_builders import metered_landfill, monthly_totals
from tests.support.pages import html, page_of, text
from tests.support.pdf import pdf_text
from tests.support.sites import Site

ENGINES = {"capacity_mw": 1.25, "efficiency": 0.36, "operating_hours": 8000, "own_use_share": 0}


def outlook(project):
    return run(project | {"uncertainty": {"draws": 1}}).result.outlook


@pytest.fixture
def metered(editor):
    return Site(editor, metered_landfill(monthly_totals(1, 0.3)))


def change_unseen(editor, site, **changes):
    """Through the API, so that no new run follows."""
    edit_design(
        replace(editor.actor, channel="api"), site.scenario, lambda stored: changed(stored, **changes)
    )


def test_a_reader_sees_engine_npv_and_credits_without_any_setting(editor, reader):
    project = energy_project(
        plan__electricity_generated_mwh=None, plan__engines=ENGINES, additionality__investment=investment()
    )
    page, seen = reader.client.get(page_of("outlook", editor.add_project(project))), outlook(project)
    assert f"Engine size, MW 1.25 {seen.engine_mw.p10:.2f} {seen.engine_mw.p50:.2f}" in text(page, "#plant")
    npv = seen.npv.with_credits
    assert f"{npv.p10:,.0f} {npv.p50:,.0f}".replace("-", "−") in text(page, "#plant")
    assert "plant and its costs as planned" in text(page, "#plant")
    for words in (
        f"{seen.credits.tco2e.p10:,.0f}",
        f"{seen.credits.revenue.p50:,.0f}",
        "Both samples are survivors",
        "130 registered landfills issued nothing",
        "Berkeley Carbon Trading Project, CC BY 4.0",
    ):
        assert words in text(page, "#credits")
    assert [button.text for button in html(page).select("main button")] == ["Download"]


def test_without_an_investment_analysis_it_links_to_one(editor, scenario):
    page = editor.client.get(page_of("outlook", scenario))
    assert "no investment analysis" in text(page, "#plant")
    assert html(page).select_one("#plant a")["href"] == page_of("step", scenario, "additionality")


def test_a_farm_has_no_band(editor):
    page = editor.client.get(page_of("outlook", editor.add_project(farm_project())))
    assert "the gas has no range" in text(page, "#gas")
    assert not html(page).select("#gas path[fill-opacity], #gas-curve, #fit")
    assert "206 registered digesters issued nothing" in text(page, "#credits")


def test_page_and_api_narrow_the_band_with_the_meters(metered):
    expected = outlook(metered_landfill(monthly_totals(1, 0.3)))
    page = metered.client.get(page_of("outlook", metered.scenario))
    assert f"{expected.methane_collected_t.p10:,.0f}" in text(page, "#plant")
    assert "rescaled to the site's meters from 2008-01-01 to 2008-12-31" in text(page, "#gas")
    assert metered.api.get(metered.endpoint(f"scenarios/{metered.scenario.pk}/outlook")).json() == {
        **expected.model_dump(mode="json", exclude_none=True),
        "meters": "current",
        "monitoring_run": str(metered.project.runs.get(kind=Run.Kind.EX_POST).pk),
    }


def test_meters_that_are_out_of_date_are_left_out_and_that_is_said(editor, metered):
    metered.calculate()
    change_unseen(editor, metered, parameters__phi=stated(0.5))
    answer = metered.api.get(metered.endpoint(f"scenarios/{metered.scenario.pk}/outlook")).json()
    assert (answer["meters"], answer["basis"]) == ("out_of_date", "real_sites")
    assert "rescaled to the site's meters" in text(metered.client.get(page_of("outlook", metered.scenario)))
    # Without the period's electricity the forecast can be calculated and the monitoring cannot.
    metered.project.periods.update(
        data=changed(metered.project.periods.get().data, electricity_consumed_mwh=None)
    )
    change_unseen(editor, metered, parameters__phi=stated(0.6))
    page = metered.client.get(page_of("outlook", metered.scenario))
    assert "readings are left out" in text(page, "#meters-left-out")
    assert not html(page).select("#gas circle, #capture")


def test_the_pdf_of_one_forecast_follows_the_meters(metered):
    started = metered.job(metered.api.post(metered.endpoint("runs"), {"kind": "ex_ante"}))

    def pdf():
        job = metered.job(metered.api.post(f"{started['result']['run']}documents/", {"name": "outlook.pdf"}))
        return " ".join(pdf_text(metered.api.get(job["result"]["download"]).getvalue()).split())

    assert "readings are left out" in pdf()
    metered.calculate()
    assert "rescaled to the site's meters" in pdf()
    link = html(metered.client.get(page_of("outlook", metered.scenario))).select_one("#documents a")
    assert "rescaled" in pdf_text(metered.client.get(link["href"]).getvalue())


@pytest.mark.usefixtures("short_pdfs")
def test_the_pdf_stays_out_of_a_submission(editor, scenario, finished_run):
    runs = f"/api/v1/projects/{scenario.project_id}/"
    editor.api.post(f"{runs}runs/{finished_run.pk}/documents/", {"name": "outlook.pdf"})
    assert finished_run.files.filter(name="outlook.pdf").exists()
    job = editor.api.get(editor.api.post(f"{runs}submissions/", {"run": finished_run.pk})["Location"]).json()
    names = zipfile.ZipFile(io.BytesIO(editor.api.get(job["result"]["download"]).getvalue())).namelist()
    assert [name.rpartition("/")[2] for name in names if name.endswith(".pdf")] == ["pdd.pdf"]


def test_no_page_calls_the_draws_a_chance_even_for_a_run_stored_with_those_words(editor):
    scenario = editor.add_project(landfill_project(uncertainty={"draws": 50}))
    editor.client.get(page_of("outlook", scenario))
    stored = scenario.runs.get()
    del stored.result["outlook"]
    stored.result["uncertainty"]["statements"] = ["9 in 10 chance of at least 1 t CO₂e"]
    stored.save()
    outlook_page = editor.client.get(page_of("outlook", scenario))
    assert html(outlook_page).select("#p10")
    for address in (page_of("step", scenario, "ranges"), stored.get_absolute_url()):
        assert "chance" not in editor.client.get(address).text.lower()
    assert "chance" not in outlook_page.text.lower()


def test_the_old_address_leads_here(reader, scenario):
    assert reader.client.get(page_of("uncertainty", scenario)).url == page_of("outlook", scenario)
