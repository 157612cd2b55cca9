from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from catalog.management.base import prepare_database
from orders.models import ApiToken


class Command(BaseCommand):
    help = "Make a token for /api/v1/orders and print it. It cannot be shown again."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", help="who uses it")

    def handle(self, *args: Any, name: str, **options: Any) -> None:
        prepare_database()
        token = ApiToken(name=name[:100])
        secret = token.renew()
        token.save()
        self.stdout.write(secret)
