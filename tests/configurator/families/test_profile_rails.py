import pytest

from catalog.models import Block
from configurator.notation.codes import CodeError
from configurator.sizing.decoding import decode
from tests.helpers import check, choose, codes, figures, mounting, parts, reasons, status

SHS = "SHS25V2UU+1000L-II"
SSR = "SSR25XW2UU+1000LY-II"


def test_the_printed_lives(catalogue):
    assert check(catalogue, SHS, load=4 * 11_100, stroke=500, load_factor=1).life_km == pytest.approx(
        1164.6, abs=0.05
    )
    assert int(check(catalogue, "SHS65LV1UU+1270L", load=34_500, stroke=600, load_factor=1).life_km) == 19_718


def test_all_54_blocks_decode_to_their_ratings(catalogue):
    blocks = [block for block in catalogue.rows(Block) if block.rail.series.offered]
    assert len(blocks) == 54
    assert all(
        decode(f"{block}2UU+1500L", catalogue).ratings_n == (block.c_dyn_n, block.c0_n) for block in blocks
    )


@pytest.mark.parametrize(
    ("parameters", "factor"),
    [
        ({}, 1.2),
        ({"speed": 0.25}, 1.2),
        ({"speed": 1}, 1.5),
        ({"speed": 1.1}, 2),
        ({"speed": 3}, 3.5),
        ({"shocks": 1}, 2),
    ],
)
def test_the_load_factor_is_the_upper_end_of_its_speed_band(catalogue, parameters, factor):
    assert check(catalogue, SHS, load=4000, stroke=500, **parameters).life_km == pytest.approx(
        (31.7 / factor) ** 3 * 50
    )


@pytest.mark.parametrize(
    ("orientation", "dynamic", "static"), [("horizontal", 1, 1), ("inverted", 0.5, 0.5), ("wall", 0.53, 0.43)]
)
def test_ssr_carries_less_when_lifted_or_pushed_sideways(catalogue, orientation, dynamic, static):
    result = check(catalogue, SSR, load=4000, stroke=500, orientation=orientation, load_factor=1)
    assert result.life_km == pytest.approx((31.5 * dynamic) ** 3 * 50)
    assert result.static_safety == pytest.approx(36.4 * static)
    assert check(
        catalogue, SHS, load=4000, stroke=500, orientation=orientation
    ).static_safety == pytest.approx(52.4)


def test_touching_blocks_take_the_contact_factor(catalogue):
    assert check(catalogue, SHS, load=4000, block_distance=92).static_safety == pytest.approx(0.81 * 52.4)
    assert check(catalogue, SHS, load=4000, block_distance=100).static_safety == pytest.approx(52.4)


@pytest.mark.parametrize(
    ("parameters", "code"),
    [
        ({"stroke": 266.8}, "SHS15V2UU+460L-II"),  # 266.8 + 3 · 64.4
        ({"stroke": 267}, "SHS15V2UU+520L-II"),
        ({"stroke": 1500}, "SHS15V2UU+1720L-II"),  # past the list: 2 · 20 + 28 · 60
        ({"stroke": 2400}, "SHS15V2UU+2620LT-II"),
        ({"stroke": 90, "rails": 1, "blocks": 1, "accuracy": "Q4"}, "SHS15V1UU+160LP"),
        (
            {"stroke": 200, "seal": "qzss", "clearance": "C1", "grade": "UP", "cover_strip": 1},
            "SHS15V2QZSSC1+460LUPZ-II",
        ),
    ],
)
def test_the_rail_is_the_shortest_that_gives_the_stroke(catalogue, parameters, code):
    offered = codes(choose(catalogue, load=100, series="SHS", max_width=34, stroke_reserve=0, **parameters))
    assert offered == [code]


def test_stainless_means_block_and_rail(catalogue):
    assert (
        codes(choose(catalogue, load=100, stroke=100, options="SS", series="SSR"))[0]
        == "SSR15XV2UUM+280LYM-II"
    )


def test_the_printed_bellows_and_the_caps(catalogue):
    result = check(catalogue, "SHS35C2UU+920L-II", stroke=360, bellows=1, caps=1)
    assert parts(result) == {"SHS35C2UU+920L-II": 2, "JSH35-60/420": 4, "C8": 24}
    assert result.product.quantity_per_set == 2


def test_bellows_need_room_on_the_rail(catalogue):
    # 360 + 3 · 122 = 726 mm without them, and 120 mm more with them.
    assert status(check(catalogue, "SHS35C2UU+760L-II", stroke=360), "stroke") == "pass"
    assert status(check(catalogue, "SHS35C2UU+760L-II", stroke=360, bellows=1), "stroke") == "fail"


