"""The documents that a calculation can give, by file name."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from calculations.engine import Calculation
from core.documents.fonts import missing_fonts
from core.documents.model import Document
from core.documents.pdf import write_pdf
from projects.documents.pdd import build_pdd

Builder = Callable[[Calculation, str], Document]


class Written(NamedTuple):
    content: bytes
    warning: str = ""


@dataclass(frozen=True)
class DocumentKind:
    title: str
    write: Callable[[Calculation, str], Written]
    """Takes the calculation and its fingerprint."""


def as_pdf(document: Document) -> Written:
    return Written(write_pdf(document), missing_fonts(document))


def formats(stem: str, title: str, build: Builder) -> dict[str, DocumentKind]:
    """One document model in each of its formats."""

    def write(calculation: Calculation, fingerprint: str) -> Written:
        return as_pdf(build(calculation, fingerprint))

    return {f"{stem}.pdf": DocumentKind(f"{title} (PDF)", write)}


def design_documents(calculation: Calculation) -> dict[str, DocumentKind]:
    return formats("pdd", "PDD tables", build_pdd) if calculation.result.ex_ante else {}


PROVIDERS: list[Callable[[Calculation], dict[str, DocumentKind]]] = [design_documents]
"""The rooms above this one append theirs."""


def documents_of(calculation: Calculation) -> dict[str, DocumentKind]:
    return {name: kind for provider in PROVIDERS for name, kind in provider(calculation).items()}
