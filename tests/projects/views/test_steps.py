import pytest

from core.models import Change
from projects.forms.steps import steps_of
from projects.models import Scenario
from projects.selectors.projects import design_document
from tests.builders import ACM0001_VERSIONS, V09, V19, changed, landfill_project, run
from tests.support.designs import detailed_landfill
from tests.support.pages import form_values, html, page_of, submit, text, whole_number


def stored(scenario):
    return design_document(Scenario.objects.get(pk=scenario.pk))


def save(member, scenario, step, typed=None):
    return submit(member.client, page_of("step", scenario, step), typed)


@pytest.mark.parametrize("build", [landfill_project, detailed_landfill])
@pytest.mark.parametrize("methodology", ACM0001_VERSIONS)
def test_saving_a_page_untouched_changes_nothing(editor, methodology, build):
    scenario = editor.add_project(build(methodology))
    before, changes = stored(scenario), Change.objects.count()
    for step in steps_of("landfill"):
        response = save(editor, scenario, step)
        assert response.status_code == 302, text(response, "[role=alert]")
        assert stored(scenario) == before, step
    assert Change.objects.count() == changes


@pytest.mark.parametrize("methodology", ACM0001_VERSIONS)
def test_every_control_has_a_name_and_every_replaceable_default_is_stated(editor, methodology):
    scenario = editor.add_project(detailed_landfill(methodology))
    for step in steps_of("landfill"):
        page = html(editor.client.get(page_of("step", scenario, step)))
        ids = [part["id"] for part in page.select("[id]")]
        assert len(ids) == len(set(ids))
        labelled = {label["for"] for label in page.select("label[for]")}
        assert labelled <= set(ids)
        for control in page.select("input:not([type=hidden]), select, textarea"):
            assert control.get("id") in labelled or control.get("aria-label") or control.find_parent("label")
        for default in page.select(".override .split .note"):
            assert "(" in default.text or default.text.startswith(("Default: none;", "Default: none under"))


@pytest.mark.parametrize(
    ("step", "typed", "said"),
    [
        ("site", {"name": ""}, "Project name: Required"),
        ("site", {"crediting_period.end": "2001-01-01"}, "Last day: Lies before the start"),
        ("waste", {"landfill.composition.food": "1"}, "Composition: The shares add up to 145.0%"),
        ("waste", {"landfill.composition.food": "half"}, "Composition: food: Enter a number"),
        ("waste", {"landfill.closure_year": "2001"}, "2002: Waste after the site closed"),
        ("waste", {"landfill.waste_t.0.total": "-1000"}, "1991: Waste cannot be negative"),
        ("waste", {"landfill.waste_t.0.total": "37.450"}, "1991: Is 37.450 37450 t"),
        ("waste", {"landfill.waste_t.0.total": ""}, "1991: Give its tonnes"),
        ("waste", {"landfill.waste_t.0.period": "1992"}, "1992: Listed twice"),
        ("waste", {"landfill.waste_t.0.period": ""}, "tonnes but no year"),
        ("waste", {"landfill.waste_t.0.0": "5"}, "1991: Give the total or the waste types"),
        (
            "baseline",
            {"baseline.method": "quantity", "baseline.methane_t": "-3"},
            "Quantity: Should be greater",
        ),
        ("gas", {"plan.capture_efficiency": "60"}, "Capture efficiency: Should be less than or equal to 1"),
        ("gas", {"plan.heat_generated_tj": "1,500"}, "Write 1500 or 1.500"),
        (
            "gas",
            {"plan.flared_share._by_year": "on", "plan.flared_share.2010": "x"},
            "Gas to flares: 2010: Enter",
        ),
    ],
)
def test_bad_input_names_the_field_and_keeps_what_was_typed(editor, scenario, step, typed, said):
    before = stored(scenario)
    response = save(editor, scenario, step, typed)
    assert said in text(response, "[role=alert]")
    assert typed.items() <= form_values(response).items()
    assert stored(scenario) == before


