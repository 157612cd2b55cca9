import shutil
import sys
import tempfile
from pathlib import Path
from typing import IO, Any

from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError, CommandParser

from catalog import shipped
from catalog.management.base import setup_lock
from orders.models import Counter
from raceway import occupancy
from raceway.backups import BackupError, restoring


class Command(BaseCommand):
    help = (
        "Fill the database, of either kind, from a backup of this or an earlier release. Stop the site first."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", help="- is standard input")
        parser.add_argument("--replace", action="store_true", help="discard what the database holds")

    def handle(self, *args: Any, file: str, replace: bool, **options: Any) -> None:
        if occupancy.server_is_running():
            raise CommandError("Nothing was changed. The site is running; stop it first.")
        with self._open(file) as backup, setup_lock():
            try:
                count = restoring.restore(backup, replace)
            except BackupError as error:
                raise CommandError(f"Nothing was changed. {error}") from None
            call_command("migrate", verbosity=0, interactive=False)
            shipped.load()
        self.stdout.write(f"Restored {count} rows to the {occupancy.database_name()}.")
        self.stdout.write(
            f"The next numbers are {', '.join(Counter.upcoming())}. "
            "If later ones have been given out, raise them with `raceway next_numbers`."
        )

    def _open(self, name: str) -> IO[bytes]:
        if name == "-":
            spool = tempfile.TemporaryFile()  # noqa: SIM115 (the caller closes it)
            shutil.copyfileobj(sys.stdin.buffer, spool)
            return spool
        try:
            return Path(name).open("rb")
        except OSError as error:
            raise CommandError(f"Cannot read {name}: {error.strerror}") from error
