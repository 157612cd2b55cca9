from datetime import date

import pytest

from orders.models import BasketLine, Company, Customer, Enquiry, PriceList, Quote, TaxRate
from orders.services import quotes
from tests.helpers import KIT, Html
from tests.orders.support import ACCEPTANCE, form_values, person, price_list

pytestmark = pytest.mark.django_db


@pytest.fixture
def buyer():
    """A basket of 4 × 250 less 10 %, which is 900, under a limit of 1,000."""
    Company.objects.create(pk=1, name="Seller", email="sales@example.com", instant_limit=1000)
    TaxRate.objects.create(name="Usual", percent=19, usual=True)
    price_list({KIT: 250, "RSD-6300": 1, "R6-AA": (1, "element"), "End screw RSD-6": 1})
    client = person("buyer")
    email = client.user.email
    Customer.objects.create(
        user=client.user,
        name="Buyer",
        email=email,
        verified_email=email,
        payment_terms="30 days",
        discount_pct=10,
    )
    client.post("/basket/add", {"product": f"/?code={KIT}&load=2000&stroke=50", "quantity": 4})
    return client


def test_the_basket_issues_a_quote_that_is_ready_to_accept(buyer, outbox):
    assert "Get the quote now" in Html(buyer.get("/basket/")).text()
    to_buyer, to_sales = outbox(lambda: buyer.post("/basket/quote", {"key": "k"}))
    quote = Quote.objects.get()
    assert (quote.state, quote.net_total, quote.owner, quote.payment_terms) == (
        "issued",
        900,
        buyer.user,
        "30 days",
    )
    assert (to_buyer.to, to_sales.to, quote.seller["contact_name"]) == (
        [buyer.user.email],
        ["sales@example.com"],
        "",
    )
    assert (BasketLine.objects.count(), Enquiry.objects.count()) == (0, 0)
    assert buyer.post(f"{quote.get_absolute_url()}accept", ACCEPTANCE).url.startswith("/orders/")


def test_a_repeat_gets_the_same_quote_and_leaves_a_new_basket_alone(buyer):
    first = buyer.post("/basket/quote", {"key": "k"}).url
    buyer.post("/basket/add", {"product": KIT})
    assert (buyer.post("/basket/quote", {"key": "k"}).url, BasketLine.objects.count()) == (first, 1)


def add(buyer, code):
    buyer.post("/basket/add", {"product": code})


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda buyer: Company.objects.update(instant_limit=900), "Quotes from 900.00 EUR net"),
        (lambda buyer: Customer.objects.update(verified_email=""), "not confirmed"),
        (lambda buyer: Customer.objects.update(payment_terms=""), "not agreed terms"),
        (lambda buyer: TaxRate.objects.update(usual=False), "not agreed terms"),
        (lambda buyer: TaxRate.objects.update(needs_vat_id=True), "no valid VAT number"),
        (lambda buyer: PriceList.objects.update(currency="USD"), "Quotes in USD"),
        (
            lambda buyer: Customer.objects.update(
                price_list=price_list(name="Own", valid_until=date(2001, 1, 1))
            ),
            "not valid today",
        ),
        (lambda buyer: add(buyer, "PA32"), "price of PA32 is on request"),
        (lambda buyer: add(buyer, "RSD-6300x22AA"), "needs the maker's approval"),
        (lambda buyer: Customer.objects.update(user=None), "with an account"),
    ],
)
def test_all_else_stays_an_enquiry_and_says_why(buyer, change, cause):
    change(buyer)
    page = Html(buyer.get("/basket/"))
    assert (cause in page.text("hindrances"), "Get the quote now" in page.text()) == (True, False)
    forced = Html(buyer.post("/basket/quote", {"key": "k"}, follow=True))
    assert (cause in forced.text("hindrances"), Quote.objects.count()) == (True, 0)


def test_a_quantity_typed_at_the_last_moment_counts(buyer):
    response = buyer.post("/basket/quote", {f"{BasketLine.objects.get().pk}-quantity": 5})
    assert (response.url, Quote.objects.count()) == ("/enquire", 0)


def test_it_is_off_as_shipped(buyer):
    Company.objects.update(instant_limit=Company().instant_limit)
    page = Html(buyer.get("/basket/"))
    assert (page.find(id="hindrances"), "Get the quote now" in page.text()) == ([], False)
    assert buyer.post("/basket/quote").url == "/enquire"


@pytest.mark.real_pdfs
def test_a_failure_leaves_the_basket_and_no_draft(buyer, monkeypatch):
    monkeypatch.setattr(quotes.pdfs, "freeze", lambda *arguments: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        buyer.post("/basket/quote")
    assert (BasketLine.objects.count(), Quote.objects.count()) == (1, 0)


def test_a_customer_cannot_move_their_tax_rate_to_another_country(buyer, sales):
    buyer.post("/account/", {"name": "Buyer", "language": "en", "country": "DE"})
    assert "details that you changed" in Html(buyer.get("/basket/")).text("hindrances")
    url = f"/desk/customers/{Customer.objects.get().pk}/"
    sales.post(url, form_values(Html(sales.get(url))))
    assert "Get the quote now" in Html(buyer.get("/basket/")).text()
