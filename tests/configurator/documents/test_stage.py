"""The slide and the base as parts, as OpenCascade, a DXF reader and a visitor find them."""

import io
from itertools import product

import ezdxf
import pytest
from pytest import approx

from catalog.models import Rail
from configurator.documents import step, step_writer
from configurator.model.solids import Role
from configurator.sizing.ladders import ladders_of
from tests.configurator.documents import cad
from tests.helpers import Html, check, pdf_text, read

pytestmark = pytest.mark.django_db
GIVEN = {"code": "RNG-4150x22KRE", "load": 500, "stroke": 100, "rail_distance": 100}


def one_set_of_each_size(catalogue):
    """The shortest that each profile with a known section makes."""
    application = read(catalogue, load=10, stroke=10, stroke_reserve=0).application
    profiles = {rail.profile for rail in catalogue.rows(Rail) if rail.profile.rail_width_mm}
    found = {
        ladder.shortest.guide.profile: ladder.shortest.guide
        for series in {profile.series for profile in profiles}
        for ladder in ladders_of(series, application, catalogue)
    }
    assert profiles <= found.keys()
    return [found[profile] for profile in sorted(profiles, key=str)]


def moved(solid, travel_mm):
    return solid.placed(dx={Role.MOVING: travel_mm, Role.CAGE: travel_mm / 2}.get(solid.role, 0))


@pytest.mark.parametrize("outer_rails", ["slide", "base"])
def test_for_every_size_the_parts_are_valid_in_line_with_the_rails_and_clear_of_them(
    catalogue, tmp_path, outer_rails
):
    guides = one_set_of_each_size(catalogue)
    assert len(guides) >= 26
    for guide in guides:
        given = {"rail_distance": 3 * guide.width_mm, "outer_rails": outer_rails}
        result = check(catalogue, guide.code, **given)
        model, stage = (
            make(result.application)
            for make in (result.product.documents.model, result.product.documents.stage)
        )
        parts, guide_parts = [part.solid for part in stage.parts], step.parts(model)
        shapes = cad.read(step_writer.write(guide.code, [*parts, *guide_parts], []), tmp_path)
        for part in parts:
            assert cad.is_one_valid_solid(shapes[part.name]), (guide.code, part.name)
            drilled = set().union(*cad.holes(shapes[part.name]).values())
            for rail in (solid for solid in guide_parts if solid.role == part.role):
                assert set().union(*cad.holes(shapes[rail.name]).values()) <= drilled, (guide.code, rail.name)
        for travel_mm in (-model.stroke_mm / 2, model.stroke_mm / 2):
            # Holes only take material away, so the plain bodies are the harder test.
            bodies = [
                step_writer._shape(moved(solid, travel_mm)._replace(bores=(), side_bores=()))
                for solid in (*parts, *guide_parts)
            ]
            for part, other in product(bodies[:2], bodies):
                assert part is other or cad.overlap(part, other) < 1e-6, guide.code


def test_the_parts_touch_their_rails_where_the_drawing_says(catalogue):
    result = check(catalogue, **GIVEN, slide_thickness=14)
    slide, base = result.product.documents.stage(result.application).parts
    assert slide.shoulders_mm == (-59.5, 60)  # X + B, and half a millimetre for the set screws
    assert base.shoulders_mm == (-40.5, 40.5)
    assert (slide.seat_mm, slide.back_mm) == (9, 23)
    assert (base.seat_mm, base.back_mm) == (0, -14)
    assert [(hole.x, hole.z, hole.diameter) for hole in slide.solid.side_bores] == [
        (-62.5 + 25 * n, 4.5, 3) for n in range(6)
    ]


def test_a_thin_slide_gets_a_base_that_takes_its_screws(catalogue):
    result = check(catalogue, "N/O-62015x450 HW-10x300 GF", rail_distance=120, slide_thickness=5)
    stage = result.product.documents.stage(result.application)
    assert stage.parts[1].back_mm == -14  # a GD-6 reaches 13 mm
    assert "The slide is too thin for the maker's screws, which may stand out of it." in map(
        str, stage.remarks
    )


def test_with_the_outer_rails_on_the_base_the_long_rail_is_the_adjustable_one(catalogue):
    for outer_rails, holes in (("slide", 4), ("base", 8)):
        result = check(catalogue, "RNG-4200/100x38KRE", stroke=100, rail_distance=90, outer_rails=outer_rails)
        assert result.product.documents.customer_supplies(result.application)[0].quantity == holes


def test_step_and_scene_have_the_parts_only_when_asked(client, tmp_path):
    plain, whole = (
        cad.read(client.get("/model.step", GIVEN | more).content, tmp_path) for more in ({}, {"stage": 1})
    )
    assert whole.keys() - plain.keys() == {"Slide", "Base"}
    assert cad.bounds(whole["Slide"]) == approx((-75, -70, 0, 75, 70, 29))
    assert "stage" not in client.get("/model.json", GIVEN).json()
    assert [solid["travel"] for solid in client.get("/model.json", GIVEN | {"stage": 1}).json()["stage"]] == [
        1,
        0,
    ]


def test_the_drawing_gives_shoulders_holes_and_seats(client):
    response = client.get("/drawing.dxf", GIVEN | {"stage": 1})
    assert "RNG-4150x22KRE-stage.dxf" in response["Content-Disposition"]
    document = ezdxf.read(io.StringIO(response.content.decode()))
    assert not document.audit().errors
    space = document.modelspace()
    assert {119.5, 81, 112, 88, 12.5, 150} <= {
        round(d.get_measurement(), 6) for d in space.query("DIMENSION")
    }
    texts = " ".join(text.dxf.text for text in space.query("TEXT"))
    for words in (
        "Slide, holes at y = ±56: x = 12.5 + 5 × 25",
        "Seat roughness Ra, at most: 1.6",
        "a starting point",
    ):
        assert words in texts


@pytest.mark.parametrize("route", ["/drawing.dxf", "/model.step", "/model.json"])
@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"rail_distance": ""}, "need the distance between the guides"),
        ({"rail_distance": 23}, "far enough apart"),
        ({"code": "SHS25V2+640L-II"}, "made for cage guides"),
        ({"stage": "maybe"}, "stage: Use 1 for yes"),
    ],
)
def test_parts_that_cannot_be_made_are_refused_with_the_reason(client, route, changes, words):
    response = client.get(route, GIVEN | {"stage": 1} | changes)
    assert response.status_code == 422
    assert words in Html(response).text()


@pytest.mark.real_pdfs
def test_the_report_shows_the_parts_and_the_short_datasheet_the_range(client):
    given = GIVEN | {"slide_material": "aluminium", "temperature": 22}
    holds = Html(client.get("/", given)).text("headline").partition("The set then ")[2].partition("C.")[0]
    assert holds.startswith("holds from")
    assert holds in pdf_text(client.get("/datasheet.pdf", given | {"short": 1}).content)
    report = pdf_text(client.get("/datasheet.pdf", given).content)
    for words in (
        holds,
        "Life against temperature",
        "share of the softness",
        "the shoulders are 119.5 apart",
        "Tighter at 22",
    ):
        assert words in report


def test_a_granite_base_is_told_to_take_inserts(catalogue):
    result = check(catalogue, **GIVEN, base_material="granite")
    assert "plan inserts" in " ".join(map(str, result.product.documents.stage(result.application).remarks))
