import io

import pytest
from openpyxl import load_workbook

from catalog import health, snapshot
from catalog.models import Block, Cage, Misprint, Rail
from catalog.transfer import importing
from tests.helpers import KIT, Html
from tests.orders.support import price_list
from tests.spreadsheets.forms import xlsx

pytestmark = pytest.mark.django_db


def subjects(key):
    section = next(section for section in health.sections(snapshot.current()) if section.key == key)
    return {str(issue.subject) for issue in section.issues}


def new_after(key, change):
    before = subjects(key)
    change()
    return subjects(key) - before


def test_a_hole_pattern_that_does_not_add_up_is_found():
    rail = Rail.objects.filter(designation="N-2025x600")
    assert new_after("holes", lambda: rail.update(hole_count=3)) == {"N/O-2025x600"}


def test_a_rating_that_falls_with_the_size_is_found():
    block = Block.objects.filter(designation="SHS25C")
    assert new_after("ratings", lambda: block.update(c_dyn_n=100)) == {"SHS25C"}


def test_rails_whose_cages_are_retired_are_found():
    found = new_after(
        "cages", lambda: Cage.objects.filter(designation__startswith="R4-").update(active=False)
    )
    assert any("RNG" in subject for subject in found)


def test_a_derived_rail_is_listed_until_it_is_confirmed():
    assert subjects("unconfirmed") == {str(rail) for rail in Rail.objects.filter(confirmed=False)} != set()
    Rail.objects.update(confirmed=True)
    assert not subjects("unconfirmed")


def test_the_page_lists_unpriced_parts_and_misprints(admin_client, client):
    section = f"unpriced-{price_list({KIT: 10}).pk}"
    page = Html(admin_client.get("/admin/health/"))
    assert "GD-2025" in page.text(section)
    assert KIT not in page.text(section)
    assert all(misprint.printed in page.text("misprints") for misprint in Misprint.objects.all())
    assert client.get("/admin/health/").status_code == 302


def test_prices_that_never_apply_are_named(admin_client):
    prices = {KIT.lower(): 1, "BANANA": 1, "RSD-6300": (1, "element"), "R4x14KRE": 1}
    section = f"unused-{price_list(prices).pk}"
    text = Html(admin_client.get("/admin/health/")).text(section)
    assert "(2)" in text
    assert "BANANA – No part" in text
    assert "RSD-6300 – This part cannot be priced per rolling element" in text


def test_the_blank_price_list_once_filled_in_leaves_nothing_unpriced(admin_client):
    created = price_list()
    heading, *rows = load_workbook(
        io.BytesIO(admin_client.get("/admin/orders/price/blank.xlsx").content)
    ).active.values
    assert importing.apply("prices", xlsx([heading, *([part, 1, *rest] for part, _amount, *rest in rows)]))[1]
    page = Html(admin_client.get("/admin/health/"))
    assert "Nothing found" in page.text(f"unpriced-{created.pk}")
    assert "Nothing found" in page.text(f"unused-{created.pk}")
