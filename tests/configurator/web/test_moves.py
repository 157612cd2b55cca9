"""The table of moves, assumptions and ignored parameters, on the page and in the API."""

import re

import pytest

from configurator.documents import element_loads
from configurator.intake.moves import pasted
from configurator.notation.text import number, two_digits
from tests.helpers import KIT, Html, check, pdf_text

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


@pytest.mark.real_pdfs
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


@pytest.mark.parametrize("heading", ["Ramp time", "Ramp", "Accel time", "Rampenzeit", "Beschleunigungszeit"])
def test_a_pasted_ramp_time_is_in_seconds(heading):
    assert pasted(f"Position;Speed;{heading}\n40;0.3;0.01")["move1_acceleration"] == "0.01 s"


def test_a_pasted_standstill_needs_no_speed():
    assert pasted("40\t0\t0,0\t2") == {"move1_to": "40", "move1_dwell": "2"}


@pytest.mark.parametrize("code", [KIT, "SHS25V2UU+640L-II", "RWS 1808 125/125x52", "LR2565Z"])
def test_a_load_only_at_standstill_has_its_page(client, code):
    press = {"rail_distance": 100, "f1_fz": -900, "f1_moves": 2, "move1_to": 40, "move2_to": 40}
    assert "Static safety" in Html(client.get("/", {"code": code, **press})).text("headline")


def test_the_slider_covers_every_move(catalogue):
    mass = {"m1": 20, "m1_z": 40, "m1_x": 20, "rail_distance": 80, "speed": 0.3}
    analysis = check(catalogue, KIT, **mass, move1_to=50, move2_to=10).analysis
    captions = element_loads.draw_picture(analysis, 50).captions
    assert (captions[0][:8], captions[-1][:9]) == ("At 0 mm,", "At 50 mm,")
    assert len({re.search(r"Move \d", caption)[0] for caption in captions}) > 1
    assert (
        f"is {number(two_digits(analysis.max_element_n))} N"
        in element_loads.draw_picture(analysis, 50).caption
    )


@pytest.mark.parametrize(
    ("heading", "part", "unit"),
    [
        ("velocity_mm_s", "speed", "mm/s"),
        ("feed_mm_per_min", "speed", "mm/min"),
        ("accel_m_s2", "acceleration", "m/s2"),
        ("dwell_time_ms", "dwell", "ms"),
        ("Deceleration [G]", "acceleration", "G"),
    ],
)
def test_a_pasted_heading_may_be_a_programs_name_for_it(heading, part, unit):
    expected = {"move1_to": "100 mm", f"move1_{part}": f"2 {unit}"}
    assert pasted(f"step_no,target_position_mm,{heading}\n1,100,2") == expected


def test_a_pasted_deceleration_must_agree_with_the_acceleration():
    header = "Position\tAcceleration [G]\tDeceleration [G]\n"
    assert pasted(f"{header}100\t0.3\t-0.30") == {"move1_to": "100", "move1_acceleration": "0.3 G"}
    with pytest.raises(ValueError, match="Row 1 has another deceleration"):
        pasted(f"{header}100\t0.3\t0.5")


@pytest.mark.parametrize(
    "rows",
    [
        "Cycle of axis 2\n\nPosition,Speed\nmm,mm/s\n100,200",
        "```csv\nposition_mm,velocity_mm_s\n100,200\n```",
        "sep=;\nPosition in mm;Velocity mm s\n100;200",
    ],
)
def test_a_title_a_fence_and_a_row_of_units_are_no_moves(rows):
    assert pasted(rows) == {"move1_to": "100 mm", "move1_speed": "200 mm/s"}


def test_a_single_pasted_column_keeps_its_decimal_commas():
    assert pasted("Position\n12,5") == {"move1_to": "12,5"}


def test_a_pasted_total_is_no_move():
    with pytest.raises(ValueError, match="Row 2 looks like a total"):
        pasted("No.;Position\n1;100\nTotal;100")
