import pytest
from django.test import Client

from catalog.models import Kit
from orders.models import BasketLine, Company, Enquiry, Mail
from tests.helpers import KIT, NEEDLES, Html
from tests.orders.support import CONTACT, PASSWORD, form_values, person, price_list

pytestmark = pytest.mark.django_db
BODY = {
    **CONTACT,
    "lines": [
        {
            "code": KIT.lower(),
            "quantity": 2,
            "parameters": {"load": 1234.567, "stroke": "5 cm", "shocks": True},
        }
    ],
}


def add(client, product=KIT, **fields):
    return client.post("/basket/add", {"product": product, **fields}, follow=True)


def enquire(client, path="/enquire", **fields):
    return client.post(path, {**form_values(Html(client.get(path))), **CONTACT, **fields})


def post(client, body=BODY, **headers):
    return client.post("/api/v1/enquiries", body, content_type="application/json", headers=headers)


def test_a_line_keeps_its_parameters_and_alike_lines_add_up(client):
    for _twice in range(2):
        add(client, f"/?code={NEEDLES}&load=2+kN&stroke=350&screws=all", quantity=3, reference="Axis X")
    add(client, "gd 2025")
    add(client, "SHS25V2UU+400L-II")
    assert list(BasketLine.objects.values_list("code", "quantity", "reference", "parameters")) == [
        (NEEDLES, 6, "Axis X", {"load": "2000", "stroke": "350", "screws": "all"}),
        ("GD-2025", 1, "", {}),
        ("SHS25V2UU+400L-II", 2, "", {}),
    ]


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"product": "RNG-4110x14KRE-ACC"}, f"Nearest: {KIT}"),
        ({"product": f"?code={KIT}&load=1MN&stroke=50"}, "does not fit"),
        ({"product": f"http://[?code={KIT}"}, "order code"),
        ({"quantity": "0"}, "greater than or equal to 1"),
        ({"quantity": "1.000"}, "whole number"),
        ({"quantity": "1.5"}, "whole number"),
        ({"quantity": "9" * 30}, "less than or equal"),
    ],
)
def test_a_bad_line_is_refused_and_kept(client, fields, cause):
    page = Html(add(client, **fields))
    assert cause in page.text()
    assert all(page.value(name) == value for name, value in fields.items())
    assert not BasketLine.objects.exists()


def test_lines_are_changed_and_removed_by_their_owner_only(client):
    add(client), add(client, "PA32")
    first, second = BasketLine.objects.all()
    changes = {f"{first.pk}-quantity": "1,000", f"{first.pk}-reference": "R", "remove": second.pk}
    Client().post("/basket/", changes)
    assert BasketLine.objects.count() == 2
    client.post("/basket/", changes)
    assert list(BasketLine.objects.values_list("quantity", "reference")) == [(1000, "R")]


def test_an_unpriced_line_never_totals_as_zero(client):
    Company.objects.create(pk=1, name="Seller", show_prices=True)
    price_list({KIT: "100"})
    assert Html(add(client, quantity=2)).text("totals") == "Net total 200.00 EUR"
    assert Html(add(client, "PA32")).text("totals") == "Net total price on request"


def test_the_basket_survives_logging_in_and_joins_the_accounts(client):
    add(person("buyer"), "PA32")
    add(client)
    client.post("/account/login", {"username": "buyer", "password": PASSWORD})
    text = Html(client.get("/basket/")).text()
    assert KIT in text
    assert "PA32" in text
    client.post("/account/logout")
    assert "Your basket is empty" in Html(client.get("/basket/")).text()


def test_a_line_that_was_retired_meanwhile_blocks_the_enquiry(client):
    add(client)
    Kit.objects.update(active=False)
    assert "no longer offered" in Html(client.get("/enquire", follow=True)).text()


