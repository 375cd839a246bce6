"""The Celery app, its one task, and the watch that every worker keeps over stalled jobs."""

import logging
import threading
import time
from typing import Any

from celery import Celery, signals
from django.conf import settings
from django.db import connection

app = Celery("flarebook")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()


@app.task(name="flarebook.run_job")
def run_job(job_id: str) -> None:
    from core import jobs  # A worker imports this module before Django has loaded the models.

    jobs.run(job_id)


@signals.worker_ready.connect
def _start_watch(**_: Any) -> None:
    threading.Thread(target=_watch, daemon=True).start()


@signals.setup_logging.connect
def _keep_django_logging(**_: Any) -> None:
    """A receiver here stops Celery from replacing the log format."""


def _watch() -> None:
    from core import jobs

    while True:
        try:
            jobs.recover()
        except Exception:
            logging.getLogger("flarebook").exception("Stalled jobs could not be checked")
        finally:
            connection.close()
        time.sleep(settings.JOB_SILENCE.total_seconds() / 6)
