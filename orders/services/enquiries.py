import hashlib
import json
from collections.abc import Mapping, Sequence

from django.db import IntegrityError, transaction
from django.utils.translation import get_language

from configurator.notation.text import Text
from orders.lines.items import RequestedLine
from orders.mail import sending
from orders.models import Counter, Customer, Enquiry, EnquiryLine, Event, Quote, queries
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
    file_names: Sequence[str] = (),
) -> Enquiry:
    """`contact` holds the enquiry's text fields. A repeat with the same key gets the first enquiry.

    `file_names` are those of the files that come with it, for the e-mails to name.
    """
    try:
        if enquiry := sent_before(key, request_digest):
            return enquiry
        with transaction.atomic():
            enquiry = _create(contact, wishes, actor, key, request_digest)
            _announce(enquiry, wishes, actor, file_names)
            return enquiry
    except IntegrityError:  # the repeat overtook us
        if enquiry := sent_before(key, request_digest):
            return enquiry
        raise


@transaction.atomic
def enter(
    contact: Mapping[str, str],
    wishes: Sequence[RequestedLine],
    actor: Actor,
    customer: Customer | None,
    key: str,
) -> Enquiry:
    """One that reached the desk by other ways. Nobody is sent an e-mail."""
    enquiry = _create(contact, wishes, actor._replace(user=None), key, "")
    enquiry.customer, enquiry.engineer = customer, actor.user
    enquiry.save(update_fields=["customer", "engineer"])
    return enquiry


def _create(
    contact: Mapping[str, str], wishes: Sequence[RequestedLine], actor: Actor, key: str, request_digest: str
) -> Enquiry:
    enquiry = Enquiry(
        **{"language": get_language(), **contact},
        number=Counter.next_number("E"),
        owner=actor.user,
        customer=Customer.of_account(actor.user.pk if actor.user else None),
        request_key=digest(key or new_token()),
        request_digest=request_digest,
    )
    words = (text for wish in wishes for text in (wish.code or wish.description, wish.reference))
    enquiry.search_text = searchable(
        enquiry.number, enquiry.company, enquiry.name, enquiry.email, *dict.fromkeys(words)
    )
    enquiry.save()
    EnquiryLine.objects.bulk_create(
        EnquiryLine(enquiry=enquiry, **{**wish._asdict(), "parameters": dict(wish.parameters)})
        for wish in wishes
    )
    log(Event.Action.ENQUIRED, actor._replace(name=actor.name or enquiry.name), enquiry)
    return enquiry


def _announce(
    enquiry: Enquiry, wishes: Sequence[RequestedLine], actor: Actor, file_names: Sequence[str]
) -> None:
    context = {"enquiry": enquiry, "lines": wishes, "file_names": file_names}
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
    void = queries.void_orders().filter(quote__enquiry=enquiry).values_list("quote", flat=True)
    present = {
        Quote.Status.WITHDRAWN if pk in void else status
        for pk, status in enquiry.quotes.values_list("pk", "status")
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
