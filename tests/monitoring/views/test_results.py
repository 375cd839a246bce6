import pytest

from projects.models import Project
from projects.services.examples import add_example
from tests import log_builders
from tests.builders import landfill_project
from tests.log_builders import DAY, EARLY_DENSITY, ENGINE, FLARE, TOTAL_METER, log, period, spells
from tests.support.pages import html, page_of, text, whole_number
from tests.support.pdf import pdf_text
from tests.support.sites import Site

# Hour 0 is sound. In 1 the flare is cold, in 2 the engine stands, 3 is excluded, and in 4 the total meter reads low.
FAULTY = log(
    {
        "methane": 50,
        "flare.flow": 600,
        "flare.flare_temperature": spells((60, 900), (60, 300), (180, 900)),
        "engine.flow": 400,
        "engine.running": spells((120, 1), (60, 0), (120, 1)),
        "main.flow": spells((240, 1000), (60, 10)),
    }
)
EXCLUDED = {"start": f"{DAY}T03:00", "end": f"{DAY}T04:00", "device": "engine", "reason": "Meter bypassed"}


def stored(editor, *periods, devices=(FLARE, ENGINE, TOTAL_METER), **changes):
    site = Site(editor, *log_builders.site(list(devices), *periods, **changes))
    assert site.client.post(site.page("monitoring")).status_code == 302
    return site, site.client.get(site.page("monitoring"))


def table(page, selector="main table") -> list[list[str]]:
    lines = html(page).select_one(selector).select("tbody tr")
    return [[cell.get_text(strip=True) for cell in line.select("th, td")] for line in lines]


def follow(site, page, words):
    address = next(
        link["href"] for link in html(page).select("main a") if words in " ".join(link.text.split())
    )
    return site.client.get(page.request["PATH_INFO"] + address if address.startswith("?") else address)


@pytest.mark.parametrize(
    ("step", "hours"),
    [
        ("Cold or out-of-range flares", {("01:00", "flare")}),
        ("Idle engines", {("02:00", "engine")}),
        ("Excluded times", {("03:00", "engine")}),
        (
            "Gaps in the data",
            {(f"{hour:02}:00", device) for hour in range(5, 24) for device in ("flare", "engine")},
        ),
    ],
)
def test_a_loss_leads_to_its_hours(editor, step, hours):
    site, page = stored(editor, period(FAULTY, exclusions=[EXCLUDED]))
    behind = follow(site, page, step)
    assert {(row[0][-5:], row[1]) for row in table(behind)} == hours
    assert "Readings by the minute" in text(follow(site, behind, DAY))


def test_the_steps_add_up_and_so_do_the_hours_of_each(editor):
    calibration = {"date": "2009-01-01", "due": "2010-01-01"}
    late = {
        "id": "FT",
        "quantity": "flow",
        "device": "flare",
        "accuracy": 0.02,
        "calibrations": [calibration],
    }
    site, page = stored(editor, period(FAULTY, exclusions=[EXCLUDED]), instruments=[late])
    balance = site.project.runs.get().result["monitoring_periods"][0]["methane"]
    lost = [loss for loss in balance["losses"] if loss["methane_t"]]
    assert len(lost) == 6
    assert balance["collected_t"] - sum(loss["methane_t"] for loss in lost) == pytest.approx(
        balance["credited_t"]
    )
    for loss in lost:
        hours = table(follow(site, page, loss["label"]))
        assert sum(float(row[4]) for row in hours) * EARLY_DENSITY == pytest.approx(
            loss["methane_t"], rel=1e-3
        )


def test_the_cap_leads_to_the_hours_above_the_total_meter(editor):
    low = log(
        {"methane": 50, "engine.flow": 400, "engine.running": 1, "main.flow": spells((60, 400), (60, 100))}
    )
    site, page = stored(editor, period(low), devices=(ENGINE, TOTAL_METER))
    assert [(row[0], row[4]) for row in table(follow(site, page, "The cap"))] == [(f"{DAY} 01:00", "150.00")]


def test_the_explorer_goes_from_the_year_to_the_minute(editor):
    site, page = stored(editor, period(FAULTY, start="2009-12-01", end="2010-06-30"))
    page = follow(site, page, "flare: charts and totals")
    for at in ("2010", "2010-06", DAY):
        assert next(row for row in table(page) if row[0] == at)[5] == "1,080.0"
        page = zoom(site, page, at)
    assert len(table(page)) == 24
    page = zoom(site, page, f"{DAY} 01:00")
    assert table(page)[0][4:] == ["0.0000", "0.0", "flare cold or its temperature missing"]
    assert len(html(page).select("main svg")) == 3


