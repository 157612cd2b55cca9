from datetime import date, timedelta

from django.db import transaction
from django.utils import timezone, translation

from configurator.notation.text import Text
from orders import documents, mail
from orders.models import Event, Order
from orders.services import Actor, RefusedError, enquiries, log


def likely_delivery(order: Order) -> date | None:
    """By the price list's lead times, if it has one for each product and the quote names no other."""
    days = [line.lead_time_days for line in order.quote.lines.all() if line.code]
    if order.quote.lead_time or not days or None in days:
        return None
    return timezone.localdate() + timedelta(days=max(day or 0 for day in days))


@transaction.atomic
def move(order_id: int, status: str, actor: Actor, note: str = "", delivery_date: date | None = None) -> None:
    """Received → confirmed → shipped; cancelled until it has shipped. The customer gets the note too."""
    order = Order.objects.select_for_update(no_key=True).get(pk=order_id)
    if status not in order.next_statuses:
        raise RefusedError(
            Text("That step is not possible: the order is now “{status}”.", status=order.get_status_display())
        )
    order.status, order.changed_at = status, timezone.now()
    quote, attachment = order.quote, None
    context = {"order": order, "note": note, "url": actor.url(order.get_absolute_url())}
    if status == Order.Status.CONFIRMED:
        order.delivery_date = delivery_date
        with translation.override(quote.language):
            order.confirmation = documents.freeze(
                "pdf/order.html", {**context, "quote": quote}, bytes(order.document.logo)
            )
        attachment = f"{order}.pdf", order.confirmation
    order.save(update_fields=["status", "changed_at", "delivery_date", "confirmation"])
    if status == Order.Status.CANCELLED:
        enquiries.follow_quotes(quote.enquiry_id)
    log(Event.Action(status), actor, order, note)
    mail.queue("order_moved", context, [quote.buyer["email"]], language=quote.language, attach=attachment)
