"""Sets of other series that reach a guide's stroke and ratings. They are not interchangeable with it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from catalog.models import Series
from configurator.families import FAMILIES, sizable_series
from configurator.model.application import Application
from configurator.model.product import Guide
from configurator.model.series_options import offer
from configurator.model.verdicts import FAIL, exceeds
from configurator.sizing.assessment import Result, assess, screen
from configurator.sizing.ranking import rank


class SetRatings(NamedTuple):
    """Of the whole set and on the 100 km basis, which makes the makers' figures comparable."""

    c_100_km_n: float
    c0_n: float

    @classmethod
    def from_guide(cls, guide: Guide) -> "SetRatings":
        capacity = guide.capacity(Application())
        share = guide.carrier_count * capacity.reduction
        return cls(share * capacity.c_100_km_n, share * capacity.c0_n)


class Alternative(NamedTuple):
    result: Result
    ratings: SetRatings
    # The alternative's figure less the original's; None if either is unknown.
    differences: dict[str, float | None]
    lacks: list[str]


def stroke_to_match_mm(guide: Guide, application: Application) -> float | None:
    """A guide with no stroke of its own goes by the one asked for; with none, it is unlimited."""
    return guide.max_stroke_mm or application.stroke_mm


def find(guide: Guide, application: Application) -> list[Alternative]:
    """The best set of each other series, checked against the application."""
    stroke_mm = stroke_to_match_mm(guide, application)
    application = replace(application, choices={})
    found = []
    for series in sizable_series(guide.catalogue).values():
        if series != guide.series and (
            best := min(_matches(guide, series, stroke_mm, application), key=rank, default=None)
        ):
            assert best.guide is not None
            found.append((assess(best.guide, application), best.guide))
    return [
        _compared(result, other, guide) for result, other in sorted(found, key=lambda pair: rank(pair[0]))
    ]


def _matches(
    guide: Guide, series: Series, stroke_mm: float | None, application: Application
) -> Iterator[Result]:
    catalogue, needed = guide.catalogue, SetRatings.from_guide(guide)
    accuracy = guide.accuracy if guide.accuracy in offer(catalogue).grades_of(series) else "Q8"
    # The incline decides which cage suits, and whether it needs anti-creep.
    wanted = Application(
        stroke_mm=stroke_mm, stroke_reserve_mm=0, accuracy=accuracy, incline_deg=application.angles_deg[0]
    )
    for ladder in FAMILIES[series.family].ladders(catalogue, series, wanted):
        for other in ladder:
            if stroke_mm is None and other.max_stroke_mm is not None:
                break
            strong = not any(map(exceeds, needed, SetRatings.from_guide(other)))
            if strong and (result := screen(other, wanted)).verdict < FAIL:
                yield result
                break


def _compared(result: Result, other: Guide, guide: Guide) -> Alternative:
    differences = {}
    for name in ("rail_length_mm", "width_mm", "height_mm", "mass_g"):
        theirs, ours = getattr(other, name), getattr(guide, name)
        differences[name] = None if theirs is None or ours is None else round(theirs - ours, 6)
    lacks = sorted(guide.options - other.provided_options)
    if other.accuracy != guide.accuracy:
        lacks.append(guide.accuracy)
    return Alternative(result, SetRatings.from_guide(other), differences, lacks)
