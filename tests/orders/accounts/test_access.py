import re
from types import SimpleNamespace

import pytest
from django.apps import apps
from django.contrib import admin
from django.contrib.auth.models import User
from django.contrib.contenttypes.models import ContentType
from django.test import Client
from django.urls import reverse

from catalog.admin.base import RecordAdmin
from orders.accounts import roles
from orders.models import Customer, Enquiry, Mail, Quote, SavedConfiguration, TaxRate
from orders.services import conversation, drafts, fulfilment, order_changes, quotes
from tests.helpers import KIT, Html
from tests.orders.accounts.routes import other_routes, resolver_routes, routes
from tests.orders.support import (
    ACCEPTANCE,
    CONTACT,
    PASSWORD,
    SALES,
    draft,
    form_values,
    free,
    issued,
    person,
    price_list,
)

pytestmark = pytest.mark.django_db
SECRET = "Confidential Works"


def sign_up(email, company="Anything"):
    client = Client()
    client.post(
        "/account/sign-up", {"name": "Buyer", "company": company, "email": email, "password": PASSWORD}
    )
    return client


def quote_for(enquiry, customer=None):
    quote = drafts.start_from_enquiry(enquiry.pk, SALES, customer)
    quote = drafts.save(
        quote.pk, quote.version, SALES, {"tax_pct": 0}, {quote.lines.get().pk: None}, [free(5)]
    )
    return quotes.issue(quote.pk, quote.version, SALES)


def enquire(client, **contact):
    client.post("/basket/add", {"product": "PA32"})
    client.post("/enquire", {**form_values(Html(client.get("/enquire"))), **CONTACT, **contact})
    return Enquiry.objects.latest("id")


@pytest.fixture
def world(sales, settings):
    settings.RATE_LIMITS = {}
    owner = sign_up("owner@example.com", SECRET)
    enquiry = enquire(owner, company=SECRET)
    order = quotes.accept(quote_for(enquiry).pk, SALES, **ACCEPTANCE)
    owner.post("/account/saved", {"product": KIT, "reference": SECRET})
    owner.post("/basket/add", {"product": KIT, "reference": SECRET})
    customer = enquiry.customer
    fulfilment.confirm(order.pk, SALES)
    order_changes.change(order.pk, order_changes.Request({1: order_changes.LineChange(2)}), SALES)
    fulfilment.ship(order.pk, SALES, quantities={1: 1})
    message = conversation.write(order, "customer", SECRET, [conversation.File("a", SECRET.encode())], SALES)
    return SimpleNamespace(
        people={
            "visitor": Client(),
            "other customer": sign_up("other@example.com"),
            "catalogue admin": person("keeper", roles.CATALOGUE, is_staff=True),
            "owner": owner,
            "sales": sales,
        },
        enquiry=enquiry,
        order=order,
        file=message.attachments.get(),
        open=issued(customer=customer),
        draft=draft(customer=customer),
        customer=customer,
        contact=customer.contacts.create(name=SECRET),
        address=customer.addresses.create(street=SECRET),
        failed_mail=Mail.objects.create(to=["a@example.com"], subject=SECRET, error="550", enquiry=enquiry),
        saved=SavedConfiguration.objects.get(),
    )


def address(name, arguments):
    return reverse(name, args=["orders", *arguments] if name in ("message", "attachment") else arguments)


def stored():
    return [
        list(model.objects.order_by("pk").values()) for model in apps.get_app_config("orders").get_models()
    ]


def test_no_route_is_unknown_to_these_tests(world):
    assert {name for name, _pattern in resolver_routes()} == {*routes(world), *other_routes(world)}


