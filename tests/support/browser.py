"""Chromium on the `server` fixture."""

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.machine import program
from tests.support.server import OWNER

_PATIENCE_MS = 60_000
# No name resolves, so a page works here only if it works offline.
_OFFLINE = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]


@pytest.fixture
def page(server):
    """Fails the test on a script error, a console error (which a CSP violation is), or a request off the server."""
    chromium = program("chromium", "chromium-browser", "google-chrome")
    faults = []
    expect.set_options(timeout=_PATIENCE_MS)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=_OFFLINE)
        page = browser.new_page(base_url=server.url, viewport={"width": 1400, "height": 900})
        page.set_default_timeout(_PATIENCE_MS)
        own = (f"{server.url}/", "data:", "blob:")
        page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        yield page
        browser.close()
    assert faults == []


@pytest.fixture
def owner_page(page):
    """The list of projects, just after the first visit."""
    page.goto("/")
    for name, value in OWNER.items():
        page.fill(f"[name={name}]", value)
    page.get_by_role("button", name="Create account").click()
    page.wait_for_url("/")
    return page
