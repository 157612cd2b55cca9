import csv
import io
from urllib.parse import parse_qs, urlsplit

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from configurator.notation.digits import Life
from tests.helpers import KIT, NEEDLES, Html, pdf_pages

pytestmark = pytest.mark.django_db
LIVE = {"HX-Request": "true"}
BAD_NUMBERS = [
    "heavy",
    "-5",
    "0",
    "NaN",
    "1e999",
    "1e-999",
    "1e30",
    "<script>alert(1)</script>",
    "9" * 10_000,
    "5\0",
    "%s{0}",
]


def test_the_first_page_shows_no_errors(client):
    page = Html(client.get("/"))
    assert "Enter load and stroke" in page.text("sets")
    assert not page.find(**{"class": "error"})


def test_load_and_stroke_alone_give_results_and_an_echo(client):
    page = Html(client.get("/", {"load": "2 kN", "stroke": "2 in"}))
    assert (page.text("load-message"), page.text("stroke-message")) == ("= 2,000 N", "= 50.8 mm")
    assert KIT in page.text("sets")


def test_a_picked_set_shows_everything_needed_to_order_and_mount_it(client):
    text = Html(client.get("/", {"code": NEEDLES, "load": "20 kN", "stroke": 350})).text("set")
    for expected in (
        NEEDLES,
        "Fits",
        "11,500 km",
        "Catalogue method: 18",
        "K = 425",
        "GFN-2025",
        "1.3 Nm",
        "printed in PM 2023",
    ):
        assert expected in text


def test_a_code_alone_is_never_called_a_fit(client):
    text = Html(client.get("/", {"code": KIT})).text("set")
    assert "Valid code, not sized" in text
    assert "Fits" not in text


def test_a_set_that_no_longer_fits_leads_to_one_that_does(client):
    page = Html(client.get("/", {"code": KIT, "load": 2000, "stroke": 50, "accuracy": "Q4"}))
    assert "Does not fit" in page.text("set")
    assert page.text("adapted") == f"{KIT}-Q4"


@pytest.mark.parametrize("field", ["load", "stroke", "life", "speed", "safety"])
@pytest.mark.parametrize("typed", BAD_NUMBERS, ids=lambda typed: typed[:10].strip("\0"))
def test_bad_input_gets_a_message_at_its_field_and_is_kept(client, field, typed):
    query = {"load": "2000", "stroke": "50", field: typed}
    for route, extra, status in (("/", {}, 200), ("/datasheet.pdf", {"code": KIT}, 422)):
        response = client.get(route, query | extra)
        page = Html(response)
        assert response.status_code == status
        assert page.find(name=field)[0]["aria-invalid"] == "true"
        assert page.text(f"{field}-message")
        assert page.value(field) == typed
        assert b"<script>alert" not in response.content


def test_empty_fields_are_asked_for(client):
    page = Html(client.get("/", {"load": "", "stroke": ""}))
    assert (page.text("load-message"), page.text("stroke-message")) == (
        "Enter the load.",
        "Enter the stroke.",
    )


@pytest.mark.parametrize(
    "code", ["R" * 10_000, "<img src=x onerror=alert(1)>", f"{KIT}<b>%(x)s", "---", "RNG-4100x" + "9" * 99]
)
def test_a_bad_code_gets_a_message_at_its_field_and_is_kept(client, code):
    page = Html(client.get("/", {"code": code}))
    assert page.text("code-message").startswith("At character")
    assert page.value("code") == code
    assert not page.find(tag="img", src="x")


def test_cycles_refuse_a_speed_that_cannot_make_them(client):
    page = Html(client.get("/", {"load": 1, "stroke": 50, "cycles": 600, "speed": 0.8}))
    assert page.text("speed-message") == "600 cycles a minute over this stroke need at least 1 m/s."
    assert "open" in page.find(id="group-motion")[0]


def test_a_live_update_is_a_fragment_that_leaves_the_inputs_alone(client, django_assert_max_num_queries):
    client.get("/")
    for query in ({"load": "2 kN", "stroke": 50}, {"load": "2 kN", "stroke": 50, "code": NEEDLES}):
        with django_assert_max_num_queries(1):
            response = client.get("/", query, headers=LIVE)
        assert not Html(response).find(name="load")
        assert "HX-Request" in response["Vary"]


def test_a_live_update_costs_a_logged_in_admin_no_more(admin_client, django_assert_max_num_queries):
    admin_client.get("/")
    with django_assert_max_num_queries(1):
        admin_client.get("/", {"load": "2 kN", "stroke": 50}, headers=LIVE)


def test_the_address_keeps_what_was_typed_but_nothing_ambiguous(client):
    query = {"load": "2 kN", "stroke": "1,200", "life": "", "accuracy": "Q8", "options": ["SS", "SF"]}
    url = client.get("/", query, headers=LIVE)["HX-Replace-Url"]
    assert parse_qs(urlsplit(url).query) == {"load": ["2 kN"], "stroke": ["1200"], "options": ["SS,SF"]}
    ticked = [e["value"] for e in Html(client.get(url)).find(name="options") if "checked" in e]
    assert ticked == ["SS", "SF"]


def test_going_back_gets_the_whole_page(client):
    response = client.get(
        "/", {"load": 5, "stroke": 5}, headers=LIVE | {"HX-History-Restore-Request": "true"}
    )
    assert Html(response).value("load") == "5"


