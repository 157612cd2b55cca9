"""One motion for every check: what is assumed, inclined axes, cycles of moves, and levers."""

import math
from urllib.parse import parse_qsl

import pytest
from hypothesis import given, settings
from pytest import approx

from configurator.documents import calculation
from configurator.intake.forms import ApplicationForm
from configurator.model import offset_check
from tests.configurator.strategies import applications
from tests.helpers import KIT, check, choose, codes, read, status

THK = "SHS25C2SS+1500L-II"
MASS = {"rail_distance": 80, "m1": 20, "m1_x": 30, "m1_y": 20, "m1_z": 40}


def application(catalogue, query):
    return read(catalogue, **dict(parse_qsl(query))).application


@pytest.mark.parametrize(
    ("query", "acceleration", "speed"),
    [
        ("stroke=400&speed=2&cycles=2", 10, 2),
        ("stroke=100&speed=0.3&cycles=60", 1.8, 0.3),
        ("stroke=100&speed=0.5", 2.5, 0.5),
        ("stroke=100&cycles=60", 1.6, 0.4),
        ("stroke=100&cycles=60&speed=0.19", 1.6, 0.4),
        ("stroke=100&cycles=60&speed=0.21", 1.6, 0.4),
        ("stroke=1500&acceleration=14", 14, math.sqrt(21)),
        ("stroke=100&acceleration=30&deceleration=10", 30, math.sqrt(1.5)),
        ("stroke=100&deceleration=10", 10, 1),
        ("stroke=100&speed=0.5&acceleration=100 ms", 5, 0.5),
        ("speed=0.5", None, 0.5),
    ],
)
def test_what_is_missing_is_taken_from_what_is_given(catalogue, query, acceleration, speed):
    found = application(catalogue, query)
    assert (found.peak_acceleration_m_per_s2, found.peak_speed_m_per_s) == approx((acceleration, speed))


@pytest.mark.parametrize(
    ("query", "life_km"),
    [
        ("stroke=100&life=300000 cycles", 60),
        ("move1_to=100&move2_to=40&move3_to=80&life=1000000 Zyklen", 280),
        ("stroke=100&speed=0.5&acceleration=5&life_hours=1000", 1000 * 3600 / 0.3 * 0.1 / 1000),
        (
            "move1_to=100&move1_dwell=1.4&speed=0.5&acceleration=5&life_hours=1000",
            1000 * 3600 / 2 * 0.2 / 1000,
        ),
    ],
)
def test_a_life_in_cycles_or_hours_goes_by_the_moves(catalogue, query, life_km):
    found = application(catalogue, query)
    assert found.required_life_km == approx(life_km)
    assert read(catalogue, **found.parameters).application == found


@pytest.mark.parametrize(
    ("query", "field", "words"),
    [
        ("stroke=100&acceleration=0.1 s", "acceleration", "needs the speed"),
        ("stroke=100&acceleration=2 m/s", "acceleration", "no unit for this"),
        ("stroke=100&speed=100&acceleration=0.001 ms", "acceleration", "at most"),
        ("stroke=100&cycles=60&speed=0.17", "speed", "at least 0.2"),
        ("life=5000 cycles", "stroke", "Cycles need the stroke"),
        ("stroke=100&life_hours=10&acceleration=1", "cycles", "Hours need"),
        ("orientation=wall&tilt=30", "tilt", "contradicts"),
        ("orientation=vertical&incline=30", "incline", "contradicts"),
        ("move1_to=120&stroke=100", "stroke", "reach 120 mm"),
        ("move1_to=0", "move1_to", "go somewhere"),
        ("move1_speed=1", "move1_to", "where the move ends"),
        ("move1_to=100&speed=0.1&cycles=60", "cycles", "take 4 s"),
        ("move1_to=100&move1_dwell=2&cycles=60", "cycles", "only 1 s"),
        ("stroke=9&m1=1&rail_distance=50&m1_moves=3", "m1_moves", "no move 3"),
        ("stroke=9&m1=1&rail_distance=50&m1_moves=out", "m1_moves", "as in 1,3"),
        ("stroke=9&mx=1", "rail_distance", "distance between"),
    ],
)
def test_what_cannot_hold_is_named_at_its_field(catalogue, query, field, words):
    form = ApplicationForm(dict(parse_qsl(query)), catalogue)
    assert (list(form.errors), words in form.errors[field][0]) == ([field], True), form.errors


