from decimal import Decimal
from typing import Any

from django import template
from django.http import HttpRequest
from django.utils.translation import gettext as _

from configurator.notation.links import link
from configurator.sizing.assessment import Result
from orders import money
from orders.items import Wish
from orders.models import Enquiry, Mail, Order, Quote, SavedConfiguration
from orders.models.base import Item
from orders.services import basket
from orders.views.basket import box_context

register = template.Library()

MOST_FAILED_MAILS = 5


@register.filter
def amount(value: Decimal | None, currency: str = "") -> str:
    return _("price on request") if value is None else f"{money.written(value)} {currency}".rstrip()


@register.filter
def percent(value: Decimal | None) -> str:
    return "" if value is None else f"{money.written(value.normalize(), 'f')} %"


@register.filter
def configuration(item: Item | SavedConfiguration | Wish) -> str:
    return link("configure", {"code": item.code, **item.parameters})


@register.simple_tag
def basket_size(request: HttpRequest) -> int:
    return basket.lines(request).count() if hasattr(request, "user") else 0


@register.inclusion_tag("orders/box.html")
def order_box(request: HttpRequest, result: Result) -> dict[str, Any]:
    return box_context(request.user, result)


@register.inclusion_tag("desk/failed_mails.html")
def failed_mails(document: Enquiry | Quote | Order | None = None) -> dict[str, Any]:
    """Those of one document, or the latest of all documents."""
    mails = Mail.failed().exclude(enquiry=None, quote=None, order=None).defer("body").reverse()
    if document:
        mails = mails.filter(**{type(document).__name__.lower(): document})
    return {"mails": mails[:MOST_FAILED_MAILS], "more": max(0, mails.count() - MOST_FAILED_MAILS)}
