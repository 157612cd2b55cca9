import io
from datetime import timedelta
from decimal import Decimal

import pytest
from django.utils import timezone
from openpyxl import load_workbook

from catalog import history
from catalog.models import Change, Maker
from catalog.spreadsheets import xlsx_bytes
from catalog.transfer import importing
from orders.models import Customer, OptionSurcharge, PriceList
from orders.pricing import prices
from tests.helpers import KIT, Html
from tests.orders.support import CONTACT, price_list

pytestmark = pytest.mark.django_db
TODAY = timezone.localdate()


def copy(client, source, **typed):
    values = {"name": "New", "percent": "3", "valid_from": TODAY, "takes_over": "on"} | typed
    return Html(client.post(f"/admin/orders/pricelist/{source.pk}/copy/", values, follow=True))


def test_a_copy_raises_amounts_and_can_be_taken_back(admin_client):
    source = price_list({KIT: "348.35", "R4-KRE": ("0.4150", "element")})
    source.price_set.update(cost=Decimal("0.2"))
    source.optionsurcharge_set.create(maker=Maker.objects.get(code="PM"), option="Q4", percent=20, amount=10)
    source.quantitybreak_set.create(from_quantity=10, discount_pct=5)
    copy(admin_client, source)
    new = prices.list_for(None)
    assert [(str(p.amount), str(p.cost)) for p in new.price_set.all()] == [
        ("0.4275", "0.2000"),
        ("358.8000", "0.2000"),
    ]
    assert list(new.optionsurcharge_set.values_list("percent", "amount")) == [(20, Decimal("10.30"))]
    assert (new.quantitybreak_set.get().discount_pct, source.price_set.get(part=KIT).amount) == (
        5,
        Decimal("348.35"),
    )
    history.revert(Change.objects.filter(batch=Change.objects.first().batch))
    assert list(PriceList.objects.all()) == [source]


def test_a_customers_own_list_is_taken_over_on_the_day(admin_client):
    own = price_list({KIT: 100}, general=False)
    customer = Customer.objects.create(**CONTACT, price_list=own)
    copy(admin_client, own, valid_from=TODAY + timedelta(1))
    copy(admin_client, own, name="Trial", takes_over="")
    assert prices.list_for(customer) == own
    PriceList.objects.filter(name="New").update(valid_from=TODAY)
    assert (prices.list_for(customer).name, prices.list_for(None)) == ("New", None)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [({"name": "list"}, "of this name"), ({"percent": "-100"}, "-99"), ({"percent": "900"}, "digits")],
)
def test_a_copy_that_cannot_be_leaves_nothing(admin_client, typed, cause):
    assert cause in copy(admin_client, price_list({KIT: 99_999_999}), **typed).text()
    assert PriceList.objects.count() == 1


def test_health_names_each_option_until_the_blank_list_is_filled_in(admin_client):
    price_list(name="Older")
    section = f"options-{price_list({KIT: 1}).pk}"

    def missing():
        return Html(admin_client.get("/admin/health/")).text(section)

    assert all(option in missing() for option in ("Q4 – PM", "SS – INA", "C1 – THK", "M – THK"))
    heading, *rows = load_workbook(
        io.BytesIO(admin_client.get("/admin/orders/optionsurcharge/blank.xlsx").content)
    ).active.values
    # A row that is left blank is not a free option.
    filled = [
        [maker, option, None if option == "Q4" else 0, *rest] for maker, option, _percent, *rest in rows
    ]
    assert importing.apply("option_surcharges", xlsx_bytes({"sheet": [heading, *filled]}))[1]
    assert (missing().endswith("(1) Q4 – PM"), OptionSurcharge.objects.count()) == (True, len(rows) - 1)


def test_a_line_of_copies_has_one_branch_and_no_link_can_be_deleted(admin_client):
    own = price_list({KIT: 60}, general=False, valid_until=TODAY + timedelta(9))
    customer = Customer.objects.create(**CONTACT, price_list=own)
    copy(admin_client, own, percent="10")
    assert "New already takes over" in copy(admin_client, own, name="Rival").text()
    copy(admin_client, middle := PriceList.objects.get(name="New"), name="Newest", percent="10")
    for earlier in (middle, own):
        admin_client.post(f"/admin/orders/pricelist/{earlier.pk}/delete/", {"post": "yes"})
    found = prices.list_for(Customer.objects.get())
    assert (found.price_set.get().amount, found.valid_until) == (Decimal("72.60"), own.valid_until)
    assert "come from: Newest" in Html(admin_client.get(f"/desk/customers/{customer.pk}/")).text()
    assert importing.plan("price_lists", importing.export("price_lists")).unchanged == 3


def test_a_blank_list_names_the_list_in_view_or_the_general_one(admin_client):
    price_list(name="General")
    own = price_list(name="Own", general=False)
    for query, name in (("", "General"), (f"?price_list__id__exact={own.pk}", "Own")):
        link = Html(admin_client.get(f"/admin/orders/price/{query}")).find(
            href=f"/admin/orders/price/blank.xlsx{query}"
        )
        assert (
            list(load_workbook(io.BytesIO(admin_client.get(link[0]["href"]).content)).active.values)[1][-1]
            == name
        )
