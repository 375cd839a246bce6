"""A calculation as a workbook with live formulas: a view of its trace that a spreadsheet program can recompute."""

from dataclasses import replace

from calculations.engine import Calculation
from core.documents.workbook.claims import interruption_pages
from core.documents.workbook.hours import hour_pages
from core.documents.workbook.inputs import inputs_page
from core.documents.workbook.investment import investment_pages
from core.documents.workbook.summary import findings_page, summary_page
from core.documents.workbook.waste import waste_pages
from core.documents.workbook.workings import Workings
from core.documents.workbook.writer import write_pages

__all__ = ["write_workbook"]


def write_workbook(calculation: Calculation, fingerprint: str) -> bytes:
    """The XLSX file. Every formula carries the engine's value, for programs that do not recalculate."""
    # The sheets add figures of their own, such as the sensitivity cases, so they work on a copy.
    trace = replace(calculation.trace, figures=dict(calculation.trace.figures))
    workings = Workings(calculation, trace)
    waste, hours = waste_pages(workings), hour_pages(workings)
    computed = [*waste, *workings.scope_pages(), *investment_pages(workings), *hours]
    pages = [
        inputs_page(workings, computed),
        *computed,
        *interruption_pages(calculation),
        findings_page(calculation),
    ]
    summary = summary_page(workings, fingerprint, pages)
    return write_pages([summary, *pages], trace, calculation.project.name, fingerprint)
