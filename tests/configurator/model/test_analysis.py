"""The guide as mounted. The worked values come from an independent implementation of the method."""

import re

import numpy as np
import pytest
from pytest import approx

from catalog.models import FlatCageSet
from configurator.mechanics import contacts
from tests.helpers import KIT, NEEDLES, check, mounting, status

A = {"code": KIT, "stroke": 50, "rail_distance": 80}
B = A | {"m1": 20, "m1_x": 30, "m1_y": 20}
LONG = {"code": "N/O-62015x500 HW-10x350 GF", "stroke": 300, "load": 5000}
WALL = {
    "code": "RSD-3150x23JJ",
    "stroke": 60,
    "rail_distance": 40,
    "orientation": "wall",
    "m1": 5,
    "m1_z": 25,
}
LIFT = {"code": "RNG-6200x24KRE", "stroke": 70, "rail_distance": 90, "orientation": "vertical", "m1": 60}
LIFT |= {"m1_y": 30, "m1_z": 80, "acceleration": 10, "speed": 0.5}
RWS = {"code": "RWS 1808 125/125x22", "stroke": 20, "rail_distance": 50, "load": 2000}
HEAVY = {"code": NEEDLES, "stroke": 350, "rail_distance": 150, "load": 20_000}
THK = {"stroke": 500, "load": 4000}


@pytest.mark.parametrize(
    ("parameters", "preload_n", "safety", "life_km"),
    [
        (A | {"load": 2000, "centred": 1}, 985.6, 7.173, 39_072),
        (A | {"load": 2000}, 985.6, 3.664, 24_765),
        (A | {"load": 100, "preload": 20}, 2198, 6.377, 16_660),
        (B, 985.6, 9.653, 201_490),
        (B | {"parallelism": 5}, 985.6, 7.852, 163_570),
        (HEAVY, 5875, 8.581, 6924),
        (LONG, 10_455, 13.38, 13_042),
        (LONG | {"preload": 4}, 5958, 18.28, 56_416),
        ({"code": "RNG-4100x16KRE-SS", "stroke": 50, "load": 100, "preload": 8}, 1005, 11.40, 106_500),
        (WALL, 83.28, 8.798, 144_220),
        (LIFT, None, 8.734, 243_390),
        (RWS, 300, 14.86, 14_057),
    ],
)
def test_worked_values(catalogue, parameters, preload_n, safety, life_km):
    analysis = check(catalogue, **parameters).analysis
    assert (analysis.static_safety, analysis.life_km) == (
        approx(safety, rel=0.005),
        approx(life_km, rel=0.02),
    )
    assert preload_n is None or analysis.preload_n == approx(preload_n, rel=0.005)


@pytest.mark.parametrize(
    ("parameters", "largest_n", "safety", "life_km"),
    [(A | {"load": 2000, "centred": 1}, 202.0, 7.35, 42_377), (B, 115.3, 12.88, 4_077_000)],
)
def test_worked_values_without_preload(catalogue, parameters, largest_n, safety, life_km):
    analysis = check(catalogue, **parameters).analysis
    (rated,) = analysis.at([0])
    found = rated.loads.max_n / analysis.contacts.elements.share, rated.static_safety
    assert (found, rated.life_km) == (approx((largest_n, safety), rel=0.005), approx(life_km, rel=0.02))


def test_worked_stiffness_deflection_and_frequency(catalogue):
    centred = check(catalogue, **A, load=2000, centred=1).response
    assert (centred.deflection_um[2], centred.z_n_per_um) == approx((-3.78, 490.9), rel=0.01)
    result = check(catalogue, **B, point_x=30, point_y=20, point_z=50)
    assert result.response[1:3] == approx((97.5, 130.9), rel=0.01)
    assert result.response.deflection_um == approx((1.730, 0.235, -1.495), rel=0.01)
    assert result.analysis.max_element_n == approx(153.8, rel=0.005)
    frequencies = [check(catalogue, **case).response.frequency_hz for case in (B, WALL, LIFT)]
    assert frequencies == approx([374.0, 527.5, 354.5], rel=0.01)


