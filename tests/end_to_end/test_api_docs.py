from playwright.sync_api import expect


def test_the_api_reference_works_offline_under_the_content_security_policy(owner_page):
    owner_page.get_by_role("link", name="API", exact=True).click()
    owner_page.get_by_text("/api/v1/calculate/", exact=True).click()
    expect(owner_page.get_by_text("Compute a project file at once.")).to_be_visible()
    expect(owner_page.get_by_role("button", name="Try it out")).to_be_visible()
