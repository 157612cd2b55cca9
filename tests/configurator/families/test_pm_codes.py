import pytest

from catalog.models import Kit
from configurator.notation.codes import CodeError
from configurator.sizing.decoding import decode
from tests.helpers import KIT, NEEDLES


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        ("rng-4100x14kre-acc", KIT),
        (" RNG 4100 × 14 KRE – ACC ", KIT),
        ("RNG4100*14KREACC", KIT),
        ("RNG‑4100x14KRE‑ACC‑Q8", KIT),
        ("RNG-4100-ACC x14KRE", KIT),
        ("RNG-4100x14KREV-UHV-MP-RI-SF-Q4-SS-ACC", "RNG-4100x14KREV-ACC-SS-Q4-SF-RI-MP-UHV"),
        ("n/o 2025x600 hw15x425 mm gf", NEEDLES),
        ("N/O-2025x600 HW-15x425", NEEDLES),
        ("N/O-2025x600 HW-15x425 GF Q4", "N/O-2025x600-Q4 HW-15x425 GF"),
        ("N/O-2025x600 HW-15x425 GH ACC", "N/O-2025x600-ACC HW-15x425 GH"),
        ("N/O-2025x600 HW-15x425 GH-A ACC", "N/O-2025x600-ACC HW-15x425 GH-A"),
        ("N/O-62015x1000 HW-10x500 GW-A", "N/O-62015x1000 HW-10x500 GW-A"),
    ],
)
def test_codes_as_people_type_them(catalogue, typed, code):
    assert decode(typed, catalogue).code == code


def test_every_printed_kit_decodes_to_its_row(catalogue):
    for kit in catalogue.rows(Kit):
        guide = decode(kit.designation, catalogue)
        assert (guide.code, guide.ratings_n[0], guide.max_stroke_mm) == (
            kit.designation,
            kit.c_dyn_n,
            kit.stroke_mm,
        )


@pytest.mark.parametrize(
    ("typed", "position", "cause", "nearest"),
    [
        ("RNG-4110x14KRE-ACC", 5, "no rail RNG-4110", KIT),
        ("RNG-450x6KRE-ACC", 5, "no rail RNG-450", "RNG-4050x6KRE-ACC"),
        ("RNG-4100x3KRE", 10, "at least 4", "RNG-4100x16KRE"),
        ("RNG-4100x23KRE", 10, "102.4 mm long", "RNG-4100x16KRE"),
        ("RNG-4100x99KRE-ACC", 10, "mm long", KIT),
        ("RNG-4100x16XYZ", 12, "takes the cages KRE, KREV", "RNG-4100x16KRE"),
        ("RNG-4100x16", 12, "takes the cages KRE, KREV", "RNG-4100x16KRE"),
        ("RNG-4100x14KRE-AC", 16, "“AC” does not belong", KIT),
        ("RNG-4100x16KRE-Q4-Q2", 19, "one grade", "RNG-4100x16KRE-Q4"),
        ("N/O-2025x650 HW-15x425 GF", 5, "no rail N/O-2025x650", NEEDLES),
        ("N/O-2025x600 HW-20x425 GF", 14, "takes the cages HW-15, FF-2025-ZW", NEEDLES),
        ("N/O-2025x600 HW-15x601 GF", 20, "600 mm at most", "N/O-2025x600 HW-15x450 GF"),
        ("N/O-2025x600 HW-15x425.5 GF", 23, "whole mm", NEEDLES),
        ("N/O-2025x600 FF-2025-ZWx425 GF", 25, "segments of 32 mm", "N/O-2025x600 FF-2025-ZWx416 GF"),
        ("N/O-2025x600 HW-15x425 GX", 24, "“GX” does not belong", NEEDLES),
        ("RMG-4100x14KRE-ACC", 1, "none of the series", KIT),
    ],
)
def test_a_bad_code_gets_its_position_and_the_nearest_codes(catalogue, typed, position, cause, nearest):
    with pytest.raises(CodeError, match=cause) as raised:
        decode(typed, catalogue)
    assert raised.value.position == position
    assert nearest in raised.value.nearest
    assert all(decode(code, catalogue).code == code for code in raised.value.nearest)
