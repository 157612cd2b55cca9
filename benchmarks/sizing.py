"""Selection, live updates and datasheets, within one process."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Any
from unittest import mock
from urllib.parse import urlencode

from django.db import transaction
from django.test import Client

from benchmarks.probe import FIRST_PART, PLAIN, WITH_MASSES
from benchmarks.timing import Row, medians_ms
from catalog import snapshot
from catalog.models import Maker, Series
from catalog.snapshot import Catalogue
from configurator.documents import datasheet as sheets
from configurator.documents import pdf
from configurator.model.application import Application
from configurator.sizing.selection import select
from tests.helpers import KIT, check, read


def fetch(client: Client, path: str, **headers: str) -> bytes:
    response = client.get(path, headers={"Host": "localhost", **headers})
    if response.status_code != 200:
        raise RuntimeError(f"{path} answered {response.status_code}")
    return response.content


def _select_anew(application: Application, catalogue: Catalogue) -> object:
    return select(replace(application), catalogue)  # a copy, which has not worked out its loads yet


def selections(catalogue: Catalogue, cases: list[dict[str, Any]]) -> list[partial]:
    return [partial(_select_anew, read(catalogue, **case).application, catalogue) for case in cases]


def recommendations_ms(catalogues: list[Catalogue]) -> list[float]:
    """For each, the time of eight live updates until the recommendation shows."""
    client = Client()

    def update(catalogue: Catalogue) -> None:
        with mock.patch.object(snapshot, "current", lambda: catalogue):
            for query in (*PLAIN, *WITH_MASSES):
                fetch(client, f"/?{urlencode(query)}", **FIRST_PART)

    return medians_ms([partial(update, catalogue) for catalogue in catalogues], rounds=15)


def every_series() -> Iterator[Row]:
    usual = snapshot.current()
    with transaction.atomic():
        for model in (Maker, Series):
            model.objects.update(for_reference=False)
        every = snapshot.Catalogue(revision=0)
        transaction.set_rollback(True)
    if len(every.series) <= len(usual.series):
        raise RuntimeError("no further series is offered")
    every_ms, usual_ms = recommendations_ms([every, usual])
    yield Row.ratio(
        "The recommendation, with every shipped series offered / the default range", every_ms, usual_ms, 1.5
    )


def many_moves() -> Iterator[Row]:
    """The same masses and forces on both sides. In the long cycle each acts in other moves."""
    plain: dict[str, Any] = {"stroke": 120, "rail_distance": 120, "speed": 0.5, "acceleration": 8}
    cycle: dict[str, Any] = {f"move{n}_to": n * 70 % 130 if n < 12 else 0 for n in range(1, 13)}
    for n in range(1, 11):
        plain |= {f"m{n}": n, f"m{n}_x": 8 * n - 40, f"m{n}_y": 30 - 5 * n, f"m{n}_z": 30 + 4 * n}
        plain |= {f"f{n}_fx": 10 * n, f"f{n}_fz": -20 * n, f"f{n}_x": 50 - 9 * n, f"f{n}_z": 60}
        for row, first in (("m", n), ("f", n + 2)):
            cycle[f"{row}{n}_moves"] = ",".join(str(move) for move in range(1, 13) if move != first)
    many, two = medians_ms(selections(snapshot.current(), [plain | cycle, plain]), rounds=15)
    yield Row.ratio("Selection with ten masses and ten forces, twelve moves / out and back", many, two, 12)


def datasheet() -> Iterator[Row]:
    client, loads, path = Client(), count(2000), f"/datasheet.pdf?code={KIT}&stroke=50&load="
    html = sheets.html(check(snapshot.current(), KIT, load=2000, stroke=50), "http://localhost/")
    new, alone, repeat = medians_ms(
        [
            lambda: fetch(client, f"{path}{next(loads)}"),
            lambda: pdf.render(html),
            lambda: fetch(client, f"{path}2000"),
        ],
        rounds=11,
    )
    yield Row.ratio("New datasheet / WeasyPrint alone", new, alone, 1.2)
    yield Row.ratio("Repeated datasheet / new one", repeat, new, 0.05)


def step_file() -> Iterator[Row]:
    """Each rail distance is new, so neither file comes from the cache."""
    client, distances = Client(), count(200)
    for code in ("RNG-6400x38KRE-ACC", "N/O-3555x1000 HW-30x900 GF", "SHS25C2UU+1000L-II"):
        query = urlencode({"code": code, "load": 2000, "stroke": 100})

        def new(path: str, query: str = query) -> bytes:
            return fetch(client, f"{path}?{query}&rail_distance={next(distances)}")

        model, sheet = medians_ms([partial(new, "/model.step"), partial(new, "/datasheet.pdf")], rounds=5)
        yield Row.ratio(f"New STEP file / new datasheet, `{code}`", model, sheet, 1)
