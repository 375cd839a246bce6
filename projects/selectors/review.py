"""Everything to settle before submitting, for the forecast and for monitoring."""

from dataclasses import dataclass, field
from functools import cached_property

from calculations import parameters
from calculations.engine import Calculation
from calculations.errors import Problem
from calculations.result import Finding
from calculations.schema.base import takes
from calculations.schema.project import ProjectFile
from core.documents.concerns import of_period
from core.documents.unverified import open_items
from core.models import Job
from projects.models import Run, Scenario
from projects.selectors.estimates import Estimate, estimate
from projects.selectors.projects import calculation_of, design_document
from projects.selectors.runs import Standing, design_fingerprint, jobs_on

HOURS_LOST = "hours_lost"
_LOSSES_TO_REVIEW = ("flare_faults", "idle")


class HoursLost(Finding):
    step: str
    period_number: int


@dataclass
class ReviewPart:
    kind: str
    title: str
    standing: Standing
    findings: list[Finding] = field(default_factory=list)
    unverified: list[Finding] = field(default_factory=list)
    """As in the appendix of its document."""
    reductions: int | None = None

    @property
    def run(self) -> Run | None:
        return self.standing.shown

    @property
    def problems(self) -> list[Problem]:
        """What keeps it from being computed at all."""
        return self.standing.missing or self.standing.failure

    @cached_property
    def seen(self) -> str:
        """The fingerprint of the design under review; empty while its figures are those of an earlier one."""
        current = self.standing.current
        if not (current and self.run) or self.standing.awaited or self.problems:
            return ""
        design = design_fingerprint(current)
        return design if self.run == current or design == design_fingerprint(self.run) else ""

    @cached_property
    def freezing(self) -> Job | None:
        current = self.standing.current
        return jobs_on(current).filter(kind="freeze").first() if current else None

    @property
    def is_submitted(self) -> bool:
        return hasattr(self.standing.current, "submission")

    @property
    def counts(self) -> dict[str, int]:
        return {
            "errors": len(self.problems) + sum(finding.severity == "error" for finding in self.findings),
            "open": sum(
                finding.severity == "warning" and not finding.justification for finding in self.findings
            ),
            "answered": sum(bool(finding.justification) for finding in self.findings),
        }


def review_part(scenario: Scenario, kind: str, standing: Standing) -> ReviewPart:
    part = ReviewPart(kind, "Design document" if kind == Run.Kind.EX_ANTE else "Monitoring", standing)
    if kind == Run.Kind.EX_ANTE:
        # Unlike a run, the estimate compares the design with the one submitted.
        if (calculation := estimate(design_document(scenario)).calculation) and calculation.result.ex_ante:
            part.findings = calculation.result.findings
            part.reductions = calculation.result.ex_ante.total.reductions
    elif calculation := calculation_of(part.run) if part.run else None:
        part.findings = _to_review(calculation, scenario)
        part.reductions = sum(period.total.reductions for period in calculation.result.monitoring_periods)
    if calculation:
        part.unverified = open_items(calculation, part.findings)
    return part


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
    if run.out_of_date:
        return "The project has changed since this run. Calculate again."
    if not run.is_current:
        return "Flarebook has been upgraded since this run. Calculate again."
    if not (run.scenario and run.scenario.is_main):
        return "Only the main scenario is submitted, since monitoring follows it. Make this one main first."
    return errors_in(run)


def errors_in(run: Run) -> str:
    findings = run.result["findings"] if run.result else []
    errors = [finding["message"] for finding in findings if finding["severity"] == "error"]
    return f"Errors block a submission: {' '.join(errors[:5])}" if errors else ""
