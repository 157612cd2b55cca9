import re
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import transaction

from catalog.management.base import prepare_database
from orders.models import Counter


class Command(BaseCommand):
    help = "Show the numbers of the next enquiry, quote and order, or raise them."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("numbers", nargs="*", metavar="NUMBER", help="the next to give out: Q-2026-00120")

    def handle(self, *args: Any, numbers: list[str], **options: Any) -> None:
        prepare_database()
        with transaction.atomic():
            for number in numbers:
                self._raise_to(number)
        self.stdout.write("\n".join(Counter.upcoming()))

    def _raise_to(self, number: str) -> None:
        if not (match := re.fullmatch(r"([EQO]-[0-9]{4})-([0-9]{1,9})", number.upper())):
            raise CommandError(f"Nothing was changed. Write a number like Q-2026-00120, not {number!r}.")
        counter, _new = Counter.objects.select_for_update().get_or_create(prefix=match[1])
        if int(match[2]) <= counter.value:
            raise CommandError(
                f"Nothing was changed. {number} would be given out twice: "
                f"the count stands at {counter.prefix}-{counter.value:05d}."
            )
        counter.value = int(match[2]) - 1
        counter.save()
