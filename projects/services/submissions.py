"""Answering warnings, attaching evidence, and freezing a run."""

from typing import IO

from calculations import ENGINE_VERSION
from calculations.errors import InputError
from calculations.schema.base import Section, section_of
from calculations.schema.project import ProjectFile
from calculations.schema.review import EvidenceNote, Justification
from core import jobs
from core.access import Actor
from core.audit import record_change
from core.errors import ConflictError
from core.models import Job
from core.storage import put_file
from projects.models import Evidence, Project, Run, Scenario
from projects.services.records import changing, save_record


def justify(actor: Actor, scenario: Scenario, finding_id: str, text: str) -> None:
    """An empty text takes the answer back."""
    with changing(actor, scenario.project):
        scenario.refresh_from_db()
        answers = [one for one in scenario.data.get("justifications", []) if one["finding"] != finding_id]
        if text.strip():
            answers.append(Justification.parse({"finding": finding_id, "text": text}).as_json())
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


def attach_evidence(
    actor: Actor, project: Project, name: str, content: IO[bytes], note: dict[str, str]
) -> Evidence:
    actor.require_editor()
    if not _is_a_key(EvidenceNote.parse(note).parameter):
        raise InputError("Should be a key of the project file, such as landfill.waste_t.", "parameter")
    stored = put_file(project.organisation_id, project.pk, name, content)
    with changing(actor, project):
        stored.save()
        return save_record(actor, Evidence(project=project, file=stored), note)


def obstacle_to_freezing(run: Run) -> str:
    """Why this run cannot be submitted; empty if it can."""
    if run.result is None:
        return "This run has no result."
    if run.out_of_date:
        return "The project has changed since this run. Calculate again."
    if run.engine_version != ENGINE_VERSION:
        return "Flarebook has been upgraded since this run. Calculate again."
    if not (run.scenario and run.scenario.is_main):
        return "Only the main scenario is submitted, since monitoring follows it. Make this one main first."
    if errors := [finding["message"] for finding in run.result["findings"] if finding["severity"] == "error"]:
        return f"Errors block a submission: {' '.join(errors[:5])}"
    return ""


def freeze(actor: Actor, run: Run) -> Job:
    """Asking twice gives the same job."""
    with changing(actor, run.project):
        run.refresh_from_db()
        earlier = Job.objects.filter(project_id=run.project_id, kind="freeze", payload__run=str(run.pk))
        if job := earlier.exclude(state=Job.State.FAILED).first():
            return job
        if obstacle := obstacle_to_freezing(run):
            raise ConflictError(obstacle)
        record_change(actor, "asked to freeze", run, run.project_id)
        return jobs.submit(actor, "freeze", "Freezing the submission", run.project_id, run=str(run.pk))