def test_ticking_an_option_clears_only_what_it_excludes_and_says_so(client):
    query = {"load": 2000, "stroke": 50, "options": ["SF", "UHV", "CL"]}
    response = client.get("/", query, headers=LIVE | {"X-Ticked-Option": "CL"})
    assert Html(response).text("cleared") == "UHV is now off, because it cannot be combined with CL."
    assert response["HX-Replace-Url"].endswith("options=SF,CL")


def test_sorting_by_life(client):
    page = Html(client.get("/", {"load": 5000, "stroke": 50, "series": "RNG", "sort": "life"}))
    links = [e["href"] for e in page.elements if e.get("id", "").startswith("pick-")]
    lives = [
        client.get(f"/api/v1/check?{urlsplit(href).query}").json()["governing_life_km"] for href in links
    ]
    assert len(lives) == 2
    assert lives == sorted(lives, reverse=True)


def test_configuring_writes_nothing(client):
    with CaptureQueriesContext(connection) as queries:
        client.get("/", {"code": KIT, "load": 2000, "stroke": 50})
    assert {query["sql"].split()[0] for query in queries} == {"SELECT"}


def test_bill_of_materials_as_csv(client):
    response = client.get("/bom.csv", {"code": NEEDLES, "screws": "all"})
    rows = list(csv.DictReader(io.StringIO(response.content.decode("utf-8-sig"))))
    assert [(row["part"], row["quantity"]) for row in rows][2:] == [
        ("HW-15x425", "2"),
        ("GFN-2025", "4"),
        ("GFO-2025", "4"),
        ("GD-2025", "24"),
    ]
    assert response["Content-Disposition"] == 'attachment; filename="N_O-2025x600_HW-15x425_GF-bom.csv"'


def test_a_download_without_a_code_asks_for_one(client):
    response = client.get("/datasheet.pdf")
    assert (response.status_code, Html(response).text("code-message")) == (422, "Enter an order code.")


@pytest.mark.real_pdfs
def test_the_headline_is_the_governing_life_on_list_page_and_datasheet(client):
    query = {"code": NEEDLES, "load": 20_000, "stroke": 350}
    found = client.get("/api/v1/check", query).json()
    life = "6,900 km"
    assert found["governing_life_km"] == pytest.approx(6924, abs=1)
    assert (round(found["life_km"]), found["analysis"]["lifts_off"]) == (11_572, True)
    assert f"Life {life} 1,000 km required Catalogue method: 11,500 km" in Html(client.get("/", query)).text(
        "headline"
    )
    assert f"Life {life} Static safety 8.5" in pdf_pages(client.get("/datasheet.pdf", query).content)[0]
    listed = client.get("/api/v1/select?load=5000&stroke=300&life=50000").json()["results"]
    page = Html(client.get("/?load=5000&stroke=300&life=50000&sort=life"))
    by_life = sorted(listed, key=lambda result: -result["governing_life_km"])
    assert [box["value"] for box in page.find(name="compare")] == [result["code"] for result in by_life]
    life_km = by_life[-1]["governing_life_km"]
    shortest = Life(life_km, 50_000, estimate=life_km < by_life[-1]["life_km"])
    assert str(shortest) in page.text("sets")


def test_sets_sort_by_stiffness_with_the_unknown_ones_last(client):
    listed = client.get("/api/v1/select?load=200&stroke=50").json()["results"]
    stiffness = {r["code"]: (r["analysis"] or {}).get("stiffness_y_n_per_um") for r in listed}
    order = [
        stiffness[box["value"]]
        for box in Html(client.get("/?load=200&stroke=50&sort=stiffness")).find(name="compare")
    ]
    known = [value for value in order if value]
    assert (order[: len(known)], known[0] == max(known), None in order) == (known, True, True)


def test_a_stiffness_that_no_set_reaches_gets_a_suggestion_that_is_ok(client):
    query = {"load": 200, "stroke": 50, "series": "RNG,SHS", "min_stiffness": 90_000}
    (suggestion,) = client.get("/api/v1/select", query).json()["suggestions"]
    assert client.get("/api/v1/select", query | suggestion["change"]).json()["results"][0]["status"] == "ok"
    assert "Ask for a stiffness of" in Html(client.get("/", query)).text("suggestions")


def test_without_javascript_the_element_loads_show_the_worst_position(client):
    page = Html(client.get("/", {"code": KIT, "load": 2000, "stroke": 50}))
    assert "is 410 N, 27 % of its static rating of 1,500 N" in page.text("elements")
    assert [bars["d"].count("M") for bars in page.elements if "data-row" in bars] == [14] * 4


def test_a_live_update_can_come_in_two_parts_that_make_up_the_whole(client):
    def update(part, **given):
        return Html(
            client.get(
                "/", {"load": 2000, "stroke": 50} | given, headers={"HX-Request": "true", "X-Part": part}
            )
        )

    whole, first, rest = update(""), update("first"), update("rest")
    assert first.text("recommended") == whole.text("recommended") != ""
    assert first.text("other-sets") == ""
    assert first.find(id="awaited")[0]["hx-get"] == "/?load=2000&stroke=50"
    assert rest.text("other-sets") == whole.text("other-sets") != ""
    assert rest.text("sets-count") == whole.text("sets-count")
    for at_once in (update("first", sort="mass"), update("first", load="9000 kN")):
        assert not at_once.find(id="awaited")
        assert at_once.text("other-sets")
