import pytest
from playwright.sync_api import expect


@pytest.fixture
def example(owner_page):
    owner_page.get_by_role("link", name="Example landfill").click()
    expect(owner_page.locator("#total")).to_be_visible()
    return owner_page


def tab_to(page, target):
    is_ahead = target.evaluate(
        "it => document.activeElement.compareDocumentPosition(it) & Node.DOCUMENT_POSITION_FOLLOWING"
    )
    for _ in range(250):
        page.keyboard.press("Tab" if is_ahead else "Shift+Tab")
        if target.evaluate("element => element === document.activeElement"):
            return
    pytest.fail(f"The keyboard does not reach {target}.")


def enter(page, target):
    tab_to(page, target)
    page.keyboard.press("Enter")


def type_row(keys, first, second):
    keys.type(first)
    keys.press("Tab")
    keys.type(second)
    keys.press("Enter")


def go_to(page, title):
    enter(page, page.get_by_role("link", name=title))
    expect(page.locator("h1")).to_have_text(title)
    page.wait_for_load_state()


def test_figures_and_forms_work_by_keyboard_alone(example):
    page, keys = example, example.keyboard
    title = page.locator("#figure h2")
    enter(page, page.locator("#total"))
    expect(title).to_be_focused()
    first = title.inner_text()
    enter(page, page.locator("#figure a[data-figure]").first)
    expect(title).not_to_have_text(first)
    expect(title).to_be_focused()
    keys.press("Shift+Tab")
    keys.press("Enter")
    expect(title).to_have_text(first)
    keys.press("Escape")
    expect(page.locator("#total")).to_be_focused()

    enter(page, page.get_by_role("link", name="Design", exact=True))
    expect(page.locator("h1")).to_have_text("Site")
    go_to(page, "Waste")
    before = page.inner_text("#estimate-total")
    tab_to(page, page.get_by_label("Year or month, row 13"))
    for year in range(1987, 1991):
        type_row(keys, str(year), "90000")
    expect(page.get_by_label("Year or month, row 17")).to_be_focused()
    expect(page.locator("#estimate-total")).not_to_have_text(before)
    enter(page, page.get_by_role("button", name="Save", exact=True))
    expect(page.get_by_label("Year or month, row 1", exact=True)).to_have_value("1987")

    go_to(page, "Gas use and energy")
    tab_to(page, page.get_by_label("Capture efficiency by year"))
    keys.press("Space")
    expect(page.locator("[name='plan.capture_efficiency.2015']")).to_have_value("0.6")
    enter(page, page.get_by_role("button", name="Add fuel use"))
    expect(page.locator("[name='plan.fuels.1.fuel']")).to_be_focused()
    type_row(keys, "diesel", "much")
    expect(page.locator("main [role=alert]")).to_be_focused()
    expect(page.locator("main [role=alert]")).to_contain_text("Fossil fuel burnt 2, Amount: Enter a number")
    enter(page, page.locator("main [role=alert] a"))
    expect(page.locator("[name='plan.fuels.1.tonnes']")).to_be_focused()


def test_on_a_tablet_cells_can_be_pasted(example):
    page = example
    page.set_viewport_size({"width": 820, "height": 1180})
    page.get_by_role("link", name="Design", exact=True).click()
    waste = page.get_by_role("link", name="Waste", exact=True).get_attribute("href")
    page.goto(f"{waste}#landfill.composition.paper")
    expect(page.get_by_label("Paper", exact=True)).to_be_focused()
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("navigator.clipboard.writeText('2001\\t1.741.945\\n2002\\t37.450\\n')")
    page.get_by_label("Year or month, row 1", exact=True).press("ControlOrMeta+V")
    page.get_by_role("button", name="Use these rows").click()
    expect(page.get_by_label("Total tonnes, row 2")).to_have_value("37450")
