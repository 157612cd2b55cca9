"""RSD, RSDE, M/V and overrunning cages."""

import pytest

from catalog.models import Cage, Rail
from tests.helpers import check, choose, codes, mounting, parts, reasons, status


def test_the_printed_cage_ratings(catalogue):
    assert check(catalogue, "RSD-3150x22AA").c_dyn_n == 2992
    assert check(catalogue, "RSD-3150x23JJ").c_dyn_n == 1380


def test_balls_live_by_the_third_power(catalogue):
    assert check(catalogue, "RSD-3150x23JJ", load=138, stroke=20).life_km == pytest.approx(115_000)


def test_a_cage_of_200_mm_holds_40_elements(catalogue):
    assert "RSD-3250x40AA" in codes(
        choose(catalogue, load=2800, stroke=100, centred=1, series="RSD", stroke_reserve=0)
    )


def test_derived_rails_run_from_two_pitches_to_a_hundred_diameters(catalogue):
    def lengths(profile):
        return [rail.length_mm for rail in catalogue.rows(Rail) if rail.profile.designation == profile]

    assert lengths("RSD-1.5") == list(range(20, 151, 10))
    assert lengths("RSD-15") == list(range(200, 1401, 100))
    assert lengths("RSDE-4") == list(range(80, 401, 40))


def test_every_rated_roller_and_ball_cage_is_offered(catalogue):
    cages = [
        cage
        for cage in catalogue.rows(Cage)
        if cage.cage_type.element != "needle"
        and not cage.cage_type.stainless
        and cage.source.startswith("PM")
    ]
    assert len(cages) == 36
    for cage in cages:
        series = "RSDE" if cage.cage_type.code.startswith("KRE") else "RSD"
        rail = [r for r in catalogue.rows(Rail) if r.profile.designation == f"{series}-{cage.diameter_mm:g}"][
            -1
        ]
        assert check(catalogue, f"{rail.designation}x10{cage.cage_type.code}").status == "approval"


def test_size_1_5_and_size_15_are_told_apart(catalogue):
    assert check(catalogue, "rsd 1,5x40x8aa").product.element_diameter_mm == 1.5
    assert check(catalogue, "RSD-15400x8AA").product.element_diameter_mm == 15


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        (
            "M/V-3015x300 HW-10x225 EM",
            {"M-3015x300": 2, "V-3015x300": 2, "HW-10x225": 2, "EM-3015": 2, "EAM-3015": 2},
        ),
        ("RSD-6300x22AA-Q4", {"RSD-6300-Q4": 4, "R6x22AA": 2, "End screw": 8}),
        ("RSD-3150x20JJ", {"RSD-3150": 4, "K3x20JJ": 2, "End screw": 8}),
        ("RSD-6300x22AA-Q4-SS", {"RSD-6300-SS-Q4": 4, "R6x22AA-SS": 2, "End screw": 8}),
        ("RSDE-3150x30KRE-ACC", {"RSDE-3150-ACC": 4, "R3x30KRE-ACC": 2}),
        ("RSD-6400/200x33AL", {"RSD-6400": 2, "RSD-6200-RI": 2, "R6x33AL": 2, "GC": 4}),
        (
            "N/O-2025x600/300 HW-15x450 GF",
            {"N-2025x600": 2, "O-2025x300-RI": 2, "HW-15x450": 2, "GFN-2025": 4, "GD-2025": 3},
        ),
    ],
)
def test_bills_of_materials(catalogue, code, expected):
    assert parts(check(catalogue, code)) == expected


def test_the_m_v_order_example_and_its_holes(catalogue):
    assert codes(choose(catalogue, load=1000, stroke=150, stroke_reserve=0, series="M/V")) == [
        "M/V-3015x300 HW-10x225 EM"
    ]
    assert codes(
        choose(catalogue, load=1000, stroke=150, stroke_reserve=0, series="M/V", holes="03", accuracy="Q4")
    ) == ["M/V-3015x300-Q4-03 HW-10x225 EM"]
    assert check(catalogue, "M/V-3015x300-15 HW-10x225").code == "M/V-3015x300 HW-10x225 EM"


def test_anti_creep_costs_three_rollers_and_no_stroke(catalogue):
    plain, with_acc = (check(catalogue, code).product for code in ("RSDE-3150x37KRE", "RSDE-3150x34KRE-ACC"))
    assert plain.max_stroke_mm == with_acc.max_stroke_mm
    assert with_acc.ratings_n[0] == 34 * 392


