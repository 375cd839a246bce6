"""The account across monitoring periods: what each may be issued, and the days that belong to none.

Frozen periods come first, as they were submitted. The open ones follow by date, and the first of them settles
the recorded corrections.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta

from calculations.account.frozen_periods import days_of, latest_corrections
from calculations.result import Issuance, PeriodResult, Result, Vintage
from calculations.schema.project import ProjectFile
from calculations.schema.review import PeriodCorrection, SubmittedPeriod
from calculations.trace.expressions import Expr, maximum, minimum, number, round_down, total
from calculations.trace.figures import ACCOUNT, account_line
from calculations.trace.ledger import Ledger, Sheet

_DAY = timedelta(1)


def _derive(
    ledger: Ledger, period: PeriodResult | SubmittedPeriod, key: str, formula: Expr, year: int | None
) -> Expr:
    return Sheet(ledger, ACCOUNT, year).derive(
        key, formula, account_line(period.start, period.end), ruling="account"
    )


@dataclass
class _Line:
    """One period's figures. Each is by vintage, until `close` sums them."""

    ledger: Ledger
    period: PeriodResult | SubmittedPeriod
    carried_in: Expr
    claims: dict[int, Expr] = field(default_factory=dict)
    adjustments: dict[int, list[Expr]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.carried_in = self.derive("carried_in", self.carried_in)

    def derive(self, key: str, formula: Expr, year: int | None = None) -> Expr:
        return _derive(self.ledger, self.period, key, formula, year)

    def stated(self, key: str, tonnes: int, year: int, source: str) -> Expr:
        return Sheet(self.ledger, ACCOUNT, year).measured(
            key, tonnes, source, account_line(*days_of(self.period))
        )

    def adjust(self, year: int, tonnes: Expr) -> None:
        self.adjustments.setdefault(year, []).append(tonnes)

    def balances(self) -> dict[int, Expr]:
        return {
            year: self.derive(
                "vintage_balance", total([self.claims.get(year), *self.adjustments.get(year, [])]), year
            )
            for year in sorted({*self.claims, *self.adjustments})
        }

    def close(self, issuable: Expr, vintages: Mapping[int, Expr]) -> tuple[Issuance, Expr]:
        """The issuance, and the deficit for the next period."""
        adjustment = self.derive(
            "adjustment", total(part for parts in self.adjustments.values() for part in parts)
        )
        left = self.carried_in + issuable - total(self.claims.values()) - adjustment
        carried_out = self.derive("carried_out", maximum(0, left))
        issuance = Issuance(
            carried_in=int(self.carried_in.value),
            adjustment=int(adjustment.value),
            issuable=int(issuable.value),
            carried_out=int(carried_out.value),
            vintages=[Vintage(year=year, issuable=int(vintages[year].value)) for year in sorted(vintages)],
        )
        return issuance, carried_out


def settle(
    ledger: Ledger, periods: Sequence[PeriodResult], restated: Mapping[str, Mapping[int, Expr]]
) -> None:
    """Give each period its `issuance`.

    `restated` holds, by a period's scope and then by year, the t CO₂e by which that period changes what earlier
    ones claimed, as it adds to the twelve months that fix AF.
    """
    changes = {
        days_of(period): {
            year: _derive(ledger, period, "restated", round_down(change), year)
            for year, change in restated.get(period.scope, {}).items()
        }
        for period in periods
    }
    _flag_holes(ledger, periods)
    still_open = {days_of(period): period for period in periods}
    corrections = latest_corrections(ledger.project)
    deficit = number(0)
    owed: dict[int, list[Expr]] = {}
    for frozen in ledger.project.submitted_periods:
        line = _Line(ledger, frozen, deficit)
        issuance, deficit = _as_frozen(line, frozen, corrections.get(days_of(frozen)), owed)
        if period := still_open.pop(days_of(frozen), None):
            period.issuance = issuance
    for _, period in sorted(still_open.items()):
        line = _Line(ledger, period, deficit)
        for year, change in changes[days_of(period)].items():
            line.adjust(year, change)
        for year, parts in owed.items():
            if total(parts).value:
                line.adjust(year, line.derive("settled", total(parts), year))
        owed = {}
        period.issuance, deficit = _as_open(line, period)
    for period in periods:
        if period.issuance and (
            period.issuance.adjustment or period.issuance.issuable != period.total.reductions
        ):
            ledger.rule("account", period.scope)


def _as_frozen(
    line: _Line, frozen: SubmittedPeriod, correction: PeriodCorrection | None, owed: dict[int, list[Expr]]
) -> tuple[Issuance, Expr]:
    """Adds to `owed` what its correction changes, and takes off what it settled for others."""
    source = f"The submission of {frozen.submitted_on}"
    vintages = {}
    for vintage in frozen.vintages:
        year = vintage.year
        claimed = line.claims[year] = line.stated("frozen_reductions", vintage.reductions, year, source)
        if vintage.restated:
            line.adjust(year, change := line.stated("frozen_restated", vintage.restated, year, source))
            claimed += change
        if vintage.settled:
            line.adjust(year, settled := line.stated("frozen_settled", vintage.settled, year, source))
            owed.setdefault(year, []).append(0 - settled)
        if correction:
            owed.setdefault(year, []).append(0 - claimed)
        vintages[year] = line.stated("vintage_issuable", vintage.issuable, year, source)
    for year, claim in correction.claims.items() if correction else ():
        owed.setdefault(year, []).append(
            line.stated("corrected_claim", claim, year, "The recorded correction")
        )
    return line.close(line.derive("issuable", total(vintages.values())), vintages)


def _as_open(line: _Line, period: PeriodResult) -> tuple[Issuance, Expr]:
    for row in period.years:
        claim = Sheet(line.ledger, period.scope, row.year).find("reported_reductions")
        assert claim
        line.claims[row.year] = claim
    balances = line.balances()
    issuable = line.derive("issuable", maximum(0, total(balances.values()) - line.carried_in))
    # The latest vintage is served first, so a deficit comes off the earliest.
    vintages, left = {}, issuable
    for year in reversed(balances):
        vintages[year] = line.derive("vintage_issuable", maximum(0, minimum(balances[year], left)), year)
        left -= vintages[year]
    return line.close(issuable, vintages)


def _holes(project: ProjectFile) -> Iterator[tuple[date, date, int]]:
    """The first and last day of each stretch that no period covers, and the index of the period after it."""
    first_free = project.crediting_period.start
    for index, period in sorted(enumerate(project.monitoring_periods), key=lambda pair: pair[1].start):
        if period.start > first_free:
            yield first_free, period.start - _DAY, index
        first_free = period.end + _DAY


def _flag_holes(ledger: Ledger, periods: Sequence[PeriodResult]) -> None:
    for first, last, index in _holes(ledger.project):
        days = (last - first).days + 1
        message = (
            f"No monitoring period covers {first} to {last} ({days:,} {'day' if days == 1 else 'days'})."
        )
        path = f"monitoring_periods.{index}.start"
        ledger.flag("period_gap", message, path, about=f"{first} to {last}", scope=periods[index].scope)


@dataclass
class AccountRow:
    """A period, or a hole before one. Tonnes are whole t CO₂e."""

    start: date
    end: date
    is_hole: bool = False
    number: int | None = None
    """The period's place in the project file, from 1. None for a hole, and for a frozen period that is gone."""
    claim: int | None = None
    """Its total reductions; for a frozen period, as they were submitted."""
    issuance: Issuance | None = None
    """None for a hole, and in a result of engine 1.0."""
    frozen_on: date | None = None
    correction: PeriodCorrection | None = None
    """The latest one recorded for it."""

    @property
    def line(self) -> str:
        """The qualifier of its figures in the trace."""
        return account_line(self.start, self.end)

    @property
    def days(self) -> int:
        return (self.end - self.start).days + 1


def account_rows(project: ProjectFile, result: Result) -> list[AccountRow]:
    """Every period and every hole, by date."""
    rows = {
        days_of(period): AccountRow(
            period.start, period.end, number=place, claim=period.total.reductions, issuance=period.issuance
        )
        for place, period in enumerate(result.monitoring_periods, 1)
    }
    corrections = latest_corrections(project)
    for frozen in project.submitted_periods:
        row = rows.setdefault(days_of(frozen), AccountRow(frozen.start, frozen.end))
        row.claim = sum(vintage.reductions for vintage in frozen.vintages)
        row.frozen_on, row.correction = frozen.submitted_on, corrections.get(days_of(frozen))
    holes = [AccountRow(first, last, is_hole=True) for first, last, _ in _holes(project)]
    return sorted([*rows.values(), *holes], key=lambda row: (row.start, row.end))


def unsettled(project: ProjectFile) -> int:
    """The tonnes of recorded corrections that wait for a next period. 0 as soon as there is an open one."""
    frozen = {days_of(period): period for period in project.submitted_periods}
    if any(days_of(period) not in frozen for period in project.monitoring_periods):
        return 0
    tonnes = -sum(vintage.settled for period in frozen.values() for vintage in period.vintages)
    for days, correction in latest_corrections(project).items():
        tonnes += sum(correction.claims.values())
        tonnes -= sum(vintage.reductions + vintage.restated for vintage in frozen[days].vintages)
    return tonnes
