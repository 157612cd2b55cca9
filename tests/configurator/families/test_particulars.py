"""What the catalogues say beside their ratings."""

import pytest

from tests.helpers import KIT, NEEDLES, check, choose, figures, mounting, parts, status

OVERRUNNING = "RSD-6400/200x33AL"


def facts(result):
    return figures(result.product.documents.facts(result.application))


def supplies(result):
    return [
        (str(line.part), line.quantity)
        for line in result.product.documents.customer_supplies(result.application)
    ]


@pytest.mark.parametrize(
    ("code", "temperature", "expected"),
    [
        ("RNG-4100x16KRE", 81, "fail"),
        ("RNG-4100x16KREV", 120, "approval"),
        ("RNG-4100x16KREV", 121, "fail"),
        ("RNG-4100x14KREV-ACC", 81, "fail"),
        ("N/O-2025x600 FF-2025-ZWx416 GF", 100, "approval"),
        ("RWS 1808 125/125x22", 120, "pass"),
        ("RWS 1808 125/125x22", 150, "approval"),
        ("RWS 1808 125/125x22", 151, "fail"),
        ("SHS25V2UU+640L-II", 80, "pass"),
        ("LR2565Z", 79.9, "pass"),
        ("LR2565Z", 80, "fail"),
    ],
)
def test_temperatures(catalogue, code, temperature, expected):
    assert status(check(catalogue, code, temperature=temperature), "temperature") == expected


def test_selection_takes_the_cage_that_bears_the_heat(catalogue):
    first = choose(catalogue, load=500, stroke=50, temperature=100, series="RNG").results[0]
    assert (first.code.endswith("KREV"), first.status) == (True, "approval")


def test_tolerances_materials_and_what_the_options_buy(catalogue):
    result = check(catalogue, "N/O-2025x600-SS-SF HW-15x425 GF", stroke=350)
    found = facts(result)
    assert (found["Length tolerance"], found["Tolerance of the rails' section"]) == ("±0.6 mm", "±0.005 mm")
    assert (found["Material"], found["Length in motion"]) == ("Stainless steel", "970 mm")
    assert any("0.05 µm" in str(fact.remark) for fact in result.product.documents.facts(result.application))
    assert facts(check(catalogue, KIT))["Length tolerance"] == "±0.3 mm"
    assert mounting(check(catalogue, "RNG-4200x28KRE-ACC"))["Parallelism of the seats, at most"] == "4.4 µm"
    assert mounting(check(catalogue, KIT))["Parallelism of the seats, at most"] == "ask PM"
    assert facts(check(catalogue, "RWS 1808 125/125x22"))["Width tolerance"] == "−200 to 0 µm"


@pytest.mark.parametrize(("seal", "nipple"), [("UU", "B-M6F"), ("QZUU", "None"), ("SSHH", "PB107")])
def test_a_blocks_nipple_goes_by_its_seal(catalogue, seal, nipple):
    assert facts(check(catalogue, f"SHS25V2{seal}+640L"))["Grease nipple"] == nipple


def test_the_units_seats_screws_and_sources(catalogue):
    result = check(catalogue, "LR2565Z", load=1000, stroke=100, speed=0.5)
    assert mounting(result)["Parallelism to the raceway, at most"] == "0.15 µm/mm"
    assert result.check("speed").source == "printed in THK LM roller"
    assert "†" in check(catalogue, "LR4095", speed=0.5, stroke=100).check("speed").source
    inch = check(catalogue, "LRU25.4")
    assert any(
        "Inch screws only" in str(fact.remark) for fact in inch.product.documents.mounting(inch.application)
    )


def test_units_with_fixtures_cannot_touch(catalogue):
    assert status(check(catalogue, "LRA2565Z", block_distance=65), "arrangement") == "fail"
    assert status(check(catalogue, "LR2565Z", block_distance=65), "arrangement") == "note"


def test_a_special_length_warns_only_when_its_ends_exceed_g(catalogue):
    assert "more than the usual 20 mm" in check(catalogue, "SHS25V1UU+230L").check("options").message
    assert "usual" not in check(catalogue, "SHS25V1UU+200L").check("options").message


def test_rounded_inlets_go_on_the_short_rails_only(catalogue):
    assert list(parts(check(catalogue, f"{OVERRUNNING}-RI")))[:2] == ["RSD-6400", "RSD-6200-RI"]
    assert "does nothing on equal rails" in check(catalogue, f"{KIT}-RI").check("options").message


def test_matched_pairs_are_advised_for_a_slide_that_is_laid_on(catalogue):
    assert "(MP)" in check(catalogue, OVERRUNNING, laid_on=1).check("overrunning").message
    assert "(MP)" not in check(catalogue, f"{OVERRUNNING}-MP", laid_on=1).check("overrunning").message


def test_a_wiper_comes_with_its_end_piece(catalogue):
    result = check(catalogue, NEEDLES.replace("GF", "GH-A"), screws="none")
    lines = result.product.documents.bom(result.application)[3:]
    assert [(line.part, line.quantity) for line in lines] == [("GH-2025", 4), ("GH-A-2025", 4)]
    assert all("to be confirmed" in str(line.description) for line in lines)


def test_a_kit_takes_end_screws_only_when_asked(catalogue):
    assert parts(check(catalogue, KIT)) == {KIT: 1}
    assert parts(check(catalogue, KIT, end_piece="GA")) == {KIT: 1, "GA": 8}
    assert "GA" not in parts(check(catalogue, "RNG-4100x16KRE", end_piece="GA"))


def test_the_order_says_what_the_code_does_not(catalogue):
    for code, parameters, index, words in (
        ("SHS35V2UU+1000L-II", {"stroke": 360, "bellows": 1}, 0, "prepared for bellows"),
        ("RWS 1808 150/150 +ESMx22", {}, 1, "ESM for RWS 1808"),
    ):
        result = check(catalogue, code, **parameters)
        line = result.product.documents.bom(result.application)[index]
        assert (line.specified, words in str(line.description)) == (True, True)


def test_what_the_customer_supplies(catalogue):
    assert supplies(check(catalogue, NEEDLES)) == [("M8", 6), ("M10", 18)]
    assert supplies(check(catalogue, NEEDLES, screws="all")) == [("M8", 6)]
    assert supplies(check(catalogue, "SHS25V2UU+640L-II")) == [("", 22), ("M6", 16)]
    assert supplies(check(catalogue, "LR2565Z")) == [("", 2), ("M5", 16)]


def test_rsd_6_takes_the_torque_that_is_printed_for_its_pitch(catalogue):
    result = check(catalogue, "RSD-6300x22AA", load=100, stroke=100)
    (fact,) = [
        f for f in result.product.documents.mounting(result.application) if str(f.label) == "Set-screw torque"
    ]
    assert (str(fact.value), fact.source) == ("18.5 Ncm", "printed in PM 2023")
    assert result.analysis.set_screw_torque_ncm == pytest.approx(18.5)


@pytest.mark.django_db
@pytest.mark.parametrize("code", ["RSDE-9", "RSDE-9300x10KRE", "RSD-LARGE"])
def test_sizes_on_request_are_named_so(client, code):
    assert "on request only" in client.get("/api/v1/check", {"code": code}).json()["detail"][0]["msg"]
