"""Finds quantity breaks at which the unit price rises."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from django.utils.translation import gettext as _

from catalog.snapshot import grouped
from catalog.transfer.preview import shown
from orders.models import QuantityBreak


def find_dearer_breaks(edited: Sequence[Any]) -> Iterator[tuple[QuantityBreak, str]]:
    """Those of the edited breaks, saved or not, that give less than the one before or more than the next."""
    for list_id, own in grouped(edited, lambda row: row.price_list_id).items():
        stored = QuantityBreak.objects.filter(price_list=list_id)
        by_quantity = {row.from_quantity: row for row in (*stored, *own)}
        ladder = [by_quantity[quantity] for quantity in sorted(by_quantity)]
        edited_quantities = {row.from_quantity for row in own}
        for lower, higher in pairwise(ladder):
            blamed = [row for row in (higher, lower) if row.from_quantity in edited_quantities]
            if blamed and higher.discount_pct < lower.discount_pct:
                yield blamed[0], _describe(lower, higher)


def _describe(lower: QuantityBreak, higher: QuantityBreak) -> str:
    message = _(
        "The unit price rises at %(quantity)d pieces: the discount falls "
        "from %(before)s to %(after)s per cent."
    )
    discounts = {"before": shown(lower.discount_pct), "after": shown(higher.discount_pct)}
    return message % {"quantity": higher.from_quantity, **discounts}
