"""A week at the desk: a mail, an order from a colleague, a wrong scan, a change and a cancelled rest."""

from playwright.sync_api import expect

from orders.accounts import roles
from orders.models import Customer, Mail, Order, Quote, TaxRate
from tests.browser.test_ordering import log_in
from tests.orders.support import person, price_list


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_an_order_comes_by_mail_from_two_people_and_is_changed(visit):
    person("engineer", roles.SALES)
    price_list({"PA32": 100})
    TaxRate.objects.create(name="Usual", percent=20, usual=True)
    firm = Customer.objects.create(
        company="Firm", name="Purchasing", email="buy@firm.example", address="Gate 1"
    )
    firm.contacts.create(name="Eva", email="eva@firm.example")

    desk = visit("/desk/")
    log_in(desk)
    desk.get_by_role("link", name="New enquiry").click()
    desk.get_by_label("Paste the mail").fill("From: eva@firm.example\nPlease quote 10x PA32.")
    press(desk, "Enter the enquiry")
    press(desk, "Start a quote")
    desk.locator("#id_free-description").fill("Freight")
    desk.locator("#id_free-manual_price").fill("20")
    desk.get_by_role("button", name="Add", exact=True).last.click()
    press(desk, "Save and review")
    desk.get_by_role("button", name="Issue the quote").click()
    expect(desk.get_by_role("status")).to_contain_text("is issued")

    buyer = visit(Quote.objects.get().get_absolute_url(), width=360)
    buyer.get_by_label("purchase order number").fill("PO-7")
    buyer.get_by_label("Your e-mail").fill("buy@firm.example")
    buyer.get_by_label("Another address").check()
    for label, typed in {"Street": "Ring 2", "Postcode": "1010", "City": "Wien"}.items():
        buyer.get_by_label(label).fill(typed)
    buyer.get_by_label("Country").select_option("AT")
    press(buyer, "Order for 1,224.00 EUR")
    expect(buyer.locator("main")).to_contain_text("Austria")

    desk.goto(f"/desk/orders/{Order.objects.get().pk}/")
    press(desk, "Confirm the order")
    desk.get_by_label("Tracking number").fill("00340")
    desk.keyboard.press("Enter")
    expect(desk.get_by_role("heading", level=1)).to_contain_text("Ship this")
    desk.keyboard.press("Enter")  # the scanner's next parcel
    assert not Order.objects.get().shipments.exists()
    press(desk, "Book the shipment")
    desk.get_by_text("Void this shipment").click()
    desk.get_by_label("Why it is voided").fill("Wrong parcel")
    press(desk, "Yes, void it")
    desk.get_by_label("Ship now, line 1").fill("4")
    press(desk, "Ship …")
    press(desk, "Book the shipment")

    for step in (
        lambda: desk.get_by_label("Quantity, line 1").fill("12"),
        desk.get_by_label("Cancel the rest, line 1").check,
    ):
        desk.get_by_role("link", name="Change the order").click()
        step()
        press(desk, "Show the change …")
        press(desk, "Change and confirm the order")
    expect(desk.get_by_role("heading", level=1)).to_contain_text("Shipped")
    buyer.reload()
    expect(buyer.locator("#totals")).to_contain_text("504.00 EUR")  # (4 × 100 + 20) × 1.2
    assert buyer.evaluate("document.documentElement.scrollWidth") == 360
    assert Mail.objects.latest("id").to == ["eva@firm.example", "buy@firm.example"]
