"""What can take a guide's place: drop-ins, and sets of other series that reach its stroke and ratings."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from catalog.models import Accuracy, Series
from catalog.snapshot import grouped
from configurator.families import FAMILIES, sizable_series
from configurator.model.application import Application
from configurator.model.article import stroke_reserve_mm
from configurator.model.fit import DROP_IN, LABELS, REDESIGN, SAME_SIZE, Measure, differences, fit_of
from configurator.model.product import Guide, Product
from configurator.model.series_options import offer
from configurator.model.single_part import Part
from configurator.model.verdicts import FAIL, exceeds
from configurator.notation.codes import CodeError
from configurator.notation.text import Text
from configurator.sizing.assessment import Result, assess, screen
from configurator.sizing.decoding import decode
from configurator.sizing.ranking import rank

_MOST_OF_THE_SAME_SIZE = 3


class SetRatings(NamedTuple):
    """Of the whole set and on the 100 km basis, which makes the makers' figures comparable."""

    c_100_km_n: float
    c0_n: float

    @classmethod
    def from_guide(cls, guide: Guide) -> "SetRatings":
        capacity = guide.checks.capacity(Application())
        share = guide.carrier_count * capacity.reduction
        return cls(share * capacity.c_100_km_n, share * capacity.c0_n)

    @classmethod
    def weakest(cls, product: Product) -> "SetRatings":
        """In the direction in which it carries least. Of a single block, those of that block."""
        guide = _as_guide(product)
        assert guide is not None
        (c_n, c0_n), (dynamic, static) = cls.from_guide(guide), guide.weakest_shares
        return cls(dynamic * c_n, static * c0_n)


def _as_guide(product: Product) -> Guide | None:
    return product.on_a_rail if isinstance(product, Part) else product if isinstance(product, Guide) else None


def can_be_replaced(product: Product) -> bool:
    """A whole set, or a block. Other parts fit only their own maker's."""
    return _as_guide(product) is not None


class Alternative(NamedTuple):
    result: Result
    ratings: SetRatings
    # The alternative's figure less the original's; None if either is unknown.
    differences: dict[str, float | None]
    lacks: list[str]
    fit: str = REDESIGN
    # The original's measure and the alternative's, unless it is a redesign.
    differs: Sequence[tuple[Measure, Measure]] = ()
    shares: tuple[float, float] = (1, 1)  # its C and C0 over the original's, each in its weakest direction

    @property
    def fit_label(self) -> Text:
        return LABELS[self.fit]

    @property
    def weakest(self) -> SetRatings:
        return SetRatings.weakest(self.result.product)

    @property
    def shortfall(self) -> Text | None:
        """Where a rating is lower."""
        dynamic, static = (math.ceil(round(100 * (1 - share), 6)) for share in self.shares)
        if dynamic > 0 and static > 0:
            return Text(
                "It carries less: C is {dynamic:%} lower, and C0 {static:%}.", dynamic=dynamic, static=static
            )
        if dynamic > 0 or static > 0:
            name = "C" if dynamic > 0 else "C0"
            return Text("It carries less: {name} is {share:%} lower.", name=name, share=max(dynamic, static))
        return None


def stroke_to_match_mm(guide: Guide, application: Application) -> float | None:
    """A guide with no stroke of its own goes by the one asked for; with none, it is unlimited."""
    return guide.max_stroke_mm or application.stroke_mm


def find(guide: Product, application: Application) -> list[Alternative]:
    """Drop-ins, then the best set of each other series. All are offered, and checked."""
    found = drop_ins(guide, application)
    if not (found or guide.series.offered):
        found = _of_its_size(guide, application, SAME_SIZE)[:_MOST_OF_THE_SAME_SIZE]
    codes = {alternative.result.code for alternative in found}
    rated = _reaching_its_ratings(guide, application) if isinstance(guide, Guide) else []
    found += [alternative for alternative in rated if alternative.result.code not in codes]
    return sorted(found, key=lambda alternative: alternative.fit != DROP_IN)


def drop_ins(product: Product, application: Application) -> list[Alternative]:
    """Whatever their ratings; the nearest in block length first."""
    return _of_its_size(product, application, DROP_IN)