@pytest.mark.parametrize("parameters", [HEAVY, RWS])
def test_rows_that_lift_off_give_no_stiffness(catalogue, parameters):
    assert check(catalogue, **parameters).response == (True, None, None, None, None)


@pytest.mark.parametrize("code", [KIT, NEEDLES, "RSD-3150x23JJ-SS", "N/O-2025x600 FF-2025-ZWx416 GF"])
def test_a_centred_load_without_preload_gives_the_catalogues_figures(catalogue, code):
    result = check(catalogue, code, load=300, stroke=40, centred=1, reliability=97, load_factor=1.3)
    (rated,) = result.analysis.at([0])
    assert (rated.life_km, rated.static_safety) == approx((result.life_km, result.static_safety), rel=1e-5)


def test_the_first_roller_reaches_its_rating_at_inas_printed_pitch_moments(catalogue):
    rows = catalogue.rows(FlatCageSet)
    assert len(rows) == 265
    for row in rows:
        elements = (
            check(catalogue, str(row)).guide.checks.contacts(check(catalogue, str(row)).application).elements
        )
        moment = np.array([[0, 0, 0, 1000, 0]]) / elements.arms_mm(None)
        moment_nm = row.c0_n / elements.share / contacts.solve(elements, moment, 0).loads_n.max()
        assert moment_nm == approx(row.pitch_moment_nm, rel=0.03), row


def test_the_lower_figure_of_each_kind_governs(catalogue):
    needles = check(catalogue, **HEAVY)
    assert (needles.life_km, needles.governing_life_km) == approx((11_572, 6924), rel=0.02)
    lift = check(catalogue, **LIFT)
    assert lift.governing_life_km == min(lift.life_km, lift.analysis.life_km)
    assert lift.governing_static_safety == min(lift.static_safety, lift.analysis.static_safety)
    blocks = check(catalogue, "SHS25C2UU+1000L-II", **THK)
    assert (blocks.analysis, blocks.governing_life_km) == (None, blocks.life_km)


def test_the_preload_is_lowered_to_meet_the_life_and_only_that_torque_is_given(catalogue):
    result = check(catalogue, **LONG, life=50_000)
    assert (result.analysis.preload_pct, result.status, status(result, "preload")) == (3, "ok", "note")
    # 3 % of 2 · 21,400 N per 100 mm, on screws 50 mm apart with a = 0.0699 cm.
    cage, steps = (
        result.product.cage,
        " ".join(str(step.text) for step in result.product.documents.assembly(result.application)),
    )
    assert result.analysis.set_screw_torque_ncm == approx(
        0.03 * 2 * cage.c_dyn_n / 100 * 50 * 0.0699, rel=0.01
    )
    assert re.findall(r"[\d.]+ Ncm", steps) == [mounting(result)["Set-screw torque"]]
    assert float(mounting(result)["Set-screw torque"].split()[0]) == approx(
        result.analysis.set_screw_torque_ncm, rel=1e-3
    )


def test_a_preload_that_is_asked_for_stands_and_its_miss_is_no_failure(catalogue):
    result = check(catalogue, **LONG, life=50_000, preload=7)
    assert (result.analysis.preload_pct, result.status, status(result, "as_mounted")) == (
        7,
        "approval",
        "approval",
    )
    assert "Lower the preload" in result.check("as_mounted").message


def test_the_tables_preload_stays_if_none_suffices(catalogue):
    result = check(catalogue, **HEAVY, life=10_000)
    assert (result.analysis.preload_n, status(result, "overhang")) == (approx(5875, rel=0.005), "approval")


def test_the_life_with_more_preload_is_given_too(catalogue):
    tighter = check(catalogue, **A, load=100, preload=13).analysis.life_km
    assert 69_000 <= tighter < 70_000
    assert "the life is 69,000 km" in check(catalogue, **A, load=100, preload=10).check("as_mounted").message


