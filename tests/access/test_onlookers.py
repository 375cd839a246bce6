"""What a validator or a read-only member meets: no button that would refuse them, and no link that would."""

from urllib.parse import urldefrag, urljoin, urlsplit

import pytest
from django.urls import resolve, reverse

from tests.access.test_routes import OPEN_TO_ONLOOKERS
from tests.support.holdings import Holdings, validator_of
from tests.support.pages import html, text


def pages_reached(client):
    """One page of each kind for each project, by following links from the list of projects."""
    waiting, seen = [("/", "")], set()
    while waiting:
        address, source = waiting.pop()
        match = resolve(urlsplit(address).path)
        kind = (match.view_name, match.kwargs.get("project_id"), match.kwargs.get("name"))
        if kind in seen or match.namespace == "api":
            continue
        seen.add(kind)
        response = client.get(address, follow=True)
        yield address, source, response
        if response.get("Content-Type", "").startswith("text/html") and response.status_code == 200:
            here = response.request["PATH_INFO"]
            links = [urldefrag(urljoin(here, link["href"])).url for link in html(response).select("a[href]")]
            waiting += [(link, here) for link in links if link.startswith("/")]


def dead_controls(response):
    here = response.request["PATH_INFO"]
    for button in html(response).select("main button, main input[type=submit], main input[type=file]"):
        form = button.find_parent("form")
        if button.name == "button" and button.find_parent("fieldset", disabled=True):
            continue  # The style sheet hides these, as the submission's journey sees in a browser.
        if button.has_attr("disabled") or button.find_parent("fieldset", disabled=True):
            yield f"{button.text.strip() or button.get('name')} (disabled)"
        elif form and (form.get("method") == "post" or form.has_attr("hx-post")):
            action = button.get("formaction") or form.get("action") or form.get("hx-post") or here
            if resolve(urlsplit(action).path).view_name not in OPEN_TO_ONLOOKERS:
                yield button.text.strip() or button.get("name")


@pytest.mark.parametrize("role", ["reader", "validator"])
def test_no_page_offers_what_it_would_refuse(role, owner, reader):
    ours = Holdings(owner, "ours")
    onlooker = reader if role == "reader" else validator_of(owner, ours.landfill, ours.farm)
    faults, count = [], 0
    for address, source, response in pages_reached(onlooker.client):
        count += 1
        name = resolve(urlsplit(address).path).view_name
        if response.status_code != 200:
            faults.append(f"{source} links to {name}, which answers {response.status_code}")
        elif response["Content-Type"].startswith("text/html"):
            faults += [f"{name}: {control}" for control in dead_controls(response)]
    assert count > 30
    assert not faults, "\n".join(sorted(set(faults)))


def test_a_validator_lands_on_the_frozen_submission(owner):
    ours = Holdings(owner, "ours")
    client = validator_of(owner, ours.landfill, ours.farm).client
    page = client.get(reverse("project", args=[ours.landfill.pk]), follow=True)
    submission = ours.landfill.submissions.get()
    assert submission.archive.sha256 in text(page)
    assert client.get(html(page).select_one("main a.primary")["href"]).getvalue() == b"ours"
    assert "Nothing is frozen yet" in text(client.get(reverse("project", args=[ours.farm.pk]), follow=True))