def test_acci_brings_stainless_along(catalogue):
    assert all("-ACCI-SS" in code for code in codes(choose(catalogue, load=100, stroke=30, options="ACCI")))
    assert (
        "only in rails up to 240 mm"
        in reasons(choose(catalogue, load=100, stroke=200, options="ACCI"))["RSDE"]
    )


@pytest.mark.parametrize(
    ("code", "parameters", "check_id", "expected", "reason"),
    [
        (
            "RSD-6300x22AA",
            {"orientation": "vertical"},
            "orientation",
            "fail",
            "AA cages are not for vertical",
        ),
        ("RSD-6300x22KZR", {"orientation": "vertical"}, "orientation", "approval", "confirm KZR"),
        ("RSD-6300x22AL", {"orientation": "vertical"}, "orientation", "note", "drive carries"),
        ("RSD-6300x22AL-SS", {}, "options", "fail", "take the AA-SS cage"),
        ("RSD-6300x22AA-ACC", {}, "options", "fail", "RSD is not made with ACC"),
        ("RSD-6300x22AA", {"acceleration": 17}, "acceleration", "fail", "exceeds 8 m/s²"),
        ("RSD-6300x22AA", {"temperature": 187.5}, "temperature", "approval", "FT = 0.925"),
        ("RSD-6300x22AA", {"temperature": 301}, "temperature", "fail", "exceeds 300 °C"),
        ("RSD-6300x22AA", {"max_width": 50}, "envelope", "approval", "not in the tables"),
        ("RSDE-4240x30KRE-ACCI-SS", {"options": "ACC"}, "options", "note", "confirms"),
        ("RSDE-4280x30KRE-ACCI-SS", {}, "options", "fail", "up to 240 mm"),
        ("RSDE-4240x30KRE-ACCI", {}, "options", "fail", "only in stainless"),
        ("RSDE-3150x30KRE", {"acceleration": 40}, "acceleration", "approval", "With ACC the limit is 150"),
        ("RSD-6400/200x33AL", {"stroke": 200}, "overrunning", "pass", "22 of a cage's 33"),
        ("RSD-6400/200x33AL", {"stroke": 201}, "stroke", "fail", "must cover the short ones"),
        ("RSD-6400/200x33AA", {}, "overrunning", "fail", "cannot overrun"),
        ("RSD-6400/200x24AL", {"stroke": 200}, "overrunning", "fail", "run off this cage"),
        ("RSD-6400/150x33AL", {}, "overrunning", "fail", "the limit is 2"),
        ("RSD-6400/150x33AL", {"laid_on": 1}, "overrunning", "note", "16 of"),
        (
            "RSD-6400/150x33AL",
            {"laid_on": 1, "orientation": "inverted"},
            "overrunning",
            "fail",
            "must lie horizontally",
        ),
        ("RNG-4200/100x38KRE", {}, "overrunning", "approval", "must approve KRE"),
        ("RSD-6400x33AL", {"slide_length": 200}, "envelope", "fail", "on the slide 400 mm"),
    ],
)
def test_checks_give_their_reason(catalogue, code, parameters, check_id, expected, reason):
    result = check(catalogue, code, **{"load": 500, "stroke": 50, **parameters})
    assert status(result, check_id) == expected
    assert reason in result.check(check_id).message


def test_only_the_elements_under_a_short_rail_carry(catalogue):
    assert check(catalogue, "RSD-6400/200x33AL").c_dyn_n == 22 * 540
    assert "RSD-6400/200x33AL" in codes(choose(catalogue, load=1000, stroke=200, slide_length=200))


def test_vertical_travel_picks_a_cage_that_may(catalogue):
    offered = codes(choose(catalogue, load=3000, stroke=50, orientation="vertical", series="RSD"))
    assert offered
    assert not [code for code in offered if code.endswith("AA")]


def test_preload_torques(catalogue):
    assert mounting(check(catalogue, "RSD-6300x22AA"))["Set-screw torque"] == "18.5 Ncm"
    assert mounting(check(catalogue, "RSD-6300x22JJ"))["Set-screw torque"] == "4 Ncm"
    example = mounting(check(catalogue, "RSDE-3150x30KRE", preload=8))
    assert (example["Force per set screw"], example["Set-screw torque"]) == ("237.6 N", "13.78 Ncm")
