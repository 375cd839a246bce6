"""Starting runs and asking for their documents."""

from datetime import timedelta

from django.utils import timezone

from calculations import ENGINE_VERSION
from calculations.errors import InputError
from calculations.project_file import fingerprint
from calculations.schema.project import ProjectFile
from core.accounts.access import Actor
from core.accounts.audit import record_change
from core.jobs import lifecycle
from core.models import Job
from projects.documents.catalogue import documents_of
from projects.models import Run, Scenario
from projects.selectors.projects import calculation_of, snapshot_of
from projects.services.changes import changing

_RETRY_AFTER = timedelta(hours=1)


def start_run(actor: Actor, scenario: Scenario, kind: str = Run.Kind.EX_ANTE) -> Run:
    """The snapshot is taken now, so the run computes what the user saw, whatever is edited while it waits."""
    project = scenario.project
    with changing(actor, project):
        scenario.refresh_from_db()
        scenario.project.refresh_from_db()
        snapshot = snapshot_of(scenario, monitored=kind == Run.Kind.EX_POST)
        # A forecast stands by itself, and monitoring has no use for a simulation of it.
        snapshot.document.pop("submitted_forecast" if kind == Run.Kind.EX_ANTE else "uncertainty", None)
        document = ProjectFile.parse(snapshot.document).as_json()
        needed = "plan" if kind == Run.Kind.EX_ANTE else "monitoring_periods"
        if needed not in document:
            raise InputError("Needed for this run, but not given.", needed)
        hashes = {name: file.sha256 for name, file in snapshot.files.items()}
        run = Run(
            project=project,
            scenario=scenario,
            scenario_name=scenario.name,
            kind=kind,
            snapshot=document,
            file_hashes=hashes,
            fingerprint=fingerprint(document, hashes),
            created_by=actor.email,
        )
        run.job = lifecycle.submit(
            actor, f"calculate_{kind}", f"Calculating “{scenario.name}”", project.pk, run=str(run.pk)
        )
        run.save()
        record_change(actor, "started", run, project.pk)
    return run


def request_document(actor: Actor, run: Run, name: str) -> Job:
    """Whoever may read a run may have its documents made: they add nothing to it."""
    kinds = documents_of(calculation_of(run))
    if name not in kinds:
        raise InputError(f"This run has {', '.join(kinds)}.", "name")
    earlier = Job.objects.filter(project_id=run.project_id, payload__run=str(run.pk), payload__name=name)
    return earlier.exclude(state=Job.State.FAILED).first() or lifecycle.submit(
        actor, "document", f"Making the {kinds[name].title}", run.project_id, run=str(run.pk), name=name
    )


def request_recomputation(actor: Actor, run: Run) -> Job:
    """The job that tells what today's engine makes of an earlier one's run. It changes nothing in the run."""
    payload = {"run": str(run.pk), "engine": ENGINE_VERSION}
    earlier = Job.objects.filter(
        project_id=run.project_id, kind="recompute", payload__run=str(run.pk), payload__engine=ENGINE_VERSION
    ).exclude(state=Job.State.FAILED, created_at__lt=timezone.now() - _RETRY_AFTER)
    if not earlier.exists():
        lifecycle.submit(
            actor,
            "recompute",
            f"Checking this run against engine {ENGINE_VERSION}",
            run.project_id,
            **payload,
        )
    return earlier.latest("created_at")
