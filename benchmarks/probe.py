"""Times tasks in one release of Raceway: this checkout, or an earlier commit.

It runs as a script with that release on its path. Each line of its input names a task, and is answered with
the milliseconds that the task took. So it may use only what all releases since 0.2.0 have.
"""

import csv
import io
import subprocess
import sys
import time
from collections.abc import Callable
from importlib import import_module
from itertools import count
from typing import Any

import django

KIT = "RNG-4100x14KRE-ACC"
SERIES = "RNG,RNG-ACC,RSD,RSDE,N/O,M/V,RWS,SSR,SHS,LR,LRA,LRB,LRU"
PLAIN: list[dict[str, Any]] = [
    {"load": 2000, "stroke": 50},
    {"load": 50, "stroke": 10, "accuracy": "Q4", "options": "ACC"},
    {"load": 20_000, "stroke": 350},
    {"load": 100_000, "stroke": 900},
]
_MOVED = {"m1_x": 10, "speed": 0.5, "acceleration": 10}
WITH_MASSES: list[dict[str, Any]] = [
    {"m1": 20, "m1_z": 50, "stroke": 100, "rail_distance": 100, **_MOVED},
    {"m1": 2, "m1_z": 30, "stroke": 25, "rail_distance": 60, **_MOVED},
    {"m1": 15, "m1_z": 70, "stroke": 100, "rail_distance": 90, "orientation": "vertical", **_MOVED},
    {"m1": 300, "m1_z": 120, "stroke": 400, "rail_distance": 300, **_MOVED},
]
FIRST_PART = {"HX-Request": "true", "X-Part": "first"}  # 0.2.0 knows no parts, and sends the whole list
_serial = count()
Task = Callable[[], object]


def _get(path: str, query: dict[str, Any], client: Any = None, **headers: str) -> None:
    client = client or import_module("django.test").Client()
    if (status := client.get(path, query, headers={"Host": "localhost", **headers}).status_code) != 200:
        raise RuntimeError(f"{path} answered {status}")


def _all_of(path: str, queries: list[dict[str, Any]], **headers: str) -> Task:
    client = import_module("django.test").Client()
    _get("/healthz", {}, client)  # a client's first request builds its middleware

    def ask() -> None:
        for query in queries:
            _get(path, query, client, **headers)

    return ask


def _basket() -> Task:
    """Of a customer with prices, and twenty lines whose loads this process has not seen."""
    models, number = import_module("orders.models"), next(_serial)
    price_list, is_new = models.PriceList.objects.get_or_create(name="Probe", general=False)
    if is_new:
        catalogue = import_module("catalog.snapshot").current()
        models.Price.objects.bulk_create(import_module("orders.demo_prices").prices(price_list, catalogue))
    user = import_module("django.contrib.auth.models").User.objects.create_user(f"probe-{number}")
    models.Customer.objects.create(user=user, name="Probe", price_list=price_list)
    codes = (KIT, "RNG-4150x22KRE", "RNG-6200x20KRE", "N/O-62015x200 HW-10x150 GF", "SHS15V2+280L-II")
    for index in range(20):
        parameters = {"load": str(1000 + number + index / 100), "stroke": "50"}
        models.BasketLine.objects.create(user=user, code=codes[index % 5], parameters=parameters, quantity=2)
    client = import_module("django.test").Client()
    client.force_login(user)
    _get("/healthz", {}, client)
    return lambda: _get("/basket/", {}, client)


def _parts_list() -> Task:
    text = io.StringIO()
    csv.writer(text).writerows(
        [["code", "qty", "load", "stroke"], *([KIT, 1, 100 + n, 50] for n in range(2000))]
    )
    catalogue = import_module("catalog.snapshot").current()
    return lambda: import_module("orders.parts_list").check(text.getvalue().encode(), catalogue)


def _export() -> Task:
    command = [sys.executable, "-P", "-c", "from raceway.cli import main; main()", "export_table", "makers"]
    return lambda: subprocess.run(command, check=True, capture_output=True)


# Each prepares its task, which is then timed.
TASKS: dict[str, Callable[[], Task]] = {
    "plain": lambda: _all_of("/", PLAIN, **FIRST_PART),
    "masses": lambda: _all_of("/", WITH_MASSES, **FIRST_PART),
    "api": lambda: _all_of(
        "/api/v1/select", [query | {"series": SERIES} for query in (*PLAIN, *WITH_MASSES)]
    ),
    "basket": _basket,
    "parts_list": _parts_list,
    "datasheet": lambda: _all_of(
        "/datasheet.pdf", [{"code": KIT, "stroke": 50, "load": 2000 + next(_serial), "short": 1}]
    ),
    "export": _export,
}

if __name__ == "__main__":
    django.setup()
    import_module("catalog.management.base").prepare_database()
    import_module("raceway.management.commands.serve").warm_up()
    import_module("django.conf").settings.RATE_LIMITS = {}
    for line in sys.stdin:
        task = TASKS[line.strip()]()
        start = time.perf_counter()
        task()
        print(1000 * (time.perf_counter() - start), flush=True)