def test_an_override_needs_a_source(editor, scenario):
    typed = {"parameters.phi._on": "on", "parameters.phi.value": "0,8"}
    refused = save(editor, scenario, "site", typed)
    assert "Model correction factor, φ, Source: Required" in text(refused, "[role=alert]")
    submit(editor.client, refused, {"parameters.phi.source": "Site study"})
    assert stored(scenario)["parameters"] == {"phi": {"value": 0.8, "source": "Site study"}}
    save(editor, scenario, "site", {"parameters.phi._on": None})
    assert "parameters" not in stored(scenario)


def test_rows_are_added_and_removed_without_saving(editor, scenario):
    page = page_of("step", scenario, "gas")
    for typed in [
        {"_add": "plan.fuels"},
        {"_add": "plan.fuels", "plan.fuels.0.fuel": "diesel", "plan.fuels.0.tonnes": "5"},
        {"_remove": "plan.fuels.0", "plan.fuels.1.fuel": "lpg", "plan.fuels.1.tonnes": "6"},
    ]:
        page = submit(editor.client, page, typed)
    assert "fuels" not in stored(scenario)["plan"]
    in_row = [name for name in form_values(page) if name.startswith("plan.fuels.")]
    assert in_row[1:3] == ["plan.fuels.0.fuel", "plan.fuels.0.tonnes"]
    submit(editor.client, page)
    assert stored(scenario)["plan"]["fuels"] == [{"fuel": "lpg", "tonnes": 6}]


def test_a_value_can_differ_by_year(editor, scenario):
    years = {f"plan.capture_efficiency.{year}": f"{year - 1960}%" for year in range(2008, 2015)}
    save(editor, scenario, "gas", years | {"plan.capture_efficiency._by_year": "on"})
    assert stored(scenario)["plan"]["capture_efficiency"] == {
        str(year): (year - 1960) / 100 for year in range(2008, 2015)
    }


@pytest.mark.parametrize(
    ("methodology", "choice"),
    [
        (V09, {"baseline.method": "efficiency_ratio", "baseline.option": "yearly"}),
        (V19, {"baseline.existing_system": "historic"}),
    ],
)
def test_last_years_data_shows_only_where_it_applies(editor, methodology, choice):
    scenario = editor.add_project(landfill_project(methodology))

    def is_hidden():
        page = html(editor.client.get(page_of("step", scenario, "baseline")))
        return page.find(id="baseline.historic_destroyed_t").has_attr("hidden")

    assert is_hidden()
    save(editor, scenario, "baseline", choice | {"baseline.historic_destroyed_t": "40"})
    assert not is_hidden()
    assert stored(scenario)["baseline"]["historic_destroyed_t"] == 40


def test_trying_another_version_loses_no_input(editor):
    baseline = {"method": "efficiency_ratio", "option": "yearly", "historic_destroyed_t": 40}
    scenario = editor.add_project(landfill_project(V09, baseline=baseline))
    before = stored(scenario)
    save(editor, scenario, "site", {"methodology": V19})
    for step in steps_of("landfill"):
        assert save(editor, scenario, step).status_code == 302
    save(editor, scenario, "site", {"methodology": V09})
    assert stored(scenario) == before


def test_an_unverified_item_is_confirmed_by_giving_its_source(editor, scenario):
    address = page_of("step", scenario, "confirmations")
    touching = "#confirmations > div > .field"
    listed = text(editor.client.get(address), touching)
    assert "model correction factor φ" in listed
    assert "v19" not in listed
    submit(editor.client, address, {"confirmations.early_model_correction": "The waste tool, page 2"})
    page = editor.client.get(address)
    assert "confirmed The model correction factor" in text(page, touching)
    assert "model correction" not in text(page, "#estimate")
    assert stored(scenario)["confirmations"] == [
        {"item": "early_model_correction", "source": "The waste tool, page 2"}
    ]


def test_only_edited_monitoring_text_is_stored(editor, scenario):
    page = editor.client.get(page_of("step", scenario, "monitoring-plan"))
    name = next(name for name in form_values(page) if name.endswith(".qa_qc"))
    submit(editor.client, page, {name: "Calibrated in May."})
    assert stored(scenario)["monitoring_plan"] == [
        {"parameter": name.split(".")[1], "qa_qc": "Calibrated in May."}
    ]


