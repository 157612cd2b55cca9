"""What holds for every application. Selection is the slow part, so the tests share its answers."""

import math
import random
import re
from typing import NamedTuple

import pytest
from django.utils import translation

from catalog.snapshot import grouped
from configurator.families import FAMILIES, sizable_series
from configurator.sizing.assessment import screen
from configurator.sizing.ranking import rank, rank_within_size
from configurator.sizing.selection import Selection
from orders.pricing import priceable
from tests.configurator.strategies import applications, drawn
from tests.helpers import check, choose, mounting, parts, read


class Case(NamedTuple):
    parameters: dict
    selection: Selection


@pytest.fixture(scope="module")
def cases(catalogue):
    examples = drawn(applications, 200)
    random.Random(1).shuffle(examples)  # the first ones are the simplest, and most tests take only some
    return [Case(parameters, choose(catalogue, **parameters)) for parameters in examples]


def offers(cases, step=1):
    return [(case.parameters, offered) for case in cases for offered in case.selection.results[::step]]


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


def test_every_offered_code_parses_back_to_its_set_and_passes_its_own_check(catalogue, cases):
    for parameters, offered in offers(cases):
        assert offered.status != "fail", parameters
        assert essence(check(catalogue, offered.code, **parameters)) == essence(offered), parameters
        maker, lines = offered.product.series.maker, offered.product.documents.bom(offered.application)
        asked = {o for line in lines for part in line.components for o in (*part.options, *line.unstated)}
        assert {(maker, option) for option in asked} <= set(priceable.options(catalogue)), parameters


def test_every_series_is_offered_or_explained(catalogue, cases):
    for parameters, found in cases:
        offered = {result.product.series.code for result in found.results}
        explained = [miss.series.code for miss in found.rejected]
        assert sorted([*offered, *explained]) == sorted(sizable_series(catalogue)), parameters
        assert all(miss.reason for miss in found.rejected), parameters


def test_the_properties_meet_every_series(catalogue, cases):
    met = {offered.product.series.code for _parameters, offered in offers(cases)}
    assert met == set(sizable_series(catalogue))
    assert len(met) == 13


def test_more_load_never_gives_a_longer_life_or_a_better_verdict(catalogue, cases):
    dice = random.Random(2)
    for parameters, light in offers(cases[:60]):
        loads = [
            name for name, value in parameters.items() if value and re.fullmatch(r"load|m\d|f\d_f.", name)
        ]
        factor = 50 ** dice.random()
        heavy = check(
            catalogue, light.code, **parameters | {name: parameters[name] * factor for name in loads}
        )
        assert (heavy.life_km or 0) <= (light.life_km or 0) * (1 + 1e-9), (parameters, factor)
        assert heavy.verdict >= light.verdict, (parameters, factor)


def test_a_code_survives_case_spacing_and_other_signs(catalogue, cases):
    dice = random.Random(3)
    for parameters, offered in offers(cases[-60:]):
        typed = offered.code.replace("x", dice.choice(["X", "×", "*", " x "]))
        typed = typed.replace("-", dice.choice(["–", " - ", " ", "‑"]))
        assert read(catalogue, code=typed.lower(), **parameters).product.code == offered.code, typed


def test_every_choice_leads_to_a_set_on_which_it_is_selected(catalogue, cases):
    for parameters, offered in offers(cases[:25], step=3):
        for choice in offered.product.documents.choices(offered.application):
            assert sum(variant.selected for variant in choice.variants) <= 1
            for variant in choice.variants:
                chosen = read(
                    catalogue, code=variant.code, **{**parameters, choice.parameter: variant.parameter}
                )
                again = {c.parameter: c for c in chosen.product.documents.choices(chosen.application)}[
                    choice.parameter
                ]
                assert [str(v.label) for v in again.variants if v.selected] == [str(variant.label)], (
                    parameters
                )


def test_every_part_number_in_a_bill_of_materials_decodes(catalogue, cases):
    lines = [
        line
        for _parameters, offered in offers(cases[:40])
        for line in offered.product.documents.bom(offered.application)
    ]
    for part in {line.part for line in lines if "size to be confirmed" not in str(line.description)}:
        assert check(catalogue, part).code == part


def test_a_link_means_the_same_application(catalogue, cases):
    for case in cases:
        application = read(catalogue, **case.parameters).application
        assert read(catalogue, **application.parameters).application == application


def stated_preload_pct(result):
    """From the torque or force that the fitter reads, by the maker's formula."""
    stated, guide = mounting(result), result.product
    if "Force per set screw" not in stated:
        return 100 * float(stated["Preload"].split()[0].replace(",", "")) / guide.row.c_dyn_n
    force_n, element = (
        float(stated["Force per set screw"].split()[0].replace(",", "")),
        guide.cage.cage_type.element,
    )
    per_mm = guide.cage.c_dyn_n / (100 if element == "needle" else guide.cage.pitch_mm)
    return 100 * force_n / (guide.rail.hole_pitch_mm * per_mm * (1 if element == "roller" else 2))


def test_no_ok_misses_its_requirement_at_the_preload_that_its_datasheet_states(cases):
    for parameters, result in offers(cases):
        if result.status == "ok" and result.analysis:
            (rated,) = result.analysis.at([stated_preload_pct(result)])
            assert rated.life_km >= 0.99 * result.application.required_life_km, parameters
            assert rated.static_safety >= 0.997 * result.required_safety, parameters


@pytest.mark.parametrize("language", ["en", "de"])
def test_a_headline_is_one_phrase_of_at_most_a_dozen_words(cases, language):
    results = [offered for _parameters, offered in offers(cases[:100])]
    results += [miss.nearest for case in cases[:100] for miss in case.selection.rejected if miss.nearest]
    with translation.override(language):
        headlines = {found.headline for result in results for found in result.checks}
        headlines |= {remark.headline for result in results for kind in result.remarks for remark in kind}
    assert [words for words in headlines if not 0 < len(words.split()) <= 12 or words.endswith(".")] == []


def every_fitting_set(catalogue, series, application):
    ladders = FAMILIES[series.family].ladders(catalogue, series, application)
    results = (screen(guide, application) for ladder in ladders for guide in ladder)
    return [result for result in results if result.status != "fail"]


def merit_within_size(result):
    return result.verdict, len(result.reservations), result.product.rail_length_mm or 0


def test_the_search_finds_what_trying_every_candidate_finds(catalogue, cases):
    for parameters, selection in cases[:50]:
        application, found = read(catalogue, **parameters).application, selection.results
        expected, complete = [], []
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
            assert lightest_g in [
                r.product.mass_g or math.inf for r in found if r.verdict == found[0].verdict
            ]
        for extra in (result for result in found if result.code not in expected_codes):
            assert extra.product.mass_g == lightest_g
        assert len(found) <= len(expected) + 1
