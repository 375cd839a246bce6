"""What keeps the suite quick, without changing what any test checks."""

import gc
from dataclasses import replace

import pytest
from django.contrib.contenttypes.management import create_contenttypes
from django.db.models.signals import post_migrate

from core.documents.html import as_html
from core.documents.pdf import write_pdf

# Started first, so that no core is left with a long file when the others have finished.
_LONGEST = (
    "tests/core/documents/workbook/test_recalculation.py",
    "tests/end_to_end/",
    "tests/operations/",
    "tests/limits/",
    "tests/access/",
    "tests/projects/",
    "tests/monitoring/",
    "tests/calculations/laws/",
)


@pytest.hookimpl(wrapper=True, optionalhook=True)
def pytest_xdist_auto_num_workers():
    """One more than there are cores, because tests of faults wait for timeouts."""
    return (yield) + 1


def pytest_configure():
    # At Python's own threshold, the search for garbage runs through every library again and again.
    gc.set_threshold(200_000)


def pytest_collection_modifyitems(items):
    def rank(item):
        return next((n for n, start in enumerate(_LONGEST) if item.nodeid.startswith(start)), len(_LONGEST))

    items.sort(key=rank)


def pytest_collection_finish():
    gc.freeze()


@pytest.fixture
def short_pdfs(monkeypatch):
    """For a test that makes PDFs and reads no further than a title page: the rest is built, but not laid out."""

    def title_page(document):
        as_html(document)
        return write_pdf(replace(document, blocks=[]))

    monkeypatch.setattr("projects.documents.catalogue.write_pdf", title_page)


@pytest.fixture(scope="session", autouse=True)
def _no_default_permissions():
    """Django would make its permission rows again after each test. The product uses none."""
    assert post_migrate.disconnect(dispatch_uid="django.contrib.auth.management.create_permissions")
    assert post_migrate.disconnect(create_contenttypes)
