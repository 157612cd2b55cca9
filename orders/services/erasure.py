"""Erasing a person's data, and enquiries that led nowhere. Issued quotes and orders stay whole."""

from datetime import timedelta

from django.contrib.admin.models import LogEntry
from django.db import transaction
from django.db.models import Q, QuerySet
from django.forms import model_to_dict
from django.utils import timezone

from catalog.models import Upload
from orders.accounts import personal_data
from orders.models import Company, Customer, Enquiry, Event, Mail, Message, Order, Quote, queries
from orders.models.base import new_token
from orders.services import customers, enquiries, lock_all, searchable


@transaction.atomic
def erase_person(email: str) -> None:
    """The messages on an order and its quote stay with them, as business letters."""
    holdings = _locked_holdings(email)
    affected = set(holdings.drafts.values_list("enquiry", flat=True))
    holdings.mails.delete()
    holdings.drafts.delete()
    _strip(holdings.quotes)
    for enquiry in holdings.enquiries:
        _erase_enquiry(enquiry)
    for enquiry in Enquiry.objects.filter(pk__in=affected, erased=False):
        enquiries.follow_quotes(enquiry.pk)
    _forget_as_recipient(email)
    holdings.placed.update(orderer_email="")
    holdings.contacts.delete()
    for customer in holdings.customers:  # the company stays for its other people
        if successor := customer.contacts.first():
            customers.replace_main_contact(customer, successor)
        else:
            customer.delete()
    Upload.objects.filter(table="customers").delete()  # imports that were previewed and left
    accounts = holdings.users.exclude(pk__in=[user.pk for user in holdings.staff])
    ids = [str(pk) for pk in accounts.values_list("pk", flat=True)]
    LogEntry.objects.filter(
        content_type__app_label="auth", content_type__model="user", object_id__in=ids
    ).delete()
    accounts.delete()


def _forget_as_recipient(email: str) -> None:
    """Of the e-mails of which they got a copy."""

    def without(addresses: list[str]) -> list[str]:
        return [other for other in addresses if queries.plain_address(other) != queries.plain_address(email)]

    ids = [pk for pk, to in Mail.objects.values_list("pk", "to").iterator() if without(to) != to]
    for mail in Mail.objects.select_for_update().filter(pk__in=ids):
        mail.to, mail.delivered, mail.refused = map(without, (mail.to, mail.delivered, mail.refused))
        if mail.to:
            mail.save()
        else:
            mail.delete()


def _locked_holdings(email: str) -> personal_data.Holdings:
    """Sought again under the locks until nothing new turns up: a draft may have been issued meanwhile."""
    locked: list[set[int]] = []
    while True:
        holdings = personal_data.of_address(email)
        # These lose their customer or their owner.
        linked = Q(customer__in=holdings.customers) | Q(owner__in=holdings.users)
        quotes = Quote.objects.filter(
            linked
            | Q(contact__in=holdings.contacts)
            | Q(pk__in=holdings.quotes)
            | Q(enquiry__in=holdings.enquiries)
        )
        of_drafts = holdings.drafts.values("enquiry")
        asked = Enquiry.objects.filter(linked | Q(pk__in=holdings.enquiries) | Q(pk__in=of_drafts))
        tables: list[QuerySet] = [quotes, asked, holdings.customers]
        found = [set(rows.values_list("pk", flat=True)) for rows in tables]
        if found == locked:
            return holdings
        lock_all(*tables)
        locked = found


def _strip(quotes: QuerySet[Quote]) -> None:
    """Of all that is not the document itself."""
    Message.objects.filter(quote__in=quotes.filter(order=None)).delete()
    Mail.objects.filter(quote__in=quotes).delete()
    quotes.update(unanswered=False, follow_up=None, internal_note="")


def _erase_enquiry(enquiry: Enquiry) -> None:
    Mail.objects.filter(enquiry=enquiry).delete()
    enquiry.events.filter(quote=None, order=None).delete()
    if not enquiry.quotes.exists():
        enquiry.delete()
        return
    enquiry.messages.all().delete()
    enquiry.lines.update(reference="")
    Enquiry.objects.filter(pk=enquiry.pk).update(
        **dict.fromkeys(("name", "company", "email", "phone", "address", "message", "request_digest"), ""),
        erased=True,
        status=Enquiry.Status.CLOSED if enquiry.is_open else enquiry.status,
        owner=None,
        customer=None,
        unanswered=False,
        token=new_token(),
        request_key=new_token(),
        search_text=searchable(enquiry.number),
    )


def expired() -> QuerySet[Enquiry]:
    """No order, no draft, no quote that is open, and nothing has happened for the company's period."""
    if (days := Company.get().enquiry_expiry_days) is None:
        return Enquiry.objects.none()
    since = timezone.now() - timedelta(days=days)
    alive = Quote.objects.filter(
        Q(status=Quote.Status.DRAFT)
        | Q(pk__in=queries.with_status(Quote.objects.all(), Quote.Status.ISSUED))
        | Q(pk__in=Order.objects.values("quote"))
        | Q(messages__at__gte=since)
    )
    found = Enquiry.objects.filter(erased=False, created_at__lt=since).exclude(
        follow_up__gte=timezone.localdate()
    )
    signs: list[QuerySet] = [alive, *(model.objects.filter(at__gte=since) for model in (Event, Message))]
    for rows in signs:
        found = found.exclude(pk__in=rows.exclude(enquiry=None).values("enquiry"))
    return found


def expire_enquiries() -> int:
    """Returns how many. A customer record that was made from one, and holds nothing else, goes with it."""
    count = 0
    for pk in list(expired().values_list("pk", flat=True)):
        with transaction.atomic():
            its_customer = Enquiry.objects.filter(pk=pk).values("customer")
            lock_all(
                Quote.objects.filter(enquiry=pk),
                Enquiry.objects.filter(pk=pk),
                Customer.objects.filter(pk__in=its_customer),
            )
            if enquiry := expired().filter(pk=pk).first():
                customer, contact = enquiry.customer, enquiry.contact_fields()
                _strip(Quote.objects.filter(enquiry=enquiry))
                _erase_enquiry(enquiry)
                if customer and _holds_only(customer, contact):
                    customer.delete()
                count += 1
    return count


def _holds_only(customer: Customer, contact: dict[str, str]) -> bool:
    if customer.contacts.exists() or customer.addresses.exists():
        return False
    if customer.enquiry_set.exists() or customer.quotes.exclude(enquiry__erased=True).exists():
        return False
    return model_to_dict(customer) == model_to_dict(Customer(pk=customer.pk, **contact))
