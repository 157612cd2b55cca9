import pytest

from catalog.models import FlatCageSet
from configurator.notation.codes import CodeError
from configurator.sizing.decoding import decode
from tests.helpers import check, choose, codes, figures, parts, reasons, status

SET = "RWS 1808 125/125x22"


def test_the_worked_value(catalogue):
    result = check(catalogue, SET, load=2000, stroke=20)
    assert (result.c_dyn_n, result.c0_n, result.static_safety, round(result.life_km)) == (
        15_000,
        37_500,
        18.75,
        14_488,
    )
    assert status(result, "life") == "note"


def test_all_265_rows_decode_to_their_ratings(catalogue):
    rows = catalogue.rows(FlatCageSet)
    assert len(rows) == 265
    assert all(decode(str(row), catalogue).ratings_n == (row.c_dyn_n, row.c0_n) for row in rows)


def test_the_two_misprints_are_read_safely(catalogue):
    assert decode("RWS 1808 50/50x40", catalogue).row.pitch_moment_nm == 47
    assert decode("RWS 1808 125/125x84", catalogue).row.roll_nm_per_mm == 13


def test_the_printed_example_of_unequal_rails(catalogue):
    assert codes(choose(catalogue, load=4200, stroke=20, unequal=1, centred=1, series="RWS")) == [
        "RWS 1808 125/175x22"
    ]


def test_a_stroke_that_is_not_listed_rates_by_the_next_longer_one(catalogue):
    guide = decode("RWS 1808 150/175x20", catalogue)
    assert (guide.row.stroke_mm, guide.max_stroke_mm, guide.rail_length_mm) == (22, 20, 175)


def test_insert_nuts_come_one_per_hole(catalogue):
    assert parts(check(catalogue, "RWS 1808 150/175 +ESMx16")) == {"RWS 1808 150/175x16": 1, "ESM": 26}


def test_overhang_is_near_what_the_printed_pitch_moment_gives(catalogue):
    # 2000 + 37,500 · 2000 · 5 mm / 700 Nm = 2536 N
    result = check(catalogue, SET, load=2000, stroke=20)
    assert round(result.analysis.rated.loads.max_n) == 2524
    assert "up to 2,600 N" in result.check("overhang").message


def test_the_roll_moment_follows_the_rail_distance(catalogue):
    result = check(catalogue, SET, rail_distance=40)
    assert figures(result.product.documents.facts(result.application))["Static roll moment"] == "770 Nm"


@pytest.mark.parametrize(
    ("parameters", "check_id", "expected"),
    [
        ({"stroke": 4.9}, "stroke", "approval"),
        ({"stroke": 23}, "stroke", "fail"),
        ({"temperature": 121}, "temperature", "approval"),
        ({"speed": 5}, "speed", "approval"),
        ({"acceleration": 100}, "acceleration", "approval"),
        ({"options": "SS"}, "options", "approval"),
        ({"options": "SF"}, "options", "fail"),
        ({}, "accuracy", "note"),
        ({"accuracy": "Q4"}, "accuracy", "fail"),
        ({"load": 13_000}, "static_safety", "note"),
        ({"rail_distance": 17}, "envelope", "fail"),
        ({"preload": 3}, "preload", "approval"),
    ],
)
def test_checks(catalogue, parameters, check_id, expected):
    assert status(check(catalogue, SET, **{"load": 2000, "stroke": 20, **parameters}), check_id) == expected


def test_why_not_a_finer_grade(catalogue):
    assert (
        reasons(choose(catalogue, load=100, stroke=20, accuracy="Q4"))["RWS"]
        == "RWS is not made in grade Q4."
    )


@pytest.mark.parametrize(
    ("typed", "nearest"),
    [
        ("RWS 1808 130/125x22", SET),
        ("RWS 1808 150/175x100", "RWS 1808 150/300x100"),
        ("RWS 1808 125/100x22", SET),
        ("RWS 1808 125/125x200", "RWS 1808 125/125x112"),
    ],
)
def test_a_bad_code_leads_to_the_nearest(catalogue, typed, nearest):
    with pytest.raises(CodeError) as raised:
        decode(typed, catalogue)
    assert nearest in raised.value.nearest
