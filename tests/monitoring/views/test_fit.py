from dataclasses import replace

import pytest

from projects.services.design import edit_design
from tests.builders import changed, stated
from tests.fit_builders import metered_landfill, monthly_totals
from tests.support.pages import text
from tests.support.sites import Site


@pytest.fixture
def metered(editor):
    return Site(editor, metered_landfill(monthly_totals(7, 0.35, 0.6, noise=0.01)))


def test_page_and_api_offer_the_same_scenario_and_leave_the_main_one(editor, metered):
    assert "needs monitored reductions first" in text(metered.client.get(metered.page("fit")))
    offered = metered.api.get(metered.endpoint(f"runs/{metered.calculate().pk}/fit")).json()
    assert offered["fit"]["capture_efficiency"] == pytest.approx(0.35, rel=0.02)
    through_api = replace(editor.actor, channel="api")  # So that no new run follows.
    edit_design(through_api, metered.scenario, lambda project: changed(project, parameters__phi=stated(0.5)))
    page = metered.client.get(metered.page("fit"))
    assert text(page, "#capture") == f"{offered['fit']['capture_efficiency']:.1%}"
    assert "The project has changed since this run" in text(page)
    assert "Fitted to the meters" in text(metered.client.post(metered.page("fit"), follow=True))
    main, fitted = metered.project.scenarios.all()
    assert fitted.data == offered["data"]
    assert main.data["plan"]["capture_efficiency"] == 0.6


def test_a_reader_sees_the_fit_but_adds_nothing_and_an_outsider_sees_nothing(metered, reader, outsider):
    run = metered.calculate()
    assert reader.client.get(metered.page("fit")).status_code == 200
    assert reader.client.post(metered.page("fit")).status_code == 403
    assert outsider.client.get(metered.page("fit")).status_code == 404
    assert outsider.api.get(metered.endpoint(f"runs/{run.pk}/fit")).status_code == 404


def test_a_period_without_readings_has_nothing_to_fit(site):
    site.calculate()
    assert "nothing to fit" in text(site.client.post(site.page("fit")))
    assert site.project.scenarios.count() == 1
