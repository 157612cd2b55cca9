"""Finds the sets that fit an application, ranks them, and says why the other series don't fit."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, NamedTuple, cast

from catalog.models import Series
from catalog.snapshot import Catalogue
from configurator.families import FAMILIES, sizable_series
from configurator.model.application import Application
from configurator.model.product import Guide
from configurator.model.verdicts import APPROVAL, FAIL, NOTE, Check, Status
from configurator.notation.text import Joined, Text
from configurator.sizing.assessment import Result, assess, screen

SETS_PER_SERIES = 3
_SERIES_WIDE = (
    "application",
    "temperature",
    "motion",
    "speed",
    "acceleration",
    "orientation",
    "accuracy",
    "options",
)
_NOT_MENDED_BY_LENGTH = ("envelope", *_SERIES_WIDE)
# How far a candidate got before it failed, in the order in which the checks run.
_PROGRESS = {
    name: 2 * index
    for index, name in enumerate(
        ("availability", "stroke", "static_safety", "life", *_NOT_MENDED_BY_LENGTH, "stiffness")
    )
}


@dataclass(frozen=True)
class Rejection:
    series: Series
    nearest: Result | None

    @property
    def reason(self) -> str:
        if self.nearest is None:
            return str(Text("No {series} set is made with these choices.", series=self.series.code))
        failures = [check for check in self.nearest.checks if check.status == FAIL]
        sentences = [
            finding.text for check in failures for finding in check.findings if finding.status == FAIL
        ]
        if any(check.id not in _SERIES_WIDE for check in failures):
            sentences.insert(0, Text("{code} comes nearest.", code=self.nearest.code))
        return str(Joined(sentences))


@dataclass(frozen=True)
class Selection:
    results: list[Result]
    rejected: list[Rejection]

    @property
    def ok_count(self) -> int:
        return sum(result.verdict < APPROVAL for result in self.results)

    @property
    def approval_count(self) -> int:
        return len(self.results) - self.ok_count


def select(application: Application, catalogue: Catalogue) -> Selection:
    if not application.can_select:
        raise ValueError("selection needs a load and a stroke")
    results, rejected = [], []
    for series in series_asked_for(application, catalogue):
        search = _Search(application, _ladders(series, application, catalogue))
        results += sorted(search.best_by_size.values(), key=rank)[:SETS_PER_SERIES]
        if not search.best_by_size:
            nearest = assess(search.nearest_miss, application) if search.nearest_miss else None
            rejected.append(Rejection(series, nearest))
    return Selection(sorted(results, key=rank), rejected)


def anything_fits(application: Application, catalogue: Catalogue, at_worst: Status = APPROVAL) -> bool:
    return any(
        result.verdict <= at_worst
        for series in series_asked_for(application, catalogue)
        for ladder in _ladders(series, application, catalogue)
        for result in _Search(application, [ladder]).best_by_size.values()
    )


def adapt(guide: Guide, application: Application) -> Result | None:
    """The set of this guide's size and kind that selection would offer for the application."""
    if not application.can_select:
        return None
    wanted = replace(application, choices={**application.choices, **guide.own_choices})
    ladders = _ladders(guide.series, wanted, guide.catalogue)
    best = _Search(wanted, ladders).best_by_size.get(guide.size)
    return assess(best.product, application) if best else None


def series_asked_for(application: Application, catalogue: Catalogue) -> list[Series]:
    return [
        row
        for code, row in sizable_series(catalogue).items()
        if code in application.series or not application.series
    ]


def rank(result: Result) -> tuple[Any, ...]:
    guide = cast(Guide, result.product)
    place = (result.verdict, not guide.series.maker.preferred, guide.needs_raceway)
    return (*place, *_bulk(guide), guide.anti_creep, _Code(result))


def _bulk(guide: Guide) -> tuple[bool, float]:
    mass_g = guide.mass_g
    return mass_g is None, mass_g or (guide.element_diameter_mm or math.inf) ** 2 * (
        guide.rail_length_mm or math.inf
    )


