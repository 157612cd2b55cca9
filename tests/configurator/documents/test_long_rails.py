"""A long rail is drawn broken, so that no document grows with its length."""

import tracemalloc

import pytest

from tests.configurator.documents.test_drawings import drawing, holes, span
from tests.helpers import Html, check

pytestmark = pytest.mark.django_db


def joined(length_mm):
    return f"SHS15V2+{length_mm}LT-II"


@pytest.mark.parametrize("path", ["/", "/drawing.dxf", "/model.json"])
def test_five_times_the_length_makes_no_larger_answer(client, path):
    short, long = (client.get(path, {"code": joined(length)}) for length in (49_960, 250_000))
    assert (short.status_code, long.status_code) == (200, 200)
    assert len(long.content) < 1.05 * len(short.content)


def test_a_dimension_across_a_break_gives_the_true_length(client):
    space = drawing(client, joined(250_000))
    assert span(space, "RAIL")[1] < 2000
    assert "250000" in [dimension.dxf.text for dimension in space.query("DIMENSION")]
    assert space.query('LINE[layer=="BREAKS"]')
    assert any("drawn broken" in text.dxf.text for text in space.query("TEXT"))


def test_the_page_counts_all_the_pitches_of_a_broken_rail(client):
    # 250,000 mm are 4,166 pitches of 60 mm and two ends of 20 mm.
    assert "4166 × 60" in Html(client.get("/", {"code": joined(250_000)})).text()


def test_a_rail_that_fits_a_machine_is_whole_in_the_dxf_and_broken_on_the_page(client):
    space = drawing(client, "SHS15V2+2980L")
    assert span(space, "RAIL") == (0, 2980)
    assert len(holes(space)) == 50
    assert "drawn broken" in Html(client.get("/", {"code": "SHS15V2+2980L"})).text()


def test_a_step_file_never_lacks_holes(client):
    assert "too long for a STEP file" in Html(client.get("/model.step", {"code": joined(250_000)})).text()


def test_a_long_cycle_on_a_long_cage_is_solved_in_little_memory(catalogue):
    places = (80, 30, 100, 50, 120, 70, 20, 90, 40, 110, 60, 10)
    cycle = {"rail_distance": "200"}
    for n, place in enumerate(places, 1):
        cycle |= {f"move{n}_to": place, f"move{n}_speed": 0.1 + n / 50, f"move{n}_acceleration": n}
    for n in range(1, 11):
        cycle |= {f"m{n}": n, f"m{n}_x": 5 * n, f"m{n}_y": 3 * n, f"m{n}_z": 20, f"m{n}_moves": f"1-{n}"}
    tracemalloc.start()
    analysis = check(
        catalogue, "N/O-2025x1200 HW-15x1130 GF", **{k: str(v) for k, v in cycle.items()}
    ).analysis
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert analysis is not None
    assert peak < 25e6
