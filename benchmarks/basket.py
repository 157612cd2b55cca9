"""The basket's page, by its number of lines."""

from collections.abc import Iterator
from functools import partial

from django.contrib.auth.models import User
from django.db import transaction
from django.test import Client

from benchmarks.sizing import fetch
from benchmarks.timing import Row, medians_ms
from catalog import snapshot
from configurator.sizing.selection import select
from orders.management import demo_prices
from orders.models import BasketLine, Customer, Price, PriceList
from tests.helpers import read


def _basket(count: int, price_list: PriceList, load_n: int) -> partial:
    """A customer with prices of their own, and a different set and load in each line."""
    user, client, catalogue = (
        User.objects.create_user(f"basket-{count}-{load_n}"),
        Client(),
        snapshot.current(),
    )
    Customer.objects.create(user=user, name="Benchmark", price_list=price_list)
    results = select(read(catalogue, load=2000, stroke=50).application, catalogue).results
    for index, result in enumerate(results[:count]):
        parameters = {"load": str(load_n - index), "stroke": "50"}
        BasketLine.objects.create(user=user, code=result.code, parameters=parameters, quantity=2)
    client.force_login(user)
    return partial(fetch, client, "/basket/")


def basket() -> Iterator[Row]:
    with transaction.atomic():
        price_list = PriceList.objects.create(name="Basket", general=False)
        Price.objects.bulk_create(demo_prices.prices(price_list, snapshot.current()))
        many, one = medians_ms([_basket(count, price_list, 2000) for count in (20, 1)])
        transaction.set_rollback(True)
    yield Row.ratio("Basket of 20 sized lines / of one", many, one, 3)
