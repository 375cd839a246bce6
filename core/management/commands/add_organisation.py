from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import transaction

from core.accounts.services import create_invitation
from core.forms.accounts import EmailForm, NameForm
from core.models import Organisation, Role


class Command(BaseCommand):
    help = "Add an organisation, and print the link with which its owner joins. In production this is the only way in."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name")
        parser.add_argument("email", help="the owner's")

    def handle(self, *args: Any, **options: Any) -> None:
        if errors := {**NameForm(options).errors, **EmailForm(options).errors}:
            raise CommandError("; ".join(f"{key}: {messages[0]}" for key, messages in errors.items()))
        with transaction.atomic():
            _, path = create_invitation(
                Organisation.objects.create(name=options["name"]), options["email"], Role.OWNER
            )
        self.stdout.write(f"Open this path on your Flarebook within 7 days:\n{path}")
