from datetime import date
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from catalog import history
from catalog.models import Revision
from configurator.notation.text import Text
from orders import money
from orders.models import Markup, OptionSurcharge, Price, PriceList, QuantityBreak
from orders.money import raised
from orders.services import RefusedError


@transaction.atomic
def copy(source: PriceList, name: str, percent: Decimal, valid_from: date, takes_over: bool) -> PriceList:
    """With its surcharges, markups and breaks, as one change in the history."""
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
    for model in (Price, OptionSurcharge, Markup, QuantityBreak):
        rows = list(model.objects.filter(price_list=source))
        for row in rows:
            row.pk, row.price_list = None, new
            if model is Markup:
                row.percent = _checked(
                    row, money.rounded(money.with_markup(100 + row.percent, percent)) - 100, "percent"
                )
            elif model is not QuantityBreak and row.amount is not None:
                amount = raised(row.amount, percent)
                row.amount = _checked(row, amount if model is Price else money.rounded(amount))
        model.objects.bulk_create(rows, 500)
        history.note((row, None, history.values_of(row)) for row in rows)
    return new


def _checked(row: Price | OptionSurcharge | Markup, amount: Decimal, name: str = "amount") -> Decimal:
    try:
        row._meta.get_field(name).run_validators(amount)  # type: ignore[union-attr]
    except ValidationError as error:
        raise RefusedError(f"{row}: {' '.join(error.messages)}") from None
    return amount