def zoom(site, page, at):
    return site.client.get(page.request["PATH_INFO"] + html(page).table.find("a", string=at)["href"])


def test_the_calendar_shades_each_day_by_its_coverage(editor):
    days = log(
        {"methane": 50, "engine.running": 1, "engine.flow": spells((47, 400), (1, None), (3, 400))},
        interval=60,
    )
    _, page = stored(editor, period(days, end="2010-06-04"), devices=[ENGINE])
    assert [day["class"][1] for day in html(page).select(".calendar a")] == ["full", "most", "some", "none"]


def test_achieved_stands_against_the_forecast_for_the_same_days(editor):
    site, _ = stored(editor, period(), devices=[FLARE], plan=landfill_project()["plan"])
    year = next(row for row in site.project.runs.get().result["ex_ante"]["years"] if row["year"] == 2010)
    forecast = year["reported"]["reductions"] * 30 / 365
    june = {"start": DAY, "end": "2010-06-30"}
    totals = [june | {"device": "flare", "methane_t": 0.48 * forecast / 21}]
    _, page = stored(editor, period(**june, totals=totals), devices=[FLARE], plan=landfill_project()["plan"])
    assert text(page, "#delivery") == "48%"
    assert f"of {forecast:,.0f} t for the same days" in text(page)
    assert "Give the reason" in text(page, ".findings")


def test_each_period_has_its_own_figures_and_documents(editor):
    site, page = stored(editor, period(FAULTY), period(start="2010-06-02"))
    first = follow(site, page, f"{DAY} to {DAY}")
    assert whole_number(text(first, "#total")) > whole_number(text(page, "#total")) == 0
    offered = {button["value"] for button in html(first).select("#documents button")}
    assert {"monitoring-report-1.pdf", "hourly-1.csv"} <= offered
    assert "monitoring-report-2.pdf" not in offered
    for query in ({"period": "3"}, {"device": "boiler"}):
        assert site.client.get(page_of("explore", site.project.runs.get()), query).status_code == 404


def test_a_run_that_lacks_an_input_leads_to_its_field(editor):
    site, page = stored(editor, period(FAULTY, electricity_consumed_mwh=None))
    form = site.page("period", site.project.periods.get().pk)
    assert follow(site, page, "Electricity consumed").url == form


def test_the_example_gets_a_year_that_is_called_simulated(editor):
    project = add_example(editor.actor, Project.Site.LANDFILL)
    address = f"/projects/{project.pk}/"
    assert "Simulate a year of logs" in text(editor.client.get(f"{address}monitoring/"))
    editor.client.post(f"{address}logs/simulate/")
    page = editor.client.post(f"{address}monitoring/", follow=True)
    assert "simulated" in text(page, ".notes")
    run = project.runs.first()
    lost = {
        loss["step"] for loss in run.result["monitoring_periods"][0]["methane"]["losses"] if loss["methane_t"]
    }
    assert lost >= {"gaps", "calibration", "flare_efficiency", "flare_faults", "idle"}
    assert not project.runs.filter(kind="ex_ante").first().out_of_date
    editor.client.post(page_of("request-document", run), {"name": "monitoring-report-1.pdf"})
    report = editor.client.get(page_of("download", run, "monitoring-report-1.pdf")).getvalue()
    assert "The monitoring data are simulated" in pdf_text(report)
    assert editor.client.post(f"{address}logs/simulate/").status_code == 409


def test_a_real_project_gets_no_simulated_logs(editor):
    site = Site(editor, landfill_project())
    assert "Simulate" not in text(site.client.get(site.page("logs")))
    assert site.client.post(site.page("simulate")).status_code == 409


def test_one_excluded_time_is_counted_in_the_singular(editor):
    _, page = stored(editor, period(FAULTY, exclusions=[EXCLUDED]))
    assert "1 time range is excluded and earns nothing." in text(page, ".findings")


def test_monitored_results_carry_the_projects_notes(editor):
    _, page = stored(editor, period(FAULTY), notes="Every reading is simulated.")
    assert text(page, ".notes") == "Every reading is simulated."
