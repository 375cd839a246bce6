"""A consultant's way from the first visit to the PDF."""

import json
import subprocess
import zipfile

from playwright.sync_api import expect

from calculations.result import COLUMNS
from tests.builders import PROJECT_1910_WASTE_T, V09, landfill_project, run
from tests.side_bar import SECTION_OF
from tests.support.pages import whole_number
from tests.support.pdf import number_rows, pdf_text
from tests.support.server import MANAGE, Session

NAME = "Kömürcüoda, Đông Thạnh"
DOCUMENT = landfill_project(V09, name=NAME, plan__fuels=[{"fuel": "diesel", "tonnes": 8}])


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def open_link(page, name):
    """A page of the side bar is reached through its section."""
    link = page.get_by_role("link", name=name, exact=True)
    if section := SECTION_OF.get(name):
        page.wait_for_load_state()
        if not link.count():
            page.locator(".side").get_by_text(section, exact=True).click()
    link.click()


def enter_site(page):
    open_link(page, "New project")
    page.get_by_label("Project name").fill(NAME)
    page.get_by_label("Country").select_option("TR")
    page.get_by_text("Programme and methodology").click()
    page.get_by_role("combobox", name="Methodology").select_option(V09)
    page.get_by_role("combobox", name="Programme").select_option("cdm")
    page.get_by_label("First day").fill("2008-01-01")
    page.get_by_label("Type of site").select_option("Managed, anaerobic")
    page.get_by_label("Covered with soil or compost").select_option("Yes")
    page.get_by_label("Climate zone").select_option("Tropical, wet")
    page.get_by_label("The gas today").select_option("vented")


def enter_waste(page, folder):
    rows = [f"{year};{tonnes:,}".replace(",", ".") for year, tonnes in PROJECT_1910_WASTE_T.items()]
    (folder / "atık.csv").write_text(
        "\r\n".join(["Weighbridge", "", "Year;Tonnes", *rows]), encoding="utf-16"
    )
    page.get_by_label("Or a waste file").set_input_files(folder / "atık.csv")
    page.locator("[name='tonnage.decimal'][value=comma]").click()
    expect(page.locator("#read-tonnage")).to_contain_text("t in all")
    page.get_by_label("Closure year").fill("2002")
    page.get_by_text("Replace a proposed value").click()
    for name, share in DOCUMENT["landfill"]["composition"].items():
        page.get_by_label(name.capitalize(), exact=True).fill(f"{share:.0%}")
    expect(page.locator("output")).to_have_text("100%")
    page.get_by_label("Source of the composition").fill("Invented")


def enter_baseline_and_plan(page):
    page.get_by_label("Type of flare").select_option("Enclosed")
    typed = {"Capture efficiency": "60%", "Flare efficiency": "0,9", "Electricity drawn": "0"}
    for label, text in typed.items():
        page.get_by_role("textbox", name=label).fill(text)
    press(page, "Create project")
    page.wait_for_url("**/results/")
    page.goto(page.url.replace("/results/", "/gas/"))
    press(page, "Add fuel use")
    page.get_by_role("combobox", name="Fuel").fill("diesel")
    page.get_by_role("textbox", name="Amount").fill("8")


def download(page, name):
    """A document that is not made yet has a button, and one that is has a link."""
    with page.expect_download() as started:
        page.get_by_role("button", name=name, exact=True).or_(
            page.get_by_role("link", name=name, exact=True)
        ).click()
    return started.value.path()


def test_page_api_command_line_and_pdf_agree_to_the_tonne(owner_page, server, tmp_path):
    page, forecast = owner_page, run(DOCUMENT).result.as_json()["ex_ante"]
    table = [
        [row[column] for column in COLUMNS]
        for row in [*(year["reported"] for year in forecast["years"]), forecast["total"]]
    ]
    total = f"{forecast['total']['reductions']:,}"
    enter_site(page)
    enter_waste(page, tmp_path)
    enter_baseline_and_plan(page)
    expect(page.locator("#estimate-total")).to_have_text(total)
    press(page, "Save and continue")
    expect(page.locator("#total")).to_have_text(total)
    shown = [row.locator("a").all_inner_texts() for row in page.locator(".summary tbody tr").all()]
    assert [[whole_number(cell) for cell in row] for row in shown[:-1]] == table

    printed = pdf_text(download(page, "Download Project design document (PDF)").read_bytes())
    assert NAME in printed
    for row in table:
        assert sorted(row) in map(sorted, number_rows(printed, 4))

    open_link(page, "Export and access")
    with zipfile.ZipFile(download(page, "Download the project")) as archive:
        project_file = archive.extract("project.json", tmp_path)
    assert (
        json.loads(subprocess.check_output([*MANAGE, "calculate", project_file, "--json"]))["ex_ante"]
        == forecast
    )

    runs = f"/api/v1/projects/{page.url.split('/')[4]}/runs/"
    open_link(page, "Account")
    page.get_by_label("Name").fill("Check")
    press(page, "Make a token")
    token = {"Authorization": f"Bearer {page.inner_text('#secret')}"}
    assert Session(server.url).get(runs, headers=token).json()["results"][0]["result"]["ex_ante"] == forecast
    assert server.complaints == []
