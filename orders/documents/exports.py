"""An order as tables."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from django.utils import timezone

from catalog.snapshot import grouped
from catalog.spreadsheets import csv_bytes, xlsx_bytes
from orders.lines import choices
from orders.models import Order, OrderLine, Quote, QuoteLine
from orders.places import delivery

TERMS = ("country", "payment_terms", "incoterm", "incoterm_place", "tax_note")


class PartTotal(NamedTuple):
    part: str
    description: str
    quantity: int


def summed_parts(quote: Quote) -> list[PartTotal]:
    """Every part once. Parts whose description says what to make, such as a kit's stroke, are kept apart.

    Of an accepted quote only what was ordered counts, and of any other the lines as offered.
    """
    return _summed(quote.order.agreed if hasattr(quote, "order") else choices.as_offered(quote.lines.all()))


def parts_to_order(lines: Iterable[OrderLine]) -> Iterator[Sequence[object]]:
    """What is outstanding of these lines, summed per maker. Own articles and free lines have no maker."""
    yield "maker", "part", "description", "quantity"
    by_maker = grouped(
        (line.times(line.outstanding) for line in lines), lambda line: line.sizing.get("maker", "")
    )
    for maker, its_lines in sorted(by_maker.items(), key=lambda pair: (not pair[0], pair[0])):
        yield from ((maker, *part) for part in _summed(its_lines, round_up=True))
        free = grouped((line for line in its_lines if line.free), lambda line: (line.code, line.description))
        yield from (
            (maker, *name, sum(line.quantity for line in same)) for name, same in sorted(free.items())
        )


def _summed(lines: Iterable[QuoteLine], round_up: bool = False) -> list[PartTotal]:
    """`round_up` is for a begun set, of which a part cannot be halved."""
    totals: dict[tuple[str, str], PartTotal] = {}
    for line in lines:
        for part in line.sizing.get("bom", ()):
            key = part["part"], part["description"] if part["specified"] else ""
            quantity, rest = divmod(line.quantity * part["quantity"], line.sizing["quantity_per_set"])
            quantity += bool(rest and round_up)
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
_DELIVERY_COLUMNS = ("delivery_date", "shipped")
_SHIPMENT_COLUMNS = ("delivery_note", "date", "carrier", "tracking_number", "position", "code", "quantity")


def _lines(order: Order) -> Iterator[list[object]]:
    for line in order.lines.all():
        day = line.delivery_date.isoformat() if line.delivery_date else ""
        yield [*(getattr(line.agreed, column) for column in _LINE_COLUMNS), day, line.shipped]


def _shipped(order: Order) -> Iterator[list[object]]:
    for shipment in order.shipments.filter(voided_at=None).prefetch_related("lines__line__offered"):
        day = timezone.localdate(shipment.shipped_at).isoformat()
        for part in shipment.lines.all():
            line = part.line.offered
            yield [
                str(shipment),
                day,
                shipment.carrier,
                shipment.tracking_number,
                line.position,
                line.code,
                part.quantity,
            ]


def _summary(order: Order) -> list[tuple[str, object]]:
    quote, totals = order.quote, order.totals
    return [
        ("order", order.number),
        ("status", order.status),
        ("date", timezone.localdate(order.created_at).isoformat()),
        ("quote", str(quote)),
        ("purchase_order", order.purchase_order),
        *((name, quote.buyer[name]) for name in ("company", "name", "email", "address", "vat_id")),
        ("delivery_address", order.delivery_address),
        ("currency", quote.currency),
        ("net_total", totals.net),
        ("tax_total", totals.tax),
        ("gross_total", totals.gross),
        ("customer_number", quote.buyer.get("number", "")),
        *((name, getattr(quote, name)) for name in TERMS),
        ("delivery_country", delivery.place_of(order).country),
        ("shipped_value", order.shipped_net),
        ("changes", order.changes.count()),
    ]


def as_csv(order: Order, german: bool = False) -> bytes:
    """One table. `record` tells the order's lines, summed parts, header fields and shipped lines apart."""
    columns = list(dict.fromkeys(("order", "record", *_LINE_COLUMNS, *_DELIVERY_COLUMNS, *_SHIPMENT_COLUMNS)))
    records: list[tuple[str, Sequence[str], Iterable[Sequence[object]]]] = [
        ("line", (*_LINE_COLUMNS, *_DELIVERY_COLUMNS), _lines(order)),
        ("part", ("code", "description", "quantity"), summed_parts(order.quote)),
        ("header", ("code", "description"), _summary(order)),
        ("shipment", _SHIPMENT_COLUMNS, _shipped(order)),
    ]
    rows = (
        {"order": order.number, "record": record, **dict(zip(names, row, strict=True))}
        for record, names, table in records
        for row in table
    )
    return csv_bytes([columns, *([row.get(name, "") for name in columns] for row in rows)], german)


def as_xlsx(order: Order) -> bytes:
    return xlsx_bytes(
        {
            "Lines": [(*_LINE_COLUMNS, *_DELIVERY_COLUMNS), *_lines(order)],
            "Parts": [PartTotal._fields, *summed_parts(order.quote)],
            "Order": [("field", "value"), *_summary(order)],
            "Shipments": [_SHIPMENT_COLUMNS, *_shipped(order)],
        }
    )
