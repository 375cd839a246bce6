"""Baseline selection and additionality: what is shown, what is offered, and what is stored."""

import pytest

from calculations.engine import calculate
from calculations.schema.project import ProjectFile
from projects.selectors.projects import design_document
from tests.assessment_builders import energy_project, investment, selection
from tests.builders import V09, V19, changed, landfill_project
from tests.farm_builders import V21, farm_project
from tests.grid_builders import VMR0016
from tests.support.pages import form_values, html, page_of, submit, text

EVIDENCE = {
    "baseline_selection.regulations.0.title": "The permit (invented)",
    "baseline_selection.regulations.0.reviewed_on": "2026-12-01",
    "additionality.legal_test.source": "An opinion (invented)",
    "additionality.positive_list.source": "A site visit (invented)",
    "confirmations.listed": "Its text (invented)",
}
TICKS = {f"confirm-{part}": "on" for part in ("baseline", "regulations", "law", "shorter-way")}
TODAY = {"programme": "vcs", "crediting_period": {"start": "2027-01-01", "end": "2031-12-31"}}


def new_landfill(**changes):
    return changed(
        energy_project(V19, energy__installed_capacity_mw=2) | TODAY | {"methodology": VMR0016}, **changes
    )


@pytest.fixture
def opened(editor):
    def open_page(document):
        scenario = editor.add_project(document)
        return scenario, editor.client.get(page_of("step", scenario, "additionality"))

    return open_page


def stored(scenario):
    scenario.refresh_from_db()
    return design_document(scenario)


def open_points(scenario):
    own = ("baseline_selection", "additionality", "digester.applicability")
    findings = calculate(ProjectFile.parse(stored(scenario))).result.findings
    return [finding.code for finding in findings if finding.path.startswith(own)]


def alternatives(page):
    return [name.split(".")[1] for name in form_values(page) if name.endswith(".verdict")]


def test_five_fields_and_four_ticks_settle_a_new_landfill(editor, opened):
    scenario, page = opened(new_landfill())
    assert set(EVIDENCE) <= set(form_values(page)) and open_points(scenario)
    assert {box["name"] for box in html(page).select(".confirm input")} == set(TICKS)
    assert submit(editor.client, page, EVIDENCE | TICKS).status_code == 302
    assert open_points(scenario) == []
    again = editor.client.get(page.request["PATH_INFO"])
    assert not html(again).select(".confirm") and "The project is additional" in text(again)
    before = stored(scenario)
    submit(editor.client, again)
    assert stored(scenario) == before


def test_a_farm_is_offered_its_conditions_but_no_figure(editor, opened):
    scenario, page = opened(changed(farm_project(V21) | TODAY, digester__applicability=None))
    figures = {"retention_days": "60", "storage_days": "1", "lagoon_depth_m": "2"}
    typed = {f"digester.applicability.{key}": value for key, value in figures.items()}
    typed |= {f"additionality.{key}.source": "Invented" for key in ("legal_test", "no_regulation")}
    assert not any(form_values(page)[name] for name in typed)
    ticks = {f"confirm-{part}": "on" for part in ("conditions", "law", "shorter-way")}
    assert submit(editor.client, page, typed | ticks).status_code == 302
    assert open_points(scenario) == []


@pytest.mark.parametrize("document", [new_landfill(), landfill_project(V09), farm_project()])
def test_words_that_are_not_confirmed_are_not_stored(editor, opened, document):
    scenario, page = opened(document)
    before = stored(scenario)
    assert html(page).select(".confirm") and submit(editor.client, page).status_code == 302
    assert stored(scenario) == before


def test_each_part_is_confirmed_by_itself_in_the_users_words(editor, opened):
    scenario, page = opened(new_landfill())
    submit(editor.client, page, {"confirm-baseline": "on", "baseline_selection.p2.reason": "<b>Mine</b>"})
    saved = stored(scenario)
    assert saved["baseline_selection"]["p2"] == {"verdict": "unrealistic", "reason": "<b>Mine</b>"}
    assert "regulations" not in saved["baseline_selection"] and "additionality" not in saved


def test_an_edit_without_its_tick_is_neither_saved_nor_lost(editor, opened):
    scenario, page = opened(new_landfill())
    refused = submit(editor.client, page, {"baseline_selection.p2.reason": "Mine"})
    assert "Without the project: I confirm these answers: You changed" in text(refused, "[role=alert]")
    assert "baseline_selection" not in stored(scenario)
    submit(editor.client, refused, {"confirm-baseline": "on"})
    assert stored(scenario)["baseline_selection"]["p2"]["reason"] == "Mine"


def test_a_tick_does_not_stand_in_for_evidence(editor, opened):
    scenario, page = opened(new_landfill())
    faulty = {link["href"][1:] for link in html(submit(editor.client, page, TICKS)).select("[role=alert] a")}
    assert faulty == set(EVIDENCE) - {"confirmations.listed"}
    submit(editor.client, page, EVIDENCE | TICKS | {"confirmations.listed": ""})
    assert open_points(scenario) == ["positive_list_not_met", "additionality_incomplete"]


