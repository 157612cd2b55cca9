from typing import Any

from django.db import DatabaseError, migrations, transaction

TABLES = ("orders_enquiry", "orders_quote", "orders_order")


def add(apps: Any, schema_editor: Any) -> None:
    """Trigram indexes for the desk's search. Where they can't be had, it finds the same by reading the list."""
    if schema_editor.connection.vendor != "postgresql":
        return
    try:
        with transaction.atomic():
            schema_editor.execute("CREATE EXTENSION IF NOT EXISTS pg_trgm")
            for table in TABLES:
                schema_editor.execute(
                    f"CREATE INDEX {table}_search ON {table} USING gin (search_text gin_trgm_ops) WITH (fastupdate = off)"
                )
    except DatabaseError:
        return


def drop(apps: Any, schema_editor: Any) -> None:
    for table in TABLES:
        schema_editor.execute(f"DROP INDEX IF EXISTS {table}_search")


class Migration(migrations.Migration):
    dependencies = [("orders", "0006_lines_of_earlier_orders")]
    operations = [migrations.RunPython(add, drop)]
