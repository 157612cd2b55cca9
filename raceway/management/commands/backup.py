import os
import sys
import tempfile
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.db import OperationalError
from django.utils import timezone

from catalog.management.base import DataCommand
from raceway import occupancy
from raceway.backups import BackupError, writing


class Command(DataCommand):
    help = "Write the whole database, issued PDFs included, to one file. The site can keep running."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "file", nargs="?", metavar="FILE", help="default: a dated name; - is standard output"
        )

    def handle(self, *args: Any, file: str | None, **options: Any) -> None:
        path = Path(file or "")
        if path.is_dir():
            path /= f"raceway-{timezone.localtime():%Y-%m-%d-%H%M%S}.zip"
        try:
            if file == "-":
                writing.write(sys.stdout.buffer)
            else:
                self.stdout.write(
                    f"Backed up {self._write(path)} rows of the {occupancy.database_name()} to {path}"
                )
        except BackupError as error:
            raise CommandError(str(error)) from None
        except OperationalError as error:
            raise CommandError(f"Cannot use the database: {error}") from error
        except OSError as error:
            raise CommandError(f"Cannot write {path}: {error.strerror}") from error

    def _write(self, path: Path) -> int:
        """The file appears whole or not at all, and only its owner can read it."""
        if path.exists():
            raise CommandError(f"{path} exists. Choose another name, or remove it first.")
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:
            draft = Path(folder) / "backup"
            draft.touch(0o600)
            with draft.open("wb") as file:
                count = writing.write(file)
                file.flush()
                os.fsync(file.fileno())
            draft.rename(path)
        return count
