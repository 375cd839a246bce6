"""The investment analysis as a user changes it."""

import json

from playwright.sync_api import expect

from tests.assessment_builders import counted_practice, energy_project, financed, investment
from tests.builders import V19
from tests.end_to_end.test_browser_journey import open_link


def open_additionality(page, project):
    page.goto("/projects/import/")
    page.locator("[type=file]").set_input_files(
        {"name": "p.json", "mimeType": "text/plain", "buffer": json.dumps(project).encode()}
    )
    page.locator("main button.primary").click()
    open_link(page, "Additionality")


def test_the_outcome_follows_the_lifetime_and_a_bad_one_stays_as_typed(owner_page):
    page = owner_page
    project = energy_project(additionality__investment=investment(running_costs=[]))
    open_additionality(page, project)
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


def test_the_benchmark_and_the_count_follow_what_is_typed(owner_page):
    page = owner_page
    stated = {"investment": financed(), "common_practice": counted_practice(4)}
    open_additionality(page, energy_project(V19, additionality=stated))
    main = page.locator("main")
    expect(main).to_contain_text("the benchmark of 9.60%")
    expect(main).to_contain_text("The project is common practice")
    expect(main).not_to_contain_text("legal test")

    page.locator("[name='additionality.investment.irr']").select_option("equity")
    page.locator("[name='additionality.common_practice.similar_activities.0.capacity']").fill("9")
    expect(main).to_contain_text("the benchmark of 15.00%")
    expect(main).to_contain_text("The project is not common practice")

    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("Additionality saved.")).to_be_visible()
    expect(main).to_contain_text("the benchmark of 15.00%")
