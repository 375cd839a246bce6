"""The Celery app and its one task."""

from typing import Any

from celery import Celery, signals

app = Celery("flarebook")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()


@app.task(name="flarebook.run_job")
def run_job(job_id: str) -> None:
    from core import jobs  # A worker imports this module before Django has loaded the models.

    jobs.run(job_id)


@signals.setup_logging.connect
def _keep_django_logging(**_: Any) -> None:
    """A receiver here stops Celery from replacing the log format."""
