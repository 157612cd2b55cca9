import pytest

from orders.models import Customer, Enquiry
from orders.services import RefusedError, customers
from tests.helpers import Html
from tests.orders.support import CONTACT, issued, person

pytestmark = pytest.mark.django_db


@pytest.fixture
def known():
    return Customer.objects.create(**CONTACT, discount_pct=10)


def test_a_returning_customer_is_preselected(known, client, sales):
    enquiry = {**CONTACT, "company": None, "lines": [{"code": "GD-2025", "quantity": 1}]}
    assert client.post("/api/v1/enquiries", enquiry, "application/json").status_code == 201
    page = Html(sales.get(f"/desk/enquiries/{Enquiry.objects.get().pk}/"))
    assert [e["value"] for e in page.find(name="customer") if "checked" in e] == [str(known.pk)]


def test_merging_gives_a_confirmed_account_its_terms_and_documents(known, sales):
    quote, buyer = issued(customer=known), person("buyer")
    own = Customer.objects.create(**CONTACT, user=buyer.user, phone="123", verified_email=CONTACT["email"])
    sales.post(f"/desk/customers/{known.pk}/", {"merge": own.pk})
    merged = Customer.objects.get()
    assert (merged.pk, merged.user, merged.discount_pct, merged.phone) == (known.pk, buyer.user, 10, "123")
    assert quote.number in Html(buyer.get("/account/")).text()


def test_neither_an_unconfirmed_account_nor_another_address_is_merged(known):
    stranger = Customer.objects.create(**CONTACT, user=person("stranger").user)
    other = Customer.objects.create(name="Other", email="other@example.com")
    for record, reason in (
        (stranger, "confirmed"),
        (other, "same company name or e-mail"),
        (known, "same company name or e-mail"),
    ):
        with pytest.raises(RefusedError, match=reason):
            customers.merge(known.pk, record.pk)
