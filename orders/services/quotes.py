"""Issuing a quote, and what can happen to it afterwards."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone, translation

from configurator.documents import pdf
from configurator.notation.text import Text
from orders.accounts.roles import name_of
from orders.documents import pdfs
from orders.documents.pdfs import Appendix
from orders.lines import choices
from orders.mail import sending
from orders.models import Company, Counter, Event, Order, OrderLine, Quote, QuoteLine
from orders.services import (
    Actor,
    RefusedError,
    approvals,
    desk_path,
    drafts,
    enquiries,
    letters,
    log,
    searchable,
    terms,
)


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
    if quote.incoterm and not quote.incoterm_place:
        yield Text("An Incoterm needs its place.")
    if lines and not choices.as_offered(lines):
        yield Text("At least one line must not be optional.")
    if quote.net_total is not None and quote.net_total < 0:
        yield Text("The total is below zero.")
    elif quote.net_total is not None and choices.least_net(lines) < 0:
        yield Text("The customer could choose lines whose total is below zero.")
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
        *terms.buyer(quote).values(),
        *(company.name, company.address, company.phone, company.email, company.footer),
        company.terms_in(quote.language),
        *(quote.vat_id, quote.note, quote.lead_time, quote.payment_terms, quote.incoterm_place),
        *(quote.tax_note, quote.salutation, name_of(quote.engineer) or actor.name),
        *(text for line in lines for text in (line.code, line.description, line.reference)),
    ]
    return pdf.unprintable("".join(texts))


def issue(
    quote_id: int,
    version: int,
    actor: Actor,
    approved_by: str | Mapping[str, str] = "",
    attach: str = letters.Attach.SHORT,
) -> Quote:
    """Freezes the draft as it was at `version`. A second call finds it issued, and changes nothing.

    `approved_by` is by maker; a single text counts for every maker.
    """
    with transaction.atomic():
        if done := _issued_already(quote_id, version):
            return done
        quote = drafts.locked(quote_id, version)
        lines = list(quote.lines.all())
    # The datasheets take a second each and need no number, so they are made while nothing is locked.
    parts_before = [_parts(line) for line in lines]
    sized = drafts.size(quote, lines)
    if isinstance(approved_by, str):
        approved_by = dict.fromkeys(approvals.needed(lines), approved_by)
    _require_ready(quote, lines, approved_by)
    if parts_before != [_parts(line) for line in lines]:
        raise RefusedError(
            Text("The catalogue has changed a line's parts since it was priced. Save the draft again.")
        )
    sets = letters.distinct_sets(result for _line, result in sized)
    appendices = letters.datasheets(sets, quote.language, actor, letters.Attach(attach), approved_by)
    with pdfs.transaction_for_freezing():
        return _issued_already(quote_id, version) or _freeze(
            quote_id, version, lines, appendices, actor, approved_by
        )


def _issued_already(quote_id: int, version: int) -> Quote | None:
    quote = Quote.objects.select_for_update(no_key=True).filter(pk=quote_id).first()
    return quote if quote and quote.status != Quote.Status.DRAFT and quote.version == version else None


def _parts(line: QuoteLine) -> list[tuple[str, int]]:
    return [(part["part"], part["quantity"]) for part in line.sizing.get("bom", ())]


def _require_ready(quote: Quote, lines: Sequence[QuoteLine], approved_by: Mapping[str, str]) -> None:
    if reasons := list(obstacles(quote, lines)):
        raise RefusedError(" ".join(map(str, reasons)))
    approvals.require(lines, approved_by)


def _freeze(
    quote_id: int,
    version: int,
    lines: list[QuoteLine],
    appendices: list[Appendix],
    actor: Actor,
    approved_by: Mapping[str, str],
) -> Quote:
    quote = drafts.locked(quote_id, version)
    if quote.previous_id:
        quote.previous = Quote.objects.select_for_update(no_key=True).get(pk=quote.previous_id)
    _require_ready(quote, lines, approved_by)
    approved = approvals.needed(lines)
    for maker, its_lines in approved.items():
        for line in its_lines:
            line.sizing["approved_by"] = approved_by[maker]
    QuoteLine.objects.bulk_update(lines, ["parameters", "sizing", "description"], batch_size=50)
    company = Company.get()
    letters.name_parties(quote, company)
    quote.owner = _owner(quote)
    quote.status, quote.issued_at, quote.issued_by = Quote.Status.ISSUED, timezone.now(), actor.name
    quote.approved_by = "; ".join(dict.fromkeys(approved_by[maker] for maker in approved))[:200]
    enquiries.lock(quote.enquiry_id)
    quote.number = quote.number or Counter.next_number("Q")
    quote.search_text = drafts.search_text(quote, lines)
    context = letters.context(quote, lines, actor.url(quote.get_absolute_url()), len(appendices))
    with translation.override(quote.language):
        quote.document = pdfs.freeze("pdf/quote.html", context, bytes(company.logo), appendices)
    quote.save()
    for maker in approved:
        log(Event.Action.APPROVED, actor, quote, f"{maker}: {approved_by[maker]}")
    log(Event.Action.ISSUED, actor, quote, str(quote))
    if previous := quote.previous:
        previous.status, previous.unanswered = Quote.Status.SUPERSEDED, False
        previous.save(update_fields=["status", "unanswered"])
        log(Event.Action.SUPERSEDED, actor, previous, f"{previous} → {quote}")
    enquiries.follow_quotes(quote.enquiry_id)
    letters.send("quote_issued", context, attach=(f"{quote}.pdf", quote.document))
    if quote.instant:
        notice = {**context, "url": actor.url(desk_path(quote))}
        sending.queue(
            "sales_instant", notice, sending.sales_addresses(quote.engineer), reply_to=quote.buyer["email"]
        )
    return quote


def _owner(quote: Quote) -> User | None:
    """The account that asked for it, or the customer's if that has proved its address."""
    customer, enquiry = quote.customer, quote.enquiry
    if enquiry and enquiry.owner and enquiry.customer == customer:
        return enquiry.owner
    if quote.contact:
        return quote.contact.user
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


