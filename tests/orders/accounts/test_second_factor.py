import base64
import io
from datetime import timedelta

import pytest
from django.contrib.admin.models import LogEntry
from django.contrib.auth.models import Permission
from django.core.management import CommandError, call_command
from django.test import Client
from django.utils import timezone
from django_otp.oath import totp
from django_otp.plugins.otp_totp.models import TOTPDevice

from orders.accounts import roles, second_factor
from orders.desk import checklist
from orders.models import Company, Customer
from tests.helpers import Html
from tests.orders.support import PASSWORD, at_once, person

pytestmark = pytest.mark.django_db


def require():
    Company.objects.update_or_create(pk=1, defaults={"staff_need_second_factor": True})


def set_up(client, password=PASSWORD):
    """Returns the page with the recovery codes. The app's code of the last half minute is used up."""
    key = base64.b32decode(Html(client.get("/account/second-factor")).text("key").replace(" ", ""))
    answer = client.post("/account/second-factor", {"code": f"{totp(key):06}", "password": password})
    return Html(answer)


def next_code():
    return f"{totp(TOTPDevice.objects.get().bin_key, drift=1):06}"


def after_password(path="/account/login", client=None, **others):
    client = client or Client()
    client.landed = client.post(path, {"username": "boss", "password": PASSWORD, **others}).url
    return client


def is_in(client):
    return client.get("/desk/").status_code == 200


@pytest.fixture
def boss():
    client = person("boss", is_staff=True, is_superuser=True)
    client.codes = set_up(client).text("recovery-codes").split()
    return client


@pytest.mark.parametrize("path", ["/account/login", "/admin/login/"])
def test_a_password_alone_opens_nothing_and_the_code_leads_on(boss, path):
    client = after_password(path, next="/desk/orders/")
    assert client.landed.startswith("/account/code")
    for closed in ("/desk/", "/admin/", "/account/", "/account/password", "/account/second-factor"):
        assert client.get(closed).status_code == 302, closed
    assert "Sales desk" not in Html(client.get("/")).text()
    assert client.post(client.landed, {"code": next_code()}).url == "/desk/orders/"
    assert is_in(client)


def test_a_password_alone_cannot_replace_or_remove_the_app(boss):
    before = TOTPDevice.objects.get().key
    for posted in ({"action": "remove", "code": "000000"}, {"code": "000000", "password": PASSWORD}):
        assert after_password().post("/account/second-factor", posted).url.startswith("/account/code")
    assert TOTPDevice.objects.get().key == before


@pytest.mark.parametrize("kind", ["app", "recovery"])
def test_a_code_works_once(boss, kind):
    code = next_code() if kind == "app" else boss.codes[0].upper()
    first, second = after_password(), after_password()
    first.post("/account/code", {"code": code})
    assert "has been used" in Html(second.post("/account/code", {"code": code})).text()
    assert is_in(first)
    assert not is_in(second)


def test_of_two_who_send_one_code_at_once_one_gets_in(committed, boss):
    assert sorted(at_once(*[lambda: second_factor.use_code(boss.user, boss.codes[0])] * 2)) == [False, True]


def test_after_wrong_codes_even_the_right_one_has_to_wait(boss):
    client = after_password()
    TOTPDevice.objects.update(
        throttling_failure_count=9, throttling_failure_timestamp=timezone.now() - timedelta(hours=1)
    )
    client.post("/account/code", {"code": f"{(int(next_code()) + 1) % 10**6:06}"})
    assert TOTPDevice.objects.get().throttling_failure_count == 10
    assert (
        "A wrong code was entered. Wait 5"
        in Html(after_password().post("/account/code", {"code": next_code()})).text()
    )


