"""An order after its acceptance: confirmed with dates, shipped at once or in parts, or cancelled.

Lines are named by their position in the quote. The customer is told of each step, with the engineer's note.
"""

from collections.abc import Mapping
from datetime import date, timedelta
from typing import Any

from django.db import transaction
from django.db.models import F
from django.utils import timezone, translation

from configurator.notation.text import Text
from orders.documents import pdfs
from orders.lines.choices import Table
from orders.models import Document, Event, Order, OrderLine, Shipment, ShipmentLine
from orders.services import Actor, RefusedError, enquiries, letters, log, searchable

Dates = Mapping[int, date | None]


def likely_delivery(order: Order, line: OrderLine) -> date | None:
    """By the price list's lead time, unless the quote names another."""
    if order.quote.lead_time or (days := line.offered.lead_time_days) is None:
        return None
    return timezone.localdate() + timedelta(days=days)


def move(order_id: int, status: str, actor: Actor, note: str = "") -> None:
    """Received → confirmed → shipped, for the whole order; cancelled until it has shipped."""
    if status == Order.Status.CONFIRMED:
        confirm(order_id, actor, note)
    elif status == Order.Status.SHIPPED:
        ship(order_id, actor, note)
    else:
        _cancel(order_id, status, actor, note)


def locked_for(order_id: int, next_status: str) -> Order:
    """Refuses unless the order can take that step."""
    order = Order.objects.select_for_update(no_key=True).get(pk=order_id)
    if next_status not in order.next_statuses:
        raise RefusedError(
            Text("That step is not possible: the order is now “{status}”.", status=order.get_status_display())
        )
    order.changed_at = timezone.now()
    return order


def letter_context(order: Order, actor: Actor, note: str) -> dict[str, Any]:
    return {"order": order, "quote": order.quote, "note": note, "url": actor.url(order.get_absolute_url())}


def freeze_letter(template: str, order: Order, context: dict[str, Any]) -> Document:
    with translation.override(order.quote.language):
        return pdfs.freeze(template, context, bytes(order.document.logo))


def _set_dates(order: Order, dates: Dates) -> list[OrderLine]:
    """Returns the lines whose date has changed."""
    lines = [
        line
        for line in order.lines.all()
        if line.outstanding and dates.get(line.position, line.delivery_date) != line.delivery_date
    ]
    for line in lines:
        line.delivery_date = dates[line.position]
    OrderLine.objects.bulk_update(lines, ["delivery_date"], batch_size=200)
    return lines


@pdfs.transaction_for_freezing()
def confirm(order_id: int, actor: Actor, note: str = "", dates: Dates | None = None) -> None:
    order = locked_for(order_id, Order.Status.CONFIRMED)
    order.status = Order.Status.CONFIRMED
    _set_dates(order, dates or {})
    context = letter_context(order, actor, note) | {"table": Table.plain(order.agreed), "confirming": True}
    order.confirmation = freeze_letter("pdf/order.html", order, context)
    order.save()
    log(Event.Action.CONFIRMED, actor, order, note)
    context["dated"] = [line for line in order.lines.all() if line.outstanding]
    letters.send("order_moved", context, attach=(f"{order}-confirmation.pdf", order.confirmation))


@transaction.atomic
def reschedule(order_id: int, actor: Actor, note: str, dates: Dates) -> None:
    """The confirmation keeps its dates; the page and an e-mail give the new ones."""
    order = locked_for(order_id, Order.Status.SHIPPED)
    if not (lines := _set_dates(order, dates)):
        raise RefusedError(Text("No date has changed."))
    order.save()
    log(Event.Action.RESCHEDULED, actor, order, note)
    letters.send("order_rescheduled", letter_context(order, actor, note) | {"dated": lines})


