"""A draft's terms: untyped ones follow the customer, and typed ones stay."""

from collections.abc import Mapping
from typing import Any

from django.utils import translation

from orders.models import Company, Customer, Quote, TaxRate
from orders.pricing import prices

NAMES = (
    "price_list",
    "tax_pct",
    "language",
    "tax_note",
    "payment_terms",
    "incoterm",
    "incoterm_place",
    "country",
    "vat_id",
)


def tax_rate_of(customer: Customer | None) -> TaxRate | None:
    return (customer and customer.tax_rate) or TaxRate.objects.filter(usual=True).first()


def usual_terms(customer: Customer | None) -> dict[str, Any]:
    """Those that the wording of the others depends on."""
    tax_rate = tax_rate_of(customer)
    return {
        "price_list": prices.list_for(customer),
        "tax_pct": tax_rate.percent if tax_rate else None,
        "language": customer.language if customer else translation.get_language(),
    }


def _usual(quote: Quote, kept: set[str] | None = None) -> dict[str, Any]:
    """With `kept`, the wording goes with the language and the tax that the quote is about to have."""
    customer, company = quote.customer, Company.get()
    usual = usual_terms(customer) | ({} if customer else {"language": quote.language})
    language, tax_pct = (
        getattr(quote, name) if kept is None or name in kept else usual[name]
        for name in ("language", "tax_pct")
    )
    rate = tax_rate_of(customer)
    delivery = customer if customer and customer.incoterm else company
    return usual | {
        # A note such as "reverse charge" must not stand under another rate.
        "tax_note": rate.note_in(language) if rate and rate.percent == tax_pct else "",
        "payment_terms": (customer and customer.payment_terms) or company.payment_terms_in(language),
        "incoterm": delivery.incoterm,
        "incoterm_place": delivery.incoterm_place,
        "country": customer.country if customer else "",
        "vat_id": customer.vat_id if customer else "",
    }


def _known_place(quote: Quote) -> str:
    parties = filter(None, (quote.customer, Company.get()))
    return next((party.incoterm_place for party in parties if party.incoterm == quote.incoterm), "")


def departures(quote: Quote) -> list[str]:
    return [name for name, value in _usual(quote).items() if getattr(quote, name) != value]


def typed(quote: Quote) -> list[str]:
    return departures(quote) if quote.typed_terms is None else quote.typed_terms


def apply(quote: Quote, header: Mapping[str, Any], keep_currency: bool = False) -> None:
    """Takes the header's values. Clearing a term, or typing the customer's own, lets it follow again."""
    changed = {name for name in NAMES if name in header and header[name] != getattr(quote, name)}
    kept = {*typed(quote), *changed}
    for name, value in header.items():
        setattr(quote, name, value)
    # Having no price list is a choice.
    kept = {name for name in kept if name == "price_list" or getattr(quote, name) not in (None, "")}
    usual = _usual(quote, kept)
    if quote.customer:
        kept -= {name for name in changed if header[name] == usual[name]}
    if "incoterm" in kept:
        kept.add("incoterm_place")
        if not quote.incoterm_place or changed & {"incoterm", "incoterm_place"} == {"incoterm"}:
            quote.incoterm_place = _known_place(quote)  # that of another Incoterm may be the wrong end
    elif "incoterm" in changed and "incoterm_place" not in changed:
        kept.discard("incoterm_place")
    if keep_currency and usual["price_list"] and usual["price_list"].currency != quote.currency:
        kept.add("price_list")
    for name in set(NAMES) - kept:
        setattr(quote, name, usual[name])
    quote.typed_terms = sorted(kept)


def buyer(quote: Quote) -> dict[str, str]:
    """The customer as the quote names them."""
    if (customer := quote.customer) is None:
        return {}
    return customer.contact_fields() | {
        **customer.person_fields(quote.contact),
        "vat_id": quote.vat_id,
        "country": quote.country,
        "number": customer.number,
    }


def lacks_vat_id(quote: Quote) -> bool:
    """Whether it is taxed in a way that needs the customer's VAT number, and has none."""
    rate = tax_rate_of(quote.customer)
    applied = [rate] if rate and rate.percent == quote.tax_pct else []
    applied += [r for r in TaxRate.objects.all() if quote.tax_note and quote.tax_note in (r.note, r.note_de)]
    return not quote.vat_id and any(rate.needs_vat_id for rate in applied)
