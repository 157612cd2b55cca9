"""The nearest set that is free of one of a set's reservations."""

from collections.abc import Iterator
from dataclasses import replace

from configurator.families import sizable_series
from configurator.model.application import Application
from configurator.model.product import Guide
from configurator.model.verdicts import APPROVAL
from configurator.sizing.assessment import Result, assess
from configurator.sizing.ladders import Ladder, Rung, ladders_of
from configurator.sizing.ranking import bulk


def nearest_without(result: Result, reservation_id: str) -> Result | None:
    """It has this set's grade and options, no worse a status, and no reservation that this one lacks.

    Its own size comes first, then that section in the maker's other series, then the other sizes and makers.
    """
    guide, application = result.guide, result.application
    if guide is None:
        return None
    allowed = {reservation.id for reservation in result.reservations} - {reservation_id}
    at_worst = min(result.verdict, APPROVAL)
    wanted = _like(guide, application)

    def is_wanted(rung: Rung) -> bool:
        shrinks = rung.guide.size == guide.size and rung.length_mm < (guide.rail_length_mm or 0)
        return rung.reservations <= allowed and not shrinks

    def is_free(found: Result) -> bool:
        return found.verdict <= at_worst and {reservation.id for reservation in found.reservations} <= allowed

    for ladders in _nearest_first(guide, wanted):
        shortest = (next(filter(is_free, ladder.fitting(at_worst, is_wanted)), None) for ladder in ladders)
        for found in sorted(filter(None, shortest), key=lambda r: (r.verdict, r.guide and bulk(r.guide))):
            if is_free(as_linked := assess(found.product, application)):
                return as_linked
    return None


def _like(guide: Guide, application: Application) -> Application:
    """A code may say more than the application asks for. Without a stroke, the set's own must be kept."""
    wanted = replace(application, accuracy=guide.accuracy, options=guide.options | application.options)
    if application.stroke_mm is None:
        return replace(wanted, stroke_mm=guide.max_stroke_mm or None, stroke_reserve_mm=0)
    return wanted


def _nearest_first(guide: Guide, wanted: Application) -> Iterator[list[Ladder]]:
    catalogue, alike = guide.catalogue, replace(wanted, choices={**wanted.choices, **guide.own_choices})
    own = list(ladders_of(guide.series, alike, catalogue))
    yield [ladder for ladder in own if ladder.shortest.guide.size == guide.size]
    others = [
        ladder
        for series in sizable_series(catalogue).values()
        if series != guide.series
        for ladder in ladders_of(series, wanted, catalogue)
        if not ladder.shortest.guide.needs_raceway
    ]
    its_maker = [ladder for ladder in others if ladder.shortest.guide.series.maker == guide.series.maker]
    yield [ladder for ladder in its_maker if _has_same_section(ladder.shortest.guide, guide)]
    yield [ladder for ladder in own if ladder.shortest.guide.size != guide.size]
    yield its_maker
    yield others


def _has_same_section(one: Guide, other: Guide) -> bool:
    return one.width_mm is not None and (one.width_mm, one.height_mm) == (other.width_mm, other.height_mm)
