"""STEP files, read back with OpenCascade."""

import multiprocessing
import os
import time
from itertools import combinations

import pytest

from catalog.models import Block, Rail, RailProfile, RollerUnit
from configurator.documents import step, step_writer
from configurator.documents.side_process import PassingProcess
from tests.helpers import KIT, NEEDLES, Html, check

pytest.importorskip("OCP", reason="Install the extra `cad`.")
from tests.configurator.documents import cad

STEEL_G_PER_MM3 = 7.85e-3


@pytest.fixture
def solids(catalogue, tmp_path):
    """By name. Each is valid, and none overlaps another."""

    def of(code, **parameters):
        result = check(catalogue, code, **parameters)
        parts = step.parts(result.product.documents.model(result.application))
        found = cad.read(step_writer.write(code, parts, []), tmp_path)
        assert list(found) == [part.name for part in parts]
        assert [name for name, shape in found.items() if not cad.is_one_valid_solid(shape)] == []
        assert [names for names in combinations(found, 2) if cad.overlap(*map(found.get, names)) > 1e-6] == []
        return found

    return of


def pattern(rail, y):
    first = rail.hole_end_distance_mm - rail.length_mm / 2
    return {(first + index * rail.hole_pitch_mm, y) for index in range(rail.hole_count)}


@pytest.mark.parametrize(
    "size", ["RNG-4", "RNG-6", *(f"N/O-{n}" for n in (62015, 92025, 2025, 2535, 3045, 3555))]
)
def test_every_pm_size(catalogue, solids, size):
    rail = [rail for rail in catalogue.rows(Rail) if rail.profile.designation == size][1]
    profile, cage = rail.profile, rail.profile.cages.all()[0]
    found = solids(f"{rail} {cage}x80" if rail.mate_designation else f"{rail}x6KRE", rail_distance=200)
    inner, outer = (
        found[f"Rail {rail.designation}, fixed, +y"],
        found[f"Rail {rail.mate_designation or rail.designation}, moving, +y"],
    )
    assert len(found) == 6
    for shape, way in ((inner, -1), (outer, 1)):
        places = pattern(rail, 100 + way * (profile.width_mm / 2 - profile.hole_offset_mm))
        assert cad.holes(shape) == {profile.hole_diameter_mm: places, profile.counterbore_mm: places}
    assert cad.bounds(outer)[3:] == (rail.length_mm / 2, 100 + profile.width_mm / 2, profile.height_mm)
    grams = [STEEL_G_PER_MM3 * cad.volume(shape) for shape in (inner, outer)]
    if rail.mate_designation:
        assert grams == pytest.approx([rail.mass_g, rail.mate_mass_g], rel=0.05)
    else:  # a kit's mass includes its cages and racks
        assert 0.78 < grams[0] / rail.mass_g < 0.88


def test_every_printed_needle_rail_weighs_what_its_solid_does(catalogue):
    rails = [rail for rail in catalogue.rows(Rail) if rail.designation.startswith("N-")]
    assert len(rails) == 63
    for rail in rails:
        result = check(catalogue, f"{rail} {rail.profile.cages.all()[0]}x80")
        pair = result.product.documents.model(result.application).guide[:2]
        grams = [STEEL_G_PER_MM3 * cad.volume(step_writer._shape(solid)) for solid in pair]
        assert grams == pytest.approx([rail.mass_g, rail.mate_mass_g], rel=0.05), rail


@pytest.mark.parametrize(
    ("code", "rail_holes"),
    [
        (
            "MGW15C1R110Z0C",
            {size: {(x, y) for x in (-40, 0, 40) for y in (-11.5, 11.5)} for size in (4.5, 8)},
        ),
        ("HGW25CC1T160Z0C", {6: {(-60, 0), (0, 0), (60, 0)}}),
    ],
)
def test_rails_with_two_rows_of_holes_or_threads_from_below(solids, code, rail_holes):
    track, _block = solids(code).values()
    assert cad.holes(track) == rail_holes


def test_every_thk_block(catalogue, solids):
    blocks = [block for block in catalogue.rows(Block) if block.rail.series.offered]
    assert len(blocks) == 54
    for block in blocks:
        rail = block.rail
        length = round(2 * rail.hole_end_distance_mm + 2 * rail.hole_pitch_mm)
        track, carrier = solids(f"{block}1UU+{length}L").values()
        places = {(x * rail.hole_pitch_mm, 0) for x in (-1, 0, 1)}
        assert cad.holes(track) == {rail.hole_diameter_mm: places, rail.counterbore_mm: places}
        along, across = (block.hole_spacing_along_mm or 0) / 2, block.hole_spacing_across_mm / 2
        assert [*cad.holes(carrier).values()] == [
            {(x, y) for x in (-along, along) for y in (-across, across)}
        ]
        corner = block.gap_mm, block.length_mm / 2, block.width_mm / 2, block.height_mm
        assert cad.bounds(carrier)[2:] == pytest.approx(corner), block


