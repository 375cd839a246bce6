"""Reads."""

import unicodedata
from functools import lru_cache, partial
from typing import Any
from uuid import UUID

import polars as pl
from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404
from pydantic import TypeAdapter

from calculations.engine import Calculation
from calculations.result import Result
from calculations.schema.project import ProjectFile
from calculations.submission.verification import Verification, figures_of, recompute
from calculations.trace.figures import Trace
from core.accounts.access import Actor
from core.errors import ConflictError
from core.models import Change, Job, StoredFile
from core.storage.stored_files import StoredFiles, read_file
from projects.extensions import EXTENSIONS, Snapshot
from projects.models import Landfill, Project, Run, Scenario
from projects.selectors.frozen import submitted_forecast

TRACE_FILE = "trace.json"
HOURS_FILE = "hours.parquet"
TRACE_JSON = TypeAdapter(Trace)


def projects_of(actor: Actor) -> QuerySet[Project]:
    return actor.visible(Project.objects.all(), "pk")


def named_like(projects: QuerySet[Project], text: str) -> QuerySet[Project]:
    """Those with this text in their name, in any case. Compared here, as SQLite knows the case of A to Z alone."""
    if not text:
        return projects
    wanted, names = _caseless(text), projects.values_list("pk", "name")
    return projects.filter(pk__in=[pk for pk, name in names if wanted in _caseless(name)])


def _caseless(text: str) -> str:
    """Turkish pairs I with ı and İ with i, so all four count as one letter."""
    return unicodedata.normalize("NFC", text).replace("İ", "i").replace("ı", "i").casefold()


def project_or_404(actor: Actor, project_id: UUID | str) -> Project:
    return get_object_or_404(projects_of(actor), pk=project_id)


def state_of(project: Project) -> tuple[int, int]:
    """Differs once the project has changed, by an edit or by a job. Work done without its lock is checked by it."""
    done = Job.objects.filter(project_id=project.pk, state=Job.State.DONE)
    changing_jobs = done.filter(Q(kind="freeze") | ~Q(payload__has_key="run"))
    return Change.objects.filter(project_id=project.pk).count(), changing_jobs.count()


def main_scenario(project: Project) -> Scenario:
    return project.scenarios.get(is_main=True)


def landfill_section(landfill: Landfill) -> dict[str, Any]:
    """The `landfill` key of the project file."""
    history: dict[str, Any] = {}
    for period, waste_type, tonnes in landfill.disposals.values_list("period", "waste_type", "tonnes"):
        tonnes += 0.0  # Databases differ on whether a number keeps the sign of -0.0.
        if waste_type:
            history.setdefault(period, {})[waste_type] = tonnes
        else:
            history[period] = tonnes
    return landfill.data | ({"waste_t": history} if history else {})


def design_document(scenario: Scenario) -> dict[str, Any]:
    """The project file of a scenario, without monitoring."""
    project = scenario.project
    document = {"format": 1, **project.data, **scenario.data}
    for landfill in project.landfills.all():
        if section := landfill_section(landfill):
            document["landfill"] = section
    if farms := [farm.data for farm in project.farms.all()]:
        document["farms"] = farms
    if forecast := submitted_forecast(project):
        # Other scenarios differ from the PDD on purpose, so their differences are not listed one by one.
        document["submitted_forecast"] = forecast if scenario.is_main else forecast | {"design": None}
    return document


def snapshot_of(scenario: Scenario, *, monitored: bool) -> Snapshot:
    snapshot = Snapshot(design_document(scenario))
    attached = list(scenario.project.evidences.select_related("file"))
    snapshot.document["evidence"] = [evidence.data | {"file": evidence.file_name} for evidence in attached]
    snapshot.files |= {evidence.file_name: evidence.file for evidence in attached}
    for extension in EXTENSIONS:
        add = extension.add_to_snapshot if monitored else extension.add_to_forecast
        add(scenario.project, snapshot)
    return snapshot


def runs_of(project: Project) -> QuerySet[Run]:
    return project.runs.select_related("job").defer("snapshot")


def files_of(run: Run) -> StoredFiles:
    """The stored files that a run's snapshot names, found by their hashes."""
    stored = StoredFile.objects.filter(project_id=run.project_id, sha256__in=set(run.file_hashes.values()))
    by_hash = {file.sha256: file for file in stored}
    return StoredFiles({name: by_hash[sha256] for name, sha256 in run.file_hashes.items()})


def calculation_of(run: Run) -> Calculation:
    """A finished run as it was computed; nothing is computed again."""
    if run.result is None:
        raise ConflictError("This run has no result. Its job is still at work, or failed.")
    kept = {
        run_file.name: run_file.file
        for run_file in run.files.select_related("file").filter(name__in=[TRACE_FILE, HOURS_FILE])
    }
    trace, load_hours = (
        _trace(kept[TRACE_FILE]),
        partial(_hours, kept[HOURS_FILE]) if HOURS_FILE in kept else None,
    )
    project, result = ProjectFile.parse(run.snapshot), Result.model_validate(run.result)
    return Calculation(project, result, trace, load_hours, run.created_at.date())


def recompute_run(run: Run) -> Verification:
    """A finished run against today's engine, from the files as they were uploaded."""
    figures = figures_of(calculation_of(run))
    return recompute(run.snapshot, files_of(run), run.fingerprint, run.result, figures)


@lru_cache(maxsize=8)
def _trace(stored: StoredFile) -> Trace:
    return TRACE_JSON.validate_json(read_file(stored))


@lru_cache(maxsize=4)
def _hours(stored: StoredFile) -> pl.DataFrame:
    return pl.read_parquet(read_file(stored))
