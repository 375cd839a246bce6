"""Reading pages and filling in their forms as a browser would, without one."""

from functools import lru_cache

from bs4 import BeautifulSoup
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse


def html(response) -> BeautifulSoup:
    return _parsed(response.content)


@lru_cache(maxsize=4)
def _parsed(content: bytes) -> BeautifulSoup:
    """Tests look at one page many times, and change nothing in it."""
    return BeautifulSoup(content, "html.parser")


def text(response, selector: str = "main") -> str:
    """The words of everything that matches, with single spaces."""
    return " ".join(word for part in html(response).select(selector) for word in part.get_text().split())


def form_values(response, selector: str = "main form[method=post]") -> dict[str, str]:
    """What a browser would send for the first form that matches, untouched."""
    values = {}
    for control in html(response).select_one(selector).select("input[name], select[name], textarea[name]"):
        if control.name == "select":
            values[control["name"]] = (control.select_one("option[selected]") or control.option)["value"]
        elif control.name == "textarea":
            values[control["name"]] = control.get_text().replace("\n", "\r\n")
        elif control.get("type") not in ("checkbox", "radio"):
            values[control["name"]] = control.get("value", "")
        elif control.has_attr("checked"):
            values[control["name"]] = control.get("value", "on")
    return values


def submit(client, page, typed: dict | None = None, selector: str = "main form[method=post]"):
    """Send the form of `page`, an address or a response, with `typed` over its values. None unticks a box."""
    response = client.get(page) if isinstance(page, str) else page
    values = form_values(response, selector) | (typed or {})
    action = html(response).select_one(selector).get("action", response.request["PATH_INFO"])
    return client.post(action, {name: value for name, value in values.items() if value is not None})


def whole_number(printed: str) -> int:
    return int(printed.replace(",", "").replace("−", "-"))


def page_of(name: str, row, *more) -> str:
    """The address of a page of a scenario or a run."""
    return reverse(name, args=[row.project_id, row.pk, *more])


def count_queries(client, address: str) -> int:
    with CaptureQueriesContext(connection) as queries:
        assert client.get(address).status_code == 200
    return len(queries)
