"""What a quote says to the customer, its terms, and the approval of the makers."""

import pytest
from django.core.exceptions import ValidationError

from orders.models import Company, Customer, Quote, TaxRate
from orders.money import vat
from orders.services import drafts, quotes
from tests.helpers import KIT, Html, pdf_pages, pdf_text
from tests.orders.support import CONTACT, SALES, draft, edit, form_values, free, issued, price_list, product

pytestmark = pytest.mark.django_db


@pytest.fixture
def customer():
    Company.objects.create(
        pk=1,
        name="Seller",
        payment_terms="In advance",
        payment_terms_de="Vorkasse",
        incoterm="EXW",
        incoterm_place="Works",
    )
    rate = TaxRate.objects.create(
        name="EU", percent=0, note="Reverse charge", note_de="Steuerschuld des Empfängers", needs_vat_id=True
    )
    return Customer.objects.create(
        **CONTACT, number="K-17", country="AT", vat_id="ATU13585627", tax_rate=rate, salutation="Dear team,"
    )


def letter(quote):
    return pdf_pages(
        bytes(quotes.issue(quote.pk, Quote.objects.get(pk=quote.pk).version, SALES).document.content)
    )[0]


@pytest.mark.real_pdfs
def test_a_letter_reads_like_a_suppliers(customer, sales):
    sales.user.first_name = "First Engineer"
    sales.user.save()
    text = letter(
        drafts.start(
            [product("SHS25V2UU+580L-II", 4, "9"), product(KIT, 1, "9")], SALES, customer, engineer=sales.user
        )
    )
    for words in (
        "Dear team,",
        "Your contact First Engineer engineer@example.com",
        "Customer number K-17",
        "Austria",
        "VAT number ATU13585627",
        "Reverse charge",
        "EXW Works, Incoterms 2020",
        "Payment In advance",
        "2 sets",
        "Kind regards",
    ):
        assert words in text
    assert ("of this code" in text, "Not checked" in text) == (False, False)


@pytest.mark.real_pdfs
def test_a_login_name_is_nobodys_contact(sales):
    sales.user.email = ""
    assert "engineer" not in pdf_text(bytes(issued(engineer=None).document.content))
    assert issued(engineer=sales.user).seller["contact_name"] == ""


def test_the_wording_follows_language_and_tax_until_it_is_typed(customer, sales):
    quote = drafts.start([free(1)], SALES, customer)

    def after(**typed):
        edit(sales, quote, **typed)
        quote.refresh_from_db()
        return quote.payment_terms, quote.tax_note, quote.delivery_terms

    assert after(language="de") == ("Vorkasse", "Steuerschuld des Empfängers", "EXW Works, Incoterms 2020")
    assert after(tax_pct="19", payment_terms="Bar", incoterm="FCA", incoterm_place="Dock") == (
        "Bar",
        "",
        "FCA Dock, Incoterms 2020",
    )
    Customer.objects.update(payment_terms="60 Tage", incoterm="DAP", incoterm_place="Wien")
    assert after() == ("Bar", "", "FCA Dock, Incoterms 2020")
    assert after(payment_terms="", incoterm="") == ("60 Tage", "", "DAP Wien, Incoterms 2020")
    assert after(incoterm="EXW")[2] == "EXW Works, Incoterms 2020"
    after(incoterm="CIF")
    assert "An Incoterm needs its place." in map(str, quotes.obstacles(quote, list(quote.lines.all())))


def test_review_asks_for_the_vat_number_of_a_reverse_charge(customer, sales):
    customer.vat_id = ""
    quote = drafts.start([free(1)], SALES, customer)
    Customer.objects.update(vat_id="")
    assert "needs the customer's VAT number" in Html(sales.get(f"/desk/quotes/{quote.pk}/issue")).text()


@pytest.mark.parametrize(
    ("typed", "country", "stored"),
    [
        ("NL 0044.95.445.B01", "", "NL004495445B01"),
        ("094259216", "GR", "EL094259216"),
        ("100-1", "AE", "100-1"),
    ],
)
def test_a_vat_number_gets_its_usual_spelling(typed, country, stored):
    assert vat.checked(typed, country) == stored


@pytest.mark.parametrize(
    ("typed", "country"), [("DE136695977", ""), ("DE136695977", "AE"), ("136695976", ""), ("?", "DE")]
)
def test_a_wrong_vat_number_is_refused(typed, country):
    with pytest.raises(ValidationError):
        vat.checked(typed, country)


