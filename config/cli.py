"""The command line: `manage.py` in a checkout, `flarebook` once installed."""

import os
import sys
from importlib import import_module

# These start without Django's set-up, so `calculate` is quick and needs no database, broker or data folder.
STANDALONE_COMMANDS = ("calculate", "serve", "verify")
USAGE = """Flarebook's commands; add --help to any of them:
  serve             run the web application and its workers on this machine
  calculate         compute a project file, and write its documents
  verify            check a frozen submission
  add_organisation  add an organisation and invite its owner
  backup, restore   the database and every stored file, as one ZIP
  verify_runs       compute every stored run again
Django's own, such as migrate and changepassword, work too: `help` lists them."""


def main() -> None:
    if sys.argv[1:] in ([], ["-h"], ["--help"]):
        print(USAGE)
        return
    if sys.argv[1:2] and sys.argv[1] in STANDALONE_COMMANDS:
        sys.exit(import_module(f"config.commands.{sys.argv[1]}").run(sys.argv[2:]))
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    from django.core.management import execute_from_command_line

    execute_from_command_line(sys.argv)
