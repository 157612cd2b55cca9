from typing import Any

from django.contrib.auth.models import User
from django.core.management.base import CommandError, CommandParser

from catalog.management.base import DataCommand
from orders.accounts import second_factor


class Command(DataCommand):
    help = "Remove an account's authenticator app and recovery codes, when both are lost."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", metavar="USER", help="the name that it logs in with")

    def handle(self, *args: Any, name: str, **options: Any) -> None:
        user = (
            User.objects.filter(username=name).first() or User.objects.filter(username=name.lower()).first()
        )
        if user is None:
            raise CommandError(f"No account is named {name!r}.")
        if not second_factor.remove(user, by=None):
            raise CommandError(f"{user} has no second factor.")
        self.stdout.write(f"The second factor of {user} is removed.")
