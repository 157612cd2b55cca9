import io
import re
import zipfile
from decimal import Decimal

import pytest
from django.db.models import F

from catalog.models import Maker
from orders.models import ApiToken, Company, Customer, Mail, Price, Quote
from orders.pricing.prices import Pricer
from orders.services import fulfilment, quotes
from tests.helpers import KIT, NEEDLES, Html, pdf_text
from tests.orders.support import ACCEPTANCE, CONTACT, SALES, draft, free, person, price_list, product, resolve

pytestmark = pytest.mark.django_db


def costed(prices, **fields):
    created = price_list(prices, **fields)
    created.price_set.update(cost=F("amount") * Decimal("0.5"))
    return created


def test_cost_follows_the_parts_and_the_options_in_proportion():
    own = costed({KIT: 200})
    own.optionsurcharge_set.create(maker=Maker.objects.get(code="PM"), option="Q4", percent=25)
    quote = draft(product(f"{KIT}-Q4", 2), free(30, manual_cost=Decimal(40)), free(-10))
    assert [line.margin for line in quote.lines.all()] == [(250, 50), (-10, Decimal("-33.3")), (-10, None)]
    assert quote.margin == (230, Decimal("44.2"))  # of 520


def test_an_unknown_cost_is_never_zero_and_a_loss_is_pointed_out(sales):
    quote = draft(free(30, manual_cost=Decimal(40)), free(5))
    text = Html(sales.get(f"/desk/quotes/{quote.pk}/issue")).text()
    assert (
        quote.margin,
        "without 1 line of unknown cost" in text,
        "Line 1 is priced below its cost" in text,
    ) == (
        None,
        True,
        True,
    )


def test_a_loss_through_a_rebate_is_pointed_out(sales):
    quote = draft(free(100, manual_cost=Decimal(60)), free(-50))
    assert "as a whole is priced below" in Html(sales.get(f"/desk/quotes/{quote.pk}/issue")).text()


def test_an_own_list_falls_back_only_if_asked_and_in_one_currency():
    general = costed({"PA32": 100, "PA40": 100, "RNG-4100-Q4": 90}, name="General")
    general.quantitybreak_set.create(from_quantity=10, discount_pct=10)
    general.optionsurcharge_set.create(maker=Maker.objects.get(code="PM"), option="Q4", percent=50)
    own, results = (
        price_list({"PA32": 80, "RNG-4100": 20}, general=False),
        [resolve(code) for code in ("PA32", "PA40", "RNG-4100-Q4")],
    )

    def prices():
        return [Pricer(own, results).offer(result, 10).unit_price for result in results]

    assert prices() == [80, None, None]
    own.falls_back = True
    # An agreed price takes no general break, and wins over a general price for the full number.
    assert (prices(), Pricer(own, results).unit_cost(results[0])) == ([80, 90, 30], 50)
    own.currency = "USD"
    assert prices() == [80, None, None]


def readable(content):
    if content.startswith(b"%PDF"):
        return pdf_text(content)
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as book:
            return " ".join(re.sub("<[^>]*>", " ", book.read(name).decode()) for name in book.namelist())
    return content.decode()


@pytest.mark.real_pdfs
def test_neither_cost_nor_margin_reaches_a_customer(sales, outbox):
    Company.objects.create(pk=1, name="Seller", show_prices=True, instant_limit=1)
    price_list({KIT: 900})
    Price.objects.update(cost=Decimal("617.43"))
    buyer = person("buyer")
    customer = Customer.objects.create(
        **CONTACT, user=buyer.user, verified_email=CONTACT["email"], payment_terms="Net"
    )
    quote = draft(
        product(KIT), free(800, manual_cost=Decimal("543.21")), product(NEEDLES, 1, "5"), customer=customer
    )
    quote.lines.filter(position=3).update(role="option")
    Quote.objects.update(net_total=1700, cost_total=Decimal("1160.64"))
    preview = sales.get(f"/desk/quotes/{quote.pk}/preview.pdf").content

    def sell():
        quotes.issue(quote.pk, quote.version, SALES)
        order = quotes.accept(quote.pk, SALES, **ACCEPTANCE)
        fulfilment.confirm(order.pk, SALES)
        fulfilment.ship(order.pk, SALES)

    mails = [mail for mail in outbox(sell) if CONTACT["email"] in mail.to]
    buyer.post("/basket/add", {"product": KIT})
    link, order = quote.get_absolute_url(), Quote.objects.get().order.get_absolute_url()
    paths = [
        *(
            f"/?code={KIT}",
            "/?load=2000&stroke=50",
            f"/basket/box?code={KIT}",
            "/basket/",
            "/enquire",
            "/account/",
        ),
        *(link, f"{link}quote.pdf", order, f"{order}delivery-note-1.pdf"),
        *(f"{order}order.{kind}" for kind in ("pdf", "pdf?document=confirmation", "csv", "xlsx")),
    ]
    secret = (token := ApiToken(name="ERP")).renew()
    token.save()
    responses = [
        buyer.get(path, headers={"Authorization": f"Bearer {secret}"}) for path in (*paths, "/api/v1/orders")
    ]
    assert ({response.status_code for response in responses}, len(mails), Mail.failed().count()) == (
        {200},
        4,
        0,
    )
    shown = [readable(content) for content in (preview, *(response.content for response in responses))]
    shown += [mail.body + readable(mail.attachments[0].content) for mail in mails]
    # The costs, the margins of both lines, and the sums of each.
    secrets = re.compile(r"617[.,]43|543[.,]21|282[.,]57|256[.,]79|160[.,]64|539[.,]36|\b[Mm]argin\b")
    assert [found[0] for text in shown if (found := secrets.search(text))] == []
    assert len(set(secrets.findall(Html(sales.get(f"/desk/quotes/{quote.pk}/")).text()))) == 4
