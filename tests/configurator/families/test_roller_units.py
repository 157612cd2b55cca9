import pytest

from catalog.models import RollerUnit
from configurator.sizing.decoding import decode
from tests.helpers import check, choose, codes, parts, status


def test_the_worked_value(catalogue):
    result = check(catalogue, "LR2565Z", load=40_000, stroke=500)
    assert (result.c_dyn_n, result.c0_n, result.static_safety, round(result.life_km)) == (
        55_000,
        113_000,
        11.3,
        15_993,
    )
    assert (result.status, status(result, "raceway"), result.product.quantity_per_set) == ("ok", "note", 4)


def test_all_23_units_decode_to_their_ratings(catalogue):
    units = catalogue.rows(RollerUnit)
    assert len(units) == 23
    assert all(decode(unit.designation, catalogue).ratings_n == (unit.c_dyn_n, unit.c0_n) for unit in units)


def test_units_share_the_load(catalogue):
    assert check(catalogue, "LR2565Z", load=30_000, units=3).max_load_n == 10_000


def test_units_rank_after_complete_guides(catalogue):
    results = [r for r in choose(catalogue, load=2000, stroke=50).results if r.status == "ok"]
    needs_raceway = [result.product.needs_raceway for result in results]
    assert needs_raceway == sorted(needs_raceway)
    assert len(set(needs_raceway)) == 2


def test_accuracy_and_seal_reach_the_code(catalogue):
    assert (
        codes(choose(catalogue, load=100, stroke=50, series="LR", accuracy="Q4", seal="UU"))[0]
        == "LR1547Z UU P3"
    )
    assert codes(choose(catalogue, load=100, stroke=50, series="LRU", grade="SP6"))[0] == "LRU22.2 SP6"


@pytest.mark.parametrize(
    ("code", "parameters", "expected"),
    [
        ("LR2565Z UU P3", {}, {"LR2565Z UU P3": 4}),
        ("LR2565Z", {"fixture": "SE"}, {"LR2565Z": 4, "SE25": 8}),
        ("LRA3275Z", {"spring_pad": 1, "units": 2}, {"LRA3275Z": 2, "SM32": 4, "PA32": 2}),
        ("LRB4095", {}, {"LRB4095": 4, "SMB40": 8}),
        ("LRB4095", {"fixture": "SEB"}, {"LRB4095": 4, "SEB40": 8}),
    ],
)
def test_bills_of_materials(catalogue, code, parameters, expected):
    assert parts(check(catalogue, code, **parameters)) == expected


@pytest.mark.parametrize(
    ("code", "parameters", "check_id", "expected", "reason"),
    [
        ("LR4095 UU", {}, "options", "fail", "only the Z types"),
        (
            "LR2565Z",
            {"orientation": "inverted"},
            "direction",
            "fail",
            "lift-off load of 250 N. Add opposed units",
        ),
        ("LR2565Z", {"orientation": "wall"}, "direction", "fail", "lateral load"),
        ("LR2565Z", {"orientation": "vertical"}, "direction", "pass", "pressed"),
        ("LR2565Z", {"speed": 1}, "speed", "pass", "within 1 m/s"),
        ("LR2565Z", {"speed": 1.01}, "speed", "fail", "exceeds 1 m/s"),
        ("LR2565Z", {"acceleration": 12}, "speed", "note", "assumed peak of 113.8 m/min"),
        ("LRA2565Z", {"fixture": "SEB"}, "options", "fail", "SEB fixtures don't fit"),
        ("LR4095", {"speed": 5}, "speed", "approval", "prints no limit"),
        ("LR4095", {"options": "MP"}, "options", "note", "one height class"),
        ("LR4095", {"spring_pad": 1}, "options", "fail", "No spring pad"),
        ("LRA3275Z", {"spring_pad": 1, "load": 16_440}, "spring_pad", "pass", "4,110 N"),
        ("LRA3275Z", {"spring_pad": 1, "load": 16_500}, "spring_pad", "fail", "4,110 N"),
        ("LRA50130", {"spring_pad": 1, "preload": 3}, "spring_pad", "fail", "8,550 N"),
        ("LR2565Z", {"max_length": 494}, "envelope", "fail", "495 mm"),  # 300 + 3 · 65
    ],
)
def test_checks_give_their_reason(catalogue, code, parameters, check_id, expected, reason):
    result = check(catalogue, code, **{"load": 1000, "stroke": 300, **parameters})
    assert status(result, check_id) == expected
    assert reason in result.check(check_id).message
