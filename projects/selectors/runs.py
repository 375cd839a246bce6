"""Where a scenario's forecast or monitoring stands: calculated, under way, or waiting for input."""

from dataclasses import dataclass, field
from functools import cached_property

from django.db.models import Exists, OuterRef, Q, QuerySet

from calculations.engine import Calculation, calculate
from calculations.errors import Problem
from calculations.project_file import fingerprint
from calculations.schema.project import ProjectFile
from core.models import Job
from projects.models import Project, Run, RunFile, Scenario
from projects.selectors.estimates import estimate
from projects.selectors.projects import (
    HOURS_FILE,
    TRACE_FILE,
    calculation_of,
    design_document,
    files_of,
    runs_of,
    snapshot_of,
)

_MEASURED = ("logs", "totals", "methane_from_electricity", "electricity_generated_mwh")
NO_PERIOD = Problem("monitoring_periods", "There is none yet. Upload the meters' logs, or add one.")
NO_READINGS = Problem(
    "monitoring_periods.0.logs", "None reaches into a period. Upload some, or enter totals."
)


@dataclass
class Standing:
    runs: QuerySet[Run]
    """Of this scenario and kind, the latest first."""
    latest: Run | None
    missing: list[Problem] = field(default_factory=list)
    """What keeps it from being calculated as it is now."""
    awaited: Job | None = None
    """An import that would put a run out of date as soon as it began."""
    refusal: list[Problem] = field(default_factory=list)
    """Why the run that is due could not be started."""

    @property
    def current(self) -> Run | None:
        return self.latest if self.latest and self.latest.is_current else None

    @property
    def needs_a_run(self) -> bool:
        return not (self.current or self.missing or self.awaited)

    @property
    def job(self) -> Job | None:
        """What must end before the result is up to date."""
        return self.awaited or (self.current.job if self.current and self.current.job.is_open else None)

    @property
    def failure(self) -> list[Problem]:
        return self.current.problems if self.current else self.refusal

    @cached_property
    def shown(self) -> Run | None:
        """The latest run that has figures."""
        if (
            self.latest is None
            or self.latest.result is not None
            or (self.current and has_figures(self.current))
        ):
            return self.latest
        return self.runs.filter(result__isnull=False).first()


def standing_of(scenario: Scenario, kind: str) -> Standing:
    runs = runs_of(scenario.project).filter(kind=kind)
    if kind == Run.Kind.EX_ANTE:
        runs = runs.filter(scenario=scenario)
    standing = Standing(runs, runs.first())
    if kind == Run.Kind.EX_POST:
        standing.awaited = open_imports(scenario.project).first()
    if not (standing.current or standing.awaited):
        find = _missing_from_forecast if kind == Run.Kind.EX_ANTE else _missing_from_monitoring
        standing.missing = find(scenario)
    return standing


def _missing_from_forecast(scenario: Scenario) -> list[Problem]:
    document = design_document(scenario)
    problems = estimate(document).problems
    return problems if problems or "plan" in document else [Problem("plan", "Needed for a forecast.")]


def _missing_from_monitoring(scenario: Scenario) -> list[Problem]:
    """As far as can be told without reading the logs. The run finds the rest."""
    document = snapshot_of(scenario, monitored=True).document
    if not (periods := document.get("monitoring_periods")):
        return [NO_PERIOD]
    missing = estimate(design_document(scenario)).problems if "plan" in document else []
    has_readings = any(period.get(key) for period in periods for key in _MEASURED)
    return missing if has_readings or document.get("submitted_periods") else [*missing, NO_READINGS]


def open_imports(project: Project) -> QuerySet[Job]:
    """Every other job works on a run."""
    return Job.objects.filter(project_id=project.pk, state__in=Job.OPEN).exclude(payload__has_key="run")


def jobs_on(run: Run) -> QuerySet[Job]:
    return Job.objects.filter(project_id=run.project_id, payload__run=str(run.pk))


def has_figures(run: Run) -> bool:
    return run.result is not None or (run.kind == Run.Kind.EX_ANTE and run.job.is_open)


def figures_of(run: Run) -> Calculation:
    """A forecast is quick, so its figures need not wait for the worker. Only its simulation does."""
    if run.result is None and has_figures(run):
        project = ProjectFile.parse(run.snapshot).model_copy(update={"uncertainty": None})
        return calculate(project, files_of(run))
    return calculation_of(run)


def design_fingerprint(run: Run) -> str:
    """Equal for runs that differ in nothing but the answers to warnings."""
    return fingerprint(run.snapshot | {"justifications": []}, run.file_hashes)


def notable(runs: QuerySet[Run]) -> QuerySet[Run]:
    """Without the automatic runs that a later one replaced before any document was made of them."""
    documents = RunFile.objects.filter(run=OuterRef("pk")).exclude(name__in=[TRACE_FILE, HOURS_FILE])
    later = Run.objects.filter(
        project=OuterRef("project"),
        scenario=OuterRef("scenario"),
        kind=OuterRef("kind"),
        created_at__gt=OuterRef("created_at"),
    )
    return runs.filter(Q(is_automatic=False) | Exists(documents) | ~Exists(later))
