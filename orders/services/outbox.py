"""What the desk can do about an e-mail that failed."""

from django.db import transaction

from configurator.notation.text import Text
from orders.mail import sending
from orders.models import Event, Mail, Quote
from orders.services import Actor, RefusedError, log

_TOO_LATE = Text("This e-mail has gone out in the meantime, or is going out just now.")


@transaction.atomic
def resend(mail_id: int, actor: Actor, to: str = "") -> None:
    void = Quote.objects.filter(status__in=(Quote.Status.WITHDRAWN, Quote.Status.SUPERSEDED))
    if void.filter(document__mail=mail_id).exists():
        raise RefusedError(Text("This quote has been withdrawn or replaced, so its offer is not sent again."))
    if (again := sending.send_again(mail_id, to)) is None:
        raise RefusedError(_TOO_LATE)
    if again.about:
        log(Event.Action.RESENT, actor, again.about, f"{again} → {', '.join(again.lacking)}")


@transaction.atomic
def drop(mail_id: int, actor: Actor) -> None:
    if (failed := Mail.failed().select_for_update().filter(pk=mail_id).first()) is None:
        raise RefusedError(_TOO_LATE)
    if failed.about:
        log(Event.Action.DROPPED, actor, failed.about, f"{failed}. {failed.error}")
    failed.delete()
