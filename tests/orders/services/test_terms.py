"""What a draft takes from its customer, and what the desk is told before it commits itself."""

from datetime import timedelta

import pytest
from django.utils import timezone

from catalog.models import Kit, Option, RequestItem
from orders.lines.items import RequestedLine
from orders.models import BasketLine, Company, Customer, Enquiry, Order, Price, Quote, TaxRate
from orders.services import drafts, enquiries, fulfilment, quotes
from tests.helpers import KIT, NEEDLES, Html, pdf_text
from tests.orders import support
from tests.orders.support import CONTACT, SALES, draft, free, issued, ordered, price_list, product, resolve

pytestmark = pytest.mark.django_db


@pytest.fixture
def customer():
    price_list({KIT: 912})
    TaxRate.objects.create(name="Usual", percent=19, usual=True)
    return Customer.objects.create(**CONTACT)


def own_terms():
    own = price_list({KIT: 672}, "Own", general=False)
    return {"price_list": own, "tax_rate": TaxRate.objects.create(name="Export", percent=0)}


def save(quote, **header):
    return drafts.save(quote.pk, quote.version, SALES, header)


def review(sales, quote):
    return Html(sales.get(f"/desk/quotes/{quote.pk}/issue")).text()


def test_a_draft_follows_its_customers_new_terms(sales, customer):
    quote, own = drafts.start([product(KIT)], SALES, customer), own_terms()
    fields = {**CONTACT, "language": "de", "discount_pct": 0} | {name: row.pk for name, row in own.items()}
    sales.post(f"/desk/customers/{customer.pk}/", fields)
    quote.refresh_from_db()
    assert (quote.net_total, quote.tax_pct, quote.language) == (672, 0, "de")


def test_a_typed_term_outlasts_a_new_customer_until_the_usual_one_is_typed(customer):
    other = Customer.objects.create(**CONTACT, **own_terms())
    quote = save(save(drafts.start([product(KIT)], SALES, customer), tax_pct=7), customer=other)
    assert (quote.net_total, quote.tax_pct) == (672, 7)
    assert save(save(quote, tax_pct=0), customer=customer).tax_pct == 19


def test_a_draft_that_does_not_know_what_was_typed_keeps_what_differs(customer):
    quote = draft(product(KIT), tax=7, customer=customer)
    Quote.objects.update(typed_terms=None)
    quote = save(quote, customer=Customer.objects.create(**CONTACT, **own_terms()))
    assert (quote.net_total, quote.tax_pct) == (672, 7)


def test_the_review_names_what_is_stale_free_or_retired(sales, customer):
    item = RequestItem.objects.first()
    requested = drafts.line_for(RequestedLine.requested(item, 1))
    requested.manual_price = 5
    quote = drafts.start([product(KIT), free(0), requested], SALES, customer)
    told = ("list price is now 950.00", "terms have changed", f"Line 3: {item.code} is no longer offered")
    before = review(sales, quote)
    assert ("Line 2 costs nothing" in before, any(text in before for text in told)) == (True, False)
    Price.objects.update(amount=950)
    TaxRate.objects.update(percent=20)
    item.active = False
    item.save()
    assert [text for text in told if text not in review(sales, quote)] == []


@pytest.mark.parametrize(("code", "model"), [(KIT, Kit), (f"{KIT}-SS", Option)])
def test_a_part_retired_after_issuing_is_flagged_on_the_order(sales, code, model):
    url = f"/desk/orders/{ordered(product(code, 1, '1')).pk}/"
    assert "Line 1:" not in Html(sales.get(url)).text()
    model.objects.update(active=False)
    assert "Line 1:" in Html(sales.get(url)).text()


@pytest.mark.real_pdfs
def test_the_confirmation_comes_when_the_order_is_confirmed(sales, outbox):
    quote, day = issued(), timezone.localdate() + timedelta(days=30)
    first = outbox(lambda: quotes.accept(quote.pk, SALES, **support.ACCEPTANCE))[0]
    text, order = pdf_text(first.attachments[0].content), Order.objects.get()
    assert ("Acknowledgement of order" in text, "Order confirmation" in text) == (True, False)
    url, file = f"/desk/orders/{order.pk}/", f"{order.get_absolute_url()}order.pdf?document=confirmation"
    late = sales.post(url, {"status": "confirmed", "delivery_date": "2001-01-01", "note": "By road"})
    assert ("in the past" in Html(late).text(), sales.get(file).status_code) == (True, 404)
    (second,) = outbox(lambda: sales.post(url, {"status": "confirmed", "delivery_date": day}))
    text = pdf_text(sales.get(file).content)
    assert (second.attachments[0].content, Order.objects.get().delivery_date) == (
        sales.get(file).content,
        day,
    )
    assert ("Order confirmation" in text, "Delivery date" in text, "to be advised" in text) == (
        True,
        True,
        False,
    )


def test_cancelling_frees_the_enquiry():
    enquiry = enquiries.submit(CONTACT, [RequestedLine.from_result(resolve(KIT), 1)], SALES)
    order = ordered(enquiry=enquiry)
    assert Enquiry.objects.get().status == "ordered"
    fulfilment.move(order.pk, "cancelled", SALES)
    assert Enquiry.objects.get().status == "in_progress"


def test_logging_in_merges_equal_lines(client):
    user = support.person("buyer").user
    BasketLine.objects.create(user=user, code=KIT, quantity=6)
    for code in (KIT, NEEDLES):
        client.post("/basket/add", {"product": code, "quantity": 6})
    client.post("/account/login", {"username": "buyer", "password": support.PASSWORD})
    assert list(user.basketline_set.values_list("code", "quantity")) == [(KIT, 12), (NEEDLES, 6)]


def test_a_break_counts_all_lines_of_one_code(sales):
    price_list({KIT: 100, "PA32": 10}).quantitybreak_set.create(from_quantity=10, discount_pct=10)
    wanted = [(KIT, 6, "X"), ("PA32", 6, ""), (KIT, 6, "Y")]
    quote = draft(*(product(code, quantity) for code, quantity, _reference in wanted))
    assert [line.unit_price for line in quote.lines.all()] == [90, 10, 90]
    for code, quantity, reference in wanted:
        BasketLine.objects.create(user=sales.user, code=code, quantity=quantity, reference=reference)
    assert "1,140.00" in Html(sales.get("/basket/")).text()


def test_a_german_quote_prints_the_german_terms(sales):
    company = Company.objects.create(pk=1, name="Seller", terms="Ex works.")
    assert "No German terms" in review(sales, draft(language="de"))
    company.terms_de = "Ab Werk."
    company.save()
    assert [issued(language=name).seller["terms"] for name in ("de", "en")] == ["Ab Werk.", "Ex works."]
