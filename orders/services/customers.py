"""Records that turn out to be the same customer."""

from django.db import transaction
from django.db.models import QuerySet

from configurator.notation.text import Text
from orders.models import Customer, Enquiry, Quote, queries
from orders.services import RefusedError, lock_all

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
    return queries.with_address(Customer.objects.exclude(pk=customer.pk), customer.email).order_by("id")


@transaction.atomic
def merge(keep_id: int, other_id: int) -> None:
    """The kept record takes the other's documents and account, and its details where it has none."""
    both = keep_id, other_id
    lock_all(Quote.objects.filter(customer__in=both), Enquiry.objects.filter(customer=other_id))
    found = Customer.objects.select_for_update().in_bulk(both)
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
        unowned = keep.quotes.filter(owner=None)
        queries.with_address(unowned, keep.email, "buyer__email").update(owner=keep.user)
