from typing import Any

from django.db import migrations


def fill(apps: Any, schema_editor: Any) -> None:
    """An order used to hold all lines of its quote, and to ship at once."""
    order_lines = apps.get_model("orders", "OrderLine")
    orders = apps.get_model("orders", "Order").objects
    for order in orders.select_related("quote").iterator(200):
        orders.filter(pk=order.pk).update(net_total=order.quote.net_total)
        order_lines.objects.bulk_create(
            order_lines(
                order=order,
                offered=line,
                quantity=line.quantity,
                shipped=line.quantity if order.status == "shipped" else 0,
            )
            for line in order.quote.lines.order_by("position", "id")
        )
    quotes = apps.get_model("orders", "Quote").objects
    for pk, vat_id in quotes.filter(status="draft", customer__vat_id__gt="").values_list(
        "pk", "customer__vat_id"
    ):
        quotes.filter(pk=pk).update(vat_id=vat_id)


class Migration(migrations.Migration):
    dependencies = [("orders", "0005_sales_desk")]
    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