@pytest.mark.parametrize("who", ["visitor", "other customer", "owner", "sales", "catalogue admin"])
def test_no_other_route_gives_away_a_customer_or_a_link(world, who, monkeypatch):
    w, client = world, world.people[who]
    w.customer.price_list = price_list()
    w.customer.tax_rate = TaxRate.objects.create(name="Own", percent=7)
    w.customer.save()
    secrets = [SECRET, *(d.token for d in (w.enquiry, w.order, w.order.quote, w.open))]
    before = stored()
    # The side bar is the same on each of these hundreds of pages, and takes longer than the rest.
    app_list, shown_once = admin.site.get_app_list, {}
    monkeypatch.setattr(
        admin.site,
        "get_app_list",
        lambda request, label=None: (
            shown_once.get(label) or shown_once.setdefault(label, app_list(request, label))
        ),
    )
    monkeypatch.setattr(admin.ModelAdmin, "list_per_page", 3)
    monkeypatch.setattr(RecordAdmin, "list_per_page", 3)
    for name, (audience, path) in other_routes(w).items():
        responses = [client.get(path)]
        if audience not in ("all", who) and name != "admin:logout":
            responses.append(client.post(path, {"post": "yes", "name": "Changed"}))
            for response in responses:
                # The admin's own short cuts lead on to a page of the same table, which refuses in turn.
                onward = response.status_code == 302 and response.url.startswith("/admin/")
                assert response.status_code in (401, 403, 405) or onward, (path, response.status_code)
                if onward and response.url != "/admin/" and not response.url.startswith("/admin/login/"):
                    assert client.get(response.url).status_code == 403, path
        for response in responses:
            assert response.status_code < 500, path
            shown = response.content.decode(errors="replace") + response.get("Location", "")
            assert [secret for secret in secrets if secret in shown] == [], path
    assert stored() == before


def test_the_admin_leads_from_no_id_to_a_secret_link(world):
    for document in (world.enquiry, world.open, world.order):
        kind = ContentType.objects.get_for_model(document)
        assert world.people["catalogue admin"].get(f"/admin/r/{kind.pk}/{document.pk}/").status_code == 404


def test_a_tax_rate_in_use_does_not_tell_whose_it_is(world):
    keeper, rate = world.people["catalogue admin"], TaxRate.objects.create(name="Own", percent=7)
    Customer.objects.filter(company=SECRET).update(tax_rate=rate)
    selected = {"action": "delete_selected", "_selected_action": rate.pk}
    for response in (
        keeper.get(f"/admin/orders/taxrate/{rate.pk}/delete/"),
        keeper.post("/admin/orders/taxrate/", selected),
        keeper.post("/admin/orders/taxrate/", selected | {"post": "yes"}),
    ):
        text = Html(response).text()
        assert ("cannot see rely on it: 1" in text, SECRET in text) == (True, False)
    assert keeper.get(f"/admin/orders/taxrate/?customer={world.customer.pk}").status_code == 400


def test_nobody_sees_or_changes_what_is_not_theirs(world):
    w, before = world, stored()
    attempts = [
        {
            **ACCEPTANCE,
            **CONTACT,
            "action": action,
            "status": "cancelled",
            "version": w.draft.version,
            "customer": w.customer.pk,
            "discount_pct": 99,
            "text": "Hello",
        }
        for action in ("discard", "quote", "close", "copy", "drop", "note", "")
    ]
    for name, (audience, arguments) in routes(w).items():
        for who, client in w.people.items():
            if (
                audience == "link"
            ):  # without the token: by id, by number, with a draft's or with another document's
                guesses = [
                    w.open.pk,
                    w.order.pk,
                    w.open.number,
                    w.draft.token,
                    w.enquiry.token if name != "enquiry" else w.order.token,
                ]
                paths, refused = (
                    [address(name, [guess, *arguments[1:]]) for guess in guesses],
                    {404, 405},
                )
            elif audience in ("sales", "owner") and who != audience:
                paths, refused = (
                    [reverse(name, args=arguments)],
                    {302} if who == "visitor" else {403, 404, 405},
                )
            elif audience == "account" and who == "visitor":
                paths, refused = [reverse(name, args=arguments)], {302}
            else:
                response = client.get(reverse(name, args=arguments))
                assert response.status_code < 500 and response.status_code != 403, (name, who)
                assert who in ("owner", "sales") or SECRET.encode() not in response.content, (name, who)
                continue
            for path in paths:
                for response in (
                    client.get(path),
                    *(client.post(path, data) for data in attempts[: 7 if audience == "sales" else 1]),
                ):
                    assert response.status_code in refused, (path, who)
                    assert response.status_code != 302 or response.url.startswith("/account/login")
                    assert SECRET.encode() not in response.content
    assert stored() == before