def test_every_roller_unit(catalogue, solids):
    units = catalogue.rows(RollerUnit)
    assert len(units) == 23
    for unit in units:
        (shape,) = solids(unit.designation, units=1).values()
        assert cad.bounds(shape)[2:] == pytest.approx(
            (0, unit.length_mm / 2, unit.width_mm / 2, unit.height_mm)
        )
        along, across = (
            round((mm or 0) / 2, 4) for mm in (unit.hole_spacing_along_mm, unit.hole_spacing_across_mm)
        )
        places = {(x, y) for x in (-along, along) for y in (-across, across)}
        assert cad.holes(shape) == ({unit.hole_diameter_mm: places} if along else {}), unit


def test_unequal_rails_and_several_blocks_stand_at_mid_stroke(solids):
    found = solids("RWS 1808 50/100x20", rail_distance=40)
    assert cad.holes(found["Inner rail RWS 1808, 50 mm, -y"]) == {3: {(-12.5, -14.5), (12.5, -14.5)}}
    assert cad.bounds(found["Outer rail RWS 1808, 100 mm, +y"]) == (-50, 20, 0, 50, 29, 8)
    found = solids("SHS25V2UU+340L-II", rail_distance=200, block_distance=150)
    assert cad.bounds(found["Block SHS25V 2, -y"]) == (29, -124, 5.8, 121, -76, 36)


@pytest.mark.django_db
def test_the_route_gives_an_assembly_in_mm_and_keeps_it(client, monkeypatch, tmp_path):
    response = client.get("/model.step", {"code": KIT})
    assert response["Content-Disposition"] == f'attachment; filename="{KIT}.step"'
    for expected in (
        "SI_UNIT(.MILLI.,.METRE.)",
        "The rail distance of 48 mm is assumed.",
        "End pieces, racks",
    ):
        assert expected in response.content.decode()
    assert "Cage R4-KRE, -y" in cad.read(response.content, tmp_path)
    step._process.end()
    monkeypatch.setattr(step._process, "run", None)
    assert client.get("/model.step", {"code": KIT, "load": 5}).content == response.content


@pytest.mark.django_db
def test_the_file_of_a_failing_set_says_so(client):
    crowded = {"code": "SHS25C2SS+1000L-II", "load": 2000, "stroke": 100, "rail_distance": 30}
    assert b"This set fails its checks" in client.get("/model.step", crowded).content


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("code", "reason"),
    [
        ("RSD-6200x15AA", "don't give the cross-section of RSD-6"),
        ("PA32", "no model"),
        ("SHS25V1UU+29000LT", "too long"),
    ],
)
def test_without_a_model_the_answer_says_why(client, code, reason):
    response = client.get("/model.step", {"code": code})
    assert (response.status_code, reason in Html(response).text("code-message")) == (422, True)


@pytest.mark.django_db
def test_a_section_that_an_admin_enters_gives_a_model(client):
    profile = RailProfile.objects.filter(designation="RSD-6")
    profile.update(width_mm=31, height_mm=15, rail_width_mm=14)
    assert Html(client.get("/", {"code": "RSD-6200x15AA"})).find(href="/model.step?code=RSD-6200x15AA")
    profile.update(rail_width_mm=16)
    assert "no room for the grooves" in Html(client.get("/model.step", {"code": "RSD-6200x15AA"})).text()


@pytest.mark.django_db
def test_without_opencascade_only_the_step_file_is_missing(client, monkeypatch):
    monkeypatch.setattr(step, "find_spec", lambda name: None)
    monkeypatch.setattr(step, "unavailable", step.unavailable.__wrapped__)
    response = client.get("/model.step", {"code": NEEDLES})
    assert (response.status_code, "raceway[cad]" in Html(response).text("main")) == (503, True)
    assert "(STEP)" not in Html(client.get("/", {"code": NEEDLES})).text("set")


def test_the_side_process_ends_when_idle_and_comes_back():
    process = PassingProcess(idle_s=0.5)
    first = process.run(os.getpid)
    deadline = time.monotonic() + 60
    while first in [child.pid for child in multiprocessing.active_children()]:
        assert time.monotonic() < deadline
        time.sleep(0.05)
    assert process.run(os.getpid) not in (first, os.getpid())
    process.end()
