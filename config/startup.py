"""Loading the whole application once, in a process that others are forked from."""

import gc
import os
from importlib import import_module

import django


def load() -> None:
    """Forked processes then share what is loaded, and no first request or job waits for an import."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    # What is loaded stays for good. Searching it for garbage took a third of the start.
    gc.disable()
    try:
        django.setup()
        import_module("config.urls")
    finally:
        gc.freeze()
        gc.set_threshold(10_000)
        gc.enable()
