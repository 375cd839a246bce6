"""Everything to settle before submitting, for the forecast and for monitoring."""

from dataclasses import dataclass, field

from calculations.errors import Problem
from calculations.result import Finding
from calculations.schema.base import hint
from calculations.schema.project import ProjectFile
from core.models import Job
from projects.estimates import Estimate
from projects.models import Run, Scenario
from projects.selectors import runs_of
from projects.services.submissions import obstacle_to_freezing


@dataclass
class ReviewPart:
    kind: str
    title: str
    run: Run | None
    findings: list[Finding]
    problems: list[Problem] = field(default_factory=list)
    """What keeps it from being computed at all."""

    @property
    def freezing(self) -> Job | None:
        if self.run is None:
            return None
        return Job.objects.filter(
            project_id=self.run.project_id, kind="freeze", payload__run=str(self.run.pk)
        ).first()

    @property
    def obstacle(self) -> str:
        return obstacle_to_freezing(self.run) if self.run else "It has not been calculated yet."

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
    runs = runs_of(scenario.project)
    findings = estimate.calculation.result.findings if estimate.calculation else []
    forecast_run = runs.filter(scenario=scenario, kind=Run.Kind.EX_ANTE).first()
    parts = [ReviewPart(Run.Kind.EX_ANTE, "Design document", forecast_run, findings, estimate.problems)]
    if scenario.is_main and (run := runs.filter(kind=Run.Kind.EX_POST).first()):
        answers = {one["finding"]: one["text"] for one in scenario.data.get("justifications", [])}
        shared = {finding.id for finding in findings if finding.severity != "error"}
        own = [
            Finding.model_validate(one)
            for one in (run.result or {}).get("findings", [])
            if one["id"] not in shared
        ]
        for finding in own:
            finding.justification = answers.get(finding.id) if finding.severity == "warning" else None
        parts.append(
            ReviewPart(Run.Kind.EX_POST, "Monitoring", run, own, [Problem(**one) for one in run.job.problems])
        )
    return parts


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
    used = [
        path
        for path in paths
        if project.methodology in hint(fields[path.partition(".")[0]], "only", [project.methodology])
    ]
    return dict(sorted(((path, ProjectFile.title_of(path)) for path in set(used)), key=lambda pair: pair[1]))
