"""Few words and honest digits, on pages and in documents."""

import re

import pytest
from django.utils import translation

from configurator.documents import cage_picture, datasheet
from configurator.notation.digits import Life, Safety
from tests.helpers import KIT, NEEDLES, Html, check, pdf_pages

pytestmark = pytest.mark.django_db
WEAK = {"code": KIT, "load": 4000, "stroke": 50}
STEEP = {"code": "RNG-4100x16KRE", "load": 500, "stroke": 56, "orientation": "vertical", "rail_distance": 80}


def test_a_miss_is_told_once_and_the_api_keeps_every_check(client):
    checks = {c["id"]: c for c in client.get("/api/v1/check", WEAK).json()["checks"]}
    assert (checks["as_mounted"]["status"], checks["overhang"]["status"]) == ("approval", "approval")
    page = Html(client.get("/", WEAK))
    assert page.text().count("Static safety 1.7, but 2 is required") == 1
    assert page.text("objections").count("Approval") == 1
    assert "If the load stays over the centre of the cage, state that" in page.text("check-as_mounted")
    assert "open" not in page.find(id="check-as_mounted")[0]
    assert not page.find(id="reservations")


def test_doubts_about_a_figure_that_misses_anyway_are_not_told_beside_it(catalogue):
    result = check(catalogue, "RNG-6350x32KRE-ACC", load=30_000, stroke=200, orientation="vertical")
    assert {"offset", "rating"} <= {objection.id for objection in result.objections}
    assert [remark.id for remark in result.remarks.objections] == ["as_mounted", "as_mounted"]


def test_two_causes_of_one_check_are_both_told(catalogue):
    assert check(catalogue, KIT, max_length=90, max_width=10).remarks.headlines == [
        "Rail length 100 mm exceeds the 90 mm given",
        "Width 19 mm exceeds the 10 mm given",
    ]


def test_each_reservation_leads_to_a_set_without_it(client):
    page = Html(client.get("/", STEEP))
    assert "Only 0.8 mm of stroke to spare" in page.text("reservation-stroke_reserve")
    assert "creep" not in page.text("notes")
    for name in ("stroke_reserve", "cage_ratio", "creep"):
        assert page.find(id=f"reservation-{name}")
        after = Html(client.get(page.find(id=f"mend-{name}")[0]["href"]))
        assert "Fits" in after.text("set")
        assert not after.find(id=f"reservation-{name}")


def test_lists_comparison_alternatives_api_and_datasheets_name_reservations(client, catalogue):
    headline, application = "The cages can creep on this steep axis", STEEP | {"code": ""}
    assert headline in Html(client.get("/", application)).text("runners-up")
    assert headline in Html(client.get("/compare", STEEP | {"code": [STEEP["code"], KIT]})).text()
    assert headline in Html(client.get("/alternatives", STEEP)).text()
    reservation = client.get("/api/v1/check", STEEP).json()["reservations"][2]
    assert (reservation["id"], reservation["headline"]) == ("creep", headline)
    for short in (True, False):
        assert headline in datasheet.html(check(catalogue, **STEEP), "https://guides.example/", short)


def test_high_friction_offers_the_least_preload(client):
    page = Html(client.get("/", {"code": NEEDLES, "load": 100, "stroke": 300}))
    after = Html(client.get(page.find(id="mend-friction")[0]["href"]))
    assert "Rated with 2 % preload" in after.text("headline")
    assert not after.find(id="mend-friction")


@pytest.mark.parametrize(
    ("figure", "shown"),
    [
        (Life(392_131), "392,000 km"),
        (Life(399_999, estimate=True), "390,000 km"),
        (Life(1000, 1000, estimate=True), "1,000 km"),
        (Life(1259, 1250, estimate=True), "1,250 km"),
        (Life(12_599, 12_551, estimate=True), "12,590 km"),
        (Life(999.9, 1000), "999 km"),
        (Life(0.01234), "0.0123 km"),
        (Life(3_456_789, 5e6), "3,450,000 km"),
        (Life(2e6, unit="h"), "> 1,000,000 h"),
        (Safety(39.26), "39"),
        (Safety(1805.5), "1,805"),
        (Safety(9.99), "9.9"),
        (Safety(2.3), "2.3"),
        (Safety(0.249), "0.2"),
        (Safety(0.0249), "0.02"),
        (Safety(10.7, 10.5), "10.7"),
        (Safety(10.4, 10.5), "10"),
    ],
)
def test_figures_are_rounded_down_and_a_pass_never_reads_as_a_miss(figure, shown):
    assert str(figure) == shown


