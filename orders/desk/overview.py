"""The desk's few figures. docs/sales.md defines each."""

import statistics
from datetime import timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from django.contrib.auth.models import User
from django.db.models import Count, F, Min, Q, QuerySet, Sum
from django.utils import timezone

from orders.models import Enquiry, Order, Quote, queries

PERIODS_DAYS = (30, 90, 365)


class Value(NamedTuple):
    currency: str
    documents: int
    net: Decimal


class Overview(NamedTuple):
    open_quotes: list[Value]
    ordered: list[Value]
    won: int
    decided: int
    hours_to_quote: float | None
    quoted: int
    due: dict[str, int]

    @property
    def win_pct(self) -> int | None:
        return round(100 * self.won / self.decided) if self.decided else None


def count_figures(days: int, engineer: User | None = None) -> Overview:
    whose, since = Q(engineer=engineer) if engineer else Q(), timezone.now() - timedelta(days=days)
    enquiries, quotes, orders = (
        Enquiry.objects.filter(whose),
        Quote.objects.filter(whose),
        Order.objects.filter(whose),
    )
    void = queries.void_orders()
    recent = quotes.filter(issued_at__gte=since)
    decided = sum(
        queries.with_status(recent, status).count() for status in ("accepted", "declined", "expired")
    )
    times = (
        enquiries.filter(created_at__gte=since).annotate(first=Min("quotes__issued_at")).exclude(first=None)
    )
    hours = [
        (first - asked) / timedelta(hours=1) for asked, first in times.values_list("created_at", "first")
    ]
    return Overview(
        open_quotes=_values(queries.with_status(quotes, Quote.Status.ISSUED), "currency"),
        ordered=_values(
            orders.filter(created_at__gte=since).exclude(pk__in=void), "quote__currency", queries.ORDER_VALUE
        ),
        won=recent.filter(status=Quote.Status.ACCEPTED).exclude(order__in=void).count(),
        decided=decided,
        hours_to_quote=statistics.median(hours) if hours else None,
        quoted=len(hours),
        due={
            name: queries.due(rows).count()
            for name, rows in (("enquiries", enquiries), ("quotes", quotes), ("orders", orders))
        },
    )


def _values(rows: QuerySet, currency: str, net: Any = "net_total") -> list[Value]:
    """Nothing is converted, so each currency stands by itself."""
    sums = rows.values(unit=F(currency)).annotate(documents=Count("id"), net=Sum(net)).order_by("unit")
    return [Value(row["unit"], row["documents"], row["net"]) for row in sums]
