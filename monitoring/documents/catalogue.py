"""The documents of a monitoring run."""

from functools import partial

from calculations.engine import Calculation
from monitoring.documents.hourly_csv import hourly_csv
from monitoring.documents.period import ReportedPeriod
from monitoring.documents.report import build_report
from projects.documents.catalogue import DocumentKind, Written, formats


def monitoring_documents(calculation: Calculation) -> dict[str, DocumentKind]:
    documents: dict[str, DocumentKind] = {}
    for index in range(len(calculation.result.monitoring_periods)):
        number = index + 1
        build = partial(build_report, index=index)
        documents |= formats(f"monitoring-report-{number}", f"Monitoring report {number}", build, number)
        if ReportedPeriod(calculation, index).has_hours:
            write = partial(_write_hours, index=index)
            documents[f"hourly-{number}.csv"] = DocumentKind(f"Hourly table {number} (CSV)", write, number)
    return documents


def _write_hours(calculation: Calculation, _fingerprint: str, index: int) -> Written:
    return Written(hourly_csv(ReportedPeriod(calculation, index).hours))