@pytest.mark.parametrize(
    ("code", "parameters", "check_id", "expected", "reason"),
    [
        ("SSR25XV2UUC0+1000LY", {}, "options", "fail", "SSR25X is not made with the clearance C0"),
        ("SHS15V2UUC0+1000L", {}, "options", "fail", "SHS15 is not made with the clearance C0"),
        ("SSR25XTB2UUM+1000LYM", {}, "options", "fail", "SSR25XTB is not made in stainless steel"),
        ("SHS25V2UUM+1000LM", {}, "options", "fail", "not made in stainless steel"),
        ("SHS25V2GG+1000L", {}, "options", "fail", "not made with the seal GG"),
        ("SSR25XV2UU+1000LYZ", {}, "options", "fail", "takes no cover strip"),
        ("SSR20XV2UU+1000LY", {}, "options", "fail", "no Y version"),
        ("SSR15XV2UUM+1300LYM", {}, "options", "fail", "longer than 1,240 mm"),
        ("SSR15XV2UU+1000L", {}, "options", "approval", "carries Y"),
        ("SSR15XV2QZGG+1000LY", {}, "options", "approval", "No block length"),
        ("SHS25V2UU+4000LT", {}, "options", "approval", "jointed"),
        ("SHS25V2UU+1200L", {}, "options", "note", "special length"),
        ("SSR25XV2UUM+1000LY", {"options": "SS"}, "options", "fail", "lacks SS"),
        ("SHS25V2SSHH+1000L", {"temperature": -25}, "temperature", "fail", "down to −20 °C"),
        (SHS, {"temperature": 81}, "temperature", "fail", "exceeds 80 °C"),
        (SHS, {"stroke": 184}, "stroke", "note", "twice the block's length"),
        (SHS, {"speed": 10}, "speed", "approval", "prints no limit"),
        (SHS, {"acceleration": 16}, "acceleration", "approval", "15 m/s²"),
        (SHS, {"load": 4 * 12_581}, "load_ratio", "approval", "12,580 N"),  # 31,700 / 1.26 / 2
        (SHS, {"block_distance": 91}, "arrangement", "fail", "overlap"),
        (SHS, {"rail_distance": 40}, "envelope", "fail", "collide"),
        (SHS, {"bellows": 1, "orientation": "wall"}, "orientation", "approval", "on request"),
        (SHS, {}, "accuracy", "note", "not equivalent"),
        ("SHS25V2UU+1000LH", {"accuracy": "Q4"}, "accuracy", "fail", "Q4 is asked for"),
        ("SHS25V2UU+1000LUP", {"accuracy": "Q2"}, "accuracy", "note", "“UP”"),
    ],
)
def test_checks_give_their_reason(catalogue, code, parameters, check_id, expected, reason):
    result = check(catalogue, code, **{"load": 1000, "stroke": 300, **parameters})
    assert status(result, check_id) == expected
    assert reason in result.check(check_id).message


def test_why_not_names_the_excluded_clearance(catalogue):
    assert (
        "not made with the clearance C0"
        in reasons(choose(catalogue, load=100, stroke=300, clearance="C0"))["SSR"]
    )


def test_parallelism_tolerances_and_seal_drag(catalogue):
    result = check(catalogue, "SHS25V2SSC1+1000LP-II", rail_distance=250)
    values = mounting(result)
    assert (values["Parallelism of the rails, at most"], values["Height offset of the seats, at most"]) == (
        "22 µm",
        "42.5 µm",
    )
    assert values["Seal drag"] == f"{4 * result.product.rail.seal_drag_n:g} N"
    assert figures(result.product.documents.facts(result.application))["Running parallelism"] == "6.5 µm"


@pytest.mark.parametrize(
    ("typed", "cause", "nearest"),
    [
        ("SHS26V2UU+1000L-II", "no block SHS26V", SHS),
        ("SHS25V2UX+1000L-II", "“UX” is no seal", "SHS25V2+1000L-II"),
        ("SHS25V9UU+1000L-II", "1 to 4 blocks", SHS),
        ("SHS25V2UU+100L-II", "184 mm to", "SHS25V2UU+400L-II"),
        ("SHS25V2UU+1000L-IV", "one or two rails", SHS),
    ],
)
def test_a_bad_code_leads_to_the_nearest(catalogue, typed, cause, nearest):
    with pytest.raises(CodeError, match=cause) as raised:
        decode(typed, catalogue)
    assert nearest in raised.value.nearest
