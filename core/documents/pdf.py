"""A document as PDF/A."""

import gc
import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType
from typing import Any

from core.documents.html import TEMPLATES, as_html
from core.documents.model import Document


class PdfUnavailableError(Exception):
    """This machine lacks a system library that PDFs need. The message says what to install."""


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Layout makes a great many objects that all stay alive; scanning them took a fifth of the time."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()


def _fail_with_a_chart(record: logging.LogRecord) -> bool:
    """WeasyPrint logs whatever stops an image, a job's time limit included, and leaves a gap. This raises it again."""
    if record.levelno >= logging.ERROR and record.module == "images" and (error := sys.exception()):
        error.add_note("A chart could not be drawn, so no PDF was made.")
        raise error
    return True


logging.getLogger("weasyprint").addFilter(_fail_with_a_chart)


@_collector_paused()
def write_pdf(document: Document) -> bytes:
    weasyprint = _weasyprint()
    html = as_html(document)
    fetcher = image_fetcher(html.images)
    style = weasyprint.CSS(
        string=(TEMPLATES / "document.css").read_text(encoding="utf-8"), url_fetcher=fetcher
    )
    pages = weasyprint.HTML(string=html.markup, url_fetcher=fetcher)
    return pages.write_pdf(stylesheets=[style], pdf_variant="pdf/a-2u")


def image_fetcher(images: set[str]) -> Any:
    """A URL fetcher that serves these data: URIs and refuses all else."""

    class OwnImages(_weasyprint().URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url not in images:
                raise ValueError("A document loads nothing but its own drawings.")
            return super().fetch(url, headers)

    return OwnImages(allowed_protocols=["data"], fail_on_errors=True)


def _weasyprint() -> ModuleType:
    # Imported here because it is slow to load, and fails where Pango is absent.
    try:
        import weasyprint
    except OSError as error:
        raise PdfUnavailableError(
            "PDFs need the Pango library, which could not be loaded. On Debian or Ubuntu: "
            "apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core. "
            "On macOS: brew install pango."
        ) from error
    return weasyprint
