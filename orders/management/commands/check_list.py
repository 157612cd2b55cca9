from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from catalog import snapshot
from catalog.management.base import prepare_database, read_file
from catalog.spreadsheets import csv_bytes
from catalog.transfer.files import FileError
from orders import parts_list


class Command(BaseCommand):
    help = "Check a list of order codes (CSV, XLSX, XLS, XLSB, ODS or Markdown), and print the result as CSV."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE")
        for column in parts_list.COLUMNS:
            parser.add_argument(
                f"--{column.name}-column", type=int, metavar="N", help="its place, from 1; 0 for none"
            )

    def handle(self, *args: Any, file: str, **options: Any) -> None:
        content = read_file(file)
        given = {column.name: options.get(f"{column.name}_column") for column in parts_list.COLUMNS}
        chosen = {
            name: place - 1 if place > 0 else None for name, place in given.items() if place is not None
        }
        prepare_database()
        try:
            report = parts_list.check(content, snapshot.current(), chosen)
        except FileError as error:
            raise CommandError(str(error)) from None
        if used := [
            f"{name} “{report.columns.headings[place]}”" for name, place in report.columns.places.items()
        ]:
            self.stderr.write(f"Columns used: {', '.join(used)}")
        if report.ignored:
            self.stderr.write(f"Ignored columns: {', '.join(report.ignored)}")
        for note in report.notes:
            self.stderr.write(note)
        more = ["replacement"] if report.has_replacements else []
        rows = [
            (
                row.code,
                row.quantity,
                row.status,
                row.message + (f" Nearest: {', '.join(row.nearest)}" if row.nearest else ""),
                row.reference,
                *([row.replacement.code if row.replacement else ""] if more else []),
            )
            for row in report.rows
        ]
        self.stdout.write(
            csv_bytes([("code", "quantity", "status", "message", "reference", *more), *rows]).decode(
                "utf-8-sig"
            ),
            ending="",
        )
