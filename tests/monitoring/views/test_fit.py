from dataclasses import replace

import pytest
from django.urls import reverse

from projects.services.design import edit_design
from tests.builders import changed, stated
from tests.fit_builders import metered_landfill, monthly_totals
from tests.support.pages import text
from tests.support.sites import Site


@pytest.fixture
def metered(editor):
    return Site(editor, metered_landfill(monthly_totals(7, 0.35, 0.6, noise=0.01)))


def test_page_and_api_offer_the_same_scenario_and_leave_the_main_one(editor, metered):
    offered = metered.api.get(metered.endpoint(f"runs/{metered.calculate().pk}/fit")).json()
    assert offered["fit"]["capture_efficiency"] == pytest.approx(0.35, rel=0.02)
    page = metered.client.get(metered.page("fit"), follow=True)
    assert text(page, "#fit[open] #capture") == f"{offered['fit']['capture_efficiency']:.1%}"
    through_api = replace(editor.actor, channel="api")  # So that no new run follows.
    edit_design(through_api, metered.scenario, lambda project: changed(project, parameters__phi=stated(0.5)))
    assert "Fitted to the meters" in text(metered.client.post(metered.page("fit"), follow=True))
    main, fitted = metered.project.scenarios.all()
    assert fitted.data == offered["data"]
    assert main.data["plan"]["capture_efficiency"] == 0.6


def test_a_reader_sees_the_fit_but_adds_nothing_and_an_outsider_sees_nothing(metered, reader, outsider):
    run = metered.calculate()
    assert "Add as a scenario" not in text(
        reader.client.get(metered.page("fit"), follow=True), "#fit:has(#capture)"
    )
    assert reader.client.post(metered.page("fit")).status_code == 403
    assert outsider.client.get(metered.page("fit")).status_code == 404
    assert outsider.api.get(metered.endpoint(f"runs/{run.pk}/fit")).status_code == 404


def test_a_period_without_readings_has_nothing_to_fit(site):
    site.calculate()
    assert "nothing to fit" in text(site.client.post(site.page("fit"), follow=True), "#fit")
    assert site.project.scenarios.count() == 1


def test_without_monitoring_the_fit_says_what_it_needs(editor, scenario):
    page = editor.client.post(reverse("fit", args=[scenario.project_id]), follow=True)
    assert "needs monitored reductions" in text(page, "#fit")
