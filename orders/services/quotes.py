"""Issuing a quote, and what can happen to it afterwards."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.urls import reverse
from django.utils import timezone, translation

from configurator.documents import datasheet, pdf
from configurator.notation.text import Text
from orders import documents, mail
from orders.documents import Appendix
from orders.models import Company, Counter, Event, Order, Quote, QuoteLine
from orders.services import Actor, RefusedError, drafts, enquiries, log, searchable


def obstacles(quote: Quote, lines: Sequence[QuoteLine]) -> Iterator[Text]:
    """What must be settled before the draft can be issued."""
    if quote.customer is None:
        yield Text("Choose a customer.")
    if not lines:
        yield Text("Add at least one line.")
    if quote.valid_until < timezone.localdate():
        yield Text("The last valid day has passed.")
    if any(line.tax_pct is None for line in lines):
        yield Text("Enter the tax rate; 0 if there is none.")
    if quote.net_total is not None and quote.net_total < 0:
        yield Text("The total is below zero.")
    if (
        quote.price_list
        and not quote.price_list.valid_today
        and any(line.manual_price is None for line in lines)
    ):
        yield Text("The price list {name} is not valid today.", name=quote.price_list)
    for line in lines:
        if line.status == "fail":
            text = line.sizing["objections"]
            yield Text(
                "Line {position} fails and cannot be quoted. {reason}", position=line.position, reason=text
            )
        elif line.unit_price is None:
            yield Text("Line {position} has no price.", position=line.position)
    if quote.previous and quote.previous.status == Quote.Status.ACCEPTED:
        yield Text(
            "The customer has accepted {quote} in the meantime. Copy it for a new quote.",
            quote=quote.previous,
        )


def unprintable(quote: Quote, lines: Sequence[QuoteLine], actor: Actor) -> str:
    """The characters of the draft that its PDF would lack."""
    company = Company.get()
    texts = [
        *(quote.customer.contact_fields().values() if quote.customer else ()),
        *(company.name, company.address, company.phone, company.email, company.footer),
        company.terms_in(quote.language),
        *(quote.buyer.get("vat_id", ""), quote.note, quote.lead_time, actor.name),
        *(text for line in lines for text in (line.code, line.description, line.reference)),
    ]
    return pdf.unprintable("".join(texts))


def issue(quote_id: int, version: int, actor: Actor, approved_by: str = "") -> Quote:
    """Freezes the draft as it was at `version`. A second call finds it issued, and changes nothing."""
    with transaction.atomic():
        if done := _issued_already(quote_id, version):
            return done
        quote = drafts.locked(quote_id, version)
        lines = list(quote.lines.all())
    # The datasheets take a second each and need no number, so they are made while nothing is locked.
    parts_before = [_parts(line) for line in lines]
    sized = drafts.size(quote, lines)
    _require_ready(quote, lines, approved_by)
    if parts_before != [_parts(line) for line in lines]:
        raise RefusedError(
            Text("The catalogue has changed a line's parts since it was priced. Save the draft again.")
        )
    sets = {(r.code, *sorted(r.application.parameters.items())): r for _line, r in sized if r.guide}
    with translation.override(quote.language):
        appendices = [Appendix.of(datasheet.html(result, actor.site_url)) for result in sets.values()]
    with transaction.atomic():
        return _issued_already(quote_id, version) or _freeze(
            quote_id, version, lines, appendices, actor, approved_by
        )


def _issued_already(quote_id: int, version: int) -> Quote | None:
    quote = Quote.objects.select_for_update(no_key=True).filter(pk=quote_id).first()
    return quote if quote and quote.status != Quote.Status.DRAFT and quote.version == version else None


def _parts(line: QuoteLine) -> list[tuple[str, int]]:
    return [(part["part"], part["quantity"]) for part in line.sizing.get("bom", ())]


def _require_ready(quote: Quote, lines: Sequence[QuoteLine], approved_by: str) -> None:
    if reasons := list(obstacles(quote, lines)):
        raise RefusedError(" ".join(map(str, reasons)))
    if not approved_by and any(line.status == "approval" for line in lines):
        raise RefusedError(Text("A set needs the maker's approval. Say who confirmed it."))


def _freeze(
    quote_id: int,
    version: int,
    lines: list[QuoteLine],
    appendices: list[Appendix],
    actor: Actor,
    approved_by: str,
) -> Quote:
    quote = drafts.locked(quote_id, version)
    if quote.previous_id:
        quote.previous = Quote.objects.select_for_update(no_key=True).get(pk=quote.previous_id)
    _require_ready(quote, lines, approved_by)
    assert quote.customer is not None
    QuoteLine.objects.bulk_update(lines, ["sizing", "description"], batch_size=50)
    company = Company.get()
    quote.seller = {"name": str(company), "terms": company.terms_in(quote.language)} | {
        n: getattr(company, n) for n in ("address", "email", "phone", "footer")
    }
    quote.buyer = {**quote.customer.contact_fields(), "vat_id": quote.customer.vat_id}
    quote.owner = _owner(quote)
    quote.status, quote.issued_at, quote.issued_by = Quote.Status.ISSUED, timezone.now(), actor.name
    quote.approved_by = approved_by if any(line.status == "approval" for line in lines) else ""
    enquiries.lock(quote.enquiry_id)
    quote.number = quote.number or Counter.next_number("Q")
    quote.search_text = drafts.search_text(quote, lines)
    context = {"quote": quote, "url": actor.url(quote.get_absolute_url()), "sheet_count": len(appendices)}
    with translation.override(quote.language):
        quote.document = documents.freeze("pdf/quote.html", context, bytes(company.logo), appendices)
    quote.save()
    if quote.approved_by:
        log(Event.Action.APPROVED, actor, quote, quote.approved_by)
    log(Event.Action.ISSUED, actor, quote, str(quote))
    if previous := quote.previous:
        previous.status = Quote.Status.SUPERSEDED
        previous.save(update_fields=["status"])
        log(Event.Action.SUPERSEDED, actor, previous, f"{previous} → {quote}")
    enquiries.follow_quotes(quote.enquiry_id)
    attachment = f"{quote}.pdf", quote.document
    mail.queue("quote_issued", context, [quote.buyer["email"]], language=quote.language, attach=attachment)
    return quote


def _owner(quote: Quote) -> User | None:
    """The account that asked for it, or the customer's if that has proved its address."""
    customer, enquiry = quote.customer, quote.enquiry
    if enquiry and enquiry.owner and enquiry.customer == customer:
        return enquiry.owner
    return customer.user if customer and customer.verified else None