@pytest.mark.parametrize(
    ("document", "letters"),
    [
        (landfill_project(V19), "l"),
        (new_landfill(), "lp"),
        (landfill_project(V09, plan__heat_generated_tj=5), "lh"),
    ],
)
def test_only_the_alternatives_for_what_is_made_are_shown(opened, document, letters):
    _, page = opened(document)
    assert "".join(dict.fromkeys(key[0] for key in alternatives(page))) == letters
    assert ("baseline_selection.fuel" in form_values(page)) == ("h" in letters)


def test_answers_that_no_longer_apply_are_folded_away_and_kept(editor, opened):
    answers = {
        "baseline_selection": selection("lfg2", "p6", "h4") | {"applicability": {"capture_system": "new"}},
        "additionality": {"legal_test": {"mandate": "none", "source": "Invented"}},
        "confirmations": [{"item": item, "source": "Seen"} for item in ("form_layout", "early_oxidation")],
    }
    for version in (V09, V19):
        scenario, page = opened(landfill_project(version) | answers)
        before = stored(scenario)
        assert html(page).select("details#part-idle-baseline:not([open]) [name$='h4.verdict']")
        assert submit(editor.client, page).status_code == 302
        assert stored(scenario) == before


@pytest.mark.parametrize(
    ("changes", "why"),
    [
        ({"energy__installed_capacity_mw": 12}, "12 MW is above"),
        ({"methodology": V19}, "The positive list lapsed"),
    ],
)
def test_a_closed_list_is_not_offered_and_the_steps_unfold(opened, changes, why):
    _, page = opened(new_landfill(**changes))
    assert why in text(page, "section#part-steps")
    assert not html(page).select("#part-shorter-way")


def test_a_shorter_way_of_another_version_does_not_fold_the_steps(opened):
    listed = {"positive_list": {"only_vented_or_flared": True, "source": "Invented"}}
    assert html(opened(landfill_project(V09, additionality=listed))[1]).select("section#part-steps")


def test_two_tabs_confirm_different_parts(editor, opened):
    scenario, page = opened(new_landfill())
    first = {name: typed for name, typed in EVIDENCE.items() if "regulations" in name or "listed" in name}
    submit(editor.client, page, first | {"confirm-regulations": "on"})
    second = {name: typed for name, typed in (EVIDENCE | TICKS).items() if name not in first}
    assert submit(editor.client, page, second | {"confirm-regulations": None}).status_code == 302
    assert open_points(scenario) == []


def test_nothing_is_offered_against_what_the_user_has_said(opened):
    _, page = opened(
        new_landfill(
            baseline={"requirement": "capture_and_flare", "existing_system": "no_data"},
            baseline_selection={"p4": {"verdict": "kept", "reason": "Mine"}},
            additionality={"investment": investment()},
        )
    )
    assert [box["name"] for box in html(page).select(".confirm input")] == ["confirm-baseline"]
    values = form_values(page)
    assert values["baseline_selection.applicability.capture_system"] == "existing"
    assert values["baseline_selection.p6.verdict"] == ""


def test_captive_power_is_offered_its_own_baseline(opened):
    values = form_values(opened(new_landfill(energy__displaced_power={"supply": "captive"}))[1])
    assert [values[f"baseline_selection.{key}.verdict"] for key in ("p4", "p6")] == ["kept", "unrealistic"]
    assert values["baseline_selection.fuel"] == ""


def test_a_reader_sees_no_offered_words(reader, opened):
    _, page = opened(new_landfill())
    read = reader.client.get(page.request["PATH_INFO"])
    assert "would go on escaping" in text(page) and "would go on escaping" not in read.text
    assert "not yet confirmed" in text(read)


def test_the_old_address_leads_here(editor, scenario):
    old = editor.client.get(page_of("step", scenario, "selection"))
    assert old.url == page_of("step", scenario, "additionality")


def test_a_confirmed_capacity_does_not_cover_an_engine_that_has_grown_since():
    def is_open(installed_mw):
        document = changed(
            farm_project(V21),
            plan__electricity_generated_mwh=100,
            energy__installed_capacity_mw=installed_mw,
            additionality={"no_regulation": {"energy_capacity_mw": 2, "source": "An opinion (invented)"}},
        )
        findings = calculate(ProjectFile.parse(document)).result.findings
        return any(finding.path.endswith("energy_capacity_mw") for finding in findings)

    assert (is_open(2), is_open(6)) == (False, True)


@pytest.mark.parametrize(
    ("baseline", "typed", "paths"),
    [
        ({}, {"baseline_selection.applicability.capture_system": "existing"}, ["baseline.existing_system"]),
        ({"baseline.requirement": "capture_and_flare"}, {}, ["baseline_selection.regulations"]),
        ({}, {}, []),
    ],
)
def test_confirmed_answers_must_agree_with_the_baselines_case(editor, opened, baseline, typed, paths):
    scenario, page = opened(new_landfill(baseline={"requirement": "none", "existing_system": "none"}))
    submit(editor.client, page_of("step", scenario, "baseline"), baseline)
    assert submit(editor.client, page, EVIDENCE | TICKS | typed).status_code == 302
    findings = calculate(ProjectFile.parse(stored(scenario))).result.findings
    assert [finding.path for finding in findings if finding.code == "answers_disagree"] == paths
