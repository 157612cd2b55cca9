"""IKO, HIWIN and THK's HSR, against their catalogues' worked values and printed codes."""

import pytest

from configurator.documents import calculation
from configurator.families import known_series
from configurator.notation.codes import CodeError
from configurator.sizing.consistency import listed_codes
from configurator.sizing.decoding import decode
from configurator.sizing.recognition import recognise
from tests.helpers import check, choose, codes, figures, mounting, parts, status

NEW = ("CRW", "CRWG", "CRWG-H", "HG", "EG", "MGN", "MGW", "HSR")
PAIR = "HGW25CC2R1600ZAPII+ZZ/E2"


def test_ikos_worked_example(catalogue):
    result = check(catalogue, "CRW6-300C20", load=7000, stroke=195)
    assert (round(result.c_dyn_n, -1), result.c0_n, round(result.life_km, -1)) == (28_540, 46_200, 10_830)
    assert (result.static_safety, result.status, result.reservations) == (6.6, "ok", ())
    assert figures(result.product.documents.facts(result.application))["Allowable load"] == "15,380 N"
    assert "CRW6-300C20" in codes(choose(catalogue, load=7000, stroke=195, series="CRW"))


def test_iko_is_rated_at_four_per_cent_and_never_adjusted(catalogue):
    result = check(catalogue, "CRW6-300C20", load=7000, stroke=195, life=6000)
    assert (result.analysis.preload_pct, result.analysis.set_screw_torque_ncm) == (4, None)
    assert (result.analysis.preload_n, result.status) == (pytest.approx(0.04 * result.c_dyn_n), "approval")
    assert "Set-screw torque" not in mounting(result)
    assert "dial gauge" in " ".join(
        str(step.text) for step in result.product.documents.assembly(result.application)
    )
    assert check(catalogue, "CRW6-300C20", load=7000, stroke=195, preload=2).analysis.preload_pct == 2


@pytest.mark.parametrize(
    ("code", "stroke"),
    [
        ("CRW6-300", 120),  # 2 · (300 − 26 · 9 − 6)
        ("CRW6-300C20", 200),  # two thirds of the rail
        ("CRW6-300/SA", 120),
        ("CRW6-300/SB", 51),  # 300 − 3 − 246
        ("CRW6-300/U", 48),
        ("CRW1-40", 17),  # 2 · (40 − 31.5)
        ("CRWG3-100", 33),
    ],
)
def test_the_end_pieces_decide_ikos_stroke(catalogue, code, stroke):
    assert decode(code, catalogue).max_stroke_mm == stroke


def test_crwg_is_rated_as_printed_and_has_anti_creep(catalogue):
    result = check(catalogue, "CRWG3-100", load=500, stroke=20, orientation="vertical", options="ACC")
    assert (result.c_dyn_n, result.c0_n, result.status, result.reservations) == (5300, 8530, "ok", ())
    assert parts(result) == {"CRWG3-100": 1}


def test_hiwins_example_with_the_tables_rating(catalogue):
    result = check(catalogue, "HGH30CA2R1600Z0CII", load=4 * 2290, load_factor=2, stroke=500)
    preload_n = 0.02 * 48_500
    loaded_n = (2290 / (2.8 * preload_n) + 1) ** 1.5 * preload_n
    assert round(result.life_km) == 59_374
    assert result.governing_life_km == pytest.approx(50 * (48_500 / 2 / loaded_n) ** 3)
    assert result.governing_static_safety == pytest.approx(71_870 / loaded_n)
    assert calculation.write_sections(result)[-1].steps[-1].value == pytest.approx(result.governing_life_km)


def test_a_life_that_only_the_preload_class_spoils_is_not_ok(catalogue):
    asked = {"load": 4000, "stroke": 500, "life": 100_000}
    assert check(catalogue, "HGH25CA2R1000Z0CII", **asked).status == "ok"
    heavy = check(catalogue, "HGH25CA2R1000ZBCII", **asked)
    assert (heavy.status, heavy.life_km > 100_000 > heavy.governing_life_km) == ("approval", True)


