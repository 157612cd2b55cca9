import io

import ezdxf
import ezdxf.bbox
import pytest

from catalog.models import Rail
from configurator.documents import dxf
from tests.helpers import KIT, NEEDLES, Html, check

pytestmark = pytest.mark.django_db


def opened(content):
    document = ezdxf.read(io.StringIO(content.decode()))
    auditor = document.audit()
    assert not auditor.has_errors
    assert not auditor.has_fixes
    assert document.units == ezdxf.units.MM
    return document.modelspace()


def drawing(client, code, **query):
    return opened(client.get("/drawing.dxf", {"code": code, **query}).content)


def span(space, layer):
    box = ezdxf.bbox.extents(space.query(f'LWPOLYLINE LINE[layer=="{layer}"]'))
    return box.extmin.x, box.extmax.x


def measured(space, layer):
    return sorted(round(d.get_measurement(), 6) for d in space.query(f'DIMENSION[layer=="{layer}"]'))


def holes(space):
    places = (
        e.dxf.center if e.dxftype() == "CIRCLE" else e.dxf.start for e in space.query('*[layer=="HOLES"]')
    )
    return sorted({round(place.x, 6) for place in places})


@pytest.mark.parametrize(
    ("code", "length", "positions"),
    [
        (KIT, 100, [12.5, 37.5, 62.5, 87.5]),
        (NEEDLES, 600, [50, 150, 250, 350, 450, 550]),
        ("RSD-6200x15AA", 200, [25, 75, 125, 175]),
        ("M/V-3015x300 HW-10x225 EM", 300, []),
        ("RWS 1808 75/75x20", 75, [12.5, 37.5, 62.5]),
        ("SHS25V1UU+220L", 220, [20, 80, 140, 200]),
        ("SHS25V1UU+200L", 200, [10, 70, 130, 190]),
    ],
)
def test_the_dxf_passes_the_audit_and_equals_the_catalogue_row(client, code, length, positions):
    space = drawing(client, code)
    assert span(space, "RAIL") == (0, length)
    assert holes(space) == positions
    assert length in [round(dimension.get_measurement(), 6) for dimension in space.query("DIMENSION")]
    assert any("in mm at 1:1" in text.dxf.text for text in space.query("TEXT"))


def test_every_printed_needle_rail_is_drawn_from_its_row(catalogue):
    for rail in [rail for rail in catalogue.rows(Rail) if rail.designation.startswith("N-")][::6]:
        result = check(catalogue, f"{rail} {rail.profile.cages.all()[0]}x80")
        space = opened(dxf.render(result.code, result.product.documents.drawing(result.application)))
        assert span(space, "RAIL") == (0, rail.length_mm)
        assert holes(space) == [
            rail.hole_end_distance_mm + i * rail.hole_pitch_mm for i in range(rail.hole_count)
        ]


def test_the_stroke_ends_and_the_section_have_layers_of_their_own(client):
    space = drawing(client, KIT, stroke=50)
    assert span(space, "CAGE") == pytest.approx((14.2, 85.8))
    assert span(space, "STROKE_END") == (-25, 125)
    assert measured(space, "SECTION") == [2.65, 2.7, 3.5, 5.5, 9, 9, 19]
    assert [len(outline) for outline in space.query('LWPOLYLINE[layer=="SECTION"]')].count(
        7
    ) == 2  # the grooves


def test_the_mounting_drawing_has_both_guides_their_holes_and_the_seat_tolerances(client):
    space = drawing(client, KIT, rail_distance=60)
    assert measured(space, "MOUNTING") == [12.5, 48, 60, 72, 75, 100]
    assert len({circle.dxf.center for circle in space.query('CIRCLE[layer=="MOUNTING"]')}) == 16
    notes = [text.dxf.text for text in space.query('TEXT[layer=="MOUNTING"]')]
    assert {"Set screws: 4 × M3", "Height offset of the seats, at most: 6 µm"} <= set(notes)


def test_a_series_without_cross_section_data_gets_no_section_and_no_width(client):
    space = drawing(client, "RSD-6200x15AA")
    assert not space.query('*[layer=="SECTION"]')
    assert [entity.dxftype() for entity in space.query('*[layer=="RAIL"]')] == ["LINE"]
    assert "Cross-section" not in Html(client.get("/", {"code": "RSD-6200x15AA"})).text()


def test_roller_units_are_drawn_on_the_raceway_that_they_need(client):
    assert span(drawing(client, "LR2565Z", stroke=300), "ENVELOPE") == (0, 495)


def test_a_part_has_no_drawing_and_says_so(client):
    response = client.get("/drawing.dxf", {"code": "PA32"})
    assert (response.status_code, "no drawing" in Html(response).text("code-message")) == (422, True)


def test_a_dimension_that_is_added_in_cad_reads_in_mm(client):
    document = ezdxf.read(io.StringIO(client.get("/drawing.dxf", {"code": "RSD-3075x10AA"}).content.decode()))
    assert {document.header["$DIMLFAC"], *(style.dxf.dimlfac for style in document.dimstyles)} == {1}
    added = document.modelspace().add_linear_dim(
        (0, -5), (0, 0), (75, 0), dimstyle=document.header["$DIMSTYLE"]
    )
    added.render()
    assert [text.text for text in added.dimension.get_geometry_block().query("MTEXT")] == ["75"]
