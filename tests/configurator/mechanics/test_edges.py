"""Signs, ends and limits of the formulas for loads, lengths and moves. Units are N, mm, m/s and s."""

import math

import pytest
from pytest import approx

from configurator.mechanics import blocks, geometry, life, loads, moves
from configurator.mechanics.loads import Duty, Force, Levers, Loading, PhaseLoad, Wrench
from configurator.mechanics.motion import Phase, Stretch, cycle
from configurator.mechanics.moves import Leg, Move

RUN = Phase("run", True, 100, 0)


def loading(*carriers):
    return Loading(0, 500, tuple(tuple(PhaseLoad(RUN, n, n) for n in row) for row in carriers))


def test_the_moment_of_a_force_is_r_cross_f_with_the_drive_taking_the_push():
    wrench = loads.resultant([Force(2, 3, 5, x=7, y=11, z=13)], drive_y=1, drive_z=4)
    assert wrench.mx == 11 * 5 - 13 * 3
    assert wrench.my == (13 - 4) * 2 - 7 * 5
    assert wrench.mz == 7 * 3 - (11 - 1) * 2


@pytest.mark.parametrize("sign", [1, -1])
def test_no_force_or_moment_relieves_a_cage_whatever_its_sign(sign):
    duty = Duty(RUN, Wrench(*(sign * value for value in (9, 10, 20, 300, 400, 500))), (0, 0))
    assert loads.cage_load_n(duty, Levers(0.1, 0.2, 0.3), 0) == approx(10 + 20 + 30 + 80 + 150)


@pytest.mark.parametrize("x", [-40, -10, 5, 40])
@pytest.mark.parametrize("direction", ["fy", "fz"])
def test_a_riding_load_peaks_at_the_far_end_and_is_averaged_along_the_stroke(x, direction):
    force = Force(x=x, **{direction: -100})
    duty = Duty(RUN, loads.resultant([force]), (force.fy, force.fz))
    found = loads.cage_loading([duty], Levers(0, 0.1, 0.1), shift_mm=20, exponent=3)
    along_n = [100 + 0.1 * 100 * abs(x - 20 + (step + 0.5) / 25) for step in range(1000)]
    assert found.max_n == approx(100 + 0.1 * 100 * (abs(x) + 20))
    assert found.mean_n == approx((sum(n**3 for n in along_n) / 1000) ** (1 / 3), rel=1e-5)


def test_a_falling_load_wears_as_much_as_a_rising_one():
    assert life.ramp_load_n(1000, 0, 3) == approx(1000 / 4 ** (1 / 3))


@pytest.mark.parametrize(("rating_n", "load_n"), [(0, 1), (1, 0), (-1, 1), (1, -1)])
def test_there_is_no_life_without_a_rating_or_a_load(rating_n, load_n):
    with pytest.raises(ValueError, match="above zero"):
        life.life_km(rating_n, load_n, 3, 100)


def test_a_loading_varies_if_any_one_carrier_does():
    assert loading([100, 100], [200, 199]).varies
    assert not loading([100, 100], [200, 200]).varies


def test_one_carrier_can_decide_the_life_and_another_the_static_safety():
    by_mean, by_peak = loading([450, 450], [10, 500], [20, 20]).deciding(3)
    assert by_mean == 0  # the second one's is about 500 / ∛2 = 397
    assert by_peak == 1


def test_spaced_blocks_take_every_moment_as_forces():
    for block in blocks.block_loads(Wrench(0, 40, -400, 6000, 8000, 2000), [-50, 50], [-30, 30]):
        assert block.fy == approx(40 / 4 + 2000 / (4 * block.x))
        assert block.fz == approx(-400 / 4 + 6000 / (4 * block.y) - 8000 / (4 * block.x))
        assert block.mx == block.my == block.mz == 0


def test_blocks_in_one_line_share_the_moments_that_no_spacing_takes():
    wrench = Wrench(0, 0, 0, 6000, 8000, 2000)
    in_a_row, abreast = blocks.block_loads(wrench, [-50, 50], [0]), blocks.block_loads(wrench, [0], [-30, 30])
    assert [block.mx for block in in_a_row] == [3000, 3000]
    assert [block.fz for block in in_a_row] == [80, -80]
    assert [block.my for block in abreast] == [4000, 4000]
    assert [block.mz for block in abreast] == [1000, 1000]
    assert [block.fz for block in abreast] == [-100, 100]
    assert [block.fy for block in abreast] == [0, 0]


@pytest.mark.parametrize("ratio", [5, 7])
def test_the_stroke_between_bellows_is_the_longest_that_leaves_them_room(ratio):
    for free_mm in range(100, 120):
        fitting = [mm for mm in range(free_mm) if mm + 2 * math.ceil(mm / (ratio - 1)) <= free_mm]
        assert geometry.stroke_between_bellows_mm(free_mm, ratio) == max(fitting)