def _of_its_size(product: Product, application: Application, wanted_fit: str) -> list[Alternative]:
    if (guide := _as_guide(product)) is None or (ours := product.footprint) is None:
        return []
    catalogue, spacing = product.catalogue, application.choices.get("block_distance")
    kept = {"block_distance": spacing} if spacing else {}
    application, found = replace(application, choices=kept, series=frozenset()), []
    for series in sizable_series(catalogue).values():
        needed_mm = (application.stroke_mm or 0) + stroke_reserve_mm(catalogue, series, application)
        wanted = Application(
            stroke_mm=max(guide.max_stroke_mm or 0, needed_mm) or 1,
            stroke_reserve_mm=0,
            accuracy=_grade_to_ask_for(guide, series),
            options=product.options | application.options,
            incline_deg=application.angles_deg[0],
        )
        for other in (
            FAMILIES[series.family].counterparts(series, product, wanted) if series != product.series else ()
        ):
            if fit_of(ours, other.footprint) == wanted_fit:
                with suppress(CodeError):  # so that it is just what its link opens
                    found.append(_compared(_assessed(other, application), product))

    def nearness(alternative: Alternative) -> tuple[float, int]:
        theirs = alternative.result.product.footprint
        lengths = [ours.other[0].value, theirs and theirs.other[0].value]
        known = [length for length in lengths if isinstance(length, int | float)]
        return abs(known[0] - known[1]) if len(known) == 2 else math.inf, alternative.result.product.series.pk

    def merit(alternative: Alternative) -> tuple[int, int, float]:
        return alternative.result.verdict, len(alternative.lacks), -alternative.shares[0]

    best = (min(alike, key=merit) for alike in grouped(found, nearness).values())
    return sorted(best, key=lambda alternative: (nearness(alternative)[0], merit(alternative)))


def _assessed(other: Product, application: Application) -> Result:
    """The number of rails goes with it, where its code doesn't say that."""
    read = decode(other.code, other.catalogue, application, suggest=False)
    if isinstance(other, Guide) and isinstance(read, Guide) and read.side_by_side != other.side_by_side:
        application = replace(
            application, choices={**application.choices, "rails": other.own_choices["rails"]}
        )
        read = decode(other.code, other.catalogue, application, suggest=False)
    return assess(read, application)


def _grade_to_ask_for(guide: Guide, series: Series) -> str:
    """Its own, else the nearest coarser one that the series has."""
    coarser = Accuracy.values[: Accuracy.values.index(guide.accuracy) + 1]
    return next(
        (grade for grade in reversed(coarser) if grade in offer(guide.catalogue).grades_of(series)), "Q8"
    )


def _reaching_its_ratings(guide: Guide, application: Application) -> list[Alternative]:
    stroke_mm = stroke_to_match_mm(guide, application)
    application = replace(application, choices={})
    found = []
    for series in sizable_series(guide.catalogue).values():
        if series != guide.series and (
            best := min(_matches(guide, series, stroke_mm, application), key=rank, default=None)
        ):
            found.append(assess(best.product, application))
    return [_compared(result, guide) for result in sorted(found, key=rank)]


def _matches(
    guide: Guide, series: Series, stroke_mm: float | None, application: Application
) -> Iterator[Result]:
    catalogue, needed = guide.catalogue, SetRatings.weakest(guide)
    accuracy = _grade_to_ask_for(guide, series)
    # The incline decides which cage suits, and whether it needs anti-creep.
    wanted = Application(
        stroke_mm=stroke_mm, stroke_reserve_mm=0, accuracy=accuracy, incline_deg=application.angles_deg[0]
    )
    for ladder in FAMILIES[series.family].ladders(catalogue, series, wanted):
        for other in ladder:
            if stroke_mm is None and other.max_stroke_mm is not None:
                break
            strong = not any(map(exceeds, needed, SetRatings.weakest(other)))
            if strong and (result := screen(other, wanted)).verdict < FAIL:
                yield result
                break


def _compared(result: Result, original: Product) -> Alternative:
    product, guide, other = result.product, _as_guide(original), _as_guide(result.product)
    assert guide is not None
    assert other is not None
    sizes = {}
    for name in ("rail_length_mm", "width_mm", "height_mm", "mass_g"):
        theirs, ours = getattr(product, name), getattr(original, name)
        sizes[name] = None if theirs is None or ours is None else round(theirs - ours, 6)
    lacks = sorted(original.options - other.provided_options - product.options)
    if Accuracy.values.index(other.accuracy) < Accuracy.values.index(guide.accuracy):
        lacks.append(guide.accuracy)
    alike = other.named_symbols if other.series.maker == guide.series.maker else []
    before, after = SetRatings.weakest(original), SetRatings.weakest(product)
    found = Alternative(
        result,
        SetRatings.from_guide(other),
        sizes,
        lacks + [s for s in guide.named_symbols if s not in alike],
    )
    found = found._replace(shares=(after[0] / before[0], after[1] / before[1]))
    if (its := product.footprint) and (own := original.footprint) and fit_of(own, its) != REDESIGN:
        return found._replace(fit=fit_of(own, its), differs=differences(own, its))
    return found
