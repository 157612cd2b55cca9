from collections import Counter

from configurator.sizing.selection import adapt
from tests.helpers import KIT, check, choose, codes, read, reasons


def test_the_lightest_ok_set_leads_and_plain_precedes_acc(catalogue):
    assert codes(choose(catalogue, load=2000, stroke=50, safety=3))[:2] == ["RNG-4100x16KRE", KIT]


def test_ok_precedes_approval_even_when_heavier(catalogue):
    found = choose(catalogue, load=2000, stroke=50, acceleration=40, series="RNG,N/O")
    assert [(r.product.series.code, r.status) for r in found.results] == [
        *[("N/O", "ok")] * 3,
        *[("RNG", "approval")] * 2,
    ]


def test_a_series_shows_at_most_three_sizes_with_one_rail_each(catalogue):
    results = choose(catalogue, load=100, stroke=20).results
    assert max(Counter(r.product.series.code for r in results).values()) == 3
    assert len({(r.product.series.code, r.product.size) for r in results}) == len(results)


def test_a_longer_ok_rail_beats_a_shorter_one_that_needs_approval(catalogue):
    assert check(catalogue, "RNG-4075x11KRE", load=2000, stroke=50, safety=3).status == "approval"
    assert codes(choose(catalogue, load=2000, stroke=50, safety=3), "RNG")[0] == "RNG-4100x16KRE"
    assert codes(choose(catalogue, load=2000, stroke=50, safety=3, centred=1), "RNG")[0] == "RNG-4075x10KRE"


def test_acc_puts_the_kit_first_and_explains_plain_rng(catalogue):
    found = choose(catalogue, load="2 kN", stroke=50, accuracy="Q4", options="ACC")
    assert codes(found)[0] == f"{KIT}-Q4"
    assert reasons(found)["RNG"].startswith("RNG is not made with ACC. Look at RNG-ACC")


def test_vacuum_takes_the_peek_cage(catalogue):
    assert codes(choose(catalogue, load=2000, stroke=50, options="UHV"))[0] == "RNG-4075x10KREV-UHV"


def test_why_not_gives_only_the_cause_that_no_size_mends(catalogue):
    assert reasons(choose(catalogue, load=2000, stroke=50, acceleration=60))["RNG"] == (
        "Acceleration 60 m/s² exceeds 25 m/s² for RNG. With ACC the limit is 150 m/s²."
    )


def test_why_not_speaks_of_the_nearest_miss(catalogue):
    assert reasons(choose(catalogue, load=100, stroke=300))["RNG-ACC"] == (
        "RNG-6400x38KRE-ACC comes nearest. Stroke 300 mm exceeds this set's 250 mm."
    )
    assert (
        "Rail length 75 mm exceeds the 60 mm"
        in reasons(choose(catalogue, load=100, stroke=40, max_length=60))["RNG"]
    )
    assert (
        choose(catalogue, load="60 kN", stroke=50, series="RNG-ACC").rejected[0].nearest.code
        == "RNG-6400x38KRE-ACC"
    )


def test_a_cage_of_another_series_leaves_a_series_alone(catalogue):
    assert codes(choose(catalogue, load=2000, stroke=50, cage="FF-ZW"))[0] == "RNG-4075x10KRE"


def test_a_set_is_adapted_within_its_size_and_keeps_its_choices(catalogue):
    form = read(catalogue, code="N/O-2025x200 HW-15x175 GW", load=1000, stroke=200, accuracy="Q4")
    assert adapt(form.product, form.application).code == "N/O-2025x300-Q4 HW-15x195 GW"
