"""A preloaded slide against linear springs, and against its load cases solved one by one."""

import math
from itertools import product

import numpy as np
import pytest
from pytest import approx

from configurator.mechanics import mounted
from configurator.mechanics.contacts import Elements, solve
from configurator.mechanics.loads import Duty, Mass, Wrench
from configurator.mechanics.motion import Phase, Stretch
from configurator.mechanics.mounted import Cases, Mounting
from configurator.mechanics.stiffness import Pose, Response, responses, worse_of

COUNT, PITCH_MM, RAILS_MM, PRELOAD_N, SHIFT_MM = 11, 5, 80, 1000, 10
NEEDLES = Elements.rollers(COUNT, PITCH_MM, 4, crossed=False)
# Two rows at 45° share the preload. Each contact is then a spring of dQ/dd = n · Q / d.
CONTACT_N = PRELOAD_N / (2 * COUNT * math.sqrt(0.5))
SPRING = 10 / 9 * CONTACT_N / (CONTACT_N / (35_948 * 4 ** (8 / 9))) ** (9 / 10)
# Four rows, each with sin² 45° of that, in N/mm and Nmm/rad.
STRAIGHT = 2 * COUNT * SPRING
ROLL = STRAIGHT * (RAILS_MM / 2) ** 2
PITCH = 2 * SPRING * sum((PITCH_MM * place) ** 2 for place in range(-5, 6))


def response(loads=(0, 0, 0, 0, 0), point=(0, 0, 0), rails_mm=RAILS_MM, taper_mm=0, masses=()):
    pose = Pose(np.array(loads, float), offset_mm=4, preload_n=PRELOAD_N, masses=masses)
    return responses(Mounting(NEEDLES, rails_mm, SHIFT_MM, taper_mm), [pose], point, drive=(3, -7))[0]


def test_the_stiffness_at_a_point_is_that_of_springs_in_series():
    found = response(point=(16, 30, 50))
    sideways = 1 / (1 / STRAIGHT + 50**2 / ROLL + (16 + 4) ** 2 / PITCH) / 1000
    upright = 1 / (1 / STRAIGHT + 30**2 / ROLL + (16 + 4) ** 2 / PITCH) / 1000
    assert found.y_n_per_um == approx(sideways)
    assert found.z_n_per_um == approx(upright)
    assert found.least_n_per_um == approx(sideways)


def test_a_point_moves_with_the_slide_as_a_rigid_body():
    found = response((2, -3, 50, 70, -110), point=(16, 30, 50))
    turn = np.array([50 / ROLL, 70 / PITCH, -110 / PITCH])
    moved = np.array([0, 2, -3]) / STRAIGHT + np.cross(turn, [16 + 4, 30, 50])
    moved[0] -= np.cross(turn, [0, 3, -7])[0]  # the drive holds its own line still
    assert found.deflection_um == approx(1000 * moved, rel=1e-3)


def test_a_mass_at_the_centre_rings_as_on_one_spring():
    found = response(masses=[Mass(5, x=-4, y=0, z=0)])
    assert found.frequency_hz == approx(math.sqrt(1000 * STRAIGHT / 5) / (2 * math.pi))


def test_rails_out_of_parallel_are_no_deflection():
    assert response(point=(16, 30, 50), taper_mm=0.001).distance_um == approx(0, abs=1e-6)


@pytest.mark.parametrize("point", [(0, 30, 0), (0, 0, 50)])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_deflection_that_depends_on_roll_needs_the_rail_distance(point, sign):
    # A sideways load makes the two cages unequally stiff, and a vertical one then rolls the slide.
    assert response((sign * 500, -500, 0, 0, 0), point, rails_mm=None).deflection_um is None
    assert response((0, -500, 0, 0, 0), point, rails_mm=None).deflection_um is not None


def test_the_deflection_on_the_centre_line_needs_no_rail_distance():
    assert response((500, -500, 0, 0, 0), rails_mm=None).deflection_um is not None


def test_the_least_stiffness_is_unknown_while_one_direction_is():
    assert response(point=(0, 30, 0), rails_mm=None).least_n_per_um is None
    assert response(point=(0, 0, 50), rails_mm=None).least_n_per_um is None


def test_the_worse_of_two_responses_is_taken_figure_by_figure():
    one, other = Response(False, 100, 400, (0, 0, 0.2), 90), Response(False, 200, 300, (0, 0.3, 0), 80)
    assert worse_of(one, other) == Response(False, 100, 300, (0, 0.3, 0), 80)
    assert worse_of(one, Response(lifts_off=True)).lifts_off
    assert worse_of(Response(lifts_off=True), one).lifts_off