def test_the_customer_form_checks_what_changes_and_leaves_an_old_number(sales):
    Customer.objects.create(**CONTACT, number="a1")
    record = Customer.objects.create(**CONTACT, vat_id="old")
    url, values = (
        f"/desk/customers/{record.pk}/",
        CONTACT | {"language": "en", "discount_pct": 0, "vat_id": "old"},
    )
    assert sales.post(url, values).status_code == 302
    text = Html(sales.post(url, values | {"vat_id": "DE136695977", "number": "A1", "incoterm": "DAP"})).text()
    assert all(cause in text for cause in ("check digits", "Another customer has", "needs its place"))


@pytest.mark.real_pdfs
def test_the_previews_show_what_will_go_out_without_the_link(sales):
    quote = draft(cover_note="As discussed.")
    text = pdf_text(sales.get(f"/desk/quotes/{quote.pk}/preview.pdf").content)
    page = Html(sales.get(f"/desk/quotes/{quote.pk}/issue"))
    assert ("Preview, not an offer" in text, "As discussed." in page.text("covering-mail")) == (True, True)
    assert (quote.token in text + page.text(), Quote.objects.get().number) == (False, "")


@pytest.mark.real_pdfs
def test_each_maker_is_asked_with_its_datasheets_and_approves_its_own_lines(sales, client, outbox):
    quote = draft(product("RSD-6300x22AA", 1, "77.77"), product("RWS 1808 125/125x22", 1, "5", options="SS"))
    url = f"/desk/quotes/{quote.pk}/"
    text = Html(sales.get(f"{url}ask-maker?maker=PM")).text("id_text")
    (mail,) = outbox(lambda: sales.post(f"{url}ask-maker?maker=PM", {"to": "pm@example.com", "text": text}))
    sent = mail.body + pdf_text(mail.attachments[0].content)
    assert [word in sent for word in ("RSD-6300x22AA", "RWS", "Buyer", "77.77")] == [
        True,
        False,
        False,
        False,
    ]
    assert Html(sales.get(f"{url}ask-maker?maker=PM")).value("to") == "pm@example.com"
    half = {"version": quote.version, "approved_by-PM": "PM office"}
    assert "needs the approval of INA" in Html(sales.post(f"{url}issue", half)).text()
    sales.post(f"{url}issue", half | {"approved_by-INA": "INA office"})
    assert [line.sizing["approved_by"] for line in quote.lines.all()] == ["PM office", "INA office"]
    page = Html(client.get(quote.get_absolute_url()))
    assert ("by INA office" in page.text(), page.find(**{"class": "doubt"})) == (True, [])


@pytest.mark.parametrize(
    ("lines", "terms", "doubt"),
    [
        ([{"manual_tax_pct": 19}], {}, "Tax is charged"),
        ([{}], {"tax_pct": 19, "tax_note": "Export"}, "Tax is charged"),
        ([{"manual_tax_pct": 0}], {"tax_pct": 19}, "no legal note"),
        ([{}], {"vat_id": "DE136695976"}, "of another country"),
    ],
)
def test_review_doubts_a_tax_that_does_not_go_with_its_note(customer, sales, lines, terms, doubt):
    def review(quote):
        return Html(sales.get(f"/desk/quotes/{quote.pk}/issue")).text()

    assert doubt not in review(drafts.start([free(9)], SALES, customer))
    assert doubt in review(drafts.start([free(9, **line) for line in lines], SALES, customer, **terms))


def test_a_copy_keeps_the_typed_terms(customer):
    dollars = price_list({KIT: 7}, currency="USD", general=False)
    typed = {
        "price_list": dollars,
        "tax_pct": 5,
        "payment_terms": "Cash",
        "incoterm": "FCA",
        "incoterm_place": "Dock",
    }
    copy = drafts.copy(drafts.start([product(KIT)], SALES, customer, **typed), SALES)
    assert ({name: getattr(copy, name) for name in typed}, copy.net_total) == (typed, 7)


def test_another_customer_gets_neither_the_vat_number_nor_the_quoted_discount(customer):
    price_list({KIT: 100})
    customer.discount_pct = 10
    quote = issued(product(KIT), customer=customer, vat_id="DE136695976")
    revision = drafts.revise(quote.pk, SALES)
    assert (revision.vat_id, revision.net_total) == ("DE136695976", 90)
    other = drafts.save(
        revision.pk, revision.version, SALES, {"customer": Customer.objects.create(**CONTACT)}
    )
    assert (other.vat_id, other.net_total) == ("", 100)


def test_an_old_page_of_a_customer_undoes_nothing(customer, sales):
    url = f"/desk/customers/{customer.pk}/"
    opened = form_values(Html(sales.get(url)))
    Customer.objects.update(discount_pct=12)
    sales.post(url, opened | {"phone": "123", "salutation": ""})
    assert list(Customer.objects.values_list("discount_pct", "phone", "salutation")) == [(12, "123", "")]
