"""Which of two sets comes first."""

import math
from typing import Any, cast

from catalog.models import Series
from configurator.model.product import Guide
from configurator.model.verdicts import NOTE, Status
from configurator.sizing.assessment import Result


def rank(result: Result) -> tuple[Any, ...]:
    """Among all sets."""
    guide = cast(Guide, result.product)
    start = best_rank(
        guide.series, result.verdict, guide.needs_raceway, len(result.reservations), bulk(guide)
    )
    return *start, guide.anti_creep, _Code(result)


def best_rank(
    series: Series,
    verdict: Status = NOTE,
    needs_raceway: bool = False,
    reservations: int = 0,
    least_bulk: tuple[bool, float] = (False, 0),
) -> tuple[Any, ...]:
    """That of a set of which only this much is known. It sorts before the rank of any such set."""
    return verdict, needs_raceway, reservations, not series.offered, not series.maker.preferred, *least_bulk


def rank_within_size(result: Result) -> tuple[Any, ...]:
    """The shortest rail of the best status and the fewest reservations."""
    guide = cast(Guide, result.product)
    return (
        result.verdict,
        len(result.reservations),
        guide.rail_length_mm or 0,
        bulk(guide),
        guide.anti_creep,
        any(reservation.id == "stroke_reserve" for reservation in result.reservations),
        _Code(result),
    )


def bulk(guide: Guide) -> tuple[bool, float]:
    """By mass. Sets of unknown mass follow, by diameter² × length."""
    if guide.mass_g:
        return False, guide.mass_g
    return True, (guide.element_diameter_mm or math.inf) ** 2 * (guide.rail_length_mm or math.inf)


class _Code:
    """Spelling a code takes time, and only a tie needs it."""

    def __init__(self, result: Result) -> None:
        self.result = result

    def __lt__(self, other: "_Code") -> bool:
        return self.result.code < other.result.code
