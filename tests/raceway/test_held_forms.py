"""Typed work survives a login, and nobody lands on a bare error page."""

import pytest
from django.conf import settings
from django.contrib.sessions.models import Session
from django.test import Client

from catalog.models import Maker
from orders.accounts import roles
from orders.models import Quote
from tests.helpers import KIT, Html
from tests.orders.support import PASSWORD, draft, form_values, person

pytestmark = pytest.mark.django_db


def log_in(client, name, page="/account/login"):
    values = form_values(Html(client.get(page))) | {"username": name, "password": PASSWORD}
    return client.post(page, values, follow=True)


@pytest.fixture
def engineer(sales):
    log_in(client := Client(enforce_csrf_checks=True), "engineer")
    return client


def typed_after_expiry(client, path, **typed):
    values = form_values(Html(client.get(path))) | typed
    Session.objects.all().delete()
    return client.post(path, values).url


def test_a_draft_is_saved_after_the_login_and_only_once(engineer):
    quote = draft()
    login_url = typed_after_expiry(engineer, f"/desk/quotes/{quote.pk}/", note="Typed at length")
    assert "What you sent is kept" in Html(engineer.get(login_url)).text()
    response = log_in(engineer, "engineer", login_url)
    assert "The draft is saved" in Html(response).text()
    assert engineer.get(response.redirect_chain[0][0]).url == f"/desk/quotes/{quote.pk}/"
    assert Quote.objects.values_list("note", "version").get() == ("Typed at length", quote.version + 1)


def test_a_held_form_with_a_fault_comes_back_filled_in(engineer):
    login_url = typed_after_expiry(engineer, f"/desk/quotes/{draft().pk}/", tax_pct="much", lead_time="Soon")
    assert Html(log_in(engineer, "engineer", login_url)).value("lead_time") == "Soon"


def test_starting_a_quote_goes_on_after_the_login(engineer):
    token = Html(engineer.get("/desk/quotes/")).value("csrfmiddlewaretoken")
    Session.objects.all().delete()
    login_url = engineer.post("/desk/quotes/new", {"product": KIT, "csrfmiddlewaretoken": token}).url
    assert KIT in Html(log_in(engineer, "engineer", login_url)).text()
    assert Quote.objects.get().lines.get().code == KIT


def test_another_account_does_not_send_it(engineer):
    person("colleague", roles.SALES)
    login_url = typed_after_expiry(engineer, f"/desk/quotes/{draft().pk}/", note="Not theirs")
    assert log_in(engineer, "colleague", login_url).status_code == 200
    assert Quote.objects.get().note == ""


def test_an_admins_edit_survives_too():
    keeper, maker = person("keeper", roles.CATALOGUE, is_staff=True), Maker.objects.get(code="PM")
    login_url = typed_after_expiry(keeper, f"/admin/catalog/maker/{maker.pk}/change/", name="Renamed")
    log_in(keeper, "keeper", login_url)
    assert Maker.objects.get(code="PM").name == "Renamed"


def test_no_password_is_held(engineer):
    typed_after_expiry(engineer, "/account/password", old_password=PASSWORD)
    assert PASSWORD not in str([session.get_decoded() for session in Session.objects.all()])


@pytest.mark.parametrize(
    ("origin", "offered"), [("http://testserver", True), ("http://other.example", False)]
)
def test_a_form_that_a_login_in_another_tab_outdated_can_be_sent_again(engineer, origin, offered):
    path = f"/desk/quotes/{draft().pk}/"
    values = form_values(Html(engineer.get(path))) | {"note": "Two\nlines"}
    del engineer.cookies[settings.SESSION_COOKIE_NAME]
    log_in(engineer, "engineer")
    page = Html(engineer.post(path, values, headers={"Origin": origin}))
    assert ("Send it again" in page.text()) == offered
    engineer.post(path, form_values(page))
    assert Quote.objects.get().note == ("Two\nlines" if offered else "")


@pytest.mark.parametrize("path", ["/desk/quotes/new", "/basket/add", "/account/logout"])
def test_a_buttons_address_opened_as_a_link_explains_itself(sales, path):
    response = sales.get(path)
    assert (response.status_code, "POST" in response["Allow"]) == (405, True)
    assert "Nothing was done" in Html(response).text()


def test_choosing_a_language_on_the_login_page_holds_nothing(client):
    page = "/account/login?next=/desk/"
    assert client.post("/language", {"language": "de", "next": page}).url == page


def test_it_goes_through_also_from_the_plain_login_page(engineer):
    typed_after_expiry(engineer, f"/desk/quotes/{draft().pk}/", note="Kept")
    log_in(engineer, "engineer")
    assert Quote.objects.get().note == "Kept"


def test_a_second_tabs_login_leads_on_to_its_own_form(engineer):
    pages = [f"/desk/quotes/{draft().pk}/" for _tab in range(2)]
    typed = [form_values(Html(engineer.get(page))) | {"note": "Kept"} for page in pages]
    Session.objects.all().delete()
    first, second = (engineer.post(page, values).url for page, values in zip(pages, typed, strict=True))
    stale = form_values(Html(engineer.get(second))) | {"username": "engineer", "password": PASSWORD}
    log_in(engineer, "engineer", first)
    engineer.post(second, stale, headers={"Origin": "http://testserver"}, follow=True)
    assert [quote.note for quote in Quote.objects.all()] == ["Kept", "Kept"]