def test_a_speed_brings_the_acceleration_that_it_takes(catalogue):
    query = dict(parse_qsl("stroke=400&m1=100&m1_z=300&rail_distance=200&block_distance=150&life=20000"))
    assumed, given = (
        choose(catalogue, **query, speed=2, cycles=2, **more) for more in ({}, {"acceleration": 10})
    )
    assert codes(assumed, "SHS") == codes(given, "SHS")
    assert "taken as 10 m/s²" in assumed.results[0].check("motion").message


def test_a_motion_that_cannot_happen_needs_approval_with_both_times(catalogue):
    result = check(catalogue, "RNG-4150x22KRE", load=500, stroke=100, cycles=230, speed=0.83, acceleration=25)
    assert (result.status, "takes 0.154 s and has 0.13 s" in result.check("motion").message) == (
        "approval",
        True,
    )


def test_an_assumed_speed_sets_the_load_factor_but_fails_nothing(catalogue):
    query = {"m1": 400, "m1_z": 200, "stroke": 1000, "acceleration": 14, "rail_distance": 200}
    result = check(catalogue, THK, **query)
    assert result.rating.capacity.load_factor == 3.5
    life_km = result.life_km
    assert status(check(catalogue, THK, **query, life=2 * life_km), "life") == "approval"
    assert status(check(catalogue, THK, **query, life=30 * life_km), "life") == "fail"  # (3.5 / 1.2)³ is 24.8
    assert status(check(catalogue, THK, **query, life=2 * life_km, speed=3), "life") == "fail"


@pytest.mark.parametrize(("acceleration", "expected"), [(5, "pass"), (10, "note"), (45, "approval")])
def test_an_assumed_speed_against_the_limit(catalogue, acceleration, expected):
    """N/O allows 50 m/min. Over 100 mm these reach 42, 60 and 127 m/min."""
    result = check(catalogue, "N/O-2025x600 HW-15x425 GF", stroke=100, acceleration=acceleration)
    assert status(result, "speed") == expected


def test_a_crawl_rates_as_no_speed_does(catalogue):
    still, crawl = (check(catalogue, KIT, stroke=50, **MASS, **more) for more in ({}, {"speed": 0.0001}))
    assert (crawl.life_km, crawl.analysis.life_km) == approx(
        (still.life_km, still.analysis.life_km), rel=0.01
    )


def test_a_part_that_is_carried_one_way(catalogue):
    masses = {"m1": 200, "m1_y": 50, "m1_z": 150, "m2": 100, "m2_y": 50, "m2_z": 250}
    masses |= {"m3": 100, "m3_y": 80, "m3_z": 280, "m3_moves": 1}
    result = check(
        catalogue, THK, stroke=1000, orientation="vertical", rail_distance=300, block_distance=300, **masses
    )
    assert [load.load_n for load in result.rating.loading.carriers[0]] == approx([1733, 1145], abs=1)
    assert result.equivalent_load_n == approx(1497, abs=1)


def test_out_and_back_as_a_table_rates_the_same(catalogue):
    motion = {"speed": 0.3, "acceleration": 8}
    plain, table = (
        check(catalogue, KIT, **MASS, **motion, **more) for more in ({"stroke": 50}, {"move1_to": 50})
    )
    assert (table.life_km, table.analysis.rated[2:4]) == (
        approx(plain.life_km),
        approx(plain.analysis.rated[2:4]),
    )


def test_a_force_counts_where_its_move_runs(catalogue):
    """A press at mid-stroke stands over the cage's centre, and wears nothing."""
    press = {"stroke": 50, "rail_distance": 80, "f1_fz": -3000, "f1_moves": 2, "load": 10, "centred": 1}
    middle, end = (check(catalogue, KIT, **press, move1_to=at, move2_to=at, move3_to=50) for at in (25, 50))
    assert (middle.max_load_n, end.max_load_n) == approx((3010, 3010 + 3000 * 6 * 12.5 / 57.2))
    assert middle.equivalent_load_n == approx(10)
    assert middle.analysis.static_safety == approx(14_700 / 3010, rel=0.01)
    assert middle.analysis.life_km == approx(end.analysis.life_km)


