import pytest

from core.models import Change
from projects.forms.steps import steps_of
from projects.models import Project
from projects.selectors.projects import calculation_of, main_scenario
from projects.services.examples import add_example
from tests.builders import changed, run
from tests.farm_builders import (
    LAGOON,
    POTENTIAL_T,
    V12,
    V21,
    farm,
    farm_project,
    herd,
    monitored_project,
    period,
)
from tests.support.pages import count_queries, form_values, html, page_of, submit, text, whole_number
from tests.support.sites import Site, rows, uploads

YEAR = ("2021-01-01", "2021-12-31")
TWO_FARMS = [farm(name="North"), farm(herd(head=3000), name="South")]


def import_table(site, address, content: str, **more):
    return site.client.post(address, {"table": uploads({"table.csv": content.encode()})} | more)


def detailed_farms(methodology):
    first = 2009 if methodology == V12 else 2021
    feed = {"gross_energy_mj": 300, "digestibility": 0.7, "urinary_energy": 0.04, "ash": 0.08}
    staged = [
        {
            "system": "Own pond",
            "share": 0.5,
            "mcf": 0.4,
            "later_stages": [{"system": LAGOON, "vs_reduction": 0.3}],
        }
    ]
    herds = [
        herd(head={str(first + n): 900 + n for n in range(7)}),
        herd(head=None, animals_produced=5000, days_alive=140, weight_kg=50, default_weight_kg=46),
        herd(animal="Market swine", vs_kg_day=None, feed=feed, systems=staged),
    ]
    waste = {"name": "Whey", "tonnes": 80, "vs_fraction": 0.06, "b0": 0.3, "source": "Invented"}
    records = {
        "electricity_consumed_mwh": {str(first): 0},
        "herds": [{"farm": "Farm", "animal": "market_swine #2", "year": first, "head": 1800}],
        "inspections": [{"farm": "Farm", "date": f"{first}-03-0{day}"} for day in (1, 2)],
        "sludge_applications": [{"date": f"{first}-04-01", "aerobic": False}],
        "stores": [{"name": "Pit", "interval_days": 5, "share": 1, "mcf": 0.03}],
        "methane_from_electricity": {"efficiency": 0.38},
        "transport": {"tco2e": {str(first): 4}, "source": "Invented"},
    }
    return farm_project(
        methodology,
        farms=[
            farm(
                *herds,
                region="Asia",
                temperature_c=21.5,
                other_waste=[waste | {"systems": herd()["systems"]}],
            )
        ],
        digester={"applicability": {"activity": "manure", "sludge_aerobic": False}, "leakage": "sealed"},
        monitoring_periods=[period(f"{first}-01-01", f"{first}-12-31", **records)],
    )


@pytest.mark.parametrize("methodology", [V12, V21])
def test_saving_a_form_untouched_changes_nothing(editor, methodology):
    site = Site(editor, detailed_farms(methodology))
    changes = Change.objects.count()
    records = [
        site.page("farm", site.project.farms.get().pk),
        site.page("period", site.project.periods.get().pk),
    ]
    for address in [*records, *(page_of("step", site.scenario, step) for step in steps_of("farm"))]:
        saved = submit(site.client, address)
        assert saved.status_code == 302, text(saved, "[role=alert]")
        assert Change.objects.count() == changes, address


def test_a_farm_is_typed_in_words_with_the_head_count_first(editor):
    site = Site(editor, farm_project(farms=None))
    page = submit(site.client, site.page("new-farm"), {"name": "Hill", "_add": "herds"})
    names = list(form_values(page))
    assert names.index("herds.0.head") < names.index("herds.0.systems.0.system")
    assert "Uncovered anaerobic lagoon" in text(page)
    assert "_" not in text(page)
    assert [button.text for button in html(page).select("[name=_add]")] == [
        "+ Add system",
        "+ Add herd",
        "+ Add other waste",
    ]
    typed = {"herds.0.animal": "dairy_cattle", "herds.0.head": "400"}
    refused = submit(site.client, page, typed | rows("herds.0.systems", {"system": LAGOON, "share": "150%"}))
    assert "Share of the manure: Should be less than or equal to 1" in text(refused, "[role=alert]")
    submit(site.client, refused, {"herds.0.systems.0.share": "100%"})
    assert site.project.farms.get().data["herds"] == [
        {"animal": "dairy_cattle", "head": 400, "systems": [{"system": LAGOON, "share": 1}]}
    ]


def test_a_farm_or_herd_with_records_stays(editor):
    counted = [{"farm": "North", "animal": "market_swine", "year": 2021, "head": 900}]
    site = Site(editor, monitored_project(V21, period(*YEAR, herds=counted), farms=TWO_FARMS))
    north, south = site.project.farms.all()
    assert "Herds as monitored 1" in text(
        site.edit("farm", north, {"herds.0.animal": "layers"}), "[role=alert]"
    )
    assert "named North already" in text(site.edit("farm", south, {"name": "North"}))
    for record in (north, south):
        site.edit("farm", record, {"_delete": ""})
    assert site.project.farms.get().data == north.data


def test_the_template_is_previewed_and_then_imported(editor):
    site = Site(editor, farm_project(V21, farms=None))
    template = site.client.get(site.page("farm-template")).text
    assert "Example farm B" in text(import_table(site, site.page("farm-table"), template), "table")
    faulty = import_table(site, site.page("farm-table"), template.replace("400", "many"), confirm="yes")
    assert "row 6" in text(faulty, "[role=alert]")
    assert not site.project.farms.exists()
    for _ in range(2):
        import_table(site, site.page("farm-table"), template, confirm="yes")
    assert [len(record.data["herds"]) for record in site.project.farms.all()] == [2, 2]


