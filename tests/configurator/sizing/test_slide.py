"""An elastic slide in heat and cold: the worked values, and what the checks and the advice make of them."""

import random

import pytest
from pytest import approx

from configurator.intake.forms import ApplicationForm
from configurator.mechanics import slide
from configurator.model.preload_advice import looser, steps_above, steps_below
from configurator.model.verdicts import APPROVAL
from configurator.sizing.heat_range import STEP_K, AtTemperatures
from configurator.sizing.slide_changes import helpful_changes
from configurator.sizing.suggestions import suggest_for
from tests.helpers import check, choose, read, status

ROLLERS, NEEDLES = "RNG-4150x22KRE", "N/O-62015x450 HW-10x300 GF"
A = {"m1": 20, "m1_x": 10, "m1_z": 50, "stroke": 100, "speed": 0.5, "acceleration": 10, "rail_distance": 100}
N = {"m1": 120, "m1_y": 20, "m1_z": 90, "stroke": 300, "speed": 0.4, "acceleration": 3, "rail_distance": 250}
ALUMINIUM = {"slide_material": "aluminium", "slide_thickness": 20}
LIGHT_N = {"slide_material": "aluminium", "slide_thickness": 40}


def worked(catalogue, code, **more):
    return check(
        catalogue, code, **({**A, "preload": 9} if code == ROLLERS else {**N, "preload": 2.5}) | more
    )


def in_service(result):
    return next(rated for rated in result.analysis.rated.states if rated.state.name == "service")


@pytest.mark.parametrize(
    ("code", "given", "preload_n", "safety", "life_km"),
    [
        (ROLLERS, {"slide_thickness": 20}, 1554, 10.58, 191_500),
        (ROLLERS, {"slide_thickness": 20, "slide_warmer": 4}, 819, 17.25, 1_478_000),
        (ROLLERS, ALUMINIUM | {"slide_thickness": 12}, 1554, 10.82, 226_700),
        (ROLLERS, ALUMINIUM, 1554, 10.60, 202_600),
        (ROLLERS, ALUMINIUM | {"temperature": 15}, 2413, 7.25, 46_300),
        (ROLLERS, ALUMINIUM | {"temperature": 25}, 722, 15.00, 2_106_000),
        (ROLLERS, ALUMINIUM | {"temperature": 35}, 0, 8.98, None),
        (ROLLERS, ALUMINIUM | {"temperature": 10, "base_material": "aluminium"}, 2201, 6.54, 57_500),
        (ROLLERS, ALUMINIUM | {"outer_rails": "base"}, 1554, 9.07, 161_000),
        (ROLLERS, ALUMINIUM | {"outer_rails": "base", "temperature": 25}, 2160, 6.30, 55_400),
        (NEEDLES, LIGHT_N, 3167, 28.78, 1_015_000),
        (NEEDLES, LIGHT_N | {"base_material": "granite", "temperature": 18}, 7950, 12.35, 34_700),
    ],
)
def test_worked_preload_safety_and_life(catalogue, code, given, preload_n, safety, life_km):
    result = worked(catalogue, code, **given)
    rated = in_service(result)
    assert result.analysis.preload_left_n(rated.state) == approx(preload_n, rel=0.01, abs=1)
    assert rated.static_safety == approx(safety, rel=0.01)
    assert life_km is None or rated.life_km == approx(life_km, rel=0.02)


@pytest.mark.parametrize(
    ("code", "given", "expected"),
    [
        (ROLLERS, {}, (849, 849, 563)),
        (ROLLERS, {"slide_thickness": 20}, (669, 495, 482)),
        (ROLLERS, ALUMINIUM | {"slide_thickness": 12}, (320, 121, 271)),
        (ROLLERS, ALUMINIUM | {"temperature": 25}, (474, 302, 398)),
        (ROLLERS, ALUMINIUM | {"outer_rails": "base"}, (475, 305, 400)),
        (NEEDLES, {}, (8834, 8837, 1089)),
        (NEEDLES, LIGHT_N, (2159, 847, 414)),
    ],
)
def test_worked_stiffness_and_frequency_as_assembled(catalogue, code, given, expected):
    response = worked(catalogue, code, **given).response
    assert (response.y_n_per_um, response.z_n_per_um, response.frequency_hz) == approx(expected, rel=0.01)


