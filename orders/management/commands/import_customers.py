from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser

from catalog.management.base import prepare_database, read_file
from catalog.transfer.files import FileError
from orders.desk import customer_import
from orders.services import Actor


class Command(BaseCommand):
    help = "Import customers with their contacts and addresses from a spreadsheet, whole or not at all."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE")
        parser.add_argument("--dry-run", action="store_true", help="only say what would change")

    def handle(self, *args: Any, file: str, dry_run: bool, **options: Any) -> None:
        content = read_file(file)
        prepare_database()
        try:
            plan = customer_import.plan(content)
            self._report(plan)
            if not (
                dry_run or customer_import.apply(content, plan.digest, Actor("import", settings.SITE_URL))[1]
            ):
                raise CommandError(
                    "The customers have changed meanwhile, so nothing was imported. Try again."
                )
        except FileError as error:
            raise CommandError(str(error)) from None
        counts = f"{plan.added} added, {plan.changed} changed, {plan.unchanged} unchanged"
        self.stdout.write(f"Dry run: {counts}." if dry_run else f"Imported: {counts}.")

    def _report(self, plan: customer_import.Plan) -> None:
        if plan.ignored:
            self.stderr.write(f"Ignored columns: {', '.join(plan.ignored)}")
        for note in plan.notes:
            self.stderr.write(note)
        for row, column, cause in (*plan.conversions, *plan.faults):
            self.stderr.write(f"Row {row}{f', {column}' if column else ''}: {cause}")
        if plan.faults:
            raise CommandError("Nothing was imported.")
