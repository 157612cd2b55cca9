"""What a sales engineer should know before issuing or confirming, though it stops neither."""

from collections.abc import Iterator, Sequence

from catalog import snapshot
from catalog.snapshot import Catalogue
from configurator.model.verdicts import FAIL
from configurator.notation.text import Text
from configurator.sizing.assessment import Result
from orders import items, money
from orders.items import ItemError
from orders.models import Company, Quote, QuoteLine
from orders.services import drafts, terms


def doubts(
    quote: Quote, lines: Sequence[QuoteLine], sized: Sequence[tuple[QuoteLine, Result]]
) -> Iterator[Text]:
    departures, customer = set(terms.departures(quote)), quote.customer
    discounts = {line.discount_pct for line, _result in sized if line.manual_discount_pct is None}
    if departures - set(terms.typed(quote)) or (customer and discounts - {customer.discount_pct}):
        yield Text("The customer's terms have changed. Save the draft again to take them.")
    elif customer and departures & {"price_list", "tax_pct"}:
        yield Text("The price list or the tax rate is not the one that this customer usually has.")
    for line, offer in drafts.offers(quote, sized):
        if line.manual_price is None and line.list_price not in (None, offer.unit_price):
            yield Text(
                "Line {position}: the list price is now {price}. Save the draft again to take it.",
                position=line.position,
                price=Text("on request") if offer.unit_price is None else money.written(offer.unit_price),
            )
    for line in lines:
        if line.net == 0:
            yield Text("Line {position} costs nothing.", position=line.position)
    yield from retired([line for line in lines if line.status != "fail"])
    company = Company.get()
    if quote.language == "de" and company.terms and not company.terms_de:
        yield Text("No German terms are entered for the company, so the quote prints the general ones.")


def retired(lines: Sequence[QuoteLine]) -> Iterator[Text]:
    catalogue = snapshot.current()
    for line in lines:
        if reason := _why_gone(line, catalogue):
            yield Text("Line {position}: {reason}", position=line.position, reason=reason)


def _why_gone(line: QuoteLine, catalogue: Catalogue) -> str:
    if line.free:
        gone = line.code and not items.request_item(line.code, catalogue)
        return str(Text("{part} is no longer offered.", part=line.code)) if gone else ""
    try:
        result = items.resolve(line.code, line.parameters, catalogue, suggest=False)
    except ItemError as error:
        return str(error)
    return " ".join(
        c.message for c in result.checks if c.id in ("availability", "options") and c.status == FAIL
    )
