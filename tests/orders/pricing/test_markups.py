"""Prices as cost plus a percentage, and what is said of missing and odd prices."""

import io
from decimal import Decimal

import pytest
from openpyxl import load_workbook

from catalog import snapshot
from orders.accounts import roles
from orders.models import Price
from orders.services.lines import with_tiers
from tests.helpers import KIT, Html
from tests.orders.support import draft, free, person, price_list, product

pytestmark = pytest.mark.django_db


@pytest.fixture
def prices():
    found = price_list()
    Price.objects.create(price_list=found, part=KIT, cost=200)
    found.markup_set.create(series=snapshot.current().series["RNG-ACC"], percent=35)
    return found


def test_a_row_without_a_price_takes_its_cost_plus_the_series_markup(prices):
    assert draft(product(KIT)).lines.get().unit_price == 270
    Price.objects.update(amount=250)
    assert draft(product(KIT)).lines.get().unit_price == 250


def test_a_cost_without_a_markup_is_no_price_and_staff_are_told_which_row(prices, sales, client):
    prices.markup_set.all().delete()
    assert draft(product(KIT)).lines.get().unit_price is None
    said = f"has no price for {KIT}"
    assert said in Html(sales.get(f"/?code={KIT}")).text()
    assert said not in Html(client.get(f"/?code={KIT}")).text()


def test_the_margin_leaves_out_a_line_without_a_cost_and_says_so(prices, sales):
    text = Html(sales.get(f"/desk/quotes/{draft(product(KIT), free(20)).pk}/")).text()
    assert "70.00 EUR (25.9 %), without 1 line of unknown cost" in text


def test_a_tier_that_costs_more_apiece_is_noted(sales):
    few, many = with_tiers(product("PA32", 10, "5"), [50])
    many.manual_price = Decimal(6)
    text = Html(sales.get(f"/desk/quotes/{draft(few, many).pk}/issue")).text()
    assert "a piece costs more at 50 than at 10" in text


def test_the_admin_counts_priced_sets_and_gives_a_blank_list_per_series(prices):
    admin = person("keeper", roles.CATALOGUE, is_staff=True)
    text = Html(admin.get(f"/admin/orders/pricelist/{prices.pk}/coverage/")).text("coverage")
    assert " RNG-ACC 1 / 16" in text
    assert " RSD 0 / " in text
    heading, *rows = load_workbook(
        io.BytesIO(admin.get("/admin/orders/price/blank.xlsx?series=RNG").content)
    ).active.values
    assert {row[heading.index("series")] for row in rows} == {"RNG"}
    assert all(row[heading.index("description")] for row in rows)
