from django.db import transaction
from django.utils import timezone

from configurator.notation.text import Text
from orders import mail
from orders.models import Event, Order
from orders.services import Actor, RefusedError, log


@transaction.atomic
def move(order_id: int, status: str, actor: Actor, note: str = "") -> None:
    """Received → confirmed → shipped; cancelled until it has shipped. The customer gets the note too."""
    order = Order.objects.select_for_update(no_key=True).get(pk=order_id)
    if status not in order.next_statuses:
        raise RefusedError(
            Text("That step is not possible: the order is now “{status}”.", status=order.get_status_display())
        )
    order.status, order.changed_at = status, timezone.now()
    order.save(update_fields=["status", "changed_at"])
    log(Event.Action(status), actor, order, note)
    context = {"order": order, "note": note, "url": actor.url(order.get_absolute_url())}
    mail.queue("order_moved", context, [order.quote.buyer["email"]], language=order.quote.language)
