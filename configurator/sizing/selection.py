"""Finds the sets that fit an application, ranks them, and says why the other series don't fit."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from catalog.models import Series
from catalog.snapshot import Catalogue
from configurator.families import known_series, sizable_series
from configurator.model.application import Application
from configurator.model.product import Guide
from configurator.model.verdicts import APPROVAL, FAIL, Status
from configurator.notation.text import Joined, Text
from configurator.sizing import search
from configurator.sizing.assessment import Result, assess
from configurator.sizing.ladders import SERIES_WIDE_CHECKS, Ladder, ladders_of
from configurator.sizing.ranking import rank

SETS_PER_SERIES = 3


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
        if any(check.id not in SERIES_WIDE_CHECKS for check in failures):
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
    results, rejected, all_ladders = [], [], []
    for series in series_asked_for(application, catalogue):
        ladders = list(ladders_of(series, application, catalogue))
        if best := search.best_sizes(ladders, SETS_PER_SERIES):
            results += best
            all_ladders += ladders
        else:
            nearest = search.nearest_miss(ladders)
            rejected.append(Rejection(series, assess(nearest, application) if nearest else None))
    if results and (lighter := _lighter_than_all(results, all_ladders)):
        results.append(lighter)
    return Selection(sorted(results, key=rank), rejected)


def _lighter_than_all(results: list[Result], ladders: Iterable[Ladder]) -> Result | None:
    """A complete guide of the best status that only its reservations have kept out."""
    status = min(result.verdict for result in results)
    peers = [result.guide for result in results if result.verdict == status and result.guide]
    lightest_g = min((guide.mass_g or math.inf for guide in peers if not guide.needs_raceway), default=0)
    complete = (ladder for ladder in ladders if not ladder.shortest.guide.needs_raceway)
    return search.lightest(complete, status, lightest_g)


def anything_fits(application: Application, catalogue: Catalogue, at_worst: Status = APPROVAL) -> bool:
    return any(
        next(ladder.fitting(at_worst), None)
        for series in series_asked_for(application, catalogue)
        for ladder in ladders_of(series, application, catalogue)
    )


def adapt(guide: Guide, application: Application) -> Result | None:
    """The set of this guide's size and kind that selection would offer for the application."""
    if not application.can_select:
        return None
    wanted = replace(application, choices={**application.choices, **guide.own_choices})
    ladders = ladders_of(guide.series, wanted, guide.catalogue)
    best = search.best_of_size(ladder for ladder in ladders if ladder.shortest.guide.size == guide.size)
    return assess(best.product, application) if best else None


def series_asked_for(application: Application, catalogue: Catalogue) -> list[Series]:
    """One that is there for reference only if it is named, or other makers are asked for."""
    if application.series:
        return [row for code, row in known_series(catalogue).items() if code in application.series]
    return list((known_series if application.other_makers else sizable_series)(catalogue).values())


# Orders that the page offers beside the ranking. Sorting is stable, and unknown figures come last.
SORT_KEYS: dict[str, Callable[[Result], float]] = {
    "mass": lambda result: result.product.mass_g or math.inf,
    "length": lambda result: result.product.rail_length_mm or math.inf,
    "life": lambda result: -(result.governing_life_km or math.inf),
    "stiffness": lambda result: -((result.response and result.response.least_n_per_um) or 0),
}
