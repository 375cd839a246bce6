"""The review page: the faults that validators send back, their tonnes and their links."""

from urllib.parse import urldefrag

import pytest

from calculations.methodologies.submitted_design import submitted_years
from tests.assessment_builders import COMMON_PRACTICE, REGULATION, energy_project, investment, selection
from tests.builders import V19, landfill_project, run, stated
from tests.farm_builders import V12, V21, farm_project, monitored_project
from tests.farm_builders import period as farm_period
from tests.log_builders import BOILER, FLARE, GOOD_FLARE, TOTAL_METER, log, period, site, spells
from tests.support.pages import form_values, html, page_of, submit, text
from tests.support.sites import Site

PLAN = landfill_project()["plan"]
METER = {"id": "FT-1", "quantity": "flow", "accuracy": 0.01}
ACTUAL_DRY_FLOW = {"flare.flow": {"unit": "m3/h", "basis": "dry"}, "methane": {"basis": "dry"}}


def flaring(readings=None, columns=None, **changes):
    return site(
        [FLARE], period(log(GOOD_FLARE | (readings or {}), rows=1440, columns=columns)), plan=PLAN, **changes
    )


# Each fault: the project, the finding's code, and its tonnes. An hour of the good flare earns 4.06 t CO₂e.
FAULTS = {
    "dry at 60 °C": (
        flaring({"gas_temperature": 60, "gas_pressure": 101}, ACTUAL_DRY_FLOW, methodology=V19),
        "flow_not_dry",
        None,
    ),
    "a cold flare": (flaring({"flare.flare_temperature": spells((21, 450), (1419, 900))}), "hours_lost", 4),
    "no flare temperature": (
        flaring({"flare.flare_temperature": spells((120, None), (1320, 900))}),
        "hours_lost",
        8,
    ),
    "a gap": (flaring({"methane": spells((720, 50), (720, None))}), "data_gap", 54),
    "more used than collected": (
        site(
            [BOILER, TOTAL_METER],
            period(
                log({"methane": 50, "main.flow": 450, "boiler.flow": 486, "boiler.running": 1}, rows=1440)
            ),
        ),
        "devices_exceed_total",
        7,
    ),
    "no meter fitted": (
        flaring(instruments=[METER | {"in_service_from": "2010-07-01"}]),
        "instrument_out_of_service",
        None,
    ),
    "calibration ran out": (
        flaring(instruments=[METER | {"calibrations": [{"date": "2009-01-01", "due": "2010-01-01"}]}]),
        "calibration_late",
        None,
    ),
    "a coarse instrument": (
        flaring(instruments=[METER | {"accuracy": 0.03, "planned_accuracy": 0.01}]),
        "instrument_coarser_than_plan",
        None,
    ),
    "a wild value": (flaring({"methane": spells((1439, 50), (1, 1370))}), "implausible_reading", None),
    "words for numbers": (flaring({"methane": spells((1439, 50), (1, "no data"))}), "log_notes", None),
    "a wrong GWP": (flaring(parameters__gwp=stated(28)), "gwp_override", 130 - 97),
    "far from the forecast": (flaring({"flare.flow": 110}), "forecast_deviation", None),
    "history rewritten": (
        flaring(
            landfill__waste_t__2001=0,
            submitted_forecast={
                "submitted_on": "2007-12-01",
                "years": submitted_years(run(landfill_project()).result.ex_ante),
            },
        ),
        "design_changed",
        None,
    ),
}
DESIGNS = {
    "landfill": energy_project(
        crediting_period={"start": "2008-01-01", "end": "2015-12-31", "number": 2},
        landfill__closure_year=None,
        landfill__waste_t__1995=None,
        landfill__composition__inert=0.1,
        landfill__weather={"temperature_c": 10, "rainfall_mm": 300, "evapotranspiration_mm": 900},
        plan__flare_efficiency=0.99,
        plan__electricity_generated_mwh=90_000,
        parameters__gwp=stated(28),
        baseline_selection=selection("lfg2", "p4")
        | {
            "fuel": "",
            "regulations": [REGULATION | {"requires_destruction": True, "reviewed_on": "2001-01-01"}],
        },
        additionality={
            "investment": investment(depreciation_years=20),
            "common_practice": COMMON_PRACTICE | {"similar_activities": [{"name": "North"}]},
        },
    ),
    "v19": energy_project(
        V19, plan__capture_efficiency=None, baseline_selection=selection("lfg1", "p4", "p6")
    ),
    "v12": farm_project(V12),
    "v21": monitored_project(
        V21, farm_period("2021-01-01", "2021-12-31", 500), plan=farm_project(V21)["plan"]
    ),
}


def reviewed(editor, document, files=None):
    stored = Site(editor, document, files)
    return editor.client.get(page_of("review", stored.scenario))


def boxes(review) -> list[str]:
    return [box["name"] for box in html(review).select(".answer-box textarea")]


def assert_links_land(client, review):
    links = {link["href"] for link in html(review).select(".findings a")}
    assert links
    for link in links:
        address, key = urldefrag(link)
        page = client.get(address, follow=True)
        assert page.status_code == 200, link
        assert not key or html(page).find(id=key) or html(page).find(attrs={"name": key}), link


