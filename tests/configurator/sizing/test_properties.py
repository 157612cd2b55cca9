import re

from hypothesis import given, settings
from hypothesis import strategies as st

from configurator.families import FAMILIES, sizable_series
from configurator.sizing.assessment import assess
from configurator.sizing.selection import rank
from orders import priceable
from tests.configurator.strategies import applications
from tests.helpers import check, choose, codes, parts, read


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


@given(applications)
@settings(max_examples=40)
def test_the_search_finds_what_trying_every_candidate_finds(catalogue, parameters):
    application = read(catalogue, **parameters).application
    found = choose(catalogue, **parameters)
    for series in sizable_series(catalogue).values():
        best = {}
        for ladder in FAMILIES[series.family].ladders(catalogue, series, application):
            for guide in ladder:
                result = assess(guide, application)
                if result.status != "fail":
                    merit = (result.verdict, guide.rail_length_mm or 0)
                    best[guide.size] = min(best.get(guide.size, merit), merit)
        offered = [r for r in found.results if r.product.series == series]
        assert len(offered) == min(3, len(best))
        assert all((r.verdict, r.product.rail_length_mm or 0) == best[r.product.size] for r in offered)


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


@given(applications)
def test_selections_shortcuts_leave_out_no_better_set(catalogue, parameters):
    application, expected = read(catalogue, **parameters).application, []
    for series in sizable_series(catalogue).values():
        by_size = {}
        for ladder in FAMILIES[series.family].ladders(catalogue, series, application):
            for result in (assess(guide, application) for guide in ladder):
                if result.status != "fail":
                    by_size.setdefault(result.product.size, []).append(result)
        shortest = [
            min(fitting, key=lambda r: (r.verdict, r.product.rail_length_mm or 0, rank(r)))
            for fitting in by_size.values()
        ]
        expected += sorted(shortest, key=rank)[:3]
    assert codes(choose(catalogue, **parameters)) == [result.code for result in sorted(expected, key=rank)]
