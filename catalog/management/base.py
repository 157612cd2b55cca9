import fcntl
import sys
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder

from catalog import shipped
from catalog.models import ShippedRow
from catalog.tables import KEPT
from catalog.transfer.files import MOST_BYTES


class DataCommand(BaseCommand):
    """It serves no page, so it does without Django's checks, which would load all of them."""

    requires_system_checks: list[str] = []


@contextmanager
def setup_lock() -> Iterator[None]:
    """Of several processes that set up one database, one works and the others wait."""
    with ExitStack() as held:
        if connection.vendor == "sqlite":  # before connecting, as the first connection creates the file
            fcntl.flock(held.enter_context((settings.DATA_DIR / "setup.lock").open("w")), fcntl.LOCK_EX)
        try:
            cursor = held.enter_context(connection.cursor())
        except DatabaseError as error:
            raise CommandError(f"Cannot use the database: {error}") from error
        if connection.vendor == "postgresql":
            cursor.execute("SELECT pg_advisory_lock(hashtext('raceway'))")
            held.callback(cursor.execute, "SELECT pg_advisory_unlock(hashtext('raceway'))")
        yield


def _is_migrated() -> bool:
    """By the names of the files, as loading all migrations takes longer than most commands."""
    names = {
        (app.label, path.stem)
        for app in apps.get_app_configs()
        for path in Path(app.path).glob("migrations/0*.py")
    }
    return names <= MigrationRecorder(connection).applied_migrations().keys()


def prepare_database() -> None:
    """Lets a command work before the server's first start, and after an upgrade."""
    with setup_lock():
        if _is_migrated() and ShippedRow.objects.exists():
            return
        executor = MigrationExecutor(connection)
        if pending := executor.migration_plan(executor.loader.graph.leaf_nodes()):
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
