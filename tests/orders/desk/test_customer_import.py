import pytest

from orders.desk import customer_import
from orders.models import Customer, Quote, TaxRate
from tests.helpers import Html
from tests.orders.support import CONTACT, draft, person, price_list, upload

pytestmark = pytest.mark.django_db
URL = "/desk/customers/import"
GERMAN = (
    "Kunden-Nr.;Firma;Ansprechpartner;E-Mail;Land;USt-IdNr.;Rabatt;Preisliste;Incoterm;Benannter Ort;Umsatz\n"
    "0017;Größe GmbH;;a@example.com;Österreich;U 135 856 27;2,5 %;own;dap;Wien;9\n"
).encode("cp1252")


def bring(sales, content):
    page = Html(sales.post(URL, {"file": upload("c.csv", content)}))
    return page, lambda: Html(sales.post(URL, {n: page.value(n) for n in ("upload", "digest")}, follow=True))


def test_a_german_list_is_previewed_and_then_lands_once(sales):
    own = price_list(name="Own")
    page, confirm = bring(sales, GERMAN)
    assert ("1 to add" in page.text("plan"), "Umsatz" in page.text("plan"), Customer.objects.count()) == (
        True,
        True,
        0,
    )
    assert ("1 added" in confirm().text(), "already been imported" in confirm().text()) == (True, True)
    assert list(
        Customer.objects.values_list(
            "number", "name", "country", "vat_id", "discount_pct", "price_list", "incoterm"
        )
    ) == [("0017", "Größe GmbH", "AT", "ATU13585627", 2.5, own.pk, "DAP")]
    for kind in ("xlsx", "csv", "csv&csv=de"):
        plan = customer_import.plan(sales.get(f"/desk/customers/?export={kind}").content)
        assert (plan.unchanged, plan.faults, plan.ignored) == (1, [], [])


def test_terms_change_by_the_number_alone_and_drafts_follow(sales):
    draft(customer=Customer.objects.create(**CONTACT, number="k7", phone="123"))
    bring(sales, b"customer number,payment\nK7,60 days\n")[1]()
    assert (Customer.objects.get().phone, Quote.objects.get().payment_terms) == ("123", "60 days")


def test_an_unconfirmed_account_does_not_get_the_terms_of_its_address(sales):
    squatter = Customer.objects.create(**CONTACT, user=person("squatter").user)
    bring(sales, b"name,email,discount\nBuyer,buyer@example.com,30\n")[1]()
    assert dict(Customer.objects.values_list("user", "discount_pct")) == {squatter.user_id: 0, None: 30}


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("2,B,b@example.com,DE136695977,,", "Row 3, column “VAT”: The check digits"),
        ("2,B,b@example.com,,Atlantis,", "“Atlantis” is not known"),
        ("2,B,b@example.com,,,Zero", "“Zero” is none of Usual"),
        ("2,B,nowhere,,,", "column “email”"),
        ("1,A,a@example.com,,,", "already in row 2"),
    ],
)
def test_one_fault_stops_all_and_is_named(sales, row, cause):
    TaxRate.objects.create(name="Usual", percent=19)
    content = f"number,name,email,VAT,country,tax rate\n1,A,a@example.com,,DEU,usual\n{row}\n".encode()
    (fault,) = customer_import.plan(content).faults
    assert (cause in str(fault), bring(sales, content)[0].find(name="upload")) == (True, [])


def test_a_record_that_changed_since_the_preview_is_shown_again(sales):
    Customer.objects.create(**CONTACT, number="1")
    _page, confirm = bring(sales, b"number,discount\n1,5\n")
    Customer.objects.update(discount_pct=9)
    assert ("has changed since" in confirm().text(), Customer.objects.get().discount_pct) == (True, 9)


def test_an_address_in_columns_and_a_rate_by_its_percentage():
    rate = TaxRate.objects.create(name="Usual", percent=19)
    content = "Firma;E-Mail;Straße;PLZ;Ort;Steuersatz\nA;a@example.com;Weg 1;01067;Dresden;19 %\n"
    (edit,) = customer_import.plan(content.encode()).edits
    assert (edit.customer.address, edit.customer.tax_rate) == ("Weg 1\n01067 Dresden", rate)
