"""Finds the best sets among ladders of candidates, without checking those that cannot win."""

import math
from collections.abc import Iterable, Sequence
from typing import cast

from catalog.snapshot import grouped
from configurator.model.product import Guide
from configurator.model.verdicts import APPROVAL, NOTE, Status
from configurator.sizing.assessment import Result
from configurator.sizing.ladders import NOT_MENDED_BY_LENGTH, Ladder, Rung
from configurator.sizing.ranking import bulk, rank, rank_within_size

_MENDED_BY_LENGTH = {"stroke_reserve", "cage_ratio"}
# How far a candidate got before it failed, in the order in which the checks run.
_PROGRESS = {
    name: 2 * index
    for index, name in enumerate(
        ("availability", "stroke", "static_safety", "life", *NOT_MENDED_BY_LENGTH, "stiffness")
    )
}


def best_sizes(ladders: Sequence[Ladder], most: int) -> list[Result]:
    """Of one series, the best set of each of its `most` best sizes."""
    found: list[Result] = []
    for of_size in grouped(ladders, lambda ladder: ladder.shortest.guide.size).values():
        if any(ladder.fails_whole_series for ladder in ladders):
            break
        hope = min(best_hope(ladder) for ladder in of_size)
        out_of_reach = sum(_standing(result) < hope for result in found) >= most
        if not out_of_reach and (best := best_of_size(of_size)):
            found.append(best)
    return sorted(found, key=rank)[:most]


def _standing(result: Result) -> tuple[Status, int, tuple[bool, float]]:
    return result.verdict, len(result.reservations), bulk(cast(Guide, result.product))


def best_hope(ladder: Ladder, rung: Rung | None = None) -> tuple[Status, int, tuple[bool, float]]:
    """The best standing that any guide of the ladder can have, from this rung on."""
    rung = rung or ladder.shortest
    least_bulk = bulk(rung.guide) if rung.outlook.none_lighter else (False, 0)
    return ladder.best_status_from(rung), len(ladder.shortest.reservations - _MENDED_BY_LENGTH), least_bulk


def best_of_size(ladders: Iterable[Ladder]) -> Result | None:
    """Guides that are known to have fewer reservations are tried first, as they mostly win."""
    best = None
    in_order = sorted(ladders, key=lambda ladder: (best_hope(ladder)[:2], ladder.shortest.length_mm))
    for mendable in range(len(_MENDED_BY_LENGTH) + 1):
        for ladder in in_order:
            best = _climb(ladder, best_hope(ladder)[1] + mendable, best)
            if ladder.fails_whole_series:
                return best
    return best


def _climb(ladder: Ladder, reservations: int, best: Result | None) -> Result | None:
    """Tries the guides that are known to have this many reservations, while one could beat `best`."""
    for rung in ladder:
        hope = (ladder.best_status_from(rung), reservations, rung.length_mm, bulk(rung.guide))
        to_beat = rank_within_size(best)[:4] if best else None
        if to_beat and hope[:3] > to_beat[:3]:
            break
        if len(rung.reservations) != reservations or (to_beat and hope > to_beat):
            continue
        if to_beat and (APPROVAL, reservations + 1, *hope[2:]) > to_beat and rung.loses_its_preload:
            continue  # which gives it an objection and a reservation
        wins_with_approval = to_beat is None or (APPROVAL, *hope[1:]) <= to_beat
        if result := ladder.result_of(rung, APPROVAL if wins_with_approval else NOTE):
            best = min(best, result, key=rank_within_size) if best else result
    return best


def lightest(ladders: Iterable[Ladder], at_worst: Status, lighter_than_g: float) -> Result | None:
    """Whatever its reservations."""
    found = None
    for ladder in ladders:
        for rung in ladder:
            if ladder.best_status_from(rung) > at_worst:
                break
            if (rung.guide.mass_g or math.inf) >= lighter_than_g:
                if rung.outlook.none_lighter:
                    break
            elif result := ladder.result_of(rung, at_worst):
                found, lighter_than_g = result, rung.guide.mass_g or 0
    return found


def nearest_miss(ladders: Iterable[Ladder]) -> Guide | None:
    """The guide that passed the most checks, and missed the next one by the least."""

    def nearness(result: Result) -> tuple[int, float]:
        failed = result.checks[-1]
        return _PROGRESS.get(failed.id, _PROGRESS["life"] + 1), failed.margin

    nearest = max((result for ladder in ladders for result in ladder.failures), key=nearness, default=None)
    return nearest.guide if nearest else None
