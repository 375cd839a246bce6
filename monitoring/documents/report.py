"""The monitoring report, for every methodology version."""

from calculations.engine import Calculation
from calculations.errors import InputError
from core.documents import concerns, results, unverified
from core.documents.evidence import evidence_list
from core.documents.model import Block, Document, Fact, Heading
from monitoring.documents.account import account
from monitoring.documents.data_quality import data_quality
from monitoring.documents.equipment import equipment
from monitoring.documents.losses import credits_lost
from monitoring.documents.operation import records
from monitoring.documents.outcome import comparison, summary
from monitoring.documents.parameters import parameters
from monitoring.documents.period import ReportedPeriod
from monitoring.documents.workings import workings
from monitoring.documents.year_to_date import beyond_the_period


def build_report(calculation: Calculation, fingerprint: str, index: int | None = None) -> Document:
    """The report of one period; without `index`, of all, each as a part of its own."""
    count = len(calculation.result.monitoring_periods)
    if not count:
        raise InputError("A monitoring report needs a period, but none is given.", "monitoring_periods")
    periods = [ReportedPeriod(calculation, n) for n in (range(count) if index is None else [index])]
    blocks: list[Block] = []
    for period in periods:
        if len(periods) > 1:
            blocks.append(Heading(f"{_name(period)}: {results.span_in_words(period.records)}", 0))
        blocks += _sections(period)
    return Document(
        title=calculation.project.name,
        subtitle="Monitoring report",
        facts=_first_page(calculation, periods),
        fingerprint=fingerprint,
        notes=calculation.project.notes,
        blocks=blocks,
    )


def _name(period: ReportedPeriod) -> str:
    return f"Monitoring period {period.index + 1}"


def _first_page(calculation: Calculation, periods: list[ReportedPeriod]) -> list[Fact]:
    own = [Fact(_name(period), results.span_in_words(period.records)) for period in periods]
    achieved = sum(period.result.total.reductions for period in periods)
    own.append(Fact("Reductions achieved", results.in_tonnes(achieved)))
    if lines := [period.result.issuance for period in periods if period.result.issuance]:
        own.append(Fact("Issuable", results.in_tonnes(sum(line.issuable for line in lines))))
    forecasts = [period.result.delivery.forecast_tco2e for period in periods if period.result.delivery]
    if len(forecasts) == len(periods):
        own.append(Fact("Forecast for the same days", results.in_tonnes(round(sum(forecasts)))))
    found = {finding.id for period in periods for finding in period.findings}
    return results.first_page(
        calculation, own, [finding for finding in calculation.result.findings if finding.id in found]
    )


def _sections(period: ReportedPeriod) -> list[Block]:
    worked = workings(period)
    return [
        *parameters(period),
        *equipment(period),
        *data_quality(period),
        *records(period),
        Heading("Baseline emissions", number="E.1"),
        *worked["baseline"],
        Heading("Project emissions", number="E.2"),
        *worked["project"],
        Heading("Leakage", number="E.3"),
        *worked["leakage"],
        *beyond_the_period(period),
        *summary(period, worked["reductions"], worked["type_i"]),
        *comparison(period),
        *account(period),
        *credits_lost(period),
        Heading("Findings and rulings"),
        *results.findings(period.findings),
        *results.rulings(concerns.rulings_of_period(period.calculation, period.index)),
        *evidence_list(concerns.evidence_of_period(period.calculation, period.index)),
        *unverified.appendix(period.calculation, period.findings),
    ]
