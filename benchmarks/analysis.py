"""The element analysis: against a general solver, and against the same work without it."""

import statistics
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any
from unittest import mock
from urllib.parse import urlencode

import numpy as np
from django.test import Client
from scipy import optimize

from benchmarks.sizing import fetch
from benchmarks.timing import Row, medians_ms
from catalog import snapshot
from configurator.families.cage_guides.checks import CageChecks
from configurator.families.flat_cages.checks import FlatCageChecks
from configurator.mechanics import contacts, mounted
from configurator.mechanics.contacts import Array, Elements
from tests.helpers import KIT, NEEDLES, check

_MOVED = {"m1_x": 30, "m1_y": 20, "m1_z": 40, "speed": 0.5, "acceleration": 10}
SETS: dict[str, dict[str, Any]] = {
    "14 rollers": {"code": KIT, "stroke": 50, "rail_distance": 80, "m1": 20, **_MOVED},
    "93 needles": {"code": NEEDLES, "stroke": 350, "rail_distance": 150, "m1": 800, **_MOVED},
}


def _cycle(parameters: dict[str, Any]) -> tuple[Elements, Array, float]:
    analysis = check(snapshot.current(), **parameters).analysis
    mounting, cases = analysis.mounting, analysis.application.load_cases
    loads = cases.at_mid_stroke + mounting.shift_mm * cases.per_shift
    return mounting.elements, loads / mounting.elements.arms_mm(mounting.rail_distance_mm), analysis.preload_n


def _with_scipy(elements: Elements, loads: Array, preload_n: float) -> Array:
    """Case by case, from the last one's solution, with the Jacobian given."""
    directions, unit_n = contacts._geometry(elements.number).directions, elements.weight * elements.stiffness
    seated_mm = (preload_n / (elements.share * elements.stiffness)) ** (1 / elements.exponent)

    def equations(u_um: Array, load: Array) -> tuple[Array, Array]:
        compression = np.maximum(seated_mm - directions @ u_um / 1000, 0)
        slope = unit_n * compression ** (elements.exponent - 1)
        jacobian = -elements.exponent / 1000 * (directions.T * slope) @ directions
        return load + (slope * compression) @ directions, jacobian

    found = [np.zeros(5)]
    for load in loads:
        found.append(optimize.root(equations, found[-1], args=(load,), jac=True, tol=1e-7).x)
    compression = np.maximum(seated_mm - np.array(found[1:]) @ directions.T / 1000, 0)
    return np.asarray(elements.stiffness * compression**elements.exponent)


def solver() -> Iterator[Row]:
    for name, parameters in SETS.items():
        cycle = _cycle(parameters)
        own_n = contacts.solve(*cycle).loads_n
        if np.abs(own_n - _with_scipy(*cycle)).max() > 1e-4 * own_n.max():
            raise RuntimeError(f"The two solvers disagree on {name}.")
        own, peer = medians_ms([partial(contacts.solve, *cycle), partial(_with_scipy, *cycle)], rounds=101)
        what = f"SciPy's `root` / the solver, {len(cycle[1])} load cases on {name}"
        yield Row(what, f"{peer / own:.3g} × ({peer:.2f} / {own:.2f} ms)", "≥ 5 ×", peer / own >= 5)


def _without_analysis(task: Callable[[], object]) -> Callable[[], object]:
    def plain() -> object:
        with (
            mock.patch.object(CageChecks, "contacts", lambda *arguments: None),
            mock.patch.object(FlatCageChecks, "contacts", lambda *arguments: None),
        ):
            return task()

    return plain


def _side_by_side(what: str, tasks: list[partial], most: float) -> Row:
    times = medians_ms([side for task in tasks for side in (task, _without_analysis(task))])
    return Row.ratio(what, statistics.mean(times[::2]), statistics.mean(times[1::2]), most)


def many_elements() -> Iterator[Row]:
    analysis, tasks, peaks = check(snapshot.current(), **SETS["93 needles"]).analysis, [], []
    for times in (10, 1):  # the same cage and loads, with finer elements
        few = analysis.mounting.elements
        elements = few._replace(number=few.number * times, pitch_mm=few.pitch_mm / times)
        mounting, cases = analysis.mounting._replace(elements=elements), analysis.application.load_cases
        tasks.append(partial(mounted.equivalent_loads, mounting, cases, [analysis.preload_n], 10 / 3))
        tracemalloc.start()
        tasks[-1]()
        peaks.append(tracemalloc.get_traced_memory()[1] / 1e6)
        tracemalloc.stop()
    many_ms, few_ms = medians_ms(tasks)
    yield Row.ratio("A cycle on 930 / 93 needles", many_ms, few_ms, 10)
    ratio = peaks[0] / peaks[1]
    yield Row("Its peak memory", f"{ratio:.3g} × ({peaks[0]:.1f} / {peaks[1]:.2f} MB)", "≤ 10 ×", ratio <= 10)


def set_page() -> Iterator[Row]:
    plain = [{"code": KIT, "load": 2000, "stroke": 50}, {"code": NEEDLES, "load": 20_000, "stroke": 350}]
    for what, cases in (("a plain load", plain), ("moments", list(SETS.values()))):
        tasks = [partial(fetch, Client(), f"/?{urlencode(case)}", **{"HX-Request": "true"}) for case in cases]
        yield _side_by_side(f"Live update of a set under {what}, with / without the analysis", tasks, 2)
