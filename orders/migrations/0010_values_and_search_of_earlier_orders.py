from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from django.db import migrations

CENT = Decimal("0.01")


def keep_shipped_values(apps: Any, schema_editor: Any) -> None:
    """A cancelled order counts with what was shipped of it."""
    orders = apps.get_model("orders", "Order").objects
    for order in orders.filter(status="cancelled").prefetch_related("lines__offered"):
        kept = Decimal("0.00")
        for line in order.lines.all():
            offered = line.offered
            price = offered.list_price if offered.manual_price is None else offered.manual_price
            kept += (line.shipped * (price or 0) * (100 - offered.discount_pct) / 100).quantize(
                CENT, ROUND_HALF_UP
            )
        orders.filter(pk=order.pk).update(kept_total=kept)


def find_free_lines(apps: Any, schema_editor: Any) -> None:
    for line in apps.get_model("orders", "QuoteLine").objects.filter(free=True).iterator():
        words = line.description.casefold()
        for model, key in (("Quote", "pk"), ("Order", "quote")):
            rows = apps.get_model("orders", model).objects.filter(**{key: line.quote_id})
            for text in rows.values_list("search_text", flat=True):
                if words not in text:
                    rows.update(search_text=f"{text} {words}")


class Migration(migrations.Migration):
    dependencies = [("orders", "0009_companies_and_changes")]
    operations = [
        migrations.RunPython(keep_shipped_values, migrations.RunPython.noop),
        migrations.RunPython(find_free_lines, migrations.RunPython.noop),
    ]
