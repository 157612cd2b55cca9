"""Where a check changes its verdict, and the margins by which near misses are ranked."""

import pytest
from pytest import approx

from catalog import snapshot
from catalog.models import MotionLimit, SeriesOption
from configurator.mechanics import contacts
from configurator.model import offset_check
from configurator.model.offset_check import _newly_missed
from configurator.model.preload_advice import Trial, highest_with_margin
from configurator.model.verdicts import APPROVAL, FAIL, NOTE, PASS, Check, Finding
from configurator.sizing.assessment import Result, motion, screen
from configurator.sizing.assessment.remarks import collect_remarks
from tests.helpers import KIT, check, read, status

PLAIN = "RNG-4100x16KRE"
# PM rates the kit at C = 11,775 N and C0 = 14,700 N, with 1.15 in its life formula.
KIT_KM = 1.15 * (11_775 / 2000) ** (10 / 3) * 100


def loaded(catalogue, code=KIT, **parameters):
    return check(catalogue, code, **{"load": 2000, "stroke": 50, **parameters})


def made_up(**statuses):
    return [Check.from_findings(name, [Finding(found, name)], "") for name, found in statuses.items()]


@pytest.mark.parametrize(
    ("code", "parameters", "check_id", "margin"),
    [
        (KIT, {"safety": 5}, "static_safety", 14_700 / 2000 / 5),
        (KIT, {"safety": 10}, "static_safety", 14_700 / 2000 / 10),
        (KIT, {"life": 50_000}, "life", KIT_KM / 50_000),
        (KIT, {"max_length": 80}, "envelope", 80 / 100),
        (KIT, {"rail_distance": 10}, "envelope", 10 / 19),
        (PLAIN, {"speed": "125 m/min"}, "speed", 50 / 125),
        (PLAIN, {"acceleration": 40}, "acceleration", 25 / 40),
        ("RSDE-4280x30KRE-ACCI-SS", {}, "options", 240 / 280),
    ],
)
def test_a_margin_is_what_there_is_over_what_is_needed(catalogue, code, parameters, check_id, margin):
    assert loaded(catalogue, code, **parameters).check(check_id).margin == approx(margin)


@pytest.mark.parametrize(
    ("code", "parameters", "check_id"),
    [
        ("RSDE-4240x30KRE-ACCI", {}, "options"),
        (PLAIN, {"options": "SS"}, "options"),
        (PLAIN, {"options": "ACC"}, "options"),
        ("RNG-4100x16KREV-UHV-CL", {}, "options"),
        (KIT, {"accuracy": "Q4"}, "accuracy"),
        ("N/O-2025x600 HW-15x600 GF", {}, "stroke"),
    ],
)
def test_what_is_not_a_matter_of_degree_fails_with_no_margin(catalogue, code, parameters, check_id):
    found = check(catalogue, code, load=2000, **parameters).check(check_id)
    assert found.status == FAIL
    assert found.margin == 0


def test_another_grade_rules_out_the_series_only_if_it_is_not_made(catalogue):
    (made,) = loaded(catalogue, accuracy="Q2").check("accuracy").findings
    (not_made,) = loaded(catalogue, "RWS 1808 125/125x22", accuracy="Q2").check("accuracy").findings
    assert not made.whole_series
    assert not_made.status == FAIL
    assert not_made.whole_series
    assert not_made.margin == 0


def test_two_guides_collide_only_closer_than_their_width(catalogue):
    assert status(loaded(catalogue, rail_distance=19), "envelope") == "pass"
    assert status(loaded(catalogue, rail_distance=18.9), "envelope") == "fail"


def test_a_single_rail_has_nothing_to_collide_with(catalogue):
    assert status(loaded(catalogue, "SHS25V2UU+1000L", rail_distance=10), "envelope") == "pass"


def test_a_level_axis_gets_no_note_on_its_weight(catalogue):
    assert status(loaded(catalogue), "orientation") == "pass"


def test_hours_are_the_life_over_the_distance_run_in_an_hour(catalogue):
    result, km_per_hour = loaded(catalogue, cycles=100), 2 * 50 * 100 * 60 / 1e6
    assert result.life_h == approx(KIT_KM / km_per_hour)
    assert result.governing_life_h == approx(min(KIT_KM, result.analysis.life_km) / km_per_hour)


def test_there_are_no_hours_without_a_pace_or_without_a_load(catalogue):
    for result in (loaded(catalogue), check(catalogue, KIT, stroke=50, cycles=100)):
        assert result.life_h is None
        assert result.governing_life_h is None


