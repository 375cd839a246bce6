"""What a project's submissions have fixed, as keys of its project file.

Engine 1.0 kept only the forecast's tonnes on the project. The rest is then read from the frozen runs themselves.
"""

from collections.abc import Iterable
from datetime import date
from typing import Any

from calculations.account.frozen_periods import as_submitted
from calculations.engine import Calculation
from calculations.methodologies.submitted_design import design_of, submitted_years
from calculations.result import Result
from calculations.schema.project import ProjectFile
from calculations.trace.figures import Trace
from projects.models import Project, Run, Submission

Entry = dict[str, Any]


def submitted_forecast(project: Project) -> Entry | None:
    forecast = project.submitted_forecast
    if not forecast or "design" in forecast:
        return forecast
    frozen = project.runs.filter(submission__isnull=False, fingerprint=forecast.get("fingerprint", ""))
    if not (run := frozen.only("project", "snapshot", "engine_version").first()):
        return forecast
    return forecast | {
        "engine_version": run.engine_version,
        "design": design_of(ProjectFile.parse(run.snapshot)),
    }


def submitted_periods(project: Project) -> list[Entry]:
    if project.submitted_periods is not None:
        return project.submitted_periods
    return periods_frozen_by(project.submissions.filter(run__kind=Run.Kind.EX_POST).select_related("run"))


def periods_frozen_by(submissions: Iterable[Submission]) -> list[Entry]:
    """From one project's monitoring submissions, the latest first."""
    periods: list[Entry] = []
    # Submitting again was the only way to correct a period, so the latest submission of its days stands.
    for submission in submissions:
        run = submission.run
        calculation = Calculation(ProjectFile.parse(run.snapshot), Result.model_validate(run.result), Trace())
        periods += [
            period
            for period in _periods_of(run, calculation, submission.created_at.date())
            if not any(
                period["start"] <= later["end"] and later["start"] <= period["end"] for later in periods
            )
        ]
    return sorted(periods, key=lambda period: period["start"])


def _periods_of(run: Run, calculation: Calculation, on: date) -> list[Entry]:
    return as_submitted(
        calculation.project,
        calculation.result,
        calculation.trace,
        run.file_hashes.__getitem__,
        on=on,
        fingerprint=run.fingerprint,
    )


def fixed_by(run: Run, calculation: Calculation, project: Project, on: date) -> dict[str, Any]:
    """The project's columns once this run is frozen too."""
    if run.kind == Run.Kind.EX_POST:
        periods = submitted_periods(project)
        # Another run of the same periods may have been frozen while this one waited.
        known = {(period["start"], period["end"]) for period in periods}
        added = [new for new in _periods_of(run, calculation, on) if (new["start"], new["end"]) not in known]
        return {"submitted_periods": periods + added}
    assert calculation.result.ex_ante
    forecast = {
        "submitted_on": str(on),
        "fingerprint": run.fingerprint,
        "engine_version": run.engine_version,
        "years": submitted_years(calculation.result.ex_ante),
        "design": design_of(calculation.project),
    }
    return {"submitted_forecast": forecast}
