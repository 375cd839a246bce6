import io
import json
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from calculations.schema.project import ProjectFile
from core.accounts import services
from core.models import Role
from projects.models import Project
from projects.services.design import add_scenario
from projects.services.runs import start_run
from tests.builders import ACM0001_VERSIONS, landfill_project
from tests.support.designs import detailed_landfill
from tests.support.pages import count_queries
from tests.support.people import Member

PROJECTS = "/api/v1/projects/"


def upload(api, address, name, content, **more):
    return api.post(address, {"file": SimpleUploadedFile(name, content), **more}, format="multipart")


def zipped(members: dict) -> bytes:
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return saved.getvalue()


def unzipped(content: bytes) -> dict:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: json.loads(archive.read(name)) for name in archive.namelist()}


def test_lists_are_paged_and_filtered(editor):
    for name in ("North tip", "South tip", "Quarry"):
        assert editor.api.post(PROJECTS, landfill_project(name=name)).status_code == 201
    first = editor.api.get(PROJECTS, {"name": "TIP", "page_size": 1}).json()
    second = editor.api.get(first["next"]).json()
    assert (first["count"], second["next"]) == (2, None)
    assert [page["results"][0]["data"]["name"] for page in (first, second)] == ["North tip", "South tip"]
    assert editor.api.get(PROJECTS, {"site": "farm"}).json()["count"] == 0


@pytest.mark.parametrize(
    ("part", "change"),
    [
        ("", {"location": "Here"}),
        ("landfill/", {"closure_year": 2003}),
        ("scenarios/{}/", {"programme": "vcs"}),
    ],
)
def test_a_write_based_on_an_old_revision_is_a_conflict(editor, scenario, finished_run, part, change):
    address = f"{PROJECTS}{scenario.project_id}/{part.format(scenario.pk)}"
    body = editor.api.get(address).json()
    body["data"] |= change
    saved = editor.api.put(address, body)
    assert saved.json() == body | {"revision": body["revision"] + 1} == editor.api.get(address).json()
    assert editor.api.put(address, body).json()["error"]["code"] == "conflict"
    del body["revision"]
    assert editor.api.put(address, body).json()["error"]["problems"][0]["path"] == "revision"
    finished_run.refresh_from_db()
    assert finished_run.out_of_date


def test_a_scenario_is_copied_made_main_and_the_old_one_deleted(editor, scenario):
    scenarios = f"{PROJECTS}{scenario.project_id}/scenarios/"
    copy = editor.api.post(scenarios, {"name": "Copy", "data": scenario.data}).json()
    assert editor.api.delete(f"{scenarios}{scenario.pk}/").status_code == 409
    assert editor.api.post(f"{scenarios}{copy['id']}/make-main/").json()["is_main"]
    assert editor.api.delete(f"{scenarios}{scenario.pk}/").status_code == 204


def test_an_ambiguous_table_names_the_option_that_settles_it(editor, scenario):
    address, content = f"{PROJECTS}{scenario.project_id}/landfill/read-table/", b"Year;Tonnes\n2001;37.450"
    error = upload(editor.api, address, "waste.csv", content).json()["error"]
    assert (error["code"], error["option"], set(error["choices"])) == (
        "ambiguous",
        "decimal",
        {"point", "comma"},
    )
    assert upload(editor.api, address, "waste.csv", content, decimal="comma").json()["waste_t"] == {
        "2001": 37450
    }


def test_a_waste_tables_layout_is_stated_and_its_reading_is_saved_with_it(editor, scenario):
    address = f"{PROJECTS}{scenario.project_id}/landfill/"
    content = b"Site,Year,Tons\nA,2001,1\nB,2001,5000\nB,2002,15000"
    stated = {"rows": '{"Site": "B"}', "unit": "kg", "scale": "1000", "running_total": "true"}
    table = upload(editor.api, f"{address}read-table/", "waste.csv", content, **stated).json()
    assert table["waste_t"] == {"2001": 5000, "2002": 10_000} and "15,000 t in all" in table["sentence"]
    assert "starts at 5,000 t" in table["doubts"][0]
    landfill = editor.api.get(address).json()
    landfill["data"] |= {key: table[key] for key in ("waste_t", "waste_reading")}
    assert editor.api.put(address, landfill, "json").json()["data"]["waste_reading"] == table["waste_reading"]


@pytest.mark.parametrize("methodology", ACM0001_VERSIONS)
def test_export_and_import_lose_nothing(editor, outsider, methodology):
    scenario = editor.add_project(detailed_landfill(methodology))
    add_scenario(editor.actor, scenario.project, "Under VCS", scenario.data | {"programme": "vcs"})
    exported = editor.api.get(f"{PROJECTS}{scenario.project_id}/export/").getvalue()
    assert unzipped(exported)["project.json"] == ProjectFile.parse(detailed_landfill(methodology)).as_json()
    copy = upload(outsider.api, f"{PROJECTS}import/", "project.zip", exported).json()
    again = unzipped(outsider.api.get(f"{PROJECTS}{copy['id']}/export/").getvalue())
    assert again == unzipped(exported)
    assert [other["name"] for other in again["scenarios.json"]["others"]] == ["Under VCS"]


def test_a_waste_file_is_read_from_the_zip_and_from_nowhere_else(editor, tmp_path):
    (tmp_path / "waste.csv").write_text(table := "Year,Tonnes\n2001,500\n")

    def imported(name):
        members = {
            "tip/project.json": json.dumps(landfill_project(landfill__waste_t=name)),
            "tip/waste.csv": table,
        }
        return upload(editor.api, f"{PROJECTS}import/", "tip.zip", zipped(members))

    assert imported(str(tmp_path / "waste.csv")).status_code == 400
    assert not Project.objects.exists()
    landfill = editor.api.get(f"{PROJECTS}{imported('waste.csv').json()['id']}/landfill/").json()
    assert landfill["data"]["waste_t"] == {"2001": 500}


def test_a_longer_list_takes_no_more_queries(owner, scenario):
    inside = [f"projects/{scenario.project_id}/{name}" for name in ("scenarios", "runs")]
    lists = [
        f"/api/v1/{name}/"
        for name in [*inside, "projects", "jobs", "changes", "members", "invitations", "tokens"]
    ]

    def grow(n):
        owner.add_project(landfill_project())
        start_run(owner.actor, add_scenario(owner.actor, scenario.project, f"Scenario {n}", scenario.data))
        Member(owner.actor.organisation, Role.READER, f"reader{n}")
        services.create_invitation(owner.actor.organisation, f"guest{n}@example.com", Role.READER)
        services.create_token(owner.actor, f"Token {n}")
        return {address: count_queries(owner.api, address) for address in lists}

    assert grow(1) == grow(2) == grow(3)