def test_a_life_is_shown_as_an_estimate_only_where_the_analysis_governs(catalogue):
    assert loaded(catalogue).shown_life.estimate
    assert not loaded(catalogue, "LR2565Z").shown_life.estimate


def test_screening_stops_at_the_first_failure_and_not_before(catalogue):
    sound, weak = (read(catalogue, code=KIT, load=load, stroke=50) for load in (1000, 8000))
    assert screen(sound.product, sound.application).rating is not None
    assert [c.id for c in screen(weak.product, weak.application).checks] == ["stroke", "static_safety"]


def test_every_check_is_listed_once_and_failures_come_first(catalogue):
    form = read(catalogue, code=KIT)
    checks = made_up(stroke=PASS, life=APPROVAL, speed=NOTE, options=FAIL)
    result = Result(form.product, form.application, None, tuple(checks))
    assert [found.id for found in result.objections] == ["options", "life"]
    assert [found.id for found in result.notes] == ["speed"]
    assert [found.id for found in result.passes] == ["stroke"]


def test_remarks_object_to_failures_first_and_to_no_note():
    remarks = collect_remarks(made_up(stroke=PASS, life=APPROVAL, speed=NOTE, options=FAIL), [])
    assert [remark.id for remark in remarks.objections] == ["options", "life"]
    assert [remark.id for remark in remarks.notes] == ["speed"]


def test_the_worst_finding_speaks_for_its_cause():
    mild = Check.from_findings("as_mounted", [Finding(APPROVAL, "Short with preload", cause="life")], "")
    grave = Check.from_findings("life", [Finding(FAIL, "Short", cause="life")], "")
    assert [remark.kind for remark in collect_remarks([mild, grave], []).objections] == ["fail"]


def test_a_table_of_moves_owns_up_to_its_return_and_its_stroke(catalogue):
    form = read(catalogue, code=KIT, load=2000, start=5, move1_to=40, move2_to=20, speed=0.1, acceleration=5)
    assumed = {found.parameter: found.value for found in motion.assumptions(form.application)}
    assert assumed["move3_to"] == 5
    assert assumed["stroke"] == 40
    assert "move1_acceleration" not in assumed


def test_an_acceleration_that_was_not_given_is_owned_up_to(catalogue):
    form = read(catalogue, code=KIT, load=2000, stroke=50, speed=0.5)
    assumed = {found.parameter: found.value for found in motion.assumptions(form.application)}
    assert assumed["acceleration"] == approx(0.5**2 / 0.05)


@pytest.mark.parametrize(("cycles", "expected"), [(199, "pass"), (201, "approval")])
def test_a_stroke_must_fit_into_its_time(catalogue, cycles, expected):
    # A stroke takes 0.05 / 0.5 + 0.5 / 10 = 0.15 s, which makes 200 cycles a minute.
    assert status(loaded(catalogue, speed=0.5, acceleration=10, cycles=cycles), "motion") == expected


@pytest.mark.parametrize(("speed", "expected"), [(0.5, "pass"), (0.51, "note")])
def test_a_speed_that_the_stroke_is_too_short_for_gets_a_note(catalogue, speed, expected):
    # The ramps meet at √(5 · 0.05) = 0.5 m/s.
    assert status(loaded(catalogue, speed=speed, acceleration=5, cycles=10), "motion") == expected


def test_a_life_that_passes_states_its_margin(catalogue):
    assert loaded(catalogue, life=20_000).check("life").findings[0].margin == approx(KIT_KM / 20_000)


@pytest.mark.django_db
def test_a_series_with_no_known_motion_limits_needs_approval_once_it_moves():
    MotionLimit.objects.filter(series__code="RNG").delete()
    catalogue = snapshot.current()
    moving = loaded(catalogue, PLAIN, speed=0.1, acceleration=1)
    assert status(moving, "speed") == "approval"
    assert status(moving, "acceleration") == "approval"
    assert status(loaded(catalogue, PLAIN), "speed") == "pass"


def test_a_set_whose_contacts_cannot_be_solved_is_not_ok(catalogue, monkeypatch):
    monkeypatch.setattr(contacts, "MOST_STEPS", 0)
    result = loaded(catalogue, PLAIN, centred=1)
    assert status(result, "as_mounted") == "approval"
    assert result.status == "approval"


def test_space_counts_as_checked_only_if_a_limit_is_given(catalogue):
    assert not loaded(catalogue).check("envelope").checked
    assert loaded(catalogue, max_length=100).check("envelope").checked


