"""Order codes as they stand in shops, drawings and parts lists."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from configurator.notation.codes import CodeError
from configurator.sizing.decoding import decode, samples
from configurator.sizing.recognition import HalfCodeError, NotCarriedError, recognise
from tests.configurator.sizing.test_decoding import PARTS, SETS
from tests.helpers import KIT, NEEDLES, Html


def refusal(catalogue, text, kind=CodeError):
    with pytest.raises(kind) as raised:
        recognise(text, catalogue)
    return raised.value


@pytest.mark.parametrize(
    ("typed", "code", "aside"),
    [
        ("THK SHS25V1SS+640L", "SHS25V1SS+640L", ["THK"]),
        ("THK-SHS25V1SS+640L", "SHS25V1SS+640L", ["THK"]),
        ("SSR15XV1UU(GK)", "SSR15XVUU", ["(GK)"]),
        ("THK SHS25C Precision Linear Guide", "SHS25C", ["THK", "Precision Linear Guide"]),
        ("1×RWS 1808 125/125x22", "RWS 1808 125/125x22", ["1×"]),
        ("SHS25C2SS+1500L-2", "SHS25C2SS+1500L-II", []),
        ("SHS 45-29400LT", "SHS45-29400LT", []),
        ("SHS15V - Carriage", "SHS15V", ["Carriage"]),
        ("SHS15V-Führungswagen", "SHS15V", ["Führungswagen"]),
        (f"Nadelführung {NEEDLES}, links", NEEDLES, ["Nadelführung", "links"]),
        (f"100234_{KIT}", KIT, ["100234"]),
        ("LM Guide/SHS25C", "SHS25C", ["LM Guide/"]),
        (f"{KIT}.STEP", KIT, ["STEP"]),
        (f"{KIT}-SS stainless", f"{KIT}-SS", ["stainless"]),
        ("Roller unit LRU22,2, 4 pcs", "LRU22.2", ["Roller unit", "4 pcs"]),
    ],
)
def test_what_stands_around_a_code_is_left_aside_and_named(catalogue, typed, code, aside):
    found = recognise(typed, catalogue)
    assert (found.product.code, list(found.left_aside)) == (code, aside)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        (f"{KIT}-XY", "“XY” does not belong"),
        (f"PM {KIT} XY", "At character 23: “XY” does not belong"),
        ("SHS25V1SS+640L (AP)", "does not belong"),
        ("SHS25V 9UU+640L", "1 to 4 blocks"),
        ("SHS25C2SS+1500L 2", "does not belong"),
        ("SHS45-29400L", "must be jointed"),
        (f"Stainless {KIT}", "“Stainless” may be an option"),
        (f"{KIT} guide set, Q4", "“Q4” may be an option"),
        ("Bracket for SHS15V2UU+400L", "may be something else"),
        ("Halter für THK SHS25C", "may be something else"),
        ("SHS25C_Adapterplatte.SLDPRT", "may be something else"),
        ("THK SHS25C rail", "may be something else"),
        (f"{KIT} nichtrostend", "may be an option"),
        (f"{KIT} matched pair", "may be an option"),
        ("SHS25C2SS+1500L light preload", "“light preload” may be an option"),
        ("SHS25C1SS+640L block only", "may be an option"),
        ("SHS15V2UU+400L or SSR15XV2UU+400LY", "several products"),
        ("SHS15V carriage, was RGH15CA", "another guide"),
    ],
)
def test_what_could_change_the_product_is_never_dropped(catalogue, typed, cause):
    assert cause in str(refusal(catalogue, typed))


@pytest.mark.parametrize(
    ("typed", "start"),
    [
        ("SHS25", "SHS25"),
        ("RNG 4", "RNG-4"),
        ("THK SSR 20 rail", "SSR20X"),
        ("N/O 2025", "N/O-2025x"),
        ("rsd", "RSD-"),
    ],
)
def test_half_a_code_leads_to_what_matches(catalogue, typed, start):
    matches = refusal(catalogue, typed, HalfCodeError).nearest
    assert len(matches) > 1
    assert all(code.startswith(start) and decode(code, catalogue) for code in matches)


@pytest.mark.parametrize("typed", ["RGH20CA", "SRS12M", "SR20W", "THK SRG 25 R2SS+600L", "KUVE25-B"])
def test_a_series_that_is_not_carried_is_named_and_gets_no_suggestion(catalogue, typed):
    error = refusal(catalogue, typed, NotCarriedError)
    assert ("not carried here" in str(error), error.nearest) == (True, ())


@pytest.mark.parametrize("typed", ["LM8UU", "6204-2RS", "SFU1605", "M5x12 DIN 912"])
def test_no_suggestion_is_better_than_a_wrong_one(catalogue, typed):
    assert not refusal(catalogue, typed).nearest


_BEFORE = [
    "",
    "THK ",
    "PM ",
    "INA: ",
    "Linear guide ",
    "2x ",
    "12×",
    "Führung, ",
    "Typ ",
    "(",
    "Pos 4 - ",
    "SS ",
]
_AFTER = [
    "",
    " (GK)",
    " guide",
    " - Carriage",
    ", links",
    ".step",
    " THK",
    " Precision Linear Guide",
    " 2 pcs",
]
_AFTER += [
    " 4",
    " UU",
    " set",
    " x",
    " SS",
    "-2 pcs",
    " M",
    " Typ",
    " HW",
    " GF",
    " II",
    " left",
    " Z axis",
    " P",
]


@settings(max_examples=1500)
@given(data=st.data(), before=st.sampled_from(_BEFORE), after=st.sampled_from(_AFTER))
def test_decoration_never_changes_which_product_a_code_means(catalogue, data, before, after):
    code = data.draw(
        st.sampled_from([*SETS.values(), *PARTS]) | st.sampled_from(list(samples(catalogue).values()))
    )
    meant = decode(code, catalogue).code
    with suppress(CodeError):  # a real option after a code makes another code
        meant = decode(code + after, catalogue, suggest=False).code
    try:
        found = recognise(before + code + after, catalogue, suggest=False)
    except CodeError:
        harmless = before != "SS " and _AFTER.index(after) < 9 and len(code) > 3 and code != "FF-2025-ZW"
        assert not harmless
    else:
        assert found.product.code == meant


@pytest.mark.django_db
def test_page_and_api_say_what_was_left_aside_and_an_enquiry_takes_the_code_alone(client):
    typed = "THK SHS25V1SS+640L"
    assert (
        Html(client.get("/", {"code": typed})).text("left-aside")
        == "Read as SHS25V1SS+640L; left aside: “THK”."
    )
    assert client.get("/api/v1/check", {"code": typed}).json()["left_aside"] == ["THK"]
    enquiry = {"name": "N", "email": "n@example.com", "lines": [{"code": typed, "quantity": 1}]}
    refused = client.post("/api/v1/enquiries", enquiry, content_type="application/json")
    assert (refused.status_code, refused.json()["detail"][0]["nearest"]) == (422, ["SHS25V1SS+640L"])


@pytest.mark.django_db
def test_another_makers_guide_leads_to_an_enquiry_about_it(client):
    link = "/enquire?item=REPLACEMENT&about=RGH20CA"
    assert Html(client.get("/", {"code": "RGH20CA"})).find(href=link)
    assert "RGH20CA" in Html(client.get(link)).text("id_message")


def test_the_code_that_was_found_is_the_first_suggestion(catalogue):
    assert refusal(catalogue, f"{KIT} v3").nearest[0] == KIT


def test_blocks_on_a_short_rail_are_taken_to_touch(catalogue):
    guide = recognise("SHS25C4SS+640L", catalogue).product
    assert (guide.touching, guide.max_stroke_mm) == (True, 640 - 4 * 92)


@pytest.mark.parametrize("series", ["RGN", "NRG"])
def test_swapped_letters_lead_to_the_very_code(catalogue, series):
    assert list(refusal(catalogue, f"{series}-4100x14KRE").nearest) == ["RNG-4100x14KRE"]
