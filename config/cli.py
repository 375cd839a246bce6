"""The command line: `manage.py` in a checkout, `flarebook` once installed."""

import gc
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
  reset_two_factor  let in someone who has lost phone and recovery codes
  backup, restore   the database and every stored file, as one ZIP
  verify_runs       compute every stored run again
Django's own, such as migrate and changepassword, work too: `help` lists them."""


def _run_standalone(name: str, arguments: list[str]) -> int:
    # Nearly all that these make lives until they exit. Searching it for garbage took a tenth of their time.
    gc.set_threshold(5_000_000)
    status = import_module(f"config.commands.{name}").run(arguments)
    gc.freeze()
    return status


def main() -> None:
    if sys.argv[1:] in ([], ["-h"], ["--help"]):
        print(USAGE)
        return
    if sys.argv[1:2] and sys.argv[1] in STANDALONE_COMMANDS:
        sys.exit(_run_standalone(sys.argv[1], sys.argv[2:]))
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    from django.core.management import execute_from_command_line

    gc.set_threshold(200_000)
    execute_from_command_line(sys.argv)
    gc.freeze()
