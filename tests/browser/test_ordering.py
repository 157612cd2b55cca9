import re
from pathlib import Path

from playwright.sync_api import expect

from orders import roles
from orders.models import BasketLine, Company, TaxRate
from tests.helpers import KIT, pdf_text
from tests.orders.support import PASSWORD, person, price_list


def log_in(page, name="engineer"):
    page.get_by_label("E-mail or user name").fill(name)
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Log in").click()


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
    assert customer.evaluate("document.documentElement.scrollWidth") == 360
    customer.get_by_label("purchase order number").fill("PO-7")
    customer.get_by_role("button", name="Order for 6,527.81 EUR").click()
    with customer.expect_download() as download:
        customer.get_by_role("link", name="Acknowledgement").click()
    assert "6,527.81 EUR" in pdf_text(Path(download.value.path()).read_bytes())

    desk.get_by_role("link", name="Orders").click()
    desk.get_by_role("link", name=re.compile("^O-")).click()
    desk.get_by_role("button", name="Confirmed").click()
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
    expect(page.locator(".headline")).to_contain_text("42,377 km")
    page.get_by_role("button", name="Add to basket").click()
    expect(page.locator(".lines")).to_contain_text("Life 24,765 km")
    expect(page.locator("#totals")).to_contain_text("700.00 EUR")


def test_searching_after_the_login_ran_out_leads_to_the_login_and_back(visit):
    person("engineer", roles.SALES)
    page = visit("/desk/")
    log_in(page)
    expect(page.get_by_role("searchbox")).to_be_visible()
    page.context.clear_cookies()
    page.get_by_role("searchbox").fill("acme")
    log_in(page)
    expect(page.get_by_role("searchbox")).to_have_value("acme")


def test_a_double_click_adds_to_the_basket_once(visit):
    page = visit(f"/?code={KIT}")
    page.get_by_role("button", name="Add to basket").evaluate("button => { button.click(); button.click(); }")
    page.wait_for_url("**/basket/")
    assert BasketLine.objects.get().quantity == 1
