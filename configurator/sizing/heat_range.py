"""The temperatures between which a set holds, with the preload that it is set to."""

import math
from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple

from configurator.mechanics.contacts import ConvergenceError
from configurator.model.analysis import Analysis
from configurator.model.contacts import InState
from configurator.model.product import Guide
from configurator.model.structure import Structure
from configurator.model.verdicts import APPROVAL

STEP_K = 0.5
_COLDEST_C, _HOTTEST_C = -100, 300


class HeatRange(NamedTuple):
    """Of the base's temperature. It is None where the set holds at no temperature that was tried."""

    holds_c: tuple[float, float] | None
    permitted_c: tuple[float, float]  # by the maker's limits


class AtTemperatures:
    """Rates a set at any temperature of its base, and remembers that for the plots."""

    def __init__(self, guide: Guide, analysis: Analysis, structure: Structure) -> None:
        self.guide, self.analysis, self.structure = guide, analysis, structure
        self.rated: dict[float, tuple[InState, ...]] = {}
        for base_c in structure.service_c.values():
            known = {rated.state[1:]: rated for rated in analysis.rated.states}
            self.rated[base_c] = tuple(known[state[1:]] for state in structure.at(base_c))

    def at(self, base_c: float) -> tuple[InState, ...]:
        """Running, and just switched on."""
        if base_c not in self.rated:
            self.rated[base_c] = self.analysis.in_states(self.structure.at(base_c))
        return self.rated[base_c]

    def is_permitted(self, base_c: float) -> bool:
        parts_c = {base_c, base_c + self.structure.warmer_k}
        return all(self.guide.checks.temperature_check(value).status < APPROVAL for value in parts_c)

    def keeps_preload(self, base_c: float) -> bool:
        return self.analysis.mountings.loses(self.analysis.preload_n, self.structure.at(base_c)) is None

    def lasts(self, base_c: float) -> bool:
        return all(map(self.analysis.suffices, self.at(base_c)))

    def holds(self, base_c: float) -> bool:
        return self.is_permitted(base_c) and self.keeps_preload(base_c) and self.lasts(base_c)

    def find_range(self) -> HeatRange | None:
        """None if the solver fails, or the maker permits none of the states."""
        given_c = list(dict.fromkeys(state.base_c for state in self.structure.states))
        if (inside_c := next(filter(self.is_permitted, given_c), None)) is None:
            return None
        low_c, high_c = (_furthest(self.is_permitted, inside_c, end) for end in (_COLDEST_C, _HOTTEST_C))
        try:
            return HeatRange(self._holding(given_c, low_c, high_c), (low_c, high_c))
        except ConvergenceError:
            return None

    def _holding(self, given_c: list[float], low_c: float, high_c: float) -> tuple[float, float] | None:
        """Too cold and too hot lie on either side of it, so each end is found by bisection."""
        analysis = self.analysis
        if not analysis.suffices(analysis.with_structure(None).at([analysis.preload_pct])[0]):
            return None  # softness earns nothing
        if not (holding_c := list(filter(self.holds, given_c))):
            return None
        ends = []
        for start_c, end_c in ((min(holding_c), low_c), (max(holding_c), high_c)):
            end_c = _furthest(self.keeps_preload, start_c, end_c)
            ends.append(_furthest(self.lasts, start_c, end_c))
        return ends[0], ends[1]


def _furthest(is_true: Callable[[float], bool], start_c: float, end_c: float) -> float:
    """From `start_c`, where it is true, towards `end_c`. Near steps come first: most ranges are narrow."""
    if is_true(end_c):
        return end_c
    way = 1 if end_c > start_c else -1
    first, last = math.floor(way * start_c / STEP_K) + 1, math.ceil(way * end_c / STEP_K)
    steps_c = [way * index * STEP_K + 0.0 for index in range(first, last)]
    low, high = 0, 16
    while high < len(steps_c) and is_true(steps_c[high]):
        low, high = high + 1, 3 * high
    index = bisect_left(steps_c, True, low, min(high, len(steps_c)), key=lambda step: not is_true(step))
    return steps_c[index - 1] if index else start_c