def test_moves_without_a_speed_share_the_time_that_is_left(catalogue):
    found = application(
        catalogue, "move1_to=100&move1_speed=0.5&move1_acceleration=5&move1_dwell=0.7&move2_to=75&cycles=30"
    )
    assert [leg.time_s for leg in found.legs] == approx([0.3, 0.25, 0.75])


def test_short_strokes_go_by_the_span_of_the_moves(catalogue):
    assert status(check(catalogue, KIT, stroke=50, start=20, move1_to=22), "stroke") == "approval"
    short, full = (
        check(catalogue, "RWS 1808 125/125x22", load=500, stroke=20, move1_to=mm) for mm in (10, 20)
    )
    assert short.life_km == approx(full.life_km / 2)


@pytest.mark.parametrize(
    ("angles", "orientation"),
    [({"incline": 90}, "vertical"), ({"tilt": "90°"}, "wall"), ({"tilt": 180}, "inverted")],
)
def test_the_orientations_are_special_angles(catalogue, angles, orientation):
    one, other = (
        check(catalogue, KIT, stroke=50, **MASS, **more) for more in (angles, {"orientation": orientation})
    )
    assert (one.life_km, one.analysis.life_km) == (other.life_km, other.analysis.life_km)


def test_an_incline_splits_a_weight_and_a_tilt_splits_a_plain_load(catalogue):
    (duty, _back) = check(catalogue, KIT, stroke=50, rail_distance=80, m1=100, incline=30).application.duties
    assert duty.wrench[:3] == approx((-490.5, 0, -849.57), abs=0.01)
    assert check(catalogue, KIT, stroke=50, load=1000, incline=60, tilt=30).max_load_n == approx(
        500 + 866.03, abs=0.01
    )


def test_any_incline_counts_for_cages_that_forbid_it_and_notes_the_creep(catalogue):
    assert status(check(catalogue, "RSD-3150x23AA", incline=5), "orientation") == "fail"
    creeps = [
        "wanders" in check(catalogue, code, incline=90).check("orientation").message
        for code in ("RNG-4100x16KRE", KIT)
    ]
    assert creeps == [True, False]


def test_a_pure_moment_rates_as_its_couple_does(catalogue):
    pure = check(catalogue, KIT, stroke=50, my=10)
    couple = check(catalogue, KIT, stroke=50, rail_distance=80, f1_fz=-100, f1_x=50, f2_fz=100, f2_x=-50)
    assert (pure.max_load_n, pure.analysis.life_km) == approx((6 * 10_000 / 57.2, couple.analysis.life_km))


def test_one_rail_needs_no_rail_distance(catalogue):
    assert check(catalogue, "SHS25C2SS+1500L", stroke=500, m1=20, m1_y=30).life_km > 0
    found = choose(catalogue, stroke=500, m1=20, m1_y=30, rails=1)
    assert {result.product.series.code for result in found.results} == {"SSR", "SHS"}
    assert "need the rail distance" in next(
        miss.reason for miss in found.rejected if miss.series.code == "N/O"
    )


def test_two_tonnes_on_the_drives_line_do_not_hang_on_the_smallest_rail(catalogue):
    query = {"m1": 2000, "stroke": 20, "orientation": "vertical", "rail_distance": 60}
    assert "RNG-4050x8KRE" not in [
        result.code for result in choose(catalogue, **query).results if result.status == "ok"
    ]
    found = check(catalogue, "RNG-4050x8KRE", **query).check("offset")
    # 19,620 N at 9 mm, on 7 pitches of 4.4 mm, against C0 = 8400 N.
    assert (found.status.key, "9 mm off that line, the static safety would be 0.2." in found.message) == (
        "approval",
        True,
    )
    assert "offset" not in [c.id for c in check(catalogue, "RNG-4050x8KRE", **query, m1_z=9).checks]


def test_a_plain_load_that_accelerates_is_told_what_is_left_out(catalogue):
    query = {"load": 1000, "stroke": 50, "acceleration": 24, "speed": 0.5}
    assert "leave out its inertia" in check(catalogue, KIT, **query).check("offset").message
    assert status(check(catalogue, "LR2565Z", **query), "offset") == "approval"
    assert "offset" not in [c.id for c in check(catalogue, KIT, **query, centred=1).checks]


