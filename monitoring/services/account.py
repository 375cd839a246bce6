"""A project's account across its monitoring periods, and the recording of corrections."""

from dataclasses import dataclass, field

from django.utils import timezone

from calculations import ENGINE_VERSION
from calculations.account.frozen_periods import ChangedClaim, changed_claims
from calculations.account.issuance import AccountRow, account_rows, unsettled
from calculations.errors import InputError
from calculations.result import Finding, Vintage
from calculations.schema import review
from core.accounts.access import Actor
from core.errors import ConflictError
from monitoring.models import PeriodCorrection
from projects.models import Project, Run
from projects.selectors.frozen import submitted_periods
from projects.selectors.projects import calculation_of, runs_of
from projects.services.changes import changing, save_record


@dataclass
class Account:
    """As the latest finished monitoring run has it, with what has been frozen since."""

    run: Run | None = None
    rows: list[AccountRow] = field(default_factory=list)
    changes: list[ChangedClaim] = field(default_factory=list)
    """Frozen periods that await a correction."""
    errors: list[Finding] = field(default_factory=list)
    """The findings that name their causes."""
    unsettled: int = 0
    """The tonnes of recorded corrections that wait for a next period."""

    @property
    def is_current(self) -> bool:
        return bool(self.run and _is_current(self.run))

    @property
    def change(self) -> int:
        return sum(claim.change for claim in self.changes)

    @property
    def vintages(self) -> list[Vintage]:
        """Of all periods together."""
        tonnes: dict[int, int] = {}
        for row in self.rows:
            for vintage in row.issuance.vintages if row.issuance else []:
                tonnes[vintage.year] = tonnes.get(vintage.year, 0) + vintage.issuable
        return [Vintage(year=year, issuable=tonnes[year]) for year in sorted(tonnes)]

    @property
    def issuable(self) -> int | None:
        """None where the run kept no account."""
        return sum(vintage.issuable for vintage in self.vintages) if self.vintages else None


def _is_current(run: Run) -> bool:
    return run.engine_version == ENGINE_VERSION and not run.out_of_date


def account_of(project: Project) -> Account:
    run = runs_of(project).filter(kind=Run.Kind.EX_POST, result__isnull=False).first()
    if run is None:
        return Account()
    calculation = calculation_of(run)
    computed, result = calculation.project, calculation.result
    frozen = [review.SubmittedPeriod.parse(period) for period in submitted_periods(project)]
    as_frozen_now = computed.model_copy(update={"submitted_periods": frozen})
    return Account(
        run,
        account_rows(as_frozen_now, result),
        changed_claims(computed, result.monitoring_periods, calculation.trace),
        [finding for finding in result.findings if finding.code == "frozen_period_changed"],
        unsettled(computed),
    )


def record_corrections(actor: Actor, run: Run, reason: str) -> list[PeriodCorrection]:
    """Accept this run's figures for every frozen period whose claim it changes."""
    with changing(actor, run.project):
        run.refresh_from_db()
        if not _is_current(run):
            raise ConflictError(
                "The project has changed since this run. Look at the new figures first.", "run"
            )
        calculation = calculation_of(run)
        changes = changed_claims(
            calculation.project, calculation.result.monitoring_periods, calculation.trace
        )
        if not changes:
            raise ConflictError("No frozen period has changed in this run.", "run")
        if not reason.strip():
            raise InputError("Say why the figures have changed.", "reason")
        shared = {"reason": reason, "recorded_on": timezone.localdate(), "recorded_by": actor.email}
        return [
            save_record(
                actor,
                PeriodCorrection(project=run.project),
                {"start": change.frozen.start, "end": change.frozen.end, "claims": change.now, **shared},
            )
            for change in changes
        ]
