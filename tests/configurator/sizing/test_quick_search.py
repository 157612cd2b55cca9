"""The searches skip most candidates. They must come to what assessing every one of them gives."""

import random
from dataclasses import replace

import pytest

from catalog.snapshot import grouped
from configurator.families import FAMILIES
from configurator.sizing import ladders
from configurator.sizing.assessment import assess
from configurator.sizing.ranking import rank, rank_within_size
from configurator.sizing.recommendation import recommend
from configurator.sizing.selection import SETS_PER_SERIES, select, series_asked_for
from configurator.web.schemas import Selection
from tests.configurator import seeded
from tests.helpers import read


def by_assessing_all(application, catalogue):
    """Each with a copy of the application, so that no check is shared."""
    found = []
    for series in series_asked_for(application, catalogue):
        guides = (
            g for ladder in FAMILIES[series.family].ladders(catalogue, series, application) for g in ladder
        )
        fitting = (
            result for guide in guides if (result := assess(guide, replace(application))).status != "fail"
        )
        sizes = grouped(fitting, lambda result: result.guide.size).values()
        found += sorted((min(results, key=rank_within_size) for results in sizes), key=rank)[:SETS_PER_SERIES]
    return sorted(found, key=rank)


def with_a_slide(given, seed):
    dice = random.Random(seed)
    heat = {"slide_material": "aluminium", "temperature": dice.choice([21, 24, 45]), "temperature_min": 19}
    return {"rail_distance": 120} | given | heat | {"series": "RNG,RNG-ACC,SHS"}


CASES = [
    *seeded.applications(7, seed=25),
    *(given | {"other_makers": 1, "series": "CRW,CRWG,MGN,RWS"} for given in seeded.applications(2, seed=26)),
    *(with_a_slide(given, seed) for seed, given in enumerate(seeded.applications(3, seed=27))),
]


@pytest.mark.parametrize("given", CASES)
def test_the_list_and_the_recommendation_are_those_of_assessing_every_candidate(catalogue, given):
    application = read(catalogue, **given).application
    expected = [result.code for result in by_assessing_all(application, catalogue)]
    listed = [result.code for result in select(application, catalogue).results]
    assert [code for code in listed if code in expected] == expected
    assert len(listed) <= len(expected) + 1  # the lightest, whatever its reservations
    first = recommend(application, catalogue)
    assert ([first.code] if first else []) == expected[:1]


@pytest.mark.parametrize("seed", range(4))
def test_the_recommendation_is_the_first_of_the_list(catalogue, seed):
    for given in seeded.applications(12, seed=100 + seed):
        application = read(catalogue, **given, other_makers=seed % 2).application
        first = recommend(application, catalogue)
        assert ([first.code] if first else []) == [
            r.code for r in select(application, catalogue).results[:1]
        ], given


def test_the_recommendation_takes_a_fraction_of_the_lists_assessments(catalogue, monkeypatch):
    screened, screen = [], ladders.screen
    monkeypatch.setattr(
        ladders, "screen", lambda *given, **named: screened.append(1) or screen(*given, **named)
    )
    application = read(catalogue, load=2000, stroke=50).application
    recommend(application, catalogue)
    for_the_first = len(screened)
    select(application, catalogue)
    assert 5 * for_the_first < len(screened) - for_the_first


@pytest.mark.parametrize("given", CASES[::2])
def test_the_apis_list_keeps_to_its_schema_and_says_what_checking_each_set_says(client, db, given):
    answer = client.get("/api/v1/select", given).json()
    assert Selection.model_validate(answer).model_dump(mode="json") == answer
    for result in answer["results"][::3]:
        alone = client.get("/api/v1/check", given | {"code": result["code"]}).json()
        assert alone["checks"] == result["checks"], result["code"]
