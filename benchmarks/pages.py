"""Every kind of page, and the live estimate, on a SQLite database of 10 and then 1,000 projects.

Requests pass through all of Django's middleware, views and templates, but no socket.
"""

import os
import tempfile
import time

import numpy as np

from benchmarks.measuring import Measurement, Request, in_fresh_process

FEW, MANY = 10, 1000


def pages(repeats: int) -> list[Measurement]:
    with tempfile.TemporaryDirectory() as folder:
        return in_fresh_process(measure, folder, 8 * repeats, FEW, MANY)


def start_django(folder: str) -> None:
    """As the server does, but on this folder alone, whatever database or broker the environment names."""
    from django.core.management import call_command

    from config import startup

    for name in ("DATABASE_URL", "REDIS_URL", "FLAREBOOK_PRODUCTION", "S3_BUCKET", "ALLOWED_HOSTS"):
        os.environ.pop(name, None)
    os.environ |= {"FLAREBOOK_DATA": folder, "DJANGO_SETTINGS_MODULE": "config.settings"}
    startup.load()
    call_command("migrate", verbosity=0)


def measure(folder: str, requests: int, few: int, many: int) -> list[Measurement]:
    start_django(folder)
    from benchmarks.stored_projects import StoredProjects  # Its models need Django set up.

    stored = StoredProjects()
    stored.fill_to(few)
    works = stored.pages() | (estimates := stored.live_estimates())
    first_ms = {name: _milliseconds(work) for name, work in works.items()}
    queries_before = {name: _queries(work) for name, work in works.items()}
    stored.fill_to(many)
    queries = {name: _queries(work) for name, work in works.items()}
    # In turns, so that a busy spell of the machine does not fall on one page.
    times = [[_milliseconds(work) for work in works.values()] for _ in range(requests)]
    slowest = max(first_ms, key=first_ms.__getitem__)
    return [
        *(
            Measurement(
                f"{name}, p95 ({queries_before[name]} and {queries[name]} queries)",
                float(p95),
                "ms",
                100 if name in estimates else 200,
            )
            for name, p95 in zip(works, np.percentile(times, 95, axis=0), strict=True)
        ),
        Measurement(
            f"Pages with more queries at {many:,} projects than at {few}",
            sum(queries[name] > queries_before[name] for name in works),
            "",
            0,
        ),
        Measurement(f"Slowest first request of a process ({slowest})", first_ms[slowest], "ms"),
    ]


def _milliseconds(work: Request) -> float:
    started = time.perf_counter()
    response = work()
    elapsed = time.perf_counter() - started
    assert response.status_code == 200, f"{response.request['PATH_INFO']} answered {response.status_code}"
    return elapsed * 1000


def _queries(work: Request) -> int:
    from django.db import connection
    from django.test.utils import CaptureQueriesContext

    with CaptureQueriesContext(connection) as queries:
        work()
    return len(queries)
