"""What is stored about one person."""

from typing import NamedTuple

from django.contrib.auth.models import User
from django.db.models import Q, QuerySet

from orders.models import (
    Customer,
    Enquiry,
    Mail,
    Message,
    Order,
    Person,
    Quote,
)
from orders.models.queries import plain_address, with_address


class Holdings(NamedTuple):
    users: QuerySet[User]
    customers: QuerySet[Customer]
    enquiries: QuerySet[Enquiry]
    quotes: QuerySet[Quote]
    mails: QuerySet[Mail]
    contacts: QuerySet[Person] = Person.objects.none()  # where they are a further contact
    placed: QuerySet[Order] = Order.objects.none()  # from a quote that went to somebody else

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
    accounts = User.objects.all()
    users = _fixed(with_address(accounts, email) | with_address(accounts, email, "username"))
    records = Customer.objects.all()
    customers = _fixed(with_address(records, email) | records.filter(user__in=users))
    # Not all documents of the record: it may have been a predecessor's, under another address.
    enquiries = _fixed(with_address(Enquiry.objects.all(), email) | Enquiry.objects.filter(owner__in=users))
    contacts = _fixed(with_address(Person.objects.all(), email) | Person.objects.filter(user__in=users))
    addressed = Q(customer__in=customers, contact=None) | Q(contact__in=contacts)
    theirs = (addressed & Q(status=Quote.Status.DRAFT)) | Q(owner__in=users)
    quotes = _fixed(with_address(Quote.objects.all(), email, "buyer__email") | Quote.objects.filter(theirs))
    about = Q(enquiry__in=enquiries) | Q(quote__in=quotes) | Q(order__quote__in=quotes)
    # The recipients are a JSON list, which the two databases cannot search alike.
    loose = Mail.objects.filter(enquiry=None, quote=None, order=None).values_list("pk", "to")
    sent_to = [pk for pk, to in loose if plain_address(email) in map(plain_address, to)]
    mails = _fixed(Mail.objects.filter(about | Q(pk__in=sent_to)))
    placed = _fixed(with_address(Order.objects.all(), email, "orderer_email"))
    return Holdings(users, customers, enquiries, quotes, mails, contacts, placed)


def of_account(user: User) -> Holdings:
    """Only what the account can open anyway: having an address proves nothing."""
    return Holdings(
        User.objects.filter(pk=user.pk),
        Customer.objects.filter(user=user),
        Enquiry.objects.filter(owner=user),
        Quote.objects.filter(owner=user),
        Mail.objects.none(),
        Person.objects.filter(user=user),
    )
