"""The costliest valid request that is known for each public route whose work grows with its input.

Sizings and their files are cached, so each call differs in a figure from those before it.
"""

import random
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count, islice
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.test import Client, override_settings

from benchmarks.timing import Row
from catalog import snapshot
from configurator.sizing.selection import select
from orders import api, parts_list
from orders.management import demo_prices
from orders.models import Attachment, BasketLine, Customer, Enquiry, Message, Price, PriceList
from orders.services import basket, quotes
from orders.services import lines as quote_lines
from tests.helpers import KIT, read
from tests.orders import support

MB = 1024**2
MOST_MB = 50
FILES, FILE_MB = 40, 10
ENQUIRY_LINES, QUOTE_LINES = 5, 100  # samples: the most that are taken would run for many minutes
NEEDLES = "N/O-2025x1200 HW-15x1130 GF"
LONG_RAIL = "SHS15V2+{}LT-II"
CONTACT = {"name": "Benchmark", "email": "costly@example.com"}

_serial = count()


def twelve_moves() -> dict[str, Any]:
    """Twelve moves, in each of which other masses and forces act."""
    cycle: dict[str, Any] = {"rail_distance": 200}
    for n, to in enumerate((80, 30, 100, 50, 120, 70, 20, 90, 40, 110, 60, 10), 1):
        move = {"to": to, "speed": f"{0.1 + 0.02 * n:.2f}", "acceleration": n, "dwell": 1}
        cycle |= {f"move{n}_{name}": value for name, value in move.items()}
    for n in range(1, 11):
        cycle |= {f"m{n}": n, f"m{n}_x": 5 * n, f"m{n}_y": 3 * n, f"m{n}_z": 20 + n, f"m{n}_moves": f"1-{n}"}
        cycle |= {f"f{n}_fz": 10 * n, f"f{n}_fy": n, f"f{n}_x": n, f"f{n}_moves": f"{n}-12"}
    return cycle | {"m1": 1 + next(_serial) / 1000}


def _send(client: Client, method: str, path: str, data: Any = None, status: int = 200, **more: Any) -> Any:
    response = getattr(client, method)(path, data, headers={"Host": "localhost"}, **more)
    if response.status_code != status:
        raise RuntimeError(f"{path} answered {response.status_code}")
    for _chunk in response.streaming_content if response.streaming else ():
        pass
    return response


def cost_of(what: str, request: Callable[[], object], most_mb: int | None = None) -> Row:
    """Tracing slows Python down, so memory has a pass of its own. It misses what C libraries hold."""
    start = time.process_time()
    request()
    cpu_ms = 1000 * (time.process_time() - start)
    tracemalloc.start()
    try:
        request()
        peak_mb = tracemalloc.get_traced_memory()[1] / MB
    finally:
        tracemalloc.stop()
    measured = f"{cpu_ms:,.0f} ms CPU, {peak_mb:.1f} MB"
    return Row(what, measured, f"< {most_mb} MB", peak_mb < most_mb) if most_mb else Row(what, measured)


def _sizing() -> Iterator[Row]:
    get = partial(_send, Client(), "get")

    def cycle(path: str, **more: Any) -> Callable[[], object]:
        return lambda: get(path, twelve_moves() | more)

    def long_rail(path: str, length_mm: int) -> Callable[[], object]:
        lengths = count(length_mm, -60)
        return lambda: get(path, {"code": LONG_RAIL.format(next(lengths))})

    yield cost_of("`/`, a set with twelve moves", cycle("/", code=NEEDLES), MOST_MB)
    for path in ("/", "/api/v1/select"):
        yield cost_of(f"`{path}`, a selection of all makers with twelve moves", cycle(path, other_makers=1))
    for path in ("/api/v1/check", "/alternatives", "/api/v1/alternatives", "/model.json", "/bom.csv"):
        yield cost_of(f"`{path}`, twelve moves", cycle(path, code=NEEDLES))
    four = [NEEDLES.replace("1130", str(length)) for length in (1130, 1120, 1110, 1100)]
    yield cost_of("`/compare`, four sets with twelve moves", cycle("/compare", code=four))
    for path in ("/datasheet.pdf", "/drawing.dxf", "/model.step"):
        get(path, {"code": KIT})  # loads the route's library
    yield cost_of("`/datasheet.pdf`, twelve moves", cycle("/datasheet.pdf", code=NEEDLES))
    for path in ("/datasheet.pdf", "/drawing.dxf"):
        yield cost_of(f"`{path}`, `{LONG_RAIL.format(250_000)}`", long_rail(path, 250_000))
    yield cost_of("`/model.step`, two rails of 14 m", long_rail("/model.step", 14_000))  # near the most bores
    yield cost_of("`/catalogue/`, all makers", partial(get, "/catalogue/", {"other_makers": 1}))
    yield cost_of("`/catalogue/HG/`", partial(get, "/catalogue/HG/"))


