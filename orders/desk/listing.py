"""The desk's lists: what narrows them, how they sort, and their columns in a spreadsheet."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from django.db.models import F, QuerySet
from django.db.models.fields.json import KeyTextTransform
from django.db.models.functions import Coalesce, Lower
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from orders.accounts.roles import name_of
from orders.models import Enquiry, Order, Quote, queries


class Listing(NamedTuple):
    name: str
    sorts: Mapping[str, Any]
    columns: Mapping[str, Callable[[Any], object]]
    statuses: Sequence[tuple[str, Any]] = ()
    further_rows: Callable[[Any], Iterable[Mapping[str, object]]] = lambda row: ()  # by column

    def sorted(self, rows: QuerySet, sort: str) -> QuerySet | None:
        """None for the usual order, newest first. A minus before the name sorts downwards."""
        if (key := self.sorts.get(sort.removeprefix("-"))) is None:
            return None
        return rows.order_by((key.desc if sort.startswith("-") else key.asc)(nulls_last=True), "-id")

    def table(self, rows: QuerySet) -> Iterator[Sequence[object]]:
        yield list(self.columns)
        for row in rows.iterator(500):
            yield [value(row) for value in self.columns.values()]
            yield from ([cells.get(name, "") for name in self.columns] for cells in self.further_rows(row))


def _day(moment: datetime | None) -> object:
    return moment and timezone.localdate(moment)


def _buyer(of: Callable[[Any], Mapping[str, str]]) -> dict[str, Callable[[Any], object]]:
    def column(name: str) -> Callable[[Any], object]:
        return lambda row: of(row).get(name, "")

    return {"customer_number": column("number")} | {n: column(n) for n in ("company", "name", "email")}


_FOLLOWED_SORTS = {
    "date": F("id"),
    "status": F("status"),
    "owner": F("engineer__username"),
    "due": F("follow_up"),
}
_FOLLOWED: dict[str, Callable[[Any], object]] = {
    "owner": lambda row: name_of(row.engineer),
    "follow_up": lambda row: row.follow_up,
}
_MONEY: dict[str, Callable[[Any], object]] = {
    "net_total": lambda row: row.net_total,
    "margin": lambda row: (margin := row.margin) and margin.amount,
}

ENQUIRIES = Listing(
    "enquiries",
    _FOLLOWED_SORTS | {"customer": Lower("company")},
    {
        "number": str,
        "status": lambda row: row.status,
        "date": lambda row: _day(row.created_at),
        **_buyer(lambda row: row.contact_fields() | {"number": row.customer.number if row.customer else ""}),
        **_FOLLOWED,
        "items": lambda row: "; ".join(
            f"{line.quantity} × {line.code or line.description}" for line in row.lines.all()
        ),
    },
    Enquiry.Status.choices,
)
QUOTES = Listing(
    "quotes",
    _FOLLOWED_SORTS
    | {
        "date": Coalesce("issued_at", "edited_at"),
        "customer": Lower(KeyTextTransform("company", "buyer")),
        "total": F("net_total"),
    },
    {
        "number": str,
        "status": lambda row: row.state,
        "date": lambda row: _day(row.issued_at or row.edited_at),
        "valid_until": lambda row: row.last_valid_day,
        **_buyer(lambda row: row.buyer),
        **_FOLLOWED,
        "currency": lambda row: row.currency,
        **_MONEY,
    },
    [*Quote.Status.choices, (Quote.EXPIRED, _("Expired"))],
)
ORDERS = Listing(
    "orders",
    _FOLLOWED_SORTS
    | {"customer": Lower(KeyTextTransform("company", "quote__buyer")), "total": queries.ORDER_VALUE},
    {
        "number": str,
        "status": lambda row: row.status,
        "date": lambda row: _day(row.created_at),
        "quote": lambda row: str(row.quote),
        "purchase_order": lambda row: row.purchase_order,
        "delivery_date": lambda row: row.delivery_date,
        **_buyer(lambda row: row.quote.buyer),
        **_FOLLOWED,
        "currency": lambda row: row.quote.currency,
        **_MONEY,
        "value": lambda row: row.value,
        "shipped_value": lambda row: row.shipped_net,
    },
    Order.Status.choices,
)
OPEN_LINES = Listing(
    "open_lines",
    {},
    {
        "delivery_date": lambda line: line.delivery_date,
        "late": lambda line: "yes" if line.is_late else "",
        "order": lambda line: str(line.order),
        "position": lambda line: line.position,
        **_buyer(lambda line: line.order.quote.buyer),
        "code": lambda line: line.offered.code,
        "description": lambda line: line.offered.description,
        "outstanding": lambda line: line.outstanding,
    },
)
