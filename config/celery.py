"""The worker's entry: `celery -A config.celery worker -Q short,long`."""

import os

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

from core.jobs.celery_app import app

__all__ = ["app"]
