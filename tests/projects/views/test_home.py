import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from core.models import Membership, StoredFile, User
from projects.models import Project, Run
from projects.services.runs import start_run
from tests.builders import PROJECT_1910_WASTE_T, V19, landfill_project
from tests.support.designs import detailed_landfill
from tests.support.pages import count_queries, form_values, html, submit, text
from tests.support.server import OWNER


def test_the_first_visit_creates_the_owner_and_a_calculated_example(client, broker):
    assert client.get("/", follow=True).request["PATH_INFO"] == "/welcome/"
    submit(client, "/welcome/", OWNER)
    assert Membership.objects.get().role == "owner"
    example = Run.objects.get(project__name__startswith="Example landfill", kind=Run.Kind.EX_ANTE)
    assert f"{example.reductions:,}" in text(client.get("/"))
    assert example.snapshot["landfill"]["waste_t"] == PROJECT_1910_WASTE_T
    results = text(client.get(example.get_absolute_url()))
    assert "Avinash Joshi, CC BY 4.0" in results
    assert "Every other input is invented" in results


def test_the_first_visit_refuses_a_weak_password_and_keeps_the_rest(client, broker):
    refused = submit(client, "/welcome/", OWNER | {"password": "password"})
    assert "too short" in text(refused, ".fault")
    assert form_values(refused)["email"] == OWNER["email"]
    assert not User.objects.exists()


def test_there_is_only_one_first_visit(client, reader):
    assert client.post("/welcome/", OWNER).url == reverse("sign-in")
    assert User.objects.count() == 1


def test_names_stay_text_and_can_be_searched(editor, scenario):
    document = detailed_landfill(V19)
    editor.add_project(document)
    found = html(editor.client.get("/", {"q": "<b>"}))
    assert [link.text for link in found.select("tbody th a")] == [document["name"]]


def test_an_export_can_be_imported(editor, scenario):
    exported = editor.client.get(reverse("export", args=[scenario.project_id])).getvalue()
    editor.client.post(reverse("import-project"), {"file": SimpleUploadedFile("tip.zip", exported)})
    assert [project.name for project in Project.objects.all()] == ["Test landfill"] * 2


def test_a_faulty_import_names_the_key_and_stores_nothing(editor):
    content = json.dumps(landfill_project(plan__capture=0.5)).encode()
    response = editor.client.post(
        reverse("import-project"), {"file": SimpleUploadedFile("tip.json", content)}
    )
    assert "plan.capture: Unknown key" in text(response, "[role=alert]")
    assert not Project.objects.exists()


def test_deleting_a_project_takes_its_runs_and_files(owner, finished_run, settings):
    path = settings.DATA_DIR / "files" / StoredFile.objects.get().location
    assert path.exists()
    owner.client.post(reverse("delete-project", args=[finished_run.project_id]))
    assert not (Project.objects.exists() or Run.objects.exists() or path.exists())


@pytest.mark.parametrize("address", ["/", "/projects/{}/runs/"])
def test_a_longer_list_takes_no_more_queries(editor, scenario, finished_run, address):
    address = address.format(scenario.project_id)
    few = count_queries(editor.client, address)
    for _ in range(3):
        start_run(editor.actor, scenario)
        start_run(editor.actor, editor.add_project(landfill_project()))
    assert count_queries(editor.client, address) == few
