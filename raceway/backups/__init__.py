"""A backup is a ZIP file that restores onto either kind of database, in this or any later release.

`manifest.json` holds the format's version, the applied migrations and, for each table, its columns, row count
and last id. `tables/NAME.jsonl` holds one JSON array per row. Tables are read and written through the models
of those migrations, so a later release builds that schema, fills it, and then migrates as usual.
"""

from collections.abc import Iterable

from django.db.migrations.loader import MigrationLoader
from django.db.models import BinaryField, Model

FORMAT = 1


class BackupError(Exception):
    pass


def batch_size(model: type[Model]) -> int:
    """Rows that hold files go one by one, as a hundred of them could fill the memory."""
    return 1 if any(isinstance(field, BinaryField) for field in model._meta.concrete_fields) else 100


def models_at(loader: MigrationLoader, migrations: Iterable[tuple[str, str]]) -> dict[str, type[Model]]:
    """By table name, with the tables of many-to-many links."""
    migrations = list(migrations)
    if unknown := [name for name in migrations if name not in loader.graph.nodes]:
        raise BackupError(f"This data is from a later release of Raceway (it has {'.'.join(unknown[0])}).")
    models = loader.project_state(migrations).apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in models}
