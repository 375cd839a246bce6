from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from calculations.methodologies.versions import METHODOLOGIES
from calculations.parameters.countries import countries, regional_composition
from projects.documents.pdd import build_pdd
from projects.forms.start_questions import SOLD
from projects.models import Scenario
from projects.selectors.projects import design_document
from projects.services.runs import start_run
from projects.views.navigation import side_bar
from tests.builders import V19, landfill_project, run
from tests.core.documents.extracts import printed
from tests.support.pages import form_values, html, page_of, submit, text

TONNAGE = "\n".join(f"{year}\t200000" for year in range(2012, 2027))
BOTH = {"name": "Tip", "country": "TH", "plan.flare_type": "enclosed", "plan.electricity_consumed_mwh": "0"}
LANDFILL = BOTH | {
    "site": "landfill",
    "landfill.site_type": "anaerobic_managed",
    "landfill.climate": "tropical_wet",
    "gas_today": "vented",
    "tonnage": TONNAGE,
}
ENGINE = {
    "engine_mw": "2",
    "plan.engines.efficiency": "38%",
    "plan.engines.operating_hours": "7884",
    "plan.engines.own_use_share": "5%",
    "parameters.electricity_baseline_factor.value": "0.5",
    "grid_source": "Invented",
}
HERDS = "Farm;Animal;Head;System\nHill;Market swine;6000;Anaerobic lagoon\nVale;Sows;900;Anaerobic lagoon"
FARMS = BOTH | {"site": "farm", "herds": HERDS, "temperature_c": "27"}
ANSWERS = {"landfill": LANDFILL, "farm": FARMS}


def stored():
    return design_document(Scenario.objects.get())


def faults(response):
    return {link["href"][1:] for link in html(response).select("[role=alert] a")}


@pytest.fixture
def start(editor, open_form):
    return lambda typed, page=None: submit(editor.client, page or open_form("2026-12-24"), typed)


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
    submit(editor.client, open_form(today, site), ANSWERS[site])
    design = stored()
    assert (design["methodology"], design["programme"]) == (version, "vcs")
    assert design["crediting_period"] == {"start": start, "end": end}


@pytest.mark.parametrize(("today", "mark"), [("2026-11-30", ""), ("2026-12-01", " (for existing projects)")])
def test_the_rest_is_marked_with_its_source(open_form, today, mark):
    page = open_form(today)
    assert html(page).select_one(f"option[value='{V19}']").text == V19 + mark
    assert html(page).select_one("option[value=cdm]").text == "CDM (for existing projects)"
    assert "30 November 2026. Verra's page for ACM0001; as known in December 2026" in text(
        page, "#open-to-landfill"
    )


@pytest.mark.parametrize("version", METHODOLOGIES)
def test_every_version_opens_every_page(editor, version):
    typed = ANSWERS[METHODOLOGIES[version].site] | {"methodology": version, "request_date": "2027-03-01"}
    typed |= {"landfill.oxidising_cover": "yes", "plan.capture_efficiency": "50%"}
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


def test_a_landfill_with_an_engine_goes_straight_to_its_results(start):
    assert start(LANDFILL | ENGINE).url == page_of("results", Scenario.objects.get())
    design = stored()
    assert (design["place"], design["time_zone"]) == ({"country": "Thailand"}, "Asia/Bangkok")
    assert design["baseline"] == {"requirement": "none", "existing_system": "none"}
    assert len(design["landfill"]["waste_t"]) == 15
    assert design["landfill"]["composition"]["food"] == 0.435
    assert design["landfill"]["composition_source"].startswith("Proposed for Thailand: IPCC 2006, vol. 5")
    assert (design["plan"]["flared_share"], design["plan"]["flare_efficiency"]) == (0.1, 0.9)
    assert "Proposed: 10.0% of the gas to flares" in design["plan"]["source"]


@pytest.mark.parametrize("megawatts", ["0.2", "20"])
def test_an_engine_takes_no_gas_beyond_its_capacity_or_while_it_stands_still(start, megawatts):
    start(LANDFILL | ENGINE | {"engine_mw": megawatts})
    figures = run(stored()).trace.figures
    captured, flared, mwh = (
        figures[f"ex_ante.2027.{key}"].value
        for key in ("methane_captured_t", "flare_methane_t", "electricity_generated_mwh")
    )
    if megawatts == "20":
        assert flared == pytest.approx(0.1 * captured)
    else:
        assert mwh == pytest.approx(0.2 * 7884 * 0.95)
        assert flared > 0.5 * captured


