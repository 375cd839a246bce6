from datetime import date

import pytest
from django.urls import reverse

from calculations.errors import InputError
from calculations.schema.base import Span
from calculations.schema.project import ProjectFile
from core.models import Change
from projects.models import Project
from projects.services.examples import example_document
from projects.services.renewal import current_period, plan_renewal
from tests.builders import V19, changed, landfill_project, run
from tests.support.pages import submit, text

VMR = "VMR0016 v1.0"
FIRST = {"start": "2020-01-01", "end": "2026-12-31"}


def planned(document, day):
    return plan_renewal(ProjectFile.parse(document), date.fromisoformat(day))


def landfill(version=V19, **changes):
    return landfill_project(version, **{"programme": "vcs", "crediting_period": FIRST} | changes)


@pytest.mark.parametrize(
    ("day", "version", "last_year"),
    [("2026-11-30", V19, 2033), ("2026-12-01", VMR, 2033), ("2027-01-01", VMR, 2031)],
)
def test_the_request_decides_the_version_and_the_length(day, version, last_year):
    renewed = planned(landfill(), day).project
    assert renewed.methodology == version
    assert renewed.crediting_period.as_json() == {
        "start": "2027-01-01",
        "end": f"{last_year}-12-31",
        "number": 2,
    }
    found = {finding.code for finding in run(renewed.as_json()).result.findings}
    assert not found & {"version_not_valid", "crediting_period_length", "input_unused"}


def test_the_third_period_keeps_the_first_days():
    second = planned(landfill(operation_start="2019-05-01"), "2027-01-01").project
    third = plan_renewal(second, date(2031, 6, 1)).project
    assert (third.operation_start, third.first_crediting_start) == (date(2019, 5, 1), date(2020, 1, 1))
    assert third.name == "Test landfill, period 3"


def test_a_period_from_a_leap_day_is_not_a_day_short():
    assert Span.of_years(date(2028, 2, 29), 5).end == date(2033, 2, 28)


def test_an_old_baseline_and_old_factors_are_not_carried_into_a_new_version():
    renewal = planned(changed(example_document("landfill"), programme="vcs"), "2027-01-01")
    assert {task.path for task in renewal.to_state} >= {
        "baseline",
        "parameters.electricity_baseline_factor",
        "baseline_selection.regulations",
    }
    assert not renewal.project.parameters.as_json()
    with pytest.raises(InputError, match=r"baseline\."):
        run(renewal.project.as_json())


def test_a_yearly_table_is_named_and_never_taken_for_zero():
    fuels = [{"fuel": "diesel", "tonnes": {str(year): 8 for year in range(2020, 2030)}}]
    renewal = planned(landfill(plan__fuels=fuels), "2027-01-01")
    tasks = {task.path: task.message for task in renewal.to_state}
    assert tasks["plan.fuels.0.tonnes"] == "The yearly table lacks 2030, 2031."
    with pytest.raises(InputError, match="2030"):
        run(renewal.project.as_json())


def test_the_api_leaves_the_old_period_as_it_is(editor):
    old = editor.add_project(example_document("farm")).project
    before = current_period(old)
    answer = editor.api.post(f"/api/v1/projects/{old.pk}/renew/", {"request_date": "2028-10-01"})
    assert answer.status_code == 201
    assert "farms.2.herds.0.head" in [task["path"] for task in answer.json()["to_state"]]
    new = current_period(Project.objects.get(pk=answer.json()["project"]["id"]))
    assert (new.farms, new.devices, new.monitoring_periods) == (before.farms, before.devices, [])
    assert before.monitoring_periods
    assert current_period(old) == before
    assert Change.objects.get(action="renewed", project_id=old.pk).user == editor.user.email


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"crediting_period": FIRST | {"number": 3}}, "third"),
        ({"crediting_period": FIRST | {"end": "2029-12-31"}}, "10 years"),
        ({"programme": "article_6_4"}, "do not know"),
    ],
)
def test_what_cannot_be_renewed(editor, changes, reason):
    project = editor.add_project(landfill(**changes)).project
    answer = editor.api.post(f"/api/v1/projects/{project.pk}/renew/", {"request_date": "2027-01-01"})
    assert answer.status_code == 409
    assert reason in text(editor.client.post(reverse("renew", args=[project.pk])), "#obstacle")
    assert Project.objects.count() == 1


def test_the_page_makes_only_what_it_has_shown(editor):
    address = reverse("renew", args=[editor.add_project(landfill()).project_id])
    for day, fault in [
        ("2019-01-01", "Lies before"),
        ("9999-01-01", "between the years"),
        ("soon", "valid date"),
    ]:
        assert fault in text(submit(editor.client, address, {"request_date": day, "_renew": ""}), ".fault")
    shown = submit(editor.client, address, {"request_date": "2026-12-01", "_renew": ""})
    assert f"2 {VMR} 1 January 2027 31 December 2033" in text(shown, "#next")
    assert Project.objects.count() == 1
    assert submit(editor.client, shown, {"_renew": ""}).url.endswith("/site/")
    assert Project.objects.count() == 2
