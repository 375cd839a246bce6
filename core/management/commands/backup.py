from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from calculations.errors import InputError
from core.errors import StorageError
from core.storage.backups import write_backup


class Command(BaseCommand):
    help = "Write the database and every stored file to one ZIP. Flarebook may keep running."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("zip", type=Path)

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            counts = write_backup(options["zip"])
        except (InputError, StorageError, OSError) as error:
            raise CommandError(f"No backup was made: {error}") from None
        self.stdout.write(
            f"Backed up {counts['rows']:,} rows and {counts['files']:,} files to {options['zip']}."
        )