def _open(quote: Quote) -> Quote:
    reasons = {
        Quote.EXPIRED: Text("This quote has expired. Ask us to extend it."),
        Quote.Status.SUPERSEDED: Text("This quote has been replaced by a newer revision."),
        Quote.Status.DECLINED: Text("This quote has been declined."),
        Quote.Status.WITHDRAWN: Text("This quote has been withdrawn."),
        Quote.Status.ACCEPTED: Text("This quote has been accepted."),
        Quote.Status.DRAFT: Text("This quote has not been issued."),
    }
    if reason := reasons.get(quote.state):
        raise RefusedError(reason)
    return quote


@transaction.atomic
def accept(
    quote_id: int, actor: Actor, *, purchase_order: str, accepted_by: str, delivery_address: str
) -> Order:
    """Whoever comes second gets the order that the first one made."""
    quote = Quote.objects.select_for_update(no_key=True).get(pk=quote_id)
    if quote.status == Quote.Status.ACCEPTED:
        return quote.order
    _open(quote).status = Quote.Status.ACCEPTED
    quote.save(update_fields=["status"])
    enquiries.follow_quotes(quote.enquiry_id)
    order = Order(
        quote=quote,
        number=Counter.next_number("O"),
        purchase_order=purchase_order,
        accepted_by=accepted_by,
        delivery_address=delivery_address,
    )
    order.search_text = searchable(order.number, purchase_order, quote.search_text)
    context: dict[str, Any] = {"order": order, "quote": quote, "url": actor.url(order.get_absolute_url())}
    assert quote.document is not None
    with translation.override(quote.language):
        order.document = documents.freeze("pdf/order.html", context, bytes(quote.document.logo))
    order.save()
    log(
        Event.Action.ACCEPTED,
        actor._replace(name=actor.name or accepted_by),
        order,
        f"{order}, {purchase_order}, {accepted_by}",
    )
    mail.queue(
        "order_received",
        context,
        [quote.buyer["email"]],
        language=quote.language,
        attach=(f"{order}.pdf", order.document),
    )
    desk_url = actor.url(reverse("desk-order", args=[order.pk]))
    mail.queue(
        "sales_order", {**context, "url": desk_url}, mail.sales_addresses(), reply_to=quote.buyer["email"]
    )
    return order


@transaction.atomic
def decline(quote_id: int, actor: Actor, reason: str) -> None:
    quote = Quote.objects.select_for_update(no_key=True).get(pk=quote_id)
    if quote.status == Quote.Status.DECLINED:
        return
    _open(quote).status = Quote.Status.DECLINED
    quote.save(update_fields=["status"])
    enquiries.follow_quotes(quote.enquiry_id)
    log(Event.Action.DECLINED, actor._replace(name=actor.name or quote.buyer["name"]), quote, reason)
    context = {"quote": quote, "reason": reason, "url": actor.url(reverse("desk-quote", args=[quote.pk]))}
    mail.queue("sales_declined", context, mail.sales_addresses(), reply_to=quote.buyer["email"])


@transaction.atomic
def extend(quote_id: int, actor: Actor, until: date) -> None:
    """The PDF keeps its date; the page and the log show the new one."""
    quote = Quote.objects.select_for_update(no_key=True).get(pk=quote_id)
    if quote.status != Quote.Status.ISSUED:
        raise RefusedError(Text("Only an open or expired quote can be extended."))
    if until <= quote.last_valid_day or until < timezone.localdate():
        raise RefusedError(Text("The new last day must be later than the present one, and not in the past."))
    log(Event.Action.EXTENDED, actor, quote, f"{quote.last_valid_day} → {until}")
    quote.extended_until = until
    quote.save(update_fields=["extended_until"])
    context = {"quote": quote, "url": actor.url(quote.get_absolute_url())}
    mail.queue("quote_extended", context, [quote.buyer["email"]], language=quote.language)


@transaction.atomic
def withdraw(quote_id: int, actor: Actor, note: str) -> None:
    quote = Quote.objects.select_for_update(no_key=True).get(pk=quote_id)
    if quote.status == Quote.Status.WITHDRAWN:
        return
    if quote.status != Quote.Status.ISSUED:
        raise RefusedError(Text("Only an open or expired quote can be withdrawn."))
    quote.status = Quote.Status.WITHDRAWN
    quote.save(update_fields=["status"])
    enquiries.follow_quotes(quote.enquiry_id)
    log(Event.Action.WITHDRAWN, actor, quote, note)
    context = {"quote": quote, "note": note}
    mail.queue("quote_withdrawn", context, [quote.buyer["email"]], language=quote.language)
