"""Finds the set that selection ranks first, with as few assessments as will do.

Everything that could still lead waits in a queue, under the best rank that it could have: a whole series, a
ladder from some rung on, one guide, or an assessed set. The first in the queue is looked at more closely and
put back. Once the best set of a size comes first, nothing else can beat it.
"""

import heapq
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count
from typing import Any

from catalog.models import Series
from catalog.snapshot import Catalogue, grouped
from configurator.model.application import Application
from configurator.model.verdicts import APPROVAL, NOTE, Status
from configurator.sizing import ranking, search
from configurator.sizing.assessment import Result
from configurator.sizing.ladders import Ladder, Rung, ladders_of
from configurator.sizing.selection import series_asked_for


def recommend(application: Application, catalogue: Catalogue) -> Result | None:
    """None if nothing fits."""
    if not application.can_select:
        raise ValueError("a recommendation needs a load and a stroke")
    return _Queue(application, catalogue).find_first()


class _Size:
    def __init__(self, ladders: list[Ladder], of_series: list[Ladder]) -> None:
        self.ladders, self._of_series, self.is_settled = ladders, of_series, False

    @property
    def is_open(self) -> bool:
        return not (self.is_settled or any(ladder.fails_whole_series for ladder in self._of_series))


class _Queue:
    def __init__(self, application: Application, catalogue: Catalogue) -> None:
        self.application, self.catalogue = application, catalogue
        self._waiting: list[tuple[tuple[Any, ...], int, Callable[[], Result | None]]] = []
        self._serial = count()

    def find_first(self) -> Result | None:
        for series in series_asked_for(self.application, self.catalogue):
            self._put(ranking.best_rank(series), partial(self._open_series, series))
        while self._waiting:
            if found := heapq.heappop(self._waiting)[-1]():
                return found
        return None

    def _put(self, rank: tuple[Any, ...], look_closer: Callable[[], Result | None]) -> None:
        heapq.heappush(self._waiting, (rank, next(self._serial), look_closer))

    def _open_series(self, series: Series) -> None:
        ladders = list(ladders_of(series, self.application, self.catalogue))
        for of_size in grouped(ladders, lambda ladder: ladder.shortest.guide.size).values():
            size = _Size(of_size, ladders)
            for ladder in of_size:
                self._put_ladder(size, ladder, iter(ladder))

    def _put_ladder(self, size: _Size, ladder: Ladder, rungs: Iterator[Rung]) -> None:
        if rung := next(rungs, None):
            status, reservations, bulk = search.best_hope(ladder, rung)
            rank = ranking.best_rank(rung.guide.series, status, rung.guide.needs_raceway, reservations, bulk)
            self._put(rank, partial(self._take_rung, size, ladder, rung, rungs))

    def _take_rung(self, size: _Size, ladder: Ladder, rung: Rung, longer: Iterator[Rung]) -> None:
        if size.is_open:
            self._put_rung(size, ladder, rung, ladder.best_status_from(rung))
            self._put_ladder(size, ladder, longer)

    def _put_rung(self, size: _Size, ladder: Ladder, rung: Rung, status: Status) -> None:
        guide = rung.guide
        rank = ranking.best_rank(
            guide.series, status, guide.needs_raceway, len(rung.reservations), ranking.bulk(guide)
        )
        self._put(rank, partial(self._assess, size, ladder, rung, status))

    def _assess(self, size: _Size, ladder: Ladder, rung: Rung, at_worst: Status) -> None:
        if not size.is_open:
            return
        if at_worst == NOTE and (ladder.best_status_from(rung) > NOTE or rung.loses_its_preload):
            self._put_rung(size, ladder, rung, APPROVAL)
        elif result := ladder.result_of(rung, at_worst):
            self._put(ranking.rank(result), partial(self._settle, size))
        elif rung.result and rung.result.verdict == APPROVAL:
            self._put_rung(size, ladder, rung, APPROVAL)

    def _settle(self, size: _Size) -> None:
        """A size offers one set, which may be a shorter and heavier one than that which came first."""
        if size.is_open and (best := search.best_of_size(size.ladders)):
            size.is_settled = True
            self._put(ranking.rank(best), lambda: best)
