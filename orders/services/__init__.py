"""State changes. Each is one function that locks, re-reads, checks, writes and logs in one transaction.

Locks are taken in one order: the PDF renderer, a quote, the revision before it, its enquiry, its customer,
then the counter. What is to be deleted is locked first, and only then looked at.
"""

from typing import NamedTuple
from urllib.parse import urljoin

from django.conf import settings
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse

from orders.accounts.roles import name_of
from orders.models import Enquiry, Event, Order, Quote


class RefusedError(Exception):
    """The change is not possible in the present state. The text tells the user why."""


class Actor(NamedTuple):
    """Who makes a change, and the address under which they reach the site."""

    name: str
    site_url: str
    user: User | None = None

    @classmethod
    def from_request(cls, request: HttpRequest, visitor_name: str = "") -> "Actor":
        site_url = settings.SITE_URL or request.build_absolute_uri("/")
        if isinstance(user := request.user, User):
            return cls(name_of(user), site_url, user)
        return cls(visitor_name, site_url)

    def url(self, path: str) -> str:
        return urljoin(self.site_url, path)


def log(action: Event.Action, actor: Actor, subject: Enquiry | Quote | Order, detail: str = "") -> None:
    """An event also stands in the history of the documents that led to its subject."""
    order = subject if isinstance(subject, Order) else None
    quote = subject if isinstance(subject, Quote) else order.quote if order else None
    enquiry_id = quote.enquiry_id if quote else subject.pk
    Event.objects.create(
        action=action,
        enquiry_id=enquiry_id,
        quote=quote,
        order=order,
        user=actor.user,
        actor=actor.name[:300],
        detail=detail,
    )


def desk_path(document: Enquiry | Quote | Order) -> str:
    return reverse(f"desk-{document._meta.model_name}", args=[document.pk])


def searchable(*texts: object) -> str:
    """Folded here, because SQLite ignores case only in ASCII."""
    return " ".join(str(text) for text in texts if text).casefold()


def lock_all(*tables: QuerySet) -> None:
    """Waits for whoever is changing these rows. Newest first, as a revision is locked before its predecessor.

    Only a query that starts after this sees what the others have committed.
    """
    for rows in tables:
        list(rows.select_for_update(no_key=True).order_by("-pk").values_list("pk"))