def test_a_session_from_before_it_was_required_ends_and_staff_must_set_one_up(sales):
    customer = person("customer")
    require()
    assert not is_in(sales)
    assert customer.get("/account/").status_code == 200
    assert "password is wrong" in set_up(sales, "guessed").text()
    assert not is_in(sales)
    answer = sales.post("/account/login", {"username": "engineer", "password": PASSWORD}, follow=True)
    assert "All staff need one" in Html(answer).text()
    assert len(set_up(sales).text("recovery-codes").split()) == 10
    assert is_in(sales)


def test_a_wrong_code_sets_nothing_up(sales):
    assert (
        "code is wrong"
        in Html(sales.post("/account/second-factor", {"code": "x", "password": PASSWORD})).text()
    )
    assert not TOTPDevice.objects.exists()


def test_a_password_reset_leaves_the_second_factor(boss, client, outbox):
    (mail,) = outbox(lambda: client.post("/account/reset", {"email": "boss@example.com"}))
    link = next(word for word in mail.body.split() if "/account/reset/" in word)
    client.post(client.get(link).url, dict.fromkeys(("new_password1", "new_password2"), "another long one"))
    assert not is_in(client)
    assert after_password(client=client, password="another long one").landed.startswith("/account/code")
    assert not is_in(client)


def test_a_held_form_goes_through_only_after_the_code(boss, client):
    client.post("/desk/customers/new", {"company": "Held", "language": "en", "discount_pct": 0})
    held_url = client.session["held_forms"][0]["url"]
    after_password(client=client).get(held_url)
    assert not Customer.objects.exists()
    client.post(client.landed, {"code": next_code()}, follow=True)
    assert Customer.objects.get().company == "Held"


def test_the_code_page_leads_to_no_other_site(boss):
    assert (
        after_password().post("/account/code?next=//elsewhere.example/", {"code": next_code()}).url
        == "/account/"
    )


def test_its_owner_renews_the_recovery_codes_and_removes_the_app_with_a_code(boss):
    page = Html(boss.post("/account/second-factor", {"action": "renew", "code": boss.codes[0]}))
    assert not second_factor.use_code(boss.user, boss.codes[1])
    assert not set(page.text("recovery-codes").split()) & set(boss.codes)
    boss.post("/account/second-factor", {"action": "remove", "code": next_code()})
    assert is_in(boss)
    assert is_in(after_password())


def test_a_command_resets_it_which_ends_its_sessions_and_is_logged(boss):
    call_command("reset_second_factor", "boss", stdout=io.StringIO())
    assert not is_in(boss)
    assert is_in(after_password(client=boss))
    assert LogEntry.objects.get().change_message == "Second factor removed by a command on the server."
    for name, cause in (("boss", "has no second factor"), ("nobody", "No account")):
        with pytest.raises(CommandError, match=cause):
            call_command("reset_second_factor", name)


def test_only_a_superuser_resets_it_in_the_admin(boss):
    keeper = person("keeper", roles.CATALOGUE, is_staff=True)
    keeper.user.user_permissions.set(Permission.objects.filter(codename="change_user"))
    chosen = {"action": "reset_second_factor", "_selected_action": boss.user.pk}
    keeper.post("/admin/auth/user/", chosen)
    assert TOTPDevice.objects.exists()
    person("root", is_staff=True, is_superuser=True).post("/admin/auth/user/", chosen)
    assert not TOTPDevice.objects.exists()
    assert LogEntry.objects.get().change_message == "Second factor removed by root."


def test_the_checklist_asks_for_it_in_production_mode(settings):
    def state():
        return {str(item.title): item.done for item in checklist.items()}.get("Second factor")

    assert state() is None
    settings.PRODUCTION = True
    assert state() is False
    require()
    assert state() is True


def test_a_copy_of_an_earlier_session_does_not_learn_the_key(sales):
    require()
    (copy := Client()).cookies["sessionid"] = sales.cookies["sessionid"].value
    seen = Html(copy.get("/account/second-factor")).text("key")
    sales.post("/account/login", {"username": "engineer", "password": PASSWORD})
    assert Html(sales.get("/account/second-factor")).text("key") != seen
    assert copy.get("/account/second-factor").status_code == 302