def solved(duty, travel, mirror, taper_mm):
    """`mirror` is −1 for a slide on the inner rails."""
    _fx, fy, fz, mx, my, mz = duty.wrench
    offset_mm, half_cage_mm = 2 * SHIFT_MM * travel, 5 * PITCH_MM
    pitch_n = (my - offset_mm * duty.riding[1]) / half_cage_mm
    yaw_n = (mz + offset_mm * duty.riding[0]) / half_cage_mm
    loads = [mirror * fy, fz, mx / (RAILS_MM / 2), pitch_n, mirror * yaw_n]
    return solve(NEEDLES, np.array([loads]), PRELOAD_N, taper_mm)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("fy", "mx", "mz", "riding_fy", "taper_mm"),
    [
        pytest.param(900, 30_000, 0, 0, 0, id="side force and roll"),
        pytest.param(0, 30_000, 9000, 0, 0, id="yaw and roll"),
        pytest.param(900, 0, 0, 0, 0.002, id="side force and taper"),
        pytest.param(0, 0, 0, 0, 0.002, id="taper"),
        pytest.param(900, 30_000, 9000, 900, 0.002, id="all at once"),
    ],
)
def test_the_worst_end_rails_and_taper_decide_peak_and_friction(fy, mx, mz, riding_fy, taper_mm, sign):
    wrench = Wrench(0, sign * fy, -2000, mx, sign * 6000, sign * mz)
    duties = [Duty(Phase("run", True, 40, 0), wrench, (sign * riding_fy, -2000))]
    stretches = [Stretch(1, -0.5, 0.5, (-0.5, 0.5))]
    mounting, cases = Mounting(NEEDLES, RAILS_MM, SHIFT_MM, taper_mm), Cases.from_cycle(duties, stretches)
    states = [solved(duties[0], *case) for case in product((-0.5, 0.5), (1, -1), (taper_mm, -taper_mm))]
    peak_n = 2 * COUNT * math.sqrt(0.5) * max(state.loads_n.max() for state in states)
    pressing_n = math.sqrt(0.5) * max(state.loads_n.sum() for state in states)

    (found,) = mounted.equivalent_loads(mounting, cases, [PRELOAD_N], 10 / 3)
    assert found.max_n == approx(peak_n)
    assert found.pressing_n == approx(pressing_n)
    assert mounted.pressing_by_phase_n(mounting, cases, duties, stretches, PRELOAD_N) == approx([pressing_n])


@pytest.mark.parametrize(
    ("elements", "exponent", "power"),
    [(NEEDLES, 10 / 3, 10 / 3 * 9 / 8), (Elements.balls(COUNT, PITCH_MM, 3), 3, 3 * 10 / 9)],
)
def test_preload_alone_tires_twice_as_many_contacts_as_a_load(elements, exponent, power):
    """Lundberg and Palmgren sum lives with 9/8 for line contact and 10/9 for point contact."""
    duty = Duty(Phase("run", True, 40, 0), Wrench(0, 0, 0, 0, 0, 0), (0, 0))
    cases = Cases.from_cycle([duty], [Stretch(1, -0.5, 0.5, (-0.5, 0.5))])
    (found,) = mounted.equivalent_loads(Mounting(elements, RAILS_MM, SHIFT_MM), cases, [PRELOAD_N], exponent)
    assert found.max_n == approx(PRELOAD_N)
    assert found.mean_n == approx(PRELOAD_N * 2 ** (1 / power))


def test_rails_out_of_parallel_hide_no_deflection():
    found = response((0, -3, 0, 0, 0), taper_mm=1e-6)
    assert found.distance_um == approx(1000 * 3 / STRAIGHT, rel=1e-3)


def test_either_sense_of_a_side_force_with_roll_gives_the_same_peak():
    def peak_n(fy):
        duty = Duty(Phase("run", True, 40, 0), Wrench(0, fy, 0, 30_000, 0, 0), (0, 0))
        cases = Cases.from_cycle([duty], [Stretch(1, -0.5, 0.5, (-0.5, 0.5))])
        return mounted.equivalent_loads(Mounting(NEEDLES, RAILS_MM, 0), cases, [PRELOAD_N], 10 / 3)[0].max_n

    assert peak_n(900) == approx(peak_n(-900))


def test_the_two_cages_share_a_taper():
    # Each end is out by half of it, and the slide turns until each cage takes half of that, at 45°.
    parallel, tapered = (solve(NEEDLES, np.zeros((1, 5)), PRELOAD_N, mm).compression_mm for mm in (0, 1e-5))
    assert tapered.max() - parallel.max() == approx(math.sqrt(0.5) * 1e-5 / 4, rel=0.01)
