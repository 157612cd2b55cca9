"""A draft's price list, tax rate and language: untyped ones follow the customer, and typed ones stay."""

from collections.abc import Mapping
from typing import Any

from django.utils import translation

from orders import pricing
from orders.models import Customer, Quote, TaxRate

NAMES = ("price_list", "tax_pct", "language")


def of(customer: Customer | None) -> dict[str, Any]:
    tax_rate = (customer and customer.tax_rate) or TaxRate.objects.filter(usual=True).first()
    return {
        "price_list": pricing.list_for(customer),
        "tax_pct": tax_rate.percent if tax_rate else None,
        "language": customer.language if customer else translation.get_language(),
    }


def _usual(quote: Quote) -> dict[str, Any]:
    return of(quote.customer) | ({} if quote.customer else {"language": quote.language})


def departures(quote: Quote) -> list[str]:
    return [name for name, value in _usual(quote).items() if getattr(quote, name) != value]


def typed(quote: Quote) -> list[str]:
    return departures(quote) if quote.typed_terms is None else quote.typed_terms


def apply(quote: Quote, header: Mapping[str, Any], keep_currency: bool = False) -> None:
    """Takes the header's values. Typing the customer's own term, or no tax, lets it follow again."""
    changed = {name for name in NAMES if name in header and header[name] != getattr(quote, name)}
    kept = {*typed(quote), *changed}
    for name, value in header.items():
        setattr(quote, name, value)
    usual = _usual(quote)
    if quote.customer:
        kept -= {name for name in changed if header[name] == usual[name]}
    if quote.tax_pct is None:
        kept.discard("tax_pct")
    if keep_currency and usual["price_list"] and usual["price_list"].currency != quote.currency:
        kept.add("price_list")
    for name in set(NAMES) - kept:
        setattr(quote, name, usual[name])
    quote.typed_terms = sorted(kept)
