"""A submitted monitoring period: the record that freezing keeps of it, and the check that it still holds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from calculations.account.corrections import MONITORING, corrections_since, facts_of, named
from calculations.account.period_inputs import changes_in_words, inputs_of
from calculations.result import PeriodResult, Result
from calculations.schema.base import Span
from calculations.schema.project import ProjectFile
from calculations.schema.review import PeriodCorrection, SubmittedPeriod, SubmittedVintage
from calculations.trace.figures import ACCOUNT, Trace, account_line
from calculations.trace.ledger import Ledger

Days = tuple[date, date]


def days_of(span: Span | PeriodResult) -> Days:
    """A period is known by its first and last day, since its place in the list can change."""
    return span.start, span.end


def latest_corrections(project: ProjectFile) -> dict[Days, PeriodCorrection]:
    return {days_of(correction): correction for correction in project.period_corrections}


def _by_vintage(project: ProjectFile, trace: Trace, period: PeriodResult, key: str) -> dict[int, int]:
    """One of the account's figures for this period, in each year that has it."""
    frozen_years = {vintage.year for frozen in project.submitted_periods for vintage in frozen.vintages}
    line = account_line(period.start, period.end)
    return {
        year: int(figure.value)
        for year in sorted({*project.crediting_period.years, *frozen_years})
        if (figure := trace.find(ACCOUNT, year, key, line))
    }


def _issuable(period: PeriodResult) -> dict[int, int]:
    if period.issuance:
        return {vintage.year: vintage.issuable for vintage in period.issuance.vintages}
    # Engine 1.0 kept no account: its report asked for the period's own total.
    issuable, left = {}, max(0, period.total.reductions)
    for row in reversed(period.years):
        issuable[row.year] = max(0, min(row.reported.reductions, left))
        left -= issuable[row.year]
    return issuable


def as_submitted(
    project: ProjectFile,
    result: Result,
    trace: Trace,
    sha256_of: Callable[[str], str],
    *,
    on: date,
    fingerprint: str,
) -> list[dict[str, Any]]:
    """The entries of `submitted_periods` for the periods that this result has and that are not frozen yet."""
    frozen = {days_of(period) for period in project.submitted_periods}
    entries = []
    for index, period in sorted(enumerate(result.monitoring_periods), key=lambda pair: pair[1].start):
        if days_of(period) in frozen:
            continue
        reductions = {row.year: row.reported.reductions for row in period.years}
        restated, settled = (_by_vintage(project, trace, period, key) for key in ("restated", "settled"))
        vintages = [
            SubmittedVintage(
                year=year,
                reductions=reductions.get(year, 0),
                restated=restated.get(year, 0),
                settled=settled.get(year, 0),
                issuable=issuable,
            )
            for year, issuable in sorted(_issuable(period).items())
        ]
        entry = SubmittedPeriod(
            start=period.start,
            end=period.end,
            submitted_on=on,
            fingerprint=fingerprint,
            engine_version=result.engine_version,
            vintages=vintages,
            inputs=inputs_of(project, index, sha256_of),
        )
        entries.append(entry.as_json())
    return entries


@dataclass(frozen=True)
class ChangedClaim:
    """A frozen period whose records no longer give what was submitted, or last corrected. Tonnes by vintage."""

    frozen: SubmittedPeriod
    index: int | None
    """Its place among the project's periods; None if no period has its days any more."""
    before: dict[int, int]
    now: dict[int, int]

    @property
    def change(self) -> int:
        return sum(self.now.values()) - sum(self.before.values())

    @property
    def vintages(self) -> list[tuple[int, int, int]]:
        """Each year that differs, with its claim before and now."""
        pairs = [
            (year, self.before.get(year, 0), self.now.get(year, 0)) for year in sorted(self.before | self.now)
        ]
        return [(year, before, now) for year, before, now in pairs if before != now]


def changed_claims(project: ProjectFile, periods: Sequence[PeriodResult], trace: Trace) -> list[ChangedClaim]:
    places = {days_of(period): index for index, period in enumerate(periods)}
    corrections = latest_corrections(project)
    claims = []
    for frozen in project.submitted_periods:
        index, correction = places.get(days_of(frozen)), corrections.get(days_of(frozen))
        submitted = {vintage.year: vintage.reductions + vintage.restated for vintage in frozen.vintages}
        now = {}
        if index is not None:
            now = _by_vintage(project, trace, periods[index], "restated")
            for row in periods[index].years:
                now[row.year] = now.get(row.year, 0) + row.reported.reductions
        claims.append(ChangedClaim(frozen, index, correction.claims if correction else submitted, now))
    return [claim for claim in claims if claim.vintages]


def check_frozen_periods(ledger: Ledger, periods: Sequence[PeriodResult]) -> None:
    for claim in changed_claims(ledger.project, periods, ledger.trace):
        days = account_line(claim.frozen.start, claim.frozen.end)
        figures = "; ".join(f"{year} from {before:,} to {now:,}" for year, before, now in claim.vintages)
        message = (
            f"The period {days} was frozen on {claim.frozen.submitted_on}, and its claim has changed: "
            f"{figures} t CO₂e. {_cause(ledger, claim)} Undo the change, or record a correction."
        )
        ledger.flag(
            "frozen_period_changed",
            message,
            "submitted_periods",
            about=days,
            tonnes=abs(claim.change),
            scope="" if claim.index is None else periods[claim.index].scope,
        )


def _cause(ledger: Ledger, claim: ChangedClaim) -> str:
    frozen, causes = claim.frozen, []
    if claim.index is None:
        return "The period has been deleted, or its dates have been changed."
    if frozen.inputs and (
        changes := changes_in_words(
            frozen.inputs, inputs_of(ledger.project, claim.index, ledger.files.sha256)
        )
    ):
        causes.append(f"Changed since it was frozen: {changes}.")
    facts = facts_of(ledger.project, ledger.findings.values(), ledger.trace, claim.index)
    if corrections := corrections_since(frozen.engine_version, facts, MONITORING):
        also = "also " if causes else ""
        causes.append(
            f"Engine {frozen.engine_version} computed it, so it can {also}be due to {named(corrections)}."
        )
    return " ".join(causes) or "What was kept of its inputs does not show the cause."
