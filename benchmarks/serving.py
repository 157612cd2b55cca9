"""`raceway serve` with its usual workers, under clients on loopback that stop by themselves."""

import os
import random
import re
import statistics
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from django.conf import settings

from benchmarks.timing import Row, once_ms
from orders.models import Enquiry
from tests.helpers import KIT
from tests.raceway.server import Server, serving

LIVE = {"HX-Request": "true"}
_loads = count(1000)


@contextmanager
def _site(*arguments: str) -> Iterator[Any]:
    database = {name: os.environ[name] for name in ("DATABASE_URL",) if name in os.environ}
    # Still counted, but all clients share one address here.
    limits = "pdfs=100000/60,enquiries=100000/60"
    with serving(settings.DATA_DIR, arguments=arguments, RATE_LIMITS=limits, **database) as server:
        yield server


def _ok(answer: tuple[int, bytes]) -> bytes:
    if answer[0] != 200:
        raise RuntimeError(f"the server answered {answer[0]}")
    return answer[1]


def _new_pdf(server: Any) -> None:
    _ok(server.get(f"/datasheet.pdf?code={KIT}&stroke=50&load={next(_loads)}"))


def first_page() -> Iterator[Row]:
    with _site() as server:
        paths = ["/"]
        for path in paths:  # grows with what the page and its styles name
            text = _ok(server.get(path)).decode(errors="ignore") if path.endswith(("/", ".css")) else ""
            named = re.findall(r'"(/static/[^"]+)"', text)
            named += [f"{Path(path).parent}/{name}" for name in re.findall(r'url\("?([\w/.-]+)', text)]
            paths += [name for name in dict.fromkeys(named) if name not in paths]
        kb = sum(len(_ok(server.get(path, **{"Accept-Encoding": "gzip"}))) for path in paths) / 1000
    yield Row("First page, compressed", f"{kb:.0f} kB in {len(paths)} files", "≤ 150 kB", kb <= 150)


def busy_with_pdfs() -> Iterator[Row]:
    def p95_ms() -> float:
        times = []
        for _update in range(200):
            times.append(once_ms(lambda: _ok(server.get(f"/?load={next(_loads)}&stroke=50", **LIVE))))
            time.sleep(0.05)
        return statistics.quantiles(times, n=20)[-1]

    def fetch_pdfs() -> None:
        while not done.is_set():
            _new_pdf(server)

    done = threading.Event()
    with _site() as server, ThreadPoolExecutor(4) as pool:
        p95_ms()
        idle = p95_ms()
        clients = [pool.submit(fetch_pdfs) for _client in range(4)]
        try:
            busy = p95_ms()
        finally:
            done.set()
        for client in clients:
            client.result()
    yield Row.ratio("p95 of live updates, with four PDF clients / idle", busy, idle, 3)


def many_users() -> Iterator[Row]:
    statuses: list[int] = []
    confirmed: list[str] = []

    def visit(seed: int) -> None:
        user, chance = Server(server.url.rpartition(":")[2], None, None), random.Random(seed)
        while time.monotonic() < end:
            query = {"load": chance.randint(100, 3000), "stroke": chance.randint(10, 50)}
            try:
                page = user.get("/")
                statuses.append(page[0])
                for _keystroke in range(3):
                    time.sleep(chance.random())
                    statuses.append(user.get(f"/?{urlencode(query)}", **LIVE)[0])
                statuses.append(user.get(f"/?{urlencode(query | {'code': KIT})}")[0])
                token = re.findall(r'name="csrfmiddlewaretoken" value="(\w+)"', page[1].decode())[0]
                line = {"csrfmiddlewaretoken": token, "product": KIT, "quantity": 1}
                statuses.append(user.get("/basket/add", urlencode(line).encode())[0])
                status, answer = user.submit("/enquire", name=f"User {seed}", email=f"user{seed}@example.com")
                statuses.append(status)
                confirmed.append(re.findall(r"E-\d{4}-\d+", answer.decode())[0])
            except (OSError, IndexError):
                statuses.append(0)

    with _site() as server, ThreadPoolExecutor(50) as pool:
        end = time.monotonic() + 60
        list(pool.map(visit, range(50)))
    errors = sum(status != 200 for status in statuses)
    lost = len(confirmed) - Enquiry.objects.filter(number__in=confirmed, lines__code=KIT).count()
    measured = f"{len(statuses)} steps, {errors} errors; {len(confirmed)} enquiries, {lost} lost"
    yield Row(
        "50 users for a minute", measured, "no error, none lost", bool(confirmed) and errors == lost == 0
    )


def _children(pid: int) -> list[int]:
    return [
        int(child)
        for path in Path(f"/proc/{pid}/task").glob("*/children")
        for child in path.read_text().split()
    ]


def _resident_mb(pid: int) -> float:
    found = re.findall(r"VmRSS:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())
    return int(found[0]) * 1024 / 1e6 if found else 0


def memory() -> Iterator[Row]:
    """Linux only. One worker makes all the PDFs."""
    with _site("--workers", "1") as server:
        # The server's other child is Python's small tracker of shared resources.
        worker, most = max(_children(server.process.pid), key=_resident_mb), (0.0, 0.0)
        for _pdf in range(500):
            _new_pdf(server)
            own, helpers = _resident_mb(worker), sum(map(_resident_mb, _children(worker)))
            most = max(most, (own + helpers, own))
    measured = f"{most[0]:.0f} MB, of which {most[1]:.0f} are the worker's"
    yield Row("A worker with its PDF process, peak over 500 PDFs", measured, "≤ 250 MB", most[0] <= 250)
