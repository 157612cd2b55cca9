"""Quotes while they can still change."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import timedelta
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.utils import timezone, translation

from catalog import snapshot
from configurator.notation.text import Text
from configurator.sizing.assessment import Result
from orders import items, money, pricing
from orders.items import ItemError, Wish
from orders.models import Company, Customer, Enquiry, Event, Quote, QuoteLine
from orders.services import Actor, RefusedError, enquiries, log, searchable, terms

MOST_LINES = 2000
_TYPED = ("code", "parameters", "quantity", "reference", "free", "description")
_MANUAL = ("manual_price", "manual_discount_pct", "manual_tax_pct")


class StaleError(RefusedError):
    """Somebody else saved the draft after this copy of it was read."""


def locked(quote_id: int, version: int | None = None) -> Quote:
    quote = Quote.objects.select_for_update(no_key=True).filter(pk=quote_id).first()
    if quote is None:
        raise RefusedError(Text("This draft has been discarded."))
    if quote.status != Quote.Status.DRAFT:
        raise RefusedError(Text("{quote} has been issued. A change needs a new revision.", quote=quote))
    if version is not None and quote.version != version:
        raise StaleError(Text("{name} saved this draft in the meantime.", name=quote.edited_by))
    return quote


def line_for(wish: Wish) -> QuoteLine:
    """What can't be sized is quoted as a free line."""
    return QuoteLine(
        code=wish.code,
        parameters=dict(wish.parameters),
        quantity=wish.quantity,
        reference=wish.reference,
        description=wish.description,
        free=wish.on_request,
    )


def terms_of(customer: Customer | None) -> dict[str, Any]:
    return {"customer": customer, **terms.of(customer)}


@transaction.atomic
def start(
    lines: Iterable[QuoteLine],
    actor: Actor,
    customer: Customer | None = None,
    detail: str = "",
    **fields: Any,
) -> Quote:
    company = Company.get()
    usual = timezone.localdate() + timedelta(days=company.validity_days)
    valid_until = max(usual, previous.last_valid_day) if (previous := fields.get("previous")) else usual
    quote = Quote.objects.create(
        **{**terms_of(customer), "currency": company.currency, **fields}, valid_until=valid_until
    )
    quote.typed_terms = terms.departures(quote)
    _write(quote, list(lines), actor)
    log(Event.Action.DRAFTED, actor, quote, detail)
    enquiries.follow_quotes(quote.enquiry_id)
    return quote


@transaction.atomic
def start_from_enquiry(enquiry_id: int, actor: Actor, customer: Customer | None = None) -> Quote:
    """Without a `customer`, the enquirer's own record, which is made if there is none."""
    enquiry = Enquiry.objects.select_for_update(no_key=True).get(pk=enquiry_id)
    if draft := enquiry.quotes.filter(status=Quote.Status.DRAFT).first():
        return draft  # a double click, or a colleague was quicker
    if customer is None:
        customer = enquiry.customer = enquiry.customer or Customer.objects.create(**enquiry.contact_fields())
        enquiry.save(update_fields=["customer"])
    lines = (
        line_for(
            Wish(line.code, line.description, line.quantity, line.reference, line.parameters, line.on_request)
        )
        for line in enquiry.lines.all()
    )
    language = enquiry.language if customer == enquiry.customer else customer.language
    return start(lines, actor, customer, enquiry=enquiry, language=language)


def copy(source: Quote, actor: Actor) -> Quote:
    """A new quote at today's list prices. What was typed by hand is kept, in its currency."""
    fields = {
        "language": source.language,
        "note": source.note,
        "lead_time": source.lead_time,
        "currency": source.currency,
    }
    price_list = pricing.list_for(source.customer)
    same_currency = price_list if price_list and price_list.currency == source.currency else None
    lines = _copies(source)
    for line in lines:
        _release(line, line.held)
    return start(lines, actor, source.customer, f"← {source}", price_list=same_currency, **fields)


@transaction.atomic
def revise(quote_id: int, actor: Actor) -> Quote:
    """The next revision, with the prices as they were quoted. The old one stays open until it is issued."""
    source = Quote.objects.select_for_update(no_key=True).get(pk=quote_id)
    if successor := Quote.objects.filter(previous=source).first():
        return successor
    if source.status not in (Quote.Status.ISSUED, Quote.Status.DECLINED, Quote.Status.WITHDRAWN):
        raise RefusedError(Text("This quote can no longer be revised. Copy it instead."))
    names = (
        "number",
        "enquiry",
        "price_list",
        "currency",
        "language",
        "tax_pct",
        "lead_time",
        "note",
        "internal_note",
    )
    kept = {name: getattr(source, name) for name in names}
    if source.price_list and source.price_list.currency != source.currency:
        kept["price_list"] = None
    revision = start(
        _copies(source), actor, source.customer, previous=source, revision=source.revision + 1, **kept
    )
    # Where the list or the customer's discount has moved since, the quoted figure stands as a manual one.
    lines = list(revision.lines.all())
    for line, before in zip(lines, source.lines.all(), strict=True):
        if line.unit_price != before.unit_price:
            line.manual_price, line.held = before.unit_price, [*line.held, "manual_price"]
        if line.discount_pct != before.discount_pct:
            line.manual_discount_pct, line.held = before.discount_pct, [*line.held, "manual_discount_pct"]
    _write(revision, lines, actor)
    return revision


def _copies(source: Quote) -> list[QuoteLine]:
    return [
        QuoteLine(**{name: getattr(line, name) for name in (*_TYPED, *_MANUAL, "held")})
        for line in source.lines.all()
    ]


