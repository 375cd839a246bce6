"""Every kind of page that links lead to, on a phone's screen."""

import re
from urllib.parse import urlsplit

from axe_playwright_python.sync_playwright import Axe

WIDTH = 390
_FILES = re.compile(r"^/api/|/(export|template|original)/$|/(documents|submissions|evidence)/.|\.\w+$")
_OUT_OF_SIGHT = """() => {
  const parts = [...document.querySelectorAll("button:not(.hidden), .button, thead th")].filter(
    (part) => part.checkVisibility() && (part.tagName !== "TH" || /^Reductions/.test(part.textContent.trim())),
  );
  const isCut = (part) => {
    const [own, frame] = [part, part.closest(".scroll") ?? document.body].map((it) => it.getBoundingClientRect());
    return own.left < frame.left - 1 || own.right > Math.min(frame.right, innerWidth) + 1;
  };
  const cut = parts.filter(isCut).map((part) => part.textContent.trim());
  return [...new Set(cut), ...(document.documentElement.scrollWidth > innerWidth ? ["the page's edge"] : [])];
}"""


def faults_of(page) -> list[str]:
    page.evaluate("document.querySelectorAll('details').forEach((fold) => (fold.open = true))")
    violations = Axe().run(page).response["violations"]
    return [f"Out of sight: {part}" for part in page.evaluate(_OUT_OF_SIGHT)] + [
        f"{violation['id']}: {violation['nodes'][0]['html'][:150]}"
        for violation in violations
        if violation["impact"] in ("serious", "critical")
    ]


def kind_of(address: str) -> str:
    return re.sub(r"[0-9a-f-]{36}|(?<=/)\d+(?=/)", "*", urlsplit(address).path)


def sweep(page, start: str, within: str, found: dict) -> None:
    """Follow the links whose path matches `within`, and note the faults of the first page of each kind."""
    waiting, tried = [start], {kind_of(start)}
    for address in waiting:
        page.goto(address)
        for link in page.locator("a[href^='/']:not([download])").evaluate_all(
            "all => all.map((a) => a.href)"
        ):
            path, kind = urlsplit(link).path, kind_of(link)
            if re.match(within, path) and not _FILES.search(path) and kind not in tried:
                tried.add(kind)
                waiting.append(link.partition("#")[0])
        if kind_of(page.url) not in found:
            found[kind_of(page.url)] = faults_of(page)


def test_every_page_fits_a_phone_and_has_no_serious_barrier(owner_page):
    page, found = owner_page, {}
    page.set_viewport_size({"width": WIDTH, "height": 844})
    links = (page.get_by_role("link", name=name).first for name in ("Complete example", "Example farms"))
    complete, farms = (re.match(r"/projects/.+?/", link.get_attribute("href"))[0] for link in links)
    page.goto(f"{complete}monitoring/")
    page.locator("table.summary").first.wait_for()
    sweep(page, complete, complete, found)
    sweep(page, f"{farms}farms/", f"{farms}farms/", found)
    sweep(page, "/", r"/(?!projects/[0-9a-f-]{36})", found)
    page.context.clear_cookies()
    sweep(page, "/sign-in/", "/", found)

    assert {kind: faults for kind, faults in found.items() if faults} == {}
    reached = {"/projects/new/", "/members/", "/sign-in/"}
    reached |= {
        f"/projects/*/{rest}/"
        for rest in ("logs/*", "farms/*", "periods/*", "monitoring/*/explore", "scenarios/*/waste")
    }
    assert reached <= found.keys()
