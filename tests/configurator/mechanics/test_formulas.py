import pytest
from hypothesis import given
from hypothesis import strategies as st

from configurator.mechanics import geometry, life, loads, motion


def test_an_exact_multiple_of_the_pitch_loses_no_element():
    assert geometry.element_count(66, 4.4) == 15


@given(st.integers(1, 400), st.sampled_from([(4.4, 2.8), (6.6, 4.3), (3.3, None), (4.5, 3.5), (9, None)]))
def test_a_cut_cage_holds_exactly_its_elements(count, cage):
    length = geometry.cut_length_mm(count, *cage)
    assert geometry.element_count(length, *cage) == count
    assert geometry.element_count(length - 0.01, *cage) == count - 1


def test_life_refuses_a_load_of_zero():
    with pytest.raises(ValueError, match="above zero"):
        life.life_km(1000, 0, 3, 100)


@pytest.mark.parametrize(("x", "expected"), [(-40, 1), (150, 1), (187.5, 0.925), (200, 0.9), (900, 0.9)])
def test_interpolation_holds_its_ends(x, expected):
    assert life.interpolate([(150, 1), (175, 0.95), (200, 0.9)], x) == pytest.approx(expected)


def test_a_short_stroke_has_no_run():
    # 1 m/s at 10 m/s² needs 50 mm to speed up and 50 mm to stop.
    assert [(p.kind, p.distance_mm) for p in motion.cycle(80, 1, 10, None)] == [
        ("accelerate", 40),
        ("brake", 40),
    ] * 2


def test_without_acceleration_there_is_only_the_run():
    assert [p.kind for p in motion.cycle(80, 1, None, None)] == ["run", "run"]


@given(st.lists(st.floats(-100, 100), min_size=4, max_size=4))
def test_the_mean_along_the_stroke_equals_a_fine_sum(values):
    force = loads.Force(0, values[0], values[1] - 101, values[2], 0, values[3])
    duty = loads.Duty(motion.cycle(100, None, None, None)[0], loads.resultant([force]), force[1:3])
    levers = loads.cage_levers(80, 60)
    samples = [(loads.cage_load_n(duty, levers, -25 + (i + 0.5) / 20), 1) for i in range(1000)]
    assert loads.cage_loading([duty], levers, 25, 10 / 3).mean_n == pytest.approx(
        life.mean_load_n(samples, 10 / 3), rel=1e-4
    )
