"""From an empty manure project to both PDFs."""

import math

from playwright.sync_api import expect

from tests.end_to_end.test_browser_journey import open_link, press
from tests.end_to_end.test_monitoring_journey import add_period, made
from tests.support.pdf import number_rows, pdf_text

NAME = "Trang trại <Bình Dương>"


def by_hand(head: int) -> list[int]:
    """A year's baseline, project emissions, leakage and reductions, with IPCC defaults for swine in Asia at 22 °C."""
    potential = head * 0.3 * 365 * 0.29 * 0.00067 * 28
    baseline, project = math.floor(potential * 0.78 * 0.94), math.ceil(potential * 0.1)
    return [baseline, project, 0, baseline - project]


def enter_design(page):
    open_link(page, "New project")
    page.get_by_label("Project name").fill(NAME)
    page.get_by_label("Manure from farms").check()
    page.get_by_label("Country").select_option("Vietnam")
    page.get_by_label("First day").fill("2021-01-01")
    press(page, "Add herd")
    page.get_by_label("Farm, row 1").fill("Hill")
    page.get_by_label("Animal, row 1").select_option("Market swine")
    page.get_by_label("Average head, row 1").fill("6000")
    page.get_by_label("Manure goes today to, row 1").select_option("Uncovered anaerobic lagoon")
    page.get_by_label("Mean annual temperature").fill("22")
    page.get_by_label("Type of flare").select_option("Enclosed")
    page.get_by_label("Electricity drawn from the grid").fill("0")
    expect(page.locator("#proposed")).to_contain_text("Asia")
    press(page, "Create project")
    page.wait_for_url("**/results/")
    page.goto(page.url.replace("/results/", "/farms/"))
    page.get_by_text("Upload or paste farms and herds").click()
    page.get_by_label("Or cells from a spreadsheet").fill(
        "Farm\tRegion\tTemperature\tAnimal\tHead\tSystem\nVale\tAsia\t22\tMarket "
        "swine\t4000\tUncovered anaerobic lagoon"
    )
    press(page, "Preview")
    press(page, "Import 1 farm")
    expect(page.get_by_role("link", name="Vale")).to_be_visible()
    open_link(page, "Continue")
    page.get_by_role("textbox", name="Gas to flares").fill("0")
    press(page, "Save and continue")


def paste(page, control, cells: str):
    page.evaluate("text => navigator.clipboard.writeText(text)", cells)
    control.press("ControlOrMeta+v")


def enter_monitoring(page):
    open_link(page, "Equipment")
    open_link(page, "Add a device")
    page.get_by_role("textbox", name="Name").fill("Genset")
    page.get_by_label("Kind").select_option("Engine")
    press(page, "Save")
    add_period(page, "2021-01-01", "2021-12-31")
    page.get_by_role("group", name="Electricity consumed").get_by_label("2021").fill("0")
    press(page, "Add total")
    total = page.get_by_role("table", name="Totals in place of logs")
    total.get_by_label("Last day").fill("2021-12-31")
    total.get_by_label("Device").select_option("Genset")
    total.get_by_label("Methane destroyed").fill("200")
    page.context.grant_permissions(["clipboard-write"])
    paste(page, page.get_by_label("Average head, row 1"), "1\n2\n3\n")
    expect(page.locator("#trouble")).to_contain_text("Nothing was pasted")
    paste(page, page.get_by_label("Average head, row 1"), "5500\n3500\n")
    paste(page, page.get_by_label("Inspected on, row 1"), "2021-11-02\tAll in order\n2021-11-03\t\n")
    expect(page.get_by_label("Inspected on, row 2")).to_have_value("2021-11-03")
    press(page, "Save")


def vcs_row(heads):
    """Verra's table ends in reductions, removals and their sum."""
    *emissions, reductions = by_hand(heads)
    return [*emissions, reductions, 0, reductions]


def test_an_empty_project_becomes_both_pdfs(owner_page, server):
    page = owner_page
    enter_design(page)
    expect(page.locator("#total")).to_have_text(f"{7 * by_hand(10_000)[-1]:,}")
    pdd = pdf_text(made(page, "Project description (PDF)"))
    assert vcs_row(10_000) in number_rows(pdd, 6)
    for words in (NAME, "Hill", "Vale", "nverified"):
        assert words in pdd

    enter_monitoring(page)
    open_link(page, "Reductions")
    expect(page.locator("#total")).to_have_text(f"{by_hand(9000)[-1]:,}")
    expect(page.locator(".findings")).to_contain_text("sludge")
    report = pdf_text(made(page, "Monitoring report 1 (PDF)"))
    assert vcs_row(9000) in number_rows(report, 6)
    assert "All in order" in report
    assert server.complaints == []
