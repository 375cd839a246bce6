"""Everything to settle before submitting, for the forecast and for monitoring."""

from dataclasses import dataclass, field

from calculations import ENGINE_VERSION, parameters
from calculations.engine import Calculation
from calculations.errors import Problem
from calculations.result import Finding
from calculations.schema.base import takes
from calculations.schema.project import ProjectFile
from core.documents.concerns import of_period
from core.documents.unverified import open_items
from core.models import Job
from projects.models import Run, Scenario
from projects.selectors.estimates import Estimate
from projects.selectors.projects import calculation_of, runs_of, snapshot_of

HOURS_LOST = "hours_lost"
_LOSSES_TO_REVIEW = ("flare_faults", "idle")


class HoursLost(Finding):
    step: str
    period_number: int


@dataclass
class ReviewPart:
    kind: str
    title: str
    run: Run | None
    findings: list[Finding]
    problems: list[Problem] = field(default_factory=list)
    """What keeps it from being computed at all."""
    unverified: list[Finding] = field(default_factory=list)
    """As in the appendix of its document."""

    @property
    def freezing(self) -> Job | None:
        if self.run is None:
            return None
        jobs = Job.objects.filter(
            project_id=self.run.project_id, kind="freeze", payload__run=str(self.run.pk)
        )
        return jobs.order_by("-created_at").first()

    @property
    def obstacle(self) -> str:
        return obstacle_to_freezing(self.run) if self.run else "It has not been calculated yet."

    @property
    def must_mend(self) -> bool:
        """Whether calculating again would only give the same errors."""
        is_known = self.kind == Run.Kind.EX_ANTE or (
            self.run and self.run.summary and not self.run.out_of_date
        )
        return bool(is_known and self.counts["errors"])

    @property
    def counts(self) -> dict[str, int]:
        return {
            "errors": len(self.problems) + sum(finding.severity == "error" for finding in self.findings),
            "open": sum(
                finding.severity == "warning" and not finding.justification for finding in self.findings
            ),
            "answered": sum(bool(finding.justification) for finding in self.findings),
        }


def review_parts(scenario: Scenario, estimate: Estimate) -> list[ReviewPart]:
    """The forecast's findings are those of the project as it stands; monitoring's are those of its latest run."""
    runs = runs_of(scenario.project).filter(scenario=scenario)
    findings = estimate.calculation.result.findings if estimate.calculation else []
    forecast_run, run = (runs.filter(kind=kind).first() for kind in (Run.Kind.EX_ANTE, Run.Kind.EX_POST))
    parts = [ReviewPart(Run.Kind.EX_ANTE, "Design document", forecast_run, findings, estimate.problems)]
    if estimate.calculation:
        parts[0].unverified = open_items(estimate.calculation, findings)
    if scenario.is_main and (run or snapshot_of(scenario, monitored=True).document.get("monitoring_periods")):
        calculation = calculation_of(run) if run and run.result else None
        own = _to_review(calculation, scenario) if calculation else []
        doubts = open_items(calculation, own) if calculation else []
        parts.append(
            ReviewPart(Run.Kind.EX_POST, "Monitoring", run, own, run.problems if run else [], doubts)
        )
    return parts


def findings_of(calculation: Calculation) -> list[Finding]:
    """Of a monitoring run, those that its reports print, and every error, since any error blocks it."""
    result = calculation.result
    if not result.monitoring_periods:
        return result.findings
    printed = {
        finding.id for n in range(len(result.monitoring_periods)) for finding in of_period(calculation, n)
    }
    return [finding for finding in result.findings if finding.id in printed or finding.severity == "error"]


def _to_review(calculation: Calculation, scenario: Scenario) -> list[Finding]:
    """A monitoring run's findings with the answers as they are now, and the hours that earned nothing."""
    answers = {answer["finding"]: answer["text"] for answer in scenario.data.get("justifications", [])}
    findings = [
        finding.model_copy(
            update={"justification": answers.get(finding.id) if finding.severity == "warning" else None}
        )
        for finding in findings_of(calculation)
    ]
    return findings + [
        HoursLost(
            id=f"{HOURS_LOST}:{loss.step}:{number}",
            code=HOURS_LOST,
            step=loss.step,
            period_number=number,
            message=f"{loss.label} cost {loss.methane_t:,.3f} t of methane from {period.start} to {period.end}.",
            tonnes=loss.tco2e,
            **parameters.load("findings")[HOURS_LOST],
        )
        for number, period in enumerate(calculation.result.monitoring_periods, 1)
        for loss in period.methane.losses
        if loss.step in _LOSSES_TO_REVIEW and round(loss.methane_t, 3) > 0
    ]


def evidence_targets(project: ProjectFile, estimate: Estimate) -> dict[str, str]:
    """The keys that evidence can be attached to, in words."""
    paths = [
        "baseline",
        "plan",
        "baseline_selection",
        "additionality",
        "farms",
        "instruments",
        "monitoring_periods",
    ]
    for figure in estimate.calculation.trace.figures.values() if estimate.calculation else []:
        keys = figure.path.split(".")
        if len(keys) > 1 and keys[0] != "farms":
            paths.append(".".join(keys[:2]))
    fields = ProjectFile.model_fields
    used = [path for path in paths if takes(project.methodology, fields[path.partition(".")[0]])]
    return dict(sorted(((path, ProjectFile.title_of(path)) for path in set(used)), key=lambda pair: pair[1]))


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
