"""An order as tables."""

from collections.abc import Iterator
from typing import NamedTuple

from catalog.spreadsheets import csv_bytes, xlsx_bytes
from orders.models import Order, Quote


class PartTotal(NamedTuple):
    part: str
    description: str
    quantity: int


def summed_parts(quote: Quote) -> list[PartTotal]:
    """Every part once. Parts whose description says what to make, such as a kit's stroke, are kept apart."""
    totals: dict[tuple[str, str], PartTotal] = {}
    for line in quote.lines.all():
        for part in line.sizing.get("bom", ()):
            key = part["part"], part["description"] if part["specified"] else ""
            quantity = line.quantity * part["quantity"] // line.sizing["quantity_per_set"]
            before = totals.get(key, PartTotal(part["part"], part["description"], 0))
            totals[key] = before._replace(quantity=before.quantity + quantity)
    return sorted(totals.values())


_LINE_COLUMNS = (
    "position",
    "code",
    "description",
    "quantity",
    "reference",
    "unit_price",
    "discount_pct",
    "net",
    "tax_pct",
)


def _lines(order: Order) -> Iterator[list[object]]:
    return ([getattr(line, column) for column in _LINE_COLUMNS] for line in order.quote.lines.all())


def _summary(order: Order) -> list[tuple[str, object]]:
    quote, totals = order.quote, order.quote.totals
    assert totals is not None
    return [
        ("order", order.number),
        ("status", order.status),
        ("date", order.created_at.date().isoformat()),
        ("quote", str(quote)),
        ("purchase_order", order.purchase_order),
        *((name, quote.buyer[name]) for name in ("company", "name", "email", "address", "vat_id")),
        ("delivery_address", order.delivery_address),
        ("currency", quote.currency),
        ("net_total", totals.net),
        ("tax_total", totals.tax),
        ("gross_total", totals.gross),
    ]


def as_csv(order: Order, german: bool = False) -> bytes:
    """One table. `record` tells the order's lines, its summed parts and its header fields apart."""
    blank = [""] * (len(_LINE_COLUMNS) - 4)
    return csv_bytes(
        [
            ["order", "record", *_LINE_COLUMNS],
            *([order.number, "line", *line] for line in _lines(order)),
            *([order.number, "part", "", *part, *blank] for part in summed_parts(order.quote)),
            *([order.number, "header", "", name, value, "", *blank] for name, value in _summary(order)),
        ],
        german,
    )


def as_xlsx(order: Order) -> bytes:
    return xlsx_bytes(
        {
            "Lines": [_LINE_COLUMNS, *_lines(order)],
            "Parts": [PartTotal._fields, *summed_parts(order.quote)],
            "Order": [("field", "value"), *_summary(order)],
        }
    )
