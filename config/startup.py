"""Loading the whole application once, in a process that others are forked from."""

import gc
import os

import django
from django.urls import reverse


def load() -> None:
    """Forked processes then share what is loaded, and no first request or job waits for an import."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    # What is loaded stays for good. Searching it for garbage took a third of the start.
    gc.disable()
    try:
        from calculations.result import Result
        from calculations.schema.project import ProjectFile

        django.setup()
        reverse("home")  # Imports every view, and compiles every address.
        for model in (ProjectFile, Result):
            model.model_rebuild()
    finally:
        gc.freeze()
        gc.set_threshold(10_000)
        gc.enable()
