"""The Celery app. A worker imports it before Django has loaded the models."""

from typing import Any

from celery import Celery, signals

app = Celery("flarebook")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()


@signals.setup_logging.connect
def _keep_django_logging(**_: Any) -> None:
    """A receiver here stops Celery from replacing the log format."""