def test_those_entitled_get_in(world):
    for name, (audience, arguments) in routes(world).items():
        if audience in ("sales", "link"):
            client = world.people["sales" if audience == "sales" else "visitor"]
            response = client.get(address(name, arguments), follow=True)
            assert response.status_code in (200, 405), name
            assert "no-store" in response["Cache-Control"]
    text = Html(world.people["owner"].get("/account/")).text()
    assert all(str(document) in text for document in (world.enquiry, world.order, world.order.quote))


def test_the_admin_is_for_the_catalogue_and_its_prices_only(world):
    def codes(who):
        paths = (
            "catalog/rail",
            "orders/price",
            "orders/company",
            "orders/apitoken",
            "orders/mail",
            "auth/user",
        )
        return [world.people[who].get(f"/admin/{path}/").status_code for path in paths]

    assert codes("catalogue admin") == [200, 200, 403, 403, 403, 403]
    assert {code for who in ("visitor", "owner", "other customer", "sales") for code in codes(who)} == {302}


def test_signing_up_with_someones_address_reveals_none_of_their_documents():
    enquiry = enquire(Client(), company=SECRET)
    quote = quote_for(enquiry)
    impostor = sign_up(CONTACT["email"])
    # Even if sales then takes the impostor's record for the real one.
    later = issued(customer=Customer.objects.get(user__isnull=False))
    text = Html(impostor.get("/account/")).text()
    assert "Confirm your address" in text
    assert not [word for word in (SECRET, str(enquiry), str(quote), str(later)) if word in text]


def test_enquiring_in_someones_name_does_not_reveal_their_quote():
    enquiry = enquire(Client())
    quote = quote_for(enquiry, Customer.objects.create(**CONTACT, discount_pct=30))
    assert quote.token.encode() not in Client().get(enquiry.get_absolute_url()).content


def test_a_confirmed_address_gets_the_quotes_that_sales_starts(outbox):
    clients = []
    (mail,) = outbox(lambda: clients.append(sign_up("Buyer@Example.com")))
    link = re.search(r"http://\S+", mail.body)[0]
    assert "belongs to another account" in Html(person("other").get(link, follow=True)).text()
    clients[0].get(link)
    issued(customer=Customer.objects.get())
    assert str(Quote.objects.get()) in Html(clients[0].get("/account/")).text("quotes")


def test_an_address_has_one_account_and_a_weak_password_is_refused(client):
    sign_up("buyer@example.com")
    page = Html(
        client.post("/account/sign-up", {"name": "B", "email": "BUYER@example.com", "password": "123"})
    )
    assert "There is an account" in page.text("id_email_error")
    assert "too short" in page.text("id_password_error")


def test_a_password_reset_works_once_and_logs_others_out(client, outbox):
    squatter = sign_up("buyer@example.com")
    (mail,) = outbox(lambda: client.post("/account/reset", {"email": "buyer@example.com"}))
    link = re.search(r"http://\S+", mail.body)[0]
    client.post(
        client.get(link).url, {"new_password1": "another long one", "new_password2": "another long one"}
    )
    assert (
        client.post("/account/login", {"username": "Buyer@example.com", "password": "another long one"}).url
        == "/account/"
    )
    assert squatter.get("/account/").status_code == 302
    assert "has been used" in Html(Client().get(link)).text()


def test_a_customer_cannot_set_their_own_terms():
    sign_up("buyer@example.com").post(
        "/account/", {"name": "New", "language": "de", "discount_pct": 90, "email": "x@example.com"}
    )
    assert list(Customer.objects.values_list("name", "discount_pct", "email")) == [
        ("New", 0, "buyer@example.com")
    ]
    assert not User.objects.get().groups.exists()


def test_an_htmx_request_without_a_login_leads_to_the_whole_login_page_and_back(client, sales):
    response = client.get("/desk/?q=acme", headers={"HX-Request": "true"})
    assert (response.status_code, response.content) == (200, b"")
    values = form_values(Html(client.get(response["HX-Redirect"])))
    assert (
        client.post("/account/login", values | {"username": "engineer", "password": PASSWORD}).url
        == "/desk/?q=acme"
    )
