from datetime import date

import pytest
from django.urls import reverse

from calculations.methodologies.versions import METHODOLOGIES
from projects.models import Scenario
from projects.services.runs import start_run
from projects.views.navigation import side_bar
from tests.builders import V19, landfill_project
from tests.support.pages import form_values, html, page_of, submit, text


@pytest.fixture
def open_form(editor, monkeypatch):
    def on(today, site="landfill"):
        monkeypatch.setattr("django.utils.timezone.localdate", lambda: date.fromisoformat(today))
        return editor.client.get(reverse("new-project"), {"site": site})

    return on


@pytest.mark.parametrize(
    ("today", "site", "version", "start", "end"),
    [
        ("2026-10-10", "landfill", "VMR0016 v1.0", "2026-11-01", "2033-10-31"),
        ("2026-12-24", "landfill", "VMR0016 v1.0", "2027-01-01", "2031-12-31"),
        ("2027-02-03", "farm", "AMS-III.D v21", "2027-03-01", "2032-02-29"),
    ],
)
def test_it_proposes_what_is_open(editor, open_form, today, site, version, start, end):
    page = open_form(today, site)
    editor.client.post(f"{reverse('new-project')}?site={site}", form_values(page) | {"name": "Tip"})
    period = {"start": start, "end": end}
    assert Scenario.objects.get().data == {
        "methodology": version,
        "programme": "vcs",
        "crediting_period": period,
    }


@pytest.mark.parametrize(("today", "mark"), [("2026-11-30", ""), ("2026-12-01", " (for existing projects)")])
def test_the_rest_is_marked_with_its_source(open_form, today, mark):
    page = open_form(today)
    assert html(page).select_one(f"option[value='{V19}']").text == V19 + mark
    assert html(page).select_one("option[value=cdm]").text == "CDM (for existing projects)"
    assert "30 November 2026. Verra's page for ACM0001; as known in December 2026" in text(
        page, "#open-today"
    )


@pytest.mark.parametrize("version", METHODOLOGIES)
def test_every_version_opens_every_page(editor, version):
    typed = {"name": "Tip", "methodology": version, "request_date": "2027-03-01"}
    submit(editor.client, reverse("new-project"), typed)
    scenario = Scenario.objects.get(data__methodology=version, data__request_date="2027-03-01")
    for links in side_bar(scenario).values():
        for link in links:
            assert editor.client.get(link.url, follow=True).status_code == 200, link


@pytest.mark.parametrize(("capacity", "status"), [("10", "eligible 10 MW"), ("11", "not eligible 11 MW")])
def test_the_capacity_decides_the_label_shown(editor, capacity, status):
    scenario = editor.add_project(landfill_project(V19, programme="vcs"))
    submit(editor.client, page_of("step", scenario, "gas"), {"energy.installed_capacity_mw": capacity})
    run = start_run(editor.actor, scenario)
    assert f"CCP label {status}" in text(editor.client.get(run.get_absolute_url()), "#ccp")