@pdfs.transaction_for_freezing()
def ship(
    order_id: int,
    actor: Actor,
    note: str = "",
    quantities: Mapping[int, int] | None = None,
    *,
    carrier: str = "",
    tracking_number: str = "",
    sequence: int | None = None,
) -> Shipment | None:
    """Without `quantities`, all that is outstanding. None if the order has nothing to ship but is done.

    `sequence` is the number that the sender expects it to get, so that one booked twice is noticed.
    """
    order = locked_for(order_id, Order.Status.SHIPPED)
    shipment = Shipment(
        order=order, sequence=order.shipments.count() + 1, carrier=carrier, tracking_number=tracking_number
    )
    if sequence not in (None, shipment.sequence):
        raise RefusedError(Text("A shipment has been booked in the meantime. Check what is still to ship."))
    lines = list(order.lines.all())
    parts = _parts(lines, quantities)
    for part in parts:
        part.shipment = shipment
    if not any(line.outstanding for line in lines):
        order.status = Order.Status.SHIPPED
    context, attachment = letter_context(order, actor, note), None
    if parts:
        context |= {"shipment": shipment, "parts": parts}
        shipment.document = freeze_letter("pdf/delivery_note.html", order, context)
        shipment.save()
        ShipmentLine.objects.bulk_create(parts)
        OrderLine.objects.bulk_update([part.line for part in parts], ["shipped"], batch_size=200)
        attachment = f"{shipment}.pdf", shipment.document
    order.search_text = searchable(order.search_text, tracking_number)
    order.save()
    log(Event.Action.PART_SHIPPED if order.is_open else Event.Action.SHIPPED, actor, order, note)
    letters.send("order_moved", context, attach=attachment)
    return shipment if parts else None


def parts_of(order: Order, quantities: Mapping[int, int] | None) -> list[ShipmentLine]:
    """What `ship` would book. Nothing is saved."""
    return _parts(list(OrderLine.objects.filter(order=order)), quantities)


def _parts(lines: list[OrderLine], quantities: Mapping[int, int] | None) -> list[ShipmentLine]:
    """The lines count them as shipped."""
    due = {line.position: line for line in lines if line.outstanding}
    if quantities is None:
        quantities = {position: line.outstanding for position, line in due.items()}
    parts = [_part(due.get(at), at, count) for at, count in sorted(quantities.items()) if count]
    if due and not parts:
        raise RefusedError(Text("Enter a quantity for at least one line."))
    return parts


def _part(line: OrderLine | None, position: int, quantity: int) -> ShipmentLine:
    if line is None or not 0 < quantity <= line.outstanding:
        left = line.outstanding if line else 0
        raise RefusedError(Text("Line {position}: only {left} left to ship.", position=position, left=left))
    line.shipped += quantity
    return ShipmentLine(line=line, quantity=quantity)


@transaction.atomic
def void_shipment(order_id: int, sequence: int, actor: Actor, reason: str) -> None:
    """Its quantities are outstanding again, unless the order is cancelled. Its number is not used again."""
    order = Order.objects.select_for_update(no_key=True).get(pk=order_id)
    if (shipment := order.shipments.filter(sequence=sequence, voided_at=None).first()) is None:
        raise RefusedError(Text("This shipment does not exist, or has been voided already."))
    if not reason.strip():
        raise RefusedError(Text("Say why the shipment is voided."))
    order.changed_at = shipment.voided_at = timezone.now()
    shipment.void_reason = reason
    shipment.save()
    for part in shipment.lines.all():
        OrderLine.objects.filter(pk=part.line_id).update(shipped=F("shipped") - part.quantity)
    if order.status == Order.Status.SHIPPED:
        order.status = Order.Status.CONFIRMED
    elif order.status == Order.Status.CANCELLED:
        order.kept_total = order.shipped_net
    order.save()
    enquiries.follow_quotes(order.quote.enquiry_id)
    log(Event.Action.VOIDED, actor, order, f"{shipment}: {reason}")
    letters.send("shipment_voided", letter_context(order, actor, reason) | {"shipment": shipment})


@transaction.atomic
def _cancel(order_id: int, status: str, actor: Actor, note: str) -> None:
    """What has been shipped stays so."""
    order = locked_for(order_id, status)
    order.status = Order.Status.CANCELLED
    order.kept_total = order.shipped_net
    order.save()
    enquiries.follow_quotes(order.quote.enquiry_id)
    log(Event.Action.CANCELLED, actor, order, note)
    letters.send("order_moved", letter_context(order, actor, note))
