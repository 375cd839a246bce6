"""Pasting tables into a page: a grid's power units, and tonnages."""

import json

from playwright.sync_api import expect

from tests.builders import changed, landfill_project
from tests.end_to_end.test_browser_journey import open_link
from tests.grid_builders import UNITS_CSV, grid_project


def test_pasted_units_turn_the_table_on_and_keep_what_was_typed(owner_page):
    page, project = owner_page, changed(grid_project(), energy=None)
    page.goto("/projects/import/")
    page.locator("[type=file]").set_input_files(
        {"name": "p.json", "mimeType": "text/plain", "buffer": json.dumps(project).encode()}
    )
    page.locator("main button.primary").click()
    open_link(page, "Gas use and energy")
    page.fill("[name='plan.electricity_consumed_mwh']", "77")
    page.get_by_role("heading", name="Upload or paste the grid's power units").click()
    page.fill("#pasted", UNITS_CSV.replace(",", "\t"))
    page.get_by_role("button", name="Preview").click()
    expect(page.locator("#table-preview")).to_contain_text("8 power units")
    page.get_by_role("button", name="Use these rows").click()
    page.get_by_label("Latest year of the data").fill("2025")
    page.get_by_label("Source of the data").fill("Invented")
    expect(page.locator("#grid-factor")).to_contain_text("0.5627")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator("body")).to_contain_text("Gas use and energy saved")
    expect(page.get_by_label("Name, row 8")).to_have_value("Hydro 2")
    expect(page.locator("[name='plan.electricity_consumed_mwh']")).to_have_value("77")


def test_saving_never_drops_pasted_tonnages(owner_page):
    page, project = owner_page, landfill_project()
    del project["landfill"]["waste_t"]
    page.goto("/projects/import/")
    page.locator("[type=file]").set_input_files(
        {"name": "p.json", "mimeType": "text/plain", "buffer": json.dumps(project).encode()}
    )
    page.locator("main button.primary").click()
    open_link(page, "Waste")
    save, first = (
        page.get_by_role("button", name="Save and continue"),
        page.get_by_label("Total tonnes, row 1"),
    )
    page.fill("#pasted", "2001\t5000\n2002\t6000")
    save.click()
    expect(page.locator("#table-held")).to_be_visible()
    expect(page.locator("#table-preview")).to_contain_text("11,000 t in all")
    save.click()
    expect(page.locator("body")).to_contain_text("Waste saved")
    open_link(page, "Waste")
    expect(first).to_have_value("5000")

    # Rows that would replace others wait for the user's word.
    page.get_by_role("heading", name="Upload or paste the waste history").click()
    page.fill("#pasted", "2001\t7000")
    page.get_by_role("button", name="Preview").click()
    expect(page.locator("#table-preview")).to_contain_text("7,000 t in all")
    save.click()
    expect(page.locator("#table-held")).to_be_visible()
    expect(first).to_have_value("5000")
    page.get_by_role("button", name="Discard").click()
    save.click()
    expect(page.locator("body")).to_contain_text("Waste saved")


def test_a_refused_waste_table_is_resolved_by_stating_its_layout(owner_page):
    page, table = owner_page, "Site;Year;Volume (m3)\nHill;2001;90000\nHill;2002;80000\nVale;2001;7000"
    page.goto("/projects/new/")
    page.fill("[name=tonnage]", table)
    page.get_by_label("Density").fill("0.8")
    page.get_by_label("Row filter, name 1").focus()
    expect(page.locator("#read-tonnage")).to_contain_text("2001 is given twice")
    page.get_by_label("Row filter, name 1").select_option("Site")
    page.wait_for_selector("[aria-label='Row filter, name 2']")
    page.get_by_label("Row filter, value 1").fill("Hill")
    page.keyboard.press("Tab")
    expect(page.locator("#read-tonnage")).to_contain_text("for 2001 to 2002: 136,000 t in all")