@given(applications)
@settings(max_examples=30)
def test_the_offset_checks_short_cut_hides_no_miss(catalogue, parameters):
    for result in choose(catalogue, **parameters | {"acceleration": 20, "series": "RNG,N/O,RWS"}).results:
        analysis, moved = result.analysis, result.application.with_levers(result.product.height_mm)
        if moved and offset_check._is_far_from_its_limits(analysis, moved):
            assert all(analysis.suffices(analysis.under(other)) for other in moved)


def test_the_calculation_names_each_move_and_what_was_assumed(catalogue):
    sections = calculation.write_sections(
        check(catalogue, KIT, **MASS, move1_to=50, move1_speed=0.2, move2_to=10)
    )
    assert {"Move 1", "Move 1: brake", "Move 3: run"} <= {str(section.title) for section in sections}
    assert [
        step.value for s in sections for step in s.steps if str(step.label) == "Assumed acceleration"
    ] == approx([0.8])


@pytest.mark.parametrize(
    ("name", "typed", "attribute", "value"),
    [
        ("stroke", "1 1/2 in", "stroke_mm", 38.1),
        ("stroke", '3/4"', "stroke_mm", 19.05),
        ("stroke", "1½ in", "stroke_mm", 38.1),
        ("acceleration", "2 m/s/s", "acceleration_m_per_s2", 2),
        ("my", "150 Ncm", "my_nm", 1.5),
        ("my", "1 kgf·m", "my_nm", 9.81),
        ("my", "1 kgf m", "my_nm", 9.81),
        ("my", "10 lbf·in", "my_nm", 1.12985),
        ("my", "2 N*m", "my_nm", 2),
    ],
)
def test_units_as_people_type_them(catalogue, name, typed, attribute, value):
    assert getattr(read(catalogue, **{name: typed}).application, attribute) == pytest.approx(value, rel=1e-5)


def test_a_ramp_time_holds_for_a_move_with_its_own_speed(catalogue):
    legs = read(catalogue, speed=0.2, acceleration="0.1 s", move1_to=1000, move1_speed=2).application.legs
    assert [leg.acceleration for leg in legs] == [20, 2]


@pytest.mark.parametrize("speed", [0.1, 0.15, 0.5])
def test_cycles_steepen_the_assumed_ramps_of_a_table_as_they_do_out_and_back(catalogue, speed):
    plain, table = (
        read(catalogue, speed=speed, cycles=60, **more) for more in ({"stroke": 50}, {"move1_to": 50})
    )
    assert table.application.peak_acceleration_m_per_s2 == pytest.approx(
        plain.application.peak_acceleration_m_per_s2
    )


def test_a_speed_that_is_never_reached_is_named(catalogue):
    result = check(catalogue, KIT, load=100, stroke=50, speed=2, acceleration=1)
    assert "peaks at 0.224 m/s" in result.check("motion").message


def test_the_frequency_is_that_of_the_moves_that_carry_a_mass(catalogue):
    one_way = {"m1": 30, "m1_z": 40, "m1_moves": 1, "rail_distance": 80}
    assert status(check(catalogue, KIT, stroke=50, **one_way, min_frequency=100), "stiffness") == "note"


def test_centred_is_offered_only_where_it_helps(catalogue):
    helps, in_vain = {"load": 2000, "life": 26_000}, {"load": 100, "preload": 20, "life": 100_000}
    assert (
        "state that: the set then holds"
        in check(catalogue, KIT, stroke=50, **helps).check("overhang").message
    )
    assert (
        "state that: the set then holds"
        not in check(catalogue, KIT, stroke=50, **in_vain).check("overhang").message
    )


def test_what_a_family_cannot_count_is_said(catalogue):
    sized = {"load": 5000, "stroke": 300}
    assert status(check(catalogue, "LR2565Z", **sized, parallelism=500), "parallelism") == "approval"
    assert status(check(catalogue, "LR2565Z", **sized, block_preload=500), "preload") == "note"
    assert status(check(catalogue, "SHS25V2UU+640L-II", **sized, preload=10), "preload") == "note"