@pytest.mark.parametrize(
    ("code", "given", "tighter_um"),
    [
        (ROLLERS, ALUMINIUM | {"temperature": 15}, 6.84),
        (ROLLERS, ALUMINIUM | {"temperature": 10, "base_material": "aluminium"}, 4.37),
        (ROLLERS, ALUMINIUM | {"temperature": 25, "outer_rails": "base"}, 4.66),
        (NEEDLES, LIGHT_N | {"base_material": "granite", "temperature": 18}, 8.87),
    ],
)
def test_worked_tightening(catalogue, code, given, tighter_um):
    result = worked(catalogue, code, **given)
    mounting = result.analysis.mountings.in_state(in_service(result).state)
    assert 1000 * mounting.slide.tightening_mm == approx(tighter_um, abs=0.006)


def test_steel_on_steel_at_any_even_temperature_changes_nothing(catalogue):
    result = worked(catalogue, ROLLERS, temperature=70, temperature_min=-20, assembly_temperature=31)
    assert len({rated[1:] for rated in result.analysis.rated.states}) == 1
    assert (
        result.analysis.rated.states[0][1:]
        == in_service(worked(catalogue, ROLLERS, slide_material="steel"))[1:]
    )
    assert status(result, "heat") == "pass"


def test_the_states_and_their_temperatures(catalogue):
    result = worked(
        catalogue, ROLLERS, temperature=30, temperature_min=10, slide_warmer="9 °F", assembly_temperature=22
    )
    assert [rated.state for rated in result.analysis.rated.states] == [
        ("assembly", 22, 22),
        ("service", 30, 35),
        ("service_start", 30, 30),
        ("cold", 10, 15),
        ("cold_start", 10, 10),
    ]


def test_softness_earns_nothing_and_the_worst_state_governs(catalogue):
    rigid, soft = (
        worked(catalogue, ROLLERS),
        worked(catalogue, ROLLERS, **ALUMINIUM | {"slide_thickness": 12}),
    )
    assert (rigid.analysis.static_safety, rigid.analysis.life_km) == approx((10.68, 180_900), rel=1e-3)
    assert in_service(soft).life_km > 1.2 * soft.analysis.life_km
    assert soft.governing_life_km == rigid.governing_life_km
    assert soft.governing_static_safety == rigid.governing_static_safety
    cold = worked(catalogue, ROLLERS, **ALUMINIUM, temperature_min=15, life=100_000)
    assert cold.governing_life_km == approx(46_300, rel=0.02)
    assert status(cold, "as_mounted") == "approval"
    assert "The life is shortest at 15 °C" in cold.check("as_mounted").message.replace("\xa0", " ")


def test_a_lost_preload_needs_approval(catalogue):
    kept, lost = (worked(catalogue, ROLLERS, **ALUMINIUM, temperature=value) for value in (25, 35))
    assert (kept.status, status(kept, "heat")) == ("ok", "note")
    assert (lost.status, status(lost, "heat")) == ("approval", "approval")
    assert lost.remarks.headlines[0].replace("\xa0", " ") == "The preload is lost at 35 °C"


def test_a_preload_that_would_be_lost_if_it_came_out_low_is_a_reservation(catalogue):
    def margins(temperature):
        found = worked(catalogue, ROLLERS, **ALUMINIUM, temperature=temperature).reservations
        return [str(each.headline).replace("\xa0", " ") for each in found if each.id == "preload_margin"]

    assert margins(24) == []
    assert margins(26) == ["No margin if the preload comes out 30 % low"]


@pytest.mark.parametrize(
    ("temperature", "has_note"), [(25, False), (15, False), (25.1, True), (14, True), (70, True)]
)
def test_far_from_room_temperature_a_cage_guide_says_that_it_is_rated_for_steel(
    catalogue, temperature, has_note
):
    result = check(catalogue, ROLLERS, load=500, stroke=50, temperature=temperature)
    assert ("heat" in [note.id for note in result.notes]) == has_note
    assert result.status == "ok"


def test_the_sets_limits_hold_for_base_and_slide_at_both_ends(catalogue):
    assert status(worked(catalogue, ROLLERS, temperature=75, slide_warmer=0), "temperature") == "pass"
    assert status(worked(catalogue, ROLLERS, temperature=75, slide_warmer=60), "temperature") == "fail"
    assert status(worked(catalogue, ROLLERS, temperature_min=-60), "temperature") == "approval"


@pytest.mark.parametrize(("least", "expected"), [(200, "note"), (400, "approval"), (900, "fail")])
def test_a_stiffness_that_is_missed_only_through_the_plate_needs_approval(catalogue, least, expected):
    assert status(worked(catalogue, ROLLERS, **ALUMINIUM, min_stiffness=least), "stiffness") == expected


def test_stiffness_limits_take_the_worst_state(catalogue):
    assert (
        status(worked(catalogue, ROLLERS, **ALUMINIUM, min_stiffness=200, temperature=35), "stiffness")
        == "approval"
    )


