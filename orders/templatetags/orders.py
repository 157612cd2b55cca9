import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from django import template
from django.contrib.auth.models import User
from django.forms import model_to_dict
from django.http import HttpRequest
from django.template.defaultfilters import urlencode
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import get_language, ngettext
from django.utils.translation import gettext as _

from configurator.notation.digits import Safety
from configurator.notation.links import link
from configurator.notation.text import Quantity
from configurator.sizing.assessment import Result
from orders import money
from orders.accounts import roles
from orders.lines.choices import Group, Table
from orders.lines.items import RequestedLine
from orders.mail import wording
from orders.models import Address, Enquiry, Mail, Order, PriceList, Quote, QuoteLine, SavedConfiguration
from orders.models.base import Contact, Item
from orders.models.quotes import known_margin
from orders.places import delivery, postal
from orders.pricing import prices
from orders.services import basket
from orders.views.basket import box_for

register = template.Library()

MOST_FAILED_MAILS = 5


@register.filter
def amount(value: Decimal | None, currency: str = "") -> str:
    return _("price on request") if value is None else f"{money.written(value)} {currency}".rstrip()


@register.filter
def amount_if_any(value: Decimal | None, currency: str = "") -> str:
    return "" if value is None else amount(value, currency)


@register.filter
def percent(value: Decimal | None) -> str:
    return "" if value is None else f"{money.written(value.normalize(), 'f')} %"


@register.filter
def percent_if_any(value: Decimal | None) -> str:
    return percent(value) if value else ""


@register.filter
def lead_time(days: int | None) -> str:
    if days is None:
        return _("lead time unknown")
    return ngettext("lead time %(count)s day", "lead time %(count)s days", days) % {"count": days}


@register.filter
def address_lines(contact: Contact | Mapping[str, str]) -> SafeString:
    """For an element that keeps line breaks. A quote holds its buyer as a mapping."""
    fields = model_to_dict(contact) if isinstance(contact, Contact) else contact
    lines = [
        fields.get("company") and format_html("<b>{}</b>", fields["company"]),
        fields.get("name") != fields.get("company") and fields.get("name"),
        postal.with_country(fields.get("address", ""), fields.get("country", "")),
        *(fields.get(name) for name in ("email", "phone")),
        fields.get("vat_id") and f"{_('VAT number')} {fields['vat_id']}",
    ]
    return format_html_join("\n", "{}", ([line] for line in lines if line))


@register.filter
def delivery_address(order: Order) -> str:
    return str(delivery.place_of(order))


@register.filter
def further_address(address: Address) -> str:
    return postal.with_country(postal.join(address.address_parts, address.country), address.country)


@register.filter(is_safe=True)
def going_on_after(text: str, salutation: str) -> str:
    return wording.going_on_after(text, salutation, get_language())


@register.filter
def parts_of_set(line: QuoteLine) -> list[str]:
    """What one set consists of, unless the line's code says it all."""
    parts = line.sizing.get("bom", [])
    if len(parts) == 1 and not parts[0].get("specified"):
        return []
    return [f"{part['quantity']}\u00a0×\u00a0{_part_name(part, line.code)}" for part in parts]


def _part_name(part: Mapping[str, Any], line_code: str) -> str:
    """Its number and its description, each only where it says something new."""
    number, description, names = part["part"], part["description"], []
    if re.search("[a-z]{3}", number):  # no number, but the English name that its price is kept under
        return str(description)
    if number != line_code and number not in description:
        names.append(number)
    if part.get("specified") or number == line_code:
        names.append(description)
    return ", ".join(names)


@register.filter
def whole_sets(line: QuoteLine) -> int | None:
    """How many sets the quantity makes, where a set is several of the code."""
    per_set = line.sizing.get("quantity_per_set", 1)
    return line.quantity // per_set if per_set > 1 and line.quantity % per_set == 0 else None


@register.filter
def taken_in(group: Group, table: Table) -> bool:
    return any(row.counted for row in table.rows if row.group is group)


@register.filter
def margin(value: money.Margin | None, currency: str = "") -> str:
    if value is None:
        return _("unknown")
    return amount(value.amount, currency) + ("" if value.percent is None else f" ({percent(value.percent)})")


@register.filter
def margin_of(lines: Sequence[QuoteLine], currency: str = "") -> str:
    """Lines without a cost are left out, and counted."""
    known, left_out = known_margin(lines), sum(line.margin is None for line in lines)
    if known is None or not left_out:
        return margin(known, currency)
    said = ngettext(
        "%(margin)s, without %(count)s line of unknown cost",
        "%(margin)s, without %(count)s lines of unknown cost",
        left_out,
    )
    return said % {"margin": margin(known, currency), "count": left_out}