@pytest.mark.parametrize("fault", FAULTS)
def test_each_fault_is_listed_with_its_rule_and_link(editor, fault):
    project, code, tonnes = FAULTS[fault]
    review = reviewed(editor, *project)
    listed = html(review).select_one(f"#findings-ex_post li[id^=ex_post-{code}]")
    assert listed, text(review, "#findings-ex_post")
    assert listed.select_one("p.note a")
    assert tonnes is None or listed.strong.text == f"{tonnes} t CO₂e at stake."
    assert_links_land(editor.client, review)


@pytest.mark.parametrize("name", DESIGNS)
def test_findings_come_by_severity_and_each_link_lands_on_its_field(editor, name):
    review = reviewed(editor, DESIGNS[name])
    for listed in html(review).select("#findings-ex_ante ul.findings"):
        severities = [badge.text.strip() for badge in listed.select("li > .badge")]
        assert severities == sorted(severities, key=["error", "warning", "info"].index)
    assert_links_land(editor.client, review)


def test_the_unverified_items_of_the_appendix_are_listed_apart(editor):
    review = reviewed(editor, landfill_project())
    listed = text(review, "#unverified-ex_ante ~ ul")
    assert "OX under" in listed and "the order of their columns" in listed
    assert text(review, "#findings-ex_ante").count("OX under") == 1


def test_what_cannot_be_computed_is_an_error_with_a_link(editor):
    review = reviewed(editor, landfill_project(plan__capture_efficiency=None))
    assert "1 error" in text(review, "#part-ex_ante") and not html(review).select("#part-ex_ante button")
    assert (
        html(review).select_one("#findings .notice.error a")["href"].endswith("gas/#plan.capture_efficiency")
    )


def test_an_answer_is_shown_changed_and_taken_back(editor, scenario):
    address, item = page_of("review", scenario), "li[id^=ex_ante-regulations_unrecorded]"
    for typed, counted in (
        ("<i>None</i> exists", "1 answered"),
        ("Changed", "1 answered"),
        (" ", "0 answered"),
    ):
        box = html(editor.client.get(address)).select_one(f"{item} textarea")["name"]
        submit(editor.client, address, {box: typed})
        review = editor.client.get(address)
        assert counted in text(review, "#part-ex_ante")
        assert text(review, f"{item} .answer").removeprefix("Justification: ") == typed.strip()


def test_an_answer_puts_the_run_that_prints_it_out_of_date(editor, scenario, finished_run):
    review = editor.client.get(page_of("review", scenario))
    submit(editor.client, review, {boxes(review)[0]: "Seen"})
    finished_run.refresh_from_db()
    assert finished_run.out_of_date


def test_several_answers_take_one_save_and_leave_those_of_another_tab(editor, scenario):
    review = editor.client.get(page_of("review", scenario))
    first, second, third, *_ = boxes(review)
    submit(editor.client, review, {first: "One", second: "Two"})
    submit(editor.client, review, {third: "Three"})
    scenario.refresh_from_db()
    assert [answer["text"] for answer in scenario.data["justifications"]] == ["One", "Two", "Three"]


def test_a_refused_answer_loses_nothing_typed(editor, scenario):
    review = editor.client.get(page_of("review", scenario))
    typed = dict(zip(boxes(review), ["Short", "x" * 20_001], strict=False))
    refused = submit(editor.client, review, typed)
    assert text(refused, "main > [role=alert]")
    assert typed.items() <= form_values(refused).items()


@pytest.mark.usefixtures("short_pdfs")
def test_the_preview_is_of_the_answers_just_typed(editor, scenario, broker):
    review = editor.client.get(page_of("review", scenario))
    broker.paused = True
    waiting = submit(editor.client, review, {boxes(review)[0]: "Seen", "preview": "ex_ante"}).url
    assert editor.client.get(waiting)["Refresh"] == "1"
    broker.deliver()
    assert editor.client.get(waiting, follow=True)["Content-Disposition"] == 'inline; filename="pdd.pdf"'
    assert scenario.runs.get(files__name="pdd.pdf").snapshot["justifications"][0]["text"] == "Seen"


def test_monitoring_shows_the_designs_errors_but_not_its_warnings(editor):
    stored = Site(editor, *flaring(additionality__required_by_law=True))
    stored.calculate()
    review = editor.client.get(page_of("review", stored.scenario))
    for shown in (
        text(review, "#findings-ex_post"),
        text(editor.client.get(stored.page("monitoring")), ".findings"),
    ):
        assert "only lawful alternative" in shown and "No instrument" in shown
        assert not any(words in shown for words in ("Not yet shown", "Additionality is not", "No regulation"))
    assert not html(review).select("#part-ex_post [name=freeze]")


@pytest.mark.parametrize(
    ("step", "shown", "left_out"),
    [
        ("site", "Unverified", "Not yet shown"),
        ("additionality", "LFG2", "Unverified"),
        ("additionality", "Additionality is not", "Unverified"),
    ],
)
def test_the_live_estimate_keeps_to_its_stage(editor, scenario, step, shown, left_out):
    hints = text(editor.client.get(page_of("step", scenario, step)), ".hints")
    assert shown in hints and left_out not in hints
