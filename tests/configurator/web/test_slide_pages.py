"""Slide and base on the pages, in the API and in the admin."""

import random

import pytest
from django.core.exceptions import ValidationError
from pytest import approx

from catalog.models import Material
from tests.helpers import Html

pytestmark = pytest.mark.django_db
SET = {
    "code": "RNG-4150x22KRE",
    "m1": 20,
    "m1_x": 10,
    "m1_z": 50,
    "stroke": 100,
    "speed": 0.5,
    "acceleration": 10,
}
GIVEN = SET | {
    "rail_distance": 100,
    "preload": 9,
    "slide_material": "aluminium",
    "temperature": 25,
    "temperature_min": 15,
}


def test_the_api_gives_the_states_and_the_worst_ones_figures(client):
    answer = client.get("/api/v1/check", GIVEN).json()
    analysis = answer["analysis"]
    states = {state["name"]: state for state in analysis["states"]}
    assert [(name, state["temperature_c"]) for name, state in states.items()] == [
        ("assembly", 20),
        ("service", 25),
        ("cold", 15),
    ]
    assert [state["preload_n"] for state in states.values()] == approx([1554, 722, 2413], rel=0.01)
    assert analysis["life_km"] == states["cold"]["life_km"] == answer["governing_life_km"]
    assert analysis["static_safety"] == states["cold"]["static_safety"]
    assert analysis["stiffness_z_n_per_um"] == approx(302, rel=0.01)
    assert ("slide_thickness", 20) in [(each["parameter"], each["value"]) for each in answer["assumed"]]
    assert client.get("/api/v1/check", SET | {"rail_distance": 100}).json()["analysis"]["states"] == []


def test_the_page_shows_the_states_and_whose_the_softness_is(client):
    page = Html(client.get("/", GIVEN))
    assert "open" in page.find(id="group-slide")[0]
    text = page.text("in-heat")
    assert "At its coldest at 15 °C 2,400 N 7.2 46,000 km" in text
    assert "softness normal (z) 64 %" in text  # 1 − 302 / 849
    assert "Stiffness against the slide's thickness" in text
    assert [len(page.find(tag="option", value=code)) for code in ("aluminium", "granite")] == [2, 1]


def test_without_these_inputs_the_fold_is_shut_and_sends_nothing(client):
    page = Html(client.get("/", SET | {"rail_distance": 100}))
    assert "open" not in page.find(id="group-slide")[0]
    assert not [o for o in page.find(tag="option") if "selected" in o and o["value"] in ("steel", "slide")]
    assert not page.find(id="in-heat")


def test_one_click_on_the_note_about_heat_opens_the_inputs(client):
    href = Html(client.get("/", SET | {"rail_distance": 100, "temperature": 70})).find(id="mend-heat")[0][
        "href"
    ]
    assert href.endswith("#group-slide")
    page = Html(client.get(href))
    assert "open" in page.find(id="group-slide")[0]
    assert page.text("order-code") == SET["code"]


def test_a_set_that_loses_its_preload_offers_what_mends_it(client):
    page = Html(client.get("/", GIVEN | {"temperature": 40}))
    assert "The preload is lost at 40 °C" in page.text("objections")
    assert "Make the slide like the base: Steel" in page.text("slide-changes")


def test_a_missing_rail_distance_is_asked_for_where_the_sets_would_be(client):
    page = Html(client.get("/", {"load": 500, "stroke": 50, "slide_material": "aluminium"}))
    assert "Slide and base need the distance between the guides." in page.text("sets")


@pytest.mark.parametrize("seed", range(25))
def test_no_slide_however_odd_breaks_the_page(client, seed):
    rng = random.Random(seed)
    given = {
        "code": rng.choice(
            ["RNG-4150x22KRE", "N/O-62015x450 HW-10x300 GF", "RNG-4050x6KRE", "RSD-3150x20AA"]
        ),
        "load": rng.choice([0.001, 500, 1e6]),
        "stroke": rng.choice([0.01, 50, 5000]),
        "rail_distance": rng.choice([0.001, 20, 150, 90_000]),
        "slide_material": rng.choice(["aluminium", "invar"]),
        "slide_thickness": rng.choice(["", 1, 2000]),
        "outer_rails": rng.choice(["slide", "base"]),
        "temperature": rng.choice([20, 21, 90, 1000]),
        "temperature_min": rng.choice(["", -200, 19]),
        "slide_warmer": rng.choice(["", -50, 300]),
        "parallelism": rng.choice(["", 900]),
        "min_stiffness": rng.choice(["", 100]),
    }
    assert client.get("/", given).status_code == 200
    assert client.get("/api/v1/check", given).status_code == 200


def test_an_admins_material_is_offered_and_rated(client):
    Material.objects.create(
        code="alsic",
        name="AlSiC",
        modulus_n_per_mm2=190_000,
        poisson=0.25,
        expansion_um_per_m_k=11.5,
        density_g_per_cm3=3,
    )
    states = client.get("/api/v1/check", GIVEN | {"slide_material": "alsic"}).json()["analysis"]["states"]
    assert len({state["preload_n"] for state in states}) == 1


def test_a_material_that_slides_are_made_of_keeps_its_elasticity():
    aluminium = Material.objects.get(code="aluminium")
    aluminium.poisson = None
    with pytest.raises(ValidationError, match="both E and ν"):
        aluminium.full_clean()
    aluminium.modulus_n_per_mm2 = None
    with pytest.raises(ValidationError, match="cannot be empty"):
        aluminium.full_clean()
