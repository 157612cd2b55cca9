from typing import Any

from django.core.management.base import CommandError, CommandParser

from catalog import history
from catalog.management.base import DataCommand, add_table_argument, prepare_database, read_file
from catalog.transfer import importing
from catalog.transfer.files import FileError

MOST_FAULTS_SHOWN = 100


class Command(DataCommand):
    help = "Add and change rows of a table from a CSV, XLSX, XLS, XLSB or ODS file: all of them, or none."

    def add_arguments(self, parser: CommandParser) -> None:
        add_table_argument(parser)
        parser.add_argument("file", metavar="FILE")
        parser.add_argument("--dry-run", action="store_true", help="only show what would change")

    def handle(self, *args: Any, table: str, file: str, dry_run: bool, **options: Any) -> None:
        content = read_file(file)
        prepare_database()
        try:
            with history.by(lambda: "import_table"):
                plan = importing.plan(table, content) if dry_run else importing.apply(table, content)[0]
        except FileError as error:
            raise CommandError(str(error)) from None
        if plan.ignored:
            self.stderr.write(f"Ignored columns: {', '.join(plan.ignored)}")
        for note in plan.notes:
            self.stderr.write(note)
        if plan.faults:
            lines = [
                f"Nothing was imported. Faults: {len(plan.faults)}",
                *map(str, plan.faults[:MOST_FAULTS_SHOWN]),
            ]
            raise CommandError("\n".join(lines))
        for warning in plan.warnings[:MOST_FAULTS_SHOWN]:
            self.stdout.write(f"Warning: {warning}")
        if (more := len(plan.warnings) - MOST_FAULTS_SHOWN) > 0:
            self.stdout.write(f"And {more} more such warnings.")
        for conversion in plan.conversions[:MOST_FAULTS_SHOWN]:
            self.stdout.write(f"Note: {conversion}")
        if (more := len(plan.conversions) - MOST_FAULTS_SHOWN) > 0:
            self.stdout.write(f"And {more} more such notes.")
        if plan.skipped:
            self.stdout.write(f"Rows that were left blank: {plan.skipped}.")
        for edit in plan.edits if dry_run else ():
            keys = edit.record.key_fields
            cells = (
                f"{name} {old} → {new}" if edit.before else f"{name} {new}"
                for name, (old, new) in edit.values.items()
                if name not in keys
            )
            self.stdout.write(
                f"{'change' if edit.before else 'add'} {edit.record.natural_name()}: {'; '.join(cells)}"
            )
        outcome = "Dry run, nothing written" if dry_run else "Imported"
        self.stdout.write(
            f"{outcome}: {plan.added} added, {plan.changed} changed, {plan.unchanged} unchanged."
        )
