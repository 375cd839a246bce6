"""The list of projects: status, what is issued and due, totals, sorting and export."""

import csv
import io
from datetime import date

import pytest
from django.utils import timezone

from projects.models import Project
from projects.selectors.portfolio import COLUMNS, portfolio_rows
from projects.views import home
from tests.builders import V19, landfill_project
from tests.grid_builders import VMR0016
from tests.support.pages import count_queries, html, text

PERIOD = {"start": "2027-01-01", "end": "2031-12-31"}


@pytest.fixture(autouse=True)
def today(monkeypatch):
    monkeypatch.setattr(timezone, "localdate", lambda: date(2026, 11, 1))


def frozen(start, end, issuable):
    vintage = {"year": int(end[:4]), "reductions": 999, "issuable": issuable}
    return {"start": start, "end": end, "submitted_on": end, "vintages": [vintage]}


def add(member, name, forecast=None, periods=None, **changes):
    document = landfill_project(V19, name=name, programme="vcs", crediting_period=PERIOD) | changes
    project = member.add_project(document).project
    submitted = None if forecast is None else {"years": [{"year": 2027, "reductions": forecast}]}
    Project.objects.filter(pk=project.pk).update(submitted_forecast=submitted, submitted_periods=periods)


@pytest.fixture
def three(editor):
    add(editor, "a tip", 900, [frozen("2027-01-01", "2027-06-30", 70), frozen("2027-07-01", "2027-12-31", 5)])
    add(editor, "B tip")
    add(editor, "=C;1", 1000, [frozen("2027-01-01", "2031-12-31", 0)])


def names(response):
    return [link.text for link in html(response).select("tbody th a")]


def test_status_and_issued_follow_what_is_frozen(editor, three):
    add(editor, "D tip", 5)
    rows = {row.name: (row.status, row.issued) for row in portfolio_rows(Project.objects.all())}
    assert rows == {
        "a tip": ("monitoring", 75),
        "B tip": ("draft", None),
        "=C;1": ("reported", 0),
        "D tip": ("submitted", None),
    }


def test_totals_cover_every_match_and_say_how_many_have_a_figure(editor, three, monkeypatch):
    monkeypatch.setattr(home, "PROJECTS_PER_PAGE", 1)
    totals = "Total of 3 projects 1,900 from 2 projects – – 75 from 2 projects"
    assert text(editor.client.get("/", {"page": 2}), "tfoot") == totals
    assert text(editor.client.get("/", {"q": "B tip"}), "tfoot") == "Total of 1 project – – – –"


@pytest.mark.parametrize(
    ("order", "expected"),
    [
        ("no such column", "=aB"),
        ("-name", "Ba="),
        ("status", "Ba="),
        ("forecast", "a=B"),
        ("-forecast", "=aB"),
        ("issued", "=aB"),
        ("-issued", "a=B"),
        ("due", "B=a"),
    ],
)
def test_sorting_puts_the_missing_last(editor, three, order, expected):
    assert "".join(name[0] for name in names(editor.client.get("/", {"sort": order}))) == expected


def test_every_heading_sorts_keeps_the_search_and_turns_round(editor, three):
    links = html(editor.client.get("/", {"q": "tip", "sort": "-name"})).select(".portfolio > thead a")
    assert len(links) == len(COLUMNS)
    for link in links:
        page = editor.client.get(f"/{link['href']}")
        (heading,) = html(page).select("[aria-sort] a")
        assert len(names(page)) == 2 and heading.text == link.text and heading["href"] != link["href"]


METER = {"id": "M", "quantity": "flow", "accuracy": 0.01}
CALIBRATED = {"instruments": [METER | {"calibrations": [{"date": "2026-01-01", "due": "2028-02-01"}]}]}
MONITORED = {"monitoring_periods": [{"start": "2027-01-01", "end": "2027-06-30"}]}


@pytest.mark.parametrize(
    ("stated", "day", "what"),
    [
        ({}, "2026-11-30", "Last request under this version"),
        ({"methodology": VMR0016}, "2029-01-01", "Request registration (unverified)"),
        ({"request_date": "2026-10-01"}, "2031-12-31", "Crediting period ends"),
        ({"forecast": 1, **CALIBRATED}, "2028-02-01", "Calibration"),
        ({"forecast": 1, **CALIBRATED, **MONITORED}, "2027-06-30", "Monitoring report"),
        (
            {"periods": [frozen("2027-01-01", "2027-06-30", 1)], **MONITORED},
            "2031-12-31",
            "Crediting period ends",
        ),
    ],
)
def test_what_is_due_next(editor, stated, day, what):
    add(editor, "Tip", **stated)
    assert text(editor.client.get("/"), "[data-label='Next due']") == f"{day} {what}"


def test_the_export_is_the_sorted_list_with_names_as_text(editor, outsider, three):
    link = html(editor.client.get("/", {"sort": "-forecast", "page": 1})).find("a", string="Export CSV")[
        "href"
    ]
    rows = list(csv.reader(io.StringIO(editor.client.get(link).content.decode("utf-8-sig"))))
    assert [(row[0], row[1], row[5], row[8]) for row in rows[1:]] == [
        ("'=C;1", "Fully reported", "1000", "0"),
        ("a tip", "Monitoring", "900", "75"),
        ("B tip", "Draft", "", ""),
    ]
    assert b"tip" not in outsider.client.get(link).content
    few = count_queries(editor.client, link)
    add(editor, "More", **CALIBRATED, **MONITORED)
    assert count_queries(editor.client, link) == few
