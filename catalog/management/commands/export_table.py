from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser

from catalog.management.base import DataCommand, add_table_argument, prepare_database
from catalog.transfer import importing


class Command(DataCommand):
    help = "Print a table of the catalogue or the prices as CSV, or write it to a file."

    def add_arguments(self, parser: CommandParser) -> None:
        add_table_argument(parser)
        parser.add_argument("-o", "--output", type=Path, help="a file ending in .csv or .xlsx")

    def handle(self, *args: Any, table: str, output: Path | None, **options: Any) -> None:
        prepare_database()
        if output is None:
            self.stdout.write(importing.export(table).decode("utf-8-sig"), ending="")
            return
        try:
            output.write_bytes(importing.export(table, as_xlsx=output.suffix.lower() == ".xlsx"))
        except OSError as error:
            raise CommandError(f"Cannot write {output}: {error.strerror}") from error
