"""Customers with several contacts and addresses."""

import io

import pytest
from django.core.management import CommandError, call_command

from orders.desk import customer_import
from orders.models import Address, Company, Customer, Mail, Person, Quote, TaxRate
from orders.services import conversation, customers, drafts, erasure, fulfilment, quotes
from tests.helpers import Html, pdf_text
from tests.orders.support import ACCEPTANCE, CONTACT, SALES, draft, form_values, issued, person, upload

pytestmark = pytest.mark.django_db
FILE = """number;company;name;email;street;postcode;city;country
K-1;Firm;Ann Lee;ann@example.com;Weg 1;01067;Dresden;DE
K-1;Firm;Bob Ray;bob@example.com;Weg 1;01067;Dresden;DE
K-1;;;;Ring 2;1010;Wien;AT
K-2;Walk-in;;;;;;
"""


@pytest.fixture
def firm():
    found = Customer.objects.create(**CONTACT, address="5 High St\nLeeds\nUnited Kingdom", country="GB")
    found.contacts.create(name="Engineer", email="engineer@firm.example")
    found.contacts.create(name="Books", email="books@firm.example", gets_copies=True)
    found.addresses.create(street="Ring 2", postcode="1010", city="Wien", country="AT")
    return found


def test_the_addressee_the_orderer_and_those_who_want_copies_get_the_mail(firm, outbox):
    (mail,) = outbox(lambda: issued(customer=firm, contact=firm.contacts.first()))
    assert mail.to == ["engineer@firm.example", "books@firm.example"]
    assert mail.body.startswith("Dear Engineer,")
    order = quotes.accept(Quote.objects.get().pk, SALES, **ACCEPTANCE, orderer_email="buyer@example.com")
    (mail,) = outbox(lambda: fulfilment.confirm(order.pk, SALES))
    assert mail.to == ["engineer@firm.example", "books@firm.example", "buyer@example.com"]
    assert mail.attachments[0].filename == f"{order}-confirmation.pdf"


def test_a_customer_without_an_address_is_quoted_and_mailed_nothing(sales, outbox):
    page = Html(sales.get("/desk/customers/new"))
    sales.post("/desk/customers/new", form_values(page) | {"company": "Walk-in", "language": "en"})
    assert not outbox(lambda: issued(customer=Customer.objects.get()))
    assert Quote.objects.get().status == "issued"
    assert not Mail.objects.exists()


def test_an_account_sees_its_colleagues_documents_only_if_the_desk_allows_it(firm):
    colleague, quote = person("colleague"), issued(customer=firm)
    for allowed in (False, True):
        firm.contacts.filter(name="Engineer").update(user=colleague.user, sees_all=allowed)
        assert (str(quote) in Html(colleague.get("/account/")).text()) == allowed


@pytest.mark.real_pdfs
def test_documents_name_the_country_once(firm, client):
    quote = issued(customer=firm)
    assert pdf_text(bytes(quote.document.content)).count("United Kingdom") == 1
    (vienna,) = [
        e
        for e in Html(client.get(quote.get_absolute_url())).find(tag="input")
        if "Wien" in e.get("value", "")
    ]
    client.post(
        f"{quote.get_absolute_url()}accept",
        {"purchase_order": "1", "accepted_by": "A", "deliver_to": vienna["value"]},
    )
    fulfilment.confirm(quote.order.pk, SALES)
    fulfilment.ship(quote.order.pk, SALES)
    text = pdf_text(bytes(quote.order.shipments.get().document.content))
    assert "1010 Wien" in text
    assert text.count("Austria") == 1


def test_an_old_address_keeps_its_text_until_its_fields_are_filled(firm, sales):
    url = f"/desk/customers/{firm.pk}/"
    values = {**CONTACT, "language": "en", "discount_pct": 0, "country": "GB", "address": firm.address}
    sales.post(url, values | {"phone": "1"})
    assert Customer.objects.values_list("phone", "address").get() == ("1", firm.address)
    sales.post(url, values | {"street": "6 Low St", "city": "York", "postcode": "YO1 7HH"})
    assert Customer.objects.get().address == "6 Low St\nYork\nYO1 7HH"


def test_the_desk_adds_and_removes_contacts_and_refuses_a_double(firm, sales):
    url = f"/desk/customers/{firm.pk}/contacts/"
    assert (
        "has this address"
        in Html(sales.post(f"{url}new", {"name": "B", "email": "Books@firm.example"})).text()
    )
    sales.post(f"{url}new", {"name": "Stores"})
    sales.post(f"{url}{firm.contacts.first().pk}/", {"remove": ""})
    assert [str(each) for each in firm.contacts.all()] == ["Books", "Stores"]


