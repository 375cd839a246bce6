"""The command line: `manage.py` in a checkout, `flarebook` once installed."""

import os
import sys
from importlib import import_module

# These start without Django's set-up, so `calculate` is quick and needs no database, broker or data folder.
STANDALONE_COMMANDS = ("calculate", "serve", "verify")


def main() -> None:
    if sys.argv[1:2] and sys.argv[1] in STANDALONE_COMMANDS:
        sys.exit(import_module(f"config.commands.{sys.argv[1]}").run(sys.argv[2:]))
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    from django.core.management import execute_from_command_line

    execute_from_command_line(sys.argv)