def test_two_hundred_farms_take_no_more_queries_than_one(editor):
    def queries(count):
        site = Site(editor, changed(farm_project(V21, farms=None), monitoring_periods=[period(*YEAR)]))
        lines = [f"Farm {n},Asia,22,Market swine,{100 + n},Uncovered anaerobic lagoon" for n in range(count)]
        table = "\n".join(["Farm,Region,Temperature,Animal,Head,System", *lines])
        import_table(site, site.page("farm-table"), table, confirm="yes")
        results = page_of("results", site.scenario)
        page = site.client.post(results, follow=True)
        assert len(html(page).select('[aria-label="By farm"] tbody tr')) == count
        pages = [
            results,
            page_of("step", site.scenario, "farms"),
            site.page("period", site.project.periods.get().pk),
        ]
        return [count_queries(site.client, url) for url in pages] + [
            count_queries(site.api, site.endpoint("farms"))
        ]

    assert queries(200) == queries(1)


def test_results_are_given_for_each_farm_with_type_i_apart(editor):
    document = farm_project(farms=TWO_FARMS, plan__electricity_generated_mwh=100)
    site = Site(editor, document)
    page = site.client.post(page_of("results", site.scenario), follow=True)
    north, south = html(page).select('[aria-label="By farm"] tbody tr')
    assert [whole_number(row.a.text) for row in (north, south)] == [
        round(n * POTENTIAL_T * 0.8 * 21) for n in (1, 3)
    ]
    assert "75.0%" in south.text
    assert site.client.get(south.a["href"]).status_code == 200
    assert (
        whole_number(text(page, "#total"))
        == run(farm_project(farms=TWO_FARMS)).result.ex_ante.total.reductions
    )
    assert "a type I component" in text(page)


@pytest.fixture
def monitored(editor):
    return Site(editor, monitored_project(V21, period(*YEAR, 100), farms=TWO_FARMS))


def test_a_period_lists_the_herds_and_farms_to_fill_in(monitored):
    record = monitored.project.periods.get()
    page = monitored.client.get(monitored.page("period", record.pk))
    assert text(page, 'td[id^="herds."]') == "North Market swine 2021 South Market swine 2021"
    refused = submit(monitored.client, page, {"herds.1.head": "-5", "inspections.1.date": "2021-05-04"})
    assert text(refused, 'td[id="herds.1.head"] .fault')
    submit(monitored.client, refused, {"herds.1.head": "2900"})
    record.refresh_from_db()
    assert record.data["herds"] == [{"farm": "South", "animal": "market_swine", "year": 2021, "head": 2900}]
    assert record.data["inspections"] == [{"farm": "South", "date": "2021-05-04"}]
    assert "sludge_applications" not in record.data


def test_monitored_herds_are_imported_from_the_periods_own_template(monitored):
    record = monitored.project.periods.get()
    template = monitored.client.get(monitored.page("count-template", record.pk)).text
    address, filled = monitored.page("count-table", record.pk), template.replace("2021,", "2021,500")
    assert 'no farm "West"' in text(
        import_table(monitored, address, filled.replace("South", "West")), "[role=alert]"
    )
    assert "Use these 2 counts" in text(import_table(monitored, address, filled), "button")
    rows = form_values(import_table(monitored, address, filled.replace("South", "SOUTH")), "template")
    monitored.edit("period", record, rows | {"forecast_explanation": "Typed meanwhile"})
    assert monitored.project.periods.get().data["forecast_explanation"] == "Typed meanwhile"
    year = monitored.calculate().result["monitoring_periods"][0]["years"][0]
    assert year["baseline_tco2e"] == pytest.approx(POTENTIAL_T * 0.8 * 0.94 * 28)
    found = text(monitored.client.get(monitored.page("monitoring")), ".findings").lower()
    assert "inspection" in found
    assert "read 2 counts at 2 farms, in all 1,000 head in 2021" in found
    assert "sludge" in found


def test_the_example_has_a_forecast_and_a_monitored_year(editor):
    project = add_example(editor.actor, Project.Site.FARM)
    page = editor.client.post(f"/projects/{project.pk}/monitoring/", follow=True)
    assert whole_number(text(page, "#total")) > 0
    assert project.runs.get(kind="ex_ante").reductions > 0
    assert not html(page).select(".findings .error")


def test_results_name_animals_and_systems_in_words(editor):
    scenario = main_scenario(add_example(editor.actor, "farm"))
    assert "(Dairy C: dairy cattle)" in text(editor.client.get(page_of("results", scenario)), ".workings")
    assert not [
        figure.title
        for figure in calculation_of(scenario.runs.get(kind="ex_ante")).trace.figures.values()
        if "_" in figure.qualifier
    ]


def test_a_farms_page_stays_within_its_step(editor):
    site = Site(editor, farm_project())
    page = site.client.get(site.page("farm", site.project.farms.get().pk))
    assert text(page, ".side [aria-current]") == "Farms and herds"
    step = site.client.get(page_of("step", site.scenario, "farms"))
    assert html(step).find("a", string="Continue")["href"] == page_of("step", site.scenario, "gas")
