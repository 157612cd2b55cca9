"""The recommendation, the pictures and the set's page."""

from decimal import Decimal
from itertools import chain
from xml.etree import ElementTree

import pytest

from configurator.documents import picture
from configurator.sizing import ranges, shortlist
from orders.models import Company
from tests.helpers import KIT, NEEDLES, Html, choose, pdf_pages
from tests.orders.support import price_list

pytestmark = pytest.mark.django_db
SIZED = {"load": 2000, "stroke": 50}


def best(found):
    return {str(label): runner.result.code for runner in found.runners_up for label in runner.best_at}


def test_the_shortlist_shows_every_set_once(catalogue):
    ranked = choose(catalogue, **SIZED).results
    found = shortlist.make_shortlist(ranked)
    shown = [found.recommended, *(runner.result for runner in found.runners_up), *chain(*found.others)]
    assert (found.recommended, len(shown), set(shown)) == (ranked[0], len(ranked), set(ranked))
    assert (
        str(found.reason)
        == "The lightest PM set that passes without reservations. 2.5 mm of stroke to spare."
    )
    assert best(found) == {
        "Lightest": "RWS 1808 75/75x54",
        "Smallest section": "RWS 1808 75/75x54",
        "Stiffest": "N/O-92025x200 HW-15x173 GF",
    }


def test_a_runner_up_never_needs_approval_or_a_raceway_beside_an_ok_guide(catalogue):
    ranked = choose(catalogue, **SIZED).results
    prices = {r.code: Decimal(1 if r.objections or r.guide.needs_raceway else 9) for r in ranked}
    assert "Cheapest" not in best(shortlist.make_shortlist(ranked, prices))
    assert best(shortlist.make_shortlist(ranked, prices | {KIT: Decimal(5)}))["Cheapest"] == KIT


def test_prices_stand_in_the_list_only_for_those_who_may_see_them(client):
    price_list({KIT: "123"})
    live = {"HX-Request": "true", "X-Prices": "1"}
    assert "123.00" not in Html(client.get("/", SIZED, headers=live)).text("sets")
    Company.objects.update_or_create(pk=1, defaults={"name": "Seller", "show_prices": True})
    assert "X-Prices" in Html(client.get("/")).find(id="configurator")[0]["hx-headers"]
    for headers in ({}, live):
        text = Html(client.get("/", {**SIZED, "options": "ACC"}, headers=headers)).text("recommended")
        assert "123.00 EUR per set, net" in text


def test_what_was_not_given_is_not_shown_as_passed(client):
    page = Html(client.get("/", {"code": KIT, **SIZED, "acceleration": 5}))
    assert page.text("check-envelope").startswith("Not checked")
    assert page.text("check-acceleration").startswith("Pass")
    assert "Both still suffice." in page.text("notes")
    assert "open" not in page.find(id="checks")[0]
    checks = client.get("/api/v1/check", {"code": KIT}).json()["checks"]
    assert {c["id"]: c["status"] for c in checks if not c["checked"]} == dict.fromkeys(
        ("speed", "acceleration", "envelope"), "pass"
    )


def test_a_constant_load_gets_no_flat_plot(client):
    moving = {"stroke": 50, "rail_distance": 80, "m1": 20, "m1_z": 40, "acceleration": 5, "speed": 0.1}
    assert "Load over the cycle" not in Html(client.get("/", {"code": KIT, **SIZED})).text()
    assert "Load over the cycle" in Html(client.get("/", {"code": KIT, **moving})).text()


def test_a_kits_contents_stand_beside_its_bill_of_materials(client):
    found = client.get("/api/v1/check", {"code": KIT}).json()
    rows = {
        name: [(row["part"], row["quantity"]) for row in found[name]]
        for name in found
        if name in ("bom", "kit_contents", "customer_supplies")
    }
    assert rows == {
        "bom": [(KIT, 1)],
        "kit_contents": [("RNG-4100-ACC", 4), ("R4x14KRE-ACC", 2)],
        "customer_supplies": [("M3", 4), ("M3", 16)],
    }
    assert len(client.get("/bom.csv", {"code": KIT}).content.splitlines()) == 2


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        (NEEDLES, ["B = 52", "GFN-2025", "Set-screw torque"]),
        ("SHS25C2UU+640L-II", ["W = 70", "Radial clearance"]),
    ],
)
@pytest.mark.real_pdfs
def test_the_datasheets_first_page_stands_alone(client, code, expected):
    first = pdf_pages(client.get("/datasheet.pdf", {"code": code, "load": 2000, "stroke": 300}).content)[0]
    assert [
        words for words in (code, "Fits", "Cross-section", "you supply", *expected) if words not in first
    ] == []


def test_every_series_has_a_picture_that_fills_its_frame_and_its_ranges(catalogue, client):
    spans = ranges.by_series(catalogue)
    assert len(spans) == 13
    for span in spans.values():
        drawn = ElementTree.fromstring(
            picture.render(span.sample.documents.model(ranges.SAMPLE), "x", 400, 240)
        )
        paths = [
            path.get("d").replace("M", " ").rstrip("Z").partition("l")[0].split()
            for path in drawn.findall(".//{*}path")
        ]
        xs, ys = ([float(value) for path in paths for value in path[start::2]] for start in (0, 1))
        assert min(xs) > 0 and max(xs) < 400 and min(ys) > 0 and max(ys) < 240
        assert max(xs) - min(xs) > 380 or max(ys) - min(ys) > 220
    assert (str(spans["RNG-ACC"].c0), spans["RNG-ACC"].longest_stroke_mm) == ("6.3 – 81 kN", 250)
    assert spans["SHS"].longest_stroke_mm is None
    assert Html(client.get("/catalogue/")).text().count("not to scale") == 3


def test_the_scene_holds_the_loads_of_the_analysis(client):
    scene = client.get("/model.json", {"code": KIT, **SIZED}).json()
    assert [len(solid["elements"]) for solid in scene["solids"]] == [0, 0, 14] * 2
    first, last = scene["loads"]["rows"][0][0], scene["loads"]["rows"][-1][0]
    assert (first[0], first) == (1, pytest.approx(last[::-1], abs=1e-3))
    assert client.get("/model.json", {"code": KIT}).json()["loads"] is None
