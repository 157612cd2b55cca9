"""The table of moves, assumptions and ignored parameters, on the page and in the API."""

import pytest

from tests.helpers import KIT, Html, pdf_text

pytestmark = pytest.mark.django_db
PLAIN = {"load": 500, "stroke": 50}
CYCLE = {"rail_distance": 80, "m1": 5, "m1_z": 30, "m2": 2, "m2_y": 40, "m2_moves": "1", "speed": 0.2}
CYCLE |= {"move1_to": 50, "move1_dwell": 0.5, "move2_to": 20, "move2_acceleration": 4, "code": KIT}


def table(page):
    return {
        e["name"]: e["value"]
        for e in page.find(tag="input")
        if e.get("name", "").startswith("move") and e["value"]
    }


def test_the_table_is_out_of_sight_until_asked_for_and_starts_as_out_and_back(client):
    assert table(Html(client.get("/", PLAIN))) == {}
    assert table(Html(client.get("/", PLAIN | {"do": "add-move"}))) == {"move1_to": "50", "move2_to": "0"}
    assert "move1_to" not in table(Html(client.get("/", CYCLE | {"do": "remove-move1"})))


@pytest.mark.parametrize(
    "rows",
    [
        "50\t12 m/min\t\t0,5\r\n\r\n0\t6 m/min\r\n",
        "50;12 m/min;;0,5\n0;6 m/min",
        "Nr.\tPause [s]\tZiel\tGeschwindigkeit in m/min\n1\t0,5\t50\t12\n2\t\t0\t6",
        'Position,"Speed (m/min)",Dwell time\n50,12,"0,5"\n0,6,',
    ],
)
def test_rows_from_a_spreadsheet_replace_the_moves(client, rows):
    found = table(Html(client.get("/", PLAIN | {"move7_to": 3, "do": "paste", "pasted": rows})))
    assert found.pop("move1_dwell").startswith("0,5")
    assert found == {"move1_to": "50", "move1_speed": "12 m/min", "move2_to": "0", "move2_speed": "6 m/min"}


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("1\n" * 13, "these are 13"),
        ("to\tforce\n1\t2", "“force” is none of"),
        ("1;2;3;4;5", "more cells"),
        ("", "Paste one row"),
    ],
)
def test_rows_that_cannot_be_taken_are_kept_with_the_reason(client, rows, words):
    page = Html(client.get("/", PLAIN | {"move1_to": 30, "do": "paste", "pasted": rows}))
    assert (words in page.text("paste"), page.text("pasted").split(), table(page)) == (
        True,
        rows.split(),
        {"move1_to": "30"},
    )


def test_what_is_assumed_stands_beside_its_field(client):
    assert Html(client.get("/", PLAIN | {"speed": 0.5})).text("acceleration-message") == "taken as 5 m/s²"
    assert "mean of these cycles" in Html(client.get("/", PLAIN | {"speed": 0.1, "cycles": 60})).text(
        "speed-message"
    )


def test_api_and_datasheet_name_the_moves(client):
    found = client.get("/api/v1/check", CYCLE).json()
    assert [(phase["move"], phase["name"]) for phase in found["phases"]][1:5] == [
        (1, "brake"),
        (2, "accelerate"),
        (2, "run"),
        (2, "brake"),
    ]
    assert {a["parameter"]: a["value"] for a in found["assumed"]}["move1_acceleration"] == pytest.approx(0.8)
    assert client.get(found["url"].replace("/?", "/api/v1/check?")).json() == found
    text = pdf_text(client.get(found["datasheet_url"]).content)
    assert all(
        words in text for words in ("in move 1", "then 0.5 s still", "Move 3: brake", "One cycle over time")
    )


def test_a_parameter_that_means_nothing_is_named(client):
    query = PLAIN | {"moment": 50, "<b>": 1, "utm_source": "x", "gclid": "y", "points": 2, "move13_to": 1}
    found = client.get("/api/v1/select", query).json()
    assert found["ignored"] == found["results"][0]["ignored"] == ["moment", "<b>", "points", "move13_to"]
    assert (
        Html(client.get("/", query | {"sort": "mass"}))
        .text("ignored")
        .endswith(": moment, <b>, points, move13_to")
    )
    assert client.get("/api/v1/select", PLAIN | {"strokes": 1}).status_code == 422


def test_one_click_turns_a_plain_load_into_a_mass(client):
    assert Html(client.get("/", PLAIN)).find(id="as-mass") == []
    (link,) = Html(client.get("/", {"load": 981, "stroke": 50, "acceleration": 24})).find(id="as-mass")
    page = Html(client.get(link["href"]))
    assert (page.value("m1"), page.value("load"), page.value("acceleration")) == ("100", "", "24")


def test_the_sketch_shows_angles_and_moments(client):
    words = Html(client.get("/", PLAIN | {"incline": 30, "tilt": 20, "my": 5})).text("sketch")
    assert all(word in words for word in ("incline 30°", "tilt 20°", "My"))