def _release(line: QuoteLine, names: Sequence[str]) -> None:
    for name in set(names) & set(line.held):
        setattr(line, name, None)
    line.held = [name for name in line.held if name not in names]


def _change(line: QuoteLine, values: Mapping[str, Any]) -> None:
    changed = {name for name, value in values.items() if getattr(line, name) != value}
    for name in changed:
        setattr(line, name, values[name])
    line.held = [name for name in line.held if name not in changed]
    if "quantity" in changed:  # the price was quoted for another quantity, perhaps with its break
        _release(line, ["manual_price"])


@transaction.atomic
def save(
    quote_id: int,
    version: int,
    actor: Actor,
    header: Mapping[str, Any] | None = None,
    changes: Mapping[int, Mapping[str, Any] | None] | None = None,
    added: Sequence[QuoteLine] = (),
    digest: str = "",
) -> Quote:
    """`changes` holds new values by line id, or None to remove the line."""
    if digest and (quote := locked(quote_id)).save_digest == digest:
        return quote
    quote, header, changes = locked(quote_id, version), dict(header or {}), changes or {}
    quote.lines.filter(pk__in=[pk for pk, values in changes.items() if values is None]).delete()
    lines = list(quote.lines.all())
    for line in lines:
        _change(line, changes.get(line.pk) or {})
    has_manual_prices = any(line.manual_price for line in lines)
    same_customer = header.get("customer", quote.customer) == quote.customer
    terms.apply(quote, header, keep_currency=has_manual_prices and same_customer)
    if quote.price_list and quote.price_list.currency != quote.currency and has_manual_prices:
        text = Text(
            "The manual prices are in {old}, but {price_list} is in {new}. Clear them, or keep the list.",
            old=quote.currency,
            new=quote.price_list.currency,
            price_list=quote.price_list,
        )
        raise RefusedError(text)
    quote.version, quote.save_digest = quote.version + 1, digest
    _write(quote, [*lines, *added], actor)
    return quote


def follow_customer(customer_id: int, actor: Actor) -> None:
    """After a change of the record. A draft that refuses is told at its review."""
    found = Quote.objects.filter(customer=customer_id, status=Quote.Status.DRAFT)
    for pk, version in found.values_list("pk", "version"):
        with suppress(RefusedError):
            save(pk, version, actor)


@transaction.atomic
def discard(quote_id: int, actor: Actor) -> None:
    quote = locked(quote_id)
    log(Event.Action.DISCARDED, actor, quote.previous or quote, str(quote))
    quote.delete()
    enquiries.follow_quotes(quote.enquiry_id)


def size(quote: Quote, lines: Iterable[QuoteLine]) -> list[tuple[QuoteLine, Result]]:
    """Checks the product lines against today's catalogue, and notes the outcome in them."""
    catalogue, sized = snapshot.current(), []
    with translation.override(quote.language):
        for line in (line for line in lines if not line.free):
            try:
                result = items.resolve(line.code, line.parameters, catalogue)
            except ItemError as error:
                line.sizing = {"status": "fail", "objections": str(error)}
            else:
                line.sizing, line.description = items.record(result), items.describe(result)
                sized.append((line, result))
    return sized


def offers(quote: Quote, sized: Sequence[tuple[QuoteLine, Result]]) -> list[tuple[QuoteLine, pricing.Offer]]:
    found = pricing.offers(quote.price_list, [(result, line.quantity) for line, result in sized])
    return [(line, offer) for (line, _result), offer in zip(sized, found, strict=True)]


def _write(quote: Quote, lines: list[QuoteLine], actor: Actor) -> None:
    """Sizes and prices the lines anew, leaving the manual figures alone, and saves everything."""
    if len(lines) > MOST_LINES:
        raise RefusedError(Text("A quote holds at most {most} lines.", most=MOST_LINES))
    customer_discount = quote.customer.discount_pct if quote.customer else Decimal(0)
    for position, line in enumerate(lines, 1):
        line.quote, line.position, line.list_price, line.lead_time_days = quote, position, None, None
        usual_discount = Decimal(0) if line.free else customer_discount
        line.discount_pct = usual_discount if line.manual_discount_pct is None else line.manual_discount_pct
        line.tax_pct = quote.tax_pct if line.manual_tax_pct is None else line.manual_tax_pct
    for line, offer in offers(quote, size(quote, lines)):
        line.list_price, line.lead_time_days, line.sizing["unpriced"] = offer
    if sum(abs(line.quantity * (line.unit_price or Decimal(0))) for line in lines) > money.LARGEST_AMOUNT:
        raise RefusedError(Text("The total is too large to be meant. Check quantities and prices."))
    stored = [field.name for field in QuoteLine._meta.concrete_fields if not field.primary_key]
    QuoteLine.objects.bulk_update([line for line in lines if line.pk], stored, batch_size=50)
    QuoteLine.objects.bulk_create([line for line in lines if not line.pk])
    if quote.price_list:
        quote.currency = quote.price_list.currency
    quote.demo = bool(quote.price_list and quote.price_list.demo)
    nets = [line.net for line in lines]
    quote.net_total = None if None in nets or not nets else sum(filter(None, nets), Decimal(0))
    quote.buyer = (
        {**quote.customer.contact_fields(), "vat_id": quote.customer.vat_id} if quote.customer else {}
    )
    quote.edited_by, quote.edited_at = actor.name, timezone.now()
    quote.search_text = search_text(quote, lines)
    quote.save()


def search_text(quote: Quote, lines: Iterable[QuoteLine]) -> str:
    words = dict.fromkeys(text for line in lines for text in (line.code, line.reference))
    return searchable(
        quote, quote.enquiry, *(quote.buyer.get(name) for name in ("company", "name", "email")), *words
    )
