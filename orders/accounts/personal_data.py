"""What is stored about one person, and that as a file for them."""

import io
import json
import zipfile
from typing import Any, NamedTuple

from django.contrib.auth.models import User
from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import Model, Q, QuerySet
from django.utils.text import get_valid_filename

from orders.documents import pdfs
from orders.models import (
    BasketLine,
    Customer,
    Document,
    Enquiry,
    Mail,
    Message,
    Order,
    Quote,
    SavedConfiguration,
)

_CONTACT = ("name", "company", "email", "phone", "address", "language")
_ITEM = ("code", "parameters", "quantity", "reference")


class Holdings(NamedTuple):
    users: QuerySet[User]
    customers: QuerySet[Customer]
    enquiries: QuerySet[Enquiry]
    quotes: QuerySet[Quote]
    mails: QuerySet[Mail]

    @property
    def issued(self) -> QuerySet[Quote]:
        return self.quotes.exclude(status=Quote.Status.DRAFT)

    @property
    def drafts(self) -> QuerySet[Quote]:
        return self.quotes.filter(status=Quote.Status.DRAFT)

    @property
    def orders(self) -> QuerySet[Order]:
        return Order.objects.filter(quote__in=self.quotes)

    @property
    def messages(self) -> QuerySet[Message]:
        return Message.objects.filter(
            Q(enquiry__in=self.enquiries) | Q(quote__in=self.quotes) | Q(order__in=self.orders)
        )

    @property
    def internal_notes(self) -> int:
        return (
            self.messages.filter(kind=Message.Kind.INTERNAL).count()
            + self.quotes.exclude(internal_note="").count()
        )

    @property
    def staff(self) -> list[User]:
        """Accounts with a role, which are never erased along with a customer's data."""
        return [
            user for user in self.users if user.is_staff or user.get_all_permissions() or user.groups.exists()
        ]


def _fixed(rows: QuerySet) -> QuerySet:
    """By id, so that it still means the same rows once some of what led to them is gone."""
    return rows.model.objects.filter(pk__in=list(rows.values_list("pk", flat=True)))  # type: ignore[no-any-return]


def of_address(email: str) -> Holdings:
    """For the admin, who has made sure whose address it is."""
    users = _fixed(User.objects.filter(Q(email__iexact=email) | Q(username__iexact=email)))
    customers = _fixed(Customer.objects.filter(Q(email__iexact=email) | Q(user__in=users)))
    # Not all documents of the record: it may have been a predecessor's, under another address.
    enquiries = _fixed(Enquiry.objects.filter(Q(owner__in=users) | Q(email__iexact=email)))
    drafts = Q(customer__in=customers, status=Quote.Status.DRAFT)
    quotes = _fixed(Quote.objects.filter(drafts | Q(owner__in=users) | Q(buyer__email__iexact=email)))
    about = Q(enquiry__in=enquiries) | Q(quote__in=quotes) | Q(order__quote__in=quotes)
    # The recipients are a JSON list, which the two databases cannot search alike.
    loose = Mail.objects.filter(enquiry=None, quote=None, order=None).values_list("pk", "to")
    addressed = [pk for pk, to in loose if email.lower() in map(str.lower, to)]
    mails = _fixed(Mail.objects.filter(about | Q(pk__in=addressed)))
    return Holdings(users, customers, enquiries, quotes, mails)


def of_account(user: User) -> Holdings:
    """Only what the account can open anyway: having an address proves nothing."""
    return Holdings(
        User.objects.filter(pk=user.pk),
        Customer.objects.filter(user=user),
        Enquiry.objects.filter(owner=user),
        Quote.objects.filter(owner=user),
        Mail.objects.none(),
    )


def _values(row: Model, *names: str) -> dict[str, Any]:
    return {name: getattr(row, name) for name in names}


def archive(holdings: Holdings) -> bytes:
    """A ZIP file with data.json, the issued PDFs and the attachments. No drafts, costs or internal notes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as file:
        text = json.dumps(_data(holdings), cls=DjangoJSONEncoder, indent=1, ensure_ascii=False)
        file.writestr("data.json", text)
        for name, document in _documents(holdings).items():
            if document and (content := pdfs.content_of(document)):
                file.writestr(f"documents/{name}.pdf", content)
        for message in holdings.messages.exclude(kind=Message.Kind.INTERNAL):
            for attached in message.attachments.all():
                file.writestr(
                    f"files/{get_valid_filename(f'{attached.pk}-{attached}')}", bytes(attached.content)
                )
    return buffer.getvalue()


def _documents(holdings: Holdings) -> dict[str, Document | None]:
    found = {str(quote): quote.document for quote in holdings.issued}
    for order in holdings.orders:
        found |= {str(order): order.document, f"{order}-confirmation": order.confirmation}
        found |= {str(shipment): shipment.document for shipment in order.shipments.all()}
    return found


def _data(holdings: Holdings) -> dict[str, Any]:
    terms = ("payment_terms", "incoterm", "incoterm_place", "discount_pct")
    own = {address.lower() for address in holdings.users.values_list("email", flat=True)}
    own |= {row.email.lower() for rows in (holdings.customers, holdings.enquiries) for row in rows}
    return {
        "accounts": list(
            holdings.users.values("username", "first_name", "last_name", "email", "date_joined", "last_login")
        ),
        "customer_records": list(
            holdings.customers.values(*_CONTACT, "number", "salutation", "country", "vat_id", *terms)
        ),
        "basket": list(BasketLine.objects.filter(user__in=holdings.users).values(*_ITEM)),
        "saved_configurations": list(
            SavedConfiguration.objects.filter(user__in=holdings.users).values(
                "name", "code", "parameters", "saved_at"
            )
        ),
        "enquiries": [
            _values(enquiry, "number", "created_at", "status", *_CONTACT, "message")
            | {"lines": list(enquiry.lines.values(*_ITEM))}
            for enquiry in holdings.enquiries
        ],
        "quotes": [
            _values(quote, "number", "revision", "issued_at", "status", "buyer", "currency", "net_total")
            for quote in holdings.issued
        ],
        "orders": list(
            holdings.orders.values(
                "number",
                "created_at",
                "status",
                "purchase_order",
                "accepted_by",
                "delivery_address",
                "net_total",
            )
        ),
        "messages": [
            _values(message, "at", "author", "text") | {"about": str(message.about)}
            for message in holdings.messages.exclude(kind=Message.Kind.INTERNAL)
        ],
        "e_mails": [
            _values(mail, "subject", "sent_at")
            for mail in holdings.mails
            if own & set(map(str.lower, mail.to))
        ],
    }
