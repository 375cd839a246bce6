"""Storage holds the files that rows name, and no others for long."""

import io
import json
import os
import time
import uuid
from pathlib import Path

import pytest
from django.core.files.storage import default_storage

from calculations.errors import InputError
from core.jobs import lifecycle
from core.models import Job, StoredFile
from core.storage.leftovers import sweep
from core.storage.stored_files import put_file
from monitoring.services.imports import receive
from projects import tasks
from projects.models import Project
from projects.services import changes
from projects.services.runs import start_run
from projects.services.submissions import attach_evidence
from projects.services.transfer import import_upload
from tests.builders import landfill_project
from tests.support.s3 import S3Server
from tests.support.sites import zipped

NOTE = {"parameter": "landfill.waste_t"}


def files_of(organisation) -> set[str]:
    root = Path(default_storage.location)
    return {str(path.relative_to(root)) for path in root.glob(f"{organisation.pk}/*/*")}


def named() -> set[str]:
    return set(StoredFile.objects.values_list("location", flat=True))


@pytest.mark.parametrize(
    ("second", "others"),
    [
        ({"file": "absent.txt", **NOTE}, []),
        ({"file": "a.txt", "parameter": "no.such.key"}, []),
        ({"file": "a.txt", **NOTE}, [{"methodology": "AMS-III.D v12"}]),
    ],
    ids=["a missing file", "a bad note", "a scenario of another site"],
)
def test_a_refused_zip_leaves_no_file(editor, organisation, second, others):
    document = landfill_project(evidence=[{"file": "a.txt", **NOTE}, second])
    shared = {key: document[key] for key in ("programme", "crediting_period")}
    scenarios = {"others": [{"name": "Other", "data": shared | other} for other in others]}
    members = {"project.json": json.dumps(document), "scenarios.json": json.dumps(scenarios), "a.txt": "a"}
    with pytest.raises(InputError, match=r"absent\.txt|a key of the project file|is not for a landfill"):
        import_upload(editor.actor, "project.zip", io.BytesIO(zipped(members)))
    assert (files_of(organisation), Project.objects.count()) == (set(), 0)


@pytest.mark.parametrize(("upload", "more"), [(attach_evidence, [NOTE]), (receive, [])])
def test_a_refused_upload_leaves_no_file(editor, organisation, scenario, monkeypatch, upload, more):
    def refuse(project):
        raise InputError("Refused.")

    upload(editor.actor, scenario.project, "kept.csv", io.BytesIO(b"kept"), *more)
    monkeypatch.setattr(changes, "_check_farms", refuse)
    with pytest.raises(InputError, match="Refused"):
        upload(editor.actor, scenario.project, "refused.csv", io.BytesIO(b"refused"), *more)
    assert files_of(organisation) == named()
    assert [file.name for file in StoredFile.objects.filter(name__endswith=".csv")] == ["kept.csv"]


@pytest.mark.parametrize("fault", [lifecycle.SoftTimeLimitExceeded, lifecycle._SupersededError, ValueError])
def test_a_job_that_does_not_finish_leaves_no_file(editor, organisation, finished_run, monkeypatch, fault):
    def fail(result):
        raise fault

    monkeypatch.setattr(tasks, "_summary", fail)
    run = start_run(editor.actor, finished_run.scenario)
    assert Job.objects.get(pk=run.job_id).state != Job.State.DONE
    assert files_of(organisation) == named() and len(named()) == 1


def test_the_sweep_takes_only_old_files_of_ours_that_no_row_names(organisation, finished_run):
    def left(organisation_id, hours):
        return aged(put_file(organisation_id, finished_run.project_id, "left", b"left").location, hours)

    def aged(location, hours):
        os.utime(default_storage.path(location), (time.time() - hours * 3600,) * 2)
        return location

    killed = left(organisation.pk, 3)
    notes = default_storage.save(f"{organisation.pk}/{finished_run.project_id}/notes.txt", io.BytesIO(b"x"))
    kept = [left(organisation.pk, 2), left(uuid.uuid4(), 99), aged(notes, 99), aged(*named(), 99)]
    assert sweep() == 1
    assert not default_storage.exists(killed) and all(map(default_storage.exists, kept))


def test_the_sweep_on_s3(organisation, settings, monkeypatch):
    with S3Server() as s3:
        s3.make_bucket()
        for name, value in s3.environment.items():
            monkeypatch.setenv(name, value)
        names = {"S3_BUCKET": "bucket_name", "S3_ENDPOINT_URL": "endpoint_url", "S3_REGION": "region_name"}
        names |= {"AWS_ACCESS_KEY_ID": "access_key", "AWS_SECRET_ACCESS_KEY": "secret_key"}
        options = {option: s3.environment[name] for name, option in names.items()}
        backend = {"BACKEND": "storages.backends.s3.S3Storage", "OPTIONS": options}
        settings.STORAGES = settings.STORAGES | {"default": backend}
        kept, left = (put_file(organisation.pk, uuid.uuid4(), "file", b"content") for _ in range(2))
        kept.save()
        assert sweep() == 0
        settings.CELERY_TASK_TIME_LIMIT = -3 * 3600  # As if that much time had passed.
        assert sweep() == 1
        assert [default_storage.exists(file.location) for file in (kept, left)] == [True, False]
