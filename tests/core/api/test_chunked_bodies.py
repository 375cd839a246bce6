"""A body without a declared length is read like any other, and a refusal reaches a client that is still sending."""

import http.client
import io
import json
from contextlib import closing
from tempfile import SpooledTemporaryFile

import pytest
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from calculations import limits
from projects.models import Evidence, Run
from tests.builders import landfill_project

JSON, IMPORT = "application/json", "/api/v1/projects/import/"
BLOCK = b" " * limits.MEGABYTE


def chunked(client, address, body, kind):
    """As a web server hands it on: decoded, and with no length."""
    stream = {"wsgi.input": io.BytesIO(body), "CONTENT_TYPE": kind, "HTTP_TRANSFER_ENCODING": "chunked"}
    return client.generic("POST", address, content_type=kind, **stream)


def evidence(size):
    file = io.BytesIO(b"x" * size)
    file.name = "a.txt"
    return encode_multipart(BOUNDARY, {"file": file, "parameter": "plan"})


@pytest.fixture
def project(scenario):
    return f"/api/v1/projects/{scenario.project_id}/"


@pytest.mark.parametrize(
    ("body", "kind", "status"),
    [
        (b'{"kind": "ex_post"}', JSON, 400),
        (b'{"kind": "neither"}', JSON, 400),
        (b" " * 1001, JSON, 400),
        (b"a,b", "text/csv", 415),
    ],
)
def test_a_chunked_body_gets_the_answer_of_one_with_a_length(
    editor, project, monkeypatch, body, kind, status
):
    monkeypatch.setattr(limits, "JSON_BYTES", 1000)
    plain = editor.api.generic("POST", f"{project}runs/", body, kind)
    answer = chunked(editor.api, f"{project}runs/", body, kind)
    assert answer.status_code == plain.status_code == status
    assert answer.json().get("error") == plain.json().get("error")
    assert not Run.objects.filter(kind="ex_ante").exists()


def test_a_chunked_form_is_read(editor):
    page = chunked(editor.client, "/account/", b"name=In+chunks", "application/x-www-form-urlencoded")
    assert page.status_code < 400
    assert editor.membership.tokens.get().name == "In chunks"


def test_a_chunked_upload_is_taken_up_to_the_limit(editor, project, monkeypatch):
    size = 3 * limits.MEGABYTE
    monkeypatch.setattr(limits, "UPLOAD_BYTES", len(evidence(size)))
    assert (
        chunked(editor.api, f"{project}evidence/", evidence(size + 1), MULTIPART_CONTENT).status_code == 413
    )
    assert chunked(editor.api, f"{project}evidence/", evidence(size), MULTIPART_CONTENT).status_code == 201
    assert Evidence.objects.get().file.size == size


def test_a_chunked_upload_on_a_full_disk_gives_503(editor, project, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(SpooledTemporaryFile, "write", full)
    assert chunked(editor.api, f"{project}evidence/", evidence(1), MULTIPART_CONTENT).status_code == 503


def test_the_real_server_reads_chunks_and_its_refusals_arrive(server):
    api = server.owner_api()

    def post(address, pieces, **headers):
        """Like most clients, it sends everything before it reads."""
        headers = {"Authorization": api.headers["Authorization"], "Content-Type": JSON} | headers
        with closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=60)) as connection:
            connection.request("POST", address, iter(pieces), headers)
            response = connection.getresponse()
            assert response.headers["Connection"] == "close"
            return response.status, json.load(response)

    document = json.dumps(landfill_project(name="In chunks")).encode()
    status, made = post("/api/v1/projects/", [document[:9], document[9:]])
    assert (status, made["data"]["name"]) == (201, "In chunks")

    status, refused = post("/api/v1/projects/", [BLOCK] * 60)
    assert (status, "20 MB" in refused["error"]["message"]) == (400, True)
    assert post(IMPORT, [BLOCK] * 40, **{"Content-Length": str(limits.UPLOAD_BYTES + 1)})[0] == 413
    assert post(IMPORT, [BLOCK] * 40, Authorization="", **{"Content-Length": str(40 * len(BLOCK))})[0] == 401

    status, refused = post(
        "/api/v1/projects/", [b"2\r\n{}\r\nno size\r\n"], **{"Transfer-Encoding": "chunked"}
    )
    assert (status, "malformed" in refused["error"]["message"]) == (400, True)
    assert "Traceback" not in server.log
