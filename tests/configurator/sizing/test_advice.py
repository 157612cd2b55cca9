"""From a verdict to a recommendation. The worked values come from an independent implementation."""

import json
from pathlib import Path

import pytest
from pytest import approx

from catalog import snapshot
from catalog.models import Limit, Rail, Series
from configurator.sizing import alternatives, shortlist
from configurator.sizing.assessment import assess
from configurator.sizing.decoding import decode
from configurator.sizing.suggestions import suggest_for
from configurator.sizing.ways_out import nearest_without
from tests.configurator import seeded
from tests.helpers import KIT, check, choose, codes, read

LONG = {"code": "N/O-62015x500 HW-10x350 GF", "load": 5000, "stroke": 300}
SAW = {"m1": 25, "m1_z": 80, "f1_fx": 10, "f1_fz": -20, "f1_z": 130, "stroke": 400, "rail_distance": 180}
SAW |= {"speed": 0.8, "acceleration": 8, "life_hours": 40_000, "cycles": 30}
LIFT = {"m1": 15, "m1_z": 70, "orientation": "vertical", "rail_distance": 90, "stroke": 100}
LIFT |= {"speed": 0.3, "acceleration": 5}
WIDE = {"m1": 2.93, "m1_z": 26, "rail_distance": 257, "stroke": 29, "speed": 0.3, "acceleration": 5}
RWS = "RWS 1808 125/125x22"


def reserved(result):
    return [reservation.id for reservation in result.reservations]


def leader(catalogue, **parameters):
    return choose(catalogue, **parameters).results[0]


@pytest.mark.parametrize(
    ("parameters", "preload_pct", "life_km", "tighter_km"),
    [
        (LONG | {"life": 50_000}, 3, 104_450, 59_800),
        (SAW | {"code": "N/O-62015x450-Q4 HW-10x250 GF"}, 4, 142_300, 59_570),
    ],
)
def test_the_preload_holds_when_it_comes_out_high(catalogue, parameters, preload_pct, life_km, tighter_km):
    result = check(catalogue, **parameters)
    assert result.analysis.preload_pct == preload_pct
    assert result.analysis.life_km == approx(life_km, rel=0.002)
    assert result.analysis.life_if_tighter_km == approx(tighter_km, rel=0.002)
    assert result.status == "ok"
    assert reserved(result) == ["stroke_reserve"]


def test_without_a_preload_that_has_a_margin_the_highest_that_holds_gets_a_reservation(catalogue):
    least = check(catalogue, **LONG, preload=2).analysis
    result = check(catalogue, **LONG, stroke_reserve=0, life=round(least.life_if_tighter_km * 1.01))
    assert result.analysis.preload_pct == 2.5
    assert result.status == "ok"
    assert reserved(result) == ["preload_margin"]


def test_a_preload_that_is_asked_for_can_get_the_reservation(catalogue):
    result = check(catalogue, **LONG, stroke_reserve=0, life=50_000, preload=4)
    assert (result.status, result.analysis.preload_pct) == ("ok", 4)
    assert "which would leave only a life of 29,000 km" in result.reservations[0].message


def test_the_margin_is_not_bought_with_a_stiffness_that_is_asked_for(catalogue):
    code = "N/O-62015x450-Q4 HW-10x240 GF"
    places = (check(catalogue, code, **SAW, preload=pct).analysis.places for pct in (4, 5))
    stiffness = [min(place.response.least_n_per_um for place in along) for along in places]
    result = check(catalogue, code, **SAW, min_stiffness=round(sum(stiffness) / 2))
    assert (result.status, result.analysis.preload_pct) == ("ok", 5)
    assert reserved(result) == ["preload_margin"]


def test_a_lowered_preload_says_what_stiffness_it_costs(catalogue):
    result = check(catalogue, **LONG, life=50_000)
    share = 1 - result.response.least_n_per_um / check(catalogue, **LONG).response.least_n_per_um
    assert f"That costs {100 * share:.0f} % of the stiffness" in result.check("preload").message