def test_german_figures_have_a_decimal_comma():
    with translation.override("de"):
        assert (str(Safety(7)), str(Life(42_377))) == ("7,0", "42.300 km")


@pytest.mark.real_pdfs
def test_the_short_datasheet_is_the_main_download_and_has_two_pages(client):
    query = {"code": NEEDLES, "load": 20_000, "stroke": 330}
    links = [e["href"] for e in Html(client.get("/", query)).elements if "datasheet.pdf" in e.get("href", "")]
    assert [link.endswith("&short=1") for link in links] == [True, False]
    first, second = pdf_pages(client.get(links[0]).content)
    for expected in ("Fits", "Life 7,200 km", "A = 600", "4 GFN-2025", "Load: 20,000 N"):
        assert expected in first
    for expected in ("Set-screw torque 1.3 Nm", "Hard stops", "Friction, at most"):
        assert expected in second
    assert client.get(links[0][:-1] + "maybe").status_code == 422


@pytest.mark.real_pdfs
def test_the_short_datasheet_keeps_to_three_pages_with_every_input_filled(client):
    query = {
        "code": "N/O-2025x600-SS-Q4-RI-UHV HW-15x425 GW",
        "rail_distance": 500,
        "orientation": "vertical",
    }
    query |= {
        "speed": 1,
        "acceleration": 60,
        "life": 1e6,
        "temperature": 130,
        "min_stiffness": 9e4,
        "short": 1,
    }
    for n in range(1, 11):
        query |= {
            f"m{n}": 12.5 * n,
            f"m{n}_x": -101.5,
            f"m{n}_y": 55.5,
            f"m{n}_z": 120.5,
            f"m{n}_moves": "1,3,5,7",
        }
        query |= {f"f{n}_{part}": -123.5 for part in ("fx", "fy", "fz", "x", "y", "z")}
    for n in range(1, 13):
        query |= {
            f"move{n}_to": 350 - 25 * n if n % 2 else 5 * n,
            f"move{n}_speed": 0.9,
            f"move{n}_dwell": 0.25,
        }
    assert len(pdf_pages(client.get("/datasheet.pdf", query, headers={"Accept-Language": "de"}).content)) == 3


@pytest.mark.parametrize(("option", "oiled"), [("", True), ("-UHV", False), ("-CL", False)])
def test_a_vacuum_or_cleanroom_set_is_not_told_to_use_oil(catalogue, option, oiled):
    result = check(catalogue, f"RNG-4100x16KREV{option}")
    steps = " ".join(str(step.text) for step in result.product.documents.assembly(result.application))
    assert ("oil" in steps.lower()) == oiled


def arrow_x(markup):
    return float(re.search(r'<path d="M([\d.]+) \d+V', markup)[1])


def test_the_picture_draws_each_cages_share_of_the_load_where_it_acts(catalogue):
    result = check(catalogue, KIT, f1_fz=-1000, f1_x=10, f1_y=20, rail_distance=80, stroke=40)
    analysis, duty = result.analysis, result.application.duties[0]
    near, far = (cage_picture.slide_with_load(analysis, side, duty, 0) for side in (1, -1))
    assert ">750 N<" in near
    assert ">250 N<" in far
    px_per_mm = 284 / (14 * 4.4)
    assert arrow_x(near) == pytest.approx(204 + 5000 / 750 * px_per_mm, abs=0.1)
    centred = check(catalogue, KIT, load=1000, stroke=40)
    moved = cage_picture.slide_with_load(centred.analysis, 1, centred.application.duties[0], 10)
    assert arrow_x(moved) == pytest.approx(204 + 10 * px_per_mm, abs=0.1)