def test_without_an_engine_all_gas_is_flared_and_its_questions_are_not_asked(start):
    start(LANDFILL | ENGINE | {"engine_mw": "", "plan.flare_type": "open", "plan.engines.efficiency": "?"})
    plan = stored()["plan"]
    assert (plan["flared_share"], plan["flare_efficiency"], "engines" in plan) == (1, 0.5, False)


def test_every_fault_is_shown_at_once_and_nothing_typed_is_lost(start):
    typed = {
        "engine_mw": "2",
        "plan.engines.efficiency": "38",
        "tonnage": "2012\t5\r\n2013\tmuch",
        "years": "x",
    }
    refused = start(typed | {"plan.electricity_consumed_mwh": "40"})
    asked = {*LANDFILL, *ENGINE, "years", "parameters.electricity_project_factor.value"}
    assert faults(refused) == asked - {"site", "engine_mw", "plan.electricity_consumed_mwh"}
    assert len(html(refused).select("[role=alert] li")) == len(faults(refused))
    assert form_values(refused)["tonnage"].split() == typed["tonnage"].split()
    assert form_values(refused)["plan.engines.efficiency"] == "38"
    assert not Scenario.objects.exists()


@pytest.mark.parametrize(
    ("typed", "fault"),
    [
        (LANDFILL | {"landfill.closure_year": "2020"}, "tonnage"),
        (LANDFILL | {"landfill.future_waste.growth_rate": "2%"}, "landfill.closure_year"),
        (LANDFILL | {"landfill.composition.food": "50"}, "landfill.composition_source"),
        (LANDFILL | {"landfill.composition_source": "Survey"}, "landfill.composition"),
        (LANDFILL | {"country": "Narnia"}, "country"),
        (LANDFILL | {"crediting_period.start": "2027-02-30"}, "crediting_period.start"),
        (LANDFILL | {"programme": "other"}, "programme"),
        (LANDFILL | {"programme": "article_6_4"}, "years"),
        (LANDFILL | {"gas_today": "other", "baseline.requirement": "none"}, "baseline.existing_system"),
        (LANDFILL | ENGINE | {"engine_mw": "-2"}, "engine_mw"),
        (LANDFILL | ENGINE | {SOLD: "500"}, SOLD),
        (FARMS | {"temperature_c": ""}, "temperature_c"),
        (FARMS | {"country": "FJ"}, "region"),
        (FARMS | {"herds": ""}, "herds"),
        (FARMS | {"herds": HERDS.replace("Sows", "Layers")}, "herds"),
    ],
)
def test_a_fault_is_shown_at_its_own_control(start, typed, fault):
    refused = start(typed)
    assert faults(refused) == {fault}
    assert len(html(refused).select("[role=alert] li")) == 1
    assert "_" not in text(refused, "[role=alert]").replace("article_6_4", "").replace("gold_standard", "")


def test_own_values_replace_the_proposed(start):
    own = {"landfill.composition.food": "60", "landfill.composition_source": "Survey", "years": "10"}
    start(LANDFILL | own | {"plan.flare_efficiency": "0.8", "time_zone": "Etc/UTC"})
    design = stored()
    assert (design["landfill"]["composition"], design["time_zone"]) == ({"food": 0.6}, "Etc/UTC")
    assert (design["plan"]["flare_efficiency"], design["crediting_period"]["end"]) == (0.8, "2036-12-31")
    assert "source" not in design["plan"]


def test_a_file_outlasts_a_refusal_and_its_question(start):
    upload = SimpleUploadedFile("waste.csv", b"Year;Tonnes\n2025;120.500\n2026;130.250")
    asked = start(LANDFILL | {"tonnage": "", "tonnage.file": upload})
    assert faults(asked) == {"tonnage"}
    refused = start({"tonnage.decimal": "comma", "name": ""}, asked)
    assert faults(refused) == {"name"}
    assert faults(start({"name": "Tip", "tonnage": TONNAGE}, refused)) == {"tonnage"}
    start({"name": "Tip"}, refused)
    assert stored()["landfill"]["waste_t"] == {"2025": 120_500, "2026": 130_250}


def test_an_answer_does_not_pass_to_another_table(start):
    asked = start(LANDFILL | {"tonnage": "2025;120.500"})
    assert faults(start({"tonnage.decimal": "point", "tonnage": "2025;999.500"}, asked)) == {"tonnage"}


def test_proposals_show_with_their_sources_before_anything_is_created(start):
    preview = start(LANDFILL | {"_preview": "on"})
    assert "Composition proposed Food 43.5%" in text(preview, "dl")
    assert "table 2.3, South-Eastern Asia" in text(preview, "dl")
    assert "for 2012 to 2026: 3,000,000 t" in text(preview, "#read-tonnage")
    assert not Scenario.objects.exists()


