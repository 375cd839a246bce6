from django.urls import reverse

from projects.services.runs import start_run
from tests.farm_builders import V21, monitored_project
from tests.support.pages import html, page_of, submit, text, whole_number


def test_history_has_who_changed_what_and_by_which_way(owner, editor, scenario):
    submit(editor.client, page_of("step", scenario, "gas"), {"plan.capture_efficiency": "0.5"})
    address = f"/api/v1/projects/{scenario.project_id}/landfill/"
    landfill = owner.api.get(address).json()
    landfill["data"]["waste_t"]["2001"] = 7
    assert owner.api.put(address, landfill).status_code == 200

    history = html(editor.client.get(reverse("history", args=[scenario.project_id])))
    by_api, by_form, *imported = (" ".join(entry.get_text(" ").split()) for entry in history.select(".entry"))
    assert "owner@example.com changed Landfill API" in by_api and by_api.endswith(
        "Waste history, 2001 572104 7"
    )
    assert "editor@example.com changed Scenario “Base case” Form" in by_form
    assert by_form.endswith("Plan, Capture efficiency 0.6 0.5")
    assert len(imported) == 3 and all(" Import " in entry for entry in imported)


def test_two_runs_are_compared_alike_on_the_page_and_in_the_api(editor, scenario, finished_run):
    submit(editor.client, page_of("step", scenario, "site"), {"landfill.climate": "temperate_dry"})
    later = start_run(editor.actor, scenario)
    later.refresh_from_db()
    change = later.reductions - finished_run.reductions
    page = editor.client.get(
        reverse("compare", args=[scenario.project_id]), {"run": [later.pk, finished_run.pk]}
    )
    assert whole_number(text(page, "#change")) == change != 0
    assert text(page, "section:last-of-type td") == f"Tropical, wet Temperate, dry {text(page, '#change')}"
    answer = editor.api.get(
        f"/api/v1/projects/{scenario.project_id}/runs/{finished_run.pk}/compare/{later.pk}/"
    ).json()
    assert [(difference["path"], difference["effect"]) for difference in answer["inputs"]] == [
        ("landfill.climate", change)
    ]


def test_ticking_one_run_leads_back_to_the_list(editor, finished_run):
    page = editor.client.get(
        reverse("compare", args=[finished_run.project_id]), {"run": finished_run.pk}, follow=True
    )
    assert "Tick exactly two runs" in text(page) and text(page, "h1") == "Runs"


def test_history_names_the_inputs_of_every_kind_of_record_as_its_form_does(editor):
    project = editor.add_project(monitored_project(V21)).project
    shown = text(editor.client.get(reverse("history", args=[project.pk])), "tbody tr > *")
    for row in ("Herds 1, Animal – Market swine", "Kind – Engine", "First day – 2021-01-01"):
        assert row in shown
    assert "_" not in shown