@register.filter
def person(user: User | None) -> str:
    return roles.name_of(user)


@register.filter
def is_due(document: Enquiry | Quote | Order) -> bool:
    return bool(document.is_open and document.follow_up and document.follow_up <= timezone.localdate())


@register.inclusion_tag("desk/lists/sorter.html", takes_context=True)
def sorter(context: template.Context, name: str, label: str, kind: str = "") -> dict[str, Any]:
    """A column's heading, which sorts by it, and the other way round at a second click."""
    request = context["request"]
    direction = {name: "ascending", f"-{name}": "descending"}.get(request.GET.get("sort"))
    following = f"-{name}" if direction == "ascending" else name
    return {"request": request, "label": label, "kind": kind, "direction": direction, "sort": following}


@register.filter
def code_links(codes: Iterable[str]) -> SafeString:
    links = ((reverse("configure"), urlencode(code), code) for code in codes)
    return format_html_join(", ", '<a class="code" href="{}?code={}#set">{}</a>', links)


@register.filter
def life_km(sizing: dict[str, Any]) -> float | None:
    """A quote that was issued without an analysis keeps the figures that it has."""
    return sizing.get("governing_life_km") or sizing.get("life_km")


@register.filter
def static_safety(sizing: dict[str, Any]) -> float | None:
    return sizing.get("governing_static_safety") or sizing.get("static_safety")


@register.filter
def written_life(sizing: dict[str, Any]) -> Quantity:
    """A quote keeps the digits that it was issued with. Before version 0.3.0, that was all of them."""
    return Quantity(sizing.get("shown_life_km") or life_km(sizing), "km")


@register.filter
def written_safety(sizing: dict[str, Any]) -> Quantity:
    shown = sizing.get("shown_static_safety")
    return Safety(shown, required=shown) if shown else Quantity(static_safety(sizing))


@register.filter
def objections(sizing: dict[str, Any]) -> str:
    """As headlines. A line has none if it leads to no product, or was issued before version 0.3.0."""
    return " · ".join(sizing.get("headlines") or [sizing["objections"]])


@register.filter
def configuration(item: Item | SavedConfiguration | RequestedLine) -> str:
    return link("configure", {"code": item.code, **item.parameters})


@register.simple_tag(takes_context=True)
def current_if(context: template.Context, section: str) -> SafeString:
    """Marks the tab of the desk's section that is open."""
    return SafeString('aria-current="page"' if context.get("section") == section else "")


@register.simple_tag
def basket_size(request: HttpRequest) -> int:
    return basket.lines(request).count() if hasattr(request, "user") else 0


@register.inclusion_tag("orders/box.html")
def order_box(request: HttpRequest, result: Result) -> dict[str, Any]:
    return box_for(request, result)


class SetOffer(NamedTuple):
    set_price: Decimal | None
    lead_time_days: int | None
    price_list: PriceList


@register.simple_tag
def sees_prices(request: HttpRequest) -> bool:
    return prices.terms_for(request.user) is not None


@register.simple_tag(takes_context=True)
def set_offers(context: template.Context, results: list[Result]) -> dict[str, SetOffer]:
    """By code. A live update looks prices up only if its page said that this visitor sees any."""
    request = context.get("request")
    if not (request and results) or (context.get("oob") and "X-Prices" not in request.headers):
        return {}
    if (terms := prices.terms_for(request.user)) is None:
        return {}
    pricer, found = prices.Pricer(terms.price_list, results), {}
    for result in results:
        count = result.product.quantity_per_set
        price, days, _unpriced = pricer.offer(result, count)
        found[result.code] = SetOffer(None if price is None else count * price, days, terms.price_list)
    return found


@register.filter
def offer_for(offers: Mapping[str, SetOffer], result: Result) -> SetOffer | None:
    return offers.get(result.code)


@register.inclusion_tag("desk/failed_mails.html")
def failed_mails(document: Enquiry | Quote | Order | None = None) -> dict[str, Any]:
    """Those of one document, or the latest of all documents."""
    mails = Mail.failed().exclude(enquiry=None, quote=None, order=None).defer("body").reverse()
    if document:
        mails = mails.filter(**{type(document).__name__.lower(): document})
    return {"mails": mails[:MOST_FAILED_MAILS], "more": max(0, mails.count() - MOST_FAILED_MAILS)}
