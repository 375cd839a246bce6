"""The documents that a calculation can give, by file name."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from calculations.engine import Calculation
from core.documents.fonts import missing_fonts
from core.documents.model import Document
from core.documents.pdf import write_pdf
from projects.documents.lender import build_outlook
from projects.documents.outlook import OutlookReport
from projects.documents.pdd import build_pdd

OUTLOOK_TITLE = "Outlook for a lender (PDF)"

Builder = Callable[[Calculation, str], Document]


class Written(NamedTuple):
    content: bytes
    warning: str = ""


@dataclass(frozen=True)
class DocumentKind:
    title: str
    write: Callable[[Calculation, str], Written]
    """Takes the calculation and its fingerprint."""
    period_number: int | None = None
    """None if it covers the whole calculation."""


def as_pdf(build: Builder, calculation: Calculation, fingerprint: str) -> Written:
    document = build(calculation, fingerprint)
    return Written(write_pdf(document), missing_fonts(document))


def as_docx(build: Builder, calculation: Calculation, fingerprint: str) -> Written:
    from core.documents.word import write_docx  # Slow to import, and listing the documents never needs it.

    return Written(write_docx(build(calculation, fingerprint)))


def as_workbook(calculation: Calculation, fingerprint: str) -> Written:
    from core.documents.workbook import write_workbook  # As slow to import.

    return Written(write_workbook(calculation, fingerprint))


def formats(
    stem: str, title: str, build: Builder, period_number: int | None = None
) -> dict[str, DocumentKind]:
    """One document model in each of its formats."""
    return {
        f"{stem}.pdf": DocumentKind(f"{title} (PDF)", partial(as_pdf, build), period_number),
        f"{stem}.docx": DocumentKind(f"{title} (Word)", partial(as_docx, build), period_number),
    }


def outlook_pdf(monitored: Calculation | None = None, *, lacks_meters: bool = False) -> DocumentKind:
    """It rests on two runs and is no part of a submission, so `documents_of` leaves it out."""

    def build(calculation: Calculation, fingerprint: str) -> Document:
        return build_outlook(OutlookReport(calculation, monitored, lacks_meters), fingerprint)

    return DocumentKind(OUTLOOK_TITLE, partial(as_pdf, build))


def design_documents(calculation: Calculation) -> dict[str, DocumentKind]:
    """Beside monitoring periods the forecast is a draft: the PDD has a run of its own."""
    result = calculation.result
    if not result.ex_ante or result.monitoring_periods:
        return {}
    return formats("pdd", calculation.outline.title, build_pdd)


PROVIDERS: list[Callable[[Calculation], dict[str, DocumentKind]]] = [design_documents]
"""The rooms above this one append theirs."""


def documents_of(calculation: Calculation) -> dict[str, DocumentKind]:
    provided = {name: kind for provider in PROVIDERS for name, kind in provider(calculation).items()}
    return provided | {"workbook.xlsx": DocumentKind("Workbook (Excel)", as_workbook)}
