"""A user's text and uploads reach no file and no address. The canary and the listener are the test's own."""

import io
import json
import os
import socket
import stat
import sys
import zipfile

import pytest
from pypdf import PdfReader

from core.models import StoredFile
from core.storage.stored_files import read_file
from projects.models import Project
from projects.services.runs import start_run
from tests.builders import landfill_project
from tests.log_builders import FLARE, GOOD_FLARE, log, period
from tests.support.pdf import pdf_text
from tests.support.sites import Site, uploads

CANARY = "Year,Tonnes\n2001,987654\n"
_watched: dict[str, list] = {}


def _note_opening(event, arguments):
    if _watched and event == "open" and isinstance(arguments[0], str | os.PathLike):
        _watched.get(os.path.realpath(arguments[0]), []).append(arguments[0])


sys.addaudithook(_note_opening)


@pytest.fixture
def canary(tmp_path, monkeypatch):
    """A usable waste table in the working directory. The test fails if it is so much as opened."""
    path = (tmp_path / "canary.csv").resolve()
    path.write_text(CANARY)
    monkeypatch.chdir(tmp_path)
    opened = _watched[str(path)] = []
    path.read_text()
    yield path
    _watched.clear()
    assert len(opened) == 1, "It should have been opened by this fixture alone."


@pytest.fixture
def listener():
    """An address on loopback. The test fails if anything connects to it."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield f"http://127.0.0.1:{server.getsockname()[1]}/"
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def naming(name: str) -> list[dict]:
    """A project file for each key that names a file."""
    logged = period() | {"logs": [log(GOOD_FLARE).mapping | {"file": name}]}
    return [
        landfill_project(landfill__waste_t=name),
        landfill_project(devices=[FLARE], monitoring_periods=[logged]),
        landfill_project(evidence=[{"parameter": "plan", "file": name}]),
    ]


def import_zip(member, document, members=(), folder=""):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr(f"{folder}project.json", json.dumps(document))
        for name, data in members:
            archive.writestr(name, data)
    return member.api.post(
        "/api/v1/projects/import/", {"file": uploads({"a.zip": content.getvalue()})}, "multipart"
    )


def test_the_pdf_fetches_nothing_that_a_text_names(editor, canary, listener):
    markup = "".join(
        f'"><img src="{url}"><link rel="attachment" href="{url}"></style><style>@import "{url}";</style>'
        f'<svg><image href="{url}"/></svg>'
        for url in (listener, canary.as_uri())
    )
    name = f'"}}@import "{listener}";</title></text><image href="{listener}"/>'
    own = {"name": name, "doc": 0.3, "k": 0.02, "source": markup}
    texts = {"name": name, "notes": markup, "location": markup, "landfill__waste_source": markup}
    stored = Site(
        editor, landfill_project(**texts, landfill__waste_types=[own], landfill__composition={name: 0.5})
    )
    run = start_run(editor.actor, stored.scenario)
    job = stored.job(stored.api.post(stored.endpoint(f"runs/{run.pk}/documents"), {"name": "pdd.pdf"}))
    assert job["state"] == "done", job["problems"]
    pdf = stored.api.get(job["result"]["download"]).getvalue()
    assert f'<imgsrc="{listener}">' in "".join(pdf_text(pdf).split())
    assert not PdfReader(io.BytesIO(pdf)).attachments


@pytest.mark.parametrize("folder", ["", "inner/", "../", "/"])
def test_an_imported_project_finds_no_file_outside_its_zip(editor, canary, listener, folder):
    for name in (str(canary), canary.name, "../" * 12 + str(canary)[1:], canary.as_uri(), listener):
        for document in naming(name):
            assert "holds no file" in import_zip(editor, document, folder=folder).json()["error"]["message"]
    assert not Project.objects.exists()


def test_a_link_in_a_zip_is_not_followed(editor, canary):
    link = zipfile.ZipInfo("link.csv")
    link.create_system, link.external_attr = 3, (stat.S_IFLNK | 0o777) << 16
    as_waste, _, as_evidence = naming("link.csv")
    assert import_zip(editor, as_waste, [(link, str(canary))]).status_code == 400
    assert import_zip(editor, as_evidence, [(link, str(canary))]).status_code == 201
    assert read_file(StoredFile.objects.get()) == str(canary).encode()


def test_no_member_is_written_where_its_name_says(editor, tmp_path):
    target = tmp_path / "written.txt"
    for name in (str(target), "../" * 12 + str(target)[1:]):
        assert import_zip(editor, naming(name)[-1], [(name, "Invented")]).status_code == 201
    assert not target.exists()


def test_a_project_file_alone_reads_no_file(editor, canary, listener):
    for name in (str(canary), canary.name, canary.as_uri(), listener):
        *read, attached = naming(name)
        for address, documents in (("/api/v1/calculate/", read), ("/api/v1/projects/", [*read, attached])):
            for document in documents:
                assert "was not supplied" in editor.api.post(address, document).json()["error"]["message"]
        assert editor.api.post("/api/v1/calculate/", attached).status_code == 200