@pytest.mark.parametrize(("code", "load"), [("EGH15CA2R460Z0CII", 700), ("MGN15H2R470Z0CII", 550)])
def test_normal_and_lateral_loads_combine_by_the_series_law(catalogue, code, load):
    result = check(catalogue, code, f1_fy=1200, f1_fz=-1600, rail_distance=200, stroke=100)
    assert result.max_load_n == pytest.approx(load)


def test_hiwins_numeral_is_the_matched_pair(catalogue):
    result = check(catalogue, PAIR)
    (line,) = result.product.documents.bom(result.application)
    assert (result.product.quantity_per_set, result.product.carrier_count, line.quantity) == (1, 4, 1)
    assert [(c.part, c.number, c.options) for c in line.components] == [
        ("HGW25CC", 4, ("ZZ/E2", "ZA", "P")),
        ("HGR25", 2, ("P",)),
    ]


def test_lubrication_is_told_in_hours_too(catalogue):
    for code in ("HGH25CA2R1000Z0CII", "SHS25V2UU+1000L-II"):
        result = check(catalogue, code, load=1000, stroke=500, cycles=10)
        fact = result.product.documents.mounting(result.application)[-1]
        assert (str(fact.value), str(fact.remark)) == (
            "100 km",
            "170 h of this application; or every 3 to 6 months",
        )


@pytest.mark.parametrize(
    ("typed", "code"),
    [
        *((code, code) for code in ("CRW3-150C20SLSP/U", "CRWG3-150HSP/B", "CRW6-300/BMSB", PAIR)),
        *(
            (code, code)
            for code in ("HGW25CA2R1000Z0PII+ZZ/SE", "HGW25CC2R1600ZAPII+ZZ/RC", "HGR25R1600P+RC")
        ),
        *((code, code) for code in ("HGH20HA2T1240ZBSP+KK", "EGH15CA2U460Z0C", "MGN12H2R370Z1PMII+U")),
        *((code, code) for code in ("EGW25SBZAH+ZZ", "MGW9CZFC", "MGNR15R870HM", "HGW25CC", "HSR25A")),
        ("CRW 3 -150 C20 SL SP /U", "CRW3-150C20SLSP/U"),
        ("4 pcs HSR25A", "HSR25A"),
        ("IKO crw6-300c27", "CRW6-300"),
        ("HIWIN-HGW25CC2R1600", "HGW25CC2R1600Z0C"),
        ("hgw25cc2r1600zapⅡ zz/e2", PAIR),
        ("Linear rail HGR20-1000mm", "HGR20R1000"),
        ("HSR25 A 2 QZ UU C0 M +1200L P T M -II", "HSR25A2QZUUC0M+1200LPTM-II"),
        ("HSR35 CB 2 QZ ZZHH C0 M +1400L P T M -II", "HSR35CB2QZZZHHC0M+1400LPTM-II"),
        ("HSR30 A 2 UU +1000L H K", "HSR30A2UU+1000LHK"),
    ],
)
def test_codes_as_printed_and_as_people_write_them(catalogue, typed, code):
    product = recognise(typed, catalogue).product
    assert (product.code, check(catalogue, code).status != "fail") == (code, True)
    assert all(str(part.meaning) for part in product.code_parts())


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("CRW6-300x400C24", "two lengths are not sized"),
        ("CRW6-310", "made in 100, 150"),
        ("CRW6-300C40", "363 mm long"),
        ("CRW1-40/SB", "SB does not fit"),
        ("CRWG3-100C12", "does not belong"),
        ("HGW26CC2R1600ZAP", "no block HGW26CC"),
        ("HGW25CC2R1600ZAPIII", "one or two rails"),
        ("EGH20CA2U460Z0C", "not made as U"),
        ("MGN12H2R370Z1UP", "does not belong"),
        ("HSR25YR2UU+1000L", "no block HSR25YR"),
    ],
)
def test_bad_codes_name_their_cause(catalogue, typed, cause):
    with pytest.raises(CodeError, match=cause):
        decode(typed, catalogue)


