"""Expected values are printed by PM or worked out in docs/pm.md."""

import pytest

from tests.helpers import KIT, NEEDLES, check, choose, codes, figures, mounting, parts, status


@pytest.mark.parametrize(
    ("code", "load", "stroke", "c", "c0", "safety", "life"),
    [
        (KIT, 2000, 50, 11_775, 14_700, 7.35, 42_377),
        (f"{KIT}-SS", 2000, 50, 11_775, 14_700, 5.51, 16_243),
        ("RNG-4100x16KRE", 2000, 50, 12_560, 16_800, 8.40, 52_549),
        (NEEDLES, 20_000, 350, 79_770, 372_046, 18.60, 11_572),
    ],
)
def test_worked_values(catalogue, code, load, stroke, c, c0, safety, life):
    result = check(catalogue, code, load=load, stroke=stroke)
    assert (round(result.c_dyn_n), round(result.c0_n)) == (c, c0)
    assert (round(result.static_safety, 2), round(result.life_km)) == (safety, life)


def test_cages_are_cut_to_the_stroke(catalogue):
    assert codes(choose(catalogue, load=2000, stroke=50, safety=3), "RNG")[0] == "RNG-4100x16KRE"
    assert NEEDLES in codes(choose(catalogue, load=38_000, stroke=350, stroke_reserve=0, centred=1))


def test_the_printed_order_example(catalogue):
    assert parts(check(catalogue, NEEDLES)) == {
        "N-2025x600": 2,
        "O-2025x600": 2,
        "HW-15x425": 2,
        "GFN-2025": 4,
        "GFO-2025": 4,
        "GD-2025": 6,
    }


@pytest.mark.parametrize(
    ("code", "parameters", "expected"),
    [
        ("RNG-4100x16KRE-Q4", {}, {"RNG-4100-Q4": 4, "R4x16KRE": 2, "End screw": 8}),
        (
            "RNG-4100x16KRE",
            {"end_piece": "GCA", "screws": "all"},
            {"RNG-4100": 4, "R4x16KRE": 2, "GCA": 8, "GD screw": 16},
        ),
        (f"{KIT}-Q4", {}, {f"{KIT}-Q4": 1}),
        (
            "N/O-2535x300-Q4 HW-20x250 GH-A",
            {},
            {
                "N-2535x300-Q4": 2,
                "O-2535x300-Q4": 2,
                "HW-20x250": 2,
                "GH-2535": 4,
                "GH-A-2535": 4,
                "GD-2535": 3,
            },
        ),
        (
            "N/O-2535x300 HW-20x250 GW",
            {"screws": "none"},
            {"N-2535x300": 2, "O-2535x300": 2, "HW-20x250": 2, "GW-2535": 8},
        ),
    ],
)
def test_bills_of_materials(catalogue, code, parameters, expected):
    assert parts(check(catalogue, code, **parameters)) == expected


def test_unnumbered_parts_say_so_and_a_kit_states_its_stroke(catalogue):
    plain, kit = check(catalogue, "RNG-4100x16KRE"), check(catalogue, KIT, stroke=50)
    assert "size to be confirmed" in str(plain.product.documents.bom(plain.application)[-1].description)
    assert "stroke of 52.5 mm" in str(kit.product.documents.bom(kit.application)[0].description)


def test_segmented_cages_count_whole_segments(catalogue):
    # 425 mm holds 13 segments of 32 mm.
    code = "N/O-2025x600 FF-2025-ZWx416 GF"
    assert code in codes(choose(catalogue, load=39_000, stroke=350, centred=1, cage="FF-ZW"))
    assert check(catalogue, code).c0_n == pytest.approx(87_500 * 4.16)


