from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from calculations.errors import InputError
from core.errors import StorageError
from core.storage.backups import restore_backup


class Command(BaseCommand):
    help = "Restore a backup into an empty installation, and migrate it to this release."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("zip", type=Path)

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            counts = restore_backup(options["zip"])
        except (InputError, StorageError, OSError) as error:
            raise CommandError(str(error)) from None
        self.stdout.write(f"Restored {counts['rows']:,} rows and {counts['files']:,} files.")
