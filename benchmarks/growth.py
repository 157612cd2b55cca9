"""How time and memory follow the amount of data."""

import copy
import tracemalloc
from collections.abc import Iterator
from datetime import date
from functools import partial
from typing import Any

from django.contrib.auth.models import User
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext

from benchmarks.probe import PLAIN
from benchmarks.sizing import fetch, recommendations_ms, selections
from benchmarks.timing import Row, medians_ms
from catalog import snapshot
from catalog.models import Revision, Series
from catalog.tables import TABLES
from catalog.transfer import importing
from orders.models import Customer, Document, Order, OrderLine, Person, PriceList, Quote, QuoteLine
from tests import fuzzing


def odd_input() -> Iterator[Row]:
    PriceList.objects.get_or_create(name="Benchmark")
    catalogue = snapshot.current()
    for what, tasks in (
        (
            "order codes",
            [partial(fuzzing.try_code, case, catalogue) for case in fuzzing.codes(catalogue, 3000)],
        ),
        ("numbers", [partial(fuzzing.try_number, case) for case in fuzzing.numbers(3000)]),
        ("tables", [partial(fuzzing.try_table, case, catalogue) for case in fuzzing.tables(1000)]),
    ):
        yield Row(f"Slowest of {len(tasks):,} fuzzed {what}", f"{max(medians_ms(tasks, rounds=1)):.0f} ms")


def price_import() -> Iterator[Row]:
    PriceList.objects.get_or_create(name="Benchmark")

    def load(rows: int) -> None:
        content = "Artikel;Preis\n" + "".join(f"P-{row};1.355,{row % 100:02} €\n" for row in range(rows))
        with transaction.atomic():
            if importing.apply("prices", content.encode())[0].added != rows:
                raise RuntimeError("the import failed")
            transaction.set_rollback(True)

    def peak_mb(rows: int) -> float:
        tracemalloc.start()
        load(rows)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak / 1e6

    many, few = medians_ms([partial(load, 10_000), partial(load, 1000)], rounds=5)
    yield Row.ratio("Import of 10,000 / 1,000 prices", many, few, 10)
    many, few = peak_mb(10_000), peak_mb(1000)
    yield Row(
        "Its peak memory", f"{many / few:.1f} × ({many:.0f} / {few:.1f} MB)", "≤ 10 ×", many <= 10 * few
    )


def _add_quotes(start: int, end: int) -> None:
    statuses = ("issued", "accepted", "accepted", "declined", "superseded")
    documents = Document.objects.bulk_create((Document() for _quote in range(start, end)), 2000)
    quotes = (
        Quote(
            number=f"Q-2020-{n:06}",
            status=statuses[n % 5],
            document=document,
            net_total=n,
            currency="EUR",
            valid_until=date(2020 + n % 2 * 100, 1, 1),
            buyer={"company": f"Company {n % 997}"},
            search_text=f"q-2020-{n:06} company {n % 997} buyer@example.com rng-4100x14kre-acc",
        )
        for n, document in enumerate(documents, start)
    )
    Quote.objects.bulk_create(quotes, 500)
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")


def sales_queue() -> Iterator[Row]:
    client = Client()
    client.force_login(User.objects.create_superuser("benchmark"))
    views = {
        "Sales queue": "",
        "Its open quotes": "?status=issued",
        "Its search for a number": "?q=Q-2020-000500",
        "Its search for a word that no quote has": "?q=nobody",
    }
    tasks = [partial(fetch, client, f"/desk/quotes/{query}") for query in views.values()]
    _add_quotes(0, 1000)
    few = medians_ms(tasks)
    _add_quotes(1000, 100_000)
    for what, many_ms, few_ms in zip(views, medians_ms(tasks), few, strict=True):
        yield Row.ratio(f"{what}, 100,000 / 1,000 quotes", many_ms, few_ms, 2)


