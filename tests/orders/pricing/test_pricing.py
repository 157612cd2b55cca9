from datetime import timedelta
from decimal import Decimal

import pytest
from django.utils import timezone

from catalog import snapshot
from catalog.models import Maker
from orders import money
from orders.models import Company, Customer, OptionSurcharge, Price, QuantityBreak
from orders.pricing import priceable, prices
from orders.pricing.prices import Pricer
from tests.helpers import KIT, NEEDLES, Html
from tests.orders.support import CONTACT, person, price_list, resolve

pytestmark = pytest.mark.django_db
RNG = {"RNG-4100": "20", "R4-KRE": ("0.5", "element"), "End screw RNG-4": "0.25"}


def offer(prices, code, quantity=1, **parameters):
    result = resolve(code, **parameters)
    return Pricer(prices, [result]).offer(result, quantity)


def surcharge(prices, option, maker="PM", **values):
    OptionSurcharge.objects.create(
        price_list=prices, maker=Maker.objects.get(code=maker), option=option, **values
    )


@pytest.mark.parametrize(
    ("amount", "expected"), [("0.005", "0.01"), ("2.675", "2.68"), ("-0.005", "-0.01"), ("-0.004", "0.00")]
)
def test_halves_round_away_from_zero(amount, expected):
    assert str(money.rounded(Decimal(amount))) == expected


def test_no_prices_ship():
    assert not Price.objects.exists()


def test_a_set_costs_the_sum_of_its_parts():
    assert offer(price_list(RNG), "RNG-4100x16KRE").unit_price == 4 * 20 + 2 * 16 * Decimal(
        "0.5"
    ) + 8 * Decimal("0.25")


def test_a_needle_cage_goes_by_its_length():
    assert offer(price_list({"HW-15": ("33.33", "metre")}), "HW-15x425").unit_price == Decimal("14.17")


def test_a_profile_rail_is_priced_per_code_with_its_share_of_the_accessories():
    prices = price_list({"SHS35C": "100", "SHS35": ("50", "metre"), "JSH35": "30"})
    assert offer(prices, "SHS35C2UU+920L-II", stroke=360, bellows=1).unit_price == 2 * 100 + 46 + 2 * 30


def test_one_unpriced_part_leaves_the_set_unpriced():
    found = offer(price_list({"RNG-4100": "20", "R4-KRE": "3"}), "RNG-4100x16KRE")
    assert (found.unit_price, found.unpriced) == (None, ("End screw RNG-4",))


def test_a_price_in_a_unit_that_the_part_lacks_is_no_price():
    assert offer(price_list({"GD-2025": ("2", "metre")}), "GD-2025").unit_price is None


def test_an_option_needs_its_surcharge():
    prices = price_list(RNG)
    assert offer(prices, "RNG-4100x16KRE-Q4").unpriced == ("Q4",)
    surcharge(prices, "Q4", percent=10, amount=1)
    assert offer(prices, "RNG-4100x16KRE-Q4").unit_price == 98 + 4 * (2 + 1)


def test_thks_ss_seal_is_not_pms_stainless():
    prices = price_list({"SHS25V": "100", "SHS25": ("50", "metre")})
    surcharge(prices, "SS", percent=80)
    assert offer(prices, "SHS25V1SS+1000L").unpriced == ("SS",)


def test_a_price_for_the_full_number_wins_but_keeps_options_that_the_number_hides():
    prices = price_list({**RNG, "RNG-4100-SS": "50", "R4x16KRE": "10"})
    surcharge(prices, "SS", percent=100)
    assert offer(prices, "RNG-4100x16KRE-SS").unit_price == 4 * 50 + 2 * 20 + 2


@pytest.mark.parametrize(
    ("quantity", "unit_price"), [(1, "100.00"), (9, "100.00"), (10, "95.00"), (49, "95.00"), (50, "88.00")]
)
def test_quantity_breaks(quantity, unit_price):
    prices = price_list({KIT: "100"})
    QuantityBreak.objects.create(price_list=prices, from_quantity=50, discount_pct=12)
    QuantityBreak.objects.create(price_list=prices, from_quantity=10, discount_pct=5)
    assert str(offer(prices, KIT, quantity).unit_price) == unit_price


def test_the_lead_time_is_the_longest_and_unknown_until_every_part_has_one():
    prices = price_list(RNG)
    Price.objects.exclude(part="R4-KRE").update(lead_time_days=10)
    assert offer(prices, "RNG-4100x16KRE").lead_time_days is None
    Price.objects.filter(part="R4-KRE").update(lead_time_days=21)
    surcharge(prices, "Q2", lead_time_days=30)
    assert [offer(prices, code).lead_time_days for code in ("RNG-4100x16KRE", "RNG-4100x16KRE-Q2")] == [
        21,
        40,
    ]


def test_the_list_that_counts_today():
    today, day = timezone.localdate(), timedelta(days=1)
    price_list(name="Old")
    current = price_list(name="Current", valid_from=today, valid_until=today)
    price_list(name="Next", valid_from=today + day)
    own = price_list(name="Own", general=False)
    customer = Customer(**CONTACT, price_list=own)
    assert (prices.list_for(None), prices.list_for(customer)) == (current, own)
    own.valid_until = today - day
    assert prices.list_for(customer) == current


def test_whether_visitors_see_prices_is_a_setting(client, sales):
    price_list({KIT: "1234.5"})

    def shown(browser, code=KIT):
        return Html(browser.get("/", {"code": code})).text("set")

    assert "EUR" not in shown(client) + shown(person("customer"))
    assert b"EUR" not in client.get("/basket/box", {"code": KIT}).content
    assert "1,234.50 EUR" in shown(sales)
    Company.objects.create(pk=1, name="Seller", show_prices=True)
    assert "1,234.50 EUR" in shown(client)
    assert "Price on request" in shown(client, NEEDLES)


def test_the_list_of_priceable_parts_covers_each_family():
    parts = priceable.parts(snapshot.current())
    assert {
        KIT,
        "RNG-4100",
        "R6-AL",
        "FF-2025-ZW",
        "GW-A-2025",
        "RWS 1808 125/125",
        "SHS25",
        "JSH35",
        "SEB50",
    } <= set(parts)


def test_a_price_applies_in_any_letter_case(db):
    result = resolve(KIT)
    assert Pricer(price_list({KIT.lower(): 5}), [result]).offer(result, 1).unit_price == 5
