from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser

from catalog.management.base import DataCommand, prepare_database
from catalog.models import PATTERNED, Series
from catalog.transfer import series_sheets


class Command(DataCommand):
    help = "Write a series of cage guides or profile rails, with all its rows, to one XLSX workbook."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("series", metavar="SERIES", help="its code, as in CRW")
        parser.add_argument(
            "file", metavar="FILE", type=Path, nargs="?", help="by default, the code with .xlsx"
        )
        parser.add_argument("-o", "--output", type=Path, help="the same as FILE")

    def handle(self, *args: Any, series: str, file: Path | None, output: Path | None, **options: Any) -> None:
        prepare_database()
        having = Series.objects.filter(family__in=PATTERNED)
        if (found := having.filter(code__iexact=series).first()) is None:
            codes = ", ".join(having.values_list("code", flat=True))
            raise CommandError(f"{series} is none of the series that have a workbook: {codes}.")
        path = output or file or Path(series_sheets.file_name(found))
        try:
            path.write_bytes(series_sheets.export(found))
        except OSError as error:
            raise CommandError(f"Cannot write {path}: {error.strerror}") from error
        self.stdout.write(f"Wrote {path}.")
