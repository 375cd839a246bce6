"""On a full disk every write is refused with 503 and leaves nothing, and reading goes on."""

import errno
import gc

import psycopg
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError
from django.test import Client
from django.urls import reverse

from core.storage.full_disk import DISK_IS_FULL, is_full_disk
from projects import tasks
from projects.models import Run
from projects.services.runs import start_run
from tests.builders import landfill_project
from tests.support.disk import full_in_this_process
from tests.support.pages import text
from tests.support.people import PASSWORD


@pytest.fixture
def full(editor, finished_run, tmp_path):
    for client in (editor.client, editor.api):
        client.raise_request_exception = False
    # A collection would delete a forgotten upload by chance.
    gc.disable()
    yield full_in_this_process(tmp_path)
    gc.enable()


@pytest.mark.parametrize("rows", [2, 160_000], ids=["in memory", "in a temporary file"])
def test_uploads_are_refused_and_leave_nothing(editor, scenario, full, tmp_path, rows):
    def sent(key="file"):
        return {key: SimpleUploadedFile("a.csv", b"time,flow\n" + b"2021-01-01 00:00,1\n" * rows)}

    path = f"/api/v1/projects/{scenario.project_id}"
    with full:
        answers = [
            editor.api.post(f"{path}/logs/", sent(), format="multipart"),
            editor.api.post(f"{path}/evidence/", sent() | {"parameter": "plan"}, format="multipart"),
            editor.client.post(reverse("logs", args=[scenario.project_id]), sent("files")),
        ]
    assert [answer.status_code for answer in answers] == [503] * 3
    assert all(b"could not be stored, and nothing was changed" in answer.content for answer in answers)
    assert list(tmp_path.iterdir()) == []


def test_other_writes_are_refused(editor, scenario, full):
    signing_in = {"username": editor.user.email, "password": PASSWORD}
    with full:
        created = editor.api.post("/api/v1/projects/", landfill_project())
        exported = editor.api.get(f"/api/v1/projects/{scenario.project_id}/export/")
        signed_in = Client(raise_request_exception=False).post(reverse("sign-in"), signing_in)
    assert [answer.status_code for answer in (created, exported, signed_in)] == [503] * 3
    assert created.json()["error"] == {"code": "unavailable", "message": DISK_IS_FULL, "problems": []}
    assert text(signed_in, "#refusal") == DISK_IS_FULL


def test_reading_goes_on_where_a_page_would_start_a_job(editor, scenario, finished_run, full):
    Run.objects.update(out_of_date=True, engine_version="1.0.0")
    project = scenario.project_id
    results = reverse("results", args=[project, scenario.pk])
    pages = [reverse(name, args=[project, scenario.pk]) for name in ("review", "outlook")]
    pages += ["/", reverse("issuance", args=[project]), finished_run.get_absolute_url()]
    with full:
        assert {page: editor.client.get(page).status_code for page in pages} == dict.fromkeys(pages, 200)
        assert editor.api.get(f"/api/v1/projects/{project}/runs/{finished_run.pk}/").status_code == 200
        shown = text(editor.client.get(results))
    assert DISK_IS_FULL in shown and "out of date" in shown and f"{finished_run.reductions:,}" in shown
    assert DISK_IS_FULL not in text(editor.client.get(results))
    assert Run.objects.first().is_current


def test_a_job_says_that_the_disk_is_full(editor, scenario, monkeypatch):
    def fail(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(tasks, "calculate", fail)
    run = Run.objects.get(pk=start_run(editor.actor, scenario).pk)
    assert [problem.message for problem in run.problems] == [DISK_IS_FULL]


@pytest.mark.parametrize(
    ("cause", "expected"),
    [
        (psycopg.errors.DiskFull(), True),
        (OSError(errno.EDQUOT, ""), True),
        (psycopg.errors.AdminShutdown(), False),
        (OSError(errno.EACCES, ""), False),
    ],
)
def test_other_faults_are_not_taken_for_it(cause, expected):
    error = OperationalError()
    error.__cause__ = cause
    assert is_full_disk(error) is expected
