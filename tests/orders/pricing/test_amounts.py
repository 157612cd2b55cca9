"""Amounts at the edges: shares of a set, agreed prices beside general ones, margins and choices."""

from datetime import date
from decimal import Decimal

import pytest
from django.contrib.auth.models import AnonymousUser, User

from catalog.models import Maker
from configurator.model.product import BomLine, Component
from orders import money
from orders.lines import choices
from orders.models import Company, Customer, OptionSurcharge, Price, QuoteLine
from orders.pricing.prices import Bill, Pricer, counted_for_breaks, list_for, terms_for
from tests.orders.support import CONTACT, free, price_list

pytestmark = pytest.mark.django_db


def bill(*lines, per_set=1):
    return Bill("Set", Maker.objects.get(code="PM").pk, per_set, lines)


def part(name, quantity=1, **fields):
    return BomLine(name, "", quantity, **fields)


def unit_price(prices, wanted, quantity=1):
    return Pricer(prices, [wanted]).offer(wanted, quantity).unit_price


def test_price_and_cost_of_a_set_are_shared_among_what_the_code_names():
    prices, wanted = (
        price_list({"Block": 100, "Rail": 50}),
        bill(part("Block", 4), part("Rail", 2), per_set=2),
    )
    Price.objects.update(cost=30)
    assert unit_price(prices, wanted) == (4 * 100 + 2 * 50) / 2
    assert Pricer(prices, [wanted]).unit_cost(wanted) == (4 + 2) * 30 / 2


def test_an_option_raises_the_cost_in_proportion_to_the_price():
    prices, wanted = price_list({"Rail": 50}), bill(part("Rail", unstated=("SS",)))
    Price.objects.update(cost=30)
    OptionSurcharge.objects.create(
        price_list=prices, maker_id=wanted.maker_id, option="SS", percent=10, amount=5
    )
    assert unit_price(prices, wanted) == 50 + 5 + 5
    assert Pricer(prices, [wanted]).unit_cost(wanted) == 30 * 60 / 50


@pytest.mark.parametrize("unit", ["element", "metre"])
def test_a_part_without_the_measure_of_its_price_is_unpriced(unit):
    assert unit_price(price_list({"Screw": (2, unit)}), bill(part("Screw"))) is None


def test_one_agreed_price_takes_the_whole_set_to_the_agreed_breaks():
    general = price_list({"Rail": 100, "Cage": 20})
    general.quantitybreak_set.create(from_quantity=10, discount_pct=50)
    own = price_list({"Rail": 80}, name="Own", general=False, falls_back=True)
    own.quantitybreak_set.create(from_quantity=10, discount_pct=5)
    assert unit_price(own, bill(part("Rail"), part("Cage")), 10) == (80 + 20) * Decimal("0.95")
    assert unit_price(own, bill(part("Cage")), 10) == 20 * Decimal("0.5")


@pytest.mark.parametrize(
    ("agreed", "expected"),
    [
        pytest.param({"Rail": 30, "Cage": 5}, 2 * 30 + 5, id="all components"),
        pytest.param({"Rail": 30}, 100, id="only some components"),
        pytest.param({"Rail": 30, "Cage": 5, "Kit": 90}, 90, id="the full number too"),
    ],
)
def test_agreed_components_beat_the_general_price_of_the_full_number(agreed, expected):
    price_list({"Kit": 100})
    own = price_list(agreed, name="Own", general=False, falls_back=True)
    assert (
        unit_price(own, bill(part("Kit", components=(Component("Rail", 2), Component("Cage"))))) == expected
    )


@pytest.mark.parametrize(
    ("general", "own"),
    [({}, {"falls_back": False}), ({"currency": "USD"}, {}), ({"demo": True}, {})],
    ids=["not asked for", "another currency", "demo prices"],
)
def test_a_list_does_not_fall_back_to_prices_that_are_not_meant_for_it(general, own):
    price_list({"Rail": 100}, **general)
    prices = price_list(name="Own", general=False, **{"falls_back": True, **own})
    assert unit_price(prices, bill(part("Rail"))) is None


@pytest.mark.parametrize(
    ("unit", "own_cost", "cost"), [("piece", None, 60), ("piece", 55, 55), ("metre", None, None)]
)
def test_an_agreed_price_without_a_cost_takes_the_general_one_of_the_same_unit(unit, own_cost, cost):
    price_list({"Rail": (100, unit)}).price_set.update(cost=60)
    own, wanted = price_list({"Rail": 80}, name="Own", general=False, falls_back=True), bill(part("Rail"))
    own.price_set.update(cost=own_cost)
    assert Pricer(own, [wanted]).unit_cost(wanted) == cost


