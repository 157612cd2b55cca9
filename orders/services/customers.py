"""Records that turn out to be the same customer, and the people at a customer's."""

from django.db import transaction
from django.db.models import Q, QuerySet

from configurator.notation.text import Text
from orders.models import Address, Customer, Enquiry, Person, Quote, queries
from orders.models.queries import plain_address
from orders.places import postal
from orders.services import RefusedError, lock_all

_FILLED_IN = ("company", "vat_id", "number", "discount_pct", "price_list", "tax_rate", "payment_terms")
_ACCOUNTS = Text(
    "Records can be merged with one account at most for each person, whose address is confirmed."
)
_OF_A_PERSON = (*Person.DETAILS, "gets_copies", "sees_all", "user_id")


def with_same_address(customer: Customer) -> QuerySet[Customer]:
    return queries.with_address(Customer.objects.exclude(pk=customer.pk), customer.email).order_by("id")


def with_contact(email: str) -> QuerySet[Customer]:
    """Those at which somebody has this address."""
    further = queries.with_address(Person.objects.all(), email).values("customer")
    return Customer.objects.filter(
        Q(pk__in=queries.with_address(Customer.objects.all(), email)) | Q(pk__in=further)
    )


def doubles_of(customer: Customer) -> QuerySet[Customer]:
    """Records of a company of the same name, or that share the e-mail address of a contact."""
    alike = Q(company__iexact=customer.company) if customer.company else Q(pk=0)
    for email in filter(None, (customer.email, *customer.contacts.values_list("email", flat=True))):
        alike |= Q(pk__in=with_contact(email))
    return Customer.objects.filter(alike).exclude(pk=customer.pk).order_by("id")


@transaction.atomic
def merge(keep_id: int, other_id: int) -> None:
    """The kept record takes the other's documents, people and addresses, and any details it lacks."""
    both = keep_id, other_id
    lock_all(Quote.objects.filter(customer__in=both), Enquiry.objects.filter(customer=other_id))
    found = Customer.objects.select_for_update().in_bulk(both)
    keep, other = found.get(keep_id), found.get(other_id)
    if not (keep and other and doubles_of(keep).filter(pk=other_id).exists()):
        raise RefusedError(Text("Only records with the same company name or e-mail address can be merged."))
    if any(record.user_id and not record.verified for record in (keep, other)):
        raise RefusedError(_ACCOUNTS)
    for name in _FILLED_IN:
        setattr(keep, name, getattr(keep, name) or getattr(other, name))
    keep.details_unchecked |= other.details_unchecked
    if not keep.incoterm:
        keep.incoterm, keep.incoterm_place = other.incoterm, other.incoterm_place
    Customer.objects.filter(pk=other_id).update(user=None)  # an account belongs to one row at a time
    other.quotes.filter(contact=None).update(contact=_take_in(keep, other))
    for person in other.contacts.all():
        Person.objects.filter(pk=person.pk).update(user=None)
        person.quotes.update(contact=_take_in(keep, person))
    _take_addresses(keep, other)
    Enquiry.objects.filter(customer=other).update(customer=keep)
    Quote.objects.filter(customer=other).update(customer=keep)
    other.delete()
    keep.save()
    people: list[Customer | Person] = [*([keep] if keep.verified else []), *keep.contacts.exclude(user=None)]
    for each in people:
        # Only what was sent to that very address: the record may once have had another.
        unowned = keep.quotes.filter(owner=None)
        queries.with_address(unowned, each.email, "buyer__email").update(owner=each.user)


def _take_in(keep: Customer, newcomer: Customer | Person) -> Person | None:
    """As the contact that they are already, or as a new one. None stands for the main contact."""
    people: list[Customer | Person] = [keep, *keep.contacts.all()]
    same = next((known for known in people if _is_same_person(known, newcomer)), None) or Person(
        customer=keep
    )
    if same.user_id and newcomer.user_id:
        raise RefusedError(_ACCOUNTS)
    for name in _OF_A_PERSON:
        setattr(same, name, getattr(same, name) or getattr(newcomer, name))
    if isinstance(same, Person):
        same.save()
        return same
    keep.verified_email = keep.email if newcomer.user_id else keep.verified_email
    return None


def _is_same_person(one: Customer | Person, other: Customer | Person) -> bool:
    if one.email and other.email:
        return plain_address(one.email) == plain_address(other.email)
    return one.name.casefold() == other.name.casefold() and not (one.user_id or other.user_id)


def _take_addresses(keep: Customer, other: Customer) -> None:
    if not keep.address:
        for name in ("address", *postal.FIELDS):
            setattr(keep, name, getattr(other, name))
        keep.country = keep.country or other.country
    elif other.address and other.address.split() != keep.address.split():
        parts = (
            other.address_parts
            or postal.split(other.address, other.country)
            or {"street": other.address[:300]}
        )
        Address.objects.create(customer=keep, country=other.country, **parts)
    else:
        keep.country = keep.country or other.country
    known = [(address.recipient, address.address_parts) for address in keep.addresses.all()]
    for address in other.addresses.all():
        if (address.recipient, address.address_parts) not in known:
            Address.objects.filter(pk=address.pk).update(customer=keep)


def replace_main_contact(customer: Customer, successor: Person) -> None:
    """The former one is forgotten. The caller holds the locks."""
    for name in _OF_A_PERSON:
        setattr(customer, name, getattr(successor, name))
    customer.verified_email = successor.email if successor.user_id else ""
    successor.delete()  # which leaves their quotes addressed to the main contact
    customer.save()
