"""The candidates of one size and kind, from short to long, each built and checked only when it is needed."""

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import count

from django.utils.functional import cached_property

from catalog.models import Series
from catalog.snapshot import Catalogue
from configurator.families import FAMILIES
from configurator.model.application import Application
from configurator.model.product import Guide
from configurator.model.verdicts import APPROVAL, FAIL, NOTE, Check, Status
from configurator.sizing.assessment import Result, screen
from configurator.sizing.assessment.reservations import of_design

SERIES_WIDE_CHECKS = (
    "application",
    "temperature",
    "motion",
    "speed",
    "acceleration",
    "orientation",
    "accuracy",
    "options",
)
# What one of these objects to in a guide, it objects to in every longer one.
NOT_MENDED_BY_LENGTH = ("envelope", *SERIES_WIDE_CHECKS)


class Rung:
    """One candidate."""

    def __init__(self, index: int, guide: Guide, application: Application) -> None:
        self.index, self.guide, self.application = index, guide, application
        self.length_mm = guide.rail_length_mm or 0
        self.result: Result | None = None  # it ends at its first objection if `given_up`
        self.given_up = False
        self.outlook = guide.checks.outlook(application)

    @cached_property
    def loses_its_preload(self) -> bool:
        """To heat, whichever is advised. That is far quicker to find than its life."""
        return self.guide.loses_any_preload(self.application)

    @cached_property
    def reservations(self) -> set[str]:
        """Those that are known without rating it."""
        return {reservation.id for reservation in of_design(self.guide, self.application)}


class Ladder:
    """Remembers what the checks found, and what follows from that for the longer guides."""

    def __init__(self, guides: Iterable[Guide], application: Application) -> None:
        self.application = application
        self.fails_whole_series = False
        self._guides = iter(guides)
        self._rungs: list[Rung] = []
        self._approval_from = self._fails_after = math.inf

    def __iter__(self) -> Iterator[Rung]:
        for index in count():
            if index > self._fails_after:
                return
            if index == len(self._rungs):
                if (guide := next(self._guides, None)) is None:
                    return
                self._rungs.append(Rung(index, guide, self.application))
                if index < self._approval_from and self._rungs[index].outlook.all_need_approval:
                    self._approval_from = index
            yield self._rungs[index]

    @property
    def shortest(self) -> Rung:
        return self._rungs[0]

    def best_status_from(self, rung: Rung) -> Status:
        """Neither this guide nor a longer one does better."""
        return APPROVAL if rung.index >= self._approval_from else NOTE

    def result_of(self, rung: Rung, at_worst: Status) -> Result | None:
        """None if its status is worse than that. Its checks then stop at the first that says so."""
        if rung.result is None or (rung.given_up and rung.result.verdict <= at_worst):
            rung.result = screen(rung.guide, self.application, give_up_at=Status(at_worst + 1))
            rung.given_up = rung.result.verdict > at_worst
            self._learn_from(rung, rung.result.objections)
        return rung.result if rung.result.verdict <= at_worst else None

    def _learn_from(self, rung: Rung, objections: list[Check]) -> None:
        for check in objections:
            if check.id in NOT_MENDED_BY_LENGTH:
                self._approval_from = min(self._approval_from, rung.index)
                if check.status == FAIL:
                    self._fails_after = min(self._fails_after, rung.index)
                    self.fails_whole_series |= any(finding.whole_series for finding in check.findings)

    def fitting(
        self, at_worst: Status, wanted: Callable[[Rung], bool] = lambda rung: True
    ) -> Iterator[Result]:
        """From short to long."""
        for rung in self:
            if self.best_status_from(rung) > at_worst:
                return
            if wanted(rung) and (result := self.result_of(rung, at_worst)):
                yield result

    @property
    def failures(self) -> Iterator[Result]:
        """Of the guides that were tried. The failed check stands last in each."""
        return (rung.result for rung in self._rungs if rung.result and rung.result.verdict == FAIL)


def ladders_of(series: Series, application: Application, catalogue: Catalogue) -> Iterator[Ladder]:
    for guides in FAMILIES[series.family].ladders(catalogue, series, application):
        ladder = Ladder(guides, application)
        if next(iter(ladder), None):  # which builds its shortest guide
            yield ladder
