"""Filters that enquiries, quotes and orders share."""

from collections.abc import Sequence
from contextlib import suppress

import idna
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
    mailbox, wanted = email.rpartition("@")[0], plain_address(email)
    near = rows.filter(**{f"{field}__istartswith": mailbox if mailbox.isascii() else ""})
    stored = near.values_list("pk", field)
    return rows.filter(pk__in=[pk for pk, found in stored if plain_address(str(found)) == wanted])
