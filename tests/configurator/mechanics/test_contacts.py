"""The solver against closed forms, and against the equations written out once more."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from configurator.mechanics import contacts
from configurator.mechanics.contacts import ROWS, Elements, solve

S = math.sqrt(0.5)
KINDS = [Elements.rollers(14, 4.4, 2, True), Elements.rollers(93, 4.5, 6.4, False), Elements.balls(23, 5, 3)]
X = 80


def loads_n(elements, wrench, preload_n=0, taper_mm=0):
    return solve(elements, np.array([wrench]) / elements.arms_mm(X), preload_n, taper_mm).loads_n.reshape(
        4, -1
    )


@pytest.mark.parametrize("elements", KINDS)
def test_a_centred_load_is_shared_equally_by_the_flanks_that_face_it(elements):
    each_n = 2000 / (2 * elements.weight * elements.number * S)
    expected = np.repeat([[each_n], [0], [each_n], [0]], elements.number, axis=1)
    assert loads_n(elements, [0, -2000, 0, 0, 0]) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("elements", KINDS)
def test_preload_alone_loads_every_contact_alike_and_gives_the_closed_stiffness(elements):
    each_n = 900 / (2 * elements.weight * elements.number * S)
    state = solve(elements, np.zeros((1, 5)), 900)
    assert state.loads_n == pytest.approx(np.full((1, 4 * elements.number), each_n))
    # dQ/dd = n · Q / d for each of the 4 Z contacts, of which s² acts along z.
    spring = elements.exponent * each_n / (each_n / elements.stiffness) ** (1 / elements.exponent)
    assert state.stiffness_n_per_mm[0, 1, 1] == pytest.approx(
        4 * elements.number * elements.weight * spring / 2
    )


@pytest.mark.parametrize("elements", KINDS)
def test_pure_roll_presses_one_cage_and_lifts_the_other_with_m_over_x(elements):
    each_n = 40_000 / X / (elements.weight * elements.number * S)
    expected = np.repeat([[each_n], [0], [0], [each_n]], elements.number, axis=1)
    assert loads_n(elements, [0, 0, 40_000, 0, 0]) == pytest.approx(expected, abs=1e-4)


sizes = st.one_of(st.just(0), st.floats(1e-3, 1e5), st.floats(-1e5, -1e-3))
cases = st.tuples(
    st.builds(lambda kind, count: kind._replace(number=count), st.sampled_from(KINDS), st.integers(4, 120)),
    st.builds(lambda *w: np.array(w) * [1, 1, 30, 30, 30], sizes, sizes, sizes, sizes, sizes),
    st.one_of(st.just(0), st.floats(1, 2e4)),
)


@given(cases, st.sampled_from([0, 0.005, -0.02]))
@settings(max_examples=400)
def test_the_contacts_balance_the_load_to_a_millionth(case, taper_mm):
    elements, wrench, preload_n = case
    found, total = loads_n(elements, wrench, preload_n, taper_mm), wrench.astype(float)
    for (side, flank), row in zip(ROWS, found, strict=True):
        for index, load_n in enumerate(row):
            x, y, ny, nz = (
                (index - (elements.number - 1) / 2) * elements.pitch_mm,
                side * X / 2,
                side * S,
                flank * S,
            )
            total += elements.weight * load_n * np.array([ny, nz, y * nz, -x * nz, x * ny])
    arms = elements.arms_mm(X)
    assert np.abs(total / arms).max() <= 1e-6 * np.abs(wrench / arms).max() + 1e-12 * (found.sum() + 1e3)


@given(cases)
def test_a_mirrored_load_gives_mirrored_contacts(case):
    elements, wrench, preload_n = case
    found = loads_n(elements, wrench, preload_n)
    for signs, mirrored in (
        ([1, 1, 1, -1, -1], found[:, ::-1]),
        ([-1, 1, -1, 1, -1], found[[2, 3, 0, 1]]),
        ([1, -1, -1, -1, 1], found[[1, 0, 3, 2]]),
    ):
        assert loads_n(elements, wrench * signs, preload_n) == pytest.approx(
            mirrored, abs=1e-4 * found.max() + 1e-9
        )


def test_a_batch_gives_what_its_cases_give_alone():
    loads = np.random.default_rng(1).normal(size=(30, 5)) * np.logspace(0, 4, 30)[:, None]
    alone = np.concatenate([solve(KINDS[0], load[None], 500).loads_n for load in loads])
    assert solve(KINDS[0], loads, 500).loads_n == pytest.approx(alone, abs=1e-3)


def test_no_equilibrium_is_an_error_and_no_guess(monkeypatch):
    monkeypatch.setattr(contacts, "MOST_STEPS", 1)
    with pytest.raises(contacts.ConvergenceError):
        loads_n(KINDS[0], [100, -2000, 0, 30_000, 0], 900)
