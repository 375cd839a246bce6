import pytest
from django.urls import reverse

from projects.services.runs import start_run
from projects.views.empty_sections import unfinished_documents
from tests.builders import landfill_project, run
from tests.farm_builders import farm_project
from tests.support.pages import html, page_of, submit, text


def sections(response) -> dict[str, tuple[str, str]]:
    return {part.a.text: (part.span.text, part.a["href"]) for part in html(response).select(".side .section")}


def test_only_the_open_section_lists_its_pages(editor, scenario):
    page = editor.client.get(page_of("step", scenario, "waste"))
    assert list(sections(page)) == ["Design", "Forecast", "Monitoring", "Documents"]
    assert text(page, ".sections li") == "Site Waste Baseline Gas use and energy"
    assert not html(page).select(".side details[open]")
    history = editor.client.get(reverse("history", args=[scenario.project_id]))
    assert text(history, ".sections li") == ""
    assert text(history, ".side details[open] [aria-current]") == "History"


def test_design_opens_where_an_input_is_needed(editor):
    scenario = editor.add_project(landfill_project(baseline=None))
    shown = sections(editor.client.get(reverse("history", args=[scenario.project_id])))
    assert shown["Design"] == ("1 input needed", page_of("step", scenario, "baseline"))
    assert shown["Forecast"][0] == "Waits for its inputs"


def test_sections_follow_the_work(editor, scenario, finished_run):
    history = reverse("history", args=[scenario.project_id])
    shown = sections(editor.client.get(history))
    assert shown["Design"][0] == "Complete"
    assert shown["Forecast"][0] == f"{finished_run.reductions:,} t CO₂e"
    gaps = len(unfinished_documents(scenario)[0].sections)
    assert shown["Documents"] == (f"{gaps} texts to write", page_of("review", scenario))
    submit(editor.client, page_of("step", scenario, "gas"), {"plan.capture_efficiency": ""}, "#step")
    shown = sections(editor.client.get(history))
    assert (shown["Design"][0], shown["Forecast"][0]) == ("1 input needed", "Waits for its inputs")
    submit(editor.client, page_of("step", scenario, "gas"), {"plan.capture_efficiency": "0.3"}, "#step")
    halved = run(landfill_project(plan__capture_efficiency=0.3)).result.ex_ante.total.reductions
    assert sections(editor.client.get(history))["Forecast"][0] == f"{halved:,} t CO₂e"


def test_monitoring_opens_on_the_upload_until_it_has_a_result(editor):
    june = {"start": "2010-06-01", "end": "2010-06-30"}
    june |= {"totals": [june | {"device": "engine", "methane_t": 30}], "electricity_consumed_mwh": 0}
    project = landfill_project(devices=[{"id": "engine", "kind": "engine"}], monitoring_periods=[june])
    scenario = editor.add_project(project)
    site, ids = page_of("step", scenario, "site"), [scenario.project_id]
    assert sections(editor.client.get(site))["Monitoring"] == ("No result yet", reverse("logs", args=ids))
    latest = start_run(editor.actor, scenario, "ex_post")
    latest.refresh_from_db()
    words, address = sections(editor.client.get(site))["Monitoring"]
    assert (words, address) == (f"{latest.reductions:,} t CO₂e", reverse("monitoring", args=ids))


OF_ANY_PROJECT = [
    *[
        "scenarios/",
        "runs/",
        "history/",
        "evidence/",
        "renew/",
        "manage/",
        "equipment/",
        "periods/",
        "logs/",
        "account/",
        "monitoring/",
    ],
    *["equipment/devices/new/", "equipment/instruments/new/", "periods/new/", "periods/number/0/"],
    "",
]
OF_ANY_SCENARIO = (
    "site gas results review uncertainty ranges additionality monitoring-plan texts confirmations"
)


@pytest.mark.parametrize(
    ("document", "of_project", "of_scenario"),
    [
        (landfill_project, "fit/", "waste baseline selection gas-curve"),
        (farm_project, "farms/ farms/new/", "farms"),
    ],
)
def test_the_addresses_of_earlier_releases_still_open(owner, document, of_project, of_scenario):
    scenario = owner.add_project(document())
    latest = start_run(owner.actor, scenario)
    steps = [f"scenarios/{scenario.pk}/{name}/" for name in f"{OF_ANY_SCENARIO} {of_scenario}".split()]
    pages = [*OF_ANY_PROJECT, *of_project.split(), *steps, f"runs/{latest.pk}/"]
    addresses = [f"/projects/{scenario.project_id}/{page}" for page in pages]
    for address in [*addresses, "/", "/projects/new/", "/projects/import/", "/members/", "/account/"]:
        assert owner.client.get(address, follow=True).status_code == 200, address
