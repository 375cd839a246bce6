"""Starting runs and asking for their documents."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from typing import Any

from django.core.exceptions import ObjectDoesNotExist
from django.db import DatabaseError, connection, transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone

from calculations import ENGINE_VERSION
from calculations.errors import InputError, Problem
from calculations.project_file import fingerprint
from calculations.schema.project import ProjectFile
from core.accounts.access import Actor
from core.accounts.audit import record_change
from core.errors import ConflictError
from core.jobs import lifecycle
from core.models import Job
from core.storage.full_disk import DISK_IS_FULL, is_full_disk
from core.storage.leftovers import leaving_no_files
from projects.documents.catalogue import OUTLOOK_TITLE, documents_of
from projects.models import Project, Run, Scenario
from projects.selectors.outlook import OUTLOOK_PDF, meters_of
from projects.selectors.projects import calculation_of, snapshot_of, state_of
from projects.selectors.runs import Standing, figures_of, jobs_on, standing_of

_RETRY_AFTER = timedelta(hours=1)


@contextmanager
def locked(project: Project) -> Iterator[None]:
    """All or nothing, and one writer per project at a time."""
    with leaving_no_files(), transaction.atomic():
        get_object_or_404(Project.objects.select_for_update().only("pk"), pk=project.pk)
        yield


def start_run(actor: Actor, scenario: Scenario, kind: str = Run.Kind.EX_ANTE) -> Run:
    """A run that someone asked for. It is never merged with another."""
    actor.require_editor()
    with locked(scenario.project):
        run = _new_run(actor, scenario, kind)
        run.job = _submit(actor, run)
        run.save()
        record_change(actor, "started", run, run.project_id)
    return run


def catch_up(actor: Actor, scenario: Scenario, kind: str) -> Standing:
    """Start a run, unless there is a current one or it cannot be calculated yet.

    Whoever may read a project may cause this: it changes no input.
    """
    standing = standing_of(scenario, kind)
    if not standing.needs_a_run:
        return standing
    # The snapshot of a large project takes seconds, which other writers should not wait for.
    seen, run = state_of(scenario.project), None
    with suppress(InputError, ObjectDoesNotExist):  # An edit may have come between its queries.
        run = _new_run(actor, scenario, kind)
    with _unless_disk_is_full():
        with locked(scenario.project):
            latest = standing.runs.defer("result").first()
            if not (latest and latest.is_current):
                if run is None or state_of(scenario.project) != seen:
                    run = _new_run(actor, scenario, kind)
                run.is_automatic, run.created_at = True, timezone.now()
                run.job = _take_place_of(latest, run) or _submit(actor, run)
                run.save()
        return standing_of(scenario, kind)
    standing.refusal = [Problem("", DISK_IS_FULL)]
    return standing


@contextmanager
def _unless_disk_is_full() -> Iterator[None]:
    """For what a page writes merely by being opened: it opens without. Part of a larger write still fails."""
    try:
        yield
    except DatabaseError as error:
        if connection.in_atomic_block or not is_full_disk(error):
            raise


def catch_up_after_commit(actor: Actor, project: Project, scenario: Scenario | None = None) -> None:
    """After a change on a page, for this scenario or else the main one. The API starts runs only when asked."""

    chosen = {"pk": scenario.pk} if scenario else {"is_main": True}

    def catch_up_now() -> None:
        for stored in Scenario.objects.filter(project_id=project.pk, **chosen).select_related("project"):
            for kind in Run.Kind if stored.is_main else [Run.Kind.EX_ANTE]:
                catch_up(actor, stored, kind)

    if actor.channel == "form":
        # The change is saved whatever happens here, and the next page that shows results catches up again.
        transaction.on_commit(catch_up_now, robust=True)


def _new_run(actor: Actor, scenario: Scenario, kind: str) -> Run:
    """The snapshot is taken now, so the run computes what the user saw, whatever is edited while it waits."""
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
    return Run(
        project=scenario.project,
        scenario=scenario,
        scenario_name=scenario.name,
        kind=kind,
        snapshot=document,
        file_hashes=hashes,
        fingerprint=fingerprint(document, hashes),
        created_by=actor.email,
    )


def _submit(actor: Actor, run: Run) -> Job:
    title = f"Calculating “{run.scenario_name}”"
    return lifecycle.submit(actor, f"calculate_{run.kind}", title, run.project_id, run=str(run.pk))


def _take_place_of(earlier: Run | None, run: Run) -> Job | None:
    """The job of an automatic run that no worker has begun and nothing waits for. That run is dropped."""
    if not (earlier and earlier.is_automatic) or jobs_on(earlier).exclude(pk=earlier.job_id).exists():
        return None
    unbegun = Job.objects.filter(pk=earlier.job_id, state=Job.State.QUEUED, attempts=0)
    if not unbegun.update(payload=earlier.job.payload | {"run": str(run.pk)}):
        return None
    earlier.delete()
    return Job.objects.get(pk=earlier.job_id)


def request_document(actor: Actor, run: Run, name: str) -> Job:
    """Whoever may read a run may have its documents made: they add nothing to it."""
    if name == OUTLOOK_PDF and run.kind == Run.Kind.EX_ANTE:
        return _request_outlook(actor, run)
    kinds = documents_of(calculation_of(run) if actor.channel == "api" else figures_of(run))
    if name not in kinds:
        raise InputError(f"This run has {', '.join(kinds)}.", "name")
    return _document_job(actor, run, name, kinds[name].title)


def _request_outlook(actor: Actor, run: Run) -> Job:
    meters = meters_of(run.project)
    outlook = {"monitored": str(meters.run.pk) if meters.run else None, "lacks_meters": meters.are_left_out}
    return _document_job(actor, run, meters.pdf_name, OUTLOOK_TITLE, outlook=outlook)


def request_preview(actor: Actor, scenario: Scenario, kind: str) -> Job:
    """The PDF that Freeze would submit now; of several monitoring reports, the last."""
    standing = catch_up(actor, scenario, kind)
    if not (standing.current and standing.shown) or standing.failure:
        raise ConflictError("There is nothing to preview until it is calculated.")
    kinds = documents_of(figures_of(standing.shown))
    name = [name for name in kinds if name.endswith(".pdf")][-1]
    return _document_job(actor, standing.current, name, kinds[name].title)


def _document_job(actor: Actor, run: Run, name: str, title: str, **payload: Any) -> Job:
    with locked(run.project):
        if not Run.objects.filter(pk=run.pk).exists():
            raise ConflictError("The project has changed just now. Load the page again.")
        earlier = jobs_on(run).filter(payload__name=name).exclude(state=Job.State.FAILED)
        return earlier.first() or lifecycle.submit(
            actor,
            "document",
            f"Making the {title}",
            run.project_id,
            after=run.job,
            run=str(run.pk),
            name=name,
            **payload,
        )


def request_recomputation(actor: Actor, run: Run) -> Job | None:
    """The job that tells what today's engine makes of an earlier one's run. It changes nothing in the run."""
    earlier = (
        jobs_on(run)
        .filter(kind="recompute", payload__engine=ENGINE_VERSION)
        .exclude(state=Job.State.FAILED, created_at__lt=timezone.now() - _RETRY_AFTER)
    )
    if not earlier.exists():
        with _unless_disk_is_full():
            lifecycle.submit(
                actor,
                "recompute",
                f"Checking this run against engine {ENGINE_VERSION}",
                run.project_id,
                run=str(run.pk),
                engine=ENGINE_VERSION,
            )
    return earlier.order_by("created_at").last()
