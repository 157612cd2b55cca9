import sys
from argparse import ArgumentParser
from pathlib import Path

from django.core.management import call_command
from django.core.management.base import CommandError
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor

from catalog import shipped
from catalog.models import ShippedRow
from catalog.tables import KEPT
from catalog.transfer.files import MOST_BYTES


def prepare_database() -> None:
    """Lets a command work before the server's first start, and after an upgrade."""
    try:
        executor = MigrationExecutor(connection)
        pending = executor.migration_plan(executor.loader.graph.leaf_nodes())
    except OperationalError as error:
        raise CommandError(f"Cannot use the database: {error}") from error
    if pending:
        call_command("migrate", verbosity=0, interactive=False)
    if pending or not ShippedRow.objects.exists():
        shipped.load()


def add_table_argument(parser: ArgumentParser) -> None:
    parser.add_argument("table", choices=list(KEPT), metavar="TABLE", help=", ".join(KEPT))


def read_file(name: str) -> bytes:
    """Just enough of it to tell that it is too large. A dash is standard input."""
    if name == "-":
        return sys.stdin.buffer.read(MOST_BYTES + 1)
    try:
        with Path(name).open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except OSError as error:
        raise CommandError(f"Cannot read {name}: {error.strerror}") from error