@pytest.mark.parametrize(
    ("parameters", "expected"),
    [
        ({"code": KIT, "stroke": 52.38}, []),  # 55 mm is 5 % more
        ({"code": KIT, "stroke": 52.4}, ["stroke_reserve"]),
        ({"code": RWS, "stroke": 20}, []),  # 2 mm is more than 5 %
        ({"code": RWS, "stroke": 20.1}, ["stroke_reserve"]),
        ({"code": KIT, "stroke": 55, "stroke_reserve": 0}, []),
        ({"code": KIT, "stroke": 40, "stroke_reserve": 16}, ["stroke_reserve"]),
        ({"code": KIT}, []),
        ({"code": KIT, "stroke": 56}, []),  # it fails instead
        (
            {"code": "RNG-4250x34KRE-ACC", "stroke": 170},
            ["stroke_reserve"],
        ),  # room for 171.6, not the listed 180
        ({"code": "SHS15V2UU+460L-II", "stroke": 266}, ["stroke_reserve"]),
        ({"code": "LR4095", "stroke": 500, "orientation": "vertical", "rail_distance": 900}, []),
        ({"code": KIT, "rail_distance": 71.6}, []),
        ({"code": KIT, "rail_distance": 72}, ["cage_ratio"]),
        ({"code": RWS, "rail_distance": 114}, []),  # 125 − 22 / 2
        ({"code": RWS, "rail_distance": 115}, ["cage_ratio"]),
        ({"code": "RSD-6400/200x33AL", "rail_distance": 201}, ["cage_ratio"]),  # only the short rail carries
        ({"code": "RNG-4100x16KRE", "incline": 29.9}, []),
        ({"code": "RNG-4100x16KRE", "incline": 30}, ["creep"]),
        ({"code": RWS, "orientation": "vertical"}, ["creep"]),
        ({"code": KIT, "orientation": "vertical"}, []),
        ({"code": "SHS15V2UU+460L-II", "orientation": "vertical", "rail_distance": 900}, []),
    ],
)
def test_reservations(catalogue, parameters, expected):
    assert reserved(check(catalogue, **parameters)) == expected


@pytest.mark.django_db
def test_an_admin_sets_the_limits_and_a_makers_reserve_replaces_them():
    plain = {"code": "RNG-4100x16KRE", "stroke": 50, "incline": 20, "rail_distance": 60}
    assert reserved(check(snapshot.current(), **plain)) == []
    for name, value in {"stroke_reserve_pct": 20, "cage_ratio": 1.5, "creep_incline_deg": 15}.items():
        Limit.objects.filter(name=name).update(value=value)
    assert reserved(check(snapshot.current(), **plain)) == ["stroke_reserve", "cage_ratio", "creep"]
    Series.objects.filter(code="RNG").update(stroke_reserve_pct=1)
    assert "stroke_reserve" not in reserved(check(snapshot.current(), **plain))
    assert "stroke_reserve" in reserved(check(snapshot.current(), **plain, stroke_reserve=10))
    Limit.objects.filter(name="preload_scatter").update(value=1)
    assert check(snapshot.current(), **LONG, life=50_000).analysis.preload_pct == 4


def test_on_a_vertical_axis_a_kit_with_anti_creep_leads_and_says_why(catalogue):
    found = shortlist.make_shortlist(choose(catalogue, **LIFT).results)
    assert found.recommended.code == "RNG-4200x28KRE-ACC"
    assert "Anti-creep, because the axis is vertical." in str(found.reason)
    assert str(found.reason).endswith("30 mm of stroke to spare.")


@pytest.mark.django_db
def test_on_a_steep_axis_a_series_with_optional_anti_creep_is_offered_with_it():
    Rail.objects.filter(profile__series__code="RSDE").update(confirmed=True)
    found = leader(snapshot.current(), **LIFT, series="RSDE")
    assert (found.status, found.code[-4:], reserved(found)) == ("ok", "-ACC", [])


def test_the_cage_spans_a_wide_rail_distance_and_a_short_set_is_the_lightest(catalogue):
    found = shortlist.make_shortlist(choose(catalogue, **WIDE).results)
    assert found.recommended.product.cage_length_mm >= 257
    (lightest,) = [runner.result for runner in found.runners_up if "Lightest" in map(str, runner.best_at)]
    assert lightest.product.rail_length_mm == 50
    assert "cage_ratio" in reserved(lightest)


def test_another_makers_set_without_reservations_leads_the_preferred_makers_with_one(catalogue):
    found = choose(catalogue, **LIFT | {"stroke": 400}).results
    assert (found[0].product.series.maker.code, reserved(found[0])) == ("THK", [])
    assert any(r.status == "ok" and reserved(r) == ["creep"] for r in found)


def test_selection_keeps_the_reserve_and_drops_it_only_where_the_room_is_too_short(catalogue):
    wanted = {"load": 500, "stroke": 68, "series": "RNG"}
    assert codes(choose(catalogue, **wanted))[0] == "RNG-4125x20KRE"
    tight = choose(catalogue, **wanted, max_length=100)
    assert (tight.results[0].code, reserved(tight.results[0])) == ("RNG-4100x14KRE", ["stroke_reserve"])
    suggested = suggest_for(tight, tight.results[0].application, catalogue)
    assert [suggestion.change for suggestion in suggested] == [{"max_length": 125}, {"series": ""}]


