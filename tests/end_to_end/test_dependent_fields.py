"""What the browser adds to the forms: fields that follow a choice, and ticks among pasted cells."""

import json

from playwright.sync_api import expect

from tests.builders import landfill_project
from tests.end_to_end.test_browser_journey import open_link, press
from tests.log_builders import ENGINE


def test_fields_follow_their_choices_and_a_refused_total_stays_as_pasted(owner_page):
    page, june = owner_page, {"start": "2010-06-01", "end": "2010-06-30"}
    project = json.dumps(landfill_project(devices=[ENGINE], monitoring_periods=[june])).encode()
    page.goto("/projects/import/")
    page.locator("[type=file]").set_input_files(
        {"name": "p.json", "mimeType": "text/plain", "buffer": project}
    )
    page.locator("main button.primary").click()

    open_link(page, "Baseline")
    first_year = page.get_by_label("efficiency in its first year")
    page.locator("[name='baseline.method']").select_option("efficiency_ratio")
    page.locator("[name='baseline.option']").select_option("first_year")
    expect(first_year).to_be_visible()
    page.locator("[name='baseline.method']").select_option("none")
    expect(first_year).to_be_hidden()
    page.get_by_role("button", name="Save", exact=True).click()

    open_link(page, "Equipment")
    open_link(page, "Add an instrument")
    expect(page.get_by_label("Direction")).to_be_hidden()
    page.locator("[name=quantity]").select_option("electricity")
    expect(page.get_by_label("Direction")).to_be_visible()
    page.get_by_label("Calibration interval").fill("half a year")
    press(page, "Save")
    expect(page.locator("main [role=alert]")).to_contain_text("Calibration interval in the monitoring plan")
    expect(page.get_by_label("Calibration interval")).to_have_value("half a year")

    page.on("dialog", lambda dialog: dialog.accept())
    open_link(page, "Periods")
    open_link(page, "2010-06-01 to 2010-06-30")
    press(page, "Add total")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("navigator.clipboard.writeText('engine\\t30\\t\\t\\t\\t\\t\\tYes')")
    page.get_by_label("Device, row 1").press("ControlOrMeta+V")
    press(page, "Save")
    expect(page.locator("main [role=alert]")).to_contain_text("Needed for a total that is already adjusted")
    expect(page.get_by_label("Already adjusted, row 1")).to_be_checked()
    expect(page.get_by_label("Methane destroyed, row 1")).to_have_value("30")
