"""Filters that enquiries, quotes and orders share."""

from collections.abc import Sequence
from contextlib import suppress

import idna
from django.db.models import F, Model, Q, QuerySet
from django.db.models.functions import Coalesce
from django.utils import timezone

from orders.models.deliveries import OrderLine
from orders.models.enquiries import Enquiry
from orders.models.quotes import Order, Quote

ORDER_VALUE = Coalesce("kept_total", "net_total")  # as `Order.value`
_OPEN: dict[type[Model], Sequence[str]] = {
    Enquiry: (Enquiry.Status.NEW, Enquiry.Status.IN_PROGRESS, Enquiry.Status.QUOTED),
    Quote: (Quote.Status.DRAFT, Quote.Status.ISSUED),
    Order: tuple(Order.NEXT),
}


def due(rows: QuerySet) -> QuerySet:
    """The customer waits for an answer, or an unfinished one has reached its follow-up date."""
    reached = Q(follow_up__lte=timezone.localdate(), status__in=_OPEN[rows.model])
    return rows.filter(Q(unanswered=True) | reached)


def with_status(rows: QuerySet, status: str) -> QuerySet:
    """Of quotes, "issued" means those that can still be accepted."""
    if rows.model is not Quote or status not in (Quote.Status.ISSUED, Quote.EXPIRED):
        return rows.filter(status=status)
    issued: QuerySet = rows.filter(status=Quote.Status.ISSUED).alias(
        last_day=Coalesce("extended_until", "valid_until")
    )
    expired = Q(last_day__lt=timezone.localdate())
    return issued.filter(expired if status == Quote.EXPIRED else ~expired)


def void_orders() -> QuerySet[Order]:
    """Cancelled, with nothing shipped."""
    return Order.objects.filter(status=Order.Status.CANCELLED).exclude(lines__shipped__gt=0)


def lines_to_ship() -> QuerySet[OrderLine]:
    """The earliest date first, and those without one last."""
    goods = OrderLine.objects.filter(offered__service=False).exclude(offered__manual_price__lt=0)
    outstanding = goods.filter(shipped__lt=F("quantity"), order__status__in=_OPEN[Order])
    return outstanding.order_by(F("delivery_date").asc(nulls_last=True), "id")


def containing(rows: QuerySet, words: Sequence[str]) -> QuerySet:
    for word in words:
        numbered = rows.exclude(number="").filter(number=word.upper())
        rows = numbered if numbered.exists() else rows.filter(search_text__contains=word.casefold())
    return rows.defer("search_text")


def plain_address(email: str) -> str:
    """The same for all spellings of an address.

    >>> plain_address("Eva@Müller.example") == plain_address("eva@XN--MLLER-KVA.example")
    True
    """
    mailbox, at, domain = email.rpartition("@")
    with suppress(UnicodeError):  # what is no domain stays as it is
        domain = domain if domain.isascii() else idna.encode(domain, uts46=True).decode()
    return f"{mailbox}{at}{domain}".lower()


def with_address(rows: QuerySet, email: str, field: str = "email") -> QuerySet:
    """In any spelling. Neither database knows how a domain is encoded, so they only narrow it down."""
    if not email:
        return rows.none()
    mailbox, wanted = email.rpartition("@")[0], plain_address(email)
    near = rows.filter(**{f"{field}__istartswith": mailbox if mailbox.isascii() else ""})
    stored = near.values_list("pk", field)
    return rows.filter(pk__in=[pk for pk, found in stored if plain_address(str(found)) == wanted])