@pytest.mark.parametrize(("home", "is_doubted"), [("DE", True), ("GB", False), ("", False)])
def test_the_home_tax_rate_is_doubted_for_a_customer_abroad(firm, sales, home, is_doubted):
    Company.objects.update_or_create(pk=1, defaults={"country": home})
    TaxRate.objects.create(name="Usual", percent=19, usual=True)
    text = Html(sales.get(f"/desk/quotes/{draft(customer=firm).pk}/issue")).text()
    assert ("is abroad" in text) == is_doubted


@pytest.mark.parametrize(
    ("erased", "left"),
    [("books@firm.example", ["Buyer", "Engineer"]), ("buyer@example.com", ["Engineer", "Books"])],
)
def test_erasing_one_contact_leaves_the_others(firm, erased, left):
    issued(customer=firm, contact=firm.contacts.first())
    erasure.erase_person(erased)
    firm.refresh_from_db()
    assert [firm.name, *(each.name for each in firm.contacts.all())] == left
    assert firm.addresses.exists()
    assert erased not in str(list(Mail.objects.values()))


def test_merging_keeps_everybody_and_every_address(firm):
    other = Customer.objects.create(
        company=firm.company, name="New", email="new@firm.example", address="Weg 1"
    )
    other.contacts.create(name="Books", email="books@firm.example", phone="7")
    quote = issued(customer=other)
    customers.merge(firm.pk, other.pk)
    assert list(firm.contacts.values_list("name", "phone")) == [("Engineer", ""), ("Books", "7"), ("New", "")]
    assert [address.street for address in firm.addresses.all()] == ["Ring 2", "Weg 1"]
    assert Quote.objects.get(pk=quote.pk).contact.name == "New"


def import_file(tmp_path, text, *options):
    (tmp_path / "customers.csv").write_text(text)
    call_command(
        "import_customers", str(tmp_path / "customers.csv"), *options, stdout=(said := io.StringIO())
    )
    return said.getvalue()


def test_further_rows_become_contacts_and_addresses_and_the_export_reads_back(tmp_path, sales):
    assert "Dry run: 4 added" in import_file(tmp_path, FILE, "--dry-run")
    assert not Customer.objects.exists()
    import_file(tmp_path, FILE)
    assert list(Customer.objects.order_by("number").values_list("name", "address")) == [
        ("Ann Lee", "Weg 1\n01067 Dresden"),
        ("Walk-in", ""),
    ]
    assert (Person.objects.get().name, Address.objects.get().country) == ("Bob Ray", "AT")
    assert "0 added, 0 changed" in import_file(tmp_path, FILE)
    exported = sales.get("/desk/customers/?export=csv")
    plan = customer_import.plan(exported.getvalue())
    assert (plan.faults, plan.edits, plan.unchanged) == ([], [], 4)


def test_one_fault_imports_nothing(tmp_path):
    with pytest.raises(CommandError, match="Nothing was imported"):
        import_file(tmp_path, FILE + "K-3;Far;;;;;;Atlantis\n")
    assert not Customer.objects.exists()


def test_a_german_letter_goes_on_in_lower_case(firm, outbox):
    (mail,) = outbox(lambda: issued(customer=firm, language="de"))
    salutation, _blank, opening, *_rest = mail.body.splitlines()
    assert salutation.endswith(",")
    assert opening[0].islower()


def test_the_review_names_everybody_who_will_get_the_quote(firm, sales):
    quote = draft(customer=firm, contact=firm.contacts.first())
    text = Html(sales.get(f"/desk/quotes/{quote.pk}/issue")).text()
    assert "sends it to engineer@firm.example, books@firm.example." in text


def test_the_internal_note_and_the_customers_message_follow_to_revision_and_order(firm, sales, client):
    first = issued(customer=firm, internal_note="Call before shipping")
    conversation.write(first, "customer", "Is it stainless?", [], SALES)
    revision = drafts.revise(first.pk, SALES)
    quotes.issue(revision.pk, revision.version, SALES)
    order = quotes.accept(revision.pk, SALES, **ACCEPTANCE)
    assert "Call before shipping" in Html(sales.get(f"/desk/orders/{order.pk}/")).text("internal-note")
    for document in (revision, order):
        text = Html(client.get(document.get_absolute_url())).text()
        assert "Is it stainless?" in text
        assert "Call before shipping" not in text


def test_the_enquirys_mail_names_its_files(client, outbox):
    client.post("/basket/add", {"product": "PA32"})
    typed = {**form_values(Html(client.get("/enquire"))), **CONTACT, "attachments": upload("drawing.pdf")}
    assert "Files: drawing.pdf" in outbox(lambda: client.post("/enquire", typed))[0].body
