from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from catalog import snapshot
from catalog.management.base import prepare_database, read_file
from catalog.spreadsheets import csv_bytes
from catalog.transfer.files import FileError
from orders import parts_list


class Command(BaseCommand):
    help = "Check a list of order codes (CSV or XLSX). Prints code, quantity, status and message as CSV."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE")

    def handle(self, *args: Any, file: str, **options: Any) -> None:
        content = read_file(file)
        prepare_database()
        try:
            report = parts_list.check(content, snapshot.current())
        except FileError as error:
            raise CommandError(str(error)) from None
        if report.ignored:
            self.stderr.write(f"Ignored columns: {', '.join(report.ignored)}")
        rows = [
            (
                row.code,
                row.quantity,
                row.status,
                row.message + (f" Nearest: {', '.join(row.nearest)}" if row.nearest else ""),
            )
            for row in report.rows
        ]
        self.stdout.write(
            csv_bytes([("code", "quantity", "status", "message"), *rows]).decode("utf-8-sig"), ending=""
        )
