from typing import Any

from django.core.management.base import CommandError, CommandParser

from catalog import history
from catalog.management.base import DataCommand, prepare_database, read_file
from catalog.transfer import series_import
from catalog.transfer.files import FileError

MOST_FAULTS_SHOWN = 100


class Command(DataCommand):
    help = "Add or change a series from its workbook: all of its rows, or none."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE")
        parser.add_argument("--dry-run", action="store_true", help="only show what would change")

    def handle(self, *args: Any, file: str, dry_run: bool, **options: Any) -> None:
        content = read_file(file)
        prepare_database()
        try:
            with history.by(lambda: "import_series"):
                plan, _landed = series_import.run(content, may_land=lambda planned: not dry_run)
        except FileError as error:
            raise CommandError(str(error)) from None
        for note in plan.notes:
            self.stderr.write(note)
        if plan.faults or plan.example is None:
            faults = map(str, plan.faults[:MOST_FAULTS_SHOWN])
            raise CommandError("\n".join([f"Nothing was imported. Faults: {len(plan.faults)}", *faults]))
        for sheet in plan.sheets:
            if sheet.edits:
                self.stdout.write(f"{sheet.table}: {sheet.added} added, {sheet.changed} changed")
        for sample in plan.example.samples:
            self.stdout.write(f"{sample.code}: {'; '.join(' = '.join(part) for part in sample.parts)}")
        self.stdout.write(f"Example: {'; '.join(': '.join(line) for line in plan.example.sized)}")
        outcome = "Dry run, nothing written" if dry_run else "Imported"
        self.stdout.write(f"{outcome}: {plan.series}, {plan.added} added, {plan.changed} changed.")
