"""The elastic slide: against finite elements, and against the same pages without it."""

from collections.abc import Iterator
from functools import partial
from itertools import count
from typing import Any
from unittest import mock
from urllib.parse import urlencode

import numpy as np
from django.test import Client

from benchmarks import finite_elements
from benchmarks.requests import MOST_MB, NEEDLES, cost_of, twelve_moves
from benchmarks.sizing import fetch
from benchmarks.timing import Row, medians_ms
from configurator.mechanics import plate as plates
from configurator.mechanics import slide as solver
from configurator.mechanics.contacts import Array, Elements
from configurator.mechanics.plate import Bar, Edges, Plate, edges
from configurator.mechanics.slide import Slide

# Each with the elements of a cage and their preload in N.
PLATES = {
    "150 × 100 × 20 mm": (
        Plate(150, 100, 20, 70_000, 0.33, Bar(9.5, 9, 210_000)),
        Elements.rollers(22, 4.4, 2, True),
        1554,
    ),
    "450 × 250 × 40 mm": (
        Plate(450, 250, 40, 70_000, 0.33, Bar(15.5, 15, 210_000)),
        Elements.rollers(78, 3.75, 4, False),
        3167,
    ),
}
MESHES = ((4, 4), (8, 4), (8, 8), (12, 8), (16, 12), (24, 16))
ACCURACY = 0.02
STAGE = {
    "m1": 20,
    "m1_x": 10,
    "m1_z": 50,
    "stroke": 100,
    "speed": 0.5,
    "acceleration": 10,
    "rail_distance": 100,
}
THREE_STATES = {"slide_material": "aluminium", "temperature": 23, "temperature_min": 17}
LIVE = {"HX-Request": "true"}


def _stiffness(own: Plate, elements: Elements, preload_n: float, flexibility: Array) -> Array:
    """Of the preloaded guide in its five directions, if its plate has this flexibility."""
    solver._give.cache_clear()
    with mock.patch.object(plates, "edges", lambda _plate: Edges(flexibility, np.zeros(len(flexibility)))):
        state = solver.solve(
            elements, Slide(own), np.zeros((1, 5)), np.zeros(1), np.array([preload_n]), 0, True
        )
    solver._give.cache_clear()
    return np.diag(state.stiffness_n_per_mm[0])


def plate() -> Iterator[Row]:
    """The peer gets the coarsest mesh that is accurate enough."""
    for name, case in PLATES.items():
        own = case[0]
        exact = _stiffness(*case, finite_elements.flexibility(own, 32, 24))
        error = float(np.abs(_stiffness(*case, edges(own).flexibility) / exact - 1).max())
        yield Row(
            f"Stiffness against 32 × 24 finite elements, {name}",
            f"{100 * error:.1f} %",
            "≤ 2 %",
            error <= ACCURACY,
        )
        mesh = next(
            mesh
            for mesh in MESHES
            if np.allclose(_stiffness(*case, finite_elements.flexibility(own, *mesh)), exact, ACCURACY, 0)
        )
        tasks = partial(finite_elements.flexibility, own, *mesh), partial(edges.__wrapped__, own)
        peer_ms, own_ms = medians_ms(tasks, rounds=7)
        measured = f"{peer_ms / own_ms:.3g} × ({peer_ms:.0f} / {own_ms:.1f} ms)"
        what = f"scikit-fem on {mesh[0]} × {mesh[1]} elements / the plate"
        yield Row(what, measured, "≥ 20 ×", peer_ms >= 20 * own_ms)


def elastic_slide() -> Iterator[Row]:
    """The rail distance differs in each request, so no plate comes from the cache."""
    client, serial = Client(), count()

    def update(given: dict[str, Any]) -> None:
        query = urlencode(given | {"rail_distance": given["rail_distance"] + next(serial) / 1000})
        fetch(client, f"/?{query}", **LIVE)

    for what, given, most in (
        ("a set's page", STAGE | {"code": "RNG-4175x27KRE"}, 3),
        ("the list", STAGE, 4),
    ):
        with_slide, without = medians_ms([partial(update, given | THREE_STATES), partial(update, given)], 15)
        yield Row.ratio(
            f"Live update of {what}, with slide and three states / without", with_slide, without, most
        )
    for what, more in (("a set's page", {"code": NEEDLES}), ("the list", {"series": "N/O", "stroke": 600})):
        task = partial(update, twelve_moves() | THREE_STATES | more)
        yield cost_of(f"Live update of {what} with slide, twelve moves and long needle cages", task, MOST_MB)
