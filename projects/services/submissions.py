"""Answering warnings, attaching evidence, and freezing a run."""

from collections.abc import Mapping
from typing import IO

from calculations.errors import InputError
from calculations.schema.base import Section, section_of
from calculations.schema.project import ProjectFile
from calculations.schema.review import EvidenceNote, Justification
from core.accounts.access import Actor
from core.accounts.audit import record_change
from core.errors import ConflictError
from core.jobs import lifecycle
from core.models import Job
from core.storage.leftovers import leaving_no_files
from core.storage.stored_files import put_file
from projects.models import Evidence, Project, Run, Scenario
from projects.selectors.review import obstacle_to_freezing
from projects.selectors.runs import design_fingerprint, jobs_on
from projects.services.changes import changing, save_record
from projects.services.runs import catch_up


def justify(actor: Actor, scenario: Scenario, texts: Mapping[str, str]) -> None:
    """Answer warnings, by their ids, in one save. An empty text takes an answer back."""
    with changing(actor, scenario.project):
        scenario.refresh_from_db()
        answers = [
            answer for answer in scenario.data.get("justifications", []) if answer["finding"] not in texts
        ]
        answers += [
            Justification.parse({"finding": finding_id, "text": text}).as_json()
            for finding_id, text in texts.items()
            if text.strip()
        ]
        save_record(actor, scenario, scenario.data | {"justifications": answers})


def _is_a_key(path: str) -> bool:
    """As far as the sections go; a year or a row beyond them is the user's own."""
    section: type[Section] | None = ProjectFile
    for key in path.split("."):
        if section is None:
            break
        if key not in section.model_fields:
            return False
        section = section_of(section.model_fields[key].annotation)
    return True


@leaving_no_files()
def attach_evidence(
    actor: Actor, project: Project, name: str, content: IO[bytes], note: dict[str, str]
) -> Evidence:
    actor.require_editor()
    evidence = new_evidence(project, name, content, note)
    with changing(actor, project):
        evidence.file.save()
        return save_record(actor, evidence, note)


def new_evidence(project: Project, name: str, content: IO[bytes], note: dict[str, str]) -> Evidence:
    """Its file is stored, but neither row is saved."""
    if not _is_a_key(EvidenceNote.parse(note).parameter):
        raise InputError("Should be a key of the project file, such as landfill.waste_t.", "parameter")
    return Evidence(project=project, file=put_file(project.organisation_id, project.pk, name, content))


def freeze(actor: Actor, run: Run) -> Job:
    """Asking twice gives the same job."""
    with changing(actor, run.project):
        run.refresh_from_db()
        if run.result is None:
            raise ConflictError("This run has no result.")
        return _freeze(actor, run)


def freeze_as_it_stands(actor: Actor, scenario: Scenario, kind: str, seen: str) -> Job:
    """Freezes the current run, as soon as it is calculated.

    `seen` is the `design_fingerprint` of what the user reviewed: only the answers may have changed since.
    """
    with changing(actor, scenario.project):
        standing = catch_up(actor, scenario, kind)
        if standing.awaited or not standing.current or design_fingerprint(standing.current) != seen:
            raise ConflictError(
                "Nothing was frozen: the project changed while this page was open. Check it, and freeze again."
            )
        if standing.failure:
            raise ConflictError("Nothing was frozen: the calculation failed.")
        return _freeze(actor, standing.current)


def _freeze(actor: Actor, run: Run) -> Job:
    if job := jobs_on(run).filter(kind="freeze").exclude(state=Job.State.FAILED).first():
        return job
    if obstacle := obstacle_to_freezing(run):
        raise ConflictError(obstacle)
    record_change(actor, "asked to freeze", run, run.project_id)
    return lifecycle.submit(
        actor, "freeze", "Freezing the submission", run.project_id, after=run.job, run=str(run.pk)
    )
