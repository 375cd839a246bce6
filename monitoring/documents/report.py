"""The monitoring report, for every methodology version."""

from calculations.engine import Calculation
from calculations.errors import InputError
from core.documents import concerns, results, unverified
from core.documents.evidence import evidence_list
from core.documents.model import Block, Document, Fact, Heading
from monitoring.documents import outcome
from monitoring.documents.account import account
from monitoring.documents.data_quality import data_quality
from monitoring.documents.equipment import equipment
from monitoring.documents.losses import credits_lost
from monitoring.documents.operation import records
from monitoring.documents.parameters import Parameters
from monitoring.documents.period import ReportedPeriod
from monitoring.documents.workings import workings
from monitoring.documents.year_to_date import beyond_the_period
from projects.documents.diagram import diagram
from projects.documents.narrative import Narrative, Writers
from projects.documents.sites import site_of
from projects.documents.workings import EquationNumbers, versions


def build_report(calculation: Calculation, fingerprint: str, index: int | None = None) -> Document:
    """The report of one period; without `index`, of all, each as a part of its own."""
    count = len(calculation.result.monitoring_periods)
    if not count:
        raise InputError("A monitoring report needs a period, but none is given.", "monitoring_periods")
    periods = [ReportedPeriod(calculation, n) for n in (range(count) if index is None else [index])]
    blocks: list[Block] = []
    for period in periods:
        if len(periods) > 1:
            blocks.append(Heading(f"{_name(period)}: {_days(period)}", 0))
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


def _days(period: ReportedPeriod) -> str:
    return f"{period.outline.day(period.records.start)} to {period.outline.day(period.records.end)}"


def _first_page(calculation: Calculation, periods: list[ReportedPeriod]) -> list[Fact]:
    own = [Fact(_name(period), _days(period)) for period in periods]
    own += _narrative(periods[0]).cover() if len(periods) == 1 else []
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


def _narrative(period: ReportedPeriod) -> Narrative:
    return Narrative(period.outline, period.project, period.records)


def _sections(period: ReportedPeriod) -> list[Block]:
    calculation, numbers = period.calculation, EquationNumbers(period.outline)
    # Equations are numbered first, since a form may list the parameters that cite them before it.
    worked, beyond = workings(period, numbers), beyond_the_period(period, numbers)
    parameters = Parameters(period, numbers)
    writers: Writers = {
        "versions": lambda: versions(calculation, period.result.scope),
        "diagram": lambda: diagram(calculation, period.records),
        "parameter_summary": parameters.summary,
        "fixed_parameters": parameters.fixed_tables,
        "monitored_parameters": parameters.monitored_tables,
        "equipment": lambda: equipment(period),
        "meter_data": lambda: data_quality(period),
        "records": lambda: records(period),
        "baseline_emissions": lambda: worked["baseline"],
        "project_emissions": lambda: worked["project"],
        "leakage": lambda: worked["leakage"],
        "beyond_the_period": lambda: beyond,
        "reductions": lambda: [
            *results.absent_sources(calculation),
            *worked["reductions"],
            *site_of(calculation).breakdown(calculation, period.result),
            *worked["type_i"],
        ],
        "summary": lambda: outcome.summary(period),
        "commitment_periods": lambda: [outcome.commitment_periods(period)],
        "vintages": lambda: outcome.vintages(period),
        "vintage_comparison": lambda: outcome.vintage_comparison(period),
        "comparison": lambda: outcome.comparison(period),
        "explanation": lambda: [outcome.explanation(period)],
    }
    return [
        *_narrative(period).sections(writers),
        Heading("Supporting information", 0),
        *account(period),
        *credits_lost(period),
        Heading("Findings and rulings"),
        *results.findings(period.findings),
        *results.rulings(concerns.rulings_of_period(period.calculation, period.index)),
        *evidence_list(concerns.evidence_of_period(period.calculation, period.index)),
        *unverified.appendix(period.calculation, period.findings),
    ]
