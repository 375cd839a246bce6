"""What workers do for this room."""

from django.urls import reverse

from calculations.errors import InputError
from calculations.readers.logs.clock import clock_time
from calculations.readers.logs.log_file import read_log
from calculations.readers.logs.parquet import to_parquet
from core.jobs.lifecycle import Attempt, handler
from core.storage.stored_files import open_file, put_file
from monitoring.models import LogImport
from monitoring.selectors.logs import ImportedFiles, counted_imports, log_of, reaches
from monitoring.selectors.overlaps import find_conflicts
from monitoring.services.imports import mark_runs_out_of_date
from monitoring.services.reviews import review_earlier_imports, review_of
from projects.models import Project
from projects.selectors.projects import files_of
from projects.tasks import compute_run, run_of


@handler("import_log", "long")
def import_log(attempt: Attempt) -> None:
    """Nothing counts until the last block commits, so an import is all or nothing."""
    pending = LogImport.objects.select_related("project", "original").get(
        pk=attempt.job.payload["log_import"]
    )
    project, name = pending.project, pending.original.name
    zone = project.data.get("time_zone")
    attempt.report(10, "Reading the file")
    with open_file(pending.original) as file:
        readings = read_log(log := log_of(pending).model_copy(update={"file": name}), file, zone)
    if not len(readings.starts):
        raise InputError(f"{name} holds no readings.")
    first_day = clock_time(
        readings.starts.min() - readings.interval_minutes * _has_counter(pending), zone
    ).date()
    last_day = clock_time(
        readings.starts.max() + readings.interval_minutes * (1 + _has_counter(pending)) - 1, zone
    ).date()

    attempt.report(55, "Comparing with earlier imports")
    earlier = [other for other in counted_imports(project) if reaches(other, first_day, last_day, zone)]
    files = ImportedFiles(project, {other.file_name: other.original for other in earlier})
    others = {
        f"{other.original.name} (earlier, {other.sha256[:6]})": files.readings(log_of(other), zone)
        for other in earlier
    }
    conflicts = find_conflicts(name, readings, others, zone)

    found = {
        "first_day": first_day,
        "last_day": last_day,
        "rows": len(readings.starts),
        "notes": readings.notes,
        "review": review_of(log, readings, zone),
    }

    attempt.report(80, "Saving the readings")
    parquet = put_file(project.organisation_id, project.pk, "readings.parquet", to_parquet(readings))
    with attempt.finishing(
        import_id=str(pending.pk), log=reverse("api:logimport-detail", args=[project.pk, pending.pk])
    ):
        Project.objects.select_for_update().get(pk=project.pk)
        parquet.save()
        waiting = LogImport.objects.filter(pk=pending.pk, state=LogImport.State.PENDING)
        if not waiting.update(
            state=LogImport.State.IMPORTED,
            parquet=parquet,
            copy_mapping=pending.mapping,
            time_zone=zone or "",
            conflicts=conflicts,
            **found,
        ):
            raise InputError(f"{name} was withdrawn while it was being read.")
        mark_runs_out_of_date(project)


def _has_counter(log_import: LogImport) -> bool:
    """A totaliser's first and last counts also settle the intervals next to the file."""
    return any(column.totaliser for column in log_of(log_import).columns.values())


@handler("calculate_ex_post", "long")
def calculate_monitoring(attempt: Attempt) -> None:
    run = run_of(attempt)
    read: set[str] = set()

    def report(name: str) -> None:
        read.add(name)
        attempt.report(
            20 + 50 * len(read) / len(run.file_hashes), f"Working through {name.rpartition('/')[2]}"
        )

    review_earlier_imports(run.project, run.file_hashes, lambda name: attempt.report(15, f"Checking {name}"))
    compute_run(attempt, run, ImportedFiles(run.project, files_of(run).by_name, report))
