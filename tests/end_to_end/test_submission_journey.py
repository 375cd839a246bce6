"""The example landfill, from open findings to frozen submissions, and a validator's check of them."""

import subprocess
import zipfile

from playwright.sync_api import expect

from tests.end_to_end.test_browser_journey import open_link, press
from tests.support.people import PASSWORD
from tests.support.server import MANAGE, Session


def field(page, name):
    return page.locator(f"[name='{name}']")


def fill(page, section, values):
    for key, value in values.items():
        field(page, f"{section}.{key}").fill(value)


def follow(page, finding, name):
    page.locator(".findings li", has_text=finding).get_by_role("link", name="Go to the field").first.click()
    expect(field(page, name)).to_be_focused()


def save(page):
    press(page, "Save")
    expect(page.locator("main")).to_contain_text("saved.")
    open_link(page, "Review and submit")


def leave_open(page, server, *keys):
    """Takes the example's own answers away."""
    with Session(server.url) as owner:
        owner.cookies.update({cookie["name"]: cookie["value"] for cookie in page.context.cookies()})
        api = owner.with_token()
    (project,) = api.get("/api/v1/projects/?name=Example landfill").json()["results"]
    scenarios = f"/api/v1/projects/{project['id']}/scenarios/"
    (scenario,) = api.get(scenarios).json()["results"]
    scenario["data"] = {key: value for key, value in scenario["data"].items() if key not in keys}
    api.put(f"{scenarios}{scenario['id']}/", json=scenario).raise_for_status()


def select_baseline(page):
    follow(page, "Not yet shown", "baseline_selection.lfg1.verdict")
    field(page, "baseline_selection.lfg1.verdict").select_option("kept")
    field(page, "confirm-baseline").check()
    fill(page, "baseline_selection", {"fuel": "Natural gas", "fuel_justification": "Invented"})
    press(page, "Add regulation")
    expect(field(page, "baseline_selection.regulations.0.title")).to_be_focused()
    regulation = {"title": "Invented decree", "requirement": "Venting", "reviewed_on": "2008-01-15"}
    fill(page, "baseline_selection.regulations.0", regulation)
    field(page, "baseline_selection.regulations.0.requires_destruction").select_option("No")
    save(page)

    expect(page.locator("#part-ex_ante")).to_contain_text("1 error")
    expect(page.locator("#part-ex_ante [name=freeze]")).to_have_count(0)
    follow(page, "The steps arrive at LFG1", "baseline_selection.lfg1.verdict")
    field(page, "baseline_selection.lfg1.verdict").select_option("unattractive")
    expect(page.locator("#estimate .badge.success")).to_have_count(3)
    save(page)


def show_additionality(page):
    follow(page, "Additionality is not yet shown", "additionality.required_by_law")
    field(page, "additionality.required_by_law").select_option("No")
    page.get_by_label("Make an investment analysis").first.check()
    section = "additionality.investment"
    field(page, f"{section}.analysis").select_option("benchmark")
    rates = {"currency": "USD", "discount_rate": "12%", "tax_rate": "25%", "depreciation_years": "7"}
    prices = {"credit_price": "10", "electricity_tariff": "55", "heat_tariff": "4000", "residual_value": "0"}
    fill(page, section, rates | prices)
    fill(
        page, f"{section}.capital_costs.0", {"name": "Wells and engine", "amount": "1800000", "year": "2008"}
    )
    expect(page.locator("#estimate")).to_contain_text("less attractive than the benchmark of 12.00%")
    page.get_by_label("Examine common practice").first.check()
    fill(page, "additionality.common_practice", {"region": "Viet Nam", "source": "Invented"})
    save(page)


def answer_and_freeze(page, part, path):
    """Freeze saves the answers, waits for their run and delivers the ZIP."""
    for box in page.locator(f"#findings-{part} .answer-box").all():
        if box.get_attribute("open") is None:
            box.locator("summary").click()
        box.get_by_label("Justification").fill("Invented for this test")
    card = page.locator(f"#part-{part}")
    with page.expect_download(timeout=240_000) as download:
        card.get_by_role("button", name="Freeze for submission").click()
    download.value.save_as(path)
    expect(card).to_contain_text("0 errors 0 open warnings")
    expect(card).to_contain_text("Submitted, and unchanged since")
    with zipfile.ZipFile(path) as archive:
        assert b"Invented for this test" in archive.read("result.json")


def become_validator(page):
    open_link(page, "Export and access")
    page.locator("[name=email]").fill("validator@example.com")
    press(page, "Invite a validator")
    link = page.inner_text("#link")
    page.context.clear_cookies()
    page.goto(link)
    page.locator("[name=name]").fill("Validator")
    page.locator("[name=password]").fill(PASSWORD)
    press(page, "Join")
    expect(page.locator(".submission")).to_have_count(2)
    landing = page.url
    page.locator(".side").get_by_role("link", name="Design", exact=True).click()
    expect(page.locator("main fieldset").first).to_be_visible()
    expect(page.locator("main button:visible")).to_have_count(0)
    page.goto(landing)


def verify(path, *options):
    return subprocess.run([*MANAGE, "verify", path, *options], capture_output=True, text=True, check=False)


def test_open_findings_become_submissions_that_verify(owner_page, server, tmp_path):
    page = owner_page
    page.on("dialog", lambda dialog: dialog.accept())
    leave_open(page, server, "baseline_selection", "additionality")
    page.get_by_role("link", name="Example landfill").first.click()
    open_link(page, "Reductions")
    press(page, "Simulate a year of logs")
    expect(page.get_by_role("link", name="Go to the reductions")).to_be_visible()

    open_link(page, "Evidence")
    page.get_by_label("Parameter").select_option("landfill.waste_t")
    page.get_by_label("File").set_input_files(
        {"name": "tickets.txt", "mimeType": "text/plain", "buffer": b"Invented"}
    )
    press(page, "Attach")
    open_link(page, "Review and submit")
    select_baseline(page)
    show_additionality(page)
    follow(page, "Unverified: OX", "confirmations.early_oxidation")
    page.keyboard.type("Invented for this test")
    save(page)
    answer_and_freeze(page, "ex_ante", tmp_path / "design.zip")

    expect(page.locator("#part-ex_post [name=freeze]")).to_be_visible()
    expect(page.locator("#findings-ex_post")).to_contain_text("out of calibration for 40 days")
    answer_and_freeze(page, "ex_post", tmp_path / "monitoring.zip")
    expect(page.locator("#submissions")).not_to_contain_text("changed since")

    become_validator(page)
    for n, row in enumerate(page.locator(".submission").all()):
        with page.expect_download() as download:
            row.get_by_role("link", name="Download ZIP").click()
        download.value.save_as(tmp_path / f"{n}.zip")
        passed = verify(tmp_path / f"{n}.zip", "--sha256", row.locator("code").inner_text())
        assert passed.returncode == 0, passed.stderr
        assert f"total: {row.locator('.big').inner_text().split()[0]} t CO2e holds." in passed.stdout

    with (
        zipfile.ZipFile(tmp_path / "0.zip") as sound,
        zipfile.ZipFile(tmp_path / "spoilt.zip", "w") as spoilt,
    ):
        (log,) = (name for name in sound.namelist() if name.endswith("simulated-log-2009.csv"))
        for name in sound.namelist():
            content = bytearray(sound.read(name))
            content[len(content) // 2] ^= name == log
            spoilt.writestr(name, content)
    failed = verify(tmp_path / "spoilt.zip")
    assert failed.returncode == 1
    assert failed.stderr.startswith(f"{log} has been changed: its SHA-256 is")
    assert server.complaints == []
