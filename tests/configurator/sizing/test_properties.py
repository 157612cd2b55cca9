import math
import re

from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.snapshot import grouped
from configurator.families import FAMILIES, sizable_series
from configurator.sizing.assessment import screen
from configurator.sizing.ranking import rank, rank_within_size
from orders.pricing import priceable
from tests.configurator.strategies import applications
from tests.helpers import check, choose, parts, read


def essence(result):
    product = result.product
    return (
        result.code,
        product.series.code,
        result.status,
        (product.rail_length_mm, product.cage_length_mm, product.max_stroke_mm, product.mass_g),
        (result.c_dyn_n, result.c0_n, result.life_km, result.static_safety),
        [(c.id, c.status, c.message) for c in result.checks],
        parts(result),
    )


@given(applications)
@settings(max_examples=200)
def test_every_offered_code_parses_back_to_its_set_and_passes_its_own_check(catalogue, parameters):
    for offered in choose(catalogue, **parameters).results:
        assert offered.status != "fail"
        assert essence(check(catalogue, offered.code, **parameters)) == essence(offered)
        maker, lines = offered.product.series.maker, offered.product.bom(offered.application)
        asked = {o for line in lines for part in line.components for o in (*part.options, *line.unstated)}
        assert {(maker, option) for option in asked} <= set(priceable.options(catalogue))


@given(applications)
def test_every_series_is_offered_or_explained(catalogue, parameters):
    found = choose(catalogue, **parameters)
    offered = {result.product.series.code for result in found.results}
    assert sorted([*offered, *(miss.series.code for miss in found.rejected)]) == sorted(
        sizable_series(catalogue)
    )
    assert all(miss.reason for miss in found.rejected)


@given(applications, st.floats(1, 50))
@settings(max_examples=60)
def test_more_load_never_gives_a_longer_life_or_a_better_verdict(catalogue, parameters, factor):
    loads = [name for name, value in parameters.items() if value and re.fullmatch(r"load|m\d|f\d_f.", name)]
    heavier = parameters | {name: parameters[name] * factor for name in loads}
    for light in choose(catalogue, **parameters).results:
        heavy = check(catalogue, light.code, **heavier)
        assert (heavy.life_km or 0) <= (light.life_km or 0) * (1 + 1e-9)
        assert heavy.verdict >= light.verdict


@given(applications, st.data())
@settings(max_examples=60)
def test_a_code_survives_case_spacing_and_other_signs(catalogue, parameters, data):
    for offered in choose(catalogue, **parameters).results:
        typed = offered.code.replace("x", data.draw(st.sampled_from(["X", "×", "*", " x "])))
        typed = typed.replace("-", data.draw(st.sampled_from(["–", " - ", " ", "‑"])))
        assert check(catalogue, typed.lower(), **parameters).code == offered.code


@given(applications)
@settings(max_examples=25)
def test_every_choice_leads_to_a_set_on_which_it_is_selected(catalogue, parameters):
    for offered in choose(catalogue, **parameters).results[::3]:
        for choice in offered.product.choices(offered.application):
            assert sum(variant.selected for variant in choice.variants) <= 1
            for variant in choice.variants:
                chosen = check(catalogue, variant.code, **{**parameters, choice.parameter: variant.parameter})
                again = {c.parameter: c for c in chosen.product.choices(chosen.application)}[choice.parameter]
                assert [str(v.label) for v in again.variants if v.selected] == [str(variant.label)]


def test_the_properties_meet_every_series(catalogue):
    met = set()

    @given(applications)
    @settings(max_examples=200)
    def collect(parameters):
        met.update(result.product.series.code for result in choose(catalogue, **parameters).results)

    collect()
    assert met == set(sizable_series(catalogue))
    assert len(met) == 13


@given(applications)
@settings(max_examples=40)
def test_every_part_number_in_a_bill_of_materials_decodes(catalogue, parameters):
    for offered in choose(catalogue, **parameters).results:
        for line in offered.product.bom(offered.application):
            if "size to be confirmed" not in str(line.description):
                assert check(catalogue, line.part).code == line.part


@given(applications)
def test_a_link_means_the_same_application(catalogue, parameters):
    application = read(catalogue, **parameters).application
    assert read(catalogue, **application.parameters).application == application


def every_fitting_set(catalogue, series, application):
    ladders = FAMILIES[series.family].ladders(catalogue, series, application)
    results = (screen(guide, application) for ladder in ladders for guide in ladder)
    return [result for result in results if result.status != "fail"]


def merit_within_size(result):
    return result.verdict, len(result.reservations), result.product.rail_length_mm or 0


@given(applications)
def test_the_search_finds_what_trying_every_candidate_finds(catalogue, parameters):
    application, expected, complete = read(catalogue, **parameters).application, [], []
    found = choose(catalogue, **parameters).results
    for series in sizable_series(catalogue).values():
        fitting = every_fitting_set(catalogue, series, application)
        complete += [result for result in fitting if not result.product.needs_raceway]
        by_size = grouped(fitting, lambda result: result.product.size)
        best = {size: min(results, key=rank_within_size) for size, results in by_size.items()}
        for size, result in best.items():
            assert merit_within_size(result) == min(map(merit_within_size, by_size[size]))
        expected += sorted(best.values(), key=rank)[:3]
    expected_codes = [result.code for result in sorted(expected, key=rank)]
    assert [result.code for result in found if result.code in expected_codes] == expected_codes
    if peers := [result for result in complete if result.verdict == found[0].verdict]:
        assert len(found[0].reservations) == min(len(result.reservations) for result in peers)
        lightest_g = min(result.product.mass_g or math.inf for result in peers)
        assert lightest_g in [r.product.mass_g or math.inf for r in found if r.verdict == found[0].verdict]
    for extra in (result for result in found if result.code not in expected_codes):
        assert extra.product.mass_g == lightest_g
    assert len(found) <= len(expected) + 1