def test_rollers_get_more_preload_where_heat_would_take_the_tables_away(catalogue):
    result = check(catalogue, ROLLERS, **A, **ALUMINIUM, temperature=28)
    analysis = result.analysis
    assert analysis.preload_pct > analysis.contacts.preloading.usual_pct
    assert analysis.keeps(0.7 * analysis.preload_pct)
    assert not analysis.keeps(0.7 * (analysis.preload_pct - 0.5))
    assert result.status == "ok"
    assert f"Set the preload to {analysis.preload_pct:g}" in result.check("preload").headline
    torque = next(
        fact for fact in result.product.documents.mounting(result.application) if "torque" in str(fact.label)
    )
    assert torque.value.value == approx(analysis.set_screw_torque_ncm)


def test_needles_never_get_more_than_the_tables_preload_unasked(catalogue):
    result = check(catalogue, NEEDLES, **N, **LIGHT_N, temperature=24)
    assert result.analysis.preload_pct == result.analysis.contacts.preloading.usual_pct
    assert status(result, "heat") == "approval"


@pytest.mark.parametrize("seed", range(14))
def test_the_advised_preload_is_the_one_that_trying_every_candidate_finds(catalogue, seed):
    rng = random.Random(seed)
    heat = {
        "temperature": rng.uniform(20, 31),
        "temperature_min": rng.uniform(15, 20),
        "life": 10 ** rng.uniform(3, 5.3),
    }
    analysis = check(catalogue, ROLLERS, **A, **ALUMINIUM, **heat).analysis
    table = analysis.contacts.preloading
    below = [table.usual_pct, *steps_below(table.usual_pct, table.least_pct)]

    def holds(pct):
        return analysis.keeps(pct) and analysis.suffices(analysis.at([pct])[0])

    def has_margin(pct):
        return analysis.keeps(looser(pct, 1.3)) and holds(pct) and holds(1.3 * pct)

    candidates = below + steps_above(table.usual_pct, table.most_pct)
    best = next(filter(has_margin, candidates), None) or next(filter(holds, candidates), table.usual_pct)
    assert analysis.preload_pct == best


@pytest.mark.parametrize(
    "more", [{}, {"slide_warmer": 2}, {"outer_rails": "base"}, {"base_material": "aluminium"}]
)
def test_the_range_in_which_a_set_holds_agrees_with_its_checks(catalogue, more):
    given = ALUMINIUM | {"life": 50_000} | more
    result = worked(catalogue, ROLLERS, **given)
    found = AtTemperatures(result.guide, result.analysis, result.analysis.mountings.structure).find_range()
    for end_c, outwards in zip(found.holds_c, (-STEP_K, STEP_K), strict=True):
        assert worked(catalogue, ROLLERS, **given, temperature=end_c).status == "ok"
        assert worked(catalogue, ROLLERS, **given, temperature=end_c + outwards).status != "ok"


def test_each_change_that_is_suggested_for_a_set_mends_it(catalogue):
    given = ALUMINIUM | {"temperature": 34, "temperature_min": 24}
    changes = {name: value for _text, name, value in helpful_changes(worked(catalogue, ROLLERS, **given))}
    assert changes == {"slide_material": "steel", "base_material": "aluminium", "assembly_temperature": 29}
    assert all(
        worked(catalogue, ROLLERS, **given | {name: value}).status == "ok" for name, value in changes.items()
    )
    ((_text, name, thickness),) = helpful_changes(
        worked(catalogue, ROLLERS, slide_material="aluminium", min_stiffness=350)
    )
    assert name == "slide_thickness"
    assert (
        worked(
            catalogue, ROLLERS, slide_material="aluminium", min_stiffness=350, slide_thickness=thickness
        ).status
        == "ok"
    )


def test_a_list_ranks_by_the_states_and_suggests_what_helps(catalogue):
    mild = A | {
        "series": "RNG",
        "slide_material": "aluminium",
        "temperature": 24,
        "temperature_min": 14,
        "life": 50_000,
    }
    leader = choose(catalogue, **mild).results[0]
    assert leader.status == "ok"
    assert leader.code != choose(catalogue, **A, series="RNG", life=50_000).results[0].code
    assert check(catalogue, leader.code, **mild).governing_life_km == leader.governing_life_km
    hot = A | {"series": "RNG", "slide_material": "aluminium", "temperature": 70, "max_length": 200}
    found = choose(catalogue, **hot)
    assert found.results[0].verdict == APPROVAL
    changes = [each.change for each in suggest_for(found, read(catalogue, **hot).application, catalogue)]
    assert {"slide_material": "steel"} in changes


