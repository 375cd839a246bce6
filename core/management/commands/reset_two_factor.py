from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from core.accounts import two_factor
from core.models import User


class Command(BaseCommand):
    help = "Turn off two-factor sign-in for someone who has lost both phone and recovery codes. Be sure who is asking."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("email")

    def handle(self, *args: Any, **options: Any) -> None:
        user = User.objects.filter(email=options["email"].lower()).first()
        if user is None:
            raise CommandError(f"No account has the address {options['email']}.")
        if not two_factor.authenticator_of(user):
            raise CommandError(f"{user} has no two-factor sign-in.")
        two_factor.turn_off(user, by_operator=True)
        self.stdout.write(f"{user} is signed out everywhere, and can sign in with the password alone.")
