"""Suggestions, alternatives, comparison and the catalogue pages."""

import re
from pathlib import Path

import pytest

import configurator
from catalog.models import Series
from configurator.families import FAMILIES, sizable_series
from configurator.sizing import alternatives
from configurator.sizing.decoding import decode
from tests.helpers import KIT, NEEDLES, Html, check, pdf_text

pytestmark = pytest.mark.django_db
ONE_OF_EACH = [
    KIT,
    "RSD-6400/200x33AL",
    "M/V-3015x300 HW-10x225 EM",
    "RWS 1808 125/175x22",
    "SSR25XV2UU+1000LY-II",
    "LRA2565Z",
]


def selected(client, **query):
    return client.get("/api/v1/select", query).json()


@pytest.mark.parametrize(
    ("query", "name", "value"),
    [
        ({"load": 100, "stroke": 50, "max_length": 40, "series": "RNG"}, "max_length", 75),
        ({"load": 100, "stroke": 50, "max_height": 5, "series": "RNG"}, "max_height", 9),
        (
            {"load": "50 kN", "stroke": 50, "series": "RNG-ACC"},
            "load",
            36_000,
        ),  # 70,600 / (1000 / 115)^0.3 = 36,900
        ({"load": "40 kN", "stroke": 50, "series": "RNG-ACC"}, "life", 760),  # (70.6 / 40)^(10/3) · 115 = 764
        ({"load": 100, "stroke": 300, "series": "RNG-ACC"}, "stroke", 250),
        ({"load": 100, "stroke": 50, "options": "UHV,CL,SF"}, "options", "CL,SF"),
        ({"load": 100, "stroke": 50, "options": "ACC", "series": "RNG"}, "options", ""),
        ({"load": 100, "stroke": 50, "accuracy": "Q2", "series": "RWS"}, "accuracy", "Q8"),
        ({"load": 2000, "stroke": 100, "slide_length": 20, "series": "RNG"}, "slide_length", 100),
        ({"load": 2000, "stroke": 400, "slide_length": 200, "series": "N/O"}, "laid_on", "1"),
        ({"m1": 10_000, "stroke": 50, "rail_distance": 99, "series": "RNG-ACC"}, "m1", 3100),
        ({"load": 100, "stroke": 5000, "series": "RWS"}, "series", ""),
        ({"load": 100, "stroke": 50, "clearance": "C0", "series": "SSR"}, "clearance", ""),
    ],
)
def test_suggestions_are_the_smallest_changes_and_each_gives_a_fit(client, query, name, value):
    answer = selected(client, **query)
    changes = [suggestion["change"] for suggestion in answer["suggestions"]]
    assert answer["results"] == []
    assert {name: value} in changes
    assert all(selected(client, **(query | change))["results"] for change in changes)


def test_a_suggestion_is_one_click_away(client):
    page = Html(client.get("/", {"load": 100, "stroke": 50, "max_length": 40, "series": "RNG"}))
    assert "Allow rails of 75 mm" in page.text("suggestions")
    assert page.find(href="/?load=100&stroke=50&max_length=75&series=RNG#sets")


@pytest.mark.parametrize("code", [*ONE_OF_EACH, NEEDLES])
def test_alternatives_are_of_other_series_and_reach_stroke_and_ratings(catalogue, code):
    original = check(catalogue, code, stroke=20)
    needed, found = (
        alternatives.SetRatings.weakest(original.guide),
        alternatives.find(original.guide, original.application),
    )
    assert found
    for other in (other for other in found if other.fit != "drop_in"):
        guide = decode(other.result.code, catalogue)
        assert guide.series != original.guide.series
        assert (
            guide.max_stroke_mm is None or guide.max_stroke_mm >= (original.guide.max_stroke_mm or 20) - 1e-6
        )
        assert all(
            has >= need - 1e-6
            for has, need in zip(alternatives.SetRatings.weakest(guide), needed, strict=True)
        )


def test_with_no_stroke_a_unit_has_only_units_as_alternatives(client):
    found = client.get("/api/v1/alternatives", {"code": "LR2565Z"}).json()["alternatives"]
    assert [other["result"]["code"] for other in found] == ["LRA2565Z", "LRB2565Z", "LRU38.1"]