def test_no_convergence_needs_approval_and_says_so(catalogue, monkeypatch):
    monkeypatch.setattr(contacts, "MOST_STEPS", 1)
    result = check(catalogue, **B, min_stiffness=10)
    assert (result.status, result.analysis, status(result, "stiffness")) == ("approval", None, "approval")
    assert "could not be solved" in result.check("as_mounted").message


@pytest.mark.parametrize(
    ("parameters", "expected", "words"),
    [
        (B | {"min_stiffness": 100}, "note", "machine will be softer"),
        (B | {"min_stiffness": 900}, "fail", "misses the 900 N/µm"),
        (B | {"min_frequency": 370}, "fail", "at 100 % of the stroke"),  # 374 Hz hold at mid-stroke only
        (B | {"max_deflection": 0.1}, "fail", "Deflection"),
        (B | {"max_deflection": "0.01 mm"}, "note", "meets the 10 µm"),
        (HEAVY | {"min_stiffness": 1}, "approval", "lifts rows"),
        (RWS | {"load": 10, "max_deflection": 99}, "approval", "not known"),
        (THK | {"code": "SHS25C2UU+1000L-II", "min_stiffness": 1}, "approval", "not known"),
        (A | {"load": 100, "min_frequency": 1}, "approval", "needs the moving mass"),
        (
            {"code": KIT, "load": 100, "min_stiffness": 1, "point_z": 40},
            "approval",
            "needs the rail distance",
        ),
        (A | {"min_stiffness": 1}, "approval", "depends on the load"),
    ],
)
def test_limits_on_stiffness(catalogue, parameters, expected, words):
    found = check(catalogue, **parameters).check("stiffness")
    assert (found.status.key, words in found.message) == (expected, True), found.message


def test_thks_preloaded_blocks(catalogue):
    medium, light = (f"SHS25C2UU{symbol}+1000L-II" for symbol in ("C0", "C1"))
    assert [status(check(catalogue, code, **THK), "preload") for code in (medium, light)] == [
        "approval",
        "note",
    ]
    result = check(catalogue, medium, **THK, block_preload=2000)
    assert (result.status, result.max_load_n) == ("ok", approx((1000 / 5600 + 1) ** 1.5 * 2000))
    assert check(catalogue, medium, **THK, block_preload=300).max_load_n == 1000


def test_rails_further_out_of_parallel_than_an_unanalysed_guide_permits_need_approval(catalogue):
    for parameters in (RWS, THK | {"code": "SHS25C2UU+1000L-II"}):
        found = [status(check(catalogue, **parameters, parallelism=um), "parallelism") for um in (1, 500)]
        assert found == ["note", "approval"]


@pytest.mark.parametrize("parameters", [B, LIFT, LONG, RWS, WALL, A | {"load": 2000}])
def test_the_search_for_a_preload_finds_what_trying_every_step_finds(catalogue, parameters):
    usual = check(catalogue, **parameters).analysis
    least = usual.contacts.preloading.least_pct
    curve = usual.at([step / 2 for step in range(40, 0, -1) if least <= step / 2 < usual.preload_pct])
    wanted = [{"life": rated.life_km * factor} for rated in curve for factor in (0.99, 1.01)]
    for requirement in (*wanted, *({"safety": rated.static_safety * 0.999} for rated in curve)):
        found = check(
            catalogue, **parameters, **{name: f"{min(value, 1e9):.4f}" for name, value in requirement.items()}
        ).analysis
        holding = [rated for rated in (usual.rated, *curve) if found.suffices(rated)]
        with_margin = [rated for rated in holding if found.suffices(*usual.at([1.3 * rated.preload_pct]))]
        best = (*with_margin, *holding, usual.rated)[0]
        assert found.preload_pct == best.preload_pct, requirement
