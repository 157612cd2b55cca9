"""Quotes while they can still change."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone, translation

from catalog import snapshot
from configurator.notation.text import Text
from configurator.sizing.assessment import Result
from orders.lines import choices, items
from orders.lines.items import ItemError, RequestedLine
from orders.models import Company, Customer, Event, OwnArticle, Quote, QuoteLine, queries
from orders.models.base import MOST_PIECES
from orders.pricing import prices
from orders.services import Actor, RefusedError, enquiries, log, searchable, terms
from orders.services import lines as draft_lines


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


def line_for(wish: RequestedLine) -> QuoteLine:
    """What can't be sized is quoted as a free line."""
    return QuoteLine(
        code=wish.code,
        parameters=dict(wish.parameters),
        quantity=wish.quantity,
        reference=wish.reference,
        description=wish.description,
        free=wish.on_request,
    )


def fill_from_article(line: QuoteLine, article: OwnArticle, quote: Quote) -> None:
    """Its price and cost are taken only in the quote's currency."""
    line.code, line.description, line.service = (
        article.number,
        article.name_in(quote.language),
        article.service,
    )
    if article.currency == quote.currency:
        line.manual_price, line.manual_cost = article.amount, article.cost


def lines_for(wishes: Iterable[RequestedLine], quote: Quote) -> list[QuoteLine]:
    """A free line that begins with the number of an own article, or is its name, becomes that."""
    lines, known = [line_for(wish) for wish in wishes], list(OwnArticle.objects.all())
    articles = {
        word.casefold(): article
        for article in known
        for word in (article.name, article.name_de, article.number)
    }
    for line in (line for line in lines if line.free and not line.code and line.description.strip()):
        text = line.description.casefold()
        if article := articles.get(text) or articles.get(text.split()[0]):
            fill_from_article(line, article, quote)
    return lines


def terms_of(customer: Customer | None) -> dict[str, Any]:
    return {"customer": customer, **terms.usual_terms(customer)}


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
        **{**terms_of(customer), "currency": company.currency, "engineer": actor.user, **fields},
        valid_until=valid_until,
    )
    terms.apply(quote, {})
    _write(quote, list(lines), actor)
    log(Event.Action.DRAFTED, actor, quote, detail)
    enquiries.follow_quotes(quote.enquiry_id)
    return quote


@transaction.atomic
def start_from_enquiry(
    enquiry_id: int, actor: Actor, customer: Customer | None = None, as_contact: bool = False
) -> Quote:
    """Without a `customer`, the enquirer's own record, which is made if there is none.

    It is addressed to the enquirer if they are a contact of that customer, or become one by `as_contact`.
    """
    enquiry = enquiries.locked(enquiry_id)
    if draft := enquiry.quotes.filter(status=Quote.Status.DRAFT).first():
        return draft  # a double click, or a colleague was quicker
    if enquiry.erased:
        raise RefusedError(enquiries.ERASED)
    enquiry.engineer = enquiry.engineer or actor.user
    if customer is None:
        customer = enquiry.customer = enquiry.customer or Customer.objects.create(**enquiry.contact_fields())
    contact = queries.with_address(customer.contacts.all(), enquiry.email).first()
    is_main = enquiry.email and queries.plain_address(enquiry.email) == queries.plain_address(customer.email)
    if as_contact and not (contact or is_main):
        contact = customer.contacts.create(name=enquiry.name, email=enquiry.email, phone=enquiry.phone)
    enquiry.save(update_fields=["customer", "engineer"])
    language = enquiry.language if customer == enquiry.customer else customer.language
    quote = start(
        [], actor, customer, enquiry=enquiry, language=language, engineer=enquiry.engineer, contact=contact
    )
    wishes = (
        RequestedLine(
            line.code, line.description, line.quantity, line.reference, line.parameters, line.on_request
        )
        for line in enquiry.lines.all()
    )
    _write(quote, lines_for(wishes, quote), actor)
    return quote


def copy(source: Quote, actor: Actor) -> Quote:
    """A new quote at today's list prices. What was typed by hand is kept, in its currency."""
    fields: dict[str, Any] = {
        "contact": source.contact,
        "language": source.language,
        "note": source.note,
        "lead_time": source.lead_time,
        "currency": source.currency,
    }
    price_list = prices.list_for(source.customer)
    fields["price_list"] = price_list if price_list and price_list.currency == source.currency else None
    typed = {name: getattr(source, name) for name in source.typed_terms or ()}
    if (own := typed.get("price_list")) and not (own.valid_today and own.currency == source.currency):
        del typed["price_list"]
    lines = _copies(source)
    for line in lines:
        draft_lines.release(line, line.held)
    return start(lines, actor, source.customer, f"← {source}", **(fields | typed))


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
        "contact",
        "currency",
        "lead_time",
        "note",
        "internal_note",
    )
    kept = {name: getattr(source, name) for name in (*names, *terms.NAMES)}
    kept["engineer"] = source.engineer or actor.user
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
    return [draft_lines.copy_of(line) for line in source.lines.all()]


