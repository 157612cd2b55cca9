"""From a first start to a branded quote, by what the pages say, with real processes and mail."""

import email
import email.policy
import re
import subprocess
from contextlib import contextmanager

from openpyxl import load_workbook
from PIL import Image
from playwright.sync_api import expect

from tests.helpers import KIT, pdf_pages
from tests.orders.mail.server import mail_server
from tests.raceway.server import COMMAND, environment, eventually, scratch_database, serving


@contextmanager
def fresh_site(folder):
    with mail_server() as post, scratch_database() as database:
        variables = database | {"EMAIL_URL": f"smtp://127.0.0.1:{post.port}"}
        with serving(folder, **variables) as server:
            worker = subprocess.Popen(
                [COMMAND, "db_worker", "--no-startup-delay"], env=environment(folder, **variables)
            )
            try:
                yield server, post
            finally:
                worker.kill()
                worker.wait()


def fill(page, values):
    for label, typed in values.items():
        page.get_by_label(re.compile(rf"^\s*{label}\b")).fill(typed)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def begin(page, item, done):
    expect(page.locator("#checklist")).to_contain_text(f"{done} of 5 done")
    page.locator("#checklist").get_by_role("link", name=item).click()


def import_prices(page, folder):
    with page.expect_download() as download:
        page.get_by_role("link", name="Blank list of all parts").click()
    download.value.save_as(file := folder / "prices.xlsx")
    book = load_workbook(file)
    next(row for row in book.active.rows if row[0].value == KIT)[1].value = 250
    book.save(file)
    page.get_by_label("CSV or XLSX file").set_input_files(file)
    press(page, "Show the preview")
    press(page, "Import these rows")


def set_up(page, folder):
    begin(page, "Company", 0)
    fill(
        page,
        {
            "Name": "Example Guides",
            "Address": "Works Road 1",
            "Sales e-mail": "sales@example.com",
            "Accent colour": "#0a6640",
        },
    )
    Image.new("RGB", (120, 40), "#0a6640").save(folder / "logo.png")
    page.get_by_label("Logo:").first.set_input_files(folder / "logo.png")
    press(page, "Save")
    begin(page, "Tax", 1)
    fill(page, {"Name": "VAT", "Rate": "20"})
    press(page, "Save")
    begin(page, "Prices", 2)
    fill(page, {"Name": "List"})
    press(page, "Save")
    import_prices(page, folder)
    begin(page, "Sales engineer", 3)
    fill(page, {"Full name": "First Engineer", "E-mail": "first@example.com"})
    page.get_by_label("That is me").check()
    press(page, "Save")
    begin(page, "Test e-mail", 4)
    press(page, "Send")
    expect(page.locator("#outcome")).to_be_visible()
    eventually(lambda: page.reload() and "has taken it" in page.locator("#outcome").inner_text())
    page.get_by_role("link", name="Back to the checklist").click()
    expect(page.locator("#checklist")).to_contain_text("5 of 5 done")


def test_from_a_fresh_install_through_the_checklist_to_a_branded_quote(browser, tmp_path):
    with fresh_site(tmp_path) as (server, post), browser.new_context(base_url=server.url) as office:
        page = office.new_page()
        page.goto("/admin/")
        fill(
            page, {"Username": "admin", "Password": re.search(r"password: (\S+)", server.log.read_text())[1]}
        )
        press(page, "Log in")
        set_up(page, tmp_path)

        with browser.new_context(base_url=server.url) as outside:
            customer = outside.new_page()
            customer.goto(f"/?code={KIT}&load=2000&stroke=50")
            expect(customer.get_by_role("img", name="Example Guides")).to_be_visible()
            expect(customer.get_by_role("button", name="Add to basket")).to_have_css(
                "background-color", "rgb(10, 102, 64)"
            )
            press(customer, "Add to basket")
            press(customer, "Ask for a quote")
            fill(customer, {"Name": "Buyer", "E-mail": "buyer@example.com"})
            press(customer, "Send the enquiry")
            expect(customer.get_by_role("status")).to_contain_text("Thank you")

        page.reload()
        page.get_by_role("link", name="1 new enquiry").click()
        page.get_by_role("link", name="-00001").click()
        for step in ("Start a quote", "Save and review", "Issue the quote"):
            press(page, step)
        eventually(lambda: len(post.received) == 4)

    assert [mail.recipients for mail in post.received].count(
        ["sales@example.com"]
    ) == 2  # the test, the enquiry
    sent = email.message_from_bytes(post.received[-1].content, policy=email.policy.default)
    letter = pdf_pages(next(sent.iter_attachments()).get_content())[0]
    assert sent["From"] == "Example Guides <sales@example.com>"
    assert all(words in letter for words in ("Example Guides", "Your contact First Engineer", "300.00 EUR"))
    assert ("Raceway" in letter, "admin" in letter) == (False, False)
