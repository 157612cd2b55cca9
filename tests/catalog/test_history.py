import pytest

from catalog import history
from catalog.models import Change, GdScrew, Kit, Rail, RailProfile
from catalog.transfer import importing
from orders.models import Price
from tests.helpers import KIT, Html
from tests.orders.support import draft, person, price_list, product

pytestmark = pytest.mark.django_db

HISTORY = "/admin/catalog/change/"


def kit():
    return Kit.objects.get(designation=KIT)


def act(client, action, changes):
    chosen = {"action": action, "_selected_action": [change.pk for change in changes]}
    return client.post(HISTORY, chosen, follow=True)


def test_a_change_is_noted_with_who_and_can_be_reverted(admin_client):
    before = kit()
    admin_client.post("/admin/catalog/kit/", {"action": "retire", "_selected_action": [before.pk]})
    change = Change.objects.first()
    assert (change.author, change.label, change.after) == ("admin", KIT, {"active": False})
    page = Html(admin_client.get(f"/admin/catalog/kit/{before.pk}/history/", follow=True))
    assert f"admin kits {KIT} active: yes → no" in page.text()
    act(admin_client, "revert", [change])
    assert kit().active
    assert Change.objects.first().after == {"active": True}


def test_a_whole_import_is_reverted_at_once(admin_client):
    price_list({"A": "1.25"})
    with history.by(lambda: "someone"):
        importing.apply("prices", b"part;amount\nA;2\nB;3\n")
    act(admin_client, "revert_batches", [Change.objects.first()])
    assert [(price.part, float(price.amount)) for price in Price.objects.all()] == [("A", 1.25)]


def test_reverting_a_rating_makes_it_a_printed_one_again():
    before = history.values_of(kit())
    importing.apply("kits", f"designation;c_dyn_n\n{KIT};5000".encode())
    history.revert([Change.objects.first()])
    assert history.values_of(kit()) == before


def test_a_deleted_row_and_a_removed_link_come_back():
    price_list({"A": "1.25"})
    Price.objects.all().delete()
    history.revert([Change.objects.first()])
    assert float(Price.objects.get(part="A").amount) == 1.25
    profile = RailProfile.objects.filter(cages__isnull=False).first()
    cages = set(profile.cages.all())
    profile.cages.clear()
    history.revert([Change.objects.first()])
    assert set(profile.cages.all()) == cages


def test_a_revert_never_overwrites_a_later_change(admin_client):
    price_list({"A": 1})
    Price.objects.update(amount=2)
    earlier = Change.objects.first()
    Price.objects.update(amount=3)
    assert "has changed again since" in Html(act(admin_client, "revert", [earlier])).text()
    assert Price.objects.get().amount == 3


def test_seeing_the_history_is_not_enough_to_revert():
    from django.contrib.auth.models import Permission

    price_list({"A": 1})
    reader = person("reader", is_staff=True)
    reader.user.user_permissions.add(Permission.objects.get(codename="view_change"))
    assert act(reader, "revert", [Change.objects.first()]).status_code == 403


@pytest.mark.parametrize(
    ("code", "model", "designation"),
    [(KIT, Kit, KIT), ("GD-2025", GdScrew, "GD-2025"), ("N/O-2025x600 HW-15x425 GF", Rail, "N-2025x600")],
)
def test_a_part_in_use_cannot_be_deleted(admin_client, code, model, designation):
    draft(product(code, price=1))
    record = model.objects.get(designation=designation)
    path = f"/admin/catalog/{model._meta.model_name}/{record.pk}/delete/"
    assert admin_client.post(path, {"post": "yes"}).status_code == 200
    assert model.objects.filter(pk=record.pk).exists()


def test_a_part_that_nothing_uses_can(admin_client):
    draft(product("GD-2025", price=1))
    admin_client.post(f"/admin/catalog/kit/{kit().pk}/delete/", {"post": "yes"})
    assert not Kit.objects.filter(designation=KIT).exists()
