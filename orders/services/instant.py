"""A quote straight from the basket, where nothing is left for a person to decide."""

from collections.abc import Iterator, Sequence

from django.contrib.auth.models import AnonymousUser, User
from django.db import transaction

from configurator.notation.text import Text
from orders import money
from orders.models import BasketLine, Company, Customer, Person, Quote, QuoteLine
from orders.models.enquiries import USE_DESK
from orders.money import vat
from orders.pricing import prices
from orders.services import Actor, RefusedError, drafts, enquiries, lock_all, quotes, terms
from orders.services import lines as draft_lines
from orders.services.basket import take_out

MOST_LINES = 20  # each datasheet takes a second, while the customer waits


def hindrances(user: User | AnonymousUser, basket: Sequence[BasketLine]) -> list[Text] | None:
    """Why this basket needs a person. None where there are no instant quotes."""
    company = Company.get()
    if company.instant_limit is None or user.has_perm(USE_DESK):
        return None
    if Person.objects.filter(user=user.pk or 0).exists():
        return [Text("Only a company's main contact gets a quote at once.")]
    if (customer := Customer.objects.filter(user=user.pk or 0).first()) is None:
        return [Text("Only customers with an account get a quote at once.")]
    quote, lines = Quote(**drafts.terms_of(customer), typed_terms=[]), _lines(basket)
    terms.apply(quote, {})
    try:
        draft_lines.calculate(quote, lines)
    except RefusedError:
        return [_too_large(company)]
    return list(_hindrances(quote, lines, company))


def _lines(basket: Sequence[BasketLine]) -> list[QuoteLine]:
    names = ("code", "parameters", "quantity", "reference")
    return [QuoteLine(**{name: getattr(line, name) for name in names}) for line in basket]


def _too_large(company: Company) -> Text:
    limit = f"{money.written(company.instant_limit or money.CENT)} {company.currency}"
    return Text("Quotes from {limit} net are made by a person.", limit=limit)


def _hindrances(quote: Quote, lines: Sequence[QuoteLine], company: Company) -> Iterator[Text]:
    """Of prices, nothing is told to an account that the desk has not agreed terms with."""
    customer = quote.customer
    assert customer is not None
    if not customer.verified:
        yield Text("Your e-mail address is not confirmed yet.")
        return
    if not customer.payment_terms or quote.tax_pct is None:
        yield Text("We have not agreed terms with you yet.")
        return
    if customer.details_unchecked:
        yield Text("We have yet to check the details that you changed.")
    if terms.lacks_vat_id(quote) or (quote.vat_id and not vat.fits(quote.vat_id, quote.country)):
        yield Text("Your account has no valid VAT number.")
    if customer.price_list and not prices.own_list(customer):
        yield Text("The prices agreed with you are not valid today.")
    if len(lines) > MOST_LINES:
        yield Text("Quotes of more than {most} lines are made by a person.", most=MOST_LINES)
    for line in lines[:MOST_LINES]:
        if line.status == "fail":
            yield Text("{code} does not fit.", code=line.code)
        elif line.status != "ok":
            yield Text("{code} needs the maker's approval.", code=line.code)
        elif not line.net:
            yield Text("The price of {code} is on request.", code=line.code)
    if quote.price_list and quote.currency != company.currency:
        yield Text("Quotes in {currency} are made by a person.", currency=quote.currency)
    elif company.instant_limit is None or (quote.net_total or 0) >= company.instant_limit:
        yield _too_large(company)


def issue(user: User, basket: Sequence[BasketLine], actor: Actor, key: str) -> Quote:
    """Empties the basket once the quote stands. A repeat with the same `key` gets the same quote."""
    draft = _draft(user, basket, actor, enquiries.digest("instant", key))
    try:
        quote = quotes.issue(draft.pk, draft.version, actor)
    except Exception:
        with transaction.atomic():
            lock_all(Quote.objects.filter(pk=draft.pk))  # a second click may be issuing it
            Quote.objects.filter(pk=draft.pk, status=Quote.Status.DRAFT).delete()
        raise
    if not draft.number:
        take_out(basket)
    return quote


@transaction.atomic
def _draft(user: User, basket: Sequence[BasketLine], actor: Actor, digest: str) -> Quote:
    company, customer = (
        Company.get(),
        Customer.objects.select_for_update(no_key=True).filter(user=user).first(),
    )
    if customer is None or company.instant_limit is None or user.has_perm(USE_DESK):
        raise RefusedError(Text("This quote is made by a person."))
    if earlier := customer.quotes.filter(instant=True, save_digest=digest).first():
        return earlier
    last = customer.quotes.filter(engineer__is_active=True).order_by("id").last()
    lines = _lines(basket)
    draft = drafts.start(
        lines, actor, customer, instant=True, save_digest=digest, engineer=last and last.engineer
    )
    if reasons := list(_hindrances(draft, lines, company)):
        raise RefusedError(" ".join(map(str, reasons)))
    return draft