def test_a_proposed_composition_is_whole():
    for country in countries().values():
        shares = regional_composition(country)[0]
        assert sum(shares.values()) == pytest.approx(1)
        assert min(shares.values()) > 0


def test_farms_come_from_a_paste_and_from_rows(start):
    row = {"_on": "on", "farm": "Dale", "animal": "dairy_cattle", "head": "300", "system": "dry_lot"}
    start(FARMS | {f"herd_rows.0.{key}": value for key, value in row.items()} | {"herd_rows.1._on": "on"})
    design = stored()
    assert {(farm["name"], farm["country"], farm["temperature_c"]) for farm in design["farms"]} == {
        (name, "TH", 27) for name in ("Hill", "Vale", "Dale")
    }
    # IPCC 2006 for Asia: 0.3 kg of solids a pig a day at 0.29 m³/kg, and 2.8 kg a cow at 0.13.
    methane_t = (6900 * 0.3 * 0.29 + 300 * 2.8 * 0.13) * 365 * 0.00067
    assert run(design).trace.figures["ex_ante.2027.biogas_methane_t"].value == pytest.approx(methane_t)


def test_changed_shares_cannot_keep_the_proposed_source(editor, start):
    start(LANDFILL)
    waste = editor.client.get(page_of("step", Scenario.objects.get(), "waste"))
    assert "proposed" in text(waste, "[id='landfill.composition'] .badge")
    assert submit(editor.client, waste, selector="#step").status_code == 302
    refused = submit(editor.client, waste, {"landfill.composition.food": "0.3"}, "#step")
    assert faults(refused) == {"landfill.composition"}
    submit(editor.client, refused, {"landfill.composition_source": "Survey"}, "#step")
    assert stored()["landfill"]["composition"]["food"] == 0.3


def test_a_farm_imported_later_takes_its_own_country_or_the_projects(editor, start):
    start(FARMS)
    address = reverse("farm-table", args=[Scenario.objects.get().project_id])
    rows = [
        "Farm;Country;Animal;Head;System",
        "A;;Sows;9;Dry lot",
        "B;namibia;Sows;9;Dry lot",
        "C;NA;Sows;9;Dry lot",
    ]
    assert "Asia (for Thailand)" in text(editor.client.post(address, {"pasted": "\n".join(rows)}), "table")
    editor.client.post(address, {"pasted": "\n".join(rows), "confirm": "yes"})
    found = {farm["name"]: farm["country"] for farm in stored()["farms"]}
    assert found == {"Hill": "TH", "Vale": "TH", "A": "TH", "B": "NA", "C": "NA"}
    refused = editor.client.post(address, {"pasted": f"{rows[0]}\nD;Narnia;Sows;9;Dry lot"})
    assert "row 2, column 2" in text(refused, "[role=alert]")


@pytest.mark.parametrize(
    ("typed", "words"),
    [(LANDFILL | ENGINE, "Proposed for Thailand"), (FARMS, "herds' whole methane potential")],
)
def test_the_design_document_says_what_was_proposed(start, typed, words):
    start(typed)
    assert words in printed(build_pdd(run(stored()), "f" * 64))


def test_a_percentage_is_no_number_of_hours(start):
    refused = start(LANDFILL | ENGINE | {"plan.engines.operating_hours": "90%"})
    assert faults(refused) == {"plan.engines.operating_hours"}
    assert "in h a year, not as a percentage" in text(refused, "[role=alert]")


def test_a_farm_abroad_keeps_its_own_countrys_region(start):
    herds = "Farm;Country;Animal;Head;System\n" + "\n".join(
        f"{country};{country};Market swine;6000;Anaerobic lagoon" for country in ("Brazil", "Kazakhstan")
    )
    start(FARMS | {"country": "KZ", "region": "Eastern Europe", "herds": herds})
    assert [farm.ipcc_region for farm in run(stored()).project.farms] == ["Latin America", "Eastern Europe"]


@pytest.mark.parametrize(
    "future", [{}, {"landfill.closure_year": "2030", "landfill.future_waste.growth_rate": "0"}]
)
def test_waste_weighed_by_type_takes_a_composition_only_for_its_future(start, future):
    start(LANDFILL | future | {"tonnage": "Year;Food;Paper\n2025;1000;500\n2026;1000;500"})
    assert ("composition" in stored()["landfill"]) == bool(future)
    assert "input_unused" not in {finding.code for finding in run(stored()).result.findings}
