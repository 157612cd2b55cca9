"""Messages and files on an enquiry, a quote or an order, and who may see which."""

from collections.abc import Sequence
from typing import NamedTuple

from django.db import transaction
from django.db.models import Count, Q, QuerySet, Sum

from configurator.notation.text import Text
from orders.mail import sending
from orders.models import Attachment, Company, Enquiry, Message, Order, Quote
from orders.services import Actor, RefusedError, desk_path, enquiries, letters

Subject = Enquiry | Quote | Order
MB = 1024 * 1024
FILES_PER_MESSAGE, BYTES_PER_MESSAGE = 5, 10 * MB
# For each side, so that neither can use up the other's room.
MESSAGES_PER_DOCUMENT, FILES_PER_DOCUMENT, BYTES_PER_DOCUMENT = 100, 20, 40 * MB


class File(NamedTuple):
    name: str
    content: bytes


def for_customer(subject: Subject) -> QuerySet[Message]:
    """A quote shows those of its earlier revisions to the same person, and an order its quote's too.

    Neither shows the enquiry's: the enquirer may be someone else.
    """
    found = Q(**{str(subject._meta.model_name): subject})
    if not isinstance(subject, Enquiry):
        quote = subject.quote if isinstance(subject, Order) else subject
        earlier = Quote.objects.filter(
            number=quote.number, revision__lt=quote.revision, customer=quote.customer_id
        )
        same_person = (
            [other.pk for other in earlier if _addressee(other) == _addressee(quote)]
            if quote.revision > 1
            else []
        )
        found |= Q(quote__in=[quote.pk, *same_person])
    return Message.objects.filter(found).exclude(kind=Message.Kind.INTERNAL)


def _addressee(quote: Quote) -> str:
    return str(quote.buyer.get("email") or quote.buyer.get("name", "")).lower()


def _recipients(subject: Subject) -> list[str]:
    if isinstance(subject, Enquiry):
        return [subject.email]
    return (
        letters.recipients(subject.quote, subject)
        if isinstance(subject, Order)
        else letters.recipients(subject)
    )


def for_desk(subject: Subject) -> QuerySet[Message]:
    """All of the matter: its enquiry, every revision of its quotes, and their orders."""
    enquiry_id: int | None
    if isinstance(subject, Enquiry):
        enquiry_id, quotes = subject.pk, subject.quotes.all()
    else:
        quote = subject.quote if isinstance(subject, Order) else subject
        enquiry_id = quote.enquiry_id
        revisions = Quote.objects.exclude(number="").filter(number=quote.number)
        quotes = revisions if quote.number else Quote.objects.filter(pk=quote.pk)
    orders = list(Order.objects.filter(quote__in=quotes).values_list("pk", flat=True))
    return Message.objects.filter(
        Q(enquiry__in=[enquiry_id]) | Q(quote__in=[quote.pk for quote in quotes]) | Q(order__in=orders)
    ).select_related("enquiry", "quote", "order")


def customer_of(subject: Subject) -> dict[str, str]:
    """Name, company, e-mail and language of whoever holds the document's link."""
    if isinstance(subject, Enquiry):
        return subject.contact_fields()
    quote = subject.quote if isinstance(subject, Order) else subject
    return {**quote.buyer, "language": quote.language}


@transaction.atomic
def write(
    subject: Subject, kind: str, text: str, files: Sequence[File], actor: Actor, tell: bool = True
) -> Message:
    """`tell` is off for files that come with the document itself, of which the desk hears anyway."""
    model = type(subject)
    if (locked := model.objects.select_for_update(no_key=True).filter(pk=subject.pk).first()) is None:
        raise RefusedError(enquiries.ERASED if model is Enquiry else Text("This draft has been discarded."))
    if isinstance(locked, Quote) and locked.status == Quote.Status.DRAFT and kind != Message.Kind.INTERNAL:
        raise RefusedError(Text("The customer cannot see a draft, so it takes only internal notes."))
    if isinstance(locked, Enquiry) and locked.erased:
        raise RefusedError(enquiries.ERASED)
    from_customer = kind == Message.Kind.FROM_CUSTOMER
    side = Q(kind=Message.Kind.FROM_CUSTOMER)
    _require_room(subject.messages.filter(side if from_customer else ~side), files)
    customer = customer_of(subject)
    author = actor.name or customer["name"]
    if kind == Message.Kind.FROM_SALES:  # the customer is not shown a login name
        author = (actor.user and actor.user.get_full_name()) or str(Company.get())
    message = subject.messages.create(kind=kind, author=author[:300], text=text)
    for name, content in files:
        Attachment.objects.create(message=message, name=name, size=len(content), content=content)
    if tell and kind != Message.Kind.INTERNAL:
        model.objects.filter(pk=subject.pk).update(unanswered=from_customer)
        context: dict[str, object] = {
            str(subject._meta.model_name): subject,
            "message": message,
            "customer": customer,
        }
        if from_customer:
            context["url"] = actor.url(desk_path(subject))
            sending.queue(
                "sales_message",
                context,
                sending.sales_addresses(subject.engineer),
                reply_to=customer["email"],
            )
        else:
            context["url"] = actor.url(f"{subject.get_absolute_url()}#messages")
            context["signer"] = actor.user.get_full_name() if actor.user else ""
            reply_to = actor.user.email if actor.user else ""
            sending.queue(
                "message", context, _recipients(subject), language=customer["language"], reply_to=reply_to
            )
    return message


def _require_room(written: QuerySet[Message], files: Sequence[File]) -> None:
    if written.count() >= MESSAGES_PER_DOCUMENT:
        raise RefusedError(Text("A document takes at most {most} messages.", most=MESSAGES_PER_DOCUMENT))
    stored = Attachment.objects.filter(message__in=written).aggregate(
        n=Count("id"), size=Sum("size", default=0)
    )
    size = stored["size"] + sum(len(file.content) for file in files)
    if stored["n"] + len(files) > FILES_PER_DOCUMENT or size > BYTES_PER_DOCUMENT:
        raise RefusedError(
            Text(
                "A document takes at most {count} files with {size} MB in all.",
                count=FILES_PER_DOCUMENT,
                size=BYTES_PER_DOCUMENT // MB,
            )
        )
