"""A consultant's way from a logger's files to the monitoring report."""

import csv
import json
import math

from playwright.sync_api import expect

from tests.builders import landfill_project
from tests.end_to_end.test_browser_journey import download, open_link, press
from tests.log_builders import EARLY_DENSITY
from tests.support.pdf import number_rows, pdf_text


def messy_day(day: int, flow_header="Flare flow") -> bytes:
    """Simulated: quarter hours of 600 Nm³/h at 50.5% methane. From 03:00 the flare is cold for an hour, from
    05:00 the analyser gives no figure, and the last hour is written twice."""
    lines = ["Station 7 export", f"Date;Time;CH4;{flow_header};Flare temp;Battery", ";;%;;°C;V"]
    for hour in [*range(24), 23]:
        cells = f"{'no data' if hour == 5 else '50,5'};600,0;{300 if hour == 3 else 900};12,1"
        lines += [f"{day}/6/10;{hour:02}:{minute:02};{cells}" for minute in range(0, 60, 15)]
    return "\r".join(lines).encode("utf-16")


def describe_flare_and_period(page):
    page.get_by_label("Kind").select_option("Enclosed flare")
    page.get_by_label("temperature limits").fill("850 to 1200")
    page.get_by_label("flow limits").fill("100 to 1500")
    expect(page.get_by_label("Last day")).to_have_value("2010-06-02")
    page.get_by_role("group", name="Electricity consumed").get_by_label("2010").fill("0")


def add_period(page, first, last):
    open_link(page, "Periods")
    open_link(page, "Add a period")
    page.get_by_label("First day").fill(first)
    page.get_by_label("Last day").fill(last)
    press(page, "Save")


def made(page, title) -> bytes:
    return download(page, f"Download {title}").read_bytes()


def test_a_messy_log_becomes_a_monitoring_report(owner_page, server, tmp_path):
    page = owner_page
    project_file = {
        "name": "p.json",
        "mimeType": "application/json",
        "buffer": json.dumps(landfill_project()).encode(),
    }
    page.goto("/projects/import/")
    page.locator("[type=file]").set_input_files(project_file)
    page.locator("main button.primary").click()

    open_link(page, "Logs")
    (tmp_path / "1.csv").write_bytes(messy_day(1))
    (tmp_path / "2.csv").write_bytes(messy_day(2, "Flare gas flow"))
    page.get_by_label("Drop or choose").set_input_files([tmp_path / "1.csv", tmp_path / "2.csv"])
    press(page, "Upload")
    page.get_by_role("link", name="What is the unit of").click()
    expect(page.get_by_label("Quantity of Flare flow")).to_be_focused()
    for header in ("Flare flow", "Flare gas flow"):
        page.get_by_label(f"Quantity of {header}").select_option("Flow, Nm³/h")
    expect(page.get_by_label("A time stamp marks")).to_have_value("start")
    page.get_by_label("Date order").select_option("Day, month, year")
    expect(page.get_by_label("Logging interval")).to_have_value("15")
    page.locator(".preview").scroll_into_view_if_needed()
    expect(page.locator(".preview")).to_contain_text("1 Jun 2010, 00:15")
    describe_flare_and_period(page)
    press(page, "Confirm and import")

    # Two days of 22 sound hours, at the default efficiency of 0.9 and a GWP of 21.
    tonnes = math.floor(2 * 22 * 600 * 0.505 * 0.9 * EARLY_DENSITY * 21)
    expect(page.locator("#total")).to_have_text(str(tonnes))
    report = pdf_text(made(page, "Monitoring report 1 (PDF)"))
    assert [0, 0, tonnes, tonnes] in map(sorted, number_rows(report, 4))
    hourly = made(page, "Hourly table 1 (CSV)").decode("utf-8-sig").splitlines()
    hours = list(csv.DictReader(hourly))
    assert len(hours) == 48
    assert [n for n, row in enumerate(hours) if "flare cold" in row["reason"]] == [3, 27]
    page.get_by_role("link", name="Cold or out-of-range flares").click()
    expect(page.locator("tbody th")).to_have_text(["2010-06-01 03:00", "2010-06-02 03:00"])
    assert server.complaints == []