def test_an_enquiry_gets_a_number_a_link_and_two_e_mails(client, sales, outbox):
    add(client, quantity=4, reference="Axis X")
    to_customer, to_sales = outbox(lambda: enquire(client, message="Soon, please"))
    enquiry = Enquiry.objects.get()
    assert enquiry.number.endswith("-00001")
    assert len(enquiry.token) >= 32
    assert (to_customer.to, to_sales.to, to_sales.reply_to) == (
        [CONTACT["email"]],
        [sales.user.email],
        [CONTACT["email"]],
    )
    assert enquiry.number in to_customer.subject
    assert f"http://testserver{enquiry.get_absolute_url()}" in to_customer.body
    assert "Soon, please" in to_sales.body
    assert "Axis X" in Html(Client().get(enquiry.get_absolute_url())).text()
    assert not BasketLine.objects.exists()
    assert not Mail.objects.exclude(body="").exists()


def test_a_double_click_makes_one_enquiry(client):
    add(client)
    values = {**form_values(Html(client.get("/enquire"))), **CONTACT}
    assert (
        client.post("/enquire", values).url
        == client.post("/enquire", values).url
        == Enquiry.objects.get().get_absolute_url()
    )


def test_an_enquiry_about_something_on_request_becomes_a_free_line(client, sales):
    enquire(client, "/enquire?item=CERAMIC", message="Size 6, 300 mm", quantity=8)
    enquiry = Enquiry.objects.get()
    sales.post(f"/desk/enquiries/{enquiry.pk}/", {"action": "quote"})
    assert list(enquiry.quotes.get().lines.values_list("free", "quantity", "description")) == [
        (True, 8, "PM Ceramic and hybrid guides")
    ]


def test_the_api_makes_an_enquiry(client):
    response = post(client, BODY | {"lines": [*BODY["lines"], {"code": "DS", "quantity": 1}]})
    enquiry = Enquiry.objects.get()
    assert (response.status_code, response.json()) == (
        201,
        {"number": enquiry.number, "url": f"http://testserver{enquiry.get_absolute_url()}"},
    )
    assert enquiry.lines.first().parameters == {"load": "1234.567", "stroke": "50", "shocks": "1"}


def test_a_repeated_key_returns_the_same_enquiry_and_never_anothers(client):
    first, again = (post(client, **{"Idempotency-Key": "1"}) for _twice in range(2))
    assert (again.status_code, again.json()) == (201, first.json())
    assert post(client, BODY | {"name": "Other"}, **{"Idempotency-Key": "1"}).status_code == 409
    assert (
        post(client, BODY | {"email": "other@example.com"}, **{"Idempotency-Key": "1"}).json() != first.json()
    )
    assert Enquiry.objects.count() == 2


@pytest.mark.parametrize(
    ("changes", "where"),
    [
        ({"email": "nobody"}, "email"),
        ({"name": " "}, "name"),
        ({"name": "a\0b"}, "name"),
        ({"lines": []}, "lines"),
        ({"lines": [{"code": "XYZ", "quantity": 1}]}, "lines.0.code"),
        ({"lines": [{"code": KIT, "quantity": 0}]}, "lines.0.quantity"),
        ({"lines": [{"code": KIT, "quantity": True}]}, "lines.0.quantity"),
        ({"lines": [{"code": KIT, "quantity": 1, "params": {}}]}, "lines.0.params"),
        ({"lines": [{"code": KIT, "quantity": 1, "parameters": {"load": -1}}]}, "lines.0.load"),
        ({"lines": [{"code": KIT, "quantity": 1, "parameters": {"stroke": 500}}]}, "lines.0.code"),
    ],
)
def test_the_api_names_the_field_at_fault(client, changes, where):
    response = post(client, BODY | changes)
    assert (response.status_code, ".".join(response.json()["detail"][0]["loc"])) == (422, f"body.{where}")
    assert not Enquiry.objects.exists()


def test_the_queue_searches_and_filters(client, sales):
    post(client, BODY | {"company": "MÜLLER Präzision"}), post(client)
    first, second = Enquiry.objects.order_by("id")
    sales.post(f"/desk/enquiries/{second.pk}/", {"action": "close", "reason": "No reply"})

    def listed(**query):
        text = Html(sales.get("/desk/", query)).text("rows")
        return [enquiry for enquiry in (first, second) if enquiry.number in text]

    assert listed(q="müller rng-4100") == listed(status="new") == listed(before=second.pk) == [first]
    assert listed(q="%") == []
    assert listed(status="closed") == [second]