@pdfs.transaction_for_freezing()
def accept(
    quote_id: int,
    actor: Actor,
    *,
    purchase_order: str,
    accepted_by: str,
    delivery_address: str,
    positions: Collection[int] | None = None,
    delivery_country: str = "",
    orderer_email: str = "",
) -> Order:
    """Whoever comes second gets the order that the first one made.

    `positions` are the customer's choices; without them the order holds the lines as offered.
    """
    quote = Quote.objects.select_for_update(no_key=True).get(pk=quote_id)
    if quote.status == Quote.Status.ACCEPTED:
        return quote.order
    _open(quote).status = Quote.Status.ACCEPTED
    try:
        table = choices.Table.plain(choices.chosen(list(quote.lines.all()), positions))
    except ValueError as error:
        raise RefusedError(*error.args) from None
    assert table.net is not None
    unanswered, quote.unanswered = quote.unanswered, False  # its messages go on with the order
    quote.save(update_fields=["status", "unanswered"])
    enquiries.follow_quotes(quote.enquiry_id)
    order = Order(
        unanswered=unanswered,
        quote=quote,
        net_total=table.net,
        engineer=quote.engineer,
        number=Counter.next_number("O"),
        purchase_order=purchase_order,
        accepted_by=accepted_by,
        delivery_address=delivery_address,
        delivery_country=delivery_country,
        orderer_email=orderer_email,
    )
    order.search_text = searchable(order.number, purchase_order, quote.search_text)
    context = {"order": order, "quote": quote, "table": table, "url": actor.url(order.get_absolute_url())}
    assert quote.document is not None
    with translation.override(quote.language):
        order.document = pdfs.freeze("pdf/order.html", context, bytes(quote.document.logo))
    order.save()
    OrderLine.objects.bulk_create(
        OrderLine(order=order, offered=line, quantity=line.quantity) for line in table.counted
    )
    log(
        Event.Action.ACCEPTED,
        actor._replace(name=actor.name or accepted_by),
        order,
        f"{order}, {purchase_order}, {accepted_by}",
    )
    letters.send("order_received", context, attach=(f"{order}.pdf", order.document))
    notice = {**context, "url": actor.url(desk_path(order))}
    sending.queue(
        "sales_order", notice, sending.sales_addresses(quote.engineer), reply_to=quote.buyer["email"]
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
    context = {"quote": quote, "reason": reason, "url": actor.url(desk_path(quote))}
    sending.queue(
        "sales_declined", context, sending.sales_addresses(quote.engineer), reply_to=quote.buyer["email"]
    )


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
    letters.send("quote_extended", context)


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
    letters.send("quote_withdrawn", context)