@pytest.mark.parametrize(
    ("parameters", "stroke"),
    [
        ({"stroke": 50}, "52.5"),
        ({"stroke": 50, "stroke_reserve": 0}, "50"),
        ({"stroke": 54}, "55"),
        ({}, "55"),
    ],
)
def test_a_kits_order_text_states_the_stroke_with_as_much_reserve_as_it_has(catalogue, parameters, stroke):
    result = check(catalogue, KIT, **parameters)
    assert str(result.product.documents.bom(result.application)[0].description).endswith(
        f"stroke of {stroke} mm"
    )


def test_alternatives_add_no_reserve_to_the_stroke_that_they_match(catalogue):
    form = read(catalogue, code="N/O-62015x500 HW-10x350 GF", stroke_reserve=50)
    strokes = [
        found.result.product.max_stroke_mm for found in alternatives.find(form.product, form.application)
    ]
    assert 300 <= min(filter(None, strokes)) < 315


def test_alternatives_on_a_vertical_axis_have_cages_that_suit_it(catalogue):
    form = read(catalogue, code="RNG-4250x34KRE-ACC", **LIFT)
    found = {
        a.result.product.series.code: a.result for a in alternatives.find(form.product, form.application)
    }
    assert found["RSD"].status == "approval"
    assert found["RSDE"].code.endswith("-ACC")


@pytest.mark.parametrize(
    ("parameters", "reservation", "nearest"),
    [
        (LONG, "stroke_reserve", "N/O-62015x500 HW-10x342 GF"),
        ({"code": "RNG-4100x16KRE-Q4", "load": 500, "stroke": 56}, "stroke_reserve", "RNG-4100x15KRE-Q4"),
        (LIFT | {"code": "RNG-4150x21KRE"}, "creep", "RNG-4200x28KRE-ACC"),
        (WIDE | {"code": "RNG-4050x7KRE"}, "cage_ratio", "RNG-6300x42KRE"),
        ({"code": "SHS15V2UU+460L-II", "load": 100, "stroke": 266}, "stroke_reserve", "SHS15V2UU+520L-II"),
        ({"code": KIT, "load": 100, "stroke": 54, "max_length": 100}, "stroke_reserve", "RNG-6100x8KRE-ACC"),
        (WIDE | {"code": "RNG-4050x7KRE", "max_length": 50}, "cage_ratio", None),
    ],
)
def test_the_nearest_set_without_a_reservation(catalogue, parameters, reservation, nearest):
    result = check(catalogue, **parameters)
    assert reservation in reserved(result)
    found = nearest_without(result, reservation)
    assert (found and found.code) == nearest


def test_every_way_out_loses_its_reservation_and_nothing_else(catalogue):
    mended = set()
    for parameters in [*seeded.applications(15, seed=2), {"load": 5000, "stroke": 300, "life": 180_000}]:
        for result in choose(catalogue, **parameters).results[:16]:
            for reservation in result.reservations:
                if found := nearest_without(result, reservation.id):
                    linked = check(catalogue, found.code, **parameters)
                    assert linked.verdict <= result.verdict
                    assert set(reserved(linked)) <= set(reserved(result)) - {reservation.id}
                    mended.add(reservation.id)
    assert mended == {"stroke_reserve", "cage_ratio", "creep", "preload_margin"}


def test_no_set_of_version_0_2_0_has_a_worse_status_except_for_its_least_speed(catalogue):
    """The file holds what that version offered for these applications."""
    offered_then = json.loads((Path(__file__).parent / "offered-by-0.2.0.json").read_text())
    order, too_fast = ["ok", "approval", "fail"], 0
    for parameters, then in zip(seeded.applications(len(offered_then)), offered_then, strict=True):
        application, unharmed = read(catalogue, **parameters).application, []
        for code, status_then in then.items():
            result = assess(decode(code, catalogue, application), application)
            if order.index(result.status) <= order.index(status_then):
                unharmed.append(order.index(status_then))
                continue
            too_fast += 1
            assert "cycles" in parameters
            assert {c.id for c in result.checks if c.status == result.verdict} <= {"speed", "life"}
        if unharmed:
            assert order.index(leader(catalogue, **parameters).status) <= min(unharmed)
    assert too_fast