@pytest.mark.parametrize(
    ("code", "parameters", "check_id", "expected"),
    [
        (KIT, {"stroke": 55}, "stroke", "pass"),
        (KIT, {"stroke": 55.1}, "stroke", "fail"),
        (KIT, {"stroke": 3.9}, "stroke", "approval"),
        (KIT, {"stroke": 4}, "stroke", "pass"),
        ("RNG-4250x34KRE-ACC", {"stroke": 171.6}, "stroke", "note"),
        ("RNG-4250x34KRE-ACC", {"stroke": 172}, "stroke", "approval"),
        ("RNG-4250x34KRE-ACC", {"stroke": 181}, "stroke", "fail"),
        ("RNG-6200x16KRE-ACC", {"stroke": 150}, "stroke", "pass"),
        ("RNG-4100x16KRE", {"stroke": 56.8}, "stroke", "pass"),
        ("RNG-4100x16KRE", {"stroke": 57}, "stroke", "fail"),
        ("RNG-4100x8KRE", {"stroke": 70}, "stroke", "pass"),
        ("RNG-4100x8KRE", {"stroke": 71}, "stroke", "fail"),
        ("N/O-2025x400 HW-15x200 GF", {"stroke": 281}, "stroke", "fail"),
        ("N/O-2025x500 HW-15x200 GF", {"stroke": 400}, "stroke", "note"),
        ("N/O-2025x500 HW-15x200 GF", {"stroke": 500}, "stroke", "pass"),
        ("N/O-2025x500 HW-15x200 GF", {"stroke": 501}, "stroke", "fail"),
        (KIT, {"load": 7350}, "static_safety", "pass"),
        (KIT, {"load": 7351}, "static_safety", "fail"),
        (f"{KIT}-Q4", {"load": 4901, "accuracy": "Q4"}, "static_safety", "fail"),
        (KIT, {"load": 2941, "shocks": 1}, "static_safety", "fail"),
        (KIT, {"load": 2941, "shocks": 1, "safety": 4}, "static_safety", "pass"),
        (KIT, {"life": 42_378}, "life", "fail"),
        (KIT, {"life": 42_376}, "life", "pass"),
        (KIT, {"load": 5887}, "load_ratio", "pass"),
        (KIT, {"load": 5888}, "load_ratio", "approval"),
        (KIT, {}, "rating", "note"),
        (KIT, {"life": 40_000, "centred": 1}, "rating", "approval"),
        (KIT, {"life": 20_000}, "rating", "approval"),
        (KIT, {}, "overhang", "note"),
        (KIT, {"life": 24_000}, "overhang", "note"),
        (KIT, {"life": 26_000}, "overhang", "approval"),
        (KIT, {"safety": 4}, "overhang", "approval"),
        (KIT, {"safety": 4, "orientation": "vertical"}, "overhang", "approval"),
        (KIT, {"safety": 4, "orientation": "wall"}, "overhang", "approval"),
        ("RNG-4100x16KRE", {"speed": "50 m/min"}, "speed", "pass"),
        ("RNG-4100x16KRE", {"speed": "100 m/min"}, "speed", "approval"),
        ("RNG-4100x16KRE", {"speed": "101 m/min"}, "speed", "fail"),
        ("RNG-4100x16KRE", {"cycles": 600}, "acceleration", "fail"),
        (KIT, {"acceleration": 150}, "acceleration", "pass"),
        (KIT, {"acceleration": 300}, "acceleration", "approval"),
        (KIT, {"acceleration": 301}, "acceleration", "fail"),
        (KIT, {"temperature": 80}, "temperature", "pass"),
        (KIT, {"temperature": 81}, "temperature", "fail"),
        (KIT, {"temperature": -41}, "temperature", "approval"),
        ("RNG-4100x16KREV", {"temperature": 81}, "temperature", "approval"),
        (NEEDLES, {"temperature": 120}, "temperature", "pass"),
        (NEEDLES, {"temperature": 150}, "temperature", "approval"),
        (NEEDLES, {"temperature": 151}, "temperature", "fail"),
        ("N/O-2025x600-ACC HW-15x425 GF", {"temperature": 81}, "temperature", "fail"),
        ("N/O-2025x600 FF-2025-ZWx416 GF", {"temperature": 81}, "temperature", "approval"),
        (KIT, {"orientation": "vertical"}, "orientation", "note"),
        (f"{KIT}-Q2", {}, "accuracy", "note"),
        (f"{KIT}-Q2", {"accuracy": "Q4"}, "accuracy", "note"),
        (KIT, {"accuracy": "Q4"}, "accuracy", "fail"),
        (KIT, {"options": "ACC"}, "options", "pass"),
        (KIT, {"options": "SF"}, "options", "fail"),
        (f"{KIT}-SS-SF-RI-MP-CL", {}, "options", "note"),
        (f"{KIT}-SS-Q4", {}, "options", "approval"),
        (f"{KIT}-UHV", {}, "options", "fail"),
        ("RNG-4100x14KREV-ACC-UHV", {}, "options", "approval"),
        ("RNG-4100x12KRE-ACC", {}, "options", "approval"),
        ("RNG-4100x16KREV-UHV", {}, "options", "note"),
        ("RNG-4100x16KREV-UHV-CL", {}, "options", "fail"),
        ("RNG-4100x16KRE", {"options": "ACC"}, "options", "fail"),
        ("N/O-2025x600-ACC HW-15x425 GF", {}, "options", "approval"),
        ("N/O-2025x600-UHV FF-2025-ZWx416 GF", {}, "options", "fail"),
        (KIT, {"max_length": 100, "max_width": 19, "max_height": 9}, "envelope", "pass"),
        (KIT, {"max_length": 99}, "envelope", "fail"),
        (KIT, {"max_width": 18}, "envelope", "fail"),
        (KIT, {"max_height": 8}, "envelope", "fail"),
        (KIT, {"rail_distance": 71.6}, "cage_ratio", "pass"),
        (KIT, {"rail_distance": 72}, "cage_ratio", "note"),
        (KIT, {"preload": 21}, "preload", "approval"),
        (KIT, {"preload": 1}, "preload", "note"),
    ],
)
def test_checks_at_their_limits(catalogue, code, parameters, check_id, expected):
    assert status(check(catalogue, code, **{"load": 2000, "stroke": 50, **parameters}), check_id) == expected


