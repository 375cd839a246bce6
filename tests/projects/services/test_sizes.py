"""Lists that are stored as rows end at their limits, and a project already past one stays whole."""

import io
import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from calculations import limits
from calculations.errors import InputError
from calculations.readers.herds.farms import read_farm_table
from calculations.schema.herd_file import FarmsFile
from core.models import StoredFile
from projects.models import Project
from projects.services import sizes
from projects.services.design import import_farms
from projects.services.transfer import export_project, import_upload
from tests.farm_builders import farm, farm_project
from tests.support.sites import zipped

ASSUMPTIONS = {key: farm_project()[key] for key in ("methodology", "programme", "crediting_period")}
BODIES = {
    "farm": lambda n: {"data": farm(name=f"Farm {n}")},
    "scenario": lambda n: {"name": f"Scenario {n}", "data": ASSUMPTIONS},
    "device": lambda n: {"data": {"id": f"engine {n}", "kind": "engine"}},
    "instrument": lambda n: {"data": {"id": f"meter {n}", "quantity": "methane", "accuracy": 0.01}},
    "period": lambda n: {"data": {"start": f"201{n}-01-01", "end": f"201{n}-12-31"}},
    "evidence": lambda n: {"file": SimpleUploadedFile(f"{n}.txt", b"Invented"), "parameter": "farms"},
}


def farm_table(*names: str):
    rows = [f"{name},market swine,900,uncovered anaerobic lagoon,1" for name in names]
    return read_farm_table(
        "farms.csv", "\n".join(["Farm,Animal,Head,System,Share", *rows]).encode(), FarmsFile()
    )


@pytest.mark.parametrize("kind", sizes._LISTS)
def test_the_last_row_is_taken_and_the_next_refused(editor, monkeypatch, kind):
    project = editor.add_project(farm_project()).project
    rows, (words, _) = getattr(project, f"{kind}s"), sizes._LISTS[kind]
    most = rows.count() + 1
    monkeypatch.setitem(sizes._LISTS, kind, (words, most))
    path, encoding = ("evidence", "multipart") if kind == "evidence" else (f"{kind}s", "json")
    last, refused = (
        editor.api.post(f"/api/v1/projects/{project.pk}/{path}/", BODIES[kind](n), format=encoding)
        for n in (1, 2)
    )
    assert (last.status_code, refused.status_code, rows.count()) == (201, 400, most), last.json()
    assert f"A project may have {most} {words} at most." in refused.json()["error"]["message"]


def test_a_table_may_change_the_farms_of_a_full_project_but_add_none(editor, monkeypatch):
    project = editor.add_project(farm_project(farms=[farm(name="A"), farm(name="B")])).project
    monkeypatch.setitem(sizes._LISTS, "farm", ("farms", 1))
    with pytest.raises(InputError, match=r"1 farms at most\. This would make 3"):
        import_farms(editor.actor, project, farm_table("A", "C"))
    assert [stored.data["herds"][0]["head"] for stored in project.farms.all()] == [1000, 1000]
    import_farms(editor.actor, project, farm_table("A"))
    assert [stored.data["herds"][0]["head"] for stored in project.farms.all()] == [900, 1000]


PAST = {
    "farms": [farm(name=f"Farm {n}") for n in range(limits.FARMS + 1)],
    "evidence": [
        {"file": "a.txt", "parameter": "farms", "description": str(n)}
        for n in range(limits.EVIDENCE_FILES + 1)
    ],
}


@pytest.mark.parametrize(("key", "message"), [("farms", "5,000 farms"), ("evidence", "1,000 evidence files")])
def test_a_project_file_past_a_limit_is_refused(editor, key, message):
    members = {"project.json": json.dumps(farm_project() | {key: PAST[key]}), "a.txt": "a"}
    with pytest.raises(InputError, match=f"{message} at most"):
        import_upload(editor.actor, "project.zip", io.BytesIO(zipped(members)))
    assert not (Project.objects.exists() or StoredFile.objects.exists())


def test_a_project_past_the_limits_opens_and_exports_and_its_export_imports(editor, monkeypatch):
    others = [{"name": f"Scenario {n}", "data": ASSUMPTIONS} for n in range(limits.SCENARIOS)]
    members = {
        "project.json": json.dumps(farm_project() | {key: rows[:3] for key, rows in PAST.items()}),
        "scenarios.json": json.dumps({"others": others}),
        "a.txt": "a",
    }
    for kind in ("farm", "evidence"):
        monkeypatch.setitem(sizes._LISTS, kind, (kind, 1))
    project = import_upload(editor.actor, "export.zip", io.BytesIO(zipped(members)))
    assert editor.client.get(reverse("project", args=[project.pk]), follow=True).status_code == 200
    with export_project(project) as export:
        copy = import_upload(editor.actor, "export.zip", export)
    assert [rows.count() for rows in (copy.farms, copy.evidences, copy.scenarios)] == [3, 3, 202]
    assert (
        editor.api.delete(f"/api/v1/projects/{copy.pk}/evidence/{copy.evidences.last().pk}/").status_code
        == 204
    )