def _parts_list(client: Client) -> None:
    """Every row is another guide of another maker, so each asks for a replacement."""
    load = 1000 + next(_serial)
    rows = (f"HGH20CA2R{500 + n}ZAHII;1;{load};100" for n in range(parts_list.MOST_ROWS))
    _send(client, "post", "/parts-list", {"text": "\n".join(["code;qty;load;stroke", *rows])})


def _enquiry(client: Client) -> str:
    lines = [{"code": NEEDLES, "quantity": 1, "parameters": twelve_moves()} for _line in range(ENQUIRY_LINES)]
    body = {**CONTACT, "lines": lines}
    answer = _send(client, "post", "/api/v1/enquiries", body, 201, content_type="application/json")
    return str(answer.json()["url"])


def _ordering() -> Iterator[Row]:
    client, user, catalogue = Client(), User.objects.create_user("costly"), snapshot.current()
    price_list = PriceList.objects.create(name="Costly", general=False)
    Price.objects.bulk_create(demo_prices.prices(price_list, catalogue))
    Customer.objects.create(user=user, name="Benchmark", price_list=price_list)
    client.force_login(user)
    yield cost_of(f"`/parts-list`, {parts_list.MOST_ROWS:,} guides to replace", partial(_parts_list, client))
    what = f"`/api/v1/enquiries`, {ENQUIRY_LINES} of at most {api.MOST_LINES} lines with twelve moves"
    yield cost_of(what, partial(_enquiry, client))

    codes = [
        result.code for result in select(read(catalogue, load=2000, stroke=50).application, catalogue).results
    ]
    lines = count()

    def full_basket() -> None:
        BasketLine.objects.filter(user=user).delete()
        BasketLine.objects.bulk_create(
            BasketLine(
                user=user,
                code=codes[n % len(codes)],
                parameters={"load": str(1000 + n / 10), "stroke": "50"},
                quantity=1,
            )
            for n in islice(lines, basket.MOST_LINES)
        )
        _send(client, "get", "/basket/")

    yield cost_of(f"`/basket/`, filled with {basket.MOST_LINES:,} sized lines", full_basket)

    enquiry = Enquiry.objects.filter(email=CONTACT["email"]).latest("pk")
    Enquiry.objects.filter(pk=enquiry.pk).update(owner=user)
    message = enquiry.messages.create(kind=Message.Kind.FROM_CUSTOMER, author="Benchmark")
    content = random.Random(0).randbytes(FILE_MB * MB)  # which no zip can shrink
    for n in range(FILES):
        file = Attachment.objects.create(
            message=message, name=f"{n}.step", size=len(content), content=content
        )
    page = enquiry.get_absolute_url()
    yield cost_of(f"`/enquiries/…/`, with {FILES} files", partial(_send, client, "get", page))
    yield cost_of(
        f"`/enquiries/…/files/…`, {FILE_MB} MB", partial(_send, client, "get", f"{page}files/{file.pk}")
    )

    def export() -> None:
        if int(_send(client, "post", "/account/export")["Content-Length"]) < FILES * len(content):
            raise RuntimeError("The export lacks files.")

    yield cost_of(f"`/account/export` (Download my data), {FILES * FILE_MB} MB of files", export, MOST_MB)


def _documents() -> Iterator[Row]:
    get = partial(_send, Client(), "get")
    quote = support.issued(*(support.product(KIT, price=100 + n) for n in range(QUOTE_LINES)))
    size, page = f"{QUOTE_LINES} of at most {quote_lines.MOST_LINES:,} lines", quote.get_absolute_url()
    for name in ("", "quote.pdf"):
        yield cost_of(f"`/quotes/…/{name}`, {size}", partial(get, page + name))
    page = quotes.accept(quote.pk, support.SALES, **support.ACCEPTANCE).get_absolute_url()
    for name in ("", "order.pdf", "order.csv", "order.xlsx"):
        yield cost_of(f"`/orders/…/{name}`, {size}", partial(get, page + name))


def costly_requests() -> Iterator[Row]:
    with override_settings(RATE_LIMITS={}):
        yield from _sizing()
        with transaction.atomic():
            yield from _ordering()
            yield from _documents()
            transaction.set_rollback(True)
