"""Chromium on the `server` fixture."""

from contextlib import ExitStack
from functools import cache

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.machine import program, wait_for
from tests.support.server import OWNER, Snapshot

_PATIENCE_MS = 60_000
# No name resolves, so a page works here only if it works offline.
_OFFLINE = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
_running = ExitStack()


@cache
def _browser():
    # The shell draws the same pages without a browser's window around them, which is much less work.
    chromium = program("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    _running.callback(_browser.cache_clear)
    playwright = _running.enter_context(sync_playwright())
    return _running.enter_context(playwright.chromium.launch(executable_path=chromium, args=_OFFLINE))


@pytest.hookimpl(wrapper=True)
def pytest_runtest_teardown(nextitem):
    """Tests in a row share one Chromium. It stays no longer, since Django makes no query beside its event loop."""
    try:
        return (yield)
    finally:
        if "page" not in getattr(nextitem, "fixturenames", ()):
            _running.close()


@pytest.fixture
def page(server):
    """Fails the test on a script error, a console error (which a CSP violation is), or a request off the server."""
    faults = []
    expect.set_options(timeout=_PATIENCE_MS)
    with _browser().new_context(base_url=server.url, viewport={"width": 1400, "height": 900}) as context:
        page = context.new_page()
        page.set_default_timeout(_PATIENCE_MS)
        own = (f"{server.url}/", "data:", "blob:")
        page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        yield page
    assert faults == []


@pytest.fixture(scope="session")
def _first_visit():
    """What it left on the server and in the browser, once a test has made it."""
    return {}


@pytest.fixture
def owner_page(page, server, _first_visit):
    """The list of projects after the first visit, with the examples calculated."""
    if _first_visit:
        _first_visit["snapshot"].restore()
        page.context.add_cookies(_first_visit["cookies"])
    else:
        page.goto("/")
        for name, value in OWNER.items():
            page.fill(f"[name={name}]", value)
        page.get_by_role("button", name="Create account").click()
        page.wait_for_url("/")
        with server.database() as database:
            last_job = "SELECT id FROM core_job WHERE kind = 'calculate_ex_post'"
            wait_for(lambda: database.execute(last_job).fetchall(), "the example's monitoring run")
        _first_visit.update(snapshot=Snapshot(server), cookies=page.context.cookies())
    page.goto("/")
    return page
