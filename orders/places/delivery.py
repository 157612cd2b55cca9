"""Where an order goes."""

from collections.abc import Iterator
from typing import NamedTuple

from orders.models import Order, Quote
from orders.places import postal


class Place(NamedTuple):
    text: str  # with the recipient
    country: str = ""

    def __str__(self) -> str:
        return postal.with_country(self.text, self.country)


def _lines(*texts: str) -> str:
    return "\n".join(filter(None, texts))


def places_for(quote: Quote) -> Iterator[Place]:
    """The address that it is made out to, and the customer's further ones."""
    company = quote.buyer.get("company", "")
    if address := quote.buyer.get("address"):
        yield Place(_lines(company, address), quote.country)
    for further in quote.customer.addresses.all() if quote.customer else ():
        text = _lines(further.recipient or company, postal.join(further.address_parts, further.country))
        yield Place(text, further.country)


def place_of(order: Order) -> Place:
    """An address that was given as a bare text may name its country, or be the quote's."""
    text, quote = order.delivery_address, order.quote
    is_the_quotes = (quoted := quote.buyer.get("address")) and quoted.strip() in text
    return Place(
        text, order.delivery_country or postal.named_country(text) or (quote.country if is_the_quotes else "")
    )
