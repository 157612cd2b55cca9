from collections.abc import Iterable
from datetime import timedelta
from typing import Any

from django.contrib.auth.models import User
from django.contrib.sessions.models import Session
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone

from configurator.notation.text import Text
from orders.lines.items import RequestedLine
from orders.models import BasketLine
from orders.models.base import MOST_PIECES, new_token
from orders.services import RefusedError

MOST_LINES = 2000
_SESSION_KEY = "basket"


def lines(request: HttpRequest) -> QuerySet[BasketLine]:
    if request.user.is_authenticated:
        return BasketLine.objects.filter(user=request.user)
    if visitor := request.session.get(_SESSION_KEY):
        return BasketLine.objects.filter(user=None, visitor=visitor)
    return BasketLine.objects.none()


def _key(item: BasketLine | RequestedLine) -> object:
    return item.code, item.reference, frozenset(item.parameters.items())


@transaction.atomic
def add(request: HttpRequest, wishes: Iterable[RequestedLine]) -> None:
    """The same product with the same parameters and reference adds to its line."""
    owner: dict[str, Any] = {"user": request.user}
    if not request.user.is_authenticated:
        owner = {"visitor": request.session.setdefault(_SESSION_KEY, new_token())}

    present = {_key(line): line for line in lines(request).select_for_update()}
    touched = {}
    for wish in wishes:
        blank = BasketLine(
            code=wish.code, parameters=dict(wish.parameters), reference=wish.reference, quantity=0, **owner
        )
        line = touched[_key(wish)] = present.setdefault(_key(wish), blank)
        line.quantity += wish.quantity
        if line.quantity > MOST_PIECES:
            raise RefusedError(Text("A line holds at most {most} pieces.", most=MOST_PIECES))
    if len(present) > MOST_LINES:
        raise RefusedError(Text("A basket holds at most {most} lines.", most=MOST_LINES))
    BasketLine.objects.bulk_update(
        [line for line in touched.values() if line.pk], ["quantity"], batch_size=200
    )
    BasketLine.objects.bulk_create([line for line in touched.values() if not line.pk])


@transaction.atomic
def take_out(sent: Iterable[BasketLine]) -> None:
    """Pieces that were added to these lines in the meantime, in another window, stay in the basket."""
    quantities = {line.pk: line.quantity for line in sent}
    present = list(BasketLine.objects.filter(pk__in=quantities).select_for_update())
    for line in present:
        line.quantity -= quantities[line.pk]
    BasketLine.objects.filter(pk__in=[line.pk for line in present if line.quantity <= 0]).delete()
    BasketLine.objects.bulk_update([line for line in present if line.quantity > 0], ["quantity"])


@transaction.atomic
def keep_on_login(request: HttpRequest, user: User, **signal: Any) -> None:
    if visitor := request.session.pop(_SESSION_KEY, None):
        BasketLine.objects.filter(user=None, visitor=visitor).update(user=user, visitor="")
        firsts: dict[object, BasketLine] = {}
        for line in BasketLine.objects.filter(user=user).select_for_update():
            first = firsts.setdefault(_key(line), line)
            if first is not line and first.quantity + line.quantity <= MOST_PIECES:
                first.quantity += line.quantity
                first.save(update_fields=["quantity"])
                line.delete()


def drop_abandoned(older_than: timedelta) -> None:
    """Visitors' baskets that no session leads to any more."""
    reachable = {session.get_decoded().get(_SESSION_KEY) for session in Session.objects.iterator()}
    old = BasketLine.objects.filter(user=None, added_at__lt=timezone.now() - older_than)
    for visitor in set(old.values_list("visitor", flat=True)) - reachable:
        old.filter(visitor=visitor).delete()
