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


def faults_of(page, axe) -> list[str]:
    page.evaluate("document.querySelectorAll('details').forEach((fold) => (fold.open = true))")
    violations = axe.run(page).response["violations"]
    return [f"Out of sight: {part}" for part in page.evaluate(_OUT_OF_SIGHT)] + [
        f"{violation['id']}: {violation['nodes'][0]['html'][:150]}"
        for violation in violations
        if violation["impact"] in ("serious", "critical")
    ]


def kind_of(address: str) -> str:
    return re.sub(r"[0-9a-f-]{36}|(?<=/)\d+(?=/)", "*", urlsplit(address).path)


def sweep(page, starts: list[str], look) -> dict:
    """What `look` finds on the first page of each kind."""
    found, tried, waiting = {}, set(), starts[::-1]
    while waiting:
        address = waiting.pop()
        if kind_of(address) in tried and address not in starts:
            continue
        tried.add(kind_of(address))
        page.goto(address)
        links = page.locator("a[href^='/']:not([download])").evaluate_all("all => all.map((a) => a.href)")
        waiting += [link.partition("#")[0] for link in links[::-1] if not _FILES.search(urlsplit(link).path)]
        starts = [start for start in starts if start != address]
        if kind_of(page.url) not in found:
            found[kind_of(page.url)] = look(page)
    return found


def test_every_page_fits_a_phone_and_has_no_serious_barrier(owner_page):
    page, axe = owner_page, Axe()
    page.set_viewport_size({"width": WIDTH, "height": 844})
    links = (page.get_by_role("link", name=name).first for name in ("Complete example", "Example farms"))
    complete, farms = (re.match(r"/projects/.+?/", link.get_attribute("href"))[0] for link in links)
    page.goto(f"{complete}monitoring/")
    if (calculate := page.get_by_role("button", name="Calculate")).count():
        calculate.click()
    page.locator("table.summary").first.wait_for()
    found = sweep(page, [complete, f"{farms}farms/", "/"], lambda page: faults_of(page, axe))
    page.context.clear_cookies()
    found |= sweep(page, ["/sign-in/"], lambda page: faults_of(page, axe))

    assert {kind: faults for kind, faults in found.items() if faults} == {}
    reached = {"/projects/new/", "/members/", "/sign-in/"}
    reached |= {f"/projects/*/{rest}/" for rest in ("logs/*", "farms/*", "periods/*", "monitoring/*/explore")}
    assert reached <= found.keys()