def test_a_customer_with_a_list_sees_its_terms_while_visitors_see_none():
    price_list()
    own, user = price_list(name="Own", general=False), User.objects.create(username="buyer")
    Customer.objects.create(**CONTACT, user=user, price_list=own, discount_pct=7)
    assert terms_for(user).price_list == own
    assert terms_for(user).discount_pct == 7
    assert terms_for(AnonymousUser()) is None


def test_visitors_get_no_discount():
    price_list()
    Company.objects.create(pk=1, name="Seller", show_prices=True)
    assert terms_for(AnonymousUser()).discount_pct == 0


@pytest.mark.parametrize(("net", "percent"), [("0.50", 20), ("0", None), ("-1", None)])
def test_a_margin_has_a_percentage_for_any_net_above_zero(net, percent):
    found = money.margin(Decimal(net), Decimal("0.40"))
    assert found.amount == Decimal(net) - Decimal("0.40")
    assert found.percent == percent


def test_the_cheapest_choice_takes_the_cheaper_alternative_and_no_option():
    lines = [free(100), free(70, role="alternative"), free(5, role="option"), free(0), QuoteLine(quantity=1)]
    assert choices.least_net(lines) == 70


def test_only_the_same_item_in_another_quantity_is_a_tier():
    first, more, other = free(10), free(9, 5, role="alternative"), free(8, text="Courier", role="alternative")
    (group,) = choices.groups([first, more, other])
    assert group.tier_of(first) is None
    assert group.tier_of(more) is first
    assert group.tier_of(other) is None


def test_a_customer_moves_on_to_the_copy_of_their_own_list_and_to_nobody_elses():
    own, other = price_list(name="Own", general=False), price_list(name="Other", general=False)
    copy = price_list(name="Own 2", general=False, takes_over_from=own, valid_from=date(2020, 1, 1))
    price_list(name="Other 2", general=False, takes_over_from=other, valid_from=date(2021, 1, 1))
    assert list_for(Customer(**CONTACT, price_list=own)) == copy


def test_an_option_without_a_lead_time_adds_no_days():
    prices, wanted = price_list({"Rail": 50}), bill(part("Rail", unstated=("SS",)))
    Price.objects.update(lead_time_days=10)
    OptionSurcharge.objects.create(price_list=prices, maker_id=wanted.maker_id, option="SS", percent=10)
    assert Pricer(prices, [wanted]).offer(wanted, 1).lead_time_days == 10


def test_options_add_the_longest_of_their_lead_times():
    prices, wanted = price_list({"Rail": 50}), bill(part("Rail", unstated=("SS", "Q4")))
    Price.objects.update(lead_time_days=10)
    for option, days in (("SS", 5), ("Q4", 20)):
        OptionSurcharge.objects.create(
            price_list=prices, maker_id=wanted.maker_id, option=option, lead_time_days=days
        )
    assert Pricer(prices, [wanted]).offer(wanted, 1).lead_time_days == 10 + 20


def test_parts_from_stock_take_no_days():
    prices, wanted = price_list({"Rail": 50}), bill(part("Rail"))
    Price.objects.update(lead_time_days=0)
    assert Pricer(prices, [wanted]).offer(wanted, 1).lead_time_days == 0


def test_lines_of_one_code_count_together_for_a_break():
    assert counted_for_breaks([("Rail", 4), ("Cage", 1), ("Rail", 6)]) == {"Rail": 10, "Cage": 1}


def test_a_customer_without_a_list_sees_no_prices_that_visitors_do_not():
    price_list()
    user = User.objects.create(username="buyer")
    Customer.objects.create(**CONTACT, user=user)
    assert terms_for(user) is None


def test_of_two_valid_copies_the_one_that_began_last_counts():
    own = price_list(name="Own", general=False)
    later = price_list(name="Later", general=False, takes_over_from=own, valid_from=date(2021, 1, 1))
    price_list(name="Earlier", general=False, takes_over_from=later, valid_from=date(2020, 1, 1))
    assert list_for(Customer(**CONTACT, price_list=own)) == later


def test_one_option_among_firm_lines_makes_a_choice():
    assert choices.Table.offering([free(100), free(5, role="option")]).has_choices
    assert not choices.Table.offering([free(100), free(5)]).has_choices
