from typing import Any

from catalog.management.base import DataCommand
from raceway import upkeep


class Command(DataCommand):
    help = "Remove what has expired, and queue again the e-mails that a crash interrupted."

    def handle(self, *args: Any, **options: Any) -> None:
        upkeep.tidy()
