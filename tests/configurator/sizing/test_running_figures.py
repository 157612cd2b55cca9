"""The least peak speed, friction with preload, deflection in motion, and rails out of parallel."""

import math

import pytest
from pytest import approx

from configurator.sizing import phase_loads
from tests.helpers import KIT, check, choose, read, status

QUICK = {"m1": 2, "m1_z": 30, "rail_distance": 60, "stroke": 80, "cycles": 265}
DELAY = {"code": "RNG-6300x30KRE-Q2", "m1": 0.8, "m1_z": 35, "rail_distance": 60, "stroke": 200}
DELAY |= {"speed": 0.3, "acceleration": 3}
TALL = {"code": "RNG-4150x22KRE-ACC", "m1": 5, "m1_z": 80, "point_z": 80, "rail_distance": 80, "stroke": 80}
TALL |= {"speed": 1, "acceleration": 100}


def least_peak(length_m, time_s, acceleration):
    return (acceleration * time_s - math.sqrt((acceleration * time_s) ** 2 - 4 * acceleration * length_m)) / 2


# 25 m/s² is also the limit of RNG. The peak that is assumed is √(aH), or 2H / T without an acceleration.
@pytest.mark.parametrize(("entered", "assumed"), [({"acceleration": 25}, 84.9), ({}, 84.8)])
def test_a_peak_that_the_cycles_force_counts_against_the_limit(catalogue, entered, assumed):
    result = check(catalogue, "RNG-4125x19KRE", **QUICK, **entered)
    assert result.status == "approval"
    assert result.check("speed").headline == f"Speed 81.9 to {assumed} m/min exceeds the limit of 50 m/min"
    assert not [r for r in choose(catalogue, **QUICK, **entered, series="RNG").results if r.status == "ok"]


def test_a_forced_peak_of_twice_the_limit_fails(catalogue):
    result = check(catalogue, "RNG-6300x30KRE", load=100, stroke=200, acceleration=20, cycles=149)
    assert 60 * least_peak(0.2, 30 / 149, 20) > 100
    assert status(result, "speed") == "fail"


def test_a_limit_that_cannot_make_the_cycles_leaves_only_the_mean_speed(catalogue):
    result = check(catalogue, "RNG-4125x19KRE", **QUICK | {"cycles": 300})  # 32 m/s² is needed
    assert result.check("speed").message.startswith("Speed 48 m/min is within 50 m/min")


@pytest.mark.parametrize(
    ("parameters", "peak"),
    [
        ({"stroke": 100, "acceleration": 30, "deceleration": 10}, least_peak(0.1, 0.25, 15)),
        ({"move1_to": 100, "acceleration": 10}, least_peak(0.1, 0.25, 10)),
        ({"move1_to": 100, "move1_dwell": 0.06, "acceleration": 10}, least_peak(0.1, 0.22, 10)),
        # The move out takes 0.1 / 1 + 1 / 10 s, which leaves 0.3 s for the way back.
        ({"move1_to": 100, "move1_speed": 1, "acceleration": 10}, 1),
        (
            {"move1_to": 100, "move1_speed": 0.45, "acceleration": 10},
            least_peak(0.1, 0.5 - 0.1 / 0.45 - 0.045, 10),
        ),
        # Two moves of 1 mm never reach the peak, and take 2 √(0.001 / 10) s each.
        ({"move1_to": 1, "move2_to": 0, "move3_to": 100, "acceleration": 10}, least_peak(0.1, 0.23, 10)),
    ],
)
def test_the_least_peak_of_a_cycle(catalogue, parameters, peak):
    assert read(catalogue, load=100, cycles=120, **parameters).application.certain_speed_m_per_s == approx(
        peak
    )


def test_each_move_of_a_table_goes_by_the_series_limit(catalogue):
    table = {**QUICK, "move1_to": 80}
    assert check(catalogue, "RNG-4125x19KRE", **table).check("speed").headline.startswith("Speed 81.9 to")


def test_friction_and_drive_force_count_the_preload(catalogue):
    result = check(catalogue, **DELAY)
    cycle = phase_loads.work_out_cycle(result)
    assert (cycle.friction_n, cycle.drive_force_n) == approx((25.3, 27.7), abs=0.05)
    assert [row.friction_n for row in cycle.rows] == approx([25.3] * 6, abs=0.05)
    (finding,) = result.check("friction").findings
    assert (finding.in_short, finding.remedy.parameters) == (
        "The preload gives 26 N of friction",
        {"preload": "2"},
    )
    assert phase_loads.work_out_cycle(check(catalogue, **DELAY, preload=2)).friction_n == approx(
        25.3 * 2 / 7.973, rel=0.005
    )


def test_friction_is_never_less_than_by_the_catalogues_equivalent_load(catalogue):
    result = check(catalogue, KIT, m1=60, m1_x=60, rail_distance=80, stroke=20)
    assert 0.003 * result.analysis.rated.loads.pressing_n < phase_loads.work_out_cycle(result).friction_n
    assert phase_loads.work_out_cycle(result).friction_n == approx(0.003 * result.equivalent_load_n)
    assert "friction" not in [found.id for found in result.checks]


def test_deflection_is_at_rest_and_says_so_beside_that_in_motion(catalogue):
    result = check(catalogue, **TALL, max_deflection=1)
    assert result.response.distance_um == approx(0.05, abs=0.01)  # at mid-stroke
    assert max(place.response.distance_um for place in result.analysis.places) == approx(0.15, abs=0.01)
    assert result.analysis.deflection_moving_um == approx(5, rel=0.05)
    assert result.check("stiffness").headline == "Deflection 0.15 µm at rest, but 5.2 µm in motion"
    assert result.status == "ok"


def test_the_deflection_limit_can_apply_in_motion(catalogue):
    result = check(catalogue, **TALL, max_deflection=1, deflection_in_motion=1)
    assert result.status == "fail"
    assert result.check("stiffness").headline == "Deflection in motion 5.2 µm misses the 1 µm asked for"
    assert check(catalogue, **TALL, max_deflection=6, deflection_in_motion=1).status == "ok"


@pytest.mark.parametrize("mirrored", [{"m1_x": -30}, {"m1_y": -20}, {"m1_x": -30, "m1_y": -20}])
def test_mirrored_applications_agree_on_rails_out_of_parallel(catalogue, mirrored):
    mass = {"stroke": 50, "rail_distance": 80, "m1": 20, "m1_x": 30, "m1_y": 20, "parallelism": 12}
    one, other = (check(catalogue, KIT, **mass | change).response for change in ({}, mirrored))
    for name in ("y_n_per_um", "z_n_per_um", "frequency_hz", "distance_um"):
        assert getattr(one, name) == approx(getattr(other, name), rel=1e-5)