@pytest.mark.parametrize(
    ("code", "expected"), [("N/O-2025x600 HW-15x600 GF", "fail"), ("RNG-6150x22KRE", "approval")]
)
def test_a_set_that_can_hardly_move_is_not_ok_even_with_no_stroke_given(catalogue, code, expected):
    assert check(catalogue, code, load=500).status == expected


def test_an_order_text_never_states_more_stroke_than_the_kit_has(catalogue):
    result = check(catalogue, KIT, stroke=200)
    assert "stroke of 55 mm" in str(result.product.documents.bom(result.application)[0].description)


def test_a_message_names_value_limit_and_way_out(catalogue):
    assert check(catalogue, "RNG-4100x16KRE", acceleration=40).check("acceleration").message == (
        "Acceleration 40 m/s² exceeds 25 m/s² for RNG. With ACC the limit is 150 m/s²."
    )


def test_a_near_miss_never_reads_as_equal_to_its_limit(catalogue):
    assert "1.9 at" in check(catalogue, KIT, load=7351).check("static_safety").message


def test_overhang_gives_the_riding_figures_and_leaves_the_catalogue_ones(catalogue):
    result = check(catalogue, KIT, load=2000, stroke=50)
    assert "4,100 N: static safety 3.6, life 24,000 km" in result.check("overhang").message
    assert result.equivalent_load_n == result.max_load_n == 2000
    assert "overhang" not in [c.id for c in check(catalogue, KIT, load=2000, stroke=50, centred=1).checks]


def test_contradictions_in_the_catalogue_show_both_figures(catalogue):
    result = check(catalogue, f"{KIT}-SS", load=2000, stroke=50, acceleration=200)
    assert "31,700 km" in result.check("life").message  # 42,377 × 0.75
    assert "10,990 N" in result.check("rating").message  # 14 × 785
    assert "300 m/s²" in result.check("acceleration").message


def test_reliability_load_factor_and_hours(catalogue):
    result = check(catalogue, KIT, load=2000, stroke=50, reliability=99, load_factor=1.5, cycles=100)
    assert result.life_km == pytest.approx(42_377 * 0.21 / 1.5 ** (10 / 3), rel=1e-4)
    assert result.life_h == pytest.approx(result.life_km * 1e6 / (2 * 50 * 100 * 60))
    assert result.static_safety == 7.35


def test_required_hours_become_a_distance(catalogue):
    # 100 cycles a minute over 50 mm are 0.6 km an hour.
    for hours, expected in ((70_000, "pass"), (71_000, "fail")):
        assert (
            status(check(catalogue, KIT, load=2000, stroke=50, cycles=100, life_hours=hours), "life")
            == expected
        )


def test_a_kit_with_another_count_is_rated_by_its_rollers(catalogue):
    product = check(catalogue, "RNG-4100x12KRE-ACC").product
    assert (product.ratings_n, product.cage_length_mm) == ((12 * 785, 12 * 1050), 62.8)


@pytest.mark.parametrize(
    ("code", "parameters", "screws", "torque"),
    [
        (KIT, {}, "4 × M3", "14 Ncm"),
        ("RNG-6200x16KRE-ACC", {}, "8 × M4", "25 Ncm"),
        (NEEDLES, {}, "6 × M8", "1.3 Nm"),
        ("N/O-62015x100 HW-10x75 GF", {}, "2 × M6", "1.05 Nm"),
        ("N/O-2025x600 FF-2025-ZWx416 GF", {}, "6 × M8", "1.3 Nm"),
        ("N/O-2535x300 FF-2535-ZWx225 GF", {}, "3 × M8", "2.7 Nm"),
        (KIT, {"preload": 10}, "4 × M3", "15.61 Ncm"),  # 25 / 4.4 · 785 · 0.1 · 0.035
        (NEEDLES, {"preload": 2.5}, "6 × M8", "1.21 Nm"),  # 26,200 · 0.025 · 2 · 0.0926
    ],
)
def test_preload_torque(catalogue, code, parameters, screws, torque):
    values = mounting(check(catalogue, code, **parameters))
    assert (values["Set screws"], values["Set-screw torque"]) == (screws, torque)


def test_mounting_tolerances(catalogue):
    rollers = mounting(check(catalogue, f"{KIT}-Q4", rail_distance=80))
    needles = mounting(check(catalogue, NEEDLES, rail_distance=200))
    labels = ["Height offset of the seats, at most", "Angular error, at most", "Seat roughness Ra, at most"]
    assert [rollers[label] for label in labels] == ["8 µm", "0.3 µm/mm", "0.8 µm"]
    assert [needles[label] for label in labels] == ["14 µm", "0.1 µm/mm", "1.6 µm"]


def test_length_in_motion_names_what_is_unknown(catalogue):
    for code, expected in (
        (KIT, "150 mm"),
        (NEEDLES, "670 mm"),
        ("RNG-4100x16KRE", "150 mm plus the end pieces"),
    ):
        result = check(catalogue, code, stroke=50)
        assert figures(result.product.documents.facts(result.application))["Length in motion"] == expected
