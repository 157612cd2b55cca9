"""The life formula holds up to half the rating on the 100 km basis (ISO 14728-1), after its reductions."""

import pytest

from tests.helpers import KIT, NEEDLES, check, status

BLOCKS = "SHS25C2SS+1000L-II"
# Four blocks share the load. THK rates each at 31,700 N for 50 km.
BLOCKS_N = 4 * 31_700 * (50 / 100) ** (1 / 3)
# PM rates 100 mm of this cage at 26,200 N, and 93 needles carry at a pitch of 4.5 mm.
NEEDLES_N = 26_200 * (93 * 4.5 / 100) ** (7 / 9)


@pytest.mark.parametrize(
    ("code", "parameters", "rating_n"),
    [
        pytest.param(f"{KIT}-SS", {}, 0.75 * 11_775, id="stainless rails of 54 HRC"),
        pytest.param(NEEDLES, {"temperature": 200}, 0.9 * NEEDLES_N, id="200 degrees"),
        pytest.param(BLOCKS, {"block_distance": 92}, 0.81 * BLOCKS_N, id="blocks that touch"),
    ],
)
def test_what_lowers_the_rating_narrows_the_range_of_the_life_formula(catalogue, code, parameters, rating_n):
    within = check(catalogue, code, load=rating_n / 2 - 1, stroke=50, **parameters)
    beyond = check(catalogue, code, load=rating_n / 2 + 1, stroke=50, **parameters)
    assert status(within, "load_ratio") == "pass"
    assert status(beyond, "load_ratio") == "approval"


def test_a_rating_for_50_km_is_converted_before_it_is_halved(catalogue):
    within = check(catalogue, BLOCKS, load=BLOCKS_N / 2 - 1, stroke=50, block_distance=200)
    beyond = check(catalogue, BLOCKS, load=BLOCKS_N / 2 + 1, stroke=50, block_distance=200)
    assert status(within, "load_ratio") == "pass"
    assert status(beyond, "load_ratio") == "approval"
