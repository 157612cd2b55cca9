from typing import Any

from catalog import shipped
from catalog.management.base import DataCommand


class Command(DataCommand):
    help = "Load the shipped catalogue. What an admin changed or deleted stays as it is."

    def handle(self, *args: Any, **options: Any) -> None:
        counts = shipped.load()
        if counts.total():
            self.stdout.write(f"Catalogue: {counts['added']} rows added, {counts['corrected']} corrected.")
        else:
            self.stdout.write("The catalogue is up to date.")
