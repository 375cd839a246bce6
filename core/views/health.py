"""For load balancers and container health checks."""

import logging
from collections.abc import Callable
from contextlib import suppress

from django.contrib.auth.decorators import login_not_required
from django.core.files.storage import default_storage
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_safe

from core.jobs.celery_app import app


@login_not_required
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    """The process answers."""
    return JsonResponse({"status": "ok"})


def _database() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def _broker() -> bool:
    with app.connection_for_write() as broker:
        return bool(broker.ensure_connection(max_retries=0))


def _storage() -> bool:
    # `exists` would pass on a bucket that is not there.
    with suppress(FileNotFoundError):
        default_storage.listdir("readiness")
    return True


def _passes(check: Callable[[], bool]) -> bool:
    try:
        return check()
    except Exception as error:  # Each backend has its own kinds.
        logging.getLogger("flarebook").warning("Not ready: %r", error)
        return False


@login_not_required
@require_safe
def ready(request: HttpRequest) -> JsonResponse:
    """The database is reachable and migrated, and the broker and the storage answer."""
    checks = {"database": _passes(_database), "broker": _passes(_broker), "storage": _passes(_storage)}
    return JsonResponse(checks, status=200 if all(checks.values()) else 503)
