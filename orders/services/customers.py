"""Records that turn out to be the same customer."""

from django.db import transaction
from django.db.models import QuerySet

from configurator.notation.text import Text
from orders.models import Customer, Enquiry, Quote
from orders.services import RefusedError

_FILLED_IN = (
    "company",
    "phone",
    "address",
    "country",
    "vat_id",
    "number",
    "salutation",
    "discount_pct",
    "price_list",
    "tax_rate",
    "payment_terms",
)


def with_same_address(customer: Customer) -> QuerySet[Customer]:
    return Customer.objects.filter(email__iexact=customer.email).exclude(pk=customer.pk).order_by("id")


@transaction.atomic
def merge(keep_id: int, other_id: int) -> None:
    """The kept record takes the other's documents and account, and its details where it has none."""
    found = Customer.objects.select_for_update().in_bulk([keep_id, other_id])
    keep, other = found.get(keep_id), found.get(other_id)
    if not (keep and other and with_same_address(keep).filter(pk=other_id).exists()):
        raise RefusedError(Text("Only two records with the same e-mail address can be merged."))
    accounts = [record for record in (keep, other) if record.user_id]
    if len(accounts) > 1 or not all(record.verified for record in accounts):
        raise RefusedError(
            Text("Records can be merged with one account at most, whose address is confirmed.")
        )
    for name in _FILLED_IN:
        setattr(keep, name, getattr(keep, name) or getattr(other, name))
    keep.details_unchecked |= other.details_unchecked
    if not keep.incoterm:
        keep.incoterm, keep.incoterm_place = other.incoterm, other.incoterm_place
    if other.user_id:
        keep.user_id, keep.verified_email = other.user_id, other.verified_email
    Enquiry.objects.filter(customer=other).update(customer=keep)
    Quote.objects.filter(customer=other).update(customer=keep)
    other.delete()
    keep.save()
    if keep.verified:
        # Only what was sent to that very address: the record may once have had another.
        keep.quotes.filter(owner=None, buyer__email__iexact=keep.email).update(owner=keep.user)