def test_ratings_are_compared_per_set_on_the_100_km_basis(catalogue):
    ratings = alternatives.SetRatings.from_guide(decode("SHS25V2UU+1000L-II", catalogue))
    assert ratings == (pytest.approx(4 * 31_700 / 1.26, rel=1e-3), 4 * 52_400)


def test_alternatives_show_the_differences_and_promise_no_swap(client):
    text = Html(client.get("/alternatives", {"code": KIT})).text("main")
    assert "the design has to change" in text
    assert "without ACC" in text
    assert "interchang" not in text.lower()
    found = client.get("/api/v1/alternatives", {"code": KIT}).json()["alternatives"]
    rws = next(other for other in found if other["result"]["series"] == "RWS")
    assert (rws["differences"]["width_mm"], rws["differences"]["height_mm"], rws["lacks"]) == (
        -1,
        -1,
        ["ACC"],
    )


def test_sets_side_by_side(client):
    page = Html(
        client.get(
            "/compare", {"code": [KIT, f"{KIT}-SS", "RWS 1808 125/125x22"], "load": 2000, "stroke": 50}
        )
    )
    assert "Static safety 3.6 2.7 11" in page.text()
    assert "Static safety by the catalogue's method 7.3 5.5 18" in page.text()
    assert "Does not pass – – Stroke 50 mm exceeds this set's 22 mm" in page.text()


def test_a_bad_or_fifth_code_is_named_and_the_rest_compared(client):
    page = Html(client.get("/compare", {"code": [KIT, "<b>", NEEDLES, "LR4095", "LR2565Z"]}))
    assert "Left out: LR2565Z" in page.text()
    assert page.text("add-message").startswith("<b>: At character 1")
    assert len(page.find(tag="th", scope="col")) == 3


def test_every_row_of_the_catalogue_opens_in_the_configurator(client, catalogue):
    count = 0
    for code, series in sizable_series(catalogue).items():
        page = Html(client.get(f"/catalogue/{code}/"))
        rows = [row for table in FAMILIES[series.family].tables(catalogue, series) for row in table.rows]
        assert len([e for e in page.elements if e.get("href", "").startswith("/?code=")]) == len(rows) > 0
        assert all(check(catalogue, row.code).status != "fail" for row in rows)
        count += len(rows)
    assert count > 16 + 63 + 265 + 54 + 23


def test_what_cannot_be_sized_is_listed_on_request(client):
    text = Html(client.get("/?load=100&stroke=50")).text("on-request")
    assert all(name in text for name in ("DS", "UK", "UR", "Ceramic", "over 1400 mm"))


def test_a_familys_choices_appear_only_with_one_of_its_sets(client):
    query = {"load": 2000, "stroke": 50}
    assert not [e for e in Html(client.get("/", query)).elements if e.get("id", "").startswith("choice-")]
    for code, has, lacks in (("SHS25V2UU+400L-II", "seal", "cage"), (NEEDLES, "cage", "seal")):
        page = Html(client.get("/", {**query, "code": code}))
        assert (bool(page.find(id=f"choice-{has}")), bool(page.find(id=f"choice-{lacks}"))) == (True, False)


@pytest.mark.parametrize("code", [*ONE_OF_EACH, "PA32", "N-2025x600", "JSH35-60/420"])
@pytest.mark.real_pdfs
def test_every_family_has_its_page_list_and_datasheet(client, code):
    query = {"code": code, "load": 500, "stroke": 20}
    assert Html(client.get("/", query)).text("order-code") == code
    assert client.get("/bom.csv", query).status_code == 200
    assert code in pdf_text(client.get("/datasheet.pdf", query).content)


def test_no_code_outside_the_families_names_a_series_or_maker():
    names = {*Series.objects.values_list("code", flat=True), "PM", "INA", "THK", *FAMILIES}
    quoted = re.compile("|".join(f"[\"']{re.escape(name)}[\"']" for name in names))
    root = Path(configurator.__file__).parent
    files = [path for path in root.rglob("*.py") if "families" not in path.parts]
    code = {path: re.sub(r">>> .*", "", path.read_text()) for path in files}
    assert [path.name for path, text in code.items() if quoted.search(text)] == []
