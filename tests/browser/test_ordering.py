import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from orders.accounts import roles
from orders.models import BasketLine, Company, Customer, Order, Quote, TaxRate
from tests.helpers import KIT, pdf_text
from tests.orders.support import CONTACT, PASSWORD, person, price_list


def log_in(page, name="engineer"):
    page.get_by_label("E-mail or user name").fill(name)
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Log in").click()


@pytest.mark.real_pdfs
def test_from_a_customers_set_to_a_confirmed_order(visit):
    person("engineer", roles.SALES)
    price_list({KIT: "348.35"})
    TaxRate.objects.create(name="Usual", percent=22, usual=True)

    customer = visit("/?load=2000&stroke=50", width=360)
    customer.get_by_role("link", name=KIT).click()
    customer.get_by_label("Quantity").fill("16")
    customer.get_by_role("button", name="Add to basket").click()
    customer.get_by_role("button", name="Ask for a quote").click()
    for label, typed in {"Name": "Buyer", "E-mail": "buyer@example.com", "Address": "Łódź"}.items():
        customer.get_by_label(label).fill(typed)
    customer.get_by_role("button", name="Send the enquiry").click()
    expect(customer.get_by_role("heading", level=1)).to_contain_text("-00001")

    desk = visit("/desk/")
    log_in(desk)
    desk.get_by_role("link", name="-00001").click()
    desk.get_by_role("button", name="Start a quote").click()
    desk.get_by_label("Discount (%), line 1").fill("4")
    desk.get_by_role("button", name="Save and review").click()
    desk.get_by_role("button", name="Issue the quote").click()
    expect(desk.get_by_role("status")).to_contain_text("is issued")

    customer.reload()
    customer.get_by_role("link", name=re.compile("^Q-")).click()
    customer.get_by_label("purchase order number").fill("PO-7")
    assert customer.evaluate("document.documentElement.scrollWidth") == 360
    customer.get_by_role("button", name="Order for 6,527.81 EUR").click()
    with customer.expect_download() as download:
        customer.get_by_role("link", name="Acknowledgement").click()
    assert "6,527.81 EUR" in pdf_text(Path(download.value.path()).read_bytes())

    desk.get_by_role("link", name="Orders").click()
    desk.get_by_role("link", name=re.compile("^O-")).click()
    desk.get_by_role("button", name="Confirm the order").click()
    expect(desk.get_by_role("heading", level=1)).to_contain_text("Confirmed")
    customer.reload()
    expect(customer.get_by_role("heading", level=1)).to_contain_text("Confirmed")


def test_the_order_box_survives_typing_and_adds_what_was_typed_last(visit):
    Company.objects.create(pk=1, name="Seller", show_prices=True)
    price_list({KIT: "100"})
    page = visit()
    page.locator("#id_code").fill(KIT)
    page.locator("#id_code").press("Enter")
    expect(page.locator(".order-box")).to_contain_text("100.00 EUR")
    page.get_by_label("Quantity").fill("7")
    page.locator("#id_stroke").fill("50")
    page.locator("#id_load").fill("2000")
    expect(page.locator(".headline")).to_contain_text("42,300 km")
    page.get_by_role("button", name="Add to basket").click()
    expect(page.locator(".lines")).to_contain_text("Life 24,000 km")
    expect(page.locator("#totals")).to_contain_text("700.00 EUR")


def test_searching_after_the_login_ran_out_leads_to_the_login_and_back(visit):
    person("engineer", roles.SALES)
    page = visit("/desk/")
    log_in(page)
    expect(page.get_by_role("searchbox")).to_be_visible()
    page.wait_for_load_state()  # htmx must be there to hear the typing
    page.context.clear_cookies()
    page.get_by_role("searchbox").fill("acme")
    log_in(page)
    expect(page.get_by_role("searchbox")).to_have_value("acme")


def test_a_double_click_adds_to_the_basket_once(visit):
    page = visit(f"/?code={KIT}")
    page.get_by_role("button", name="Add to basket").evaluate("button => { button.click(); button.click(); }")
    page.wait_for_url("**/basket/")
    assert BasketLine.objects.get().quantity == 1


