"""The investment analysis as a user changes it."""

import json

from playwright.sync_api import expect

from tests.assessment_builders import energy_project, investment
from tests.end_to_end.test_browser_journey import open_link


def test_the_outcome_follows_the_lifetime_and_a_bad_one_stays_as_typed(owner_page):
    page = owner_page
    project = energy_project(additionality__investment=investment(running_costs=[]))
    page.goto("/projects/import/")
    page.locator("[type=file]").set_input_files(
        {"name": "p.json", "mimeType": "text/plain", "buffer": json.dumps(project).encode()}
    )
    page.locator("main button.primary").click()
    open_link(page, "Additionality")
    main, lifetime = page.locator("main"), page.get_by_label("The plant's lifetime")
    expect(main).to_contain_text("9.20%")

    lifetime.fill("15")
    page.get_by_label("Losses are carried forward for").fill("5")
    expect(main).to_contain_text("Losses are carried forward for 5 years")
    expect(main).to_contain_text("The plant runs from 2008-01-01 to 2022-12-31")
    expect(main).to_contain_text("18.42%")

    lifetime.fill("150")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator("main [role=alert]")).to_contain_text("The plant's lifetime")
    expect(lifetime).to_have_value("150")