def _add_orders(start: int, end: int) -> None:
    """With a customer each. One in ten is still to ship."""
    for first in range(start, end, 1000):
        numbers = range(first, min(first + 1000, end))
        customers = Customer.objects.bulk_create(
            Customer(name="Buyer", company=f"Company {n}") for n in numbers
        )
        Person.objects.bulk_create(Person(customer=customer, name="Engineer") for customer in customers)
        quotes = Quote.objects.bulk_create(
            Quote(customer=customer, currency="EUR", valid_until=date(2020, 1, 1)) for customer in customers
        )
        offered = QuoteLine.objects.bulk_create(
            QuoteLine(quote=quote, position=1, free=True, description="Rail", quantity=2, manual_price=5)
            for quote in quotes
        )
        documents = Document.objects.bulk_create(Document() for _number in numbers)
        orders = Order.objects.bulk_create(
            Order(
                number=f"O-2020-{n:06}",
                quote=quote,
                document=document,
                status="shipped" if n % 10 else "confirmed",
            )
            for n, quote, document in zip(numbers, quotes, documents, strict=True)
        )
        OrderLine.objects.bulk_create(
            OrderLine(
                order=order,
                offered=line,
                quantity=2,
                shipped=2 if n % 10 else 0,
                delivery_date=date(2020, 1, 1 + n % 28),
            )
            for n, order, line in zip(numbers, orders, offered, strict=True)
        )
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")


def order_lists() -> Iterator[Row]:
    client = Client()
    client.force_login(User.objects.create_superuser("lists"))
    views = {"Orders": "orders", "Lines to ship": "open-lines", "Customers": "customers"}
    tasks = [partial(fetch, client, f"/desk/{path}/") for path in views.values()]
    _add_orders(0, 500)
    few = medians_ms(tasks)
    _add_orders(500, 50_000)
    for what, many_ms, few_ms in zip(views, medians_ms(tasks), few, strict=True):
        yield Row.ratio(f"{what}, with 50,000 / 500 orders and customers", many_ms, few_ms, 2)


def _copy_every_series(catalogue: snapshot.Catalogue, prefix: str) -> None:
    """With all rows that depend on a series, under new names."""
    copies: dict[Any, dict[int, int]] = {}
    for model in TABLES.values():
        parents = [field for field in model._meta.fields if field.related_model in copies]
        if model is not Series and not parents:
            continue
        copies[model] = {}
        for row in model._default_manager.filter(pk__in=[row.pk for row in catalogue.rows(model)]):
            twin = copy.copy(row)
            twin.pk = None
            for field in parents:
                setattr(twin, field.attname, copies[field.related_model].get(getattr(row, field.attname)))
            for field in model._meta.fields:
                if (field.unique or "designation" in field.name) and isinstance(
                    name := getattr(row, field.name), str
                ):
                    setattr(twin, field.name, name and prefix + name)
            model._default_manager.bulk_create([twin])
            copies[model][row.pk] = twin.pk
            for link in model._meta.many_to_many:
                getattr(twin, link.name).set(getattr(row, link.name).all())


def _queries() -> int:
    snapshot.current()
    with CaptureQueriesContext(connection) as queries:
        fetch(Client(), "/?load=2000&stroke=50", **{"HX-Request": "true"})
    return len(queries)


def series_for_reference() -> Iterator[Row]:
    usual = snapshot.current()
    with transaction.atomic():
        Series.objects.filter(for_reference=True).update(active=False)
        without = snapshot.Catalogue(revision=0)
        transaction.set_rollback(True)
    times = medians_ms([*selections(usual, PLAIN), *selections(without, PLAIN)])
    yield Row.ratio(
        "Selection, with / without the series for reference", sum(times[:4]) / 4, sum(times[4:]) / 4, 1.05
    )


def large_catalogue() -> Iterator[Row]:
    usual, usual_queries = snapshot.current(), _queries()
    with transaction.atomic():
        for letter in "ABCDEFGHI":
            _copy_every_series(usual, f"X{letter}")
        Revision.advance()
    small, large = selections(usual, PLAIN), selections(snapshot.current(), PLAIN)
    if len(large[0]().results) != 10 * len(small[0]().results):
        raise RuntimeError("the copies are not sized like their originals")
    large_ms, usual_ms = recommendations_ms([snapshot.current(), usual])
    yield Row.ratio("The recommendation, from a tenfold / the usual catalogue", large_ms, usual_ms, 4)
    queries = _queries()
    yield Row(
        "Queries of a live update in each",
        f"{queries} and {usual_queries}",
        "the same",
        queries == usual_queries,
    )