@pytest.mark.parametrize(
    ("code", "parameters", "check_id", "expected", "reason"),
    [
        ("CRW9-300SL", {}, "options", "fail", "SL is not made in size 9"),
        ("CRW3-150/M", {}, "options", "fail", "M is not made in size 3"),
        ("CRW6-300", {"options": "UHV"}, "options", "fail", "not made with UHV"),
        ("CRW6-300SL", {}, "life", "note", "FH = 0.75 († this project's rule)"),
        ("CRW6-300C20", {"load": 15_400}, "static_safety", "note", "allows 15,380 N"),
        ("CRW6-300C20", {"load": 19_000}, "static_safety", "fail", "required 2.5"),
        ("CRW6-300", {"speed": 0.6}, "speed", "approval", "30 m/min"),
        ("CRW6-300", {"acceleration": 16}, "acceleration", "approval", "IKO prints no limit"),
        ("CRW6-300", {"temperature": 110}, "temperature", "approval", "ask IKO"),
        ("CRWG3-100", {"temperature": 121}, "temperature", "fail", "120 °C"),
        ("CRW6-300", {"temperature": -11}, "temperature", "approval", "−10 °C"),
        ("HGH25CA2R1000Z0CII", {"speed": 1.1, "stroke": 500}, "speed", "note", "oil in place of grease"),
        ("HGH25CA2R1000Z0CII+E2", {"temperature": 51}, "temperature", "fail", "up to 50 °C"),
        ("HGH25CA2R1000Z0CII+SE", {"temperature": 120}, "temperature", "approval", "ask HIWIN"),
        ("HGH25CA2R1000Z0CII+E2/SE", {}, "options", "fail", "exclude each other"),
        ("HGH25CA2R1000Z0CII+SW", {}, "options", "fail", "not made with the seal SW"),
        ("HGH15CA2R1000ZBCII", {}, "options", "fail", "not made with the clearance ZB"),
        ("HGH25CAE2R1000Z0CII", {}, "options", "approval", "agreed with HIWIN"),
        ("HGH25CA2R4600Z0CII", {}, "options", "approval", "jointed"),
        ("MGN12H2R370ZFP", {}, "options", "fail", "only in the accuracy classes C"),
        ("HGH25CAZBC", {}, "availability", "fail", "only in whole guides"),
        ("HSR25A2QZUU+1000L-II", {"temperature": 51}, "temperature", "approval", "up to 50 °C"),
        ("SHS25V2QZUU+1000L-II", {"temperature": 51}, "temperature", "approval", "up to 50 °C"),
        ("SSR25XW2QZUU+1000LY-II", {"temperature": 50}, "temperature", "pass", "lies within"),
    ],
)
def test_checks_give_their_reason(catalogue, code, parameters, check_id, expected, reason):
    result = check(catalogue, code, **{"load": 1000, "stroke": 20, **parameters})
    assert status(result, check_id) == expected
    assert reason in result.check(check_id).message


def test_every_shipped_code_of_every_series_is_spelled_and_read_back(catalogue):
    assert set(NEW) < known_series(catalogue).keys()
    for series in known_series(catalogue).values():
        for code in listed_codes(catalogue, series):
            assert decode(code.lower(), catalogue).code == code


@pytest.mark.parametrize("code", NEW)
def test_each_has_its_documents_and_names_its_edition(catalogue, code):
    result = choose(catalogue, load=300, stroke=20, series=code).results[0]
    documents, application = result.product.documents, result.application
    assert result.status == "ok"
    assert documents.model(application).to_scale
    assert documents.drawing(application)
    assert result.product.series.edition in documents.facts(application)[0].source