def test_a_load_without_a_stroke_says_that_the_stroke_is_assumed(catalogue):
    assert status(check(catalogue, KIT, load=2000), "application") == "note"
    assert "application" not in [found.id for found in loaded(catalogue).checks]


def test_a_stiffness_at_a_point_off_the_centre_line_needs_the_rail_distance(catalogue):
    asked = {"load": 100, "min_stiffness": 1, "point_z": 30}
    assert status(loaded(catalogue, **asked), "stiffness") == "approval"
    assert status(loaded(catalogue, **asked, rail_distance=50), "stiffness") == "note"


def test_a_preload_that_uses_up_the_static_safety_needs_approval(catalogue):
    # 100 N alone leave a safety of 147. The preload is at least 20 % of 14 · 785 N, which leaves under 7.
    result = loaded(catalogue, load=100, preload=20, safety=10, life=1, centred=1)
    assert status(result, "static_safety") == "pass"
    assert status(result, "as_mounted") == "approval"


def test_the_hours_that_are_shown_follow_from_the_life(catalogue):
    result = loaded(catalogue, cycles=100)
    assert "70,6" in result.check("life").message  # 42,377 km at 0.6 km an hour
    assert result.shown_hours is not None
    assert loaded(catalogue).shown_hours is None


@pytest.mark.parametrize("code", [PLAIN, "LR2565Z"])
def test_an_acceleration_that_is_not_given_counts_as_not_checked(catalogue, code):
    assert not loaded(catalogue, code).check("acceleration").checked


def test_the_formulas_name_the_exponent_and_the_reductions(catalogue):
    rollers, balls = loaded(catalogue), loaded(catalogue, "SHS25V2UU+1000L-II")
    assert "(C · FT · FH / (fW · P))^(10/3)" in str(rollers.check("life").formula)
    assert "(C · fC / (fW · P))³" in str(balls.check("life").formula)
    assert rollers.check("static_safety").formula == "S0 = C0 · FT · FH / P0"


@pytest.mark.django_db
def test_an_option_that_no_series_is_made_with_fails():
    SeriesOption.objects.filter(option__code="SF").delete()
    found = loaded(snapshot.current(), PLAIN, options="SF").check("options")
    assert found.status == FAIL
    assert found.margin == 0


def test_a_set_is_fully_checked_only_against_an_application(catalogue):
    assert loaded(catalogue).fully_checked
    assert not check(catalogue, KIT).fully_checked


def test_a_deflection_below_one_micrometre_can_meet_its_limit(catalogue):
    # 10 N on contacts of well over 100 N/µm move the slide by less than 0.1 µm.
    assert status(loaded(catalogue, load=10, centred=1, max_deflection=0.5), "stiffness") == "note"


def test_a_lever_is_judged_on_its_worst_side():
    assert _newly_missed(required=2, as_entered=3, with_lever=[2.5, 1.5, None]) == 1.5


def test_no_preload_is_advised_for_its_margin_that_does_not_hold_itself():
    # Only 4 % holds. 3 % would hold if it came out a third high, but not as it is set.
    def margins(preloads_pct):
        return [1.1 if 3.8 <= pct <= 4.2 else 0.9 for pct in preloads_pct]

    trial = Trial(margins, margin_unloaded=lambda pct: 2, margin_at_best=lambda: 2)
    assert highest_with_margin(holding_pct=4, usual_pct=4, least_pct=2, scatter=4 / 3, trial=trial) is None


@pytest.mark.parametrize(
    "parameters", [{"m1": 30, "acceleration": 25}, {"load": 1500, "orientation": "vertical"}]
)
def test_a_lever_is_never_skipped_where_it_would_make_the_set_miss(catalogue, parameters):
    application = parameters | {"stroke": 20, "rail_distance": 60}
    plain = check(catalogue, "RNG-4050x8KRE", **application, preload=9)
    levered = [plain.analysis.under(other) for other in plain.application.with_levers(9)]
    least = min(rated.static_safety for rated in levered)
    assert 1.01 * least < plain.analysis.static_safety
    assert not offset_check._is_far_from_its_limits(
        check(catalogue, "RNG-4050x8KRE", **application, preload=9, safety=max(1, 1.01 * least)).analysis,
        plain.application.with_levers(9),
    )


def test_a_spare_stroke_of_less_than_a_millimetre_counts_in_full(catalogue):
    assert check(catalogue, "RNG-4100x14KRE-ACC", stroke=54.5, stroke_reserve=0.5).reservations == ()
    assert check(catalogue, "RNG-4100x14KRE-ACC", stroke=54.5, stroke_reserve=0.6).reservations
