from typing import Any

from django.core.management.base import BaseCommand, CommandError

from calculations.errors import InputError
from calculations.files import sha256_of
from calculations.submission.manifest import verify_submission
from calculations.submission.verification import Verification
from core.errors import StorageError
from core.storage.stored_files import open_file
from projects.models import Run, Submission
from projects.selectors.projects import files_of, recompute_run

_MOST_FAULTS = 10


class Command(BaseCommand):
    help = (
        "Compute every stored run again from its original files, "
        "and verify every submission: after a restore or an upgrade."
    )
    requires_system_checks = []

    def handle(self, *args: Any, **options: Any) -> None:
        checked, failed, corrected = 0, 0, []
        for rows, check in (
            (Run.objects.filter(result__isnull=False), _verify_run),
            (Submission.objects.all(), _verify_submission),
        ):
            for row in rows.select_related("project").iterator():
                try:
                    outcome = check(row)
                except (InputError, StorageError) as error:
                    outcome = Verification(faults=[str(error)])
                checked += 1
                if outcome.unexplained:
                    failed += 1
                    for fault in outcome.faults[:_MOST_FAULTS]:
                        self.stderr.write(f"{row.project}, {row}: {fault}")
                elif outcome.corrected:
                    corrected.append([f"{row.project}, {row}: {change}" for change in outcome.corrected])
        if corrected:
            self.stdout.write("Intact, but changed by a correction of the engine. They keep their figures:")
            self.stdout.write("\n".join(line for lines in corrected for line in lines))
        if failed:
            raise CommandError(f"{failed} of {checked} runs and submissions do not hold.")
        if corrected:
            self.stdout.write(
                f"All {checked} runs and submissions are intact: "
                f"{checked - len(corrected)} hold, and a correction changes {len(corrected)}."
            )
        else:
            self.stdout.write(f"All {checked} runs and submissions hold.")


def _changed(stored_files: Any) -> list[str]:
    faults = []
    for stored in stored_files:
        with open_file(stored) as file:
            if sha256_of(file) != stored.sha256:
                faults.append(f"{stored.name} has been changed in storage.")
    return faults


def _verify_run(run: Any) -> Verification:
    stored = [*files_of(run).by_name.values(), *(kept.file for kept in run.files.select_related("file"))]
    if faults := _changed(stored):
        return Verification(faults=faults)
    return recompute_run(run)


def _verify_submission(submission: Any) -> Verification:
    if faults := _changed([submission.archive]):
        return Verification(faults=faults)
    with open_file(submission.archive) as file:
        return verify_submission(submission.archive.name, file)
