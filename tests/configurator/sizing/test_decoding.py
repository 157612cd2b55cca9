"""Every code that the catalogues print, as printed and as people type it."""

import pytest

from tests.helpers import check, figures, parts

SETS = {
    "SSR25X V 2 UU C1 M +1240L Y P T M - II": "SSR25XV2UUC1M+1240LYPTM-II",
    "SSR25X TB 2 UU C1 +1240L Y P T - II": "SSR25XTB2UUC1+1240LYPT-II",
    "SHS25 LC 2 QZ KKHH C0 +1200L P Z – II": "SHS25LC2QZKKHHC0+1200LPZ-II",
    "SHS30  LV 2 QZ KKHH C0 +1200L P Z – II": "SHS30LV2QZKKHHC0+1200LPZ-II",
    "SHS45 LR 2 QZ KKHH C0 +1200L P Z – II": "SHS45LR2QZKKHHC0+1200LPZ-II",
    "shs25lc2qzkkhhc0+1200lpz-ii": "SHS25LC2QZKKHHC0+1200LPZ-II",
    "shs25lc2qzkkhhc0 1200lpz-ii": "SHS25LC2QZKKHHC0+1200LPZ-II",
    "NO-2025x600 HW-15x425 GF": "N/O-2025x600 HW-15x425 GF",
    "SHS25V+400L": "SHS25V1+400L",
    "LR2565Z UU P3": "LR2565Z UU P3",
    "lr2565zp3uu": "LR2565Z UU P3",
    "LR4095 P3": "LR4095 P3",
    "LRU22,2": "LRU22.2",
    "LRA 50130 SP10": "LRA50130 SP10",
    "RWS1808 125/175×22": "RWS 1808 125/175x22",
    "RWS 1808 125/125×22": "RWS 1808 125/125x22",
    "RWS 1808 150/175×20": "RWS 1808 150/175x20",
    "RWS 1808 150/150 +ESM×20": "RWS 1808 150/150 +ESMx20",
    "rws1808150/150x22+esm": "RWS 1808 150/150 +ESMx22",
    "RSD-6300x22AA-Q4": "RSD-6300x22AA-Q4",
    "RSD-6400/200x33AL": "RSD-6400/200x33AL",
    "m/v 3015x300 hw10x225 em": "M/V-3015x300 HW-10x225 EM",
}
PARTS = [
    "N-2025x600",
    "O-2025x600",
    "N/O-2025x600",
    "M-3015x300",
    "V-3015x300",
    "HW-15x425",
    "HW-10x225",
    "HW-10",
    "FF-2025-ZW",
    "GFN-2025",
    "GFO-2025",
    "EM-3015",
    "EAM-3015",
    "GD-2025",
    "GD-6",
    "RSD-6300-Q4",
    "RSDE-3150",
    "RNG-4100",
    "R3x22AA",
    "R3x40AA",
    "R6x18AL",
    "K3x20JJ",
    "K3x23JJ",
    "PA32",
    "SM15",
    "SEB50",
    "JSH35-60/420",
    "JSSR35X-60/420",
    "JSH35",
    "C8",
    "ESM",
    "SHS25V",
    "SHS65LV",
    "SSR20XTB",
]


@pytest.mark.parametrize(("typed", "code"), SETS.items())
def test_sets(catalogue, typed, code):
    result = check(catalogue, typed)
    assert (result.code, result.guide is not None) == (code, True)
    assert result.status != "fail"
    assert all(str(part.meaning) for part in result.product.code_parts())


@pytest.mark.parametrize("code", PARTS)
def test_a_single_part_decodes_as_that_part(catalogue, code):
    result = check(catalogue, code.lower().replace("-", " "), load=1000, stroke=50)
    assert (result.code, result.guide, result.life_km) == (code, None, None)
    assert result.status == "approval"  # the load was not checked
    assert parts(result) == ({"N-2025x600": 1, "O-2025x600": 1} if code.startswith("N/O") else {code: 1})
    assert "single part" in result.check("application").message


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        ("K3 x 23JJ", "K3x23JJ"),
        ("HW-15x425 mm", "HW-15x425"),
        ("KRE-3", "R3-KRE"),
        ("SHS25LC1SS", "SHS25LCSS"),
        ("SHS25+1000L", "SHS25-1000L"),
        ("ESM für RWS 1808", "ESM"),
    ],
)
def test_parts_as_printed_in_running_text(catalogue, typed, code):
    assert check(catalogue, typed).code == code


def test_a_single_needle_rail_warns_that_it_belongs_to_a_set(catalogue):
    result = check(catalogue, "O-2025x600")
    assert "matched set" in result.check("availability").message
    assert result.product.mass_g == 2701


def test_a_cage_shows_what_two_of_it_carry(catalogue):
    result = check(catalogue, "R3x22AA")
    assert (
        figures(result.product.documents.facts(result.application))["C of a set with two such cages"]
        == "2,992 N"
    )


def test_a_single_rail_is_still_held_to_its_options(catalogue):
    assert check(catalogue, "RSD-6300-ACC").status == "fail"
