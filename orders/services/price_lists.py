from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from catalog import history
from catalog.models import Revision
from configurator.notation.text import Text
from orders import money
from orders.models import OptionSurcharge, Price, PriceList, QuantityBreak
from orders.services import RefusedError


def raised(amount: Decimal, percent: Decimal) -> Decimal:
    """To cents. A price below 1, or with finer digits, keeps four: a cage multiplies it by its rollers.

    >>> raised(Decimal("348.35"), Decimal(3)), raised(Decimal("0.10"), Decimal(3))
    (Decimal('358.80'), Decimal('0.1030'))
    """
    exact = amount * (100 + percent) / 100
    if amount >= 1 and amount == money.rounded(amount):
        return money.rounded(exact)
    return exact.quantize(Decimal("0.0001"), ROUND_HALF_UP)


@transaction.atomic
def copy(source: PriceList, name: str, percent: Decimal, valid_from: date, takes_over: bool) -> PriceList:
    """With its surcharges and breaks, as one change in the history."""
    Revision.lock()
    if PriceList.objects.filter(name__iexact=name).exists():
        raise RefusedError(Text("There is a price list of this name."))
    if takes_over and source.valid_from and valid_from < source.valid_from:
        raise RefusedError(Text("A copy that takes over cannot begin before its original."))
    kept = {field: getattr(source, field) for field in ("currency", "falls_back", "demo")}
    if source.valid_until and source.valid_until >= valid_from:
        kept["valid_until"] = source.valid_until
    if takes_over:
        if successor := source.successors.first():
            raise RefusedError(
                Text("{name} already takes over from this list. Copy that one.", name=successor)
            )
        kept["takes_over_from"] = source
    new = PriceList.objects.create(
        name=name, valid_from=valid_from, general=takes_over and source.general, **kept
    )
    model: Any
    for model in (Price, OptionSurcharge, QuantityBreak):
        rows = list(model.objects.filter(price_list=source))
        for row in rows:
            row.pk, row.price_list = None, new
            if model is not QuantityBreak:
                amount = raised(row.amount, percent)
                row.amount = _checked(row, amount if model is Price else money.rounded(amount))
        model.objects.bulk_create(rows, 500)
        history.note((row, None, history.values_of(row)) for row in rows)
    return new


def _checked(row: Price | OptionSurcharge, amount: Decimal) -> Decimal:
    try:
        row._meta.get_field("amount").run_validators(amount)
    except ValidationError as error:
        raise RefusedError(f"{row}: {' '.join(error.messages)}") from None
    return amount
