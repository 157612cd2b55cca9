import pytest
from django.contrib import admin
from django.contrib.auth.models import User
from django.core.management import call_command

from catalog.models import RailProfile
from orders.accounts import roles
from orders.desk import checklist
from orders.models import Company, Price
from tests.helpers import KIT, Html
from tests.orders.support import PASSWORD, person, upload

pytestmark = pytest.mark.django_db


def done():
    return [str(item.title) for item in checklist.items() if item.done]


def test_the_first_page_leads_with_the_cage_guides_and_misses_no_table(admin_client):
    page = Html(admin_client.get("/admin/"))
    assert page.text("groups").startswith("Cage guides Rail profiles Rails Cages End pieces GD screws")
    assert [e["id"] for e in page.find(tag="details") if "open" not in e] == ["range", "factors"]
    assert "Hardness factors" in page.text("factors")
    for model in admin.site._registry:
        assert page.find(href=f"/admin/{model._meta.app_label}/{model._meta.model_name}/"), model
    assert page.find(href="/desk/")


def test_a_catalogue_admin_sees_only_their_own_tasks():
    page = Html(person("keeper", roles.CATALOGUE, is_staff=True).get("/admin/"))
    assert (page.find(id="checklist"), page.find(id="company"), bool(page.find(id="prices"))) == (
        [],
        [],
        True,
    )


def test_the_demo_ticks_nothing_and_its_prices_grow_with_size():
    call_command("demo")
    prices = dict(Price.objects.values_list("part", "amount"))
    for smaller, larger in (
        (KIT, "RNG-6400x38KRE-ACC"),
        ("RSD-3300", "RSD-6300"),
        ("SHS15V", "SHS45V"),
        ("SHS15", "SHS45"),
    ):
        assert 50 < prices[smaller] < prices[larger]
    assert done() == []


def test_a_mail_that_only_reaches_the_data_folder_proves_nothing(admin_client):
    Company.objects.create(pk=1, name="Seller")
    page = Html(admin_client.post("/admin/setup/mail/", {"to": "a@example.com"}, follow=True))
    assert ("has not been sent" in page.text(), "EMAIL_URL" in page.text("outcome"), done()) == (
        True,
        True,
        [],
    )


def test_an_engineer_is_somebody_new_or_oneself(admin_client, admin_user, client):
    url, new = "/admin/setup/engineer/", {"name": "New Engineer", "email": "New@example.com"}
    assert "too short" in Html(admin_client.post(url, new)).text()
    admin_client.post(url, new | {"password": PASSWORD})
    assert client.post("/account/login", {"username": new["email"], "password": PASSWORD}).url == "/desk/"
    assert "An account has this address" in Html(admin_client.post(url, new | {"myself": "on"})).text()
    admin_client.post(url, {"name": "Me", "email": "me@example.com", "myself": "on"})
    assert (User.objects.get(pk=admin_user.pk).get_full_name(), done()) == ("Me", ["Sales engineer"])


def test_a_sizes_page_has_its_parts_and_its_section(admin_client):
    profile = RailProfile.objects.get(series__code="N/O", size="2025")
    page = Html(admin_client.get(f"/admin/catalog/railprofile/{profile.pk}/change/"))
    parts = {
        "rail": "N-2025x600",
        "cage": "HW-15",
        "endpiece": "GFN-2025",
        "gdscrew": "GD-2025",
        "section": "B",
    }
    assert [key for key, name in parts.items() if name not in page.text(key)] == []


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ({"width_mm": "19,5"}, "19.5"),
        ({"width_mm": "190"}, "no room for the grooves"),
        ({"width_mm": "wide"}, "idth of a rail pair"),
        ({"width_mm": ""}, "Enter the widths"),
    ],
)
def test_the_section_follows_the_figures_before_they_are_saved(admin_client, typed, shown):
    stored = RailProfile.objects.filter(designation="RNG-4")
    figures = {name: value for name, value in stored.values().get().items() if name.endswith("_mm") and value}
    assert (
        shown
        in Html(
            admin_client.get("/admin/section/", figures | {"series": stored.get().series_id} | typed)
        ).text()
    )
    assert stored.get().width_mm == 19


def test_an_import_preview_has_a_line_for_each_row_and_headings_in_german(admin_client):
    content = b"designation,pitch_mm,c0_n\nR4-KRE,4.3,990\nR6-KRE,6.5,3000\n"
    response = admin_client.post(
        "/admin/catalog/cage/import/", {"file": upload("c.csv", content)}, headers={"Accept-Language": "de"}
    )
    page = Html(response)
    assert len([th for th in page.find(tag="th", scope="row") if "id" not in th]) == 2
    assert ("Teilung" in page.text("plan"), "→ 4,3" in page.text("plan"), "pitch_mm" in page.text()) == (
        True,
        True,
        False,
    )
    assert len(page.find(**{"class": "changed"})) == 6  # each also becomes "entered"