def test_the_way_back_accelerates_the_other_way():
    assert [phase.acceleration_m_per_s2 for phase in cycle(200, 1, 10, 5)] == [10, 0, -5, -10, 0, 5]


def test_an_assumed_peak_makes_only_the_mean_speed_certain():
    assert Leg(1, 0, 100).completed(0.5).certain_speed == approx(0.1 / 0.5)


def test_ramps_meet_when_the_speed_is_more_than_twice_the_mean():
    assert Leg(1, 0, 100, speed=0.5).completed(0.5).acceleration == approx(0.5**2 / 0.1)


def test_a_table_of_moves_returns_to_its_start_once():
    usual = Move(0, speed=1, acceleration=10)
    closed = moves.of_table({1: Move(100), 2: Move(0)}, 0, usual, None, None)
    left_open = moves.of_table({1: Move(0), 2: Move(100)}, 0, usual, None, None)
    assert [leg.end_mm for leg in closed] == [100, 0]
    assert [leg.end_mm for leg in left_open] == [0, 100, 0]


def test_a_move_that_stays_in_place_puts_no_inertia_on_the_guides():
    (phase,) = Leg(1, 50, 50, dwell_s=1).phases
    assert phase.distance_mm == 0
    assert phase.acceleration_m_per_s2 == 0


def test_the_least_peak_speed_counts_the_time_of_the_other_moves():
    given = Leg(1, 0, 100, speed=0.5).completed(None)  # 0.2 s at least, as its ramps could be steeper
    free = Leg(2, 100, 0, acceleration=10, deceleration=40).completed(None)
    # 0.3 s are left: 0.1 / v + v / 20 + v / 80 = 0.3, or v² − 4.8 v + 1.6 = 0.
    assert moves.least_peak_speed([given, free], 0.5) == approx(2.4 - math.sqrt(2.4**2 - 1.6))


def test_a_move_with_a_time_of_its_own_cannot_borrow_from_the_cycle():
    assert moves.least_peak_speed([Leg(1, 0, 100).completed(0.25)], 10) == approx(0.1 / 0.25)


def test_no_peak_speed_is_derived_where_every_move_has_its_speed():
    assert moves.least_peak_speed(moves.out_and_back(100, 0.5, 10, None, 60), 1) == 0


def test_a_single_block_takes_the_whole_load_as_it_is():
    (block,) = blocks.block_loads(Wrench(0, 1, 2, 3, 4, 5), [0], [0])
    assert block == blocks.BlockLoad(x=0, y=0, fy=1, fz=2, mx=3, my=4, mz=5)


def test_a_cage_of_whole_pitches_loses_no_element_to_rounding():
    for count in range(1, 60):
        assert geometry.element_count(round(count * 4.4, 1), 4.4) == count


@pytest.mark.parametrize(("gentle", "load_n"), [(False, 300), (True, ((300**4 - 100**4) / 800) ** (1 / 3))])
def test_a_given_ramp_counts_with_its_peak_and_an_assumed_one_with_its_mean(gentle, load_n):
    # Over the second half of the stroke the load rises from 100 N to 100 + 0.1 · 100 · 20.
    duty = Duty(Phase("brake", True, 40, -1), Wrench(0, 0, -100, 0, 0, 0), (0, -100))
    found = loads.cage_loading([duty], Levers(0, 0.1, 0.1), 20, 3, [Stretch(1, 0, 0.5, (-0.5, 0.5), gentle)])
    assert found.mean_n == approx(load_n)


def test_the_load_is_least_where_the_force_passes_over_the_cages_centre():
    duty = Duty(RUN, loads.resultant([Force(fz=-100, x=-10)]), (0, -100))
    assert loads.load_between(duty, Levers(0, 0.1, 0.1), (0, 20)) == [(0, 200), (10, 100), (20, 200)]


def test_a_move_that_is_too_short_peaks_where_its_unequal_ramps_meet():
    leg = Leg(1, 0, 100, speed=5, acceleration=10, deceleration=40).completed(None)
    assert leg.reached_speed == approx(math.sqrt(2 * 10 * 0.08))


@pytest.mark.parametrize(("cycles", "acceleration"), [(60, 0.5**2 / 0.1), (76, 0.5 / (30 / 76 - 0.1 / 0.5))])
def test_assumed_ramps_steepen_only_when_the_cycle_needs_it(cycles, acceleration):
    # With ramps that meet, out and back take 0.8 s, which makes 75 cycles a minute.
    for leg in moves.of_table({1: Move(100)}, 0, Move(0, speed=0.5), None, cycles):
        assert leg.acceleration == approx(acceleration)
