import base64
import json
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import IO, Any

from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.db.models import AutoField, Model
from django.utils import timezone

from raceway.backups import FORMAT, BackupError, batch_size, models_at


def write(file: IO[bytes]) -> int:
    """Returns the number of rows. The site can go on running meanwhile."""
    with _one_moment(), zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        loader = MigrationLoader(connection)
        if not (migrations := sorted(loader.applied_migrations)):
            raise BackupError("The database is empty. Check DATABASE_URL and RACEWAY_DATA_DIR.")
        tables = {name: _write_table(archive, model) for name, model in models_at(loader, migrations).items()}
        manifest = {"format": FORMAT, "made_at": timezone.now(), "migrations": migrations, "tables": tables}
        archive.writestr("manifest.json", json.dumps(manifest, default=_as_text, indent=1))
    return sum(table["rows"] for table in tables.values())


@contextmanager
def _one_moment() -> Iterator[None]:
    """Every table as it was at one moment, without holding up writers."""
    connection.ensure_connection()
    usual_mode = vars(connection).get("transaction_mode")
    vars(connection)["transaction_mode"] = "DEFERRED"  # only SQLite reads this
    try:
        with transaction.atomic(durable=True), connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
    finally:
        vars(connection)["transaction_mode"] = usual_mode


def _write_table(archive: zipfile.ZipFile, model: type[Model]) -> dict[str, Any]:
    columns, count = [field.attname for field in model._meta.concrete_fields], 0
    with archive.open(f"tables/{model._meta.db_table}.jsonl", "w", force_zip64=True) as lines:
        for row in model._base_manager.order_by("pk").values_list(*columns).iterator(batch_size(model)):
            lines.write(json.dumps(row, default=_as_text).encode() + b"\n")
            count += 1
    return {"columns": columns, "rows": count, "last_id": _last_id(model)}


def _as_text(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return value.isoformat() if isinstance(value, date) else str(value)


def _last_id(model: type[Model]) -> int | None:
    """The history names deleted rows by id, so an id must not be given out again after a restore."""
    if not isinstance(model._meta.pk, AutoField):
        return None
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            query = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))"
            cursor.execute(query, [model._meta.db_table, model._meta.pk.column])
        else:
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [model._meta.db_table])
        return cursor.fetchone()[0] or None