def test_a_colleagues_save_is_not_overwritten_unseen(editor, owner, scenario):
    opened = editor.client.get(page_of("step", scenario, "gas"))
    save(owner, scenario, "gas", {"plan.capture_efficiency": "0.4"})
    warned = submit(editor.client, opened, {"plan.capture_efficiency": "0.7"})
    assert "Someone else saved" in text(warned, "[role=alert]")
    assert text(warned, "[role=alert] tbody tr > *") == "Plan, Capture efficiency 0.4 0.7"
    assert stored(scenario)["plan"]["capture_efficiency"] == 0.4
    submit(editor.client, warned)
    assert stored(scenario)["plan"]["capture_efficiency"] == 0.7


def test_the_live_estimate_follows_what_is_typed_and_saves_nothing(editor, scenario):
    before = stored(scenario)
    typed = form_values(editor.client.get(page_of("step", scenario, "gas"))) | {
        "plan.capture_efficiency": "0.3"
    }
    response = editor.client.post(page_of("estimate", scenario, "gas"), typed)
    expected = run(changed(before, plan__capture_efficiency=0.3)).result.ex_ante.total.reductions
    assert whole_number(text(response, "#estimate-total")) == expected
    assert html(response).svg
    assert stored(scenario) == before


@pytest.mark.parametrize("methodology", ACM0001_VERSIONS)
def test_what_a_new_project_still_needs_links_to_a_field(editor, methodology):
    scenario = editor.add_project(landfill_project(methodology, landfill=None, baseline=None, plan=None))
    link = html(editor.client.get(page_of("results", scenario))).select_one(".notice a")
    address, _, field = link["href"].partition("#")
    assert html(editor.client.get(address)).find(id=field)


def test_saving_and_continuing_leads_through_the_submission_to_its_review(editor, scenario):
    address, titles = page_of("step", scenario, "additionality"), []
    for _ in range(4):
        address = submit(editor.client, address, {"_continue": ""}).url
        titles.append(text(page := editor.client.get(address), "h1"))
    assert titles == ["Monitoring plan", "Document texts", "Confirmations", "Evidence"]
    assert html(page).find("a", string="Continue")["href"] == page_of("review", scenario)


def test_an_add_button_is_named_by_its_words_and_described_by_its_list(editor, scenario):
    page = html(editor.client.get(page_of("step", scenario, "gas")))
    button = page.select_one("[name=_add][value='plan.fuels']")
    assert button.text == "+ Add fuel use" and not button.has_attr("aria-label")
    assert page.find(id=button["aria-describedby"]).text.strip() == "Fossil fuel burnt"


def test_a_text_is_saved_with_the_project_and_leaves_reviews_list(editor, scenario):
    def listed():
        return text(editor.client.get(page_of("review", scenario)), "#empty-sections")

    assert "Summary" in listed()
    save(editor, scenario, "texts", {"texts.summary": "A flare."})
    assert stored(scenario)["texts"] == {"summary": "A flare."}
    assert "Summary" not in listed()


@pytest.mark.parametrize(
    "typed",
    ["50 15 3 2 0.5", "50% 15 3% 2 0.5", "0.5 0.15 3% 0.02 0.005"],
    ids=["bare", "mixed", "fractions"],
)
def test_a_composition_is_typed_in_percent_or_in_fractions(editor, typed):
    scenario = editor.add_project(landfill_project())
    shares = {"food": 0.5, "paper": 0.15, "wood": 0.03, "textiles": 0.02, "garden": 0.005}
    page = editor.client.get(page_of("step", scenario, "waste"))
    cells = {cell["name"]: "" for cell in html(page).select("[name^='landfill.composition.']")}
    cells |= {f"landfill.composition.{name}": cell for name, cell in zip(shares, typed.split(), strict=True)}
    assert submit(editor.client, page, cells).status_code == 302
    assert stored(scenario)["landfill"]["composition"] == shares
