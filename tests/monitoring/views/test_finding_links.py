"""A finding's link leads to the control that mends it."""

import ast
import re
from pathlib import Path

import pytest

import calculations
from calculations.result import Finding
from projects.views.navigation import field_url, finding_link
from tests import farm_builders as farms
from tests import faulty_site
from tests.builders import V09, V19, landfill_project
from tests.log_builders import ENGINE, FLARE, GOOD_FLARE, log
from tests.support.pages import html, text
from tests.support.sites import Site


def reaches_its_field(site, url: str) -> bool:
    """As the page's script looks for it: the key itself, or the nearest control around it."""
    address, _, key = url.partition("#")
    page = site.client.get(address, follow=True)
    if page.status_code != 200:
        return False
    while "." in key and not html(page).find(id=key):
        key = key.rpartition(".")[0]
    return not key or bool(html(page).find(id=key))


def keys_flagged_in_the_source() -> set[str]:
    """Those that are written out in a call of `flag`."""
    trees = [ast.parse(file.read_text()) for file in Path(calculations.__file__).parent.rglob("*.py")]
    calls = [node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Call)]
    paths = [call.args[2] for call in calls if getattr(call.func, "attr", "") == "flag" and call.args[2:]]
    keys = {
        re.sub(r"^f?'|'$", "", ast.unparse(path))
        for path in paths
        if isinstance(path, ast.Constant | ast.JoinedStr)
    }
    keys = {re.sub(r"\{[nm]\}", "0", key) for key in keys}
    return {key for key in keys if key and "{" not in key}


def faulty(editor, methodology):
    document, files = faulty_site.project(methodology)
    return Site(editor, document, files)


@pytest.mark.parametrize("methodology", [V09, V19, farms.V12, farms.V21])
def test_each_finding_of_a_faulty_site_links_to_its_field(editor, methodology):
    site = faulty(editor, methodology)
    findings = [Finding.model_validate(found) for found in site.calculate().result["findings"]]
    links = {found.id: finding_link(site.scenario, found) for found in findings if found.path}
    assert len(links) > 3
    assert [key for key, link in links.items() if not (link and reaches_its_field(site, link.url))] == []


def test_each_key_that_the_source_flags_has_a_field(editor):
    unreached = keys_flagged_in_the_source() - {"submitted_periods"}  # That one leads to the account.
    assert len(unreached) > 15
    for methodology in (V19, farms.V21, V09, farms.V12):
        site = faulty(editor, methodology)
        urls = {key: field_url(site.scenario, key) for key in unreached}
        unreached = {key for key, url in urls.items() if not (url and reaches_its_field(site, url))}
    assert unreached == set()


def test_the_low_flare_warning_shows_its_tonnes_and_leads_to_the_flare(editor):
    june = {"start": "2010-06-01", "end": "2010-06-30", "electricity_consumed_mwh": {"2010": 0}}
    devices = [ENGINE, FLARE | {"low_height": None}]
    site = Site(editor, landfill_project(V19, devices=devices, monitoring_periods=[june]))
    site.import_log(log(GOOD_FLARE, "2010-06-01 00:00"))
    site.calculate()
    page, warning = site.client.get(site.page("monitoring")), "li[id*=flare_height_unknown]"
    assert "t CO₂e at stake" in text(page, warning)
    address, _, key = html(page).select_one(f"{warning} a")["href"].partition("#")
    assert key == "low_height"
    assert html(site.client.get(address, follow=True)).select_one("[name=id]")["value"] == "flare"
