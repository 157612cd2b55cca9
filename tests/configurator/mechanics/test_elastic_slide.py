"""The plate and its contacts, against closed forms and their own laws."""

import random

import numpy as np
import pytest
from pytest import approx

from configurator.mechanics import contacts, plate, slide
from configurator.mechanics.contacts import ROWS, SIN_45, Elements
from configurator.mechanics.plate import Bar, Plate
from configurator.mechanics.slide import Slide

BAR, NO_BAR = Bar(9.5, 9, 210_000), Bar(0, 0, 0)
ROLLERS = Elements.rollers(22, 4.4, 2, crossed=True)


def solved(elements, elastic, loads, preload_n=1500.0, offset_mm=0.0):
    return slide.solve(
        elements, elastic, np.array([loads], float), np.array([offset_mm]), np.array([preload_n]), 0, True
    )


def seeded_case(seed):
    rng = random.Random(seed)
    count, pitch_mm = rng.randint(4, 80), rng.uniform(3, 9)
    elements = rng.choice(
        [
            Elements.rollers(count, pitch_mm, 2, True),
            Elements.rollers(count, pitch_mm, 6, False),
            Elements.balls(count, pitch_mm, 3),
        ]
    )
    length_mm = count * pitch_mm * rng.uniform(1.2, 2)
    sheet = Plate(length_mm, rng.uniform(40, 400), rng.uniform(6, 60), rng.uniform(70e3, 210e3), 0.3, BAR)
    elastic = Slide(sheet, rng.random() < 0.5, rng.uniform(-0.01, 0.01), rng.uniform(-1e-4, 1e-4))
    loads = [rng.uniform(-1, 1) * 10 ** rng.uniform(1, 3.5) for _part in range(5)]
    return elements, elastic, loads, rng.uniform(100, 4000), rng.uniform(-0.08, 0.08) * length_mm


@pytest.mark.parametrize("inner_rails", [False, True])
def test_a_very_stiff_plate_gives_the_rigid_solvers_figures_for_the_same_outer_rails(inner_rails):
    loads = np.array([300.0, -900, 250, 400, -150])
    state = solved(ROLLERS, Slide(Plate(150, 100, 20, 1e13, 0.3, BAR), inner_rails), loads)
    mirror = np.array([-1, 1, 1, 1, -1]) if inner_rails else np.ones(5)
    rigid = contacts.solve(ROLLERS, (loads * mirror)[None], 1500.0)
    assert state.loads_n == approx(rigid.loads_n, rel=1e-4, abs=1e-3)
    assert state.movement_mm * mirror == approx(rigid.movement_mm, rel=1e-4)
    assert np.diag(state.stiffness_n_per_mm[0]) == approx(np.diag(rigid.stiffness_n_per_mm[0]), rel=1e-4)


def test_a_long_strip_bends_like_a_beam():
    """Line loads that vary as 3 ξ² − 1 are in balance by themselves, and bend a free Timoshenko beam.

    With q = q0 · P2(ξ) and a = L / 2: M = q0 · a² · (ξ² − 1)² / 8 and V = q0 · a · (ξ³ − ξ) / 2.
    Their work is ∫ M² / EI + V² / κGA dx, where ∫ (ξ² − 1)⁴ dξ = 256 / 315 and ∫ (ξ³ − ξ)² dξ = 16 / 105.
    """
    length, width, thickness, modulus, poisson = 1000, 20, 10, 70_000, 0.3
    edges = plate.edges(Plate(length, width, thickness, modulus, poisson, NO_BAR))
    forces = np.zeros((4, plate.TERMS[0]))
    forces[[1, 3], 2] = 0.5 * length / 5  # q0 = 1, half on each edge, and ∫ P2² dx = L / 5
    half, shear = length / 2, 5 / 6 * modulus / (2 + 2 * poisson) * width * thickness
    bending = half**5 / 64 * 256 / 315 / (modulus * width * thickness**3 / 12)
    assert forces.ravel() @ edges.flexibility @ forces.ravel() == approx(
        bending + half**3 / 4 * 16 / 105 / shear, rel=0.01
    )


def test_bars_that_outgrow_a_long_strip_bow_it_like_a_bimetal():
    """κ = ε · e / (e² + (EI1 + EI2) · (1 / EA1 + 1 / EA2)), and w = κ · x² / 2 has κ · a² / 3 of P2."""
    strip = Plate(1000, 20, 10, 70_000, 0.3, Bar(2, 4, 210_000))
    stretch, bend = (
        (70_000 * 20 * 10, 210_000 * 2 * 2 * 4),
        70_000 * 20 * 10**3 / 12 + 210_000 * 2 * 2 * 4**3 / 12,
    )
    curvature = 7 / (7**2 + bend * (1 / stretch[0] + 1 / stretch[1]))
    assert plate.edges(strip).bow_mm.reshape(4, -1)[1, 2] == approx(curvature * 500**2 / 3, rel=0.02)


@pytest.mark.parametrize("seed", range(40))
def test_the_contacts_balance_the_load(seed):
    elements, elastic, loads, preload_n, offset_mm = seeded_case(seed)
    rows_n = (
        solved(elements, elastic, loads, preload_n, offset_mm).loads_n.reshape(4, -1)
        * elements.weight
        * SIN_45
    )
    along, total = np.linspace(-1, 1, elements.number), np.array(loads)
    for (side, flank), row_n in zip(ROWS, rows_n, strict=True):
        out = -side if elastic.inner_rails else side
        force_n, moment_n = row_n.sum(), row_n @ along
        total += [out * force_n, flank * force_n, side * flank * force_n, -flank * moment_n, out * moment_n]
    assert total == approx(0, abs=1e-4 * np.abs(loads).sum())


@pytest.mark.parametrize("seed", range(40, 60))
def test_mirrored_loads_give_mirrored_element_loads(seed):
    elements, elastic, loads, preload_n, offset_mm = seeded_case(seed)

    def rows_n(signs, offset_mm):
        return solved(elements, elastic, np.multiply(loads, signs), preload_n, offset_mm).loads_n.reshape(
            4, -1
        )

    as_given = rows_n(1, offset_mm)
    near = {"abs": 1e-3 * as_given.max()}
    assert rows_n([-1, 1, -1, 1, -1], offset_mm)[[2, 3, 0, 1]] == approx(as_given, **near)
    assert rows_n([1, 1, 1, -1, -1], -offset_mm)[:, ::-1] == approx(as_given, **near)


@pytest.mark.parametrize("seed", range(60, 80))
def test_a_thicker_slide_is_never_softer_vertically_under_a_central_load(seed):
    elements, elastic, _loads, preload_n, _offset_mm = seeded_case(seed)
    sag_mm = []
    for thickness_mm in (4, 6, 9, 14, 20, 30, 45, 70):
        thicker = Slide(elastic.plate._replace(thickness_mm=thickness_mm), elastic.inner_rails)
        sag_mm.append(-solved(elements, thicker, [0, -preload_n / 5, 0, 0, 0], preload_n).movement_mm[0, 1])
    assert sag_mm == sorted(sag_mm, reverse=True)
    assert sag_mm[-1] > 0
