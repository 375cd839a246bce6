"""The worker's entry: `celery -A config.celery worker -Q short,long`."""

import os
from typing import Any

from celery import signals

from config import startup

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

from core.jobs.celery_app import app

__all__ = ["app"]


@signals.celeryd_init.connect
def _load(**_: Any) -> None:
    """In a worker alone, so that a health check's `inspect ping` stays light."""
    startup.load()
