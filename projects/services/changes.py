"""The one way in which a record is saved or deleted: checked, audited, and with its runs kept up."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from django.db.models.fields.json import KT

from calculations.errors import InputError
from core.accounts.access import Actor
from core.accounts.audit import record_change
from core.errors import ConflictError
from projects.extensions import EXTENSIONS
from projects.models import Project, ProjectRecord, Run, Scenario
from projects.services.runs import catch_up_after_commit, locked
from projects.services.sizes import require_room

R = TypeVar("R", bound=Project | ProjectRecord)


@contextmanager
def changing(actor: Actor, project: Project) -> Iterator[None]:
    """All or nothing, and one writer per project at a time. A change on a page starts the runs that it calls for."""
    actor.require_editor()
    with locked(project):
        yield
        _check_farms(project)
        for extension in EXTENSIONS:
            extension.check(project)
        catch_up_after_commit(actor, project)


def _check_farms(project: Project) -> None:
    names = list(project.farms.values_list(KT("data__name"), flat=True))
    if names and project.site != Project.Site.FARM:
        raise InputError("A landfill project has no farms.")
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"There is a farm named {repeated[0]} already.", "name")


def require_revision(record: Project | ProjectRecord, revision: int) -> None:
    """Call inside `changing`. Refuses a write that was based on an older state."""
    record.refresh_from_db()
    if record.revision != revision:
        raise ConflictError(
            f"It has been changed since; the revision is now {record.revision}. Read it again.", "revision"
        )


def save_record(actor: Actor, record: R, data: Any) -> R:
    """Call inside `changing`."""
    section = record.schema.parse(data)
    before, record.data = record.data, section.as_json()
    is_new = record._state.adding
    if is_new and isinstance(record, ProjectRecord):
        require_room(record.project, type(record))
    if is_new or before != record.data:
        record.copy_columns(section)
        record.revision += 1
        record.save()
        note_change(actor, "created" if is_new else "changed", record, before, record.data)
    return record


def delete_record(actor: Actor, record: ProjectRecord) -> None:
    with changing(actor, record.project):
        note_change(actor, "deleted", record, record.data, None)
        record.delete()


def _only_answers_changed(before: Any, after: Any) -> set[str]:
    """The ids of the findings whose answers differ; none if anything else differs too."""
    if not (before and after) or before | {"justifications": []} != after | {"justifications": []}:
        return set()
    old, new = (
        {(answer["finding"], answer["text"]) for answer in data.get("justifications", [])}
        for data in (before, after)
    )
    return {finding for finding, _ in old ^ new}


def _may_raise(run: Run, finding_ids: set[str]) -> bool:
    return run.result is None or any(finding["id"] in finding_ids for finding in run.result["findings"])


def note_change(actor: Actor, action: str, record: Project | ProjectRecord, before: Any, after: Any) -> None:
    project = record if isinstance(record, Project) else record.project
    record_change(actor, action, record, project.pk, before, after)
    runs = project.runs.all()
    if isinstance(record, Scenario):
        if action == "created" or not record.is_main:
            catch_up_after_commit(actor, project, record)
        runs = runs.filter(scenario=record, out_of_date=False)
        if answered := _only_answers_changed(before, after):
            # An answer to monitoring's warning leaves the PDD as it is.
            runs = runs.filter(pk__in=[run.pk for run in runs.defer("snapshot") if _may_raise(run, answered)])
    elif isinstance(record, ProjectRecord) and record.in_forecast(before) == record.in_forecast(after):
        runs = runs.filter(kind=Run.Kind.EX_POST)
    runs.filter(out_of_date=False).update(out_of_date=True)
