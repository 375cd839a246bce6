"""An import holds the write lock for a few statements, whatever its size: all else is done before."""

import io
import json

import pytest
from django.core.files.storage import default_storage
from django.db import connection

from calculations.schema.base import Section
from core.errors import ConflictError
from core.models import Change, Job
from projects.drafts import Draft
from projects.models import Farm, Project, Run
from projects.services.changes import changing, save_record
from projects.services.design import import_farms
from projects.services.runs import catch_up
from projects.services.transfer import import_upload
from tests.farm_builders import ENGINE, farm, farm_project
from tests.projects.services.test_sizes import ASSUMPTIONS, farm_table
from tests.support.sites import zipped

MAPPING = {
    "time": "Time",
    "interval_minutes": 60,
    "stamp": "start",
    "columns": {"CH4": {"quantity": "methane", "unit": "%"}},
}


def export_of(size: int) -> io.BytesIO:
    names = [f"n{n}" for n in range(size)]
    document = farm_project(
        farms=[farm(name=name) for name in names],
        devices=[ENGINE | {"id": name} for name in names],
        evidence=[{"file": name, "parameter": "farms"} for name in names],
    )
    members = {
        "project.json": document,
        "scenarios.json": {"others": [{"name": name, "data": ASSUMPTIONS} for name in names]},
        "logs.json": {"logs": [MAPPING | {"file": name} for name in names]},
    }
    return io.BytesIO(
        zipped({name: json.dumps(value) for name, value in members.items()} | {n: n for n in names})
    )


@pytest.fixture
def under_lock(broker, monkeypatch):
    """What is done inside transactions."""
    broker.paused, done = True, []

    def noting(what, call):
        def noted(*arguments, **options):
            if connection.in_atomic_block:
                done.append(what)
            return call(*arguments, **options)

        return noted

    monkeypatch.setattr(Section, "parse", classmethod(noting("parse", Section.parse.__func__)))
    monkeypatch.setattr(default_storage, "save", noting("file", default_storage.save))
    with connection.execute_wrapper(noting("sql", lambda execute, *more: execute(*more))):
        yield done


def test_the_work_under_the_lock_does_not_grow_with_an_import(editor, broker, under_lock):
    work = []
    for size in (2, 20):
        under_lock.clear()
        project = import_upload(editor.actor, "export.zip", export_of(size))
        assert len(broker.waiting) == project.log_imports.count() == size
        import_farms(editor.actor, project, farm_table(*(f"n{n}" for n in range(1, 2 * size))))
        assert (project.farms.count(), project.scenarios.count()) == (2 * size, size + 1)
        work.append(list(under_lock))
        broker.waiting.clear()
    assert work[0] == work[1] and set(work[0]) == {"sql"}


def test_the_snapshot_of_an_automatic_run_is_taken_before_the_lock(editor, scenario, under_lock):
    under_lock.clear()
    assert catch_up(editor.actor, scenario, Run.Kind.EX_ANTE).current
    assert set(under_lock) == {"sql"}


def test_a_failure_in_the_last_statement_leaves_nothing(editor, broker):
    def fail(execute, sql, *more):
        if sql.startswith('INSERT INTO "monitoring_logimport"'):
            raise RuntimeError("Cut off.")
        return execute(sql, *more)

    broker.paused = True
    with connection.execute_wrapper(fail), pytest.raises(RuntimeError, match="Cut off"):
        import_upload(editor.actor, "export.zip", export_of(2))
    assert [model.objects.count() for model in (Project, Farm, Job, Change)] + broker.waiting == [0] * 4


@pytest.mark.parametrize("edits", [1, 3])
def test_an_edit_made_while_a_table_is_prepared_is_not_lost(editor, monkeypatch, edits):
    project, prepare, made = editor.add_project(farm_project()).project, Draft.prepare, []

    def edit_meanwhile(draft):
        if len(made) < edits:
            made.append(f"Edit {len(made)}")
            stored = Project.objects.get()
            with changing(editor.actor, stored):
                save_record(editor.actor, stored, stored.data | {"notes": made[-1]})
        return prepare(draft)

    monkeypatch.setattr(Draft, "prepare", edit_meanwhile)
    if edits == 1:
        import_farms(editor.actor, project, farm_table("New"))
    else:
        with pytest.raises(ConflictError, match="No farm was imported"):
            import_farms(editor.actor, project, farm_table("New"))
    assert (Project.objects.get().data["notes"], project.farms.count()) == (made[-1], 2 if edits == 1 else 1)


def test_an_edit_made_while_a_snapshot_is_taken_is_in_the_run(editor, scenario, monkeypatch):
    def edit_meanwhile(*arguments):
        patch.undo()
        stored = Project.objects.get()
        with changing(editor.actor.importing(), stored):
            save_record(editor.actor, stored, stored.data | {"notes": "Edited"})
        return "0" * 64

    with monkeypatch.context() as patch:
        patch.setattr("projects.services.runs.fingerprint", edit_meanwhile)
        catch_up(editor.actor, scenario, Run.Kind.EX_ANTE)
    assert Run.objects.get().snapshot["notes"] == "Edited"
