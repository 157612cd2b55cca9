"""Filters that enquiries, quotes and orders share."""

from collections.abc import Sequence

from django.db.models import Model, Q, QuerySet
from django.db.models.functions import Coalesce
from django.utils import timezone

from orders.models.enquiries import Enquiry
from orders.models.quotes import Order, Quote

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


def containing(rows: QuerySet, words: Sequence[str]) -> QuerySet:
    for word in words:
        numbered = rows.exclude(number="").filter(number=word.upper())
        rows = numbered if numbered.exists() else rows.filter(search_text__contains=word.casefold())
    return rows.defer("search_text")
