"""What workers do for this room."""

import io
import tempfile

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from calculations.engine import Calculation, calculate
from calculations.errors import InputError
from calculations.files import Files
from calculations.result import Result
from calculations.schema.project import ProjectFile
from calculations.submission.manifest import changed_files, write_submission
from core.accounts.access import Actor
from core.documents.pdf import PdfUnavailableError
from core.jobs.lifecycle import Attempt, handler, when_a_job_ends
from core.models import Job, Membership
from core.storage.stored_files import put_file, read_file
from projects.documents.catalogue import DocumentKind, documents_of, outlook_pdf
from projects.models import Project, Run, RunFile, Submission
from projects.selectors.frozen import fixed_by
from projects.selectors.projects import (
    HOURS_FILE,
    TRACE_FILE,
    TRACE_JSON,
    calculation_of,
    files_of,
    recompute_run,
)
from projects.selectors.review import errors_in
from projects.services.runs import catch_up_after_commit


def run_of(attempt: Attempt) -> Run:
    return Run.objects.get(pk=attempt.job.payload["run"])


def _finished_run_of(attempt: Attempt) -> Run:
    """For a job that waited for the run's own."""
    run = run_of(attempt)
    if run.result is None:
        raise InputError(
            " ".join(["The calculation failed.", *(problem.message for problem in run.problems)])
        )
    return run


@when_a_job_ends
def catch_up_after_a_change(job: Job) -> None:
    """An import or a freeze changes the project in the worker, long after the page that began it."""
    if job.payload.get("channel") != "form" or ("run" in job.payload and job.kind != "freeze"):
        return
    assert job.project_id
    member = Membership.objects.filter(organisation=job.organisation_id, user__email=job.created_by).first()
    project = Project.objects.filter(organisation=job.organisation_id, pk=job.project_id).first()
    if member and project:
        catch_up_after_commit(Actor(member, "form"), project)


@handler("calculate_ex_ante", "short")
def calculate_forecast(attempt: Attempt) -> None:
    run = run_of(attempt)
    compute_run(attempt, run, files_of(run))


def compute_run(attempt: Attempt, run: Run, files: Files) -> None:
    attempt.report(20, "Calculating")
    calculation = calculate(ProjectFile.parse(run.snapshot), files)
    attempt.report(80, "Saving the trace")
    contents = {TRACE_FILE: TRACE_JSON.dump_json(calculation.trace)}
    if calculation.load_hours:
        calculation.hours.write_parquet(hours := io.BytesIO())
        contents[HOURS_FILE] = hours.getvalue()
    kept = [
        put_file(attempt.job.organisation_id, run.project_id, name, content)
        for name, content in contents.items()
    ]
    result = calculation.result
    outcome = {
        "result": result.as_json(),
        "summary": _summary(result),
        "engine_version": result.engine_version,
    }
    with attempt.finishing(run_id=str(run.pk), run=reverse("api:run-detail", args=[run.project_id, run.pk])):
        for stored in kept:
            stored.save()
            RunFile.objects.create(run=run, name=stored.name, file=stored)
        Run.objects.filter(pk=run.pk).update(**outcome)


def _summary(result: Result) -> dict[str, dict[str, float]]:
    summary: dict[str, dict[str, float]] = {}
    for table in result.tables:
        for year in table.years:
            sums = summary.setdefault(str(year.year), {"reductions": 0})
            sums["reductions"] += year.reported.reductions
            if year.forecast_tco2e is not None:
                sums["expected"] = sums.get("expected", 0) + year.forecast_tco2e
    return summary


def _keep_document(run: Run, name: str, calculation: Calculation, kind: DocumentKind | None) -> RunFile:
    """Make a document, unless the run has it already. The first one made stays the run's for good."""
    if made := run.files.filter(name=name).first():
        return made
    if kind is None:
        raise InputError("The project has changed, and no longer has this document.")
    try:
        written = kind.write(calculation, run.fingerprint)
    except PdfUnavailableError as error:
        raise InputError(str(error)) from error
    stored = put_file(run.project.organisation_id, run.project_id, name, written.content)
    with transaction.atomic():
        Run.objects.select_for_update().only("pk").get(pk=run.pk)
        if made := run.files.filter(name=name).first():
            return made
        stored.save()
        return RunFile.objects.create(run=run, name=name, file=stored, warning=written.warning)


def _outlook_pdf(run: Run, monitored: str | None, lacks_meters: bool) -> DocumentKind:
    meters = calculation_of(run.project.runs.get(pk=monitored)) if monitored else None
    return outlook_pdf(meters, lacks_meters=lacks_meters)


@handler("document", "short")
def make_document(attempt: Attempt) -> None:
    run, name = _finished_run_of(attempt), attempt.job.payload["name"]
    attempt.report(15, "Reading the run")
    calculation = calculation_of(run)
    attempt.report(35, "Laying out the document")
    outlook = attempt.job.payload.get("outlook")
    kind = _outlook_pdf(run, **outlook) if outlook else documents_of(calculation).get(name)
    made = _keep_document(run, name, calculation, kind)
    attempt.finish(
        download=reverse("api:run-download", args=[run.project_id, run.pk, name]), warning=made.warning
    )


@handler("freeze", "long")
def freeze_run(attempt: Attempt) -> None:
    run, now = _finished_run_of(attempt), timezone.now()
    if errors := errors_in(run):
        raise InputError(f"Nothing was frozen. {errors}")
    calculation = calculation_of(run)
    kinds, documents = documents_of(calculation), {}
    for n, (name, kind) in enumerate(kinds.items()):
        attempt.report(5 + 80 * n / len(kinds), f"Making the {kind.title}")
        documents[name] = read_file(_keep_document(run, name, calculation, kind).file)
    attempt.report(85, "Packing and hashing")
    with tempfile.TemporaryFile() as file:
        by = attempt.job.created_by
        write_submission(
            file,
            calculation,
            run.snapshot,
            documents,
            files_of(run),
            by=by,
            at=now.isoformat(timespec="seconds"),
        )
        # The manifest has the hashes from the time of upload, so this also shows a file that storage has spoilt.
        if faults := changed_files("The submission", file):
            raise InputError(f"Nothing was frozen. {faults[0]} Restore it from a backup.")
        archive = put_file(
            run.project.organisation_id,
            run.project_id,
            f"submission-{now:%Y-%m-%d}-{run.fingerprint[:8]}.zip",
            file,
        )
    frozen = Submission(project=run.project, run=run, archive=archive, created_by=by, created_at=now)
    download = reverse("api:submission-download", args=[run.project_id, frozen.pk])
    with attempt.finishing(submission_id=str(frozen.pk), download=download):
        project = Project.objects.select_for_update().get(pk=run.project_id)
        Project.objects.filter(pk=project.pk).update(**fixed_by(run, calculation, project, now.date()))
        project.runs.filter(kind=Run.Kind.EX_POST).exclude(pk=run.pk).update(out_of_date=True)
        archive.save()
        frozen.save()


@handler("recompute", "long")
def recompute_earlier_run(attempt: Attempt) -> None:
    attempt.report(20, "Calculating")
    outcome = recompute_run(run_of(attempt))
    attempt.finish(
        differences=outcome.faults,
        corrections=[{"title": found.title, "change": found.change} for found in outcome.corrections],
    )
