from dataclasses import replace
from datetime import date, timedelta

import pytest
from django.urls import reverse

from projects.models import Project
from projects.selectors.portfolio import MOST_ATTENTION, PortfolioRow, portfolio_rows
from projects.services.design import add_scenario, edit_design
from projects.services.runs import start_run
from tests.builders import changed, landfill_project, run
from tests.fit_builders import metered_landfill
from tests.support.pages import count_queries, html, text
from tests.support.sites import Site

TODAY = date.today()
HALF_YEAR = metered_landfill(
    [{"device": "flare", "start": "2009-01-01", "end": "2009-06-30", "methane_t": 300}]
)


def instruments_due(member, *days: int, ends=1000, name="Test landfill"):
    """A project whose crediting ends, and whose instruments fall due, this many days from now."""
    instruments = [
        {
            "id": f"AT-{n}",
            "quantity": "methane",
            "accuracy": 0.01,
            "calibrations": [{"date": "2001-01-01", "due": str(TODAY + timedelta(due))}],
        }
        for n, due in enumerate(days)
    ]
    period = {"start": str(TODAY + timedelta(ends - 2500)), "end": str(TODAY + timedelta(ends))}
    return member.add_project(landfill_project(name=name, crediting_period=period, instruments=instruments))


def attention(member) -> list[str]:
    return [item.text for item in html(member.client.get("/")).select("#attention li")]


def halve_capture(member, scenario):
    """Through the API, which starts no run."""
    edit_design(
        replace(member.actor, channel="api"),
        scenario,
        lambda project: changed(project, plan__capture_efficiency=0.3),
    )


def test_delivery_is_against_the_forecast_for_the_days_monitored(editor):
    site, forecast = Site(editor, HALF_YEAR), run(HALF_YEAR).result.ex_ante
    start_run(editor.actor, site.scenario)
    other = add_scenario(
        editor.actor, site.project, "Other", changed(site.scenario.data, plan__flare_efficiency=0.5)
    )
    start_run(editor.actor, other)
    site.calculate()
    (row,) = portfolio_rows(Project.objects.all())
    ratio = 300 * 21 / (forecast.years[1].reported.reductions * 181 / 365)
    assert [year.forecast for year in row.years.values()] == [
        year.reported.reductions for year in forecast.years
    ]
    assert (row.years["2009"].ratio, row.total.ratio) == pytest.approx((ratio, ratio), rel=1e-4)
    assert (row.years["2008"].achieved, row.years["2008"].ratio) == (None, None)
    assert f"{forecast.total.reductions:,} 6,300 {ratio:.0%}" in text(editor.client.get("/"))


def test_a_submitted_forecast_outranks_a_later_draft(editor, scenario, finished_run):
    years = [{"year": 2009, "days": 365, "baseline_tco2e": 1000, "reductions": 900}]
    Project.objects.update(
        submitted_forecast={"submitted_on": "2008-01-01", "fingerprint": "a", "years": years}
    )
    assert "900 as submitted" in text(editor.client.get("/"))


def test_there_is_no_ratio_where_some_tonnes_have_no_forecast():
    monitored = {"2009": {"reductions": 50, "expected": 100}, "2010": {"reductions": 50}}
    total = PortfolioRow(None, None, {"2009": {"reductions": 100}}, monitored).total
    assert (total.achieved, total.ratio) == (100, None)


@pytest.mark.parametrize(
    ("days", "ends", "message"),
    [
        ([60, 61], 1000, f"AT-0 is due for calibration on {TODAY + timedelta(60)}."),
        ([-200], -100, f"AT-0 was due for calibration on {TODAY - timedelta(200)}."),
        (
            [5, -3, 7, 8, 9],
            1000,
            f"5 instruments need calibration; the first was due on {TODAY - timedelta(3)}.",
        ),
        ([-900], -400, None),
        ([30], 30, None),
    ],
    ids=["soon", "overdue", "five in one line", "long finished", "good to the end"],
)
def test_calibrations_due(editor, days, ends, message):
    instruments_due(editor, *days, ends=ends)
    assert attention(editor) == ([f"Test landfill: {message}"] if message else [])


def test_a_calibration_is_due_by_the_plan_if_that_is_earlier(editor):
    calibration = {"date": "2009-01-31", "due": "2012-01-31"}
    meter = {"id": "FT-1", "quantity": "flow", "accuracy": 0.01, "calibrations": [calibration]}
    scenario = editor.add_project(landfill_project(instruments=[meter | {"planned_interval_months": 13}]))
    assert scenario.project.instruments.get().calibration_due == date(2010, 2, 28)


def test_runs_are_pointed_out_only_while_the_latest_is_out_of_date(editor):
    site = Site(editor, HALF_YEAR)
    start_run(editor.actor, site.scenario)
    site.calculate()
    halve_capture(editor, site.scenario)
    stale = [
        "Test landfill: The forecast's run is out of date.",
        "Test landfill: The monitoring run is out of date.",
    ]
    assert attention(editor) == stale
    start_run(editor.actor, site.scenario)
    assert attention(editor) == stale[1:]


def test_many_projects_take_no_more_queries_and_stay_in_their_organisation(editor, outsider):
    counts = []
    for n in range(MOST_ATTENTION + 1):
        scenario = instruments_due(editor, n, name=f"Tip {n}")
        start_run(editor.actor, scenario)
        halve_capture(editor, scenario)
        counts.append(count_queries(editor.client, "/"))
    assert len(set(counts)) == 1
    assert len(attention(editor)) == 2 * MOST_ATTENTION
    assert "There are more" in text(editor.client.get("/"), "#attention")
    assert "Tip" not in text(outsider.client.get("/"))


def test_a_figure_from_before_a_change_is_marked_wherever_it_is_shown(editor):
    site = Site(editor, HALF_YEAR)
    start_run(editor.actor, site.scenario)
    site.calculate()
    assert "out of date" not in text(editor.client.get("/"))
    halve_capture(editor, site.scenario)
    page = editor.client.get("/")
    for column in ("Forecast", "Achieved"):
        assert text(page, f"tbody [data-label={column}] .note") == "out of date"
        assert text(page, f"tfoot [data-label={column}] .note") == "1 out of date"
    assert editor.client.get(reverse("export-portfolio")).content.endswith(b'"forecast and achieved"\r\n')
    (row,) = editor.api.get("/api/v1/portfolio/").json()["results"]
    assert row["out_of_date"] == ["forecast", "achieved"]


def test_nothing_is_achieved_once_the_only_period_is_deleted(editor):
    site = Site(editor, HALF_YEAR)
    site.calculate()
    site.edit("period", site.project.periods.get(), {"_delete": ""})
    (row,) = portfolio_rows(Project.objects.all())
    assert (row.status, row.total.achieved, attention(editor)) == ("forecast", None, [])
