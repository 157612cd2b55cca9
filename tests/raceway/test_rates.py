import time

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.test import Client, RequestFactory

from orders.models import Enquiry
from raceway import environment, rates
from raceway.models import RateCount
from tests.helpers import KIT, Html
from tests.orders.support import CONTACT, PASSWORD, at_once, person

ENQUIRY = {**CONTACT, "lines": [{"code": KIT, "quantity": 1}]}


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("limit", "method", "path"),
    [
        ("api", "get", f"/api/v1/check?code={KIT}"),
        ("pdfs", "get", "/datasheet.pdf?code=GD-2025"),
        ("enquiries", "post", "/enquire"),
        ("sign_ups", "post", "/account/sign-up"),
        ("account_mails", "post", "/account/reset"),
        ("parts_lists", "post", "/parts-list"),
        ("logins_per_address", "post", "/admin/login/"),
    ],
)
def test_over_a_limit_the_answer_is_429_until_the_window_ends(settings, client, limit, method, path):
    settings.RATE_LIMITS, send = {limit: (2, 600)}, getattr(client, method)
    *allowed, refused = (send(path) for _request in range(3))
    assert all(response.status_code < 400 for response in allowed)
    assert refused.status_code == 429
    assert 0 < int(refused["Retry-After"]) <= 600
    assert "Too many requests" in (refused.json()["detail"] if limit == "api" else Html(refused).text())
    assert send(path, REMOTE_ADDR="192.0.2.7").status_code < 400
    assert client.get("/?load=2000&stroke=50").status_code == 200
    RateCount.objects.update(ends_at=time.time() - 1)
    assert send(path).status_code < 400


@pytest.mark.django_db
def test_page_and_api_share_the_limit_on_enquiries(settings, client):
    settings.RATE_LIMITS = {"enquiries": (1, 600)}
    client.post("/enquire")
    assert client.post("/api/v1/enquiries", ENQUIRY, "application/json").status_code == 429
    assert not Enquiry.objects.exists()


@pytest.mark.django_db
@pytest.mark.parametrize("path", ["/account/login", "/admin/login/"])
def test_guessing_a_password_is_throttled_without_locking_out_others(path):
    for name in ("anna", "ben"):
        person(name, is_staff=True)

    def log_in(name, password, **source):
        return Client().post(path, {"username": name, "password": password}, **source).status_code

    assert {log_in("anna", PASSWORD) for _time in range(12)} == {302}
    assert {log_in(name, "wrong") for name in ("anna", " ANNA") * 5} == {200}
    assert log_in("anna", PASSWORD) == 429
    assert (log_in("ben", PASSWORD), log_in("anna", PASSWORD, REMOTE_ADDR="192.0.2.7")) == (302, 302)


def test_simultaneous_requests_are_all_counted(committed, settings):
    settings.RATE_LIMITS = {"api": (3, 600)}
    statuses = at_once(*[lambda: Client().get(f"/api/v1/check?code={KIT}").status_code] * 8)
    assert sorted(statuses) == [200] * 3 + [429] * 5


@pytest.mark.parametrize(
    ("proxies", "forwarded", "address"),
    [
        (0, "192.0.2.7", "127.0.0.1"),
        (1, "192.0.2.7", "192.0.2.7"),
        (1, "192.0.2.99, 192.0.2.7", "192.0.2.7"),
        (2, "192.0.2.99, 192.0.2.7, 198.51.100.1", "192.0.2.7"),
        (2, "192.0.2.7", "127.0.0.1"),
        (1, "", "127.0.0.1"),
        (1, "unknown", "127.0.0.1"),
        (1, "192.0.2.7:5123", "192.0.2.7"),
        (1, "::ffff:192.0.2.7", "192.0.2.7"),
        (1, "[2001:db8:0:1::5]:443", "2001:db8:0:1::/64"),
    ],
)
def test_only_what_trusted_proxies_say_names_the_client(settings, proxies, forwarded, address):
    settings.TRUSTED_PROXIES = proxies
    assert rates.client_address(RequestFactory().get("/", headers={"X-Forwarded-For": forwarded})) == address


def test_limits_are_changed_or_switched_off_by_name():
    limits = environment.rate_limits("api=5/10, pdfs=off")
    assert (limits["api"], "pdfs" in limits, limits["logins"]) == ((5, 10), False, (10, 900))
    with pytest.raises(ImproperlyConfigured, match="not 'apis=5/10'"):
        environment.rate_limits("apis=5/10")
