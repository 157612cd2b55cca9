"""What a sales engineer should know before issuing or confirming, though it stops neither."""

import copy
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise

from catalog import snapshot
from catalog.snapshot import Catalogue
from configurator.model.verdicts import FAIL
from configurator.notation.text import Text
from orders import money
from orders.lines import choices, items
from orders.lines.items import ItemError
from orders.models import Company, Order, OwnArticle, Quote, QuoteLine, TaxRate
from orders.money import vat
from orders.places import delivery
from orders.services import letters, terms
from orders.services import lines as draft_lines


def doubts(quote: Quote, lines: Sequence[QuoteLine]) -> Iterator[Text]:
    yield from _of_terms(quote, lines)
    today = [copy.copy(line) for line in lines]
    draft_lines.price(quote, today)
    for line, now in zip(lines, today, strict=True):
        if line.manual_price is None and line.list_price not in (None, now.list_price):
            yield Text(
                "Line {position}: the list price is now {price}. Save the draft again to take it.",
                position=line.position,
                price=Text("on request") if now.list_price is None else money.written(now.list_price),
            )
        if line.net == 0:
            yield Text("Line {position} costs nothing.", position=line.position)
        elif line.margin and line.margin.amount < 0 <= (line.net or 0):
            yield Text("Line {position} is priced below its cost.", position=line.position)
    if quote.margin and quote.margin.amount < 0:
        yield Text("The quote as a whole is priced below its cost.")
    yield from _of_tiers(lines)
    yield from _of_alternatives(lines)
    yield from retired([line for line in lines if line.status != "fail"])


def _of_tiers(lines: Sequence[QuoteLine]) -> Iterator[Text]:
    for group in choices.groups(lines):
        for first in (line for line in group.lines if group.tier_of(line) is None):
            tiers = (line for line in group.lines if choices.same_item(line, first))
            priced = sorted((line for line in tiers if line.net is not None), key=lambda line: line.quantity)
            for fewer, more in pairwise(priced):
                if _each(more) > _each(fewer):
                    yield Text(
                        "Line {position}: a piece costs more at {more} than at {fewer}.",
                        position=more.position,
                        more=more.quantity,
                        fewer=fewer.quantity,
                    )


def _each(line: QuoteLine) -> Decimal:
    return (line.unit_price or 0) * (100 - line.discount_pct)


def of_delivery(order: Order, lines: Sequence[QuoteLine]) -> Iterator[Text]:
    home, country = Company.get().country, delivery.place_of(order).country
    rates = {line.tax_pct or 0 for line in lines if line.is_goods}
    if home and country == home and 0 in rates:
        yield Text("The goods stay in your own country, but no tax is charged. Check that.")
    elif home and country not in ("", home) and TaxRate.objects.filter(usual=True, percent__in=rates - {0}):
        yield Text("The goods go abroad, but your home tax rate is charged. Check that.")


def _of_alternatives(lines: Sequence[QuoteLine]) -> Iterator[Text]:
    """One that was sized by itself is checked for its own job, which may be an easier one."""
    catalogue = snapshot.current()
    for lead, *others in (group.lines for group in choices.groups(lines)):
        for line in others if lead.parameters and not lead.free else ():
            if line.free or line.status == "fail" or line.parameters == lead.parameters:
                continue
            sizing = items.checked(line.code, lead.parameters, catalogue).sizing
            if sizing.get("is_set") and sizing["status"] not in ("ok", line.status):
                yield Text(
                    "Line {position} was sized for another job than line {lead}. For that one: {reason}",
                    position=line.position,
                    lead=lead.position,
                    reason=sizing["objections"],
                )


def _of_terms(quote: Quote, lines: Sequence[QuoteLine]) -> Iterator[Text]:
    departures, customer, company = set(terms.departures(quote)), quote.customer, Company.get()
    discounts = {line.discount_pct for line in lines if line.manual_discount_pct is None and not line.free}
    if departures - set(terms.typed(quote)) or (customer and discounts - {customer.discount_pct}):
        yield Text("The customer's terms have changed. Save the draft again to take them.")
    elif customer and departures & {"price_list", "tax_pct"}:
        yield Text("The price list or the tax rate is not the one that this customer usually has.")
    if quote.vat_id and not vat.is_valid(quote.vat_id, quote.country):
        yield Text("The VAT number {number} is not valid.", number=quote.vat_id)
    elif quote.vat_id and not vat.fits(quote.vat_id, quote.country):
        yield Text("The VAT number {number} is of another country.", number=quote.vat_id)
    is_abroad = company.country and quote.country not in ("", company.country)
    if is_abroad and quote.tax_pct and TaxRate.objects.filter(usual=True, percent=quote.tax_pct).exists():
        yield Text("The customer is abroad, but is charged your home tax rate. Check that.")
    if customer and not letters.recipients(quote):
        yield Text("The customer has no e-mail address, so nothing is sent. Pass the PDF on yourself.")
    if terms.lacks_vat_id(quote):
        yield Text("This tax rate needs the customer's VAT number.")
    if any(line.tax_pct == 0 for line in lines) and not quote.tax_note:
        yield Text("There is no tax, and no legal note that says why.")
    elif quote.tax_note and any(line.tax_pct for line in lines) and not _is_the_rates_note(quote):
        yield Text("Tax is charged, and this note stands under it: {note}", note=quote.tax_note)
    if customer and customer.details_unchecked:
        yield Text("The customer has changed their company, address, country or VAT number.")
    if quote.language == "de" and company.terms and not company.terms_de:
        yield Text("No German terms are entered for the company, so the quote prints the general ones.")


def _is_the_rates_note(quote: Quote) -> bool:
    rate = terms.tax_rate_of(quote.customer)
    return bool(
        rate and rate.percent and rate.percent == quote.tax_pct and "tax_note" not in terms.typed(quote)
    )


def retired(lines: Sequence[QuoteLine]) -> Iterator[Text]:
    catalogue = snapshot.current()
    for line in lines:
        if reason := _why_gone(line, catalogue):
            yield Text("Line {position}: {reason}", position=line.position, reason=reason)


def _why_gone(line: QuoteLine, catalogue: Catalogue) -> str:
    if line.free:
        known = (
            items.request_item(line.code, catalogue) or OwnArticle.objects.filter(number=line.code).exists()
        )
        gone = line.code and not known
        return str(Text("{part} is no longer offered.", part=line.code)) if gone else ""
    try:
        result = items.resolve(line.code, line.parameters, catalogue, suggest=False)
    except ItemError as error:
        return str(error)
    return items.not_offered(result) or " ".join(
        c.message for c in result.checks if c.id in ("availability", "options") and c.status == FAIL
    )
