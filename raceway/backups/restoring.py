import json
import zipfile
import zlib
from itertools import islice
from typing import IO, Any

from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.models import JSONField, Model

from raceway.backups import FORMAT, BackupError, batch_size, models_at

_COUNTERS = "orders_counter"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError, ValidationError)


def restore(file: IO[bytes], replace: bool) -> int:
    """All of it or nothing. Returns the number of rows; the caller then migrates to this release."""
    try:
        with zipfile.ZipFile(file) as archive:
            manifest = json.loads(archive.read("manifest.json"))
            if manifest["format"] != FORMAT:
                raise BackupError("This backup is from a later release of Raceway.")
            # SQLite can change its schema within a transaction only if this is switched off before.
            with connection.constraint_checks_disabled(), transaction.atomic(durable=True):
                return _restore(archive, manifest, replace)
    except (*_DAMAGE, NotImplementedError, OSError) as error:
        raise BackupError(f"This is no Raceway backup, or a damaged one: {error}") from error
    except (DataError, IntegrityError) as error:
        raise BackupError(f"The database refuses the backup's rows: {error}") from error


def _restore(archive: zipfile.ZipFile, manifest: dict[str, Any], replace: bool) -> int:
    migrations = [(app, name) for app, name in manifest["migrations"]]
    models = models_at(MigrationLoader(None), migrations)
    counters = _counters()
    _drop_tables(replace)
    executor = MigrationExecutor(connection)
    order = executor.migration_plan(executor.loader.graph.leaf_nodes(), clean_start=True)
    executor.migrate(None, [step for step in order if (step[0].app_label, step[0].name) in migrations])
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SET CONSTRAINTS ALL DEFERRED")  # migrating has made some immediate
    for name, model in models.items():
        _fill(archive, model, manifest["tables"][name])
    if counter := models.get(_COUNTERS):
        for prefix, value in counters.items():
            row, _new = counter._base_manager.get_or_create(prefix=prefix)
            counter._base_manager.filter(pk=row.pk, value__lt=value).update(value=value)
    connection.check_constraints()
    return sum(table["rows"] for table in manifest["tables"].values())


def _counters() -> dict[str, int]:
    """Customers hold the documents that were numbered after the backup, so those numbers stay used."""
    if _COUNTERS not in connection.introspection.table_names():
        return {}
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT prefix, value FROM {_COUNTERS}")
        return dict(cursor.fetchall())


def _drop_tables(replace: bool) -> None:
    """Only this project's: the database may hold others."""
    own = tuple(f"{config.label}_" for config in apps.get_app_configs())
    django = {"django_migrations", "django_session", "django_content_type", "django_admin_log"}
    tables = [
        name for name in connection.introspection.table_names() if name.startswith(own) or name in django
    ]
    if tables and not replace:
        raise BackupError("The database is not empty. To discard what it holds, add --replace.")
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        for table in tables:
            cursor.execute(f"DROP TABLE {connection.ops.quote_name(table)}{cascade}")


def _fill(archive: zipfile.ZipFile, model: type[Model], table: dict[str, Any]) -> None:
    fields, name = {field.attname: field for field in model._meta.concrete_fields}, model._meta.db_table
    for field in fields.values():
        vars(field).update(auto_now=False, auto_now_add=False)  # these models are the migrations' own copies

    def record(line: bytes) -> Model:
        cells = zip(table["columns"], json.loads(line), strict=True)
        return model(
            **{
                c: v if v is None or isinstance(fields[c], JSONField) else fields[c].to_python(v)
                for c, v in cells
            }
        )

    with connection.cursor() as cursor, archive.open(f"tables/{name}.jsonl") as lines:
        cursor.execute(f"DELETE FROM {connection.ops.quote_name(name)}")  # what a migration put there
        while batch := [record(line) for line in islice(lines, batch_size(model))]:
            model._base_manager.bulk_create(batch)
        if model._base_manager.count() != table["rows"]:
            raise ValueError(f"rows are missing from {name}")
        if table["last_id"] and connection.vendor == "postgresql":
            query = "SELECT setval(pg_get_serial_sequence(%s, %s), %s)"
            cursor.execute(query, [name, model._meta.pk.column, table["last_id"]])
        elif table["last_id"]:
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [name])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [name, table["last_id"]])
