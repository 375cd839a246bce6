"""A submitted monitoring period: the record that freezing keeps of it, and the check that it still holds."""

from collections.abc import Mapping, Sequence
from datetime import date

from calculations.ledger import Ledger
from calculations.result import PeriodResult
from calculations.schema.base import Span
from calculations.schema.project import ProjectFile
from calculations.schema.review import PeriodCorrection

Days = tuple[date, date]


def days_of(span: Span | PeriodResult) -> Days:
    """A period is known by its first and last day, since its place in the list can change."""
    return span.start, span.end


def latest_corrections(project: ProjectFile) -> dict[Days, PeriodCorrection]:
    return {days_of(correction): correction for correction in project.period_corrections}


def check_frozen_periods(
    ledger: Ledger, periods: Sequence[PeriodResult], claims: Mapping[str, Mapping[int, int]]
) -> None:
    """`claims` is what each period's records give now, by its scope and then by vintage."""
    present = {days_of(period): period for period in periods}
    corrections = latest_corrections(ledger.project)
    for frozen in ledger.project.submitted_periods:
        period, correction = present.get(days_of(frozen)), corrections.get(days_of(frozen))
        submitted = {vintage.year: vintage.reductions + vintage.restated for vintage in frozen.vintages}
        then, now = correction.claims if correction else submitted, claims[period.scope] if period else {}
        if any(then.get(year, 0) != now.get(year, 0) for year in {*then, *now}):
            message = f"The period {frozen.start} to {frozen.end} has changed since it was frozen."
            ledger.flag("frozen_period_changed", message, about=f"{frozen.start} to {frozen.end}")