@pytest.mark.parametrize(
    ("given", "headline"),
    [
        ({"slide_thickness": 51}, "too thick"),
        ({"slide_thickness": 1.5}, "too thin"),
        ({"slide_material": "steel"}, "assumed to be 20"),
        ({"slide_thickness": 20, "m1": 2}, "weighs 2.8"),  # 150 × 119 × 20 mm of steel
    ],
)
def test_a_slide_says_what_is_doubtful_about_it(catalogue, given, headline):
    assert headline in worked(catalogue, ROLLERS, **given).check("slide").headline
    assert status(worked(catalogue, ROLLERS, slide_thickness=50), "slide") == "pass"


def test_no_equilibrium_needs_approval(catalogue, monkeypatch):
    monkeypatch.setattr(slide, "MOST_STEPS", 1)
    result = worked(catalogue, ROLLERS, **ALUMINIUM)
    assert result.status == "approval"
    assert "could not be solved" in result.check("as_mounted").message


@pytest.mark.parametrize("code", ["RSD-3150x20AA", "RWS 1808 125/125x84"])
def test_a_cage_guide_without_a_known_section_needs_approval_where_heat_matters(catalogue, code):
    given = {"load": 100, "stroke": 50, "rail_distance": 60, "slide_material": "aluminium"}
    assert status(check(catalogue, code, **given), "heat") == "pass"
    assert status(check(catalogue, code, **given, temperature=21), "heat") == "approval"
    assert status(check(catalogue, code, **given, min_stiffness=1), "stiffness") == "approval"


def test_heat_adds_to_the_parallelism_of_two_profile_rails(catalogue):
    given = {
        "load": 1000,
        "stroke": 200,
        "rail_distance": 300,
        "slide_material": "aluminium",
        "parallelism": 2,
    }
    mild, hot = (check(catalogue, "SHS25V2+640L-II", **given, temperature=value) for value in (24, 40))
    assert "15.8" in mild.check("parallelism").message  # 2 + (23 − 11.5) · 4 · 0.3
    assert status(mild, "parallelism") == "note"
    assert status(hot, "parallelism") == "approval"


def test_roller_units_say_that_slide_and_base_are_not_rated(catalogue):
    assert (
        status(check(catalogue, "LR4095", load=1000, stroke=200, rail_distance=300, slide_warmer=5), "heat")
        == "note"
    )


@pytest.mark.parametrize(
    ("given", "field", "words"),
    [
        ({"rail_distance": "", "slide_warmer": 3}, "rail_distance", "need the distance"),
        ({"slide_material": "granite"}, "slide_material", "is none of steel"),
        ({"temperature_min": 25}, "temperature_min", "the warm end"),
        ({"slide_warmer": -300}, "slide_warmer", "absolute zero"),
        ({"slide_thickness": 0.2}, "slide_thickness", "at least 1"),
    ],
)
def test_bad_input_names_its_field(catalogue, given, field, words):
    form = ApplicationForm({"load": 100, "stroke": 50, "rail_distance": 80} | given, catalogue)
    assert words in form.errors[field][0]


@pytest.mark.parametrize(
    ("code", "given"),
    [
        ("RNG-4250x50KRE", {"load": 200, "rail_distance": 40, "temperature": 60, "preload": 3}),
        ("CRW2-165C33", {"load": 500, "rail_distance": 60, "temperature": 25, "preload": 0.5}),
    ],
)
def test_elements_that_a_bowed_slide_jams_are_no_preload(catalogue, code, given):
    heat = check(catalogue, code, stroke=50, slide_material="aluminium", **given).check("heat")
    assert heat.status == APPROVAL
    assert "which the bowed slide jams" in heat.message


def test_the_advice_names_the_cause(catalogue):
    warm = check(catalogue, NEEDLES, **N, slide_warmer=5).check("heat").message
    assert "Keep the slide as warm as the base." in warm
    assert "material" not in warm
    assert not worked(catalogue, ROLLERS, **ALUMINIUM).check("heat").checked


def test_a_list_says_when_one_material_would_allow_a_far_lighter_set(catalogue):
    given = {
        "m1": 100,
        "stroke": 500,
        "rail_distance": 300,
        "series": "SHS",
        "slide_material": "aluminium",
        "temperature": 40,
    }
    found = choose(catalogue, **given)
    assert "Heat takes 69" in found.results[0].check("parallelism").headline
    changes = [each.change for each in suggest_for(found, read(catalogue, **given).application, catalogue)]
    assert {"base_material": "aluminium"} in changes
