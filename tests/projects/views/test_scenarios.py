from django.urls import reverse

from projects.models import Scenario
from tests.builders import landfill_project, run
from tests.support.pages import html, page_of, submit, text, whole_number


def act(editor, scenario, action, **more):
    return editor.client.post(page_of("change-scenario", scenario), {"action": action, **more})


def test_a_copy_is_changed_and_compared_side_by_side(editor, scenario, finished_run):
    submit(editor.client, act(editor, scenario, "copy").url, {"plan.capture_efficiency": "0.75"})
    page = editor.client.get(reverse("scenarios", args=[scenario.project_id]))
    assert [whole_number(total) for total in text(page, "tr.total td").split()] == [
        run(landfill_project(plan__capture_efficiency=share)).result.ex_ante.total.reductions
        for share in (0.6, 0.75)
    ]
    assert text(page, "#inputs tr > *") == "Inputs that differ Plan, Capture efficiency 0.6 0.75"
    assert "Copy of Base case" in html(page).svg.text
    finished_run.refresh_from_db()
    assert not finished_run.out_of_date


def test_an_incomplete_scenario_is_compared_without_a_figure(editor, scenario):
    submit(editor.client, act(editor, scenario, "copy").url, {"plan.capture_efficiency": ""})
    page = editor.client.get(reverse("scenarios", args=[scenario.project_id]))
    assert text(page, "tr.total td").split()[1] == "–"


def test_the_main_scenario_is_deleted_only_once_another_is_main_and_its_runs_stay(
    editor, scenario, finished_run
):
    act(editor, scenario, "copy")
    copy = Scenario.objects.get(is_main=False)
    assert act(editor, scenario, "delete").status_code == 409
    assert act(editor, copy, "rename", name=" ").status_code == 400
    act(editor, copy, "rename", name="Engines")
    act(editor, copy, "main")
    act(editor, scenario, "delete")
    assert list(Scenario.objects.values_list("name", "is_main")) == [("Engines", True)]
    assert "“Base case”" in text(editor.client.get(finished_run.get_absolute_url()), ".lead")


def test_a_lone_scenario_is_not_compared_with_itself(editor, scenario):
    page = editor.client.get(reverse("scenarios", args=[scenario.project_id]))
    assert "Copy it and change the copy" in text(page) and not html(page).select("main table")
