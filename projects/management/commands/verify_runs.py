from typing import Any

from django.core.management.base import BaseCommand, CommandError

from calculations.errors import InputError
from calculations.files import sha256_of
from calculations.submission import recompute, verify_submission
from core.errors import StorageError
from core.storage import open_file
from projects.models import Run, Submission
from projects.selectors import calculation_of, files_of


class Command(BaseCommand):
    help = (
        "Compute every stored run again from its original files, "
        "and verify every submission: after a restore or an upgrade."
    )
    requires_system_checks = []

    def handle(self, *args: Any, **options: Any) -> None:
        checked, failed = 0, 0
        for rows, check in (
            (Run.objects.filter(result__isnull=False), _run_faults),
            (Submission.objects.all(), _submission_faults),
        ):
            for row in rows.select_related("project").iterator():
                try:
                    faults = check(row)
                except (InputError, StorageError) as error:
                    faults = [str(error)]
                checked, failed = checked + 1, failed + bool(faults)
                for fault in faults[:10]:
                    self.stderr.write(f"{row.project}, {row}: {fault}")
        if failed:
            raise CommandError(f"{failed} of {checked} runs and submissions do not hold.")
        self.stdout.write(f"All {checked} runs and submissions hold.")


def _changed(stored_files: Any) -> list[str]:
    faults = []
    for stored in stored_files:
        with open_file(stored) as file:
            if sha256_of(file) != stored.sha256:
                faults.append(f"{stored.name} has been changed in storage.")
    return faults


def _run_faults(run: Any) -> list[str]:
    files = files_of(run)
    if faults := _changed(
        [*files.by_name.values(), *(kept.file for kept in run.files.select_related("file"))]
    ):
        return faults
    figures = {name: figure.value for name, figure in calculation_of(run).trace.figures.items()}
    return recompute(run.snapshot, files, run.fingerprint, run.result, figures).faults


def _submission_faults(submission: Any) -> list[str]:
    with open_file(submission.archive) as file:
        return _changed([submission.archive]) or verify_submission(submission.archive.name, file).faults
