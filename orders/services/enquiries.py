import hashlib
import json
from collections.abc import Mapping, Sequence

from django.db import IntegrityError, transaction
from django.utils.translation import get_language

from configurator.notation.text import Text
from orders.lines.items import RequestedLine
from orders.mail import sending
from orders.models import Counter, Customer, Enquiry, EnquiryLine, Event, Order, Quote
from orders.models.base import new_token
from orders.services import Actor, RefusedError, desk_path, log, searchable

ERASED = Text("The personal data of this enquiry has been erased.")


def digest(*values: object) -> str:
    return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()


def sent_before(key: str, request_digest: str) -> Enquiry | None:
    """The enquiry that this key made. Another request under the same key must not be shown its link."""
    enquiry = Enquiry.objects.filter(request_key=digest(key)).first() if key else None
    if enquiry and enquiry.request_digest != request_digest:
        raise RefusedError(Text("This key was already used for a different enquiry."))
    return enquiry


def submit(
    contact: Mapping[str, str],
    wishes: Sequence[RequestedLine],
    actor: Actor,
    *,
    key: str = "",
    request_digest: str = "",
) -> Enquiry:
    """`contact` holds the enquiry's text fields. A repeat with the same key gets the first enquiry."""
    try:
        return sent_before(key, request_digest) or _create(contact, wishes, actor, key, request_digest)
    except IntegrityError:  # the repeat overtook us
        if enquiry := sent_before(key, request_digest):
            return enquiry
        raise


@transaction.atomic
def _create(
    contact: Mapping[str, str], wishes: Sequence[RequestedLine], actor: Actor, key: str, request_digest: str
) -> Enquiry:
    enquiry = Enquiry(
        **{"language": get_language(), **contact},
        number=Counter.next_number("E"),
        owner=actor.user,
        customer=Customer.objects.filter(user=actor.user).first() if actor.user else None,
        request_key=digest(key or new_token()),
        request_digest=request_digest,
    )
    words = (text for wish in wishes for text in (wish.code, wish.reference))
    enquiry.search_text = searchable(
        enquiry.number, enquiry.company, enquiry.name, enquiry.email, *dict.fromkeys(words)
    )
    enquiry.save()
    EnquiryLine.objects.bulk_create(
        EnquiryLine(enquiry=enquiry, **{**wish._asdict(), "parameters": dict(wish.parameters)})
        for wish in wishes
    )
    log(Event.Action.ENQUIRED, actor._replace(name=actor.name or enquiry.name), enquiry)
    context = {"enquiry": enquiry, "lines": wishes}
    sending.queue(
        "enquiry_received",
        {**context, "url": actor.url(enquiry.get_absolute_url())},
        [enquiry.email],
        language=enquiry.language,
    )
    desk_url = actor.url(desk_path(enquiry))
    sending.queue(
        "sales_enquiry", {**context, "url": desk_url}, sending.sales_addresses(), reply_to=enquiry.email
    )
    return enquiry


@transaction.atomic
def close(enquiry_id: int, actor: Actor, reason: str) -> None:
    enquiry = locked(enquiry_id)
    if not enquiry.is_open:
        raise RefusedError(Text("This enquiry is already finished."))
    enquiry.status = Enquiry.Status.CLOSED
    enquiry.save(update_fields=["status"])
    log(Event.Action.CLOSED, actor, enquiry, reason)


@transaction.atomic
def reopen(enquiry_id: int, actor: Actor) -> None:
    enquiry = locked(enquiry_id)
    if enquiry.erased:
        raise RefusedError(ERASED)
    if enquiry.status != Enquiry.Status.CLOSED:
        raise RefusedError(Text("This enquiry is not closed."))
    follow_quotes(enquiry_id, when_all_declined=Enquiry.Status.IN_PROGRESS)
    log(Event.Action.REOPENED, actor, enquiry)


def locked(enquiry_id: int) -> Enquiry:
    """Erasure and expiry delete an enquiry that has no quote, perhaps while we wait for it."""
    if enquiry := Enquiry.objects.select_for_update(no_key=True).filter(pk=enquiry_id).first():
        return enquiry
    raise RefusedError(ERASED)


def lock(enquiry_id: int | None) -> Enquiry | None:
    return locked(enquiry_id) if enquiry_id else None


def follow_quotes(enquiry_id: int | None, when_all_declined: Enquiry.Status = Enquiry.Status.CLOSED) -> None:
    """An enquiry is as far as the furthest of its quotes. An order cancelled whole leaves it open."""
    if (enquiry := lock(enquiry_id)) is None:
        return
    present = {
        Quote.Status.WITHDRAWN if of_order == Order.Status.CANCELLED and not shipment else status
        for status, of_order, shipment in enquiry.quotes.values_list(
            "status", "order__status", "order__shipments"
        )
    }
    stages = (
        (Quote.Status.ACCEPTED, Enquiry.Status.ORDERED),
        (Quote.Status.ISSUED, Enquiry.Status.QUOTED),
        (Quote.Status.DRAFT, Enquiry.Status.IN_PROGRESS),
        (Quote.Status.WITHDRAWN, Enquiry.Status.IN_PROGRESS),
        (Quote.Status.DECLINED, when_all_declined),
    )
    enquiry.status = next((status for of_quote, status in stages if of_quote in present), Enquiry.Status.NEW)
    enquiry.save(update_fields=["status"])