def edited(
    quote: Quote, header: Mapping[str, Any], changes: draft_lines.Changes, added: Sequence[QuoteLine] = ()
) -> list[QuoteLine]:
    """Changes this copy of the draft and returns its lines, and saves neither."""
    lines = draft_lines.changed(quote.lines.all(), changes)
    same_customer = header.get("customer", quote.customer) == quote.customer
    if quote.customer and not same_customer:  # what was quoted to one, or names one, is not the other's
        header = {"vat_id": "", "country": "", **header, "contact": None}
        for line in lines:
            draft_lines.release(line, line.held)
    has_manual_prices = any(line.manual_price or line.manual_cost for line in lines)
    terms.apply(quote, header, keep_currency=has_manual_prices and same_customer)
    if quote.price_list and quote.price_list.currency != quote.currency and has_manual_prices:
        text = Text(
            "The manual prices are in {old}, but {price_list} is in {new}. Clear them, or keep the list.",
            old=quote.currency,
            new=quote.price_list.currency,
            price_list=quote.price_list,
        )
        raise RefusedError(text)
    return [*lines, *added]


@transaction.atomic
def save(
    quote_id: int,
    version: int,
    actor: Actor,
    header: Mapping[str, Any] | None = None,
    changes: draft_lines.Changes | None = None,
    added: Sequence[QuoteLine] = (),
    digest: str = "",
    move: tuple[int, int] | None = None,
) -> Quote:
    """`changes` is as in `lines.changed`. `move` is a line's id, with −1 for up or 1 for down."""
    if digest and (quote := locked(quote_id)).save_digest == digest:
        return quote
    quote = locked(quote_id, version)
    lines = edited(quote, header or {}, changes or {}, added)
    quote.version, quote.save_digest = quote.version + 1, digest
    _write(quote, draft_lines.moved(lines, *move) if move else lines, actor)
    return quote


@transaction.atomic
def put(
    quote_id: int, wish: RequestedLine, actor: Actor, line_id: int | None = None, replace: bool = False
) -> Quote:
    """Adds a set from the configurator: at the end, as an alternative to a line, or in that line's place."""
    quote, new = locked(quote_id), line_for(wish)
    lines = list(quote.lines.all())
    places = ((group, line) for group in choices.groups(lines) for line in group.lines if line.pk == line_id)
    group, old = next(places, (None, None))
    if line_id is None:
        lines.append(new)
    elif group is None or old is None:
        raise RefusedError(Text("That line has been removed from {quote}.", quote=quote))
    elif replace:
        _replace(old, [line for line in group.lines if choices.same_item(line, old)], wish)
    else:
        new.role = QuoteLine.Role.ALTERNATIVE
        lines.insert(lines.index(group.lines[-1]) + 1, new)
    quote.version, quote.save_digest = quote.version + 1, ""
    _write(quote, lines, actor)
    return quote


def _replace(old: QuoteLine, tiers: Sequence[QuoteLine], wish: RequestedLine) -> None:
    """Its tiers go along and keep their number of sets. A price typed for another product is cleared."""
    per_set = items.checked(wish.code, wish.parameters, snapshot.current()).sizing["quantity_per_set"]
    parameters = draft_lines.inherited(wish.code, wish.parameters, old)
    for line in tiers:
        values: dict[str, Any] = {
            "code": wish.code,
            "parameters": dict(parameters),
            "free": False,
            "service": False,
            "quantity": wish.quantity if line is old else min(MOST_PIECES, line.sets * per_set),
            "reference": wish.reference or line.reference,
        }
        unpriced = {} if line.code == wish.code else {"manual_price": None, "manual_cost": None}
        draft_lines.change(line, values | unpriced)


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
    draft_lines.inherit_applications(lines := list(lines))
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


def _write(quote: Quote, lines: list[QuoteLine], actor: Actor) -> None:
    """These lines become the draft's, and everything is saved."""
    draft_lines.calculate(quote, lines)
    quote.lines.exclude(pk__in=[line.pk for line in lines if line.pk]).delete()
    stored = [field.name for field in QuoteLine._meta.concrete_fields if not field.primary_key]
    QuoteLine.objects.bulk_update([line for line in lines if line.pk], stored, batch_size=30)
    QuoteLine.objects.bulk_create([line for line in lines if not line.pk])
    quote.edited_by, quote.edited_at = actor.name, timezone.now()
    quote.search_text = search_text(quote, lines)
    quote.save()


def search_words(line: QuoteLine) -> tuple[str, ...]:
    return line.code, line.reference, line.description if line.free else ""


def search_text(quote: Quote, lines: Iterable[QuoteLine]) -> str:
    words = dict.fromkeys(text for line in lines for text in search_words(line))
    return searchable(
        quote,
        quote.enquiry,
        *(quote.buyer.get(name) for name in ("company", "name", "email", "number")),
        *words,
    )