def test_from_tiers_to_a_partial_shipment(visit):
    person("engineer", roles.SALES)
    price_list({"PA32": 100}).quantitybreak_set.create(from_quantity=10, discount_pct=10)
    TaxRate.objects.create(name="Usual", percent=20, usual=True)
    desk = visit(f"/desk/customers/{Customer.objects.create(**CONTACT, address='Gate 1').pk}/")
    log_in(desk)
    desk.get_by_role("button", name="Start a quote").click()
    desk.get_by_label("Order code, or").fill("PA32")
    desk.locator("#id_new-quantity").fill("1 / 10 / 50")
    expect(desk.locator("#totals")).to_contain_text("120.00 EUR")
    desk.get_by_role("button", name="Save", exact=True).click()
    desk.get_by_label("Discount (%), line 2").fill("50")
    expect(desk.locator(".lines")).to_contain_text("450.00")
    for shown in (desk.locator("#totals"), desk.get_by_label("Quantity, line 3")):
        expect(shown).to_be_in_viewport(ratio=1)
    desk.get_by_role("button", name="Save and review").click()
    desk.get_by_role("button", name="Issue the quote").click()
    expect(desk.get_by_role("status")).to_contain_text("is issued")

    customer = visit(Quote.objects.get().get_absolute_url(), width=360)
    customer.get_by_label("purchase order number").fill("PO-7")
    customer.get_by_label("Order line 2").check()
    customer.get_by_text("Write, or send a file").click()
    customer.get_by_label("Files").set_input_files(
        {"name": "a.pdf", "mimeType": "text/plain", "buffer": b"a"}
    )
    customer.get_by_role("button", name="Send", exact=True).click()
    expect(customer.get_by_role("link", name="a.pdf")).to_be_visible()
    customer.get_by_role("button", name="Order for 540.00 EUR").click()
    expect(customer.get_by_role("status")).to_contain_text("Your order has the number")

    desk.set_viewport_size({"width": 360, "height": 800})
    desk.goto(f"/desk/orders/{Order.objects.get().pk}/")
    desk.get_by_text("Write, or send a file").click()
    desk.get_by_label("Message", exact=True).fill("Thank you")
    desk.get_by_role("button", name="Send to the customer").click()
    expect(desk.locator(".thread .sales")).to_contain_text("Thank you")
    desk.get_by_label("Delivery date, line 2").fill("2999-01-15")
    desk.get_by_role("button", name="Confirm the order").click()
    desk.get_by_label("Ship now, line 2").fill("4")
    desk.get_by_label("Tracking number").fill("00340")
    desk.get_by_role("button", name="Ship …").click()
    desk.get_by_role("button", name="Book the shipment").click()
    expect(desk.get_by_label("Ship now, line 2")).to_have_value("6")
    customer.reload()
    for words in ("Jan. 15, 2999", "Shipped so far: 180.00 EUR", "00340"):
        expect(customer.locator("main")).to_contain_text(words)


def test_from_configuring_to_an_accepted_instant_quote(visit):
    Company.objects.create(pk=1, name="Seller", instant_limit=1000)
    price_list({KIT: 100})
    TaxRate.objects.create(name="Usual", percent=20, usual=True)
    Customer.objects.create(
        **CONTACT,
        address="Gate 1",
        user=person("buyer").user,
        verified_email=CONTACT["email"],
        payment_terms="30 days",
    )
    page = visit("/account/login?next=/")
    log_in(page, "buyer")
    page.locator("#id_load").fill("2000")
    page.locator("#id_stroke").fill("50")
    page.get_by_role("link", name=KIT).click()
    page.get_by_role("button", name="Add to basket").click()
    page.get_by_role("button", name="Get the quote now").click()
    page.get_by_label("purchase order number").fill("PO-7")
    page.get_by_role("button", name="Order for 120.00 EUR").click()
    expect(page.get_by_role("status")).to_contain_text("Your order has the number")