class _Code:
    """Spelling a code takes time, and only a tie needs it."""

    def __init__(self, result: Result) -> None:
        self.result = result

    def __lt__(self, other: "_Code") -> bool:
        return self.result.code < other.result.code


# Orders that the page offers beside the ranking. Sorting is stable, and unknown figures come last.
SORT_KEYS: dict[str, Callable[[Result], float]] = {
    "mass": lambda result: result.product.mass_g or math.inf,
    "length": lambda result: result.product.rail_length_mm or math.inf,
    "life": lambda result: -(result.governing_life_km or math.inf),
    "stiffness": lambda result: -((result.response and result.response.least_n_per_um) or 0),
}


def _ladders(series: Series, application: Application, catalogue: Catalogue) -> Iterator[Iterable[Guide]]:
    return FAMILIES[series.family].ladders(catalogue, series, application)


class _Ladder(NamedTuple):
    """With the best that any of its guides can be."""

    verdict: Status
    length_mm: float
    bulk: tuple[bool, float]
    guides: Iterable[Guide]


class _Search:
    """Climbs each ladder to its shortest rail of the best status, unless it can't get among those offered."""

    def __init__(self, application: Application, ladders: Iterable[Iterable[Guide]]) -> None:
        self.application = application
        self.best_by_size: dict[str, Result] = {}
        self.nearest_miss: Guide | None = None
        self._nearness = (0, 0.0)
        self._hopeless = False
        found: list[tuple[Status, tuple[bool, float]]] = []
        for size, of_size in self._by_size(ladders).items():
            hope = min((ladder.verdict, ladder.bulk) for ladder in of_size)
            if sum(other < hope for other in found) < SETS_PER_SERIES and (best := self._best_of(of_size)):
                self.best_by_size[size] = best
                found.append((best.verdict, _bulk(cast(Guide, best.product))))

    def _by_size(self, ladders: Iterable[Iterable[Guide]]) -> dict[str, list[_Ladder]]:
        by_size: dict[str, list[_Ladder]] = {}
        for rest in map(iter, ladders):
            if first := next(rest, None):
                outlook = first.outlook(self.application)
                ladder = _Ladder(
                    APPROVAL if outlook.all_need_approval else NOTE,
                    first.rail_length_mm or 0,
                    _bulk(first) if outlook.none_lighter else (False, 0),
                    chain([first], rest),
                )
                by_size.setdefault(first.size, []).append(ladder)
        return by_size

    def _best_of(self, ladders: list[_Ladder]) -> Result | None:
        best = None
        for ladder in sorted(ladders, key=lambda ladder: ladder[:3]):
            if self._hopeless or (best and _shortest_best(best)[:3] < ladder[:3]):
                break
            if found := self._climb(ladder.guides):
                best = min(best, found, key=_shortest_best) if best else found
        return best

    def _climb(self, ladder: Iterable[Guide]) -> Result | None:
        best = None
        for guide in ladder:
            # Once a rail fits with approval, only an ok one can take its place.
            give_up_at = FAIL if best is None else APPROVAL
            result = screen(guide, self.application, give_up_at)
            if result.verdict < APPROVAL:
                return result
            if result.verdict < give_up_at:
                best = result
            if best and guide.outlook(self.application).all_need_approval:
                break
            if best is result:
                continue
            if best is None:
                self._note_miss(guide, result.checks[-1])
            if result.checks[-1].id in _NOT_MENDED_BY_LENGTH:
                self._hopeless = any(finding.whole_series for finding in result.checks[-1].findings)
                break
        return best

    def _note_miss(self, guide: Guide, failed: Check) -> None:
        nearness = (_PROGRESS.get(failed.id, _PROGRESS["life"] + 1), failed.margin)
        if self.nearest_miss is None or nearness > self._nearness:
            self.nearest_miss, self._nearness = guide, nearness


def _shortest_best(result: Result) -> tuple[Any, ...]:
    guide = cast(Guide, result.product)
    return result.verdict, guide.rail_length_mm or 0, _bulk(guide), guide.anti_creep, _Code(result)
